// Depenetration: moves points that are inside a closed mesh out by the nearest exit. Also stores each point's
// untangling direction and crossing time.

//#import collision/counters
//#import collision/filter
//#import collision/mesh_distance
//#import collision/point_atomics
//#import collision/response/contact_list
//#import collision/types
//#import collision/intersection_flags
//#import collision/untangle/pull_free
//#import collision/untangle/recovery_contact
//#import common/types
//#import common/uniforms
//#import tuning/collision

@group(0) @binding(0) var<storage> surfaces: array<Surface>;
@group(0) @binding(1) var<storage> leaves: array<Leaf>;
@group(0) @binding(2) var<storage> bvh_nodes: array<BvhNode>;
@group(0) @binding(3) var<storage> points: array<Point>;
@group(0) @binding(4) var<storage, read_write> point_atomics: array<atomic<u32>>;
@group(0) @binding(5) var<storage, read_write> counters: Counters;
@group(0) @binding(6) var<storage, read_write> contacts: array<Contact>;
@group(0) @binding(7) var<storage, read_write> particles: array<Particle>;

// Tests the meshes whose bits are in `candidates`, and returns the bits of those that the point is inside.
fn depenetrate_meshes(point: u32, candidates: u32) -> u32 {
    let cloth = points[point].surface;
    var inside = 0u;
    for (var other = substep.cloth_count; other < substep.cloth_count + substep.collider_count; other++) {
        let is_solid = (surfaces[other].flags & (SURFACE_CLOSED | SURFACE_SOFT)) == SURFACE_CLOSED;
        if !is_solid || (candidates & surface_bit(other)) == 0u || !layers_collide(cloth, other) {
            continue;
        }
        let position = points[point].start + (surfaces[cloth].origin - surfaces[other].origin);
        let depth = depth_along_ray(other, position);
        let pull = pull_free_direction(point);
        let is_pulled = any(pull != vec3f());
        if depth > 0.0 {
            inside |= surface_bit(other);
            flag_intersecting(point, other);
        }
        if depth > 0.0 || (is_pulled && is_intersecting(point, other)) {
            let closest =
                closest_mesh_point(other, position, select(UNBOUNDED_DISTANCE, depth, depth > 0.0), depth > 0.0);
            var contact = one_point_contact(
                point,
                other,
                select(closest.normal, pull, is_pulled),
                points[point].displacement - closest.displacement,
                0u,
            );
            let speed = select(
                clamp(-RECOVERY_RATE * closest.distance, MIN_RECOVERY_SPEED, MAX_RECOVERY_SPEED),
                PULL_FREE_SPEED,
                is_pulled,
            );
            if points[point].crossing_time > UNTANGLE_TIME_LIMIT {
                contact = holding_contact(contact);
            } else {
                contact = recovery_contact(contact, points[point].inverse_mass, speed, !is_pulled);
            }
            append_contact(contact);
        }
    }
    return inside;
}

// A collider that moves may open a way out.
fn any_moves(surface_bits: u32) -> bool {
    var moves = false;
    for (var other = substep.cloth_count; other < substep.cloth_count + substep.collider_count; other++) {
        moves |= (surface_bits & surface_bit(other)) != 0u && surfaces[other].is_still == 0u;
    }
    return moves;
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let point = id.x;
    let intersecting = atomicLoad(&point_atomics[atomic_index(point, ATOMIC_INTERSECTING)]);
    let candidates = intersecting | atomicLoad(&point_atomics[atomic_index(point, ATOMIC_INSIDE)])
        | select(0u, NONE, substep.needs_inside_test != 0u);
    if points[point].surface == NONE || surfaces[points[point].surface].is_still != 0u
        || (candidates == 0u && points[point].untangle_direction == 0.0 && points[point].crossing_time == 0.0)
    {
        return;
    }
    particles[point].untangle_direction = take_scalar(point, ATOMIC_SUM)
        / (VOTE_STEPS * max(take_scalar(point, ATOMIC_WEIGHT), 1.0));
    // CLOSED_CROSSING is the sign bit.
    let crossing_time = -bitcast<f32>(atomicExchange(&point_atomics[atomic_index(point, ATOMIC_CROSSING_TIME)], 0u));
    let inside = depenetrate_meshes(point, select(0u, candidates, points[point].inverse_mass > 0.0));
    // A point that is pulled deep inside is on no contour for a while, but its crossing time must keep running.
    let is_still_crossing = crossing_time <= 0.0 && inside != 0u && points[point].crossing_time > 0.0;
    // Pinched cloth is not stuck on a limb, and must not be pulled free when the pinch ends.
    let age = select(crossing_time, points[point].crossing_time + substep.duration, is_still_crossing);
    let starts_again = points[point].pinch_support != NOT_PINCHED || (age > UNTANGLE_TIME_LIMIT && any_moves(candidates));
    particles[point].crossing_time = select(age, 0.0, starts_again || age == 0.0);
    atomicStore(&point_atomics[atomic_index(point, ATOMIC_INSIDE)], inside);
}
