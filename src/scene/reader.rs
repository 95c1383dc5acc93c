//! The state that the readers of all tables share: where files are found, which were read, and the warnings so far.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::document::Item;
use super::fields::Fields;
use crate::compute::check_cloth_size;
use crate::error::{Place, Result};
use crate::io::{FileSource, LookLoader, MeshFile, SceneGraph, Submesh, read_toml_text};

/// The version of the scene, fabric and pattern formats.
const VERSION: u32 = 1;

pub(super) struct Reader {
    pub files: FileSource,
    /// The folder that the scene's paths are relative to.
    pub folder: PathBuf,
    pub paths_read: Vec<PathBuf>,
    pub warnings: Vec<String>,
    /// A description of each measured fabric that was read.
    pub measured_fabrics: Vec<String>,
    /// Whether any fabric of the cloth that is being read has a `thickness` of its own.
    pub has_thickness: bool,
    /// Those of the device that the scene is for, if that is known.
    pub limits: Option<wgpu::Limits>,
    /// The scene's `[[cloth]]` tables, for the colliders and characters that are read before them.
    pub cloth_tables: Vec<Item>,
    /// The glTF and FBX files that were read. A character and its garments often share one.
    pub graphs: Vec<(PathBuf, Arc<SceneGraph>)>,
}

/// The file that a table's `mesh` names, and the part of that file that its `group` selects.
pub(super) struct MeshSource {
    pub path: PathBuf,
    pub file: MeshFile,
    pub submesh: Submesh,
}

impl Reader {
    pub fn new(files: FileSource) -> Self {
        Self {
            files,
            folder: PathBuf::new(),
            paths_read: Vec::new(),
            warnings: Vec::new(),
            measured_fabrics: Vec::new(),
            has_thickness: false,
            limits: None,
            cloth_tables: Vec::new(),
            graphs: Vec::new(),
        }
    }

    /// Refuses a cloth that is too large for the device, before the time that it takes to prepare.
    pub fn check_size(&self, cloth: &Fields<'_>, vertices: usize, triangles: usize) -> Result<()> {
        cloth.locate(self.limits.as_ref().map_or(Ok(()), |limits| check_cloth_size(limits, vertices, triangles)))
    }

    /// Reads and parses a TOML file. A file that cannot be read is reported at `named_at`.
    pub fn document(&self, path: &Path, named_at: &Place) -> Result<Item> {
        Item::parse(&read_toml_text(&self.files, path, named_at)?, &Place::whole(path.display()))
    }

    /// Reads the mesh file whose path is the value of `item`. With `needs_rig`, it must be a scene graph.
    pub fn mesh_file(&mut self, item: &Item, needs_rig: bool) -> Result<(PathBuf, MeshFile)> {
        let path = self.files.resolve(&self.folder, &item.read::<String>()?);
        let mut file = match self.graphs.iter().find(|(known, _)| *known == path) {
            Some((_, graph)) => MeshFile::Graph(graph.clone()),
            None if needs_rig => MeshFile::Graph(MeshFile::load_rigged(&self.files, &path, &item.place)?),
            None => MeshFile::load(&self.files, &path, &item.place)?,
        };
        self.paths_read.push(path.clone());
        match &mut file {
            MeshFile::Polygons(polygons) => {
                self.warnings.append(&mut polygons.warnings);
                LookLoader::new(&self.files, &path, &mut self.paths_read, &mut self.warnings).read_materials(polygons);
            }
            MeshFile::Graph(graph) => {
                self.paths_read.extend_from_slice(&graph.buffer_files);
                self.graphs.push((path.clone(), graph.clone()));
            }
        }
        Ok((path, file))
    }

    /// Reads a table's `mesh` and `group`.
    pub fn mesh_source(&mut self, table: &Fields<'_>) -> Result<MeshSource> {
        let (path, file) = self.mesh_file(table.one_of(&["mesh"])?, false)?;
        Ok(MeshSource { submesh: table.locate(file.select(&table.groups()?))?, path, file })
    }
}

pub(super) fn check_version(fields: &Fields<'_>) -> Result<()> {
    match fields.item("version") {
        Some(item) if item.read::<u32>()? != VERSION => {
            Err(item.mismatch(&format!("{VERSION}; a later version needs a newer Toile")))
        }
        _ => Ok(()),
    }
}
