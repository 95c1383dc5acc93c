// Starts each cloth's preconditioned conjugate gradient (PCG) solve: factors the multilevel preconditioner's coarse
// levels, and sums the cloth's mass, centre and reference velocity. The pass index is the Newton iteration.

//#import common/math
//#import common/reduction
//#import common/solve_phase
//#import common/symmetric_matrix
//#import common/types
//#import common/uniforms
//#import solver/aggregate_levels
//#import tuning/solver

@group(0) @binding(0) var<storage, read_write> cloths: array<Cloth>;
@group(0) @binding(1) var<storage, read_write> aggregates: array<Aggregate>;

// Factors an aggregate's two blocks from the sums over `parts`: its children, or a cluster itself. Only the stiffness that
// leads out of the aggregate resists its moving as a whole. `weight` scales the aggregate's correction.
fn factor_aggregate(index: u32, parts: vec2u, weight: f32) {
    var row_sum = mat3x3f();
    var stiffness = mat3x3f();
    for (var part = parts.x; part < parts.y; part++) {
        row_sum += unpack_symmetric(aggregates[part].row_sum);
        stiffness += unpack_symmetric(aggregates[part].stiffness);
    }
    var outward = aggregates[index].cut_fraction * stiffness;
    let is_parent = parts.x != index;
    for (var height = 0u; height < GALERKIN_LEVELS - u32(is_parent) && aggregates[index].is_galerkin != 0u; height++) {
        var sum = mat3x3f();
        for (var part = parts.x; part < parts.y; part++) {
            sum += unpack_symmetric(aggregates[part].outward[height + u32(is_parent)]);
        }
        aggregates[index].outward[height] = pack_symmetric(sum);
        if height == 0u {
            outward = sum;
        }
    }
    aggregates[index].row_sum = pack_symmetric(row_sum);
    aggregates[index].stiffness = pack_symmetric(outward);
    aggregates[index].coarse_factor = ldl_factor((row_sum + outward) * (1.0 / weight));
    aggregates[index].fine_factor = ldl_factor((row_sum + stiffness) * (1.0 / weight));
}

@compute @workgroup_size(CLOTH_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let cloth = group.x;
    let is_asleep = cloths[cloth].state.is_asleep != 0u;
    if thread == 0u {
        cloths[cloth].state.next_member = NONE;
        cloths[cloth].state.has_leader = 0u;
        cloths[cloth].state.origin_shift = vec3f();
        cloths[cloth].tasks = vec2u();
    }
    let clusters = cluster_level(cloths[cloth].setup);
    let lowest = make_uniform_level(Level(clusters.first, select(clusters.count, 0u, is_asleep)), thread);
    if lowest.count == 0u {
        return;
    }
    var sums = mat4x4f();
    for (var index = lowest.first + thread; index < lowest.first + lowest.count; index += CLOTH_THREADS) {
        let counts = vec4f(aggregates[index].contact_mass, aggregates[index].free_rows, 0.0, 0.0);
        sums += mat4x4f(aggregates[index].momentum, aggregates[index].imposed_momentum, aggregates[index].first_moment, counts);
    }
    for (var column = 0u; column < not_unrolled(4u); column++) {
        sums = mat4x4f(sums[1], sums[2], sums[3], cloth_sum(sums[0], thread));
    }
    let momentum = sums[0];
    let imposed_momentum = sums[1];
    let first_moment = sums[2];

    let touching = saturate(sums[3].x / (FULL_CONTACT_FRACTION * momentum.w));
    let weight = select(1.0, mix(COARSE_WEIGHTS.x, COARSE_WEIGHTS.y, touching), cloths[cloth].setup.multilevel != 0u);
    var below = Level();
    for (var level = lowest; level.count > 0u; level = next_level(level)) {
        for (var own = thread; own < level.count; own += CLOTH_THREADS) {
            let index = level.first + own;
            factor_aggregate(index, select(children(below, own), index + vec2u(0u, 1u), below.count == 0u), weight);
        }
        below = level;
        storageBarrier();
    }

    if thread == 0u {
        let is_constrained = imposed_momentum.w > 0.0;
        let reference_momentum = select(momentum, imposed_momentum, is_constrained);
        let state = &cloths[cloth].state;
        (*state).centre = first_moment.xyz / momentum.w;
        // The origin follows the cloth in whole metres, which f32 adds exactly.
        let shift = trunc((*state).centre);
        (*state).origin_shift = select(vec3f(), shift, is_finite(shift.x + shift.y + shift.z));
        (*state).origin += (*state).origin_shift;
        (*state).reference_velocity = reference_momentum.xyz / reference_momentum.w;
        (*state).constrained_mass = imposed_momentum.w;
        (*state).norm_scale = 1.0;
        if pass_index.x == 0u {
            (*state).touches_cloth = (*state).has_unlimited_friction;
        }
        (*state).phase = PHASE_WARM_START;
        (*state).iterations = 0u;
        (*state).mass = momentum.w;
        (*state).contact_mass = sums[3].x;
        (*state).free_rows = u32(sums[3].y);
        (*state).last_change_norm = first_moment.w;
        (*state).min_change_norm = momentum.w * pow(cloths[cloth].setup.min_acceleration * substep.duration, 2.0);
    }
}
