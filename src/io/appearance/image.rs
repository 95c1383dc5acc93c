//! Texture images, which keep the bytes of their PNG or JPEG files.

use std::fmt;
use std::io::Cursor;
use std::sync::Arc;

use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use crate::error::{Error, Result};

/// The longest side that GPUs commonly take, and the texels of 8192², which decode to 256 MiB.
const MAX_SIDE: u32 = 16_384;
const MAX_TEXELS: u64 = 1 << 26;

const PNG_MAGIC: &[u8] = b"\x89PNG\r\n\x1a\n";
const JPEG_MAGIC: &[u8] = b"\xff\xd8\xff";

/// A PNG or JPEG file. Clones share their data.
#[derive(Clone, Eq)]
pub struct Image(Arc<File>);

#[derive(PartialEq, Eq)]
struct File {
    name: String,
    /// Empty while the image is only a path.
    bytes: Vec<u8>,
    is_external: bool,
}

/// A decoded image.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pixels {
    /// The width and height.
    pub size: [u32; 2],
    /// Row after row, from the top.
    pub rgba: Vec<[u8; 4]>,
}

type Decoded<T> = std::result::Result<T, String>;

impl Image {
    /// An image from a file's bytes. Fails if they do not decode, or hold more than 8192² texels.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Result<Self> {
        let image = Self::embedded(name, bytes.into());
        image.decode().map(|_| image)
    }

    /// Bytes from inside a mesh file. They are checked when the mesh's textures are loaded.
    pub(crate) fn embedded(name: impl Into<String>, bytes: Vec<u8>) -> Self {
        Self(Arc::new(File { name: name.into(), bytes, is_external: false }))
    }

    /// A path as a mesh file writes it, relative to that file. It is read when the mesh's textures are loaded.
    pub(crate) fn external(path: impl Into<String>) -> Self {
        Self(Arc::new(File { name: path.into(), bytes: Vec::new(), is_external: true }))
    }

    /// Any text: a file's name without its extension, or the name that an embedded image has.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The file's contents.
    pub fn bytes(&self) -> &[u8] {
        &self.0.bytes
    }

    pub(crate) fn external_path(&self) -> Option<&str> {
        self.0.is_external.then_some(&self.0.name)
    }

    /// The same for clones, while any of them lives.
    pub(crate) fn identity(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    pub(crate) fn is_jpeg(&self) -> bool {
        self.bytes().starts_with(JPEG_MAGIC)
    }

    /// The texels, at 8 bits a channel.
    pub fn decode(&self) -> Result<Pixels> {
        self.try_decode(&mut 0).map_err(|cause| Error::invalid("image", format!("{:?} {cause}", self.name())))
    }

    /// An error is a cause and a remedy, to follow the image's name. `texels` gets the count that the decoder set out to fill.
    pub(crate) fn try_decode(&self, texels: &mut u64) -> Decoded<Pixels> {
        match self.bytes() {
            bytes if bytes.starts_with(PNG_MAGIC) => decode_png(bytes, texels),
            bytes if bytes.starts_with(JPEG_MAGIC) => decode_jpeg(bytes, texels),
            [] => Err("is empty; save it again".into()),
            _ => Err("is no PNG or JPEG image; convert it to one of them".into()),
        }
    }
}

fn damaged(cause: impl fmt::Display) -> String {
    format!("is damaged ({}); save it again", cause.to_string().trim().trim_end_matches('.').escape_debug())
}

/// The number of texels, from a header, before any memory is taken for them.
fn check_size([width, height]: [u32; 2]) -> Decoded<usize> {
    let texels = u64::from(width) * u64::from(height);
    if texels == 0 || texels > MAX_TEXELS || width.max(height) > MAX_SIDE {
        return Err(format!(
            "has {width}×{height} texels, outside the limits of 8192² and {MAX_SIDE} a side; resize it"
        ));
    }
    Ok(texels as usize)
}

