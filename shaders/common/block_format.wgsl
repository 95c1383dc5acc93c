// Block floating point for the matrix's 3×3 blocks, since the sparse product's time goes to loading them. The nine entries
// are 24-bit integers with one exponent, so each is as precise as the largest would be in f32.
//
// By columns, the first seven entries are the top 24 bits of the first seven words. The low bytes of `low.xyz` hold the eighth,
// and those of `high.xyz` the ninth. The last word has the exponent where an f32 has it, over the 23 bits of the column.

//#import common/types

const BLOCK_COLUMN_MASK = 0x7fffff;
const BLOCK_EXPONENT_MASK = 0x7f800000;

// The vertex that the block multiplies.
fn column_of(block: Block) -> u32 {
    return u32(block.high.w & BLOCK_COLUMN_MASK);
}

fn with_column(block: Block, column: u32) -> Block {
    return Block(block.low, vec4i(block.high.xyz, (block.high.w & BLOCK_EXPONENT_MASK) | i32(column)));
}

fn is_zero_block(block: Block) -> bool {
    return all(block.low == vec4i()) && all(block.high.xyz == vec3i());
}

fn join_low_bytes(words: vec3i) -> i32 {
    return ((words.x << 24u) >> 8u) | ((words.y & 255) << 8u) | (words.z & 255);
}

fn split_bytes(entry: i32) -> vec3i {
    return (vec3i(entry) >> vec3u(16u, 8u, 0u)) & vec3i(255);
}

fn block_entries(block: Block) -> mat3x3f {
    let low = vec4f(block.low >> vec4u(8u));
    let high = vec3f(block.high.xyz >> vec3u(8u));
    let last = vec2f(vec2i(join_low_bytes(block.low.xyz), join_low_bytes(block.high.xyz)));
    let unit_step = bitcast<f32>(block.high.w & BLOCK_EXPONENT_MASK);
    return mat3x3f(low.xyz, vec3f(low.w, high.xy), vec3f(high.z, last)) * unit_step;
}

fn quantise(entries: vec3f, steps_per_unit: f32) -> vec3i {
    return vec3i(clamp(round(entries * steps_per_unit), vec3f(-8388607.0), vec3f(8388607.0)));
}

fn pack_block(m: mat3x3f, column: u32) -> Block {
    let sizes = max(abs(m[0]), max(abs(m[1]), abs(m[2])));
    // The largest entry takes 23 bits and a sign.
    let exponent = max((bitcast<i32>(max(sizes.x, max(sizes.y, sizes.z))) & BLOCK_EXPONENT_MASK) - (22 << 23u), 1 << 23u);
    let steps_per_unit = bitcast<f32>((254 << 23u) - exponent);
    let a = quantise(m[0], steps_per_unit);
    let b = quantise(m[1], steps_per_unit);
    let c = quantise(m[2], steps_per_unit);
    return Block(
        (vec4i(a, b.x) << vec4u(8u)) | vec4i(split_bytes(c.y), 0),
        vec4i((vec3i(b.yz, c.x) << vec3u(8u)) | split_bytes(c.z), exponent | i32(column)),
    );
}
