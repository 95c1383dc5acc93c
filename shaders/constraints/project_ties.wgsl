// Makes hard ties and orientations exact, by projecting the solved motion onto them (post-stabilisation). The projection
// is weighted by mass, so it keeps momentum, and it comes before continuous collision detection, so it crosses nothing.
// The thread of a group's root takes the whole group.

//#import collision/types
//#import common/constraint_filter
//#import common/math
//#import common/scratch
//#import common/solution
//#import common/symmetric_matrix
//#import common/types
//#import common/uniforms
//#import constraints/pair_geometry
//#import constraints/types
//#import tuning/constraints

@group(0) @binding(0) var<storage, read_write> tie_members: array<TieMember>;
@group(0) @binding(1) var<storage> pair_constraints: array<ConstraintEntry>;
@group(0) @binding(2) var<storage> constraint_motions: array<RigidMotion>;
@group(0) @binding(3) var<storage> cloths: array<Cloth>;
@group(0) @binding(4) var<storage> surfaces: array<Surface>;
@group(0) @binding(5) var<storage> points: array<Point>;
@group(0) @binding(6) var<storage, read_write> scratch: array<vec3f>;

fn solved_displacement(vertex: u32) -> vec3f {
    let cloth = points[vertex].surface;
    return points[vertex].displacement + surfaces[cloth].step_size * solved_velocity_change(cloths[cloth].state, vertex);
}

// The move of the entry's vertex, relative to the other, that meets the constraint, or draws it in at the recovery speed.
fn tie_correction(entry: ConstraintEntry) -> vec3f {
    let start = pair_offset(entry);
    let solved = start + (solved_displacement(entry.vertex) - solved_displacement(entry.other));
    let recovery = CONSTRAINT_RECOVERY_SPEED * substep.duration;
    if entry.kind == CONSTRAINT_ORIENTATION {
        let violation = start - oriented_offset(entry, substep.progress.x);
        return oriented_offset(entry, substep.progress.y) + unit(violation) * max(length(violation) - recovery, 0.0) - solved;
    }
    // A tie swings towards its load, but not through to the other side, which would be through the cloth.
    let direction = unit(select(start, solved, dot(start, solved) > 0.0));
    return direction * clamp(tie_length(entry), length(start) - recovery, length(start) + recovery) - solved;
}

// A collider holds a vertex only from one side, so a tie may lift the vertex off it.
fn is_held_by_collider(vertex: u32) -> bool {
    return load_filter(vertex).count < 3.0 && scratch[scratch_index(CONSTRAINED, vertex)].z > 0.0;
}

// The vertex's mass, which is far more in the directions that are constrained.
fn projection_mass(vertex: u32) -> mat3x3f {
    let free = filter_matrix(load_filter(vertex));
    let factor = select(CONSTRAINED_MASS_FACTORS.x, CONSTRAINED_MASS_FACTORS.y, is_held_by_collider(vertex));
    return (free + (IDENTITY - free) * factor) * (points[vertex].mass_area * cloths[points[vertex].surface].setup.density);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if tie_members[id.x].vertex == NONE || tie_members[id.x].parent != NONE {
        return;
    }
    let end = tie_members[id.x].group_end;
    var mass = mat3x3f();
    var moment = vec3f();
    for (var index = id.x; index < end; index++) {
        let member = tie_members[index];
        var correction = vec3f();
        if member.parent != NONE {
            let entry = pair_constraints[member.entry];
            correction = tie_members[member.parent].correction
                + tie_correction(entry) * select(-1.0, 1.0, entry.vertex == member.vertex);
        }
        tie_members[index].correction = correction;
        let own_mass = projection_mass(member.vertex);
        mass += own_mass;
        moment += own_mass * correction;
    }
    let mean = ldl_solve(ldl_factor(mass), moment);
    for (var index = id.x; index < end; index++) {
        let vertex = tie_members[index].vertex;
        let correction = tie_members[index].correction - mean;
        scratch[scratch_index(SOLUTION, vertex)] +=
            select(apply_filter(load_filter(vertex), correction), correction, is_held_by_collider(vertex))
            / surfaces[points[vertex].surface].step_size;
    }
}
