//! A mesh file of any format that Toile reads, with the reader chosen by its first bytes or its extension.

use std::path::Path;
use std::sync::Arc;

use super::format::{HEAD_BYTES, MeshFormat, is_lfs_pointer};
use super::paint::{ColourSet, Paint};
use super::polygons::Polygons;
use super::scene_graph::SceneGraph;
use super::source::FileSource;
use super::submesh::Submesh;
use super::text::as_text;
use super::{gltf, obj, ply, stl};
use crate::error::{Place, Result};
use crate::mesh::Mesh;

// Only a few exist at a time, so their size does not matter.
#[allow(clippy::large_enum_variant)]
pub(crate) enum MeshFile {
    Polygons(Polygons),
    Graph(Arc<SceneGraph>),
}

/// The formats that Toile reads for some purpose, for messages.
struct Choices {
    all: &'static str,
    /// Those to convert another format to.
    best: &'static str,
}

const MESH_CHOICES: Choices = Choices { all: "an .obj, .ply, .stl, .glb, .gltf, .vrm or .fbx", best: ".glb or .obj" };
const CHARACTER_CHOICES: Choices = Choices { all: "a .glb, .gltf, .vrm or .fbx", best: ".glb or .fbx" };

impl MeshFile {
    /// Whether a file is in a 3D format, even one that Toile can only name.
    pub fn is_mesh(files: &FileSource, path: &Path) -> bool {
        MeshFormat::of(path, &files.head(path, HEAD_BYTES)).is_some()
    }

    pub fn load(files: &FileSource, path: &Path, named_at: &Place) -> Result<Self> {
        Self::read(files, path, named_at, &MESH_CHOICES)
    }

    /// Reads a file in a format that can hold a skeleton.
    pub fn load_rigged(files: &FileSource, path: &Path, named_at: &Place) -> Result<Arc<SceneGraph>> {
        match Self::read(files, path, named_at, &CHARACTER_CHOICES)? {
            Self::Graph(file) => Ok(file),
            Self::Polygons(_) => Err(named_at.error(format!(
                "a character needs {} file; make a still mesh a `[[collider]]`",
                CHARACTER_CHOICES.all
            ))),
        }
    }

    fn read(files: &FileSource, path: &Path, named_at: &Place, choices: &Choices) -> Result<Self> {
        let (file, head) = (Place::whole(path.display()), files.head(path, HEAD_BYTES));
        let bytes = || files.read(path, named_at);
        // An error's place may already be the file itself.
        let subject = if named_at.origin == file.origin { "this" } else { &file.origin };
        if is_lfs_pointer(&head) {
            return Err(named_at.error(format!("{subject} is a Git LFS pointer, not the mesh; run `git lfs pull`")));
        }
        match MeshFormat::of(path, &head) {
            Some(MeshFormat::Obj) => obj::parse(&as_text(&bytes()?, path)?, &file).map(Self::Polygons),
            Some(MeshFormat::Ply) => ply::parse(&bytes()?, &file).map(Self::Polygons),
            Some(MeshFormat::Stl) => stl::parse(&bytes()?, &file).map(Self::Polygons),
            Some(MeshFormat::Gltf) => gltf::load(files, path, named_at).map(|graph| Self::Graph(graph.into())),
            #[cfg(all(feature = "fbx", not(target_family = "wasm")))]
            Some(MeshFormat::Fbx) => super::fbx::parse(&bytes()?, &file).map(|graph| Self::Graph(graph.into())),
            #[cfg(not(all(feature = "fbx", not(target_family = "wasm"))))]
            Some(MeshFormat::Fbx) => Err(named_at.error(format!(
                "{subject} is an FBX file, which only a native build with the `fbx` feature reads; import it in Blender \
                 and export it as .glb"
            ))),
            Some(MeshFormat::Foreign(what, first_step)) => Err(named_at.error(format!(
                "{subject} is {what}, which Toile does not read; {first_step} and export it as {}",
                choices.best
            ))),
            None => {
                Err(named_at.error(format!("{} is not {} file; export the mesh as one of them", file.origin, choices.all)))
            }
        }
    }

    /// A channel of the colours of some of the file's vertices, which are in ascending order. `set` is a colour set's
    /// name or index.
    pub fn paint(&self, vertices: &[usize], channel: usize, set: Option<&str>) -> Result<Paint> {
        match self {
            Self::Polygons(polygons) => {
                let sets = [ColourSet { name: "0".into(), colours: polygons.colours.clone() }];
                let mut paint = Paint::default();
                paint.extend(&sets, vertices, channel, set).map(|()| paint)
            }
            Self::Graph(graph) => graph.paint(vertices, channel, set),
        }
    }

    /// The faces of the named groups, or the whole file if `groups` is empty.
    pub fn select(&self, groups: &[String]) -> Result<Submesh> {
        match self {
            Self::Polygons(polygons) => polygons.select(groups),
            Self::Graph(graph) => graph.select(groups),
        }
    }

    /// The vertices that some groups use, in file order.
    pub fn vertices_of(&self, groups: &[String]) -> Result<Vec<usize>> {
        match self {
            Self::Polygons(polygons) => polygons.vertices_of(groups),
            Self::Graph(graph) => graph.select(groups).map(|part| part.file_vertices),
        }
    }
}

impl Mesh {
    /// Reads an OBJ, PLY, STL, glTF, GLB, VRM or FBX file, keeping its vertices' count and order. With `group`, it takes
    /// the faces of that group, object or node, and the vertices that they use.
    pub fn load(path: impl AsRef<Path>, group: Option<&str>) -> Result<Self> {
        read_mesh(&FileSource::disk(), path.as_ref(), group)
    }

    /// As [`Mesh::load`], from a file's text or bytes. The contents or else the extension of `name` give the format, and errors cite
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
