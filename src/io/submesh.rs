//! The part of a mesh file that some group names select.

use crate::appearance::Appearance;
use crate::mesh::{Mesh, Skin};

/// Some of a file's groups or nodes. Each list has an entry for each vertex of `mesh`.
pub(crate) struct Submesh {
    pub mesh: Mesh,
    /// Each vertex's index in the whole file, in ascending order.
    pub file_vertices: Vec<usize>,
    pub colours: Vec<Option<[f32; 4]>>,
    /// Only a glTF file has a skin. Its joint indices refer to that file's rig.
    pub skin: Option<Skin>,
    /// It has the triangles of `mesh`, in their order.
    pub appearance: Appearance,
}
