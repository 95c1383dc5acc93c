// Puts a cloth to sleep once it has been still for SLEEP_DELAY, and wakes it when it or its pins move.

//#import common/reduction
//#import common/types
//#import common/uniforms
//#import solver/aggregate_levels
//#import tuning/solver

@group(0) @binding(0) var<storage> aggregates: array<Aggregate>;
@group(0) @binding(1) var<storage, read_write> cloths: array<Cloth>;

@compute @workgroup_size(CLOTH_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let clusters = cluster_level(cloths[group.x].setup);
    var moving_count = f32(substep.wake_all);
    for (var index = clusters.first + thread; index < clusters.first + clusters.count; index += CLOTH_THREADS) {
        moving_count += aggregates[index].moving_count;
    }
    let is_still = cloth_sum(vec4f(moving_count), thread).x == 0.0;
    if thread == 0u {
        let state = &cloths[group.x].state;
        (*state).still_time = select(0.0, min((*state).still_time + substep.duration, SLEEP_DELAY), is_still);
        (*state).is_asleep = u32((*state).still_time == SLEEP_DELAY) | cloths[group.x].setup.is_paused;
    }
}
