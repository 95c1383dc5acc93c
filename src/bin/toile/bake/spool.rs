//! Frames on disk, for outputs that can be written only when all are known.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::PathBuf;

use bytemuck::Pod;

use super::Destination;
use crate::failure::{Failure, Outcome};

/// Its records are all as long as each other.
pub struct Spool {
    file: File,
    output: PathBuf,
    record_bytes: usize,
}

impl Spool {
    pub fn beside(destination: &Destination) -> Outcome<Self> {
        let file =
            tempfile::tempfile_in(destination.folder()).map_err(|error| Failure::writing(destination.path(), error))?;
        Ok(Self { file, output: destination.path().into(), record_bytes: 0 })
    }

    pub fn push<T: Pod>(&mut self, record: &[T]) -> Outcome {
        self.record_bytes = size_of_val(record);
        self.file.write_all(bytemuck::cast_slice(record)).map_err(|error| Failure::writing(&self.output, error))
    }

    pub fn read<T: Pod>(&self, index: usize) -> io::Result<Vec<T>> {
        self.read_part(index, 0..self.record_bytes / size_of::<T>())
    }

    pub fn read_part<T: Pod>(&self, index: usize, items: std::ops::Range<usize>) -> io::Result<Vec<T>> {
        let mut record = vec![T::zeroed(); items.len()];
        let start = index as u64 * self.record_bytes as u64 + (items.start * size_of::<T>()) as u64;
        (&self.file).seek(io::SeekFrom::Start(start))?;
        (&self.file).read_exact(bytemuck::cast_slice_mut(&mut record)).map(|()| record)
    }
}
