// The signed distance from a point to a collider of any shape, at the substep's start.

//#import collision/mesh_distance
//#import collision/sdf
//#import collision/types
//#import common/transform
//#import common/types
//#import common/uniforms
// Expects from the kernel: colliders, surfaces.

fn collider_distance(surface: u32, position: vec3f, max_distance: f32) -> SurfacePoint {
    let collider = colliders[surface - substep.cloth_count];
    if collider.sdf.kind == SDF_MESH {
        let depth = depth_along_ray(surface, position);
        return closest_mesh_point(surface, position, select(max_distance, depth, depth > 0.0), depth > 0.0);
    }
    let before = interpolate_frame(collider.motion, substep.progress.x, surfaces[surface].origin);
    let after = interpolate_frame(collider.motion, substep.progress.y, surfaces[surface].origin);
    let local = to_local(before, position);
    let closest = evaluate_sdf(collider.sdf, local);
    return SurfacePoint(
        rotate(before.rotation, closest.xyz),
        closest.w,
        to_world(after, local) - to_world(before, local),
        NONE,
    );
}
