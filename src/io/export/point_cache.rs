//! The PC2 and MDD writers. Both formats are a header, then three `f32` for each vertex in each frame.

use std::io::{self, Write};

use super::cache_def::CacheDef;
use super::encoder::Encoder;
use super::error::{ExportError, Result};
use super::sample::Sample;
use super::spool::Spool;

pub(super) const PC2_MAGIC: &[u8; 12] = b"POINTCACHE2\0";
/// The counts in both headers are signed 32-bit integers.
const MAX_COUNT: u32 = i32::MAX as u32;

#[derive(Clone, Copy, Debug)]
pub(super) enum Layout {
    /// Little-endian. The header is the magic, version, vertex count, start frame, frames per sample and frame count.
    Pc2,
    /// Big-endian. The header is the frame count, the vertex count, and each frame's time in seconds.
    Mdd,
}

impl Layout {
    fn encode(self, word: u32) -> [u8; 4] {
        match self {
            Self::Pc2 => word.to_le_bytes(),
            Self::Mdd => word.to_be_bytes(),
        }
    }

    pub fn decode(self, bytes: [u8; 4]) -> u32 {
        match self {
            Self::Pc2 => u32::from_le_bytes(bytes),
            Self::Mdd => u32::from_be_bytes(bytes),
        }
    }
}

enum Mode {
    /// The frame count is known, so the header and the frames go straight to the output.
    Streamed { frame_count: u32 },
    /// The frames wait until their count is known.
    Spooled(Spool),
}

pub(super) struct PointCacheEncoder {
    layout: Layout,
    mode: Mode,
    vertex_count: u32,
    frames_written: u32,
}

impl PointCacheEncoder {
    pub fn new(layout: Layout, def: &CacheDef) -> Result<Self> {
        let vertex_count: u64 = def.objects.iter().map(|object| object.vertex_count() as u64).sum();
        if vertex_count > MAX_COUNT.into() {
            let cause =
                format!("have {vertex_count} vertices, but a point cache holds {MAX_COUNT}; write several files");
            return Err(ExportError::invalid("objects", cause));
        }
        let mode = match def.frame_count {
            Some(frame_count) => Mode::Streamed { frame_count },
            None => Mode::Spooled(Spool::new(def.spool_folder.as_deref()).map_err(ExportError::io)?),
        };
        Ok(Self { layout, mode, vertex_count: vertex_count as u32, frames_written: 0 })
    }

    fn write_header(&self, out: &mut dyn Write, frame_count: u32, frame_time: f32) -> io::Result<()> {
        match self.layout {
            Layout::Pc2 => {
                let (version, start_frame, frames_per_sample) = (1, 0_f32, 1_f32);
                let words =
                    [version, self.vertex_count, start_frame.to_bits(), frames_per_sample.to_bits(), frame_count];
                out.write_all(PC2_MAGIC)?;
                out.write_all(words.map(|word| self.layout.encode(word)).as_flattened())
            }
            Layout::Mdd => {
                let times = (0..frame_count).map(|frame| (frame as f32 * frame_time).to_bits());
                let mut words = [frame_count, self.vertex_count].into_iter().chain(times);
                words.try_for_each(|word| out.write_all(&self.layout.encode(word)))
            }
        }
    }
}

impl Encoder for PointCacheEncoder {
    fn max_frames(&self) -> u32 {
        MAX_COUNT
    }

    fn required_frames(&self) -> Option<u32> {
        match self.mode {
            Mode::Streamed { frame_count } => Some(frame_count),
            Mode::Spooled(_) => None,
        }
    }

    fn write_frame(&mut self, out: &mut dyn Write, def: &CacheDef, samples: &[Sample<'_>]) -> io::Result<()> {
        if let (Mode::Streamed { frame_count }, 0) = (&self.mode, self.frames_written) {
            self.write_header(out, *frame_count, def.frame_time)?;
        }
        self.frames_written += 1;
        let placed: Vec<_> = samples.iter().map(Sample::placed_positions).collect();
        let coordinates = placed.iter().flat_map(|positions| positions.as_flattened());
        let words: Vec<_> = coordinates.map(|coordinate| self.layout.encode(coordinate.to_bits())).collect();
        match &mut self.mode {
            Mode::Streamed { .. } => out.write_all(words.as_flattened()),
            Mode::Spooled(spool) => spool.append(words.as_flattened()),
        }
    }

    fn finish(&mut self, out: &mut dyn Write, def: &CacheDef) -> io::Result<()> {
        if matches!(self.mode, Mode::Spooled(_)) {
            self.write_header(out, self.frames_written, def.frame_time)?;
        }
        match &mut self.mode {
            Mode::Streamed { .. } => Ok(()),
            Mode::Spooled(spool) => spool.copy_to(out),
        }
    }
}
