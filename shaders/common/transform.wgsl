// Rigid transforms of pins and colliders. "World" positions here are relative to a given whole-metre origin.

//#import common/trigonometry
//#import common/types

struct Frame {
    position: vec3f,
    rotation: vec4f,
}

fn rotate(q: vec4f, v: vec3f) -> vec3f {
    return v + 2.0 * cross(q.xyz, cross(q.xyz, v) + q.w * v);
}

fn frame_of(pose: SplitPose, origin: vec3f) -> Frame {
    // Subtracts as integers, so that fast math cannot add the small part first.
    return Frame(vec3f(vec3i(pose.integer) - vec3i(origin)) + pose.fraction, pose.rotation);
}

// The frame at `progress`, from 0 to 1, along a motion of constant linear and angular velocity.
fn interpolate_frame(motion: RigidMotion, progress: f32, origin: vec3f) -> Frame {
    let start = frame_of(motion.start, origin);
    let a = quaternion_of(progress * motion.rotation);
    let b = start.rotation;
    let rotation = vec4f(a.w * b.xyz + b.w * a.xyz + cross(a.xyz, b.xyz), a.w * b.w - dot(a.xyz, b.xyz));
    return Frame(start.position + progress * motion.translation, normalize(rotation));
}

fn to_world(frame: Frame, point: vec3f) -> vec3f {
    return frame.position + rotate(frame.rotation, point);
}

fn to_local(frame: Frame, point: vec3f) -> vec3f {
    return rotate(vec4f(-frame.rotation.xyz, frame.rotation.w), point - frame.position);
}

// A pin tag is a slot in `pin_frames` with a generation above it, so that a reused slot is told apart.
fn pin_slot(pin_tag: u32) -> u32 {
    return pin_tag & 0xffffu;
}
