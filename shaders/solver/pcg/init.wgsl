// Starts each cloth's preconditioned conjugate gradient (PCG) solve: factors the multilevel preconditioner's coarse
// levels, and sums the cloth's mass, centre and reference velocity.

//#import common/math
//#import common/reduction
//#import common/solve_phase
//#import common/symmetric_matrix
//#import common/types
//#import common/uniforms
//#import solver/aggregate_levels
//#import solver/preconditioner/multilevel

@group(0) @binding(0) var<storage, read_write> cloths: array<Cloth>;
@group(0) @binding(1) var<storage, read_write> aggregates: array<Aggregate>;

@compute @workgroup_size(CLOTH_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let cloth = group.x;
    let is_asleep = cloths[cloth].state.is_asleep != 0u;
    if thread == 0u {
        cloths[cloth].state.next_member = NONE;
        cloths[cloth].state.has_leader = 0u;
        cloths[cloth].state.origin_shift = vec3f();
    }
    let clusters = cluster_level(cloths[cloth].setup);
    var level = make_uniform_level(Level(clusters.first, select(clusters.count, 0u, is_asleep)), thread);
    if level.count == 0u {
        return;
    }
    var momentum = vec4f();
    var imposed_momentum = vec4f();
    var first_moment = vec4f();
    var contact_mass = 0.0;
    for (var index = level.first + thread; index < level.first + level.count; index += CLOTH_THREADS) {
        momentum += aggregates[index].momentum;
        imposed_momentum += aggregates[index].imposed_momentum;
        first_moment += aggregates[index].first_moment;
        contact_mass += aggregates[index].contact_mass;
        factor_aggregate(
            index,
            unpack_symmetric(aggregates[index].row_sum),
            unpack_symmetric(aggregates[index].stiffness),
        );
    }
    momentum = cloth_sum(momentum, thread);
    imposed_momentum = cloth_sum(imposed_momentum, thread);
    first_moment = cloth_sum(first_moment, thread);
    contact_mass = cloth_sum(vec4f(contact_mass), thread).x;

    while level.count > 1u {
        storageBarrier();
        let above = level_above(level);
        for (var parent = thread; parent < above.count; parent += CLOTH_THREADS) {
            var row_sum = mat3x3f();
            var stiffness = mat3x3f();
            let range = children(level, parent);
            for (var child = range.x; child < range.y; child++) {
                row_sum += unpack_symmetric(aggregates[child].row_sum);
                stiffness += unpack_symmetric(aggregates[child].stiffness);
            }
            factor_aggregate(above.first + parent, row_sum, stiffness);
        }
        level = above;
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
        (*state).touches_cloth = (*state).has_unlimited_friction;
        (*state).phase = PHASE_WARM_START;
        (*state).iterations = 0u;
        (*state).mass = momentum.w;
        (*state).contact_mass = contact_mass;
        (*state).last_change_norm = first_moment.w;
        (*state).min_change_norm = momentum.w * pow(cloths[cloth].setup.min_acceleration * substep.duration, 2.0);
    }
}
