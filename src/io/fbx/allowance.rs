//! The memory that reading one FBX file may take. Its arrays are deflated and its meshes and curves can be shared, so
//! without a limit a small file could exhaust memory.

use std::cell::Cell;

use ufbx::{AllocatorOpts, ErrorType};

use crate::error::{Error, Place, Result};

/// The parser's scratch memory, its result, and the meshes and clips that are made from that may each take this many
/// bytes, plus [`MAX_EXPANSION`] for each of the file's.
const BASE_BYTE_LIMIT: usize = 128 << 20;
const MAX_EXPANSION: usize = 48;

pub(super) struct Allowance<'a> {
    pub file: &'a Place,
    bytes_left: Cell<usize>,
}

impl<'a> Allowance<'a> {
    pub fn new(file_size: usize, file: &'a Place) -> Self {
        Self { file, bytes_left: file_size.saturating_mul(MAX_EXPANSION).saturating_add(BASE_BYTE_LIMIT).into() }
    }

    pub fn allocator(&self) -> AllocatorOpts {
        // To `ufbx`, 0 is no limit.
        AllocatorOpts { memory_limit: self.bytes_left.get().max(1), ..AllocatorOpts::default() }
    }

    /// Takes room for `count` elements. Call it before they are allocated.
    pub fn reserve(&self, count: usize, element_size: usize) -> Result<()> {
        let left = self.bytes_left.get().checked_sub(count.saturating_mul(element_size));
        self.bytes_left.set(left.ok_or_else(|| self.too_large())?);
        Ok(())
    }

    /// The error for a failure of `ufbx`, which may have run into the limit.
    pub fn explain(&self, error: &ufbx::Error) -> Error {
        match error.type_ {
            ErrorType::MemoryLimit | ErrorType::OutOfMemory => self.too_large(),
            _ => self
                .file
                .error(format!("this FBX file is damaged or cut short ({}); export it again", error.description)),
        }
    }

    fn too_large(&self) -> Error {
        self.file.error(format!(
            "it expands past the limit of {} MiB plus {MAX_EXPANSION} times its size; export fewer vertices or clips, \
             or export it as .glb",
            BASE_BYTE_LIMIT >> 20
        ))
    }
}
