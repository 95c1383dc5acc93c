//! The sink for `.pc2` and `.mdd`, which can be resumed, and shortened when a bake ends early.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufReader, BufWriter};

use toile::export::{CacheDef, CacheWriter, Format, PointCacheReader};

use super::cache::export_failure;
use super::sink::{Frame, Sink};
use crate::destination::{Destination, StagedFile};
use crate::failure::{Failure, Outcome};

/// How far a resumed cache's vertex may lie from the snapshot's, since another adapter may round differently:
/// in metres, and as a fraction of the coordinate.
const ABSOLUTE_TOLERANCE: f32 = 1e-4;
const RELATIVE_TOLERANCE: f32 = 1e-6;

pub struct PointCacheSink {
    destination: Destination,
    format: Format,
    def: CacheDef,
    writer: CacheWriter<BufWriter<File>>,
    staged: StagedFile,
    frames_written: u32,
    /// After a resume, the old file's copy of the next frame. The snapshot must match it.
    expected_frame: Option<Vec<[f32; 3]>>,
}

impl PointCacheSink {
    /// The frames before `first` are copied from the file that this output will replace.
    pub fn new(destination: &Destination, format: Format, def: CacheDef, first: u32) -> Outcome<Self> {
        let (file, staged) = destination.create(0)?;
        let writer =
            CacheWriter::new(file, format, def.clone()).map_err(|error| export_failure(staged.path(), error))?;
        let destination = destination.clone();
        let mut sink = Self { destination, format, def, writer, staged, frames_written: 0, expected_frame: None };
        if first > 0 {
            sink.resume_at(first)?;
        }
        Ok(sink)
    }

    fn resume_at(&mut self, first: u32) -> Outcome {
        let mut old = self.reader(File::open(self.destination.path())).map_err(|error| self.mismatch(error))?;
        let (frames, vertices) = (old.frame_count(), old.vertex_count());
        if frames <= first || vertices as usize != self.vertex_counts().sum::<usize>() {
            return Err(self.mismatch(format!("it has {frames} samples of {vertices} vertices")));
        }
        for _ in 0..first {
            let positions = old.read_frame().map_err(|error| self.mismatch(error))?;
            self.write_joined(&positions.unwrap_or_default())?;
        }
        self.expected_frame = old.read_frame().map_err(|error| self.mismatch(error))?;
        Ok(())
    }

    fn reader(&self, file: io::Result<File>) -> io::Result<PointCacheReader<BufReader<File>>> {
        PointCacheReader::new(BufReader::new(file?), self.format)
    }

    fn vertex_counts(&self) -> impl Iterator<Item = usize> {
        self.def.objects.iter().map(|object| object.mesh.positions().len())
    }

    /// Writes a frame that is given as one list for all objects, as a point cache stores it.
    fn write_joined(&mut self, mut positions: &[[f32; 3]]) -> Outcome {
        let samples = self.vertex_counts().map(|count| positions.split_off(..count).unwrap_or_default()).collect();
        self.write(samples)
    }

    fn write(&mut self, samples: Vec<&[[f32; 3]]>) -> Outcome {
        self.frames_written += 1;
        self.writer.write_frame(samples).map_err(|error| export_failure(self.staged.path(), error))
    }

    /// The error for an old file that does not belong to the snapshot.
    fn mismatch(&self, cause: impl Display) -> Failure {
        let path = self.destination.path().display();
        Failure::bad_input(format!(
            "cannot go on with {path}: {cause}; name the cache that was baked with this snapshot"
        ))
    }
}

impl Sink for PointCacheSink {
    fn add(&mut self, frame: &Frame) -> Outcome {
        if let Some(expected) = self.expected_frame.take() {
            let is_close =
                |(old, new): (&f32, &f32)| (old - new).abs() <= ABSOLUTE_TOLERANCE + RELATIVE_TOLERANCE * new.abs();
            if !expected.iter().flatten().zip(frame.positions.iter().flatten().flatten()).all(is_close) {
                return Err(self.mismatch(format!("its frame {} is not the snapshot's", frame.index)));
            }
        }
        self.write(frame.positions.iter().map(Vec::as_slice).collect())
    }

    fn finish(self: Box<Self>) -> Outcome<Vec<StagedFile>> {
        if self.def.frame_count == Some(self.frames_written) {
            self.writer.finish().map_err(|error| export_failure(self.staged.path(), error))?;
            return Ok(vec![self.staged]);
        }
        // The bake was interrupted or came to rest, so the header states too many frames. An MDD header's length depends on
        // that count, so the frames are copied to a new file.
        let def = self.def.clone().with_frame_count(self.frames_written);
        let mut shorter = Self::new(&self.destination, self.format, def, 0)?;
        let mut partial = self.staged.check(self.reader(self.staged.reopen()))?;
        for _ in 0..self.frames_written {
            shorter.write_joined(&self.staged.check(partial.read_frame())?.unwrap_or_default())?;
        }
        Box::new(shorter).finish()
    }
}
