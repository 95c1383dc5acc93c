// Adds the host's forces to the right-hand side. The kernel runs only in frames that have any.

//#import common/history
//#import common/scratch
//#import common/types
//#import common/uniforms
//#import forces/types

@group(0) @binding(0) var<storage> cloths: array<Cloth>;
@group(0) @binding(1) var<storage> loads: array<Load>;
@group(0) @binding(2) var<storage, read_write> scratch: array<vec3f>;

// A vertex has at most one entry, so no two threads write the same field.
@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let load = loads[id.x];
    if load.vertex != NONE {
        scratch[scratch_index(EXTERNAL_IMPULSE, load.vertex)] += substep.external_weight
            * implicit_step_size(load.cloth) * load.force;
    }
}
