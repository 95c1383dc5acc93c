//! Reads PC2 and MDD files back, so that a bake can be continued.

use std::io::{self, ErrorKind, Read};

use super::format::Format;
use super::point_cache::{Layout, PC2_MAGIC};

/// Reads the frames of a PC2 or MDD file in order. Its memory is bounded by the bytes that the file really has,
/// whatever the header claims.
#[derive(Debug)]
pub struct PointCacheReader<R> {
    input: R,
    layout: Layout,
    vertex_count: u32,
    frame_count: u32,
    frames_read: u32,
}

impl<R: Read> PointCacheReader<R> {
    /// Reads the header. `format` must be [`Format::Pc2`] or [`Format::Mdd`].
    pub fn new(mut input: R, format: Format) -> io::Result<Self> {
        let layout = match format {
            Format::Pc2 => Layout::Pc2,
            Format::Mdd => Layout::Mdd,
            _ => return Err(io::Error::new(ErrorKind::InvalidInput, "only .pc2 and .mdd files are point caches")),
        };
        let mut read = |length| read_bytes(&mut input, length, "its header");
        let word = |bytes: &[u8], index: usize| layout.decode(bytes.as_chunks().0[index]);
        let (vertex_count, frame_count) = match layout {
            Layout::Pc2 => {
                let header = read(32)?;
                let words =
                    header.strip_prefix(PC2_MAGIC).ok_or_else(|| invalid("it does not start with POINTCACHE2"))?;
                (word(words, 1), word(words, 4))
            }
            Layout::Mdd => {
                let counts = read(8)?;
                let _frame_times = read(4 * u64::from(word(&counts, 0)))?;
                (word(&counts, 1), word(&counts, 0))
            }
        };
        if vertex_count == 0 {
            return Err(invalid("it has no vertices"));
        }
        Ok(Self { input, layout, vertex_count, frame_count, frames_read: 0 })
    }

    /// The number of vertices in each frame, over all objects.
    pub fn vertex_count(&self) -> u32 {
        self.vertex_count
    }

    /// The number of frames that the header states.
    pub fn frame_count(&self) -> u32 {
        self.frame_count
    }

    /// The next frame's positions, object after object, or `None` after the last frame.
    /// A file that is cut short, or that holds a NaN or an infinity, is an error.
    pub fn read_frame(&mut self) -> io::Result<Option<Vec<[f32; 3]>>> {
        if self.frames_read == self.frame_count {
            return Ok(None);
        }
        let frame = format!("frame {}", self.frames_read);
        let bytes = read_bytes(&mut self.input, 12 * u64::from(self.vertex_count), &frame)?;
        self.frames_read += 1;
        let decode = |words: &[[u8; 4]; 3]| words.map(|word| f32::from_bits(self.layout.decode(word)));
        let positions: Vec<_> = bytes.as_chunks().0.as_chunks().0.iter().map(decode).collect();
        match positions.iter().position(|position| !position.iter().all(|x| x.is_finite())) {
            Some(vertex) => Err(invalid(&format!("vertex {vertex} of its {frame} is not finite"))),
            None => Ok(Some(positions)),
        }
    }
}

/// Reads exactly `length` bytes. The buffer grows with the data, since `length` comes from the file.
fn read_bytes(input: &mut impl Read, length: u64, part: &str) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if input.take(length).read_to_end(&mut bytes)? as u64 != length {
        return Err(io::Error::new(ErrorKind::UnexpectedEof, format!("the point cache is cut short in {part}")));
    }
    Ok(bytes)
}

fn invalid(cause: &str) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, format!("the point cache is damaged: {cause}"))
}
