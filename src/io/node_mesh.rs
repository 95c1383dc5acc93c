//! The mesh of one node of a glTF or FBX file.

use glam::Affine3A;

use super::paint::ColourSet;
use crate::animation::Rig;
use crate::appearance::Appearance;
use crate::mesh::MorphDelta;

#[derive(Clone, Copy)]
pub(super) struct Vertex {
    /// The position before skinning and before the node's transform.
    pub position: [f32; 3],
    pub joints: [u32; 4],
    pub weights: [f32; 4],
}

#[derive(Clone, Default)]
pub(super) struct NodeMesh {
    pub node: usize,
    /// The index of this mesh's first vertex among all of the file's vertices.
    pub first_vertex: usize,
    pub mesh_name: Option<String>,
    pub is_skinned: bool,
    pub vertices: Vec<Vertex>,
    /// The faces. Their materials index the file's.
    pub appearance: Appearance,
    pub colour_sets: Vec<ColourSet>,
    pub morphs: Vec<MorphDelta>,
}

impl NodeMesh {
    /// A copy of an unskinned mesh at a transform in its node's frame, on a new joint of the rig.
    pub fn instance(&self, rig: &mut Rig, transform: Affine3A) -> Self {
        let mut copy = self.clone();
        copy.vertices.iter_mut().for_each(|vertex| vertex.joints = [rig.joints.len() as u32; 4]);
        rig.joints.push((self.node, transform));
        copy
    }

    /// About how many bytes a copy takes.
    pub fn size(&self) -> usize {
        let colours: usize = self.colour_sets.iter().map(|set| size_of_val(&set.colours[..])).sum();
        let triangles = size_of_val(self.appearance.corners()) + 5 * size_of_val(self.appearance.triangles());
        let name = self.mesh_name.as_ref().map_or(0, String::len);
        size_of::<Self>() + name + size_of_val(&self.vertices[..]) + colours + triangles + size_of_val(&self.morphs[..])
    }
}
