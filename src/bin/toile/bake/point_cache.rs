//! Point caches: a header, then three floats a vertex for each sample.

use std::fs::File;
use std::io::{BufWriter, Write};

use toile::Mesh;

use super::{Destination, Frame, Sink, Staged};
use crate::failure::Outcome;

pub struct PointCache {
    file: BufWriter<File>,
    staged: Staged,
    encode: fn(f32) -> [u8; 4],
}

fn vertex_count(meshes: &[Mesh]) -> u32 {
    meshes.iter().map(|mesh| mesh.positions().len() as u32).sum()
}

impl PointCache {
    /// Point Cache 2 is little-endian.
    pub fn pc2(destination: &Destination, meshes: &[Mesh], frames: u32) -> Outcome<Self> {
        let (mut file, staged) = destination.create(0)?;
        let (version, start_frame, frames_a_sample) = (1, 0_f32, 1_f32);
        let header = [version, vertex_count(meshes), start_frame.to_bits(), frames_a_sample.to_bits(), frames + 1];
        staged.blame(file.write_all(&[b"POINTCACHE2\0", header.map(u32::to_le_bytes).as_flattened()].concat()))?;
        Ok(Self { file, staged, encode: f32::to_le_bytes })
    }

    /// LightWave's MDD is big-endian, and lists each sample's time in seconds.
    pub fn mdd(destination: &Destination, meshes: &[Mesh], frames: u32, frame_time: f32) -> Outcome<Self> {
        let (mut file, staged) = destination.create(0)?;
        let times = (0..=frames).map(|frame| (frame as f32 * frame_time).to_bits());
        let mut header = [frames + 1, vertex_count(meshes)].into_iter().chain(times);
        staged.blame(header.try_for_each(|word| file.write_all(&word.to_be_bytes())))?;
        Ok(Self { file, staged, encode: f32::to_be_bytes })
    }
}

impl Sink for PointCache {
    fn add(&mut self, frame: &Frame) -> Outcome {
        let mut coordinates = frame.positions.iter().flatten().flatten();
        self.staged.blame(coordinates.try_for_each(|&coordinate| self.file.write_all(&(self.encode)(coordinate))))
    }

    fn finish(mut self: Box<Self>) -> Outcome<Vec<Staged>> {
        self.staged.blame(self.file.flush())?;
        Ok(vec![self.staged])
    }
}
