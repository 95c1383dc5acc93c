//! Small textures.

pub const GREEN: [u8; 4] = [0, 200, 0, 255];
pub const MAGENTA: [u8; 4] = [220, 0, 220, 255];

pub fn encode_png([width, height]: [u32; 2], colour: png::ColorType, depth: png::BitDepth, data: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width, height);
    encoder.set_color(colour);
    encoder.set_depth(depth);
    if colour == png::ColorType::Indexed {
        encoder.set_palette([&GREEN[..3], &MAGENTA[..3]].concat());
    }
    encoder.write_header().unwrap().write_image_data(data).unwrap();
    bytes
}

/// 16 texels square, with one colour in its upper half and another in its lower.
pub fn halves(upper: [u8; 4], lower: [u8; 4]) -> Vec<u8> {
    encode_png(
        [16; 2],
        png::ColorType::Rgba,
        png::BitDepth::Eight,
        [[upper; 128], [lower; 128]].concat().as_flattened(),
    )
}
