// A vertex's three motion limits, as spheres. The vertex stays inside those of its max distance and its long-range
// attachment (tether), and outside that of its backstop.

//#import character/types
//#import common/math
//#import common/transform
//#import common/uniforms
// Expects from the kernel: cloths, particles, pin_frames.

const LIMIT_COUNT = 3u;

struct Limit {
    // The sphere's centre at the substep's start and end.
    start: vec3f,
    end: vec3f,
    radius: f32,
    // 1 to stay inside, -1 to stay outside, and 0 if the limit does not apply.
    side: f32,
}

// The point `behind` the skinning target along its normal, at `progress` through the frame.
fn skinning_target(limits: MotionLimits, progress: f32, behind: f32) -> vec3f {
    let frame =
        interpolate_frame(pin_frames[pin_slot(limits.pin_tag)].motion, progress, cloths[limits.cloth].state.origin);
    return to_world(frame, mix(limits.before, limits.after, progress) - behind * limits.normal);
}

// `index` is 0 for the max distance, 1 for the backstop and 2 for the tether, whose anchor is expected at `anchor_end`.
fn load_limit(limits: MotionLimits, index: u32, anchor_end: vec3f) -> Limit {
    let radii =
        vec3f(limits.max_distance, select(-1.0, limits.backstop_radius, limits.backstop >= 0.0), limits.tether_length);
    let radius = radii[index];
    if radius < 0.0 {
        return Limit();
    }
    if index == 2u {
        return Limit(particles[limits.tether].position, anchor_end, radius, 1.0);
    }
    let behind = f32(index) * (limits.backstop + radius);
    return Limit(
        skinning_target(limits, substep.progress.x, behind),
        skinning_target(limits, substep.progress.y, behind),
        radius,
        1.0 - 2.0 * f32(index),
    );
}

// The direction in which a point violates a limit, and in w by how much.
fn limit_violation(limit: Limit, from_centre: vec3f) -> vec4f {
    return limit.side * vec4f(unit(from_centre), length(from_centre) - limit.radius);
}
