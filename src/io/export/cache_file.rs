//! Writes a cache to a path, and replaces an older file atomically.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

use super::cache_def::CacheDef;
use super::cache_writer::CacheWriter;
use super::error::{ExportError, Result};
use super::format::Format;
use super::sample::Sample;

/// Writes a cache to a file, one frame at a time.
///
/// The file has a temporary name until [`CacheFile::finish`] renames it. After a failure, or a drop
/// without `finish`, the temporary file is deleted and an older file at the path is untouched.
#[derive(Debug)]
#[must_use = "the file is deleted unless `finish` is called"]
pub struct CacheFile {
    writer: CacheWriter<File>,
    temporary: TempPath,
    /// Absolute, with symbolic links followed, so that the rename replaces a link's target and not the link.
    target: PathBuf,
    /// As the caller gave it, for error messages.
    path: PathBuf,
}

impl CacheFile {
    /// Starts a cache in the [`Format`] that the path's extension names. The folder must exist.
    pub fn create(path: impl AsRef<Path>, def: CacheDef) -> Result<Self> {
        let path = path.as_ref();
        let format = Format::from_path(path).ok_or_else(|| {
            let cause = format!("is {}, but must end in .glb, .usda, .obj, .pc2 or .mdd", path.display());
            ExportError::invalid("path", cause)
        })?;
        Self::open(path, format, def).map_err(|error| error.with_path(path))
    }

    fn open(path: &Path, format: Format, mut def: CacheDef) -> Result<Self> {
        let target = path.canonicalize().or_else(|_| std::path::absolute(path)).map_err(ExportError::io)?;
        if target.exists() && !target.is_file() {
            return Err(ExportError::io(io::Error::other("it is a folder or a device; choose another name")));
        }
        let folder = target.parent().unwrap_or(Path::new("."));
        let mut builder = tempfile::Builder::new();
        // The mode of any new file, which the umask narrows. Temporary files are private by default.
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        let created = builder.prefix(".toile-").tempfile_in(folder);
        let (file, temporary) = created.map(NamedTempFile::into_parts).map_err(ExportError::io)?;
        def.spool_folder.get_or_insert_with(|| folder.into());
        Ok(Self { writer: CacheWriter::new(file, format, def)?, temporary, target, path: path.into() })
    }

    /// Adds a frame: one [`Sample`], or one slice of positions, for each object in order.
    pub fn write_frame<'a>(&mut self, samples: impl IntoIterator<Item = impl Into<Sample<'a>>>) -> Result<()> {
        self.writer.write_frame(samples).map_err(|error| error.with_path(&self.path))
    }

    /// Completes the file and gives it its name. Fails if no frame was written.
    pub fn finish(self) -> Result<()> {
        let Self { writer, temporary, target, path } = self;
        let rename = |()| temporary.persist(target).map_err(|failure| ExportError::io(failure.error));
        writer.finish().map(drop).and_then(rename).map_err(|error| error.with_path(&path))
    }
}
