// Where a vertex's path over one substep meets an analytic collider.

//#import collision/sdf
//#import collision/types
//#import common/transform
//#import common/uniforms

// Nearer than this to its resting height, a vertex touches, in metres.
const TOUCH_DISTANCE = 2e-4;
// How fast a vertex that starts inside is brought out, in m/s.
const RECOVERY_SPEED = 1.0;

// Whether a collider acts on a cloth's vertices as a constraint.
fn constrains(index: u32, cloth: u32) -> bool {
    let meet = (colliders[index].layers & cloths[cloth].setup.mask) != 0u && (cloths[cloth].setup.layers & colliders[index].mask) != 0u;
    return meet && colliders[index].sdf.kind != SDF_MESH && colliders[index].softness.x == 0.0;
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

    var met = surface_near(collider.sdf, local_start);
    let start_gap = met.w - clearance;
    var surface = surface_near(collider.sdf, local_end);

    // The distance to a convex shape is convex along the path, so Newton's method cannot step past it.
    // What it misses of a torus or a hyperboloid, their leaves catch.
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
        met = surface_near(collider.sdf, local_start + along * path);
    }

    let allowed_depth = min(0.0, start_gap + RECOVERY_SPEED * substep.duration);
    let rate = (substep.progress.y - substep.progress.x) / substep.duration;
    let normal = rotate(after.rotation, surface.xyz);
    let gap = surface.w - clearance - allowed_depth;
    let lever = end - gap * normal - after.position;
    return Touch(
        normal,
        gap,
        rate * (collider.motion.translation + cross(collider.motion.rotation, lever)),
        start_gap < TOUCH_DISTANCE,
        select(collider.friction, vec2f(cloths[cloth].setup.friction), collider.friction.x < 0.0),
    );
}
