// Small vector and matrix helpers.

//#import common/types
//#import common/uniforms

const IDENTITY = mat3x3f(1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0);

fn outer(a: vec3f, b: vec3f) -> mat3x3f {
    return mat3x3f(a * b.x, a * b.y, a * b.z);
}

// Normalises a vector, and gives zero for a zero vector.
fn unit(v: vec3f) -> vec3f {
    return v * inverseSqrt(max(dot(v, v), 1e-36));
}

// `v` with one component replaced. FXC, Direct3D's older compiler, cannot write a vector through a computed index.
fn with_component(v: vec3f, component: u32, value: f32) -> vec3f {
    return select(v, vec3f(value), vec3u(0u, 1u, 2u) == vec3u(component));
}

// Tests the exponent bits, since fast math may assume that every number is finite. The mask is a uniform, so that a
// compiler cannot recognise the test and drop it on the same assumption.
fn is_finite(x: f32) -> bool {
    return (bitcast<u32>(x) & pass_index.y) != pass_index.y;
}

fn block_entries(block: Block) -> mat3x3f {
    let p = block.pairs;
    return mat3x3f(vec3f(p[0], p[1].x), vec3f(p[1].y, p[2]), vec3f(p[3], bitcast<f32>(block.last.x)));
}

fn is_zero_block(block: Block) -> bool {
    let entries = block_entries(block);
    return all(abs(entries[0]) + abs(entries[1]) + abs(entries[2]) == vec3f());
}
