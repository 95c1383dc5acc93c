// Adds the springs' forces and Jacobians. Damping is projected on each spring (Boxerman 2003), so it does not slow a
// rigid rotation.

//#import common/block_matrix
//#import common/math
//#import common/symmetric_matrix
//#import common/tile
//#import common/types
//#import common/uniforms
//#import forces/general_path
//#import forces/spring_laws
//#import forces/types
//#import tuning/forces

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> materials: array<Material>;
@group(0) @binding(2) var<storage, read_write> springs: array<HalfSpring>;
@group(0) @binding(3) var<storage, read_write> blocks: array<Block>;
@group(0) @binding(4) var<storage, read_write> evaluations: array<ForceEvaluation>;

fn evaluate_spring(spring: HalfSpring, offset: vec3f) -> vec3f {
    return spring_law(spring.kind, spring.length, spring.stiffness, spring.knee, length(offset));
}

// For adaptive IMEX, by the stability test of Boxerman (2003).
fn is_implicit(spring: HalfSpring, own: ForceEvaluation, damping: f32) -> bool {
    if substep.jacobian != JACOBIAN_ADAPTIVE {
        return substep.jacobian != JACOBIAN_NONE;
    }
    let inverse_mass = max(own.inverse_mass, evaluations[spring.other].inverse_mass);
    return own.step_size * (own.step_size + 2.0 * damping) * spring.stiffness * inverse_mass > EXPLICIT_LIMIT;
}

// An implicit spring's entries in the matrix, along and across its direction. `law` is its law at `offset`.
fn spring_jacobian(spring: HalfSpring, offset: vec3f, law: vec3f, damping: f32, step_size: f32, is_slow: bool) -> vec2f {
    if substep.jacobian == JACOBIAN_LAPLACIAN {
        return vec2f(step_size * (step_size + damping) * spring.stiffness);
    }
    // A tension-only spring that is barely slack counts as taut, since this solve may pull it so.
    let taut_length = spring.length * select(TAUT_LENGTH_RATIO, SLOW_TAUT_LENGTH_RATIO, is_slow);
    let slope = select(law.y, spring.stiffness, spring.kind == SPRING_TENSION_ONLY && length(offset) > taut_length);
    return vec2f(
        step_size * (step_size + damping) * slope,
        step_size * step_size * max(law.x, 0.0) / max(length(offset), 1e-9),
    );
}

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    if skips_general_path(tile.cloth, tile.first_vertex) {
        return;
    }
    let damping = materials[tile.cloth].damping;
    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        let own = evaluations[vertex];
        var sum = vec4f(own.force, own.energy);
        var far_stiffness = mat3x3f();
        let end = springs[vertex + 1u].other;
        var far_end = springs[vertex].other;
        for (var index = far_end; index < end; index++) {
            let spring = springs[index];
            let is_in_matrix = is_implicit(spring, own, damping);
            var offset = evaluations[spring.other].position - own.position;
            var delta = vec3f();
            if is_in_matrix {
                delta = evaluations[spring.other].delta - own.delta;
            }
            // Adaptive IMEX evaluates at the substep's start. An implicit spring that turns fast is linearised at the prediction
            // instead, as in backward Euler, or a swinging sheet would take up to three times the iterations.
            let is_adaptive = substep.jacobian == JACOBIAN_ADAPTIVE;
            let is_slow = is_adaptive && own.step_size * length(delta) <= MAX_SLOW_SPRING_TRAVEL * spring.length;
            if is_adaptive && !is_slow {
                offset -= own.step_size * delta;
                delta *= damping / (own.step_size + damping);
            }
            var law = evaluate_spring(spring, offset);
            let viscous = damping * law.y * dot(unit(offset), evaluations[spring.other].velocity - own.velocity);
            sum += vec4f((law.x + viscous) * unit(offset), 0.5 * law.z);
            if !is_in_matrix {
                continue;
            }

            var linearised = offset;
            if substep.is_simplified_newton != 0u {
                linearised -= own.step_size * delta;
                law = evaluate_spring(spring, linearised);
            }
            let slopes = spring_jacobian(spring, linearised, law, damping, own.step_size, is_slow);
            if slopes.x == 0.0 {
                continue;
            }
            let block = (slopes.x - slopes.y) * outer(unit(linearised), unit(linearised)) + slopes.y * IDENTITY;
            sum -= vec4f(block * delta / own.step_size, 0.0);
            if spring.corner == NONE {
                far_stiffness += block;
                springs[far_end].direction = unit(linearised);
                springs[far_end].axial = slopes.x;
                springs[far_end].lateral = slopes.y;
                springs[far_end].column = spring.other;
                far_end++;
            } else {
                store_block(spring.corner, load_block(spring.corner) - block);
            }
        }
        springs[vertex].column = far_end;
        evaluations[vertex].force = sum.xyz;
        evaluations[vertex].energy = sum.w;
        evaluations[vertex].far_stiffness = pack_symmetric(far_stiffness);
    }
}
