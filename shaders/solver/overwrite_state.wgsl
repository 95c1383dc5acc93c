// Overwrites positions or velocities with the host's, and drops the state that no longer fits them.

//#import common/types
//#import solver/types

@group(0) @binding(0) var<storage> state_edits: array<StateEdit>;
@group(0) @binding(1) var<storage, read_write> particles: array<Particle>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let edit = state_edits[id.x];
    if edit.vertex == NONE {
        return;
    }
    var particle = particles[edit.vertex];
    if edit.is_position != 0u {
        // With no pin tag, `constraints/capture_pins` takes hold of the vertex anew.
        let velocity = particle.velocity;
        particle = Particle();
        particle.position = edit.value;
        particle.velocity = velocity;
    } else {
        particle.velocity = edit.value;
        particle.position_change = vec3f();
        particle.velocity_change = vec3f();
    }
    particles[edit.vertex] = particle;
}
