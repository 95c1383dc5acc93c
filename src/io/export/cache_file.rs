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

/// Writes a cache to a file, one frame at a time, with its [side files](CacheWriter::side_files) in the same folder.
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
        Self::create_as(path, format, def)
    }

    /// As [`CacheFile::create`], in this format whatever the extension.
    pub fn create_as(path: impl AsRef<Path>, format: Format, def: CacheDef) -> Result<Self> {
        Self::open(path.as_ref(), format, def).map_err(|error| error.with_path(path.as_ref()))
    }

    fn open(path: &Path, format: Format, mut def: CacheDef) -> Result<Self> {
        let target = path.canonicalize().or_else(|_| std::path::absolute(path)).map_err(ExportError::io)?;
        if target.exists() && !target.is_file() {
            return Err(ExportError::io(io::Error::other("it is a folder or a device; choose another name")));
        }
        let folder = target.parent().unwrap_or(Path::new("."));
        let (file, temporary) = temporary_in(folder).map_err(ExportError::io)?;
        def.name = path.file_stem().unwrap_or_default().to_string_lossy().into();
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
        let mut files = Vec::new();
        let finished = writer.finish_with_side_files(|name| {
            let (file, temporary) = temporary_in(target.parent().unwrap_or(Path::new(".")))?;
            files.push((temporary, target.with_file_name(name)));
            Ok(file)
        });
        drop(finished.map_err(|error| error.with_path(&path))?);
        let rename = |(temporary, target): (TempPath, PathBuf)| temporary.persist(target);
        let renamed = files.into_iter().chain([(temporary, target)]).try_for_each(rename);
        renamed.map_err(|failure| ExportError::io(failure.error).with_path(&path))
    }
}

fn temporary_in(folder: &Path) -> io::Result<(File, TempPath)> {
    let mut builder = tempfile::Builder::new();
    // The mode of any new file, which the umask narrows. Temporary files are private by default.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    builder.prefix(".toile-").tempfile_in(folder).map(NamedTempFile::into_parts)
}
