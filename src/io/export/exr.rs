//! The simplest OpenEXR file: uncompressed scan lines of 32-bit RGB.

use std::io::{self, Write};

const MAGIC_AND_VERSION: [u8; 8] = [0x76, 0x2f, 0x31, 0x01, 2, 0, 0, 0];
/// The format's code for a 32-bit float.
const FLOAT: u32 = 2;

/// `row` fills the texels of a row, counted from the top.
pub(super) fn write_exr(
    out: &mut dyn Write,
    [width, height]: [u32; 2],
    mut row: impl FnMut(u32, &mut [[f32; 3]]) -> io::Result<()>,
) -> io::Result<()> {
    let words = |words: &[u32]| words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<_>>();
    // Channels are listed and stored in alphabetical order.
    let mut channels = [b'B', b'G', b'R'].map(|name| [vec![name, 0], words(&[FLOAT, 0, 1, 1])].concat()).concat();
    channels.push(0);
    let (window, one) = (words(&[0, 0, width - 1, height - 1]), words(&[1_f32.to_bits()]));
    let mut header = MAGIC_AND_VERSION.to_vec();
    for (name, kind, value) in [
        ("channels", "chlist", &channels[..]),
        ("compression", "compression", &[0]),
        ("dataWindow", "box2i", &window),
        ("displayWindow", "box2i", &window),
        ("lineOrder", "lineOrder", &[0]),
        ("pixelAspectRatio", "float", &one),
        ("screenWindowCenter", "v2f", &[0; 8]),
        ("screenWindowWidth", "float", &one),
    ] {
        header.extend([format!("{name}\0{kind}\0").as_bytes(), &words(&[value.len() as u32]), value].concat());
    }
    header.push(0);
    out.write_all(&header)?;
    let (row_bytes, first_row) = (12 * width, header.len() as u64 + 8 * u64::from(height));
    (0..height.into())
        .try_for_each(|y: u64| out.write_all(&(first_row + y * u64::from(8 + row_bytes)).to_le_bytes()))?;
    let mut texels = vec![[0.0; 3]; width as usize];
    for y in 0..height {
        row(y, &mut texels)?;
        let planes = [2, 1, 0].into_iter().flat_map(|channel| texels.iter().map(move |texel| texel[channel].to_bits()));
        out.write_all(&words(&[y, row_bytes].into_iter().chain(planes).collect::<Vec<_>>()))?;
    }
    Ok(())
}
