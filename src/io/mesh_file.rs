//! A mesh file of any format that Toile reads.

use std::path::Path;

use super::text::as_text;
use super::{Gltf, Place, Polygons, obj, ply, read_bytes, stl};
use crate::error::Result;
use crate::mesh::{Mesh, Skin};

pub(crate) enum MeshFile {
    Polygons(Polygons),
    Gltf(Gltf),
}

/// Some of a file's groups or nodes, with an entry in each list for each vertex.
pub(crate) struct Selection {
    pub mesh: Mesh,
    /// In rising order.
    pub file_vertices: Vec<usize>,
    pub colours: Vec<Option<[f32; 4]>>,
    /// On the file's own rig.
    pub skin: Option<Skin>,
}

impl MeshFile {
    pub fn load(path: &Path, named_at: &Place) -> Result<Self> {
        let file = Place::whole(path.display());
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("obj") => obj::parse(&as_text(&read_bytes(path, named_at)?, path)?, &file).map(Self::Polygons),
            Some("ply") => ply::parse(&read_bytes(path, named_at)?, &file).map(Self::Polygons),
            Some("stl") => stl::parse(&read_bytes(path, named_at)?, &file).map(Self::Polygons),
            Some("glb" | "gltf") => Gltf::load(path, named_at).map(Self::Gltf),
            _ => Err(named_at.error(format!(
                "{} is not an .obj, .ply, .stl, .glb or .gltf file; export the mesh as one of them",
                path.display()
            ))),
        }
    }

    /// With no group, the whole file.
    pub fn select(&self, groups: &[String]) -> Result<Selection> {
        match self {
            Self::Polygons(polygons) => polygons.select(groups),
            Self::Gltf(gltf) => gltf.select(groups),
        }
    }

    /// The vertices that some groups use, in file order.
    pub fn vertices_of(&self, groups: &[String]) -> Result<Vec<usize>> {
        match self {
            Self::Polygons(polygons) => polygons.vertices_of(groups),
            Self::Gltf(gltf) => gltf.vertices_of(groups),
        }
    }
}

impl Mesh {
    /// Reads an OBJ, PLY, STL, glTF or GLB file, keeping its vertices' count and order. With `group`, it takes
    /// the faces of that group, object or node, and the vertices that they use.
    pub fn load(path: impl AsRef<Path>, group: Option<&str>) -> Result<Self> {
        let place = Place::whole(path.as_ref().display());
        let selection = MeshFile::load(path.as_ref(), &place)?.select(group.map(String::from).as_slice());
        Ok(selection.map_err(|error| place.error(error))?.mesh)
    }
}
