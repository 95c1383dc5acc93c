// The records of free particles. Their Rust twins are in src/compute/layout.rs.

//#import common/types

const SPRAY_FOUNTAIN = 0u;
const SPRAY_WATERFALL = 1u;
const SPRAY_HEMISPHERE = 2u;
const SPRAY_EXPLOSION = 3u;

struct Emitter {
    motion: RigidMotion,
    // In whole metres. The emitter's particles are relative to this origin.
    origin: vec3f,
    spray: u32,
    mesh: VertexRange,
    first_particle: u32,
    count: u32,
    lifetime: f32,
    speed: f32,
    spread: f32,
    size: f32,
    radius: f32,
    bounce: f32,
    friction: f32,
    seed: u32,
    mask: u32,
    // In kg/m³.
    density: f32,
}

// One thread's particle: its emitter, and its index among that emitter's particles.
struct ParticleRef {
    emitter: u32,
    index: u32,
}

// A free particle. All zeros is one that has not yet spawned.
struct FreeParticle {
    position: vec3f,
    // The time since the last spawn, or before the first, since the start.
    age: f32,
    velocity: vec3f,
    births: u32,
    displacement: vec3f,
}
