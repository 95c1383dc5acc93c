//! The interface that each format implements.

use std::io::{self, Write};

use super::cache_def::CacheDef;
use super::sample::Sample;

/// Turns checked frames into one format's bytes.
pub(super) trait Encoder: Send + Sync {
    /// The format's limit for these meshes.
    fn max_frames(&self) -> u32 {
        u32::MAX
    }

    /// The exact number of frames that the file must get, if its header is written ahead of them.
    fn required_frames(&self) -> Option<u32> {
        None
    }

    /// Writes one frame to `out`, or keeps the frame for `finish`.
    fn write_frame(&mut self, out: &mut dyn Write, def: &CacheDef, samples: &[Sample<'_>]) -> io::Result<()>;

    /// Writes the rest of the file. There has been at least one frame.
    fn finish(&mut self, out: &mut dyn Write, def: &CacheDef) -> io::Result<()>;

    /// The names of the files that belong beside the cache.
    fn side_files(&self) -> Vec<String> {
        Vec::new()
    }

    /// Writes the side file with this index, after `finish`.
    fn write_side_file(&mut self, _index: usize, _out: &mut dyn Write, _def: &CacheDef) -> io::Result<()> {
        Ok(())
    }
}
