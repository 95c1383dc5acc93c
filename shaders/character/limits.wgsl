// A leash is three balls: the vertex keeps inside those of its maximum distance and its tether,
// and outside that of its backstop.

//#import character/types
//#import common/math
//#import common/transform
//#import common/uniforms

const LIMITS = 3u;

struct Limit {
    // Its centre at the substep's start and end.
    start: vec3f,
    end: vec3f,
    radius: f32,
    // 1 to keep inside, -1 to keep outside, and 0 if it does not apply.
    side: f32,
}

fn guide_at(leash: MotionLimits, progress: f32, behind: f32) -> vec3f {
    let frame = frame_along(pin_frames[pin_slot(leash.pin_tag)].motion, progress, cloths[leash.cloth].state.origin);
    return from_frame(frame, mix(leash.before, leash.after, progress) - behind * leash.normal);
}

// `anchor_end` is where the tether's anchor is expected.
fn limit_of(leash: MotionLimits, which: u32, anchor_end: vec3f) -> Limit {
    let radius = vec3f(leash.max_distance, select(-1.0, leash.backstop_radius, leash.backstop >= 0.0), leash.tether_length)[which];
    if radius < 0.0 {
        return Limit();
    }
    if which == 2u {
        return Limit(particles[leash.tether].position, anchor_end, radius, 1.0);
    }
    let behind = f32(which) * (leash.backstop + radius);
    return Limit(guide_at(leash, substep.progress.x, behind), guide_at(leash, substep.progress.y, behind), radius, 1.0 - 2.0 * f32(which));
}

// The way in which a point oversteps a limit, and in w by how much.
fn overstep(limit: Limit, from_centre: vec3f) -> vec4f {
    return limit.side * vec4f(unit(from_centre), length(from_centre) - limit.radius);
}
