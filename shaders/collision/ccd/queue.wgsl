// Gives each cloth point its solved path, and queues those that strayed too far from the predicted
// one for `detect` to vouch for them.

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let point = id.x;
    if points[point].surface == NONE {
        return;
    }
    let travel = particles[point].travel;
    let strayed = distance(travel, points[point].travel);
    points[point].travel = travel;
    points[point].own_travel = travel;
    points[point].leader = NONE;
    atomicStore(&marks[mark(point, MARK_QUEUED)], 0u);
    atomicStore(&marks[mark(point, MARK_LEADER)], NONE);
    if strayed + 1e-9 >= bitcast<f32>(atomicLoad(&marks[mark(point, MARK_SLACK)])) {
        queue_star(point, 1u);
    }
}
