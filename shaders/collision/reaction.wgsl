// Sums the impulses that cloth gives to colliders, in 64-bit fixed point, so that the order of the threads does not
// matter. The kernel runs only when the host measures the force on some collider.

//#import collision/response/adjacency
//#import collision/sdf
//#import collision/sdf_sweep
//#import collision/types
//#import common/history
//#import common/scratch
//#import common/solve_phase
//#import common/tile
//#import common/transform
//#import common/types
//#import common/uniforms
//#import tuning/collision
//#import tuning/shared

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> rows: array<Row>;
@group(0) @binding(3) var<storage> particles: array<Particle>;
@group(0) @binding(4) var<storage> scratch: array<vec3f>;
@group(0) @binding(5) var<storage> contacts: array<Contact>;
@group(0) @binding(6) var<storage> colliders: array<Collider>;
@group(0) @binding(7) var<storage, read_write> reaction_impulses: array<atomic<u32>>;

// For each collider: six components, each with a positive and a negative sum, each of two words.
const IMPULSE_WORDS = 24u;
// The steps of the high word in a newton second.
const IMPULSE_SCALE = IMPULSE_STEPS / 4294967296.0;

fn add_component(first_word: u32, value: f32) {
    let word = first_word + 2u * u32(value < 0.0);
    let scaled = abs(value) * IMPULSE_SCALE;
    let low = u32(fract(scaled) * 4294967296.0);
    let carry = u32(atomicAdd(&reaction_impulses[word], low) > ~low);
    atomicAdd(&reaction_impulses[word + 1u], u32(scaled) + carry);
}

// `received` is the impulse that the vertex got from the collider.
fn add_reaction(index: u32, cloth: u32, position: vec3f, received: vec3f) {
    let reaction_slot = colliders[index].reaction_slot;
    if reaction_slot != NONE {
        let centre =
            interpolate_frame(colliders[index].motion, substep.progress.y, cloths[cloth].state.origin).position;
        let angular_impulse = cross(received, position - centre);
        for (var axis = 0u; axis < 3u; axis++) {
            add_component(IMPULSE_WORDS * reaction_slot + 4u * axis, -received[axis]);
            add_component(IMPULSE_WORDS * reaction_slot + 12u + 4u * axis, angular_impulse[axis]);
        }
    }
}

// Divides an impulse among the one or two analytic colliders that a vertex lies on. False if there is none.
fn add_sdf_reactions(cloth: u32, position: vec3f, received: vec3f) -> bool {
    var touched = vec2u(NONE);
    var normals = mat2x3f();
    for (var index = 0u; index < substep.collider_count; index++) {
        if is_sdf_constraint(index, cloth) {
            let frame = interpolate_frame(colliders[index].motion, substep.progress.y, cloths[cloth].state.origin);
            let closest = evaluate_sdf(colliders[index].sdf, to_local(frame, position));
            if closest.w < cloths[cloth].setup.clearance + REACTION_DISTANCE {
                touched = vec2u(index, touched.x);
                normals = mat2x3f(rotate(frame.rotation, closest.xyz), normals[0]);
            }
        }
    }
    var first_impulse = received;
    if touched.y != NONE {
        let cosine = dot(normals[0], normals[1]);
        let normal_impulses = received * normals;
        let forces = select(
            vec2f(),
            (normal_impulses - cosine * normal_impulses.yx) / (1.0 - cosine * cosine),
            abs(cosine) < MAX_CREASE_COSINE,
        );
        first_impulse = forces.x * normals[0] + 0.5 * (received - normals * forces);
        add_reaction(touched.y, cloth, position, received - first_impulse);
    }
    if touched.x != NONE {
        add_reaction(touched.x, cloth, position, first_impulse);
    }
    return touched.x != NONE;
}

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    let cloth = tile.cloth;
    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y && cloths[cloth].state.phase != PHASE_FAILED; vertex++) {
        let particle = particles[vertex];
        var last_collider = NONE;
        for (var link = particle.first_link; link != NONE; link = next_link(link)) {
            let other = contacts[link / 4u].other_surface;
            if other != NONE && other >= substep.cloth_count {
                last_collider = other - substep.cloth_count;
                add_reaction(
                    last_collider,
                    cloth,
                    particle.position,
                    link_impulse(link, relative_vector(link / 4u))
                        * (substep.duration / (substep.external_weight * implicit_step_size(cloth))),
                );
            }
        }
        // The impulse of the corrections after the solve, in terms of the momentum that BDF2 conserves.
        let momentum = particle.velocity + 1.5 * velocity_history_weight(cloth) * particle.velocity_change;
        let correction = rows[vertex].mass_area * cloths[cloth].setup.density
            * (momentum - scratch[scratch_index(SOLVED_MOMENTUM, vertex)]);
        let received = correction
            + substep.duration / substep.external_weight * scratch[scratch_index(CONSTRAINT_FORCE, vertex)];
        if particle.pin_tag == 0u && !add_sdf_reactions(cloth, particle.position, received) && last_collider != NONE {
            let is_stuck = scratch[scratch_index(CONSTRAINED, vertex)].z == STUCK_BY_CONTACTS;
            add_reaction(last_collider, cloth, particle.position, select(correction, received, is_stuck));
        }
    }
}
