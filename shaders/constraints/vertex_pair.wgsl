// Joins two vertices, of one cloth or of two, by a contact that pulls as well as pushes.

@group(0) @binding(0) var<storage> ties: array<Tie>;
@group(0) @binding(1) var<storage> courses: array<Motion>;
@group(0) @binding(2) var<storage> cloths: array<Cloth>;
@group(0) @binding(3) var<storage> surfaces: array<Surface>;
@group(0) @binding(4) var<storage> points: array<Point>;
@group(0) @binding(5) var<storage, read_write> marks: array<atomic<u32>>;
@group(0) @binding(6) var<storage, read_write> ledger: Ledger;
@group(0) @binding(7) var<storage, read_write> contacts: array<Contact>;

// A hard tie's stiffness: this many times m/h² and the fabric's modulus.
const HARD_TIE = vec2f(100.0, 10.0);

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let tie = ties[id.x];
    if tie.vertex == NONE {
        return;
    }
    let other = points[tie.other].surface;
    let span = surfaces[tie.cloth].span;
    let travel = points[tie.vertex].travel - points[tie.other].travel;
    let apart = (surfaces[tie.cloth].origin - surfaces[other].origin) + (points[tie.vertex].start - points[tie.other].start);
    // Cloths that collide cannot come nearer than their thickness.
    let gap = (surfaces[tie.cloth].clearance + surfaces[other].clearance) * f32(layers_meet(tie.cloth, other));
    var wanted = mat2x3f(unit(apart), unit(apart)) * min(length(apart), gap);
    if tie.kind == HOLD_ORIENTATION {
        wanted[0] = rotate(frame_along(courses[tie.course], substep.progress.x, vec3f()).rotation, tie.place);
        wanted[1] = rotate(frame_along(courses[tie.course], substep.progress.y, vec3f()).rotation, tie.place);
    }
    let missed = apart - wanted[0];
    let widening = travel - (wanted[1] - wanted[0]);
    let damping = cloths[tie.cloth].setup.damping;
    var stiffness = substep.outer_weight * tie.stiffness * (1.0 + damping / span);
    var force = -substep.outer_weight * tie.stiffness * (missed + widening * (1.0 + damping / substep.duration));
    if tie.stiffness == 0.0 {
        let mass = max(points[tie.vertex].mass_area * cloths[tie.cloth].setup.density, points[tie.other].mass_area * cloths[other].setup.density);
        stiffness = dot(HARD_TIE, vec2f(mass / (span * span), max(surfaces[tie.cloth].modulus, surfaces[other].modulus)));
        force = -stiffness * (unit(missed) * min(length(missed), ASSEMBLY_SPEED * substep.duration) + widening);
    }

    var contact = lone_contact(tie.vertex, other, vec3f(), travel, 2u + id.x);
    contact.points.y = tie.other;
    contact.weights[1] = -1.0;
    contact.key |= 1u << 31u;
    contact.impulse = span * force;
    contact.sliding_stiffness = span * span * stiffness;
    list_contact(contact);
}
