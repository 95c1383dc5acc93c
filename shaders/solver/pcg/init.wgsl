// Starts each cloth's solve: factors the coarse levels, and finds the motion that the cloth is carried by.

//#import common/math
//#import common/reduction
//#import common/solve_phase
//#import common/types
//#import common/uniforms

@group(0) @binding(0) var<storage, read_write> cloths: array<Cloth>;
@group(0) @binding(1) var<storage, read_write> aggregates: array<Aggregate>;

fn factor_node(node: u32, grounded: mat3x3f, stiffness: mat3x3f) {
    let outward = aggregates[node].cut_fraction * stiffness;
    aggregates[node].grounded = pack(grounded);
    aggregates[node].stiffness = pack(outward);
    aggregates[node].whole_factor = factor(grounded + outward);
    aggregates[node].parts_factor = factor(grounded + stiffness);
}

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
    var level = uniform_level(Level(clusters.first, select(clusters.count, 0u, is_asleep)), thread);
    if level.count == 0u {
        return;
    }
    var momentum = vec4f();
    var imposed_momentum = vec4f();
    var first_moment = vec4f();
    for (var node = level.first + thread; node < level.first + level.count; node += CLOTH_THREADS) {
        momentum += aggregates[node].momentum;
        imposed_momentum += aggregates[node].imposed_momentum;
        first_moment += aggregates[node].first_moment;
        factor_node(node, symmetric(aggregates[node].grounded), symmetric(aggregates[node].stiffness));
    }
    momentum = cloth_sum(momentum, thread);
    imposed_momentum = cloth_sum(imposed_momentum, thread);
    first_moment = cloth_sum(first_moment, thread);

    while level.count > 1u {
        storageBarrier();
        let above = level_above(level);
        for (var parent = thread; parent < above.count; parent += CLOTH_THREADS) {
            var grounded = mat3x3f();
            var stiffness = mat3x3f();
            let range = children(level, parent);
            for (var child = range.x; child < range.y; child++) {
                grounded += symmetric(aggregates[child].grounded);
                stiffness += symmetric(aggregates[child].stiffness);
            }
            factor_node(above.first + parent, grounded, stiffness);
        }
        level = above;
    }

    if thread == 0u {
        let held = imposed_momentum.w > 0.0;
        let carrier = select(momentum, imposed_momentum, held);
        let state = &cloths[cloth].state;
        (*state).centre = first_moment.xyz / momentum.w;
        // The origin follows the cloth in whole metres, which f32 adds exactly.
        let shift = trunc((*state).centre);
        (*state).origin_shift = select(vec3f(), shift, is_finite(shift.x + shift.y + shift.z));
        (*state).origin += (*state).origin_shift;
        (*state).carried_velocity = carrier.xyz / carrier.w;
        (*state).held_mass = imposed_momentum.w;
        (*state).strictness = 1.0;
        (*state).phase = PHASE_WARM_START;
        (*state).iterations = 0u;
        (*state).mass = momentum.w;
        (*state).last_change_norm = first_moment.w;
        (*state).min_change_norm = momentum.w * pow(cloths[cloth].setup.min_acceleration * substep.duration, 2.0);
    }
}
