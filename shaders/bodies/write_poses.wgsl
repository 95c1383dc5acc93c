// Writes each body's pose at the time that the output shows: its position and a 1, then its quaternion.

//#import bodies/kinematics
//#import bodies/types

@group(0) @binding(0) var<storage> bodies: array<Body>;
@group(0) @binding(1) var<storage, read_write> body_poses: array<mat2x4f>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let setup = bodies[id.x].setup;
    if setup.mass != 0.0 {
        let motion = &bodies[id.x].motion;
        let frame = displayed_frame(setup, (*motion).position, (*motion).rotation, (*motion).displacement, (*motion).turn);
        body_poses[id.x] = mat2x4f(vec4f((*motion).origin + frame.position, 1.0), frame.rotation);
    }
}
