// The safety net's other rounds. They touch few points, and only a single workgroup can go on
// until there is nothing left to mend.

//#import collision/bvh/expand
//#import collision/ccd/bindings
//#import collision/ccd/test_leaf
//#import collision/counters
//#import collision/filter
//#import collision/point_atomics
//#import collision/types
//#import common/math
//#import common/uniforms

// As many in both launch shapes, so that none runs into an older software driver's limit on loops.
const THREADS = 256u;
// Keeps a hopeless knot from tripping the driver's watchdog.
const MOST_ROUNDS = 200u;

var<workgroup> shared_count: u32;

// Planes have no leaves. This is the move that keeps an end above them, and in w the last one's point.
fn lift_over_planes(point: u32, displacement: vec3f) -> vec4f {
    let cloth = points[point].surface;
    var lift = vec4f(0.0, 0.0, 0.0, -1.0);
    for (var other = substep.cloth_count; other < substep.cloth_count + substep.collider_count; other++) {
        if (surfaces[other].flags & (SURFACE_PLANE | SURFACE_SOFT)) == SURFACE_PLANE && layers_meet(cloth, other) {
            let plane = surfaces[other].plane;
            let start = points[point].start + (surfaces[cloth].origin - surfaces[other].origin);
            let solved_height = dot(plane, vec4f(start + points[point].displacement, 1.0));
            let depth = min(0.5 * surfaces[cloth].clearance, solved_height) - dot(plane, vec4f(start + displacement + lift.xyz, 1.0));
            if depth > 0.0 {
                lift = vec4f(lift.xyz + depth * plane.xyz, f32(surfaces[other].first_point));
            }
        }
    }
    return lift;
}

// A round shape is held as the point, edge or ring at its heart, which a spin about it does not move.
fn turn_of_leaves(surface: u32) -> vec3f {
    let turn = surfaces[surface].turn;
    let axis = surfaces[surface].plane.xyz;
    if surfaces[surface].radius == 0.0 {
        return turn;
    }
    let features = leaves[surfaces[surface].first_leaf].features;
    return select(select(vec3f(), turn - axis * dot(axis, turn), (features & LEAF_EDGES) != 0u), turn, (features & LEAF_FACE) != 0u);
}

// A point that follows a collider's turns with it too, or the collider's other points would run into it.
fn travel_behind(leader: u32, point: u32) -> vec3f {
    if leader < substep.cloth_points {
        return points[leader].own_displacement;
    }
    let surface = points[leader].surface;
    let arm = points[point].start + (surfaces[points[point].surface].origin - surfaces[surface].origin) - points[leader].start;
    let turn = turn_of_leaves(surface);
    let half_angle = 0.5 * length(turn);
    let half_turn = normalize(vec4f(unit(turn) * sin(half_angle), cos(half_angle)));
    return points[leader].own_displacement + 2.0 * cross(half_turn.xyz, cross(half_turn.xyz, arm) + half_turn.w * arm);
}

fn mended_travel(point: u32, round: u32) -> vec3f {
    if round <= PUSHING_ROUNDS {
        let push = take_vector(point, MARK_SUM) * (WEIGHT_STEPS / LENGTH_STEPS) / take_mark(point, MARK_WEIGHT);
        let displacement = points[point].displacement + push;
        points[point].own_displacement = displacement + lift_over_planes(point, displacement).xyz;
        return points[point].own_displacement;
    }
    let point_mask = (1u << LEADER_POINT_BITS) - 1u;
    var leader = atomicLoad(&point_atomics[mark(point, MARK_LEADER)]);
    let plane_point = lift_over_planes(point, travel_behind(leader & point_mask, point)).w;
    if plane_point >= 0.0 {
        leader = min(leader, leader_of(u32(plane_point)));
    }
    points[point].leader = leader;
    return travel_behind(leader & point_mask, point);
}

fn mend(point: u32, round: u32) {
    let displacement = mended_travel(point, round);
    let change = displacement - points[point].displacement;
    points[point].displacement = displacement;
    let particle = &particles[point];
    (*particle).position += change;
    (*particle).displacement += change;
    // As if it had always moved so, or BDF2 would carry the change on as a bounce.
    let direction = unit(change);
    (*particle).velocity += direction * dot(direction, displacement / substep.duration - (*particle).velocity);
    (*particle).position_change += direction * dot(direction, displacement - (*particle).position_change);
    (*particle).velocity_change -= direction * dot(direction, (*particle).velocity_change);
    queue_star(point, round + 1u);
}

// Every thread gets the count, and the other list is emptied.
fn take_turn(count: u32, emptied: u32, thread: u32) -> u32 {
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
    // Points and leaves take turns in one loop, since each copy of a barrier is dear to compile.
    var point_count = 0u;
    for (var half_round = 2u;; half_round++) {
        let is_mending = half_round % 2u == 0u;
        let lists = select(vec2u(COUNT_QUEUED_LEAVES, COUNT_QUEUED_POINTS), vec2u(COUNT_QUEUED_POINTS, COUNT_QUEUED_LEAVES), is_mending);
        let count = take_turn(lists.x, lists.y, thread);
        if is_mending && (count == 0u || half_round == 2u * MOST_ROUNDS) {
            point_count = count;
            break;
        }
        for (var index = thread; index < count; index += THREADS) {
            if is_mending {
                mend(counters.queue[substep.cloth_leaves + index], half_round / 2u);
            } else {
                check_leaf(counters.queue[index], half_round / 2u + 1u);
            }
        }
    }
    if thread == 0u && (point_count > 0u || atomicLoad(&counters.counts[COUNT_FORCED]) != 0u) {
        atomicAdd(&counters.counts[COUNT_FORCED_STEPS], 1u);
    }
}
