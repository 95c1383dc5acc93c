// Holds vertices to nails, lines and planes: exactly, by the solve's filter, or by a spring to the ground.
// The list is in the order of its vertices, and the thread of each cluster's first entry takes all of that cluster's.

@group(0) @binding(0) var<storage> rails: array<Tie>;
@group(0) @binding(1) var<storage> courses: array<Motion>;
@group(0) @binding(2) var<storage> cloths: array<Cloth>;
@group(0) @binding(3) var<storage> particles: array<Particle>;
@group(0) @binding(4) var<storage> rows: array<Row>;
@group(0) @binding(5) var<storage, read_write> work: array<vec3f>;
@group(0) @binding(6) var<storage, read_write> nodes: array<Node>;

// Moves the prediction onto a plane, in a way that its constraint leaves free, and keeps it there.
fn confine(vertex: u32, normal: vec3f, gap: f32, span: f32, mass: f32) {
    var constraint = load_constraint(vertex);
    let way = free_part(constraint, normal);
    // A collider or an earlier constraint that decides this direction wins.
    if dot(way, way) < 0.05 {
        return;
    }
    let displacement = way * (gap / dot(way, normal));
    constraint.axis = select(unit(cross(constraint.axis, normal)) * f32(constraint.count == 1.0), normal, constraint.count == 0.0);
    constraint.count += 1.0;
    work[at(PREDICTED_POSITION, vertex)] += displacement;
    work[at(PREDICTED_VELOCITY, vertex)] += displacement / span;
    work[at(OUTER_IMPULSE, vertex)] -= displacement * (mass / span);
    work[at(PROBE, vertex)] = free_part(constraint, work[at(PROBE, vertex)]);
    work[at(CONSTRAINED, vertex)].x = constraint.count;
    work[at(CONSTRAINT_AXIS, vertex)] = constraint.axis;
}

// The directions that it is held in, in its frame; the others are zero.
fn normals_of(rail: Tie) -> mat3x3f {
    let across = unit(cross(rail.axis, select(IDENTITY[0], IDENTITY[1], abs(rail.axis.x) > 0.7)));
    return mat3x3f(rail.axis * f32(rail.kind != HOLD_LINE), across * f32(rail.kind != HOLD_PLANE), cross(rail.axis, across) * f32(rail.kind != HOLD_PLANE));
}

fn hold(rail: Tie) {
    let vertex = rail.vertex;
    let span = implicit_span(rail.cloth);
    let mass = rows[vertex].mass_area * cloths[rail.cloth].setup.density;
    let before = frame_along(courses[rail.course], substep.progress.x, cloths[rail.cloth].state.origin);
    let after = frame_along(courses[rail.course], substep.progress.y, cloths[rail.cloth].state.origin);
    let goal = from_frame(after, rail.place);
    let velocity = (goal - from_frame(before, rail.place)) / substep.duration;
    let normals = normals_of(rail);
    let missed = (into_frame(before, particles[vertex].position) - rail.place) * normals;
    let forgiven = unit(missed) * max(length(missed) - ASSEMBLY_SPEED * substep.duration, 0.0);
    if rail.stiffness == 0.0 && work[at(CONSTRAINED, vertex)].x == 0.0 {
        work[at(SURFACE_VELOCITY, vertex)] = velocity;
        nodes[cluster_node(rail.cloth, vertex)].imposed_momentum += mass * vec4f(velocity, 1.0);
    }
    for (var index = 0u; index < 3u; index++) {
        let normal = rotate(after.rotation, normals[index]);
        let gap = dot(normal, goal - work[at(PREDICTED_POSITION, vertex)]);
        if rail.stiffness == 0.0 {
            confine(vertex, normal, gap + forgiven[index], span, mass);
        } else {
            let damping = cloths[rail.cloth].setup.damping;
            let spring = substep.outer_weight * span * rail.stiffness;
            let block = pack(outer(normal, normal) * (spring * (span + damping)));
            work[at(OUTER_IMPULSE, vertex)] += normal * (spring * (gap + damping * dot(normal, velocity - work[at(PREDICTED_VELOCITY, vertex)])));
            work[at(GROUNDED, vertex)] += block.diagonal;
            work[at(GROUNDED + 1u, vertex)] += block.below;
        }
    }
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let cluster = rails[id.x].vertex / CLUSTER_VERTICES;
    if rails[id.x].vertex == NONE || (id.x > 0u && rails[id.x - 1u].vertex / CLUSTER_VERTICES == cluster) {
        return;
    }
    // An entry of NONE ends the list.
    for (var index = id.x; rails[index].vertex / CLUSTER_VERTICES == cluster; index++) {
        if particles[rails[index].vertex].holder == 0u {
            hold(rails[index]);
        }
    }
}
