// Joins two vertices, of one cloth or of two, by a contact that pulls as well as pushes.

//#import collision/counters
//#import collision/filter
//#import collision/response/penalty
//#import collision/types
//#import common/math
//#import common/transform
//#import common/types
//#import common/uniforms
//#import constraints/types

@group(0) @binding(0) var<storage> pair_constraints: array<ConstraintEntry>;
@group(0) @binding(1) var<storage> constraint_motions: array<RigidMotion>;
@group(0) @binding(2) var<storage> cloths: array<Cloth>;
@group(0) @binding(3) var<storage> surfaces: array<Surface>;
@group(0) @binding(4) var<storage> points: array<Point>;
@group(0) @binding(5) var<storage, read_write> point_atomics: array<atomic<u32>>;
@group(0) @binding(6) var<storage, read_write> counters: Counters;
@group(0) @binding(7) var<storage, read_write> contacts: array<Contact>;

// A hard tie's stiffness: this many times m/h² and the fabric's modulus.
const HARD_TIE = vec2f(100.0, 10.0);

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let tie = pair_constraints[id.x];
    if tie.vertex == NONE {
        return;
    }
    let other = points[tie.other].surface;
    let step_size = surfaces[tie.cloth].step_size;
    let displacement = points[tie.vertex].displacement - points[tie.other].displacement;
    let apart = (surfaces[tie.cloth].origin - surfaces[other].origin) + (points[tie.vertex].start - points[tie.other].start);
    // Cloths that collide cannot come nearer than their thickness.
    let gap = (surfaces[tie.cloth].clearance + surfaces[other].clearance) * f32(layers_meet(tie.cloth, other));
    var wanted = mat2x3f(unit(apart), unit(apart)) * min(length(apart), gap);
    if tie.kind == CONSTRAINT_ORIENTATION {
        wanted[0] = rotate(frame_along(constraint_motions[tie.motion_slot], substep.progress.x, vec3f()).rotation, tie.target_position);
        wanted[1] = rotate(frame_along(constraint_motions[tie.motion_slot], substep.progress.y, vec3f()).rotation, tie.target_position);
    }
    let missed = apart - wanted[0];
    let widening = displacement - (wanted[1] - wanted[0]);
    let damping = cloths[tie.cloth].setup.damping;
    var stiffness = substep.external_weight * tie.stiffness * (1.0 + damping / step_size);
    var force = -substep.external_weight * tie.stiffness * (missed + widening * (1.0 + damping / substep.duration));
    if tie.stiffness == 0.0 {
        let mass = max(points[tie.vertex].mass_area * cloths[tie.cloth].setup.density, points[tie.other].mass_area * cloths[other].setup.density);
        stiffness = dot(HARD_TIE, vec2f(mass / (step_size * step_size), max(surfaces[tie.cloth].modulus, surfaces[other].modulus)));
        force = -stiffness * (unit(missed) * min(length(missed), ASSEMBLY_SPEED * substep.duration) + widening);
    }

    var contact = lone_contact(tie.vertex, other, vec3f(), displacement, 2u + id.x);
    contact.points.y = tie.other;
    contact.weights[1] = -1.0;
    contact.key |= 1u << 31u;
    contact.impulse = step_size * force;
    contact.sliding_stiffness = step_size * step_size * stiffness;
    list_contact(contact);
}
