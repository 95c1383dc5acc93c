//! The part of a cache that is the same in every frame: meshes, names and timing.

use std::ops::Range;
use std::path::PathBuf;

#[cfg(feature = "scene")]
use super::armature::Armature;
use super::error::{ExportError, Result};
use crate::appearance::Appearance;
use crate::mesh::Mesh;

/// In seconds. USD stores the frame rate to three decimals, so a longer frame would have the rate 0.
const FRAME_TIMES: std::ops::RangeInclusive<f32> = 1e-6..=1e3;

/// A named mesh in a cache: a cloth, a collider or anything else with a fixed topology.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Object {
    /// Any text but the empty one. OBJ and USD get `_` for each character that their names cannot hold.
    pub name: String,
    /// Gives the vertex count, triangles and texture coordinates. The positions come from the frames.
    pub mesh: Mesh,
    /// Named runs of its triangles, in order and apart. OBJ has a `g` for each, USD a `GeomSubset`, and glTF an entry in
    /// the mesh's `extras.groups`.
    pub groups: Vec<FaceGroup>,
    /// Gives the faces, texture coordinates, normals, colours and materials, in place of the mesh's triangles. Its normals
    /// belong to the mesh's positions, and turn with the faces in each frame.
    pub appearance: Option<Appearance>,
    /// Whether only its [pose](super::Sample::pose) changes. glTF and USD then store its first frame's positions alone.
    pub is_rigid: bool,
    /// The bones whose skinning gives the frames' positions, of a mesh in their rest pose. glTF stores these instead.
    #[cfg(feature = "scene")]
    pub armature: Option<Armature>,
}

/// A named run of an object's triangles, such as a garment's panel.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FaceGroup {
    /// Any text, as for [`Object::name`].
    pub name: String,
    /// Indices of the mesh's triangles.
    pub triangles: Range<u32>,
}

impl FaceGroup {
    /// These triangles, under this name.
    pub fn new(name: impl Into<String>, triangles: Range<u32>) -> Self {
        Self { name: name.into(), triangles }
    }
}

impl Object {
    /// An object with this name and topology.
    pub fn new(name: impl Into<String>, mesh: Mesh) -> Self {
        Self {
            name: name.into(),
            mesh,
            groups: Vec::new(),
            appearance: None,
            is_rigid: false,
            #[cfg(feature = "scene")]
            armature: None,
        }
    }

    /// Sets [`Object::groups`].
    pub fn with_groups(self, groups: impl IntoIterator<Item = FaceGroup>) -> Self {
        Self { groups: groups.into_iter().collect(), ..self }
    }

    /// Sets [`Object::appearance`].
    pub fn with_appearance(self, appearance: Appearance) -> Self {
        Self { appearance: Some(appearance), ..self }
    }

    /// The objects or nodes of the file that the appearance is from, under their own names, with the range of this object's
    /// vertices that each has. Objects that share vertices stay together, as groups. With no appearance, it is this object.
    pub fn source_objects(&self) -> Vec<(Self, Range<usize>)> {
        let appearance = self.appearance.as_ref().filter(|_| self.check(0).is_ok() && self.triangle_count() > 0);
        let Some(appearance) = appearance else { return vec![(self.clone(), 0..self.vertex_count())] };
        let objects = appearance.objects(self.vertex_count()).into_iter().map(|source| {
            let vertices_of =
                |triangle: &[u32; 3]| triangle.map(|corner| source.appearance.corners()[corner as usize].vertex);
            let triangles = source.appearance.triangles().iter().map(vertices_of).collect();
            let mesh = Mesh::new(self.mesh.positions()[source.vertices.clone()].to_vec(), triangles);
            let object = Self {
                name: source.name.filter(|name| !name.is_empty()).unwrap_or_else(|| self.name.clone()),
                mesh: mesh.expect("a part of a valid mesh is valid"),
                groups: source.groups.into_iter().map(|(name, triangles)| FaceGroup::new(name, triangles)).collect(),
                appearance: Some(source.appearance),
                is_rigid: self.is_rigid,
                #[cfg(feature = "scene")]
                armature: self
                    .armature
                    .clone()
                    .map(|whole| Armature { first_vertex: whole.first_vertex + source.vertices.start, ..whole }),
            };
            (object, source.vertices)
        });
        objects.collect()
    }

