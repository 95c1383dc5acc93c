// What many threads write about one cloth point. Every update gives the same result in any order.

//#import common/uniforms

// The head of its unsorted list of contacts.
const MARK_LINK = 0u;
// How far it may end from its prediction and still be known to cross nothing: a float's bits.
const MARK_SLACK = 1u;
// A bit for each surface that it crosses or is inside.
const MARK_TANGLED = 2u;
// The same for the closed meshes that it is inside. It outlasts the substep.
const MARK_BURIED = 3u;
const MARK_QUEUED = 4u;
const MARK_LEADER = 5u;
// A fixed-point sum and its terms' weights: of leans before the solve, and of pushes after it.
const MARK_SUM = 6u;
const MARK_WEIGHT = 9u;
// The claims of the contacts on its front, and on its back.
const MARK_CLAIMS = 10u;
// A float's bits.
const MARK_SNAG_TIME = 12u;
// The lowest and highest surface that it is tangled with, since surfaces share their bits.
const MARK_LOWEST = 13u;
const MARK_HIGHEST = 14u;
const POINT_ATOMIC_WORDS = 15u;

// Fixed-point steps in a metre.
const LENGTH_STEPS = 4194304.0;
const VOTE_STEPS = 1024.0;

fn mark(point: u32, field: u32) -> u32 {
    return point * POINT_ATOMIC_WORDS + field;
}

fn add_to_mark(point: u32, field: u32, steps: vec3f) {
    let term = bitcast<vec3u>(vec3i(round(steps)));
    atomicAdd(&point_atomics[mark(point, field)], term.x);
    atomicAdd(&point_atomics[mark(point, field + 1u)], term.y);
    atomicAdd(&point_atomics[mark(point, field + 2u)], term.z);
}

fn take_mark(point: u32, field: u32) -> f32 {
    return f32(bitcast<i32>(atomicExchange(&point_atomics[mark(point, field)], 0u)));
}

fn take_vector(point: u32, field: u32) -> vec3f {
    return vec3f(take_mark(point, field), take_mark(point, field + 1u), take_mark(point, field + 2u));
}

fn claims_mark(contact_backs: u32, point: u32, place: u32) -> u32 {
    return mark(point, MARK_CLAIMS + ((contact_backs >> place) & 1u));
}

fn surface_bit(surface: u32) -> u32 {
    return 1u << (surface % 32u);
}

fn mark_tangled(point: u32, surface: u32) {
    atomicOr(&point_atomics[mark(point, MARK_TANGLED)], surface_bit(surface));
    atomicMin(&point_atomics[mark(point, MARK_LOWEST)], surface);
    atomicMax(&point_atomics[mark(point, MARK_HIGHEST)], surface);
}

fn is_tangled(point: u32, surface: u32) -> bool {
    return (atomicLoad(&point_atomics[mark(point, MARK_TANGLED)]) & surface_bit(surface)) != 0u
        && surface >= atomicLoad(&point_atomics[mark(point, MARK_LOWEST)])
        && surface <= atomicLoad(&point_atomics[mark(point, MARK_HIGHEST)]);
}

// Next to a crossing, contact would hold the wrong side in place, so it is suspended there.
fn is_exempt(four: vec4u, first_side: u32, cloth: u32, other_surface: u32) -> bool {
    var tangled = vec2<bool>();
    for (var place = 0u; place < 4u; place++) {
        let point = four[place];
        if point < substep.cloth_points {
            let across = select(cloth, other_surface, points[point].surface == cloth);
            let crosses = is_tangled(point, across);
            tangled |= vec2(crosses && place < first_side, crosses && place >= first_side);
        }
    }
    // Within one cloth both sides must be, or one crossing would open all the layers of a pile.
    return select(any(tangled), all(tangled), cloth == other_surface);
}
