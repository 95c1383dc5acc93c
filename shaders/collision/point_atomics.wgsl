// The words that many threads update for one cloth point. Every update gives the same result in any order.

// Expects from the kernel: point_atomics.

// The head of the point's unsorted contact list.
const ATOMIC_FIRST_LINK = 0u;
// How far the point may end from its prediction and still be known to cross nothing, as a float's bits. It is zero only as
// `collision/level_of_detail` says.
const ATOMIC_SAFE_RADIUS = 1u;
// A bit for each surface that the point intersects or is inside.
const ATOMIC_INTERSECTING = 2u;
// A bit for each closed mesh that the point is inside. This word outlasts the substep.
const ATOMIC_INSIDE = 3u;
// The last round of CCD that queued the point, and the key of the impact zone that it is to join.
const ATOMIC_QUEUED = 4u;
const ATOMIC_ZONE = 5u;
// A fixed-point vector sum and its terms' weights: of untangling votes before the solve, and of CCD repulsions after
// it.
const ATOMIC_SUM = 6u;
const ATOMIC_WEIGHT = 9u;
// Two words: the summed load shares of the contacts on the point's front, and on its back.
const ATOMIC_LOAD_SHARES = 10u;
// The point's next `crossing_time`, as a float's bits.
const ATOMIC_CROSSING_TIME = 12u;
// Set in that word for an intersection with a closed mesh, which so outranks any other.
const CLOSED_CROSSING = 0x80000000u;
// The range of surfaces that the point intersects, since surfaces 32 apart share a bit.
const ATOMIC_MIN_SURFACE = 13u;
const ATOMIC_MAX_SURFACE = 14u;
// The CRUSHED_ bits of the point's contacts.
const ATOMIC_CRUSH = 15u;
const POINT_ATOMIC_WORDS = 16u;

const CRUSHED_AT_START = 1u;
const CRUSHED_AS_PREDICTED = 2u;

fn atomic_index(point: u32, field: u32) -> u32 {
    return point * POINT_ATOMIC_WORDS + field;
}

fn atomic_add_vector(point: u32, field: u32, steps: vec3f) {
    let term = bitcast<vec3u>(vec3i(round(steps)));
    atomicAdd(&point_atomics[atomic_index(point, field)], term.x);
    atomicAdd(&point_atomics[atomic_index(point, field + 1u)], term.y);
    atomicAdd(&point_atomics[atomic_index(point, field + 2u)], term.z);
}

// Reads a fixed-point sum and resets it.
fn take_scalar(point: u32, field: u32) -> f32 {
    return f32(bitcast<i32>(atomicExchange(&point_atomics[atomic_index(point, field)], 0u)));
}

fn take_vector(point: u32, field: u32) -> vec3f {
    return vec3f(take_scalar(point, field), take_scalar(point, field + 1u), take_scalar(point, field + 2u));
}

fn load_share_index(back_mask: u32, point: u32, slot: u32) -> u32 {
    return atomic_index(point, ATOMIC_LOAD_SHARES + ((back_mask >> slot) & 1u));
}
