// The records of rigid bodies. Their Rust twins are in src/compute/layout.rs.
//
// A body is a collider whose motion the GPU finds. To the linear solve it is a cloth of two rows: the velocity of its
// centre of mass, and its angular velocity.

//#import common/types

// The part of a body that the CPU writes.
struct BodySetup {
    // About the centre of mass, in the collider's frame.
    inertia: Packed3x3,
    // The centre of mass in the collider's frame.
    centre: vec3f,
    // Zero where the collider in this slot is no body.
    mass: f32,
    // The body's entry of `cloths`, and its first row.
    cloth: u32,
    row: u32,
    // Its index among the colliders.
    collider: u32,
    // The radius of its bounding sphere.
    size: f32,
}

// The part of a body that the GPU writes. Rotations that are vectors are axis times angle.
struct BodyMotion {
    // In whole metres. The centre of mass is relative to this origin.
    origin: vec3f,
    // The normal force from colliders and other bodies in the last substep, summed over the contacts.
    solid_load: f32,
    position: vec3f,
    // Whether anything touched or held it in the last substep.
    was_touched: u32,
    rotation: vec4f,
    velocity: vec3f,
    // The number of its contacts with cloth in the last substep.
    cloth_contacts: f32,
    angular_velocity: vec3f,
    // The fraction of those contacts' pushes that only balanced the pulls of others, and so gives no friction.
    balanced_fraction: f32,
    angular_momentum: vec3f,
    // BDF2's history, as differences over the last substep.
    position_change: vec3f,
    rotation_change: vec3f,
    velocity_change: vec3f,
    angular_velocity_change: vec3f,
    angular_momentum_change: vec3f,
    // The true path over the last substep, which crosses nothing.
    displacement: vec3f,
    turn: vec3f,
    // The net normal force of cloth in the last substep, if something held that cloth, and the holder's speed along it.
    support: vec3f,
    support_speed: f32,
    // The elastic slip of static friction on colliders and other bodies, for each octant of the collider's frame.
    slips: array<vec4f, 8>,
}

struct Body {
    setup: BodySetup,
    motion: BodyMotion,
}

const EDIT_POSE = 1u;
const EDIT_VELOCITY = 2u;

// What the host has set of a body.
struct BodyEdit {
    // Of the centre of mass.
    pose: SplitPose,
    velocity: vec3f,
    body: u32,
    angular_velocity: vec3f,
    // The EDIT_ bits.
    parts: u32,
}
