//! Output paths: checked before any work, written under temporary names, and renamed at the end.

use std::collections::HashSet;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use toile::export::Format;

use crate::failure::{Failure, Outcome};
use crate::staging::{self, Temporary};

const FRAME_PLACEHOLDER: &str = "####";

#[derive(Clone, Copy, PartialEq)]
pub enum OutputKind {
    /// `.pc2` or `.mdd`.
    PointCache(Format),
    /// `.glb`, `.usda` or vertex animation textures.
    MeshAnimation(Format),
    Obj,
    Png,
    Gif,
    Report,
    Snapshot,
    /// A file that another output refers to, such as a texture.
    SideFile,
}

/// An output path whose folder is known to be writable.
#[derive(Clone)]
pub struct Destination {
    pub kind: OutputKind,
    path: PathBuf,
    canonical_folder: PathBuf,
}

impl Destination {
    pub fn output(path: &Path) -> Outcome<Self> {
        let extension = path.extension().unwrap_or_default();
        let kind = match Format::from_path(path) {
            Some(format @ (Format::Pc2 | Format::Mdd)) => OutputKind::PointCache(format),
            Some(format @ (Format::Glb | Format::Usda)) => OutputKind::MeshAnimation(format),
            Some(Format::Obj) => OutputKind::Obj,
            _ if extension.eq_ignore_ascii_case("png") => OutputKind::Png,
            _ if extension.eq_ignore_ascii_case("gif") => OutputKind::Gif,
            _ => {
                let cause = "Toile writes .pc2, .mdd, .glb, .usda, .obj, .png and .gif; end the name in one of them";
                return Err(path_error(path, cause));
            }
        };
        Self::new(path, kind)
    }

    pub fn vertex_textures(path: &Path) -> Outcome<Self> {
        if Format::from_path(path) != Some(Format::Glb) {
            return Err(path_error(path, "the mesh of vertex animation textures is binary glTF; end the name in .glb"));
        }
        Self::new(path, OutputKind::MeshAnimation(Format::Vat))
    }

    /// The start of the names of its side files. Those of `cape####.obj` must not replace those of `cape.obj`.
    pub fn side_file_stem(&self) -> String {
        let stem = self.path.file_stem().unwrap_or_default().to_string_lossy();
        match self.is_sequence() {
            true => format!("{}_frames", stem.replace('#', "").trim_end_matches(['_', '-', '.'])),
            false => stem.into(),
        }
    }

    /// A file in the same folder.
    pub fn side_file(&self, name: &str) -> Self {
        Self { kind: OutputKind::SideFile, path: self.path.with_file_name(name), ..self.clone() }
    }

    pub fn report(path: &Path) -> Outcome<Self> {
        Self::new(path, OutputKind::Report)
    }

    pub fn snapshot(path: &Path) -> Outcome<Self> {
        Self::new(path, OutputKind::Snapshot)
    }

    fn new(path: &Path, kind: OutputKind) -> Outcome<Self> {
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let canonical_folder =
            folder.canonicalize().and_then(|canonical| tempfile::tempfile_in(&canonical).map(|_| canonical));
        let canonical_folder = canonical_folder.map_err(|error| {
            path_error(
                path,
                &format!("cannot write in {}: {error}; make that folder, or choose another", folder.display()),
            )
        })?;
        staging::remove_abandoned(&canonical_folder);
        let destination = Self { kind, path: path.into(), canonical_folder };
        if destination.is_sequence() && !matches!(kind, OutputKind::Obj | OutputKind::Png) {
            return Err(path_error(path, "only .obj and .png are written a file a frame; take #### out of the name"));
        }
        Ok(destination)
    }

