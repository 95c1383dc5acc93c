//! A temporary file of equal-sized records, which holds frames until they are drawn.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom, Write};
use std::path::PathBuf;

use crate::destination::Destination;
use crate::failure::{Failure, Outcome};

pub struct Spool {
    file: File,
    /// The output that errors name.
    output: PathBuf,
    record_length: usize,
}

impl Spool {
    /// An unnamed file in the output's folder.
    pub fn beside(destination: &Destination) -> Outcome<Self> {
        let file =
            tempfile::tempfile_in(destination.folder()).map_err(|error| Failure::writing(destination.path(), error))?;
        Ok(Self { file, output: destination.path().into(), record_length: 0 })
    }

    pub fn push(&mut self, record: &[f32]) -> Outcome {
        self.record_length = record.len();
        self.file.write_all(bytemuck::cast_slice(record)).map_err(|error| Failure::writing(&self.output, error))
    }

    pub fn read(&self, index: usize) -> Outcome<Vec<f32>> {
        let (mut file, mut record) = (&self.file, vec![0.0; self.record_length]);
        let start = SeekFrom::Start(index as u64 * size_of_val(&record[..]) as u64);
        let read = file.seek(start).and_then(|_| file.read_exact(bytemuck::cast_slice_mut(&mut record)));
        read.map(|()| record).map_err(|error| Failure::writing(&self.output, error))
    }
}
