// Runs when the host has set a body's pose or velocity.

//#import bodies/kinematics
//#import bodies/types
//#import common/types
//#import common/uniforms

@group(0) @binding(0) var<storage> body_edits: array<BodyEdit>;
@group(0) @binding(1) var<storage, read_write> bodies: array<Body>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let edit = body_edits[id.x];
    if edit.body == NONE {
        return;
    }
    let motion = &bodies[edit.body].motion;
    if (edit.parts & EDIT_POSE) != 0u {
        (*motion).origin = edit.pose.integer;
        (*motion).position = edit.pose.fraction;
        (*motion).rotation = edit.pose.rotation;
        (*motion).displacement = vec3f();
        (*motion).turn = vec3f();
    }
    // The history moves with the velocity, as if the body had always been so much faster.
    if (edit.parts & EDIT_VELOCITY) != 0u {
        (*motion).position_change += substep.duration * (edit.velocity - (*motion).velocity);
        (*motion).rotation_change += substep.duration * (edit.angular_velocity - (*motion).angular_velocity);
        (*motion).velocity = edit.velocity;
        (*motion).angular_velocity = edit.angular_velocity;
    }
    (*motion).angular_momentum = world_inertia(bodies[edit.body].setup, (*motion).rotation) * (*motion).angular_velocity;
}
