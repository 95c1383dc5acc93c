// The position and velocity that a free particle spawns with.

//#import common/trigonometry
//#import particles/types

// The hash of the permuted congruential generator, which is unrelated to the solver's PCG.
fn pcg_hash(seed: u32) -> u32 {
    let state = seed * 747796405u + 2891336453u;
    let word = ((state >> ((state >> 28u) + 4u)) ^ state) * 277803737u;
    return (word >> 22u) ^ word;
}

// Four numbers, uniform in [0, 1).
fn random_numbers(emitter: Emitter, index: u32, births: u32) -> vec4f {
    let seed = pcg_hash(pcg_hash(pcg_hash(emitter.seed) + index) + births);
    return vec4f(vec4u(pcg_hash(seed), pcg_hash(seed + 1u), pcg_hash(seed + 2u), pcg_hash(seed + 3u)) >> vec4u(8u))
        / 16777216.0;
}

// An explosion's particles spawn together, and other sprays' one after another.
fn first_spawn_time(emitter: Emitter, index: u32) -> f32 {
    return select(emitter.lifetime * f32(index) / f32(emitter.count), 0.0, emitter.spray == SPRAY_EXPLOSION);
}

// The position and velocity, in the emitter's frame.
fn spawn_state(emitter: Emitter, random: vec4f) -> mat2x3f {
    let azimuth = sin_cos(2.0 * PI * (random.x - 0.5));
    let horizontal = vec3f(azimuth.y, 0.0, azimuth.x);
    let scatter = horizontal * (emitter.spread * sqrt(random.y));
    if emitter.spray == SPRAY_FOUNTAIN {
        return mat2x3f(horizontal * (emitter.size * sqrt(random.y)), emitter.speed * (vec3f(0.0, 1.0, 0.0) + scatter));
    }
    if emitter.spray == SPRAY_WATERFALL {
        return mat2x3f(
            vec3f(emitter.size * (2.0 * random.z - 1.0), 0.0, 0.0),
            emitter.speed * (vec3f(0.0, 0.0, 1.0) + scatter),
        );
    }
    let height = select(random.y, 2.0 * random.y - 1.0, emitter.spray == SPRAY_EXPLOSION);
    let direction = horizontal * sqrt(1.0 - height * height) + vec3f(0.0, height, 0.0);
    return mat2x3f(
        emitter.size * direction,
        direction * (emitter.speed * (1.0 + emitter.spread * (2.0 * random.w - 1.0))),
    );
}
