// Holds vertices to nails, lines and planes: exactly, by the solve's filter, or by a spring to the ground.
// The list is in the order of its vertices, and the thread of each cluster's first entry takes all of that cluster's.

//#import common/aggregate
//#import common/history
//#import common/math
//#import common/scratch
//#import common/transform
//#import common/types
//#import common/uniforms
//#import constraints/types

@group(0) @binding(0) var<storage> vertex_constraints: array<ConstraintEntry>;
@group(0) @binding(1) var<storage> constraint_motions: array<RigidMotion>;
@group(0) @binding(2) var<storage> cloths: array<Cloth>;
@group(0) @binding(3) var<storage> particles: array<Particle>;
@group(0) @binding(4) var<storage> rows: array<Row>;
@group(0) @binding(5) var<storage, read_write> scratch: array<vec3f>;
@group(0) @binding(6) var<storage, read_write> aggregates: array<Aggregate>;

// Moves the prediction onto a plane, in a way that its constraint leaves free, and keeps it there.
fn confine(vertex: u32, normal: vec3f, gap: f32, step_size: f32, mass: f32) {
    var constraint = load_constraint(vertex);
    let way = free_part(constraint, normal);
    // A collider or an earlier constraint that decides this direction wins.
    if dot(way, way) < 0.05 {
        return;
    }
    let displacement = way * (gap / dot(way, normal));
    constraint.axis = select(unit(cross(constraint.axis, normal)) * f32(constraint.count == 1.0), normal, constraint.count == 0.0);
    constraint.count += 1.0;
    scratch[at(PREDICTED_POSITION, vertex)] += displacement;
    scratch[at(PREDICTED_VELOCITY, vertex)] += displacement / step_size;
    scratch[at(EXTERNAL_IMPULSE, vertex)] -= displacement * (mass / step_size);
    scratch[at(PRECONDITIONED_RESIDUAL, vertex)] = free_part(constraint, scratch[at(PRECONDITIONED_RESIDUAL, vertex)]);
    scratch[at(CONSTRAINED, vertex)].x = constraint.count;
    scratch[at(CONSTRAINT_AXIS, vertex)] = constraint.axis;
}

// The directions that it is held in, in its frame; the others are zero.
fn normals_of(rail: ConstraintEntry) -> mat3x3f {
    let across = unit(cross(rail.axis, select(IDENTITY[0], IDENTITY[1], abs(rail.axis.x) > 0.7)));
    return mat3x3f(rail.axis * f32(rail.kind != CONSTRAINT_LINE), across * f32(rail.kind != CONSTRAINT_PLANE), cross(rail.axis, across) * f32(rail.kind != CONSTRAINT_PLANE));
}

fn hold(rail: ConstraintEntry) {
    let vertex = rail.vertex;
    let step_size = implicit_step_size(rail.cloth);
    let mass = rows[vertex].mass_area * cloths[rail.cloth].setup.density;
    let before = frame_along(constraint_motions[rail.motion_slot], substep.progress.x, cloths[rail.cloth].state.origin);
    let after = frame_along(constraint_motions[rail.motion_slot], substep.progress.y, cloths[rail.cloth].state.origin);
    let goal = from_frame(after, rail.target_position);
    let velocity = (goal - from_frame(before, rail.target_position)) / substep.duration;
    let normals = normals_of(rail);
    let missed = (into_frame(before, particles[vertex].position) - rail.target_position) * normals;
    let forgiven = unit(missed) * max(length(missed) - ASSEMBLY_SPEED * substep.duration, 0.0);
    if rail.stiffness == 0.0 && scratch[at(CONSTRAINED, vertex)].x == 0.0 {
        scratch[at(SURFACE_VELOCITY, vertex)] = velocity;
        aggregates[cluster_node(rail.cloth, vertex)].imposed_momentum += mass * vec4f(velocity, 1.0);
    }
    for (var index = 0u; index < 3u; index++) {
        let normal = rotate(after.rotation, normals[index]);
        let gap = dot(normal, goal - scratch[at(PREDICTED_POSITION, vertex)]);
        if rail.stiffness == 0.0 {
            confine(vertex, normal, gap + forgiven[index], step_size, mass);
        } else {
            let damping = cloths[rail.cloth].setup.damping;
            let spring = substep.external_weight * step_size * rail.stiffness;
            let block = pack(outer(normal, normal) * (spring * (step_size + damping)));
            scratch[at(EXTERNAL_IMPULSE, vertex)] += normal * (spring * (gap + damping * dot(normal, velocity - scratch[at(PREDICTED_VELOCITY, vertex)])));
            scratch[at(GROUNDED, vertex)] += block.diagonal;
            scratch[at(GROUNDED + 1u, vertex)] += block.below;
        }
    }
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let cluster = vertex_constraints[id.x].vertex / CLUSTER_VERTICES;
    if vertex_constraints[id.x].vertex == NONE || (id.x > 0u && vertex_constraints[id.x - 1u].vertex / CLUSTER_VERTICES == cluster) {
        return;
    }
    // An entry of NONE ends the list.
    for (var index = id.x; vertex_constraints[index].vertex / CLUSTER_VERTICES == cluster; index++) {
        if particles[vertex_constraints[index].vertex].pin_tag == 0u {
            hold(vertex_constraints[index]);
        }
    }
}