    fn check(&self, index: usize) -> Result<()> {
        if self.name.is_empty() {
            return Err(ExportError::invalid("name", format!("of object {index} is empty; give it a name")));
        }
        let bounds =
            self.groups.iter().flat_map(|group| [group.triangles.start as usize, group.triangles.end as usize]);
        if !bounds.chain([self.triangle_count()]).is_sorted() {
            let cause = format!("of object {index} overlap or pass its last triangle; list them in order");
            return Err(ExportError::invalid("groups", cause));
        }
        let fault =
            |name, cause| Err(ExportError::invalid(name, format!("of object {index} ({:?}) {cause}", self.name)));
        if self.vertex_count() == 0 {
            return fault("mesh", "has no vertices; leave it out");
        }
        if self
            .appearance
            .iter()
            .flat_map(Appearance::corners)
            .any(|corner| corner.vertex as usize >= self.vertex_count())
        {
            return fault("appearance", "has more vertices than the mesh; give the mesh its own");
        }
        #[cfg(feature = "scene")]
        if self
            .armature
            .as_ref()
            .is_some_and(|own| own.first_vertex + self.vertex_count() > own.rigging.1.positions.len())
        {
            return fault("armature", "has fewer vertices than the mesh; give the mesh its own");
        }
        Ok(())
    }

    pub(super) fn triangle_count(&self) -> usize {
        self.appearance.as_ref().map_or(self.mesh.triangles(), Appearance::triangles).len()
    }

    pub(super) fn vertex_count(&self) -> usize {
        self.mesh.positions().len()
    }
}

/// What a cache holds, apart from its frames.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CacheDef {
    /// At least one. Each frame has a [`Sample`](super::Sample) for each object, in this order.
    pub objects: Vec<Object>,
    /// The time from one frame to the next, in seconds. The first frame is at time 0.
    pub frame_time: f32,
    /// The number of frames to come, if known. A count that the format cannot hold is then refused at once,
    /// and so is any frame beyond the count. PC2 and MDD put the count in their header and stream their frames
    /// with no spool, so these two also fail to finish with fewer.
    pub frame_count: Option<u32>,
    /// The folder for the spool: an unnamed temporary file that holds frames until the cache is finished.
    /// With `None`, a [`CacheFile`](super::CacheFile) uses its own folder and a
    /// [`CacheWriter`](super::CacheWriter) uses memory.
    pub spool_folder: Option<PathBuf>,
    /// The start of the names of the [side files](super::CacheWriter::side_files). A [`CacheFile`](super::CacheFile) sets it
    /// to its own name.
    pub name: String,
}

impl CacheDef {
    /// A cache of these objects, with `frame_time` seconds between frames.
    pub fn new(objects: impl IntoIterator<Item = Object>, frame_time: f32) -> Self {
        Self {
            objects: objects.into_iter().collect(),
            frame_time,
            frame_count: None,
            spool_folder: None,
            name: "cache".into(),
        }
    }

    /// Sets [`CacheDef::frame_count`].
    pub fn with_frame_count(self, frame_count: u32) -> Self {
        Self { frame_count: Some(frame_count), ..self }
    }

    /// Sets [`CacheDef::spool_folder`].
    pub fn with_spool_folder(self, folder: impl Into<PathBuf>) -> Self {
        Self { spool_folder: Some(folder.into()), ..self }
    }

    /// Sets [`CacheDef::name`].
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    pub(super) fn check(&self) -> Result<()> {
        if self.objects.is_empty() {
            return Err(ExportError::invalid("objects", "is empty, but a cache needs at least one mesh"));
        }
        self.objects.iter().enumerate().try_for_each(|(index, object)| object.check(index))?;
        if !FRAME_TIMES.contains(&self.frame_time) {
            let (min, max) = FRAME_TIMES.into_inner();
            let cause = format!("is {}, but must be from {min} to {max} s", self.frame_time);
            return Err(ExportError::invalid("frame_time", cause));
        }
        if self.frame_count == Some(0) {
            return Err(ExportError::invalid("frame_count", "is 0, but a cache needs at least one frame"));
        }
        Ok(())
    }
}
