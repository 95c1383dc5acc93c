// The guard: corrects each island's solution so that no error of the solve can add energy, or
// change a free cloth's momentum. The probe is the new velocity, relative to what carries the cloth.

//#import common/math
//#import common/reduction
//#import common/solve_phase
//#import common/types
//#import common/uniforms
//#import solver/island
//#import solver/line_search_terms
//#import solver/types

@group(0) @binding(0) var<storage, read_write> cloths: array<Cloth>;
@group(0) @binding(1) var<storage> aggregates: array<Aggregate>;
@group(0) @binding(2) var<storage> line_search_sums: array<LineSearchSums>;

// Zero while the linearisation holds. Where it has failed, the cut that leaves the least of the
// implicit step's true objective.
fn best_cut(audit: LineSearchSums, slope: f32, mass: f32) -> f32 {
    let inertia = audit.terms[AUDIT_PROBE_MOMENTUM].w;
    // A gain is round-off unless it counts beside the cloth's energy, and that of a substep's fall.
    var lowest = -1e-3 * (audit.terms[AUDIT_FORCE].w + inertia + mass * pow(substep.duration * 10.0, 2.0));
    var best = 0.0;
    for (var index = 0u; index < 8u; index++) {
        let cut = CUTS[index / 4u][index % 4u];
        let objective = audit.terms[AUDIT_RISES + index / 4u][index % 4u] + cut * (slope + 0.5 * cut * inertia);
        if objective < lowest {
            lowest = objective;
            best = cut;
        }
    }
    return best;
}

fn guard(before: ClothState, audit: LineSearchSums, residual_work: f32, curvature: f32) -> ClothState {
    var state = before;
    let force = audit.terms[AUDIT_FORCE].xyz;
    let torque = audit.terms[AUDIT_TORQUE].xyz;
    let mass = factor(symmetric(Packed3x3(audit.terms[AUDIT_MASS].xyz, audit.terms[AUDIT_MASS + 1u].xyz)));
    let inertia = factor(symmetric(Packed3x3(audit.terms[AUDIT_INERTIA].xyz, audit.terms[AUDIT_INERTIA + 1u].xyz)));
    // The probe's rigid part, which in a free cloth follows from its momentum and needs no guard.
    var drift = vec3f();
    var spin = vec3f();
    if state.held_mass == 0.0 {
        drift = solve_factored(mass, audit.terms[AUDIT_PROBE_MOMENTUM].xyz);
        spin = solve_factored(inertia, audit.terms[AUDIT_PROBE_SPIN].xyz);
    }

    // The residual is a force that the solve failed to balance. After a line search along the
    // velocity it does no work, so an unfinished solve is sluggish but safe.
    let slope = residual_work - dot(drift, force) - dot(spin, torque);
    state.alpha = select(0.0, clamp(slope / curvature, -1.0, 1.0), curvature > 1e-36);
    state.spin_correction = solve_factored(inertia, torque) - state.alpha * spin;
    let cut = best_cut(audit, residual_work, state.mass);
    if cut > 0.0 {
        state.alpha = -cut;
        state.spin_correction = vec3f();
        state.converged = 0u;
    }
    state.drift_correction = solve_factored(mass, force) - state.alpha * drift;

    state.phase = PHASE_DONE;
    if !is_finite(slope + curvature + audit.terms[AUDIT_FORCE].w) {
        state.phase = PHASE_FAILED;
        state.converged = 0u;
    }
    return state;
}

fn share_outcome(leader: u32, solved: ClothState) {
    for (var cloth = leader; cloth != NONE; cloth = cloths[cloth].state.next_member) {
        let state = &cloths[cloth].state;
        (*state).phase = solved.phase;
        (*state).alpha = solved.alpha;
        (*state).drift_correction = solved.drift_correction;
        (*state).spin_correction = solved.spin_correction;
        (*state).converged = solved.converged;
        (*state).unconverged_steps += 1u - solved.converged;
        (*state).failed_steps += u32(solved.phase == PHASE_FAILED);
    }
}

@compute @workgroup_size(CLOTH_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let leads = cloths[group.x].setup.vertex_count != 0u && (cloths[group.x].state.has_leader | cloths[group.x].state.is_asleep) == 0u;
    if uniformly(u32(leads), thread) == 0u {
        return;
    }
    let dots = sum_dots(group.x, thread);
    var audit = LineSearchSums();
    for (var term = 0u; term < AUDIT_TERMS; term++) {
        var sum = vec4f();
        for (var cloth = group.x; cloth != NONE; cloth = cloths[cloth].state.next_member) {
            let setup = cloths[cloth].setup;
            for (var cluster = thread; cluster < cluster_level(setup).count; cluster += CLOTH_THREADS) {
                sum += line_search_sums[setup.first_vertex / CLUSTER_VERTICES + cluster].terms[term];
            }
        }
        audit.terms[term] = cloth_sum(sum, thread);
    }
    if thread == 0u {
        share_outcome(group.x, guard(cloths[group.x].state, audit, dots.x, dots.y));
    }
}
