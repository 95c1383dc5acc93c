// Where a vertex's path over one substep meets an analytic collider.

// Nearer than this to its resting height, a vertex touches, in metres.
const TOUCH_DISTANCE = 2e-4;
// How fast a vertex that starts inside is brought out, in m/s.
const RECOVERY_SPEED = 1.0;

// The outward normal, and the signed distance in w.
fn surface_near(collider: Collider, point: vec3f) -> vec4f {
    if collider.is_plane != 0u {
        return vec4f(0.0, 1.0, 0.0, point.y);
    }
    let side = select(vec3f(-1.0), vec3f(1.0), point >= vec3f());
    let beyond = abs(point) - collider.half_size;
    let deepest = max(beyond.x, max(beyond.y, beyond.z));
    if deepest > 1e-12 {
        let outside = max(beyond, vec3f());
        return vec4f(side * unit(outside), length(outside) - collider.radius);
    }
    var axis = vec3f(0.0, 0.0, 1.0);
    if beyond.y == deepest {
        axis = vec3f(0.0, 1.0, 0.0);
    } else if beyond.x == deepest {
        axis = vec3f(1.0, 0.0, 0.0);
    }
    return vec4f(side * axis, deepest - collider.radius);
}

struct Touch {
    normal: vec3f,
    // From the path's end to where the vertex may rest; negative when it has gone too far.
    gap: f32,
    surface_velocity: vec3f,
    touched_at_start: bool,
    friction: vec2f,
}

fn sweep(index: u32, cloth: u32, start: vec3f, end: vec3f) -> Touch {
    let collider = colliders[index];
    let origin = cloths[cloth].state.origin;
    let clearance = cloths[cloth].setup.clearance;
    let before = frame_along(collider.motion, substep.progress.x, origin);
    let after = frame_along(collider.motion, substep.progress.y, origin);
    let local_start = into_frame(before, start);
    let local_end = into_frame(after, end);
    let path = local_end - local_start;

    var met = surface_near(collider, local_start);
    let start_gap = met.w - clearance;
    var surface = surface_near(collider, local_end);

    // The distance to a convex shape is convex along the path, so Newton's method cannot step past it.
    var along = 0.0;
    for (var round = 0; round < 8; round++) {
        let closing = -dot(met.xyz, path);
        let gap = met.w - clearance;
        if closing * (1.0 - along) <= max(gap, 0.0) {
            break;
        }
        if gap < TOUCH_DISTANCE || round == 7 {
            // The end is nearer some other side: stop at the side that was met.
            if dot(met.xyz, surface.xyz) < 0.7 {
                surface = vec4f(met.xyz, met.w - closing * (1.0 - along));
            }
            break;
        }
        along += gap / closing;
        met = surface_near(collider, local_start + along * path);
    }

    let allowed_depth = min(0.0, start_gap + RECOVERY_SPEED * substep.duration);
    let rate = (substep.progress.y - substep.progress.x) / substep.duration;
    let normal = rotate(after.rotation, surface.xyz);
    let gap = surface.w - clearance - allowed_depth;
    let lever = end - gap * normal - after.position;
    return Touch(
        normal,
        gap,
        rate * (collider.motion.shift + cross(collider.motion.turn, lever)),
        start_gap < TOUCH_DISTANCE,
        select(collider.friction, vec2f(cloths[cloth].setup.friction), collider.friction.x < 0.0),
    );
}
