// The distance from a point to a collider of any shape, at the substep's start.

//#import collision/mesh_distance
//#import collision/sdf
//#import collision/types
//#import common/transform
//#import common/types
//#import common/uniforms
// Expects from the kernel: colliders, surfaces.

fn sdf_distance(surface: u32, position: vec3f) -> SurfacePoint {
    let collider = colliders[surface - substep.cloth_count];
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

// Signed: negative inside a solid.
fn collider_distance(surface: u32, position: vec3f, max_distance: f32) -> SurfacePoint {
    if colliders[surface - substep.cloth_count].sdf.kind == SDF_MESH {
        let depth = depth_along_ray(surface, position);
        return closest_mesh_point(surface, position, select(max_distance, depth, depth > 0.0), depth > 0.0);
    }
    return sdf_distance(surface, position);
}

// For a point that is taken to be outside, which saves a mesh the inside test.
fn outside_distance(surface: u32, position: vec3f, max_distance: f32) -> SurfacePoint {
    if colliders[surface - substep.cloth_count].sdf.kind == SDF_MESH {
        return closest_mesh_point(surface, position, max_distance, false);
    }
    return sdf_distance(surface, position);
}