fn decode_png(bytes: &[u8], claimed: &mut u64) -> Decoded<Pixels> {
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::normalize_to_color8() | png::Transformations::ALPHA);
    // These chunks are compressed, and nothing here needs them.
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let header = decoder.read_header_info().map_err(damaged)?;
    let size = [header.width, header.height];
    let texels = check_size(size)?;
    *claimed = texels as u64;
    let mut reader = decoder.read_info().map_err(damaged)?;
    let mut rgba = vec![[0; 4]; texels];
    let frame = reader.next_frame(rgba.as_flattened_mut()).map_err(damaged)?;
    widen(&mut rgba, frame.color_type.samples());
    Ok(Pixels { size, rgba })
}

/// Turns the texels of fewer `channels` that are packed at the start of `rgba` into RGBA, in place.
fn widen(rgba: &mut [[u8; 4]], channels: usize) {
    for texel in (0..rgba.len()).rev().filter(|_| channels < 4) {
        rgba[texel] = match rgba.as_flattened()[channels * texel..][..channels] {
            [grey, alpha] => [grey, grey, grey, alpha],
            [red, green, blue] => [red, green, blue, 255],
            ref grey => [grey[0], grey[0], grey[0], 255],
        };
    }
}

fn decode_jpeg(bytes: &[u8], claimed: &mut u64) -> Decoded<Pixels> {
    let largest = usize::from(u16::MAX);
    let options = DecoderOptions::default().set_max_width(largest).set_max_height(largest);
    let mut decoder =
        JpegDecoder::new_with_options(Cursor::new(bytes), options.jpeg_set_out_colorspace(ColorSpace::RGB));
    decoder.decode_headers().map_err(damaged)?;
    let size = decoder.info().map_or([0; 2], |info| [info.width, info.height].map(u32::from));
    let texels = check_size(size)?;
    // The decoder fills in what is missing, so a cut file would pass. A block of 8² takes at least one bit.
    let last_scan = bytes.windows(2).rposition(|marker| marker == b"\xff\xda").unwrap_or(0);
    if texels / (64 * 8) > bytes.len() || !bytes[last_scan..].windows(2).any(|marker| marker == b"\xff\xd9") {
        return Err(damaged("it is cut short"));
    }
    *claimed = texels as u64;
    let mut rgba = vec![[0; 4]; texels];
    decoder.decode_into(&mut rgba.as_flattened_mut()[..3 * texels]).map_err(damaged)?;
    widen(&mut rgba, 3);
    Ok(Pixels { size, rgba })
}

impl Pixels {
    /// Builds an image from a channel of another for each of its own. A channel that has no source is white.
    /// The result is as large as the largest source.
    pub(crate) fn pack(sources: [Option<(&Self, usize)>; 4]) -> Self {
        let sizes = sources.iter().flatten().map(|(pixels, _)| pixels.size);
        let size = sizes.max_by_key(|[width, height]| width * height).unwrap_or([1; 2]);
        let texel = |x: u32, y: u32| {
            sources.map(|source| {
                source.map_or(255, |(pixels, channel)| {
                    let [width, height] = pixels.size;
                    pixels.rgba[(y * height / size[1] * width + x * width / size[0]) as usize][channel]
                })
            })
        };
        Self { size, rgba: (0..size[1]).flat_map(|y| (0..size[0]).map(move |x| texel(x, y))).collect() }
    }

    pub(crate) fn is_opaque(&self) -> bool {
        self.rgba.iter().all(|texel| texel[3] == 255)
    }

    pub(crate) fn encode(&self, name: impl Into<String>) -> Image {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.size[0], self.size[1]);
        encoder.set_color(png::ColorType::Rgba);
        let written = encoder.write_header().and_then(|mut writer| writer.write_image_data(self.rgba.as_flattened()));
        written.expect("the size is that of a decoded image, and memory takes every write");
        Image::embedded(name, bytes)
    }
}

impl PartialEq for Image {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0 == other.0
    }
}

impl fmt::Debug for Image {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Image({:?}, {} bytes)", self.name(), self.bytes().len())
    }
}

impl fmt::Debug for Pixels {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Pixels({}×{})", self.size[0], self.size[1])
    }
}
