// A leaf with its points' paths.

//#import collision/types
//#import common/math

struct Face {
    points: vec3u,
    features: u32,
    surface: u32,
    start: mat3x3f,
    displacement: mat3x3f,
}

// `shift` takes it from its own surface's origin to another's.
fn load_face(leaf: Leaf, shift: vec3f) -> Face {
    let p = leaf.points;
    return Face(
        p,
        leaf.features,
        leaf.features >> LEAF_SURFACE_SHIFT,
        mat3x3f(points[p.x].start + shift, points[p.y].start + shift, points[p.z].start + shift),
        mat3x3f(points[p.x].displacement, points[p.y].displacement, points[p.z].displacement),
    );
}

fn face_normal(corners: mat3x3f) -> vec3f {
    return unit(cross(corners[1] - corners[0], corners[2] - corners[0]));
}

fn is_way_out(face: Face) -> bool {
    return (face.features & (LEAF_CLOSED | LEAF_HIDDEN)) == LEAF_CLOSED;
}