    /// Whether the name has `####`, which stands for the frame number.
    pub fn is_sequence(&self) -> bool {
        self.path.file_name().is_some_and(|name| name.to_string_lossy().contains(FRAME_PLACEHOLDER))
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn folder(&self) -> &Path {
        &self.canonical_folder
    }

    fn frame_path(&self, frame: u32) -> PathBuf {
        let name = self.path.file_name().unwrap_or_default();
        let path = if self.is_sequence() {
            let name = name.to_string_lossy();
            let digits = name.split(|letter| letter != '#').map(str::len).max().unwrap_or_default();
            self.canonical_folder.join(name.replace(&"#".repeat(digits), &format!("{frame:0digits$}")))
        } else {
            self.canonical_folder.join(name)
        };
        // Follows a symbolic link, so that the rename replaces the link's target and not the link.
        path.canonicalize().unwrap_or(path)
    }

    /// Creates the temporary file that will become this frame's file.
    pub fn create(&self, frame: u32) -> Outcome<(BufWriter<File>, StagedFile)> {
        let (file, staged) =
            self.create_staged(frame).map_err(|error| Failure::writing(&self.frame_path(frame), error))?;
        Ok((BufWriter::new(file), staged))
    }

    fn create_staged(&self, frame: u32) -> io::Result<(File, StagedFile)> {
        let path = self.frame_path(frame);
        let (file, temporary) = staging::create_in(path.parent().unwrap_or(&self.canonical_folder))?;
        Ok((file, StagedFile { temporary, path }))
    }

    /// Writes a whole file.
    pub fn write(
        &self,
        frame: u32,
        contents: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
    ) -> Outcome<StagedFile> {
        let (mut file, staged) = self.create(frame)?;
        staged.check(contents(&mut file).and_then(|()| file.flush()))?;
        Ok(staged)
    }
}

/// Refuses outputs that would overwrite an input, a folder or each other.
pub fn check_conflicts(destinations: &[Destination], inputs: &[PathBuf], frames: u32) -> Outcome {
    let inputs: HashSet<_> = inputs.iter().filter_map(|path| path.canonicalize().ok()).collect();
    let (mut taken, mut side_files) = (HashSet::new(), HashSet::new());
    for destination in destinations {
        for frame in 0..=if destination.is_sequence() { frames } else { 0 } {
            let path = destination.frame_path(frame);
            let is_side_file = destination.kind == OutputKind::SideFile;
            // Outputs of one name share their side files.
            if is_side_file && !side_files.insert(path.clone()) {
                continue;
            }
            let fault = if inputs.contains(&path) && is_side_file {
                "it is one of the bake's own input files, and an output's materials or textures would replace it"
            } else if inputs.contains(&path) {
                "it is one of the bake's own input files"
            } else if path.exists() && !path.is_file() {
                "it is a folder or a device, not a file"
            } else if !taken.insert(path.clone()) {
                "two outputs have this name"
            } else {
                continue;
            };
            return Err(path_error(&path, &format!("{fault}; choose another name")));
        }
    }
    Ok(())
}

fn path_error(path: &Path, cause: &str) -> Failure {
    Failure::bad_input(format!("{}: {cause}", path.display()))
}

/// A file that keeps a temporary name until `commit`. A drop deletes the file.
pub struct StagedFile {
    temporary: Temporary,
    path: PathBuf,
}

impl StagedFile {
    /// The final path.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Turns an error into a failure to write this file.
    pub fn check<T>(&self, result: Result<T, impl std::fmt::Display>) -> Outcome<T> {
        result.map_err(|error| Failure::writing(&self.path, error))
    }

    pub fn reopen(&self) -> io::Result<File> {
        File::open(&self.temporary.path)
    }

    pub fn commit(self) -> Outcome {
        self.temporary.path.persist(&self.path).map_err(|error| Failure::writing(&self.path, error))
    }
}

/// A staged file that is created by its first write. A format that writes only at the end then leaves no
/// temporary file behind if the process is killed during the simulation.
pub struct DeferredFile {
    destination: Destination,
    created: Option<(File, StagedFile)>,
}

impl DeferredFile {
    pub fn new(destination: &Destination) -> Self {
        Self { destination: destination.clone(), created: None }
    }

    /// `None` if nothing was written.
    pub fn into_staged(self) -> Option<StagedFile> {
        self.created.map(|(_, staged)| staged)
    }
}

impl Write for DeferredFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let (file, _) = match &mut self.created {
            Some(created) => created,
            empty => empty.insert(self.destination.create_staged(0)?),
        };
        file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.created.as_mut().map_or(Ok(()), |(file, _)| file.flush())
    }
}
