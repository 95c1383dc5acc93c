//! A character's node hierarchy, joints and clips, and the forward kinematics that gives joint matrices.

use glam::{Affine3A, Mat4, Vec3};

use super::clip::Clip;
use super::pose::{JointPose, LocalPose, Transform};
use crate::mesh::Skin;

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub name: Option<String>,
    pub parent: Option<usize>,
    pub kind: NodeKind,
}

/// What a node is for. A bone and a mesh often share a name, and are told apart by this.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum NodeKind {
    Bone,
    Empty,
    Mesh,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Rig {
    pub nodes: Vec<Node>,
    /// Node indices in topological order: parents before their children.
    pub order: Vec<usize>,
    pub rest: LocalPose,
    /// Each joint's node and inverse bind matrix. Joint `i` below `nodes.len()` is node `i` itself, for meshes that
    /// are rigid children of a node.
    pub joints: Vec<(usize, Affine3A)>,
    pub clips: Vec<Clip>,
}

impl Rig {
    /// Each node's transform in the rig's frame.
    pub fn node_matrices(&self, pose: &LocalPose) -> Vec<Affine3A> {
        let mut matrices = vec![Affine3A::IDENTITY; self.nodes.len()];
        for &node in &self.order {
            let Transform { translation, rotation, scale } = pose.transforms[node];
            let parent = self.nodes[node].parent.map_or(Affine3A::IDENTITY, |parent| matrices[parent]);
            matrices[node] = parent * Affine3A::from_scale_rotation_translation(scale, rotation, translation);
        }
        matrices
    }

    pub fn joint_matrices(&self, pose: &LocalPose) -> Vec<Affine3A> {
        let nodes = self.node_matrices(pose);
        self.joints.iter().map(|&(node, inverse_bind)| nodes[node] * inverse_bind).collect()
    }

    /// The joint matrices and morph weights of a pose, scaled about the rig's origin.
    pub fn joint_pose(&self, pose: LocalPose, scale: [f32; 3]) -> JointPose {
        let scale = Affine3A::from_scale(Vec3::from(scale));
        let joints = self.joint_matrices(&pose).into_iter().map(|joint| Mat4::from(scale * joint).to_cols_array());
        JointPose { joints: joints.collect(), morph_weights: pose.morph_weights }
    }

    /// A node, then its parent, and so on up to the root.
    pub fn ancestors(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&node| self.nodes[node].parent)
    }

    /// The nodes with this name in any letter case, those in this very case first.
    pub fn nodes_named(&self, name: &str) -> Vec<usize> {
        let own_name = |node: usize| self.nodes[node].name.as_deref();
        let mut nodes: Vec<_> = (0..self.nodes.len())
            .filter(|&node| own_name(node).is_some_and(|own| own.eq_ignore_ascii_case(name)))
            .collect();
        nodes.sort_by_key(|&node| own_name(node) != Some(name));
        nodes
    }

    /// The node that a joint's name means. Of those that match equally well, a bone comes first and a mesh last.
    pub fn node_named(&self, name: &str) -> Option<usize> {
        let rank = |&node: &usize| (self.nodes[node].name.as_deref() != Some(name), self.nodes[node].kind);
        self.nodes_named(name).into_iter().min_by_key(rank)
    }

    /// This rig's counterpart of another rig's node. A mesh is never taken for a bone, nor a bone for a mesh.
    fn counterpart(&self, other: &Node) -> Option<usize> {
        let clashes =
            |kind| matches!([kind, other.kind], [NodeKind::Bone, NodeKind::Mesh] | [NodeKind::Mesh, NodeKind::Bone]);
        let named = self.nodes_named(other.name.as_ref()?).into_iter().filter(|&node| !clashes(self.nodes[node].kind));
        named.min_by_key(|&node| (self.nodes[node].name != other.name, self.nodes[node].kind != other.kind))
    }

    pub fn node_names(&self) -> impl Iterator<Item = &str> {
        self.nodes.iter().filter_map(|node| node.name.as_deref())
    }

    /// Rebinds a skin from the rig `other` to this rig, matching nodes by name and adding joints as needed. Morph
    /// targets are baked in at their rest weights. The error is the name of a joint with no matching ancestor.
    pub fn retarget(&mut self, other: &Self, skin: &Skin) -> Result<Skin, String> {
        let at_rest = other.node_matrices(&other.rest);
        let mut retargeted = std::collections::HashMap::new();
        let mut skin = skin.clone();
        let uses = skin.joints.as_flattened_mut().iter_mut().zip(skin.weights.as_flattened());
        for (joint, _) in uses.filter(|(_, weight)| **weight > 0.0) {
            if !retargeted.contains_key(joint) {
                let (node, inverse_bind) = other.joints[*joint as usize];
                let mut matches = other
                    .ancestors(node)
                    .filter_map(|ancestor| Some((ancestor, self.counterpart(&other.nodes[ancestor])?)));
                let (ancestor, matched) =
                    matches.next().ok_or_else(|| other.nodes[node].name.clone().unwrap_or(format!("node {node}")))?;
                drop(matches);
                retargeted.insert(*joint, self.joints.len() as u32);
                self.joints.push((matched, at_rest[ancestor].inverse() * at_rest[node] * inverse_bind));
            }
            *joint = retargeted[joint];
        }
        for morph in std::mem::take(&mut skin.morphs) {
            let position = &mut skin.positions[morph.vertex as usize];
            *position = (Vec3::from(*position)
                + other.rest.morph_weights[morph.target as usize] * Vec3::from(morph.offset))
            .into();
        }
        Ok(skin)
    }
}
