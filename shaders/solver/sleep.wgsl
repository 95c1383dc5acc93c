// Puts a cloth to sleep once it has been still for a while, and wakes it when it or its pins move.

//#import common/reduction
//#import common/types
//#import common/uniforms

@group(0) @binding(0) var<storage> aggregates: array<Aggregate>;
@group(0) @binding(1) var<storage, read_write> cloths: array<Cloth>;

// In seconds.
const SLEEP_DELAY = 0.5;

@compute @workgroup_size(CLOTH_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let clusters = cluster_level(cloths[group.x].setup);
    var stirring = f32(substep.wake_all);
    for (var node = clusters.first + thread; node < clusters.first + clusters.count; node += CLOTH_THREADS) {
        stirring += aggregates[node].stirring;
    }
    let is_still = cloth_sum(vec4f(stirring), thread).x == 0.0;
    if thread == 0u {
        let state = &cloths[group.x].state;
        (*state).still_time = select(0.0, min((*state).still_time + substep.duration, SLEEP_DELAY), is_still);
        (*state).is_asleep = u32((*state).still_time == SLEEP_DELAY);
    }
}
