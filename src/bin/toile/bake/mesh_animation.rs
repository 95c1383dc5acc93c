//! The sink for `.glb`, `.usda` and vertex animation textures, which hold both the meshes and their animation.

use toile::export::{CacheWriter, Format};

use super::cache::{Contents, export_failure, finish_with_side_files};
use super::sink::{Frame, Sink};
use crate::destination::{DeferredFile, Destination, StagedFile};
use crate::failure::Outcome;

pub struct MeshAnimationSink {
    destination: Destination,
    contents: Contents,
    writer: CacheWriter<DeferredFile>,
}

impl MeshAnimationSink {
    pub fn new(destination: &Destination, format: Format, contents: Contents, frame_count: u32) -> Outcome<Self> {
        let def = contents.def.clone().with_frame_count(frame_count);
        let writer = CacheWriter::new(DeferredFile::new(destination), format, def)
            .map_err(|error| export_failure(destination.path(), error))?;
        Ok(Self { destination: destination.clone(), contents, writer })
    }
}

impl Sink for MeshAnimationSink {
    fn side_files(&self) -> Vec<Destination> {
        self.writer.side_files().iter().map(|name| self.destination.side_file(name)).collect()
    }

    fn add(&mut self, frame: &Frame) -> Outcome {
        self.contents
            .write_frame(&mut self.writer, frame)
            .map_err(|error| export_failure(self.destination.path(), error))
    }

    fn finish(self: Box<Self>) -> Outcome<Vec<StagedFile>> {
        let (file, mut staged) = finish_with_side_files(self.writer, &self.destination)?;
        staged.extend(file.into_staged());
        Ok(staged)
    }
}
