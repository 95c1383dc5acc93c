//! The sink for `.glb` and `.usda`, which hold both the meshes and their animation.

use toile::export::{CacheDef, CacheWriter, Format, Sample};

use super::cache::export_failure;
use super::sink::{Frame, Sink};
use crate::destination::{DeferredFile, Destination, StagedFile};
use crate::failure::Outcome;

pub struct MeshAnimationSink {
    destination: Destination,
    writer: CacheWriter<DeferredFile>,
    with_normals: bool,
}

impl MeshAnimationSink {
    pub fn new(destination: &Destination, format: Format, def: CacheDef) -> Outcome<Self> {
        let writer = CacheWriter::new(DeferredFile::new(destination), format, def)
            .map_err(|error| export_failure(destination.path(), error))?;
        Ok(Self { destination: destination.clone(), writer, with_normals: format == Format::Glb })
    }
}

impl Sink for MeshAnimationSink {
    fn add(&mut self, frame: &Frame) -> Outcome {
        let samples = frame.positions.iter().zip(&frame.normals).map(|(positions, normals)| {
            let sample = Sample::new(positions);
            if self.with_normals { sample.with_normals(normals) } else { sample }
        });
        self.writer.write_frame(samples).map_err(|error| export_failure(self.destination.path(), error))
    }

    fn finish(self: Box<Self>) -> Outcome<Vec<StagedFile>> {
        let file = self.writer.finish().map_err(|error| export_failure(self.destination.path(), error))?;
        Ok(Vec::from_iter(file.into_staged()))
    }
}
