//! The part of a mesh file that some group names select.

use crate::appearance::{Appearance, Face};
use crate::mesh::{Mesh, Skin};

/// Some of a file's groups or nodes. Each list has an entry for each vertex of `mesh`.
#[derive(Clone)]
pub(crate) struct Submesh {
    pub mesh: Mesh,
    /// Each vertex's index in the whole file, in ascending order.
    pub file_vertices: Vec<usize>,
    /// Only a glTF or FBX file has a skin. Its joint indices refer to that file's rig.
    pub skin: Option<Skin>,
    /// It has the triangles of `mesh`, in their order.
    pub appearance: Appearance,
}

impl Submesh {
    /// Some of the faces, and the vertices that they use. `keeps` is given a face's first triangle in `mesh`, and the
    /// face. If it keeps all, vertices that no face uses are kept too.
    pub fn with_faces(&self, mut keeps: impl FnMut([u32; 3], Face<'_>) -> bool) -> Self {
        let (mut faces, mut triangles, mut first) = (Vec::new(), Vec::new(), 0);
        for face in self.appearance.faces() {
            if keeps(self.mesh.triangles()[first], face) {
                faces.push(face);
                triangles.extend(first..first + face.triangles.len());
            }
            first += face.triangles.len();
        }
        if triangles.len() == first {
            return self.clone();
        }
        let mut vertices: Vec<_> = triangles.iter().flat_map(|&triangle| self.mesh.triangles()[triangle]).collect();
        vertices.sort_unstable();
        vertices.dedup();
        Self {
            mesh: self.mesh.subset(&vertices, &triangles),
            file_vertices: vertices.iter().map(|&vertex| self.file_vertices[vertex as usize]).collect(),
            skin: self.skin.as_ref().map(|skin| skin.subset(&vertices)),
            appearance: self.appearance.part(&faces, |vertex| vertices.partition_point(|&other| other < vertex) as u32),
        }
    }
}
