// A body's terms of the sums that `solver/line_search_sample` takes over cloth.

//#import bodies/types
//#import common/math
//#import common/scratch
//#import common/symmetric_matrix
//#import common/types
//#import solver/line_search_terms
//#import solver/types

@group(0) @binding(0) var<storage> bodies: array<Body>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> scratch: array<vec3f>;
@group(0) @binding(3) var<storage, read_write> line_search_sums: array<LineSearchSums>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let setup = bodies[id.x].setup;
    if setup.mass == 0.0 {
        return;
    }
    let row = setup.row;
    let own_inertia = unpack_symmetric(load_packed(ROW_SUM, row + 1u));
    let velocity = scratch[scratch_index(PRECONDITIONED_RESIDUAL, row)];
    let spin = scratch[scratch_index(PRECONDITIONED_RESIDUAL, row + 1u)];
    let momentum = setup.mass * velocity;
    var sums = LineSearchSums();
    sums.terms[SUM_MOMENTUM] = vec4f(momentum, dot(momentum, velocity) + dot(spin, own_inertia * spin));
    if cloths[setup.cloth].state.constrained_mass == 0.0 {
        let arm = scratch[scratch_index(PREDICTED_POSITION, row)] - cloths[setup.cloth].state.centre;
        let force = scratch[scratch_index(EXTERNAL_IMPULSE, row)] - setup.mass * scratch[scratch_index(SOLUTION, row)];
        let torque = scratch[scratch_index(EXTERNAL_IMPULSE, row + 1u)] - own_inertia * scratch[scratch_index(SOLUTION, row + 1u)];
        let inertia = pack_symmetric(own_inertia + (dot(arm, arm) * IDENTITY - outer(arm, arm)) * setup.mass);
        sums.terms[SUM_FORCE] = vec4f(force, 0.0);
        sums.terms[SUM_TORQUE] = vec4f(torque + cross(arm, force), 0.0);
        sums.terms[SUM_ANGULAR_MOMENTUM] = vec4f(own_inertia * spin + cross(arm, momentum), 0.0);
        sums.terms[SUM_INERTIA] = vec4f(inertia.diagonal, 0.0);
        sums.terms[SUM_INERTIA + 1u] = vec4f(inertia.below, 0.0);
        sums.terms[SUM_MASS] = vec4f(vec3f(setup.mass), 0.0);
    }
    line_search_sums[row / CLUSTER_VERTICES] = sums;
}
