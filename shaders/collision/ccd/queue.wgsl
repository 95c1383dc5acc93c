// Starts continuous collision detection (CCD): gives each cloth point its solved path, and queues the point if it ended
// further from its prediction than `find_contacts` proved safe.

//#import collision/bvh/expand
//#import collision/ccd/bindings
//#import collision/point_atomics
//#import common/types
//#import tuning/collision

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let point = id.x;
    if points[point].surface == NONE {
        return;
    }
    let displacement = particles[point].displacement;
    let deviation = distance(displacement, points[point].displacement);
    points[point].displacement = displacement;
    points[point].own_displacement = displacement;
    points[point].zone = NONE;
    particles[point].pinch_support = points[point].pinch_support;
    atomicStore(&point_atomics[atomic_index(point, ATOMIC_QUEUED)], 0u);
    atomicStore(&point_atomics[atomic_index(point, ATOMIC_ZONE)], NONE);
    if deviation + SAFE_RADIUS_TOLERANCE
        >= bitcast<f32>(atomicLoad(&point_atomics[atomic_index(point, ATOMIC_SAFE_RADIUS)]))
    {
        queue_incident_leaves(point, 1u);
    }
}
