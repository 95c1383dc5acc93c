// An iteration's reduction, by one workgroup for each island.

//#import common/reduction
//#import common/solve_phase
//#import common/types
//#import solver/pcg/scalars

@group(0) @binding(0) var<storage, read_write> cloths: array<Cloth>;
@group(0) @binding(1) var<storage, read_write> aggregates: array<Aggregate>;

@compute @workgroup_size(CLOTH_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let phase = phase_as_leader(group.x, thread);
    if phase < PHASE_GUARD {
        return;
    }
    let before = cloths[group.x].state;
    var state = before;
    // The guard's probe has been written and multiplied: the solve's other dispatches have no work.
    state.phase = PHASE_DONE;
    if phase != PHASE_GUARD {
        state = reduce(group.x, before, thread);
    }
    if thread == 0u {
        share_progress(group.x, state, state.iterations - before.iterations);
    }
}
