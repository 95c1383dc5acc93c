//! Output paths: checked before any work, written under temporary names, and renamed at the end.

use std::collections::HashSet;
use std::fs::File;
use std::io::{self, BufWriter};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

use crate::failure::{Failure, Outcome};

const FRAME_MARK: &str = "####";
const FORMATS: [(&str, Format); 7] = [
    ("pc2", Format::Pc2),
    ("mdd", Format::Mdd),
    ("glb", Format::Glb),
    ("usda", Format::Usd),
    ("obj", Format::Obj),
    ("png", Format::Png),
    ("gif", Format::Gif),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Pc2,
    Mdd,
    Glb,
    Usd,
    Obj,
    Png,
    Gif,
    Report,
    Snapshot,
}

#[derive(Clone)]
pub struct Destination {
    pub format: Format,
    path: PathBuf,
    real_folder: PathBuf,
}

impl Destination {
    pub fn output(path: &Path) -> Outcome<Self> {
        let extension = path.extension().unwrap_or_default();
        let Some(&(_, format)) = FORMATS.iter().find(|(known, _)| extension.eq_ignore_ascii_case(known)) else {
            return Err(refusal(
                path,
                "Toile writes .pc2, .mdd, .glb, .usda, .obj, .png and .gif; end the name in one of them",
            ));
        };
        Self::new(path, format)
    }

    pub fn report(path: &Path) -> Outcome<Self> {
        Self::new(path, Format::Report)
    }

    pub fn snapshot(path: &Path) -> Outcome<Self> {
        Self::new(path, Format::Snapshot)
    }

    fn new(path: &Path, format: Format) -> Outcome<Self> {
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let real_folder = folder.canonicalize().and_then(|real| tempfile::tempfile_in(&real).map(|_| real));
        let real_folder = real_folder.map_err(|error| {
            refusal(
                path,
                &format!("cannot write in {}: {error}; make that folder, or choose another", folder.display()),
            )
        })?;
        let destination = Self { format, path: path.into(), real_folder };
        if destination.is_sequence() && !matches!(format, Format::Obj | Format::Png) {
            return Err(refusal(path, "only .obj and .png are written a file a frame; take #### out of the name"));
        }
        Ok(destination)
    }

    pub fn is_sequence(&self) -> bool {
        self.path.file_name().is_some_and(|name| name.to_string_lossy().contains(FRAME_MARK))
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn folder(&self) -> &Path {
        &self.real_folder
    }

    fn frame_path(&self, frame: u32) -> PathBuf {
        let name = self.path.file_name().unwrap_or_default();
        let path = if self.is_sequence() {
            let name = name.to_string_lossy();
            let digits = name.split(|letter| letter != '#').map(str::len).max().unwrap_or_default();
            self.real_folder.join(name.replace(&"#".repeat(digits), &format!("{frame:0digits$}")))
        } else {
            self.real_folder.join(name)
        };
        // Through a link, so that the rename replaces its target and not the link.
        path.canonicalize().unwrap_or(path)
    }

    /// Opens the temporary file that stands in for a frame's file.
    pub fn create(&self, frame: u32) -> Outcome<(BufWriter<File>, Staged)> {
        let path = self.frame_path(frame);
        let mut builder = tempfile::Builder::new();
        // As any new file: the umask narrows it.
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        let created = builder.prefix(".toile-").tempfile_in(path.parent().unwrap_or(&self.real_folder));
        let (file, temporary) =
            created.map(NamedTempFile::into_parts).map_err(|error| Failure::writing(&path, error))?;
        Ok((BufWriter::new(file), Staged { temporary, path }))
    }

    /// Writes a whole file.
    pub fn write(&self, frame: u32, contents: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>) -> Outcome<Staged> {
        let (mut file, staged) = self.create(frame)?;
        staged.blame(contents(&mut file).and_then(|()| io::Write::flush(&mut file)))?;
        Ok(staged)
    }
}

/// Refuses outputs that would overwrite an input, a folder or each other.
pub fn check_clashes(destinations: &[Destination], inputs: &[PathBuf], frames: u32) -> Outcome {
    let inputs: HashSet<_> = inputs.iter().filter_map(|path| path.canonicalize().ok()).collect();
    let mut taken = HashSet::new();
    for destination in destinations {
        for frame in 0..=if destination.is_sequence() { frames } else { 0 } {
            let path = destination.frame_path(frame);
            let fault = if inputs.contains(&path) {
                "it is one of the bake's own input files"
            } else if path.exists() && !path.is_file() {
                "it is a folder or a device, not a file"
            } else if !taken.insert(path.clone()) {
                "two outputs have this name"
            } else {
                continue;
            };
            return Err(refusal(&path, &format!("{fault}; choose another name")));
        }
    }
    Ok(())
}

fn refusal(path: &Path, cause: &str) -> Failure {
    Failure::bad_input(format!("{}: {cause}", path.display()))
}

/// A file under its temporary name. Dropping it deletes it.
pub struct Staged {
    temporary: TempPath,
    path: PathBuf,
}

impl Staged {
    pub fn blame<T>(&self, result: Result<T, impl std::fmt::Display>) -> Outcome<T> {
        result.map_err(|error| Failure::writing(&self.path, error))
    }

    pub fn reopen(&self) -> io::Result<File> {
        File::open(&self.temporary)
    }

    pub fn commit(self) -> Outcome {
        self.temporary.persist(&self.path).map_err(|error| Failure::writing(&self.path, error))
    }
}
