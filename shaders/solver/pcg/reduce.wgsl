// The reduction of a preconditioned conjugate gradient (PCG) iteration, by one workgroup for each island.

//#import common/reduction
//#import common/solve_phase
//#import common/types
//#import common/uniforms
//#import solver/pcg/scalars

@group(0) @binding(0) var<storage, read_write> cloths: array<Cloth>;
@group(0) @binding(1) var<storage, read_write> aggregates: array<Aggregate>;

@compute @workgroup_size(CLOTH_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let phase = phase_as_leader(group.x, thread);
    if phase < PHASE_LINE_SEARCH {
        return;
    }
    let before = cloths[group.x].state;
    var state = before;
    // In PHASE_LINE_SEARCH the search direction has been written and multiplied, so the solve's later dispatches have
    // no work.
    state.phase = PHASE_DONE;
    if phase != PHASE_LINE_SEARCH {
        state = reduce(group.x, before, NONE, thread);
    }
    if thread == 0u {
        broadcast_progress(group.x, state, state.iterations - before.iterations);
    }
}
