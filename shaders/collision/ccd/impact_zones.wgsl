// The later rounds of continuous collision detection (CCD): corrects the queued points, by repulsion or as rigid impact
// zones (Provot 1997), and tests their leaves again. The rounds touch few points, and only a single workgroup can loop
// until no collision is left.

//#import collision/bvh/expand
//#import collision/ccd/bindings
//#import collision/ccd/test_leaf
//#import collision/counters
//#import collision/filter
//#import collision/point_atomics
//#import collision/types
//#import common/math
//#import common/uniforms
//#import tuning/collision

// The same in both launch shapes, so that no thread reaches an older software driver's limit on loop iterations.
const THREADS = 256u;

var<workgroup> shared_count: u32;

// The translation that keeps a path's end above all planes, which have no leaves. In w, the point of the last plane
// that acted, or -1.
fn plane_correction(point: u32, displacement: vec3f) -> vec4f {
    let cloth = points[point].surface;
    var correction = vec4f(0.0, 0.0, 0.0, -1.0);
    for (var other = substep.cloth_count; other < substep.cloth_count + substep.collider_count; other++) {
        if (surfaces[other].flags & (SURFACE_PLANE | SURFACE_SOFT)) == SURFACE_PLANE && layers_collide(cloth, other) {
            let plane = surfaces[other].plane;
            let start = points[point].start + (surfaces[cloth].origin - surfaces[other].origin);
            let solved_height = dot(plane, vec4f(start + points[point].displacement, 1.0));
            let depth = min(CCD_PLANE_CLEARANCE_FRACTION * surfaces[cloth].clearance, solved_height)
                - dot(plane, vec4f(start + displacement + correction.xyz, 1.0));
            if depth > 0.0 {
                correction = vec4f(correction.xyz + depth * plane.xyz, f32(surfaces[other].first_point));
            }
        }
    }
    return correction;
}

// The rotation of a collider's leaves. A sphere's or capsule's leaf is its centre or axis, which a spin does not move.
fn leaf_rotation(surface: u32) -> vec3f {
    let rotation = surfaces[surface].rotation;
    let axis = surfaces[surface].plane.xyz;
    if surfaces[surface].radius == 0.0 {
        return rotation;
    }
    let features = leaves[surfaces[surface].first_leaf].features;
    return select(
        select(vec3f(), rotation - axis * dot(axis, rotation), (features & LEAF_EDGES) != 0u),
        rotation,
        (features & LEAF_FACE) != 0u,
    );
}

// The displacement of a point in the impact zone of `root`. A collider's zone rotates with it, or the collider's other
// points would run into the cloth.
fn zone_displacement(root: u32, point: u32) -> vec3f {
    if root < substep.cloth_points {
        return points[root].own_displacement;
    }
    let surface = points[root].surface;
    let arm = points[point].start + (surfaces[points[point].surface].origin - surfaces[surface].origin)
        - points[root].start;
    let rotation = leaf_rotation(surface);
    let half_angle = 0.5 * length(rotation);
    let quaternion = normalize(vec4f(unit(rotation) * sin(half_angle), cos(half_angle)));
    return points[root].own_displacement + 2.0 * cross(quaternion.xyz, cross(quaternion.xyz, arm) + quaternion.w * arm);
}

fn corrected_displacement(point: u32, round: u32) -> vec3f {
    if round <= CCD_REPULSION_ROUNDS {
        let repulsion = take_vector(point, ATOMIC_SUM) * (WEIGHT_STEPS / LENGTH_STEPS)
            / take_scalar(point, ATOMIC_WEIGHT);
        let displacement = points[point].displacement + repulsion;
        points[point].own_displacement = displacement + plane_correction(point, displacement).xyz;
        return points[point].own_displacement;
    }
    let point_mask = (1u << ZONE_POINT_BITS) - 1u;
    var zone = atomicLoad(&point_atomics[atomic_index(point, ATOMIC_ZONE)]);
    let plane_point = plane_correction(point, zone_displacement(zone & point_mask, point)).w;
    if plane_point >= 0.0 {
        zone = min(zone, zone_key(u32(plane_point)));
    }
    points[point].zone = zone;
    return zone_displacement(zone & point_mask, point);
}

// Applies a round's correction to a point and its particle, and queues its leaves for the next round.
fn correct_point(point: u32, round: u32) {
    let displacement = corrected_displacement(point, round);
    let change = displacement - points[point].displacement;
    points[point].displacement = displacement;
    let particle = &particles[point];
    (*particle).position += change;
    (*particle).displacement += change;
    // Rewrites the history as if the point had always moved so, or BDF2 would carry the correction on as a bounce.
    let direction = unit(change);
    (*particle).velocity += direction * dot(direction, displacement / substep.duration - (*particle).velocity);
    (*particle).position_change += direction * dot(direction, displacement - (*particle).position_change);
    (*particle).velocity_change -= direction * dot(direction, (*particle).velocity_change);
    queue_incident_leaves(point, round + 1u);
}

// Gives every thread the length of one queue, and empties the other queue.
fn swap_queues(count: u32, emptied: u32, thread: u32) -> u32 {
    storageBarrier();
    if thread == 0u {
        shared_count = atomicLoad(&counters.counts[count]);
        atomicStore(&counters.counts[emptied], 0u);
    }
    storageBarrier();
    return workgroupUniformLoad(&shared_count);
}

@compute @workgroup_size(THREADS)
fn main(@builtin(local_invocation_index) thread: u32) {
    // Points and leaves alternate in one loop, since each copy of a barrier is slow to compile.
    var point_count = 0u;
    for (var half_round = 2u;; half_round++) {
        let is_correcting = half_round % 2u == 0u;
        let queues = select(
            vec2u(COUNT_QUEUED_LEAVES, COUNT_QUEUED_POINTS),
            vec2u(COUNT_QUEUED_POINTS, COUNT_QUEUED_LEAVES),
            is_correcting,
        );
        let count = swap_queues(queues.x, queues.y, thread);
        if is_correcting && (count == 0u || half_round == 2u * MAX_CCD_ROUNDS) {
            point_count = count;
            break;
        }
        for (var index = thread; index < count; index += THREADS) {
            if is_correcting {
                correct_point(counters.queue[substep.cloth_leaves + index], half_round / 2u);
            } else {
                test_leaf(counters.queue[index], half_round / 2u + 1u);
            }
        }
    }
    if thread == 0u && (point_count > 0u || atomicLoad(&counters.counts[COUNT_FORCED]) != 0u) {
        atomicAdd(&counters.counts[COUNT_FORCED_STEPS], 1u);
    }
}
