// After each sparse matrix-vector product (SpMV): adds the term of sealed air.

//#import common/reduction
//#import common/solve_phase
//#import common/types
//#import forces/sealed_table
//#import solver/pcg/sealed_rows

@group(0) @binding(0) var<storage> cloths: array<Cloth>;
@group(0) @binding(1) var<storage, read_write> scratch: array<vec3f>;
@group(0) @binding(2) var<storage, read_write> aggregates: array<Aggregate>;

@compute @workgroup_size(CLOTH_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let phase = cloths[group.x].state.phase;
    if make_uniform(u32(is_sealed(group.x) && phase != PHASE_DONE && phase != PHASE_CONVERGED), thread) != 0u {
        multiply_sealed_air(group.x, phase, cloths[group.x].state.component.number, thread);
    }
}
