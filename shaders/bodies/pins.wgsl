// Holds each vertex that is pinned to a body, by a stiff bilateral contact in a reserved entry of `contacts`.

//#import bodies/kinematics
//#import bodies/types
//#import collision/counters
//#import collision/intersection_flags
//#import collision/response/body_terms
//#import collision/response/contact_list
//#import collision/types
//#import common/uniforms
//#import tuning/bodies
//#import tuning/constraints

@group(0) @binding(0) var<storage> body_pins: array<BodyPin>;
@group(0) @binding(1) var<storage> bodies: array<Body>;
@group(0) @binding(2) var<storage> particles: array<Particle>;
@group(0) @binding(3) var<storage> surfaces: array<Surface>;
@group(0) @binding(4) var<storage, read_write> points: array<Point>;
@group(0) @binding(5) var<storage, read_write> point_atomics: array<atomic<u32>>;
@group(0) @binding(6) var<storage, read_write> counters: Counters;
@group(0) @binding(7) var<storage, read_write> contacts: array<Contact>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let pin = body_pins[id.x];
    if pin.vertex == NONE {
        return;
    }
    let entry = substep.reserved_contacts - 1u - id.x;
    if surfaces[pin.cloth].is_still != 0u {
        contacts[entry].cloth = NONE;
        contacts[entry].other_surface = NONE;
        return;
    }
    let setup = bodies[pin.body].setup;
    let surface = substep.cloth_count + setup.collider;
    // The vertex may lie on or in its body, so the two do not collide.
    points[pin.vertex].flags |= POINT_ATTACHED;
    flag_intersecting(pin.vertex, surface);

    let arm = rotate(bodies[pin.body].motion.rotation, particles[pin.vertex].pin_offset - setup.centre);
    let arm_change = swing(surfaces[surface].rotation, arm);
    let violation = (surfaces[pin.cloth].origin - surfaces[surface].origin)
        + (points[pin.vertex].start - points[setup.row].start) - arm;
    let displacement = points[pin.vertex].displacement - points[setup.row].displacement - arm_change;
    let step_size = surfaces[pin.cloth].step_size;
    let masses = vec2f(HARD_PAIR_STIFFNESS.x / points[pin.vertex].inverse_mass, BODY_PIN_STIFFNESS * pin.share * setup.mass);
    let stiffness = masses.x + masses.y + HARD_PAIR_STIFFNESS.y * step_size * step_size * surfaces[pin.cloth].modulus;
    let recovery = unit(violation) * min(length(violation), CONSTRAINT_RECOVERY_SPEED * substep.duration);

    var contact = one_point_contact(pin.vertex, surface, vec3f(), displacement, substep.reserved_contacts + 2u + id.x);
    contact.impulse = -stiffness / step_size * (recovery + displacement);
    contact.tangent_stiffness = stiffness;
    store_contact(entry, contact);
    contacts[arms_entry(entry)].impulse = arm + arm_change;
}
