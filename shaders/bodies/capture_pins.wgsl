// Runs when pins change: stores in its body's frame the displayed position of each vertex that a body has just taken hold of.

//#import bodies/kinematics
//#import bodies/types
//#import collision/types
//#import common/transform
//#import common/types
//#import common/uniforms

@group(0) @binding(0) var<storage> body_pins: array<BodyPin>;
@group(0) @binding(1) var<storage> bodies: array<Body>;
@group(0) @binding(2) var<storage> cloths: array<Cloth>;
@group(0) @binding(3) var<storage, read_write> particles: array<Particle>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let pin = body_pins[id.x];
    if pin.vertex == NONE || pin.is_new == 0u {
        return;
    }
    let motion = &bodies[pin.body].motion;
    let frame = displayed_frame(bodies[pin.body].setup, (*motion).position, (*motion).rotation, (*motion).displacement, (*motion).turn);
    let position = particles[pin.vertex].position - substep.lead * particles[pin.vertex].displacement;
    particles[pin.vertex].pin_offset = to_local(frame, position + (cloths[pin.cloth].state.origin - (*motion).origin));
}
