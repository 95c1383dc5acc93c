// Publishes each free particle as an octahedron. One that is not yet born has no size.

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
    let mote = particle_refs[id.x];
    if mote.emitter == NONE {
        return;
    }
    let emitter = emitters[mote.emitter];
    let grain = free_particles[emitter.first_particle + mote.index];
    let is_born = grain.births != 0u;
    let centre = select(frame_along(emitter.motion, 1.0, emitter.origin).position, grain.position - substep.lead * grain.displacement, is_born);
    for (var corner = 0u; corner < 6u; corner++) {
        let outwards = vec3f(vec3u(corner / 2u) == vec3u(0u, 1u, 2u)) * (1.0 - 2.0 * f32(corner % 2u));
        let index = 6u * mote.index + corner;
        store_vertex(emitter.mesh, index, emitter.origin + (centre + outwards * emitter.radius * f32(is_born)), outwards, vec3f());
        vertices[tangent_at(emitter.mesh, index) + 3u] = 1.0;
        vertices[pressure_at(emitter.mesh, index)] = 0.0;
    }
}
