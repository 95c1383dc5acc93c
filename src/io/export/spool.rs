//! Temporary storage for frames, for the formats that can be written only when every frame is known.

use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};
use std::path::Path;

trait Storage: Read + Write + Seek + Send + Sync {}

impl<T: Read + Write + Seek + Send + Sync> Storage for T {}

/// A byte stream that is first appended to, and then read back.
pub(super) struct Spool(Box<dyn Storage>);

impl Spool {
    /// An unnamed file in `folder`, or memory if there is no folder.
    pub fn new(folder: Option<&Path>) -> io::Result<Self> {
        let Some(folder) = folder else { return Ok(Self(Box::new(Cursor::new(Vec::new())))) };
        let file = tempfile::tempfile_in(folder).map_err(|error| {
            io::Error::new(error.kind(), format!("no temporary file can be made in {}: {error}", folder.display()))
        })?;
        Ok(Self(Box::new(file)))
    }

    pub fn append(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.write_all(bytes)
    }

    /// Fills `bytes`, starting `offset` bytes into the stream.
    pub fn read_at(&mut self, offset: u64, bytes: &mut [u8]) -> io::Result<()> {
        self.0.seek(SeekFrom::Start(offset))?;
        self.0.read_exact(bytes)
    }

    /// Copies the whole stream to `out`.
    pub fn copy_to(&mut self, out: &mut dyn Write) -> io::Result<()> {
        self.0.rewind()?;
        io::copy(&mut self.0, out).map(drop)
    }
}
