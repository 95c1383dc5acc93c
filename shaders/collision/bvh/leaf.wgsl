// The triangle of a BVH leaf, with its points' paths over the substep.

//#import collision/types
//#import common/math
// Expects from the kernel: points.

struct Triangle {
    points: vec3u,
    features: u32,
    surface: u32,
    start: mat3x3f,
    displacement: mat3x3f,
}

// `offset` translates the triangle from its own surface's origin to the caller's.
fn load_triangle(leaf: Leaf, offset: vec3f) -> Triangle {
    let p = leaf.points;
    return Triangle(
        p,
        leaf.features,
        leaf.features >> LEAF_SURFACE_SHIFT,
        mat3x3f(points[p.x].start + offset, points[p.y].start + offset, points[p.z].start + offset),
        mat3x3f(points[p.x].displacement, points[p.y].displacement, points[p.z].displacement),
    );
}

fn triangle_normal(corners: mat3x3f) -> vec3f {
    return unit(cross(corners[1] - corners[0], corners[2] - corners[0]));
}

// True for a face of a closed piece that looks on open air, through which a point inside can leave.
fn is_exterior(triangle: Triangle) -> bool {
    return (triangle.features & (LEAF_CLOSED | LEAF_HIDDEN)) == LEAF_CLOSED;
}
