// How the last substep's normal force on a body is divided among its contacts with colliders and other bodies.

//#import collision/types
//#import tuning/bodies
// Expects from the kernel: points.

// A contact's share in fixed point, from an estimate of its force. `row` is the body's.
fn solid_load_share(force: f32, row: u32) -> u32 {
    return u32(clamp(BODY_LOAD_SHARE_STEPS * force * points[row].inverse_mass, 1.0, MAX_BODY_LOAD_SHARE));
}
