// The safety net's first round, which may have many leaves to check.

//#import collision/ccd/bindings
//#import collision/ccd/test_leaf
//#import collision/counters

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if id.x < atomicLoad(&counters.counts[COUNT_QUEUED_LEAVES]) {
        check_leaf(counters.queue[id.x], 1u);
    }
}
