// Constrains vertices to points, lines and planes: exactly, by the solve's filter, or softly, by a spring. The list is
// sorted by vertex, and the thread of each cluster's first entry takes all of that cluster's entries.

//#import common/aggregate
//#import common/constraint_filter
//#import common/history
//#import common/math
//#import common/scratch
//#import common/symmetric_matrix
//#import common/transform
//#import common/types
//#import common/uniforms
//#import constraints/types
//#import tuning/constraints

@group(0) @binding(0) var<storage> vertex_constraints: array<ConstraintEntry>;
@group(0) @binding(1) var<storage> constraint_motions: array<RigidMotion>;
@group(0) @binding(2) var<storage> cloths: array<Cloth>;
@group(0) @binding(3) var<storage> particles: array<Particle>;
@group(0) @binding(4) var<storage> rows: array<Row>;
@group(0) @binding(5) var<storage, read_write> scratch: array<vec3f>;
@group(0) @binding(6) var<storage, read_write> aggregates: array<Aggregate>;

// Moves the predicted position onto a plane, along a direction that is still free, and adds the plane to the filter.
fn constrain_to_plane(vertex: u32, normal: vec3f, gap: f32, step_size: f32, mass: f32) {
    var constraint = load_filter(vertex);
    let direction = apply_filter(constraint, normal);
    // A collider or an earlier constraint that already fixes this direction wins.
    if dot(direction, direction) < MIN_FREE_DIRECTION_SQUARED {
        return;
    }
    let displacement = direction * (gap / dot(direction, normal));
    constraint.axis =
        select(unit(cross(constraint.axis, normal)) * f32(constraint.count == 1.0), normal, constraint.count == 0.0);
    constraint.count += 1.0;
    scratch[scratch_index(PREDICTED_POSITION, vertex)] += displacement;
    scratch[scratch_index(PREDICTED_VELOCITY, vertex)] += displacement / step_size;
    scratch[scratch_index(EXTERNAL_IMPULSE, vertex)] -= displacement * (mass / step_size);
    scratch[scratch_index(PRECONDITIONED_RESIDUAL, vertex)] =
        apply_filter(constraint, scratch[scratch_index(PRECONDITIONED_RESIDUAL, vertex)]);
    scratch[scratch_index(CONSTRAINED, vertex)].x = constraint.count;
    scratch[scratch_index(CONSTRAINT_AXIS, vertex)] = constraint.axis;
}

// The constrained directions in the constraint's frame, as columns. The other columns are zero.
fn constrained_directions(entry: ConstraintEntry) -> mat3x3f {
    let across = unit(cross(entry.axis, select(IDENTITY[0], IDENTITY[1], abs(entry.axis.x) > 0.7)));
    return mat3x3f(
        entry.axis * f32(entry.kind != CONSTRAINT_LINE),
        across * f32(entry.kind != CONSTRAINT_PLANE),
        cross(entry.axis, across) * f32(entry.kind != CONSTRAINT_PLANE),
    );
}

fn apply_constraint(entry: ConstraintEntry) {
    let vertex = entry.vertex;
    let step_size = implicit_step_size(entry.cloth);
    let mass = rows[vertex].mass_area * cloths[entry.cloth].setup.density;
    let before =
        interpolate_frame(constraint_motions[entry.motion_slot], substep.progress.x, cloths[entry.cloth].state.origin);
    let after =
        interpolate_frame(constraint_motions[entry.motion_slot], substep.progress.y, cloths[entry.cloth].state.origin);
    let target_position = to_world(after, entry.target_position);
    let velocity = (target_position - to_world(before, entry.target_position)) / substep.duration;
    let normals = constrained_directions(entry);
    let violation = (to_local(before, particles[vertex].position) - entry.target_position) * normals;
    let deferred = unit(violation) * max(length(violation) - CONSTRAINT_RECOVERY_SPEED * substep.duration, 0.0);
    if entry.stiffness == 0.0 && scratch[scratch_index(CONSTRAINED, vertex)].x == 0.0 {
        scratch[scratch_index(SURFACE_VELOCITY, vertex)] = velocity;
        aggregates[cluster_aggregate(entry.cloth, vertex)].imposed_momentum += mass * vec4f(velocity, 1.0);
    }
    let was_free = load_filter(vertex).count < 3.0;
    for (var index = 0u; index < 3u; index++) {
        let normal = rotate(after.rotation, normals[index]);
        let gap = dot(normal, target_position - scratch[scratch_index(PREDICTED_POSITION, vertex)]);
        if entry.stiffness == 0.0 {
            constrain_to_plane(vertex, normal, gap + deferred[index], step_size, mass);
        } else {
            let damping = cloths[entry.cloth].setup.damping;
            let spring = substep.external_weight * step_size * entry.stiffness;
            let block = pack_symmetric(outer(normal, normal) * (spring * (step_size + damping)));
            scratch[scratch_index(EXTERNAL_IMPULSE, vertex)] += normal * (
                spring * (gap + damping * dot(normal, velocity - scratch[scratch_index(PREDICTED_VELOCITY, vertex)]))
            );
            scratch[scratch_index(ROW_SUM, vertex)] += block.diagonal;
            scratch[scratch_index(ROW_SUM + 1u, vertex)] += block.below;
        }
    }
    aggregates[cluster_aggregate(entry.cloth, vertex)].free_rows -= f32(was_free && load_filter(vertex).count == 3.0);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let cluster = vertex_constraints[id.x].vertex / CLUSTER_VERTICES;
    if vertex_constraints[id.x].vertex == NONE
        || (id.x > 0u && vertex_constraints[id.x - 1u].vertex / CLUSTER_VERTICES == cluster)
    {
        return;
    }
    // An entry of NONE ends the list.
    for (var index = id.x; vertex_constraints[index].vertex / CLUSTER_VERTICES == cluster; index++) {
        if particles[vertex_constraints[index].vertex].pin_tag == 0u {
            apply_constraint(vertex_constraints[index]);
        }
    }
}
