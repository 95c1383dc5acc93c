// Adds up the impulses that cloth gives to colliders. It runs only when some collider is weighed.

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
// A step of the high word is 1/256 N·s.
const IMPULSE_SCALE = 256.0;

fn add_component(first_word: u32, value: f32) {
    let word = first_word + 2u * u32(value < 0.0);
    let scaled = abs(value) * IMPULSE_SCALE;
    let low = u32(fract(scaled) * 4294967296.0);
    let carry = u32(atomicAdd(&reaction_impulses[word], low) > ~low);
    atomicAdd(&reaction_impulses[word + 1u], u32(scaled) + carry);
}

// `received` is what the vertex got from the collider.
fn give(index: u32, cloth: u32, position: vec3f, received: vec3f) {
    let reaction_slot = colliders[index].reaction_slot;
    if reaction_slot != NONE {
        let centre = frame_along(colliders[index].motion, substep.progress.y, cloths[cloth].state.origin).position;
        let turning = cross(received, position - centre);
        for (var axis = 0u; axis < 3u; axis++) {
            add_component(IMPULSE_WORDS * reaction_slot + 4u * axis, -received[axis]);
            add_component(IMPULSE_WORDS * reaction_slot + 12u + 4u * axis, turning[axis]);
        }
    }
}

// Shares an impulse among the one or two shapes that a vertex lies on. False if there is none.
fn give_to_shapes(cloth: u32, position: vec3f, received: vec3f) -> bool {
    var touched = vec2u(NONE);
    var normals = mat2x3f();
    for (var index = 0u; index < substep.collider_count; index++) {
        if constrains(index, cloth) {
            let frame = frame_along(colliders[index].motion, substep.progress.y, cloths[cloth].state.origin);
            let near = surface_near(colliders[index].sdf, into_frame(frame, position));
            if near.w < cloths[cloth].setup.clearance + 2.0 * TOUCH_DISTANCE {
                touched = vec2u(index, touched.x);
                normals = mat2x3f(rotate(frame.rotation, near.xyz), normals[0]);
            }
        }
    }
    var first_share = received;
    if touched.y != NONE {
        let cosine = dot(normals[0], normals[1]);
        let pushes = received * normals;
        let forces = select(vec2f(), (pushes - cosine * pushes.yx) / (1.0 - cosine * cosine), abs(cosine) < 0.95);
        first_share = forces.x * normals[0] + 0.5 * (received - normals * forces);
        give(touched.y, cloth, position, received - first_share);
    }
    if touched.x != NONE {
        give(touched.x, cloth, position, first_share);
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
        var leant_on = NONE;
        for (var link = particle.first_link; link != NONE; link = next_link(link)) {
            let other = contacts[link / 4u].other_surface;
            if other != NONE && other >= substep.cloth_count {
                leant_on = other - substep.cloth_count;
                give(leant_on, cloth, particle.position, link_impulse(link, relative_probe(link / 4u)) * (substep.duration / (substep.external_weight * implicit_step_size(cloth))));
            }
        }
        // What landing changed after the solve, in the momentum that BDF2 conserves.
        let kept = particle.velocity + 1.5 * velocity_history_weight(cloth) * particle.velocity_change;
        let landing = rows[vertex].mass_area * cloths[cloth].setup.density * (kept - scratch[at(SOLVED_MOMENTUM, vertex)]);
        let received = landing + substep.duration / substep.external_weight * scratch[at(SUPPORT_FORCE, vertex)];
        if particle.pin_tag == 0u && !give_to_shapes(cloth, particle.position, received) && leant_on != NONE {
            give(leant_on, cloth, particle.position, landing);
        }
    }
}
