// Completes each body's two rows from its contacts: their right-hand sides, and their blocks of the preconditioner.

//#import bodies/types
//#import collision/point_atomics
//#import collision/response/adjacency
//#import collision/response/body_terms
//#import collision/response/sort
//#import collision/types
//#import common/aggregate
//#import common/scratch
//#import common/symmetric_matrix
//#import common/types
//#import common/uniforms

@group(0) @binding(0) var<storage> bodies: array<Body>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> surfaces: array<Surface>;
@group(0) @binding(3) var<storage, read_write> point_atomics: array<atomic<u32>>;
@group(0) @binding(4) var<storage, read_write> contacts: array<Contact>;
@group(0) @binding(5) var<storage, read_write> scratch: array<vec3f>;
@group(0) @binding(6) var<storage, read_write> aggregates: array<Aggregate>;

// Returns the row's term of the warm start's slope.
fn finish_row(row: u32, contact_impulse: vec3f, contact_block: mat3x3f) -> f32 {
    let factor = ldl_factor(unpack_symmetric(load_packed(ROW_SUM, row)) + contact_block);
    let residual = scratch[scratch_index(EXTERNAL_IMPULSE, row)] + contact_impulse;
    scratch[scratch_index(BLOCK_FACTOR, row)] = factor.diagonal;
    scratch[scratch_index(BLOCK_FACTOR + 1u, row)] = factor.below;
    scratch[scratch_index(RESIDUAL, row)] = residual;
    // A later Newton iteration starts from the last one's solution.
    let warm_start = scratch[scratch_index(select(SOLUTION, DIRECTION, pass_index.x == 0u), row)];
    scratch[scratch_index(PRECONDITIONED_RESIDUAL, row)] = warm_start;
    return dot(residual, warm_start);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let setup = bodies[id.x].setup;
    if setup.mass == 0.0 || cloths[setup.cloth].state.is_asleep != 0u {
        return;
    }
    let head = sort_list(atomicLoad(&point_atomics[atomic_index(setup.row, ATOMIC_FIRST_LINK)]));
    atomicStore(&point_atomics[atomic_index(setup.row, ATOMIC_FIRST_LINK)], head);
    scratch[scratch_index(CONSTRAINED, setup.row)].y = f32(bitcast<i32>(head));
    let velocity = scratch[scratch_index(PREDICTED_VELOCITY, setup.row)];
    let spin = scratch[scratch_index(PREDICTED_VELOCITY, setup.row + 1u)];
    var impulses = mat2x3f();
    var linear_block = mat3x3f();
    var angular_block = mat3x3f();
    var support_velocity = vec4f();
    for (var link = head; link != NONE; link = next_link(link)) {
        let index = link / 4u;
        let weight = link_weight(link);
        let arm = link_arm(link);
        let lever = mat3x3f(cross(arm, IDENTITY[0]), cross(arm, IDENTITY[1]), cross(arm, IDENTITY[2]));
        let block = contact_block(index) * (weight * weight);
        impulses += mat2x3f(contacts[index].impulse, cross(arm, contacts[index].impulse)) * weight;
        linear_block += block;
        angular_block += lever * block * transpose(lever);
        if (surfaces[contacts[index].other_surface].flags & SURFACE_BODY) == 0u {
            let relative = sign(weight) * contacts[index].displacement / substep.duration;
            support_velocity = vec4f(velocity + cross(spin, arm) - relative, 1.0);
        }
    }
    let slope = finish_row(setup.row, impulses[0], linear_block) + finish_row(setup.row + 1u, impulses[1], angular_block);
    let cluster = cluster_aggregate(setup.cloth, setup.row);
    aggregates[cluster].residual = vec4f(vec3f(), slope);
    aggregates[cluster].imposed_momentum = setup.mass * support_velocity;
}
