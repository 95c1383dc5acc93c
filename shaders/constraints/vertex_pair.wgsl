// Joins two vertices, of one cloth or of two, by a bilateral contact: one that pulls as well as pushes. It has a
// reserved entry of `contacts`. For a hard constraint it carries the load through the solve, and `project_ties` then
// removes what it gave.

//#import collision/counters
//#import collision/response/contact_list
//#import collision/types
//#import common/math
//#import common/types
//#import common/uniforms
//#import constraints/pair_geometry
//#import constraints/types
//#import tuning/constraints

@group(0) @binding(0) var<storage> pair_constraints: array<ConstraintEntry>;
@group(0) @binding(1) var<storage> constraint_motions: array<RigidMotion>;
@group(0) @binding(2) var<storage> cloths: array<Cloth>;
@group(0) @binding(3) var<storage> surfaces: array<Surface>;
@group(0) @binding(4) var<storage> points: array<Point>;
@group(0) @binding(5) var<storage, read_write> point_atomics: array<atomic<u32>>;
@group(0) @binding(6) var<storage, read_write> counters: Counters;
@group(0) @binding(7) var<storage, read_write> contacts: array<Contact>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let entry = pair_constraints[id.x];
    if entry.vertex == NONE {
        return;
    }
    let other = points[entry.other].surface;
    let step_size = surfaces[entry.cloth].step_size;
    let displacement = points[entry.vertex].displacement - points[entry.other].displacement;
    let offset = pair_offset(entry);
    var target_offsets = mat2x3f(unit(offset), unit(offset)) * min(length(offset), tie_length(entry));
    if entry.kind == CONSTRAINT_ORIENTATION {
        target_offsets = mat2x3f(oriented_offset(entry, substep.progress.x), oriented_offset(entry, substep.progress.y));
    }
    let violation = offset - target_offsets[0];
    let violation_change = displacement - (target_offsets[1] - target_offsets[0]);
    let damping = cloths[entry.cloth].setup.damping;
    var stiffness = substep.external_weight * entry.stiffness * (1.0 + damping / step_size);
    var force = -substep.external_weight * entry.stiffness
        * (violation + violation_change * (1.0 + damping / substep.duration));
    if entry.stiffness == 0.0 {
        let mass = max(
            points[entry.vertex].mass_area * cloths[entry.cloth].setup.density,
            points[entry.other].mass_area * cloths[other].setup.density,
        );
        stiffness = dot(
            HARD_PAIR_STIFFNESS,
            vec2f(mass / (step_size * step_size), max(surfaces[entry.cloth].modulus, surfaces[other].modulus)),
        );
        force = -stiffness * (
            unit(violation) * min(length(violation), CONSTRAINT_RECOVERY_SPEED * substep.duration) + violation_change
        );
    }

    var contact = one_point_contact(entry.vertex, other, vec3f(), displacement, 2u + id.x);
    contact.points.y = entry.other;
    contact.weights[1] = -1.0;
    contact.key |= 1u << 31u;
    contact.impulse = step_size * force;
    contact.tangent_stiffness = step_size * step_size * stiffness;
    store_contact(id.x, contact);
}
