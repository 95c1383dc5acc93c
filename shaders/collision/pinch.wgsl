// Finds cloth that colliders pinch, as where animation sinks a leg into a seat or an arm into a body (Baraff, Witkin and
// Kass 2003). No place is then outside them all, and contact would thrash. A pinched point rests on the larger collider,
// its support, and lets the others pass until it has room again.
//#import collision/collider_distance
//#import collision/filter
//#import collision/mesh_distance
//#import collision/point_atomics
//#import collision/types
//#import common/types
//#import common/uniforms
//#import tuning/collision

@group(0) @binding(0) var<storage> surfaces: array<Surface>;
@group(0) @binding(1) var<storage> leaves: array<Leaf>;
@group(0) @binding(2) var<storage> bvh_nodes: array<BvhNode>;
@group(0) @binding(3) var<storage> colliders: array<Collider>;
@group(0) @binding(4) var<storage> particles: array<Particle>;
@group(0) @binding(5) var<storage, read_write> points: array<Point>;
@group(0) @binding(6) var<storage, read_write> point_atomics: array<atomic<u32>>;

// What this substep's contacts say of a point.
struct Evidence {
    was_pinched: bool,
    // Inside a collider, or on a triangle that crosses one.
    is_intersecting: bool,
    // In a contact that is pressed far into its gap, while something presses from the other side.
    is_crushed: bool,
    is_about_to_be_crushed: bool,
    has_contacts: bool,
}

fn evidence_of(point: u32) -> Evidence {
    let crush = atomicLoad(&point_atomics[atomic_index(point, ATOMIC_CRUSH)]);
    let sides = particles[point].side_state;
    let loads = u32(sides[0].w > 0.0) + u32(sides[1].w > 0.0) + u32(any(particles[point].reaction != vec3f()));
    let was_pinched = particles[point].pinch_support != NOT_PINCHED;
    return Evidence(
        was_pinched,
        atomicLoad(&point_atomics[atomic_index(point, ATOMIC_MAX_SURFACE)]) >= substep.cloth_count
            || atomicLoad(&point_atomics[atomic_index(point, ATOMIC_INSIDE)]) != 0u,
        (crush & CRUSHED_AT_START) != 0u && (loads > 1u || was_pinched),
        crush != 0u,
        (atomicLoad(&point_atomics[atomic_index(point, ATOMIC_LOAD_SHARES)])
            | atomicLoad(&point_atomics[atomic_index(point, ATOMIC_LOAD_SHARES + 1u)])) != 0u,
    );
}

// A mesh is slow to query, and so is left out unless `with_meshes`.
fn can_pinch(cloth: u32, surface: u32, with_meshes: bool) -> bool {
    let flags = surfaces[surface].flags;
    return (flags & (SURFACE_SOFT | SURFACE_PROXY | SURFACE_BODY)) == 0u && layers_collide(cloth, surface)
        && (with_meshes || (flags & (SURFACE_ANALYTIC | SURFACE_PLANE)) != 0u);
}

// The better support of two: the larger, or of equals the earlier. A mesh that pinches against itself supports nothing.
fn better_support(a: u32, b: u32) -> u32 {
    if a == NOT_PINCHED || b == NOT_PINCHED || a == NO_SUPPORT || b == NO_SUPPORT {
        return max(a, b);
    }
    let sizes = vec2f(colliders[a - 1u].size, colliders[b - 1u].size);
    return select(b, a, sizes.x > sizes.y || (sizes.x == sizes.y && a < b));
}

