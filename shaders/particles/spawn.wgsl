// Where a free particle starts, and how fast.

//#import particles/types

// The PCG hash.
fn scrambled(seed: u32) -> u32 {
    let state = seed * 747796405u + 2891336453u;
    let word = ((state >> ((state >> 28u) + 4u)) ^ state) * 277803737u;
    return (word >> 22u) ^ word;
}

// Even in [0, 1).
fn random_numbers(emitter: Emitter, index: u32, births: u32) -> vec4f {
    let seed = scrambled(scrambled(scrambled(emitter.seed) + index) + births);
    return vec4f(vec4u(scrambled(seed), scrambled(seed + 1u), scrambled(seed + 2u), scrambled(seed + 3u)) >> vec4u(8u)) / 16777216.0;
}

// An explosion's particles are born together, and the others' one after another.
fn first_birth(emitter: Emitter, index: u32) -> f32 {
    return select(emitter.lifetime * f32(index) / f32(emitter.count), 0.0, emitter.spray == SPRAY_EXPLOSION);
}

// Its position and velocity, in the emitter's frame.
fn launch(emitter: Emitter, random: vec4f) -> mat2x3f {
    let azimuth = 6.2831853 * (random.x - 0.5);
    let level = vec3f(cos(azimuth), 0.0, sin(azimuth));
    let scatter = level * (emitter.spread * sqrt(random.y));
    if emitter.spray == SPRAY_FOUNTAIN {
        return mat2x3f(level * (emitter.size * sqrt(random.y)), emitter.speed * (vec3f(0.0, 1.0, 0.0) + scatter));
    }
    if emitter.spray == SPRAY_WATERFALL {
        return mat2x3f(vec3f(emitter.size * (2.0 * random.z - 1.0), 0.0, 0.0), emitter.speed * (vec3f(0.0, 0.0, 1.0) + scatter));
    }
    let height = select(random.y, 2.0 * random.y - 1.0, emitter.spray == SPRAY_EXPLOSION);
    let direction = level * sqrt(1.0 - height * height) + vec3f(0.0, height, 0.0);
    return mat2x3f(emitter.size * direction, direction * (emitter.speed * (1.0 + emitter.spread * (2.0 * random.w - 1.0))));
}
