// Small vector and matrix helpers.

//#import common/types

const IDENTITY = mat3x3f(1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0);

fn outer(a: vec3f, b: vec3f) -> mat3x3f {
    return mat3x3f(a * b.x, a * b.y, a * b.z);
}

// Normalises a vector, and gives zero for a zero vector.
fn unit(v: vec3f) -> vec3f {
    return v * inverseSqrt(max(dot(v, v), 1e-36));
}

// Tests the exponent bits, since fast math may assume that every number is finite.
fn is_finite(x: f32) -> bool {
    return (bitcast<u32>(x) & 0x7f800000u) != 0x7f800000u;
}

fn block_entries(block: Block) -> mat3x3f {
    let p = block.pairs;
    return mat3x3f(vec3f(p[0], p[1].x), vec3f(p[1].y, p[2]), vec3f(p[3], bitcast<f32>(block.last.x)));
}
