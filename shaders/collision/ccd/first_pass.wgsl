// The first round of continuous collision detection (CCD). It may have many leaves to test, so each gets a thread.

//#import collision/ccd/bindings
//#import collision/ccd/test_leaf
//#import collision/counters

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if id.x < atomicLoad(&counters.counts[COUNT_QUEUED_LEAVES]) {
        test_leaf(counters.queue[id.x], 1u);
    }
}
