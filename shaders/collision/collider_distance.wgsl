// Where a point is against a collider of any shape, at the substep's start.

//#import collision/mesh_distance
//#import collision/sdf
//#import collision/types
//#import common/transform
//#import common/types
//#import common/uniforms

fn place_on(surface: u32, position: vec3f, reach: f32) -> Place {
    let collider = colliders[surface - substep.cloth_count];
    if collider.sdf.kind == SDF_MESH {
        let depth = depth_along_ray(surface, position);
        return nearest_place(surface, position, select(reach, depth, depth > 0.0), depth > 0.0);
    }
    let before = frame_along(collider.motion, substep.progress.x, surfaces[surface].origin);
    let after = frame_along(collider.motion, substep.progress.y, surfaces[surface].origin);
    let local = into_frame(before, position);
    let near = surface_near(collider.sdf, local);
    return Place(rotate(before.rotation, near.xyz), near.w, from_frame(after, local) - from_frame(before, local), NONE);
}
