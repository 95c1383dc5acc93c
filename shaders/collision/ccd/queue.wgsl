// Gives each cloth point its solved path, and queues those that strayed too far from the predicted
// one for `detect` to vouch for them.

//#import collision/bvh/expand
//#import collision/ccd/bindings
//#import collision/point_atomics
//#import common/types

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let point = id.x;
    if points[point].surface == NONE {
        return;
    }
    let displacement = particles[point].displacement;
    let strayed = distance(displacement, points[point].displacement);
    points[point].displacement = displacement;
    points[point].own_displacement = displacement;
    points[point].leader = NONE;
    atomicStore(&point_atomics[mark(point, MARK_QUEUED)], 0u);
    atomicStore(&point_atomics[mark(point, MARK_LEADER)], NONE);
    if strayed + 1e-9 >= bitcast<f32>(atomicLoad(&point_atomics[mark(point, MARK_SLACK)])) {
        queue_star(point, 1u);
    }
}
