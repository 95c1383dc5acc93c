//! Finds and reads files, in memory or on disk. No other reader touches the file system.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::fmt::{self, Display};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::error::{Place, Result, suggest};

const MAX_FILE_BYTES: u64 = 2 << 30;

/// Where a reader finds the files that its input names: a scene's meshes, a fabric's `base`, a glTF file's buffers.
///
/// Files given by [`FileSource::with_file`] come before files on disk. The default is [`FileSource::empty`].
/// Clones share the files' bytes.
///
/// ```
/// # #[cfg(feature = "any-wgpu")] {
/// use toile::{FileSource, Scene};
///
/// let files = FileSource::empty().with_file("meshes/flag.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3");
/// let scene = Scene::from_bytes("flag.toml", "cloth = [{ mesh = 'meshes/flag.obj' }]", &files)?;
/// # }
/// # Ok::<(), toile::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct FileSource {
    /// Contents by normalised path.
    memory: BTreeMap<String, Arc<[u8]>>,
    reads_disk: bool,
}

impl FileSource {
    /// No files, and no access to the file system.
    pub fn empty() -> Self {
        Self::default()
    }

    /// The file system, with relative paths starting at the working directory.
    pub fn disk() -> Self {
        Self { reads_disk: true, ..Self::default() }
    }

    /// Adds a file in memory, in place of any other with that path.
    #[must_use]
    pub fn with_file(mut self, path: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> Self {
        self.memory.insert(normalise(path.as_ref()), contents.as_ref().into());
        self
    }

    /// The file in memory with exactly this path, or else the only one that differs from it in letter case.
    fn in_memory(&self, path: &Path) -> Option<&Arc<[u8]>> {
        let key = normalise(path);
        self.memory.get(&key).or_else(|| {
            let lowercase = key.to_lowercase();
            let mut matches = self.memory.iter().filter(|(known, _)| known.to_lowercase() == lowercase);
            let (_, contents) = matches.next()?;
            (matches.next().is_none() && !self.is_on_disk(path)).then_some(contents)
        })
    }

    fn is_on_disk(&self, path: &Path) -> bool {
        self.reads_disk && path.exists()
    }

    pub(crate) fn exists(&self, path: &Path) -> bool {
        self.in_memory(path).is_some() || self.is_on_disk(path)
    }

    /// Whether two paths that were both read lead to the same file.
    pub(crate) fn is_same_file(&self, first: &Path, second: &Path) -> bool {
        match [first, second].map(|path| self.in_memory(path)) {
            [Some(first), Some(second)] => Arc::ptr_eq(first, second),
            [None, None] => self.reads_disk && first.canonicalize().ok() == second.canonicalize().ok(),
            _ => false,
        }
    }

    /// Resolves a path as written on any system: with backslashes, or in another letter case than the file's.
    pub(crate) fn resolve(&self, folder: &Path, written: &str) -> PathBuf {
        let as_written = folder.join(written);
        if self.exists(&as_written) {
            return as_written;
        }
        // In double quotes, TOML has read the `\n` of `sub\new.obj` as a line end.
        let escapes =
            [('\\', "/"), ('\x08', "/b"), ('\x1b', "/e"), ('\x0c', "/f"), ('\n', "/n"), ('\r', "/r"), ('\t', "/t")];
        let written = escapes.iter().fold(written.to_owned(), |path, (escape, meant)| path.replace(*escape, meant));
        let unescaped = folder.join(&written);
        if !self.reads_disk || self.in_memory(&unescaped).is_some() {
            return unescaped;
        }
        Path::new(&written).iter().fold(folder.into(), |folder: PathBuf, name| {
            let lowercase = |name: &OsStr| name.to_string_lossy().to_lowercase();
            let entries = Path::new(".").join(&folder).read_dir().into_iter().flatten().flatten();
            let matches: Vec<_> =
                entries.map(|entry| entry.file_name()).filter(|entry| lowercase(entry) == lowercase(name)).collect();
            folder.join(if let [only] = &matches[..] { only } else { name })
        })
    }

    /// A file's first `count` bytes, or as many of them as can be read.
    pub(super) fn head(&self, path: &Path, count: usize) -> Vec<u8> {
        if let Some(contents) = self.in_memory(path) {
            return contents[..count.min(contents.len())].into();
        }
        let mut head = Vec::new();
        if self.reads_disk && path.is_file() {
            // Reading the whole file reports the failure.
            let _ = std::fs::File::open(path).and_then(|file| file.take(count as u64).read_to_end(&mut head));
        }
        head
    }

    /// Reads a whole file. A failure is reported at `named_at`, the place that refers to the file.
    pub(super) fn read(&self, path: &Path, named_at: &Place) -> Result<Cow<'_, [u8]>> {
        self.read_limited(path, MAX_FILE_BYTES, named_at)
    }

    pub(super) fn read_limited(&self, path: &Path, max_bytes: u64, named_at: &Place) -> Result<Cow<'_, [u8]>> {
        let error = |cause: &dyn Display| named_at.error(format!("cannot read {}: {cause}", path.display()));
        let too_large = || error(&format!("it is over the limit of {} MiB; use a smaller file", max_bytes >> 20));
        if let Some(contents) = self.in_memory(path) {
            return if contents.len() as u64 > max_bytes { Err(too_large()) } else { Ok(Cow::Borrowed(contents)) };
        }
        if !self.reads_disk {
            let advice = suggest(&normalise(path), self.memory.keys().map(String::as_str));
            return Err(error(&format!(
                "it is not among the files in memory, so add it to the `FileSource`; {advice}"
            )));
        }
        match path.metadata() {
            // Reading a device or a pipe might never end.
            Ok(metadata) if !metadata.is_file() => Err(error(&"it is not a file; check the path")),
            Ok(metadata) if metadata.len() > max_bytes => Err(too_large()),
            _ => std::fs::read(path).map(Cow::Owned).map_err(|cause| error(&format!("{cause}; check the path"))),
        }
    }
}

impl fmt::Debug for FileSource {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("FileSource").field("memory", &self.memory.keys()).field("disk", &self.reads_disk).finish()
    }
}

/// A path with forward slashes, and with `.` and `..` resolved without asking the file system.
fn normalise(path: &Path) -> String {
    let text = path.to_string_lossy();
    let mut names = Vec::new();
    for name in text.split(['/', '\\']).filter(|name| !["", "."].contains(name)) {
        if name == ".." && names.last().is_some_and(|last| *last != "..") {
            names.pop();
        } else {
            names.push(name);
        }
    }
    format!("{}{}", if text.starts_with(['/', '\\']) { "/" } else { "" }, names.join("/"))
}

/// Whether a path has this extension, in any letter case.
pub(crate) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}
