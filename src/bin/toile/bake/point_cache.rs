//! Point caches: a header, then three floats a vertex for each sample.

use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Seek, SeekFrom, Write};

use toile::Mesh;

use super::{Destination, Format, Frame, Sink, Staged};
use crate::failure::{Failure, Outcome};

pub struct PointCache {
    destination: Destination,
    file: BufWriter<File>,
    staged: Staged,
    vertices: u32,
    frame_time: f32,
    /// As the header has them, and as written so far.
    promised_samples: u32,
    samples: u32,
    /// In a resumed cache, the older file's sample of the frame that comes first.
    seam: Option<Vec<[u8; 4]>>,
}

impl PointCache {
    pub fn new(destination: &Destination, meshes: &[Mesh], frames: u32, frame_time: f32) -> Outcome<Self> {
        let vertices = meshes.iter().map(|mesh| mesh.positions().len() as u32).sum();
        Self::with_samples(destination, vertices, frames + 1, frame_time)
    }

    fn with_samples(destination: &Destination, vertices: u32, promised_samples: u32, frame_time: f32) -> Outcome<Self> {
        let (file, staged) = destination.create(0)?;
        let destination = destination.clone();
        let mut cache =
            Self { destination, file, staged, vertices, frame_time, promised_samples, samples: 0, seam: None };
        let written = cache.write_header();
        cache.staged.blame(written).map(|()| cache)
    }

    /// Point Cache 2 is little-endian. LightWave's MDD is big-endian, and lists each sample's time in seconds.
    fn write_header(&mut self) -> io::Result<()> {
        if self.destination.format == Format::Pc2 {
            let (version, start_frame, frames_a_sample) = (1, 0_f32, 1_f32);
            let words =
                [version, self.vertices, start_frame.to_bits(), frames_a_sample.to_bits(), self.promised_samples];
            return self.file.write_all(&[b"POINTCACHE2\0", words.map(u32::to_le_bytes).as_flattened()].concat());
        }
        let times = (0..self.promised_samples).map(|frame| (frame as f32 * self.frame_time).to_bits());
        let mut words = [self.promised_samples, self.vertices].into_iter().chain(times);
        words.try_for_each(|word| self.file.write_all(&word.to_be_bytes()))
    }

    /// Starts with the first samples of another cache of the same format and vertices, and returns its rest.
    fn copy_from(&mut self, source: File, samples: u32) -> io::Result<impl Read + use<>> {
        let (mut source, mut words) = (BufReader::new(source), [[0; 4]; 8]);
        let is_pc2 = self.destination.format == Format::Pc2;
        source.read_exact(words[..if is_pc2 { 8 } else { 2 }].as_flattened_mut())?;
        let [held, vertices] = if is_pc2 {
            [words[7], words[4]].map(u32::from_le_bytes)
        } else {
            [words[0], words[1]].map(u32::from_be_bytes)
        };
        source.seek(SeekFrom::Current(if is_pc2 { 0 } else { 4 * i64::from(held) }))?;
        let bytes = 12 * u64::from(vertices) * u64::from(samples);
        if vertices != self.vertices || io::copy(&mut source.by_ref().take(bytes), &mut self.file)? != bytes {
            return Err(io::Error::other(format!("it has {held} samples of {vertices} vertices")));
        }
        self.samples = samples;
        Ok(source)
    }

    /// Keeps the samples before frame `first` of the file that it will replace.
    pub fn resumed_at(mut self, first: u32) -> Outcome<Self> {
        if first > 0 {
            let mut seam = vec![[0; 4]; 3 * self.vertices as usize];
            let rest = File::open(self.destination.path()).and_then(|source| self.copy_from(source, first));
            rest.and_then(|mut rest| rest.read_exact(seam.as_flattened_mut())).map_err(|error| self.misfit(error))?;
            self.seam = Some(seam);
        }
        Ok(self)
    }

    fn check_seam(&self, seam: &[[u8; 4]], frame: &Frame) -> Outcome {
        let decode = if self.destination.format == Format::Pc2 { f32::from_le_bytes } else { f32::from_be_bytes };
        // Another adapter may round differently.
        let is_same = |(&old, new): (&[u8; 4], &f32)| (decode(old) - new).abs() <= 1e-4 + 1e-6 * new.abs();
        match seam.iter().zip(frame.positions.iter().flatten().flatten()).all(is_same) {
            true => Ok(()),
            false => Err(self.misfit(format!("its frame {} is not the snapshot's", frame.index))),
        }
    }

    fn misfit(&self, cause: impl std::fmt::Display) -> Failure {
        let path = self.destination.path().display();
        Failure::bad_input(format!(
            "cannot go on with {path}: {cause}; name the cache that was baked with this snapshot"
        ))
    }
}

impl Sink for PointCache {
    fn add(&mut self, frame: &Frame) -> Outcome {
        self.seam.take().map_or(Ok(()), |seam| self.check_seam(&seam, frame))?;
        let encode = if self.destination.format == Format::Pc2 { f32::to_le_bytes } else { f32::to_be_bytes };
        let mut coordinates = frame.positions.iter().flatten().flatten();
        self.samples += 1;
        self.staged.blame(coordinates.try_for_each(|&coordinate| self.file.write_all(&encode(coordinate))))
    }

    fn finish(mut self: Box<Self>) -> Outcome<Vec<Staged>> {
        self.staged.blame(self.file.flush())?;
        if self.samples == self.promised_samples {
            return Ok(vec![self.staged]);
        }
        // The bake was interrupted, and an MDD's header grows with its samples.
        let mut shorter = Self::with_samples(&self.destination, self.vertices, self.samples, self.frame_time)?;
        self.staged.blame(self.staged.reopen().and_then(|source| shorter.copy_from(source, self.samples)))?;
        Box::new(shorter).finish()
    }
}
