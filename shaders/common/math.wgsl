//#import common/types

const IDENTITY = mat3x3f(1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0);

fn outer(a: vec3f, b: vec3f) -> mat3x3f {
    return mat3x3f(a * b.x, a * b.y, a * b.z);
}

// Zero for a zero vector.
fn unit(v: vec3f) -> vec3f {
    return v * inverseSqrt(max(dot(v, v), 1e-36));
}

// By its bits, since fast math may assume that every number is finite.
fn is_finite(x: f32) -> bool {
    return (bitcast<u32>(x) & 0x7f800000u) != 0x7f800000u;
}

fn pack(m: mat3x3f) -> Packed3x3 {
    return Packed3x3(vec3f(m[0].x, m[1].y, m[2].z), vec3f(m[0].y, m[0].z, m[1].z));
}

fn symmetric(p: Packed3x3) -> mat3x3f {
    let d = p.diagonal;
    let b = p.below;
    return mat3x3f(d.x, b.x, b.y, b.x, d.y, b.z, b.y, b.z, d.z);
}

// L D Lᵀ with D inverted. Unlike a cofactor inverse, it stays positive definite in f32.
fn factor(m: mat3x3f) -> Packed3x3 {
    let least = max(1e-7 * (m[0].x + m[1].y + m[2].z), 1e-30);
    let dx = max(m[0].x, least);
    let yx = m[0].y / dx;
    let zx = m[0].z / dx;
    let dy = max(m[1].y - yx * m[0].y, least);
    let zy = (m[1].z - zx * m[0].y) / dy;
    let dz = max(m[2].z - zx * m[0].z - zy * zy * dy, least);
    return Packed3x3(1.0 / vec3f(dx, dy, dz), vec3f(yx, zx, zy));
}

fn unfactor(f: Packed3x3) -> mat3x3f {
    let lower = mat3x3f(1.0, f.below.x, f.below.y, 0.0, 1.0, f.below.z, 0.0, 0.0, 1.0);
    return mat3x3f(lower[0] / f.diagonal.x, lower[1] / f.diagonal.y, lower[2] / f.diagonal.z) * transpose(lower);
}

fn solve_factored(f: Packed3x3, b: vec3f) -> vec3f {
    let l = f.below;
    let y = b.y - l.x * b.x;
    var x = vec3f(b.x, y, b.z - l.y * b.x - l.z * y) * f.diagonal;
    x.y -= l.z * x.z;
    x.x -= l.x * x.y + l.y * x.z;
    return x;
}

fn block_entries(block: Block) -> mat3x3f {
    let p = block.pairs;
    return mat3x3f(vec3f(p[0], p[1].x), vec3f(p[1].y, p[2]), vec3f(p[3], bitcast<f32>(block.last.x)));
}
