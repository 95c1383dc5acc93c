// Writes each free particle to the output vertices as an octahedron. A particle that has not yet spawned has no size.

//#import common/transform
//#import common/types
//#import common/uniforms
//#import output/vertex_layout
//#import particles/types

@group(0) @binding(0) var<storage> particle_refs: array<ParticleRef>;
@group(0) @binding(1) var<storage> emitters: array<Emitter>;
@group(0) @binding(2) var<storage> free_particles: array<FreeParticle>;
@group(0) @binding(3) var<storage, read_write> vertices: array<f32>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let reference = particle_refs[id.x];
    if reference.emitter == NONE {
        return;
    }
    let emitter = emitters[reference.emitter];
    let particle = free_particles[emitter.first_particle + reference.index];
    let has_spawned = particle.births != 0u;
    let centre = select(
        interpolate_frame(emitter.motion, 1.0, emitter.origin).position,
        particle.position - substep.lead * particle.displacement,
        has_spawned,
    );
    for (var corner = 0u; corner < 6u; corner++) {
        let outwards = vec3f(vec3u(corner / 2u) == vec3u(0u, 1u, 2u)) * (1.0 - 2.0 * f32(corner % 2u));
        let index = 6u * reference.index + corner;
        store_vertex(
            emitter.mesh,
            index,
            emitter.origin + (centre + outwards * emitter.radius * f32(has_spawned)),
            outwards,
            vec3f(),
        );
        vertices[tangent_index(emitter.mesh, index) + 3u] = 1.0;
        vertices[pressure_index(emitter.mesh, index)] = 0.0;
    }
}
