//! The error type of the cache writers.

use std::io;
use std::path::{Path, PathBuf};

pub(super) type Result<T> = std::result::Result<T, ExportError>;

/// Why a cache could not be written. It is apart from [`Error`](crate::Error) in order to carry the [`io::Error`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ExportError {
    /// A bad argument, such as a frame of the wrong size or a NaN. A refused frame leaves the writer usable.
    #[error("`{name}` {cause}")]
    #[non_exhaustive]
    Invalid {
        /// The field or argument.
        name: &'static str,
        /// What is wrong with it, and what would be right.
        cause: String,
    },
    /// More frames than the format can hold. The frames that were accepted can still be finished.
    #[error(
        "this format holds at most {max_frames} frame(s) of these meshes; write several files, or a .usda, .pc2 or .mdd"
    )]
    #[non_exhaustive]
    TooManyFrames {
        /// The limit, including the first frame.
        max_frames: u32,
    },
    /// The output or a temporary file failed. The writer refuses every later call.
    #[error("cannot write {}: {error}", path.as_deref().unwrap_or(Path::new("the cache")).display())]
    #[non_exhaustive]
    Io {
        /// The path of a [`CacheFile`](super::CacheFile); `None` for any other output.
        path: Option<PathBuf>,
        /// The failure, as the operating system or the output reported it.
        error: io::Error,
    },
}

impl ExportError {
    pub(super) fn invalid(name: &'static str, cause: impl Into<String>) -> Self {
        Self::Invalid { name, cause: cause.into() }
    }

    pub(super) fn io(error: io::Error) -> Self {
        Self::Io { path: None, error }
    }

    /// Names the file in an I/O error.
    pub(super) fn with_path(self, path: &Path) -> Self {
        match self {
            Self::Io { error, .. } => Self::Io { path: Some(path.into()), error },
            other => other,
        }
    }
}
