//! The sink for `.obj`: a file for the last frame or for each frame, and one MTL file for all.

use std::io;

use toile::export::{CacheWriter, Format};

use super::cache::{Contents, export_failure, finish_with_side_files};
use super::sink::{Frame, Sink};
use crate::destination::{Destination, StagedFile};
use crate::failure::Outcome;

pub struct ObjSink {
    destination: Destination,
    contents: Contents,
    staged: Vec<StagedFile>,
}

impl ObjSink {
    pub fn new(destination: &Destination, contents: Contents) -> Self {
        Self { destination: destination.clone(), contents, staged: Vec::new() }
    }
}

impl Sink for ObjSink {
    fn side_files(&self) -> Vec<Destination> {
        let writer = CacheWriter::new(io::sink(), Format::Obj, self.contents.def.clone());
        writer.iter().flat_map(CacheWriter::side_files).map(|name| self.destination.side_file(&name)).collect()
    }

    fn needs_frame(&self, _: u32, is_last: bool) -> bool {
        is_last || self.destination.is_sequence()
    }

    fn add(&mut self, frame: &Frame) -> Outcome {
        let (file, staged) = self.destination.create(frame.index)?;
        let failure = |error| export_failure(staged.path(), error);
        let mut writer = CacheWriter::new(file, Format::Obj, self.contents.def.clone()).map_err(failure)?;
        self.contents.write_frame(&mut writer, frame).map_err(failure)?;
        if self.staged.is_empty() {
            self.staged = finish_with_side_files(writer, &self.destination)?.1;
        } else {
            writer.finish().map_err(failure)?;
        }
        self.staged.push(staged);
        Ok(())
    }

    fn finish(self: Box<Self>) -> Outcome<Vec<StagedFile>> {
        Ok(self.staged)
    }
}
