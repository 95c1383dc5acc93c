//! A mesh file of any format that Toile reads, with the reader chosen by extension.

use std::path::Path;

use super::gltf::Gltf;
use super::polygons::Polygons;
use super::source::FileSource;
use super::submesh::Submesh;
use super::text::as_text;
use super::{obj, ply, stl};
use crate::error::{Place, Result};
use crate::mesh::Mesh;

// Only a few exist at a time, so their size does not matter.
#[allow(clippy::large_enum_variant)]
pub(crate) enum MeshFile {
    Polygons(Polygons),
    Gltf(Gltf),
}

impl MeshFile {
    pub fn load(files: &FileSource, path: &Path, named_at: &Place) -> Result<Self> {
        let file = Place::whole(path.display());
        let bytes = || files.read(path, named_at);
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("obj") => obj::parse(&as_text(&bytes()?, path)?, &file).map(Self::Polygons),
            Some("ply") => ply::parse(&bytes()?, &file).map(Self::Polygons),
            Some("stl") => stl::parse(&bytes()?, &file).map(Self::Polygons),
            Some("glb" | "gltf") => Gltf::load(files, path, named_at).map(Self::Gltf),
            _ => Err(named_at.error(format!(
                "{} is not an .obj, .ply, .stl, .glb or .gltf file; export the mesh as one of them",
                path.display()
            ))),
        }
    }

    /// The faces of the named groups, or the whole file if `groups` is empty.
    pub fn select(&self, groups: &[String]) -> Result<Submesh> {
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
        read_mesh(&FileSource::disk(), path.as_ref(), group)
    }

    /// As [`Mesh::load`], from a file's text or bytes. The extension of `name` gives the format, and errors cite
    /// `name`. A glTF file's external buffers are looked up in `files`, relative to `name`.
    pub fn from_bytes(
        name: impl AsRef<Path>,
        contents: impl AsRef<[u8]>,
        group: Option<&str>,
        files: &FileSource,
    ) -> Result<Self> {
        read_mesh(&files.clone().with_file(&name, contents), name.as_ref(), group)
    }
}

fn read_mesh(files: &FileSource, path: &Path, group: Option<&str>) -> Result<Mesh> {
    let place = Place::whole(path.display());
    let submesh = MeshFile::load(files, path, &place)?.select(group.map(String::from).as_slice());
    Ok(submesh.map_err(|error| place.error(error))?.mesh)
}
