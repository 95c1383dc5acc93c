// Adds the springs' forces and Jacobians. Their damping is projected on them, so it leaves a spin alone.

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> laws: array<Law>;
@group(0) @binding(2) var<storage, read_write> springs: array<HalfSpring>;
@group(0) @binding(3) var<storage, read_write> blocks: array<Block>;
@group(0) @binding(4) var<storage, read_write> trials: array<Trial>;

fn law_of(spring: HalfSpring, offset: vec3f) -> vec3f {
    return spring_law(spring.kind, spring.length, spring.stiffness, spring.knee, length(offset));
}

// Along and across the spring.
fn jacobian_of(spring: HalfSpring, offset: vec3f, damping: f32, span: f32, inverse_mass: f32) -> vec2f {
    let law = law_of(spring, offset);
    let is_soft = span * (span + 2.0 * damping) * spring.stiffness * inverse_mass <= EXPLICIT_LIMIT;
    if substep.jacobian == JACOBIAN_NONE || (substep.jacobian == JACOBIAN_ADAPTIVE && is_soft) {
        return vec2f();
    }
    if substep.jacobian == JACOBIAN_LAPLACIAN {
        return vec2f(span * (span + damping) * spring.stiffness);
    }
    // One that is only just slack may be pulled taut in this very solve.
    let slope = select(law.y, spring.stiffness, spring.kind == SPRING_TAUT && length(offset) > 0.98 * spring.length);
    return vec2f(span * (span + damping) * slope, span * span * max(law.x, 0.0) / max(length(offset), 1e-9));
}

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    let damping = laws[tile.cloth].damping;
    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        let own = trials[vertex];
        var sum = vec4f(own.force, own.energy);
        var far_stiffness = mat3x3f();
        let end = springs[vertex + 1u].other;
        for (var index = springs[vertex].other; index < end; index++) {
            let spring = springs[index];
            let offset = trials[spring.other].position - own.position;
            let shift = trials[spring.other].shift - own.shift;
            let law = law_of(spring, offset);
            let viscous = damping * law.y * dot(unit(offset), trials[spring.other].velocity - own.velocity);
            sum += vec4f((law.x + viscous) * unit(offset), 0.5 * law.z);

            let linearised = offset - own.span * shift * f32(substep.keeps_jacobian);
            let slopes = jacobian_of(spring, linearised, damping, own.span, max(own.inverse_mass, trials[spring.other].inverse_mass));
            if spring.corner == NONE {
                springs[index].direction = unit(linearised);
                springs[index].axial = slopes.x;
                springs[index].lateral = slopes.y;
            }
            if slopes.x == 0.0 {
                continue;
            }
            let block = (slopes.x - slopes.y) * outer(unit(linearised), unit(linearised)) + slopes.y * IDENTITY;
            sum -= vec4f(block * shift / own.span, 0.0);
            if spring.corner == NONE {
                far_stiffness += block;
            } else {
                store_block(spring.corner, load_block(spring.corner) - block);
            }
        }
        trials[vertex].force = sum.xyz;
        trials[vertex].energy = sum.w;
        trials[vertex].far_stiffness = pack(far_stiffness);
    }
}
