//! Point Cache 2: a 32-byte header, then three little-endian floats a vertex for each sample.

use std::fs::File;
use std::io::{BufWriter, Write};

use toile::Mesh;

use super::{Destination, Frame, Sink, Staged};
use crate::failure::Outcome;

pub struct Pc2 {
    file: BufWriter<File>,
    staged: Staged,
}

impl Pc2 {
    pub fn new(destination: &Destination, meshes: &[Mesh], frames: u32) -> Outcome<Self> {
        let (mut file, staged) = destination.create(0)?;
        let vertices: usize = meshes.iter().map(|mesh| mesh.positions().len()).sum();
        let (version, start_frame, frames_a_sample) = (1, 0_f32, 1_f32);
        let header = [version, vertices as u32, start_frame.to_bits(), frames_a_sample.to_bits(), frames + 1];
        staged.blame(file.write_all(&[b"POINTCACHE2\0", header.map(u32::to_le_bytes).as_flattened()].concat()))?;
        Ok(Self { file, staged })
    }
}

impl Sink for Pc2 {
    fn wants(&self, _: u32, _: bool) -> bool {
        true
    }

    fn add(&mut self, frame: &Frame) -> Outcome {
        let mut coordinates = frame.positions.iter().flatten().flatten();
        self.staged.blame(coordinates.try_for_each(|coordinate| self.file.write_all(&coordinate.to_le_bytes())))
    }

    fn finish(mut self: Box<Self>) -> Outcome<Vec<Staged>> {
        self.staged.blame(self.file.flush())?;
        Ok(vec![self.staged])
    }
}
