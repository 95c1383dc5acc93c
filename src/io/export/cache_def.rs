//! The part of a cache that is the same in every frame: meshes, names and timing.

use std::ops::Range;
use std::path::PathBuf;

use super::error::{ExportError, Result};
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
        Self { name: name.into(), mesh, groups: Vec::new() }
    }

    /// Sets [`Object::groups`].
    pub fn with_groups(self, groups: impl IntoIterator<Item = FaceGroup>) -> Self {
        Self { groups: groups.into_iter().collect(), ..self }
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
}

impl CacheDef {
    /// A cache of these objects, with `frame_time` seconds between frames.
    pub fn new(objects: impl IntoIterator<Item = Object>, frame_time: f32) -> Self {
        Self { objects: objects.into_iter().collect(), frame_time, frame_count: None, spool_folder: None }
    }

    /// Sets [`CacheDef::frame_count`].
    pub fn with_frame_count(self, frame_count: u32) -> Self {
        Self { frame_count: Some(frame_count), ..self }
    }

    /// Sets [`CacheDef::spool_folder`].
    pub fn with_spool_folder(self, folder: impl Into<PathBuf>) -> Self {
        Self { spool_folder: Some(folder.into()), ..self }
    }

    pub(super) fn check(&self) -> Result<()> {
        if self.objects.is_empty() {
            return Err(ExportError::invalid("objects", "is empty, but a cache needs at least one mesh"));
        }
        for (index, object) in self.objects.iter().enumerate() {
            if object.name.is_empty() {
                return Err(ExportError::invalid("name", format!("of object {index} is empty; give it a name")));
            }
            let bounds =
                object.groups.iter().flat_map(|group| [group.triangles.start as usize, group.triangles.end as usize]);
            if !bounds.chain([object.mesh.triangles().len()]).is_sorted() {
                let cause = format!("of object {index} overlap or pass its last triangle; list them in order");
                return Err(ExportError::invalid("groups", cause));
            }
            if object.vertex_count() == 0 {
                let cause = format!("of object {index} ({:?}) has no vertices; leave it out", object.name);
                return Err(ExportError::invalid("mesh", cause));
            }
        }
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
