// Leads points that are inside a closed mesh out by the nearest way, and keeps each point's lean.

//#import collision/counters
//#import collision/filter
//#import collision/mesh_distance
//#import collision/point_atomics
//#import collision/response/penalty
//#import collision/types
//#import collision/untangle/pull_free
//#import common/types
//#import common/uniforms

@group(0) @binding(0) var<storage> surfaces: array<Surface>;
@group(0) @binding(1) var<storage> leaves: array<Leaf>;
@group(0) @binding(2) var<storage> bvh_nodes: array<BvhNode>;
@group(0) @binding(3) var<storage> points: array<Point>;
@group(0) @binding(4) var<storage, read_write> point_atomics: array<atomic<u32>>;
@group(0) @binding(5) var<storage, read_write> counters: Counters;
@group(0) @binding(6) var<storage, read_write> contacts: array<Contact>;
@group(0) @binding(7) var<storage, read_write> particles: array<Particle>;

// In m/s. A deep point is led out faster, and slows down on the way.
const FASTEST_RESCUE = 0.6;
const RESCUE_RATE = 12.0;

// The bits of the meshes that it is in.
fn lead_out_of_meshes(point: u32, suspects: u32) -> u32 {
    let cloth = points[point].surface;
    var buried = 0u;
    for (var other = substep.cloth_count; other < substep.cloth_count + substep.collider_count; other++) {
        let is_solid = (surfaces[other].flags & (SURFACE_CLOSED | SURFACE_SOFT)) == SURFACE_CLOSED;
        if !is_solid || (suspects & surface_bit(other)) == 0u || !layers_meet(cloth, other) {
            continue;
        }
        let position = points[point].start + (surfaces[cloth].origin - surfaces[other].origin);
        let depth = depth_along_ray(other, position);
        let pull = unsnagging_way(point);
        let is_pulled = any(pull != vec3f());
        if depth > 0.0 {
            buried |= surface_bit(other);
            mark_tangled(point, other);
        }
        if depth > 0.0 || (is_pulled && is_tangled(point, other)) {
            let way = nearest_place(other, position, select(FAR, depth, depth > 0.0), depth > 0.0);
            let contact = lone_contact(point, other, select(way.normal, pull, is_pulled), points[point].displacement - way.displacement, 0u);
            let speed = select(clamp(-RESCUE_RATE * way.distance, SLOWEST_RESCUE, FASTEST_RESCUE), UNSNAGGING_SPEED, is_pulled);
            add_rescue(contact, points[point].inverse_mass, speed, !is_pulled);
        }
    }
    return buried;
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let point = id.x;
    let tangled = atomicLoad(&point_atomics[mark(point, MARK_TANGLED)]);
    let suspects = tangled | atomicLoad(&point_atomics[mark(point, MARK_BURIED)]) | select(0u, NONE, substep.needs_inside_test != 0u);
    if points[point].surface == NONE || (suspects == 0u && points[point].untangle_direction == 0.0 && points[point].crossing_time == 0.0) {
        return;
    }
    particles[point].untangle_direction = take_mark(point, MARK_SUM) / (VOTE_STEPS * max(take_mark(point, MARK_WEIGHT), 1.0));
    let crossing_time = bitcast<f32>(atomicExchange(&point_atomics[mark(point, MARK_SNAG_TIME)], 0u));
    let buried = lead_out_of_meshes(point, select(0u, suspects, points[point].inverse_mass > 0.0));
    // A point that is pulled deep inside is on no crossing for a while, but is part of one still.
    let goes_on = crossing_time == 0.0 && buried != 0u && points[point].crossing_time > 0.0;
    particles[point].crossing_time = select(crossing_time, points[point].crossing_time + substep.duration, goes_on);
    atomicStore(&point_atomics[mark(point, MARK_BURIED)], buried);
}
