// A body's rotation and inertia.

//#import bodies/types
//#import common/math
//#import common/symmetric_matrix
//#import common/transform
//#import common/trigonometry

// A quaternion after a further rotation, which is axis times angle.
fn turned(b: vec4f, turn: vec3f) -> vec4f {
    let a = quaternion_of(turn);
    return normalize(vec4f(a.w * b.xyz + b.w * a.xyz + cross(a.xyz, b.xyz), a.w * b.w - dot(a.xyz, b.xyz)));
}

// How far a rotation, as axis times angle, moves the end of an arm.
fn swing(turn: vec3f, arm: vec3f) -> vec3f {
    let q = quaternion_of(turn);
    return 2.0 * cross(q.xyz, cross(q.xyz, arm) + q.w * arm);
}

fn rotation_matrix(rotation: vec4f) -> mat3x3f {
    return mat3x3f(rotate(rotation, IDENTITY[0]), rotate(rotation, IDENTITY[1]), rotate(rotation, IDENTITY[2]));
}

fn world_inertia(setup: BodySetup, rotation: vec4f) -> mat3x3f {
    let axes = rotation_matrix(rotation);
    return axes * unpack_symmetric(setup.inertia) * transpose(axes);
}

// The entry of a body's `slips` for a contact at the end of an arm.
fn slip_octant(rotation: vec4f, arm: vec3f) -> u32 {
    return dot(vec3u(to_local(Frame(vec3f(), rotation), arm) > vec3f()), vec3u(1u, 2u, 4u));
}

// The collider's frame at the time that the output shows, relative to the body's origin.
fn displayed_frame(setup: BodySetup, position: vec3f, rotation: vec4f, displacement: vec3f, turn: vec3f) -> Frame {
    let shown = turned(rotation, -substep.lead * turn);
    return Frame(position - substep.lead * displacement - rotate(shown, setup.centre), shown);
}
