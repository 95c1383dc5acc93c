// Sweeps a vertex's path over one substep against an analytic collider's signed distance function (SDF).

//#import collision/sdf
//#import collision/types
//#import common/transform
//#import common/uniforms
//#import tuning/collision
// Expects from the kernel: cloths, colliders.

// Whether a collider acts on a cloth's vertices as a constraint.
fn is_sdf_constraint(index: u32, cloth: u32) -> bool {
    let collides = (colliders[index].layers & cloths[cloth].setup.mask) != 0u
        && (cloths[cloth].setup.layers & colliders[index].mask) != 0u;
    return collides && colliders[index].sdf.kind != SDF_MESH && colliders[index].softness.x == 0.0
        && !(HAS_BODIES && colliders[index].sdf.is_body != 0u);
}

struct SweepResult {
    normal: vec3f,
    // The distance from the path's end to where the vertex may rest; negative when it has gone too far.
    gap: f32,
    surface_velocity: vec3f,
    touched_at_start: bool,
    friction: vec2f,
}

fn sweep_sdf(index: u32, cloth: u32, start: vec3f, end: vec3f) -> SweepResult {
    let collider = colliders[index];
    let origin = cloths[cloth].state.origin;
    let clearance = cloths[cloth].setup.clearance;
    let before = interpolate_frame(collider.motion, substep.progress.x, origin);
    let after = interpolate_frame(collider.motion, substep.progress.y, origin);
    let local_start = to_local(before, start);
    let local_end = to_local(after, end);
    let path = local_end - local_start;

    var hit = evaluate_sdf(collider.sdf, local_start);
    let start_gap = hit.w - clearance;
    var surface = evaluate_sdf(collider.sdf, local_end);

    // The distance to a convex shape is convex along the path, so Newton's method cannot step past the surface. What it
    // misses of a torus or a hyperboloid is caught by their BVH leaves.
    var along = 0.0;
    for (var iteration = 0; iteration < SDF_SWEEP_ITERATIONS; iteration++) {
        let closing = -dot(hit.xyz, path);
        let gap = hit.w - clearance;
        if closing * (1.0 - along) <= max(gap, 0.0) {
            break;
        }
        if gap < TOUCH_DISTANCE || iteration == SDF_SWEEP_ITERATIONS - 1 {
            // The path's end is nearer another side of the shape, so the vertex stops at the side that it hit.
            if dot(hit.xyz, surface.xyz) < SDF_SAME_SIDE_COSINE {
                surface = vec4f(hit.xyz, hit.w - closing * (1.0 - along));
            }
            break;
        }
        along += gap / closing;
        hit = evaluate_sdf(collider.sdf, local_start + along * path);
    }

    let allowed_depth = min(0.0, start_gap + SDF_RECOVERY_SPEED * substep.duration);
    let rate = (substep.progress.y - substep.progress.x) / substep.duration;
    let normal = rotate(after.rotation, surface.xyz);
    let gap = surface.w - clearance - allowed_depth;
    let arm = end - gap * normal - after.position;
    return SweepResult(
        normal,
        gap,
        rate * (collider.motion.translation + cross(collider.motion.rotation, arm)),
        start_gap < TOUCH_DISTANCE,
        select(collider.friction, vec2f(cloths[cloth].setup.friction), collider.friction.x < 0.0),
    );
}
