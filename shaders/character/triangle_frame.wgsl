// The orthonormal frame of a triangle, which a surface binding's offset is in.

//#import common/math

// The columns are along the first edge, across it, and the normal.
fn triangle_frame(x: mat3x3f) -> mat3x3f {
    let along = unit(x[1] - x[0]);
    let normal = unit(cross(x[1] - x[0], x[2] - x[0]));
    return mat3x3f(along, cross(normal, along), normal);
}
