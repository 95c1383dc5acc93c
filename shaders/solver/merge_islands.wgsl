// Makes the cloths of each island one linear system: links them in a list, and gives each the island's mass and motion.
// The kernel runs only in a world of several cloths.

//#import common/types
//#import common/uniforms
//#import solver/island_leader
//#import tuning/solver

@group(0) @binding(0) var<storage, read_write> cloths: array<Cloth>;
@group(0) @binding(1) var<storage> island_parents: array<u32>;

// The translation from the origin of a cloth's predicted positions to that of its leader's.
fn origin_offset(leader: u32, cloth: u32) -> vec3f {
    let origins = cloths[cloth].state.origin - cloths[leader].state.origin;
    return origins - (cloths[cloth].state.origin_shift - cloths[leader].state.origin_shift);
}

fn merge_island(leader: u32) {
    var momentum = vec4f();
    var imposed_momentum = vec4f();
    var first_moment = vec4f();
    var last = leader;
    var min_mass = 1e30;
    var min_change_norm = 0.0;
    var contact_mass = 0.0;
    for (var cloth = leader; cloth < substep.cloth_count; cloth++) {
        if find_leader(cloth) == leader {
            let state = cloths[cloth].state;
            momentum += state.mass * vec4f(state.reference_velocity, 1.0);
            imposed_momentum += state.constrained_mass * vec4f(state.reference_velocity, 1.0);
            first_moment += vec4f(state.mass * (state.centre + origin_offset(leader, cloth)), state.last_change_norm);
            cloths[last].state.next_member = select(cloth, NONE, cloth == leader);
            last = cloth;
            min_mass = min(min_mass, state.mass);
            min_change_norm += state.min_change_norm;
            contact_mass += state.contact_mass;
        }
    }
    let reference_momentum = select(momentum, imposed_momentum, imposed_momentum.w > 0.0);
    for (var cloth = leader; cloth != NONE && last != leader; cloth = cloths[cloth].state.next_member) {
        let state = &cloths[cloth].state;
        (*state).has_leader = u32(cloth != leader);
        (*state).centre = first_moment.xyz / momentum.w - origin_offset(leader, cloth);
        (*state).reference_velocity = reference_momentum.xyz / reference_momentum.w;
        (*state).constrained_mass = imposed_momentum.w;
        (*state).mass = momentum.w;
        (*state).contact_mass = contact_mass;
        (*state).norm_scale = clamp(ISLAND_MASS_RATIO * min_mass / momentum.w, MIN_NORM_SCALE, 1.0);
        (*state).last_change_norm = first_moment.w;
        (*state).min_change_norm = min_change_norm;
    }
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if id.x < substep.cloth_count && island_parents[id.x] == id.x && cloths[id.x].state.is_asleep == 0u
        && cloths[id.x].setup.vertex_count != 0u
    {
        merge_island(id.x);
    }
}
