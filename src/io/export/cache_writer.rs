//! Checks frames, and passes them to a format's encoder.

use std::fmt;
use std::io::{self, BufWriter, Write};

use super::cache_def::CacheDef;
use super::encoder::Encoder;
use super::error::{ExportError, Result};
use super::format::Format;
use super::gltf::{GlbEncoder, VatEncoder};
use super::obj::ObjEncoder;
use super::point_cache::{Layout, PointCacheEncoder};
use super::sample::{Sample, check_frame};
use super::usd::UsdaEncoder;

/// Writes a cache to any [`Write`], one frame at a time. The output needs no buffer and no [`io::Seek`].
///
/// The output is a valid file only after [`CacheWriter::finish`].
///
/// ```
/// use toile::Mesh;
/// use toile::export::{CacheDef, CacheWriter, Format, Object};
///
/// let mesh = Mesh::grid([2, 2], [1.0, 1.0])?;
/// let def = CacheDef::new([Object::new("sheet", mesh.clone())], 1.0 / 24.0);
/// let mut cache = CacheWriter::new(Vec::new(), Format::Usda, def)?;
/// cache.write_frame([mesh.positions()])?;
/// assert!(cache.finish()?.starts_with(b"#usda 1.0"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[must_use = "a cache is incomplete until `finish` is called"]
pub struct CacheWriter<W: Write> {
    out: W,
    def: CacheDef,
    encoder: Box<dyn Encoder>,
    frames_written: u32,
    /// An I/O error may have left part of a frame in the output or the spool.
    has_failed: bool,
}

impl<W: Write> CacheWriter<W> {
    /// Checks `def`. Nothing is written before the first frame.
    pub fn new(out: W, format: Format, def: CacheDef) -> Result<Self> {
        def.check()?;
        let encoder: Box<dyn Encoder> = match format {
            Format::Glb => Box::new(GlbEncoder::new(&def)?),
            Format::Usda => Box::new(UsdaEncoder::new(&def)?),
            Format::Obj => Box::new(ObjEncoder::new(&def)),
            Format::Vat => Box::new(VatEncoder::new(&def)?),
            Format::Pc2 => Box::new(PointCacheEncoder::new(Layout::Pc2, &def)?),
            Format::Mdd => Box::new(PointCacheEncoder::new(Layout::Mdd, &def)?),
        };
        let max_frames = encoder.max_frames();
        if def.frame_count.is_some_and(|count| count > max_frames) {
            return Err(ExportError::TooManyFrames { max_frames });
        }
        Ok(Self { out, def, encoder, frames_written: 0, has_failed: false })
    }

    /// Adds a frame: one [`Sample`], or one slice of positions, for each object in order.
    /// Whatever the format can write at once is flushed to the output.
    pub fn write_frame<'a>(&mut self, samples: impl IntoIterator<Item = impl Into<Sample<'a>>>) -> Result<()> {
        let max_frames = self.encoder.max_frames();
        if self.frames_written == max_frames {
            return Err(ExportError::TooManyFrames { max_frames });
        }
        if self.def.frame_count == Some(self.frames_written) {
            let cause =
                format!("is {}, and that many frames are written; raise it or leave it out", self.frames_written);
            return Err(ExportError::invalid("frame_count", cause));
        }
        let samples: Vec<_> = samples.into_iter().map(Into::into).collect();
        check_frame(self.frames_written, &self.def.objects, &samples)?;
        self.encode(|encoder, out, def| encoder.write_frame(out, def, &samples))?;
        self.frames_written += 1;
        Ok(())
    }

    /// The names of the files that the cache needs in its folder: an OBJ's MTL file, the textures of OBJ and USD, and
    /// vertex animation textures. No name has a folder in it.
    pub fn side_files(&self) -> Vec<String> {
        self.encoder.side_files()
    }

    /// Completes the cache, flushes the output and returns it. Fails if no frame was written. It writes no side files.
    pub fn finish(mut self) -> Result<W> {
        self.complete().map(|()| self.out)
    }

    /// As [`CacheWriter::finish`], and writes each of the [side files](CacheWriter::side_files) to what `create` gives for its name.
    pub fn finish_with_side_files<F: Write>(mut self, mut create: impl FnMut(&str) -> io::Result<F>) -> Result<W> {
        self.complete()?;
        for (index, name) in self.side_files().iter().enumerate() {
            let mut out = BufWriter::new(create(name).map_err(ExportError::io)?);
            self.encoder
                .write_side_file(index, &mut out, &self.def)
                .and_then(|()| out.flush())
                .map_err(ExportError::io)?;
        }
        Ok(self.out)
    }

    fn complete(&mut self) -> Result<()> {
        self.check_not_failed()?;
        let written = self.frames_written;
        if written == 0 {
            return Err(ExportError::invalid(
                "frames",
                "are missing; call `write_frame` at least once before `finish`",
            ));
        }
        if let Some(count) = self.encoder.required_frames().filter(|&count| count != written) {
            let cause =
                format!("is {count}, but only {written} frame(s) were written; leave it out if it is not known");
            return Err(ExportError::invalid("frame_count", cause));
        }
        self.encode(|encoder, out, def| encoder.finish(out, def))
    }

    /// Runs one call of the encoder on the buffered output, and remembers a failure.
    fn encode(
        &mut self,
        call: impl FnOnce(&mut dyn Encoder, &mut dyn Write, &CacheDef) -> io::Result<()>,
    ) -> Result<()> {
        self.check_not_failed()?;
        let mut out = BufWriter::new(&mut self.out);
        let result = call(self.encoder.as_mut(), &mut out, &self.def).and_then(|()| out.flush());
        self.has_failed = result.is_err();
        result.map_err(ExportError::io)
    }

    fn check_not_failed(&self) -> Result<()> {
        if self.has_failed {
            return Err(ExportError::io(io::Error::other("an earlier write failed; start the cache again")));
        }
        Ok(())
    }
}

impl<W: Write> fmt::Debug for CacheWriter<W> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "CacheWriter({} objects, {} frames)", self.def.objects.len(), self.frames_written)
    }
}
