// BVH refit, second pass: fits the top levels in one workgroup. Also resets the substep's counters and islands.

//#import collision/bvh/fit_node
//#import collision/bvh/nodes
//#import collision/counters
//#import collision/types
//#import common/uniforms

@group(0) @binding(0) var<storage, read_write> bvh_nodes: array<BvhNode>;
@group(0) @binding(1) var<storage, read_write> counters: Counters;
@group(0) @binding(2) var<storage, read_write> island_parents: array<u32>;

@compute @workgroup_size(64)
fn main(@builtin(local_invocation_index) thread: u32) {
    // The BVH is also refitted between substeps, for refined surfaces. That pass has no duration, and keeps the counts.
    if thread == 0u && substep.duration > 0.0 {
        let was_awake = atomicLoad(&counters.counts[COUNT_SLEEPERS]) < substep.cloth_count;
        for (var count = 0u; count < COUNT_MAX_CONTACTS; count++) {
            let last = atomicExchange(&counters.counts[count], select(0u, substep.reserved_contacts, count == COUNT_ENTRIES));
            if was_awake && count <= COUNT_CROSSINGS {
                atomicStore(&counters.counts[COUNT_WHEN_AWAKE + count], last);
            }
        }
    }
    for (var cloth = thread; cloth < substep.cloth_count; cloth += 64u) {
        island_parents[cloth] = cloth;
    }
    for (var level = REFIT_LEVELS + 1u; level_size(level - 1u) > 1u; level++) {
        for (var index = thread; index < level_size(level); index += 64u) {
            fit_node(level, index);
        }
        storageBarrier();
    }
}