// Whether the opposite surface leaves less than `room` at the near surface's point. It was found from a probe that is
// `offset` out from that point.
fn is_pinch(near: SurfacePoint, opposite: SurfacePoint, offset: f32, room: f32, evidence: Evidence) -> bool {
    let closing = dot(near.normal, near.displacement - opposite.displacement);
    let is_facing = dot(near.normal, opposite.normal) < -MIN_PINCH_COSINE;
    let is_narrow = offset + opposite.distance - PINCH_LOOKAHEAD * max(closing, 0.0) < room;
    // Cloth in a still wedge can slide out, and cloth inside two colliders can leave sideways if they do not face.
    let is_forced = closing > MIN_SEPARATION || evidence.was_pinched || evidence.is_intersecting;
    let is_buried = opposite.distance < 0.0 && (evidence.was_pinched || (offset > 0.0 && evidence.is_intersecting));
    return (is_facing && is_narrow && is_forced) || is_buried;
}

fn any_collider_moves() -> bool {
    var moves = false;
    for (var index = 0u; index < substep.collider_count; index++) {
        let surface = &surfaces[substep.cloth_count + index];
        moves |= (*surface).is_still == 0u && ((*surface).flags & SURFACE_BODY) == 0u;
    }
    return moves;
}

fn find_support(point: u32) -> u32 {
    let cloth = points[point].surface;
    let evidence = evidence_of(point);
    if !evidence.was_pinched && !evidence.is_intersecting && !any_collider_moves() {
        return NOT_PINCHED;
    }
    let clearance = surfaces[cloth].clearance;
    // A crushed contact may lie anywhere on the point's triangles, and under other layers of cloth.
    let is_trapped = evidence.is_crushed || evidence.is_intersecting;
    let reach = clearance + select(TOUCH_DISTANCE, PINCH_REACH * sqrt(points[point].area), is_trapped);
    let is_layered = evidence.is_crushed || (evidence.is_intersecting && evidence.was_pinched);
    let room = 2.0 * clearance * select(MIN_PINCH_ROOM, LAYERED_PINCH_ROOM, is_layered);
    let is_suspect = is_trapped || evidence.was_pinched || evidence.is_about_to_be_crushed;
    let search = room + length(points[point].displacement) + PINCH_REACH * sqrt(points[point].area);

    var support = NOT_PINCHED;
    let end = substep.cloth_count + substep.collider_count;
    for (var first = substep.cloth_count; first < end; first++) {
        if !can_pinch(cloth, first, is_suspect) {
            continue;
        }
        let position = points[point].start + (surfaces[cloth].origin - surfaces[first].origin);
        var near = SurfacePoint();
        var approach = 0.0;
        // The first turn finds `near`, so that the one large query is compiled once.
        for (var turn = substep.cloth_count; turn <= end; turn++) {
            let is_first_turn = turn == substep.cloth_count;
            let second = select(turn - 1u, first, is_first_turn);
            let is_self = second == first && !is_first_turn;
            if !can_pinch(cloth, second, is_suspect || (approach > 0.0 && evidence.has_contacts))
                || (is_self && (surfaces[first].flags & SURFACE_SELF_PINCHES) == 0u)
            {
                continue;
            }
            // On the mesh itself the closest point would be `near` again.
            let offset = select(0.0, room + approach, is_self);
            let probe = position + (offset - near.distance) * near.normal
                + (surfaces[first].origin - surfaces[second].origin);
            // One point's travel stands for the collider's.
            let travel = PINCH_LOOKAHEAD * length(points[surfaces[second].first_point].displacement);
            let found = collider_distance(second, probe, search + max(travel, approach));
            if is_first_turn {
                near = found;
                approach = PINCH_LOOKAHEAD * max(dot(near.normal, near.displacement), 0.0);
                if near.distance > reach + approach || all(near.normal == vec3f()) {
                    break;
                }
            } else if is_pinch(near, found, offset, room, evidence) {
                let pair = vec2u(first, second) - substep.cloth_count + 1u;
                support = better_support(support, select(better_support(pair.x, pair.y), NO_SUPPORT, is_self));
            }
        }
    }
    return support;
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let cloth = points[id.x].surface;
    if cloth != NONE && surfaces[cloth].is_still == 0u {
        points[id.x].pinch_support = find_support(id.x);
    }
}
