// The safety net's first round, which may have many leaves to check.

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if id.x < atomicLoad(&ledger.counts[COUNT_QUEUED_LEAVES]) {
        check_leaf(ledger.queue[id.x], 1u);
    }
}
