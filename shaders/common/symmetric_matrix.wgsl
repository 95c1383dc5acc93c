// Symmetric 3×3 matrices: packed storage, and the LDLᵀ factorisation.

//#import common/types
//#import tuning/solver

fn pack_symmetric(m: mat3x3f) -> Packed3x3 {
    return Packed3x3(vec3f(m[0].x, m[1].y, m[2].z), vec3f(m[0].y, m[0].z, m[1].z));
}

fn unpack_symmetric(p: Packed3x3) -> mat3x3f {
    let d = p.diagonal;
    let b = p.below;
    return mat3x3f(d.x, b.x, b.y, b.x, d.y, b.z, b.y, b.z, d.z);
}

// Factors m as L D Lᵀ, and stores D inverted. Unlike a cofactor inverse, the result stays positive definite in f32.
fn ldl_factor(m: mat3x3f) -> Packed3x3 {
    let min_pivot = max(MIN_PIVOT_FRACTION * (m[0].x + m[1].y + m[2].z), 1e-30);
    let dx = max(m[0].x, min_pivot);
    let yx = m[0].y / dx;
    let zx = m[0].z / dx;
    let dy = max(m[1].y - yx * m[0].y, min_pivot);
    let zy = (m[1].z - zx * m[0].y) / dy;
    let dz = max(m[2].z - zx * m[0].z - zy * zy * dy, min_pivot);
    return Packed3x3(1.0 / vec3f(dx, dy, dz), vec3f(yx, zx, zy));
}

// The matrix that `ldl_factor` was given.
fn ldl_expand(f: Packed3x3) -> mat3x3f {
    let lower = mat3x3f(1.0, f.below.x, f.below.y, 0.0, 1.0, f.below.z, 0.0, 0.0, 1.0);
    return mat3x3f(lower[0] / f.diagonal.x, lower[1] / f.diagonal.y, lower[2] / f.diagonal.z) * transpose(lower);
}

fn ldl_solve(f: Packed3x3, b: vec3f) -> vec3f {
    let l = f.below;
    let y = b.y - l.x * b.x;
    var x = vec3f(b.x, y, b.z - l.y * b.x - l.z * y) * f.diagonal;
    x.y -= l.z * x.z;
    x.x -= l.x * x.y + l.y * x.z;
    return x;
}
