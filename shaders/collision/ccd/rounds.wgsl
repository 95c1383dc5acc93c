// The rounds of continuous collision detection (CCD). Odd half-rounds test the queued leaves, and even ones correct the
// queued points. The pass index is a half-round, which all workgroups share. From CCD_TO_THE_END on it starts the last
// half-rounds, which touch few points: only a single workgroup can loop until no collision is left.

//#import collision/ccd/bindings
//#import collision/ccd/impact_zones
//#import collision/ccd/test_leaf
//#import collision/counters
//#import common/uniforms
//#import tuning/collision

const CCD_TO_THE_END = 64u;
// Many in both launch shapes, so that no thread reaches an older software driver's limit on loop iterations. Fewer only
// where `src/compute/lavapipe.rs` takes the barriers out.
override CCD_THREADS: u32 = 256u;
// Workgroups take turns at runs of this many entries, so that a short queue still spreads over the device.
override RUN_LENGTH: u32 = min(32u, CCD_THREADS);

var<workgroup> shared_count: u32;

// Gives every thread the length of a half-round's queue, and empties the queue before it.
fn begin_half_round(half_round: u32, thread: u32) -> u32 {
    storageBarrier();
    if thread == 0u {
        shared_count = atomicLoad(&counters.counts[queue_count(half_round)]);
        atomicStore(&counters.counts[queue_count(half_round - 1u)], 0u);
    }
    return workgroupUniformLoad(&shared_count);
}

@compute @workgroup_size(CCD_THREADS)
fn main(
    @builtin(workgroup_id) group: vec3u,
    @builtin(num_workgroups) grid: vec3u,
    @builtin(local_invocation_index) thread: u32,
) {
    let is_to_the_end = pass_index.x >= CCD_TO_THE_END;
    let groups = select(grid.x, 1u, is_to_the_end);
    let first = ((thread / RUN_LENGTH) * groups + group.x) * RUN_LENGTH + thread % RUN_LENGTH;
    var half_round = pass_index.x % CCD_TO_THE_END;
    var count = 0u;
    var work = 0u;
    // Points and leaves alternate in one loop, since each copy of a barrier is slow to compile.
    for (var goes_on = group.x < groups; goes_on; half_round++) {
        count = begin_half_round(half_round, thread);
        work += count;
        let gives_up = is_to_the_end && (work > MAX_CCD_WORKGROUP_ENTRIES || half_round == 2u * MAX_CCD_ROUNDS);
        for (var index = first; index < select(count, 0u, gives_up); index += groups * CCD_THREADS) {
            if half_round % 2u == 0u {
                let point = counters.queue[first_queued_point() + index];
                if HAS_BODIES && point >= substep.cloth_points {
                    correct_body(points[point].surface, half_round / 2u);
                } else {
                    correct_point(point, half_round / 2u);
                }
            } else {
                test_leaf(counters.queue[index], half_round / 2u + 1u);
            }
        }
        goes_on = is_to_the_end && count != 0u && !gives_up;
    }
    let is_reporter = is_to_the_end && group.x + thread == 0u;
    if is_reporter && (count != 0u || atomicLoad(&counters.counts[COUNT_FORCED]) != 0u) {
        atomicAdd(&counters.counts[COUNT_FORCED_STEPS], 1u);
    }
}
