// The contact law: a damped spring that stiffens exponentially as the gap closes.

//#import collision/counters
//#import collision/point_atomics
//#import collision/types
//#import common/types
//#import common/uniforms

// Its stiffness at first touch, in units of m/h².
const SOFTEST = 3.0;
// At DEEPEST of the resting gap it has this many times the membrane's modulus.
const HARDEST = 10.0;
const DEEPEST = 0.75;
// Damping, as a multiple of stiffness times the substep. It keeps a light touch from chattering.
const CONTACT_DAMPING = 2.0;
// The claim of a contact that has sunk through its whole gap.
const FULL_CLAIM = 65536.0;
// In m/s.
const SLOWEST_RESCUE = 0.3;

// Linearised for the solve.
struct Spring {
    // If the points move as predicted.
    force: f32,
    stiffness: f32,
}

// Depths are into the resting gap, at the start and as predicted; `inertia` is m/h².
fn contact_spring(inertia: f32, modulus: f32, rest: f32, start_depth: f32, predicted_depth: f32) -> Spring {
    // What starts deeper than the whole gap is brought out gradually.
    let excess = 0.95 * max(start_depth - rest, 0.0);
    let depth = predicted_depth - excess;
    let before = clamp(start_depth - excess, 0.0, max(1.5 * depth, 0.0));
    let soft = SOFTEST * inertia;
    let hard = max(100.0 * soft, HARDEST * modulus);
    let scale = DEEPEST * rest / log(hard / soft);
    let base = soft * scale;

    // The tangent is taken where a lone contact would end: at its present load plus the impact's.
    let carried = base * (exp(clamp(min(before, depth), 0.0, DEEPEST * rest) / scale) - 1.0);
    let expected = min(carried + inertia * max(depth - before, 0.0), hard * scale);
    let stiffness = (expected + base) / scale;
    let damping = CONTACT_DAMPING * stiffness * (depth - before);
    return Spring(
        expected + stiffness * (depth - scale * log(1.0 + expected / base)) + damping,
        (1.0 + CONTACT_DAMPING) * stiffness,
    );
}

// `geometry` has its points, weights, normal and travel. `enlist` adds its friction.
fn add_contact(geometry: Contact, spring: Spring) {
    var contact = geometry;
    let step_size = surfaces[contact.cloth].step_size;
    contact.impulse = step_size * spring.force * contact.normal;
    // Contacts with colliders come first in a list.
    contact.key |= u32(contact.other_surface < substep.cloth_count) << 31u;
    contact.normal_stiffness = step_size * step_size * spring.stiffness;
    for (var place = 0u; place < 4u; place++) {
        if contact.points[place] < substep.cloth_points {
            let claim = u32(ceil(contact.claim * abs(contact.weights[place])));
            atomicAdd(&point_atomics[claims_mark(contact.backs, contact.points[place], place)], claim);
        }
    }
    list_contact(contact);
}

fn list_contact(contact: Contact) {
    let index = atomicAdd(&counters.counts[COUNT_CONTACTS], 1u);
    if index < substep.contact_capacity {
        contacts[index] = contact;
    }
}

// Between one point and something that it cannot move. `rank` tells a point's lone contacts apart.
fn lone_contact(point: u32, other_surface: u32, normal: vec3f, displacement: vec3f, rank: u32) -> Contact {
    var contact = Contact();
    contact.points = vec4u(point, NONE, NONE, NONE);
    contact.weights[0] = 1.0;
    contact.normal = normal;
    contact.key = substep.leaf_count + rank;
    contact.displacement = displacement;
    contact.cloth = points[point].surface;
    contact.other_surface = other_surface;
    return contact;
}

// Parts a tangled contact at a steady speed. Out of a solid it must overcome a tight fit, so it is
// as stiff as the membrane.
fn add_rescue(geometry: Contact, inverse_mass: f32, speed: f32, from_solid: bool) {
    var contact = geometry;
    let missing = speed * substep.duration - dot(contact.normal, contact.displacement);
    // What is leaving fast enough by itself is not held back.
    if missing > -speed * substep.duration {
        let step_size = surfaces[contact.cloth].step_size;
        let stiffness = 10.0 / (inverse_mass * step_size * step_size) + select(0.0, surfaces[contact.cloth].modulus, from_solid);
        add_contact(contact, Spring(stiffness * missing, stiffness));
    }
}
