// The points of a rigid body against planes, which have no leaves.

//#import collision/filter
//#import collision/types
// Expects from the kernel: points, surfaces.

// A bit for each corner that a body's leaf owns, if the surface is a plane that the body collides with.
fn corners_over_plane(leaf: Leaf, plane: u32) -> u32 {
    let collides = (surfaces[plane].flags & SURFACE_PLANE) != 0u && layers_collide(leaf.features >> LEAF_SURFACE_SHIFT, plane);
    return select(0u, leaf.features & 7u, collides);
}

struct PlanePath {
    // From the plane to the body's surface, at the path's start and end.
    gaps: vec2f,
    // Relative to the plane under the point.
    displacement: vec3f,
}

fn path_over_plane(point: u32, plane: u32) -> PlanePath {
    let body = points[point].surface;
    let pivot = surfaces[plane].first_point;
    let start = points[point].start + (surfaces[body].origin - surfaces[plane].origin);
    let displacement = points[point].displacement - points[pivot].displacement
        - cross(surfaces[plane].rotation, start - points[pivot].start);
    let gap = dot(surfaces[plane].plane, vec4f(start + points[point].displacement, 1.0)) - surfaces[body].radius;
    return PlanePath(vec2f(gap - dot(surfaces[plane].plane.xyz, displacement), gap), displacement);
}
