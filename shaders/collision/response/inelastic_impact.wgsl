// Makes impacts inelastic by removing them from BDF2's history, which would carry them on as a bounce. Also stores the
// normal force and the friction slip of each side of each vertex, for the next substep.

//#import collision/response/adjacency
//#import collision/response/friction
//#import collision/types
//#import common/history
//#import common/math
//#import common/solve_phase
//#import common/tile
//#import common/types
//#import common/uniforms
//#import tuning/collision

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> scratch: array<vec3f>;
@group(0) @binding(3) var<storage> contacts: array<Contact>;
@group(0) @binding(4) var<storage, read_write> particles: array<Particle>;

// `pressing` is the direction in which the side is pushed, and in w the normal impulse. `slides` is a weighted sum of
// tangential displacements, with the weights' sum in w.
fn update_side(vertex: u32, cloth: u32, side: u32, pressing: vec4f, slides: vec4f) {
    let particle = &particles[vertex];
    let slip = next_slip((*particle).side_state[side].xyz, slides.xyz / (slides.w * substep.duration));
    (*particle).side_state[side] =
        vec4f(select(vec3f(), slip, slides.w > 1e-30), max(pressing.w, 0.0) / implicit_step_size(cloth));

    let direction = unit(pressing.xyz);
    let change = dot((*particle).velocity_change, direction) - IMPACT_ACCELERATION * substep.duration;
    if change > 0.0 && (*particle).pin_tag == 0u {
        // Leaves the vertex with the velocity of a backward Euler step to the same position.
        (*particle).velocity -= velocity_history_weight(cloth) * change * direction;
        (*particle).velocity_change -= change * direction;
    }
}

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    if cloths[tile.cloth].state.is_asleep != 0u || cloths[tile.cloth].state.phase == PHASE_FAILED {
        return;
    }
    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        var pressing = mat2x4f();
        var slides = mat2x4f();
        for (var link = particles[vertex].first_link; link != NONE; link = next_link(link)) {
            let index = link / 4u;
            let weight = link_weight(link);
            let normal = contacts[index].normal;
            let change = relative_vector(index);
            let normal_term = vec4f(
                weight * contacts[index].normal_stiffness * normal,
                sign(weight) * dot(normal, link_impulse(link, change)),
            );
            let displacement = contacts[index].displacement + implicit_step_size(tile.cloth) * change;
            let friction_weight = weight * contacts[index].tangent_stiffness * f32(any(normal != vec3f()));
            let slide =
                vec4f(friction_weight * (displacement - normal * dot(normal, displacement)), abs(friction_weight));
            let back = f32((contacts[index].back_mask >> (link % 4u)) & 1u);
            pressing += mat2x4f((1.0 - back) * normal_term, back * normal_term);
            slides += mat2x4f((1.0 - back) * slide, back * slide);
        }
        update_side(vertex, tile.cloth, 0u, pressing[0], slides[0]);
        update_side(vertex, tile.cloth, 1u, pressing[1], slides[1]);
    }
}
