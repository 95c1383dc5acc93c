//! A character's nodes and clips, which give the joint matrices that a world takes. Knows no GPU.

mod clip;
pub(crate) mod mannequin;
mod surface_nets;
mod walk_cycle;

pub(crate) use clip::{Channel, Clip, Interpolation, Property};

use glam::{Affine3A, Quat, Vec3};

use crate::mesh::Skin;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Transform {
    pub translation: Vec3,
    pub rotation: Quat,
    pub scale: Vec3,
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub name: Option<String>,
    pub parent: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Posture {
    /// By node, each in its parent's frame.
    pub transforms: Vec<Transform>,
    pub morph_weights: Vec<f32>,
}

impl Posture {
    pub fn blend_to(&mut self, other: &Self, share: f32) {
        for (own, other) in self.transforms.iter_mut().zip(&other.transforms) {
            own.translation = own.translation.lerp(other.translation, share);
            own.rotation = own.rotation.slerp(other.rotation, share);
            own.scale = own.scale.lerp(other.scale, share);
        }
        self.morph_weights.iter_mut().zip(&other.morph_weights).for_each(|(own, other)| *own += share * (other - *own));
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Rig {
    pub nodes: Vec<Node>,
    /// Of the nodes, with parents before their children.
    pub order: Vec<usize>,
    pub rest: Posture,
    /// Each is a node and an inverse bind matrix. The first are the nodes themselves, for their rigid children.
    pub joints: Vec<(usize, Affine3A)>,
    pub clips: Vec<Clip>,
}

impl Rig {
    pub fn node_matrices(&self, posture: &Posture) -> Vec<Affine3A> {
        let mut matrices = vec![Affine3A::IDENTITY; self.nodes.len()];
        for &node in &self.order {
            let Transform { translation, rotation, scale } = posture.transforms[node];
            let parent = self.nodes[node].parent.map_or(Affine3A::IDENTITY, |parent| matrices[parent]);
            matrices[node] = parent * Affine3A::from_scale_rotation_translation(scale, rotation, translation);
        }
        matrices
    }

    pub fn joint_matrices(&self, posture: &Posture) -> Vec<Affine3A> {
        let nodes = self.node_matrices(posture);
        self.joints.iter().map(|&(node, inverse_bind)| nodes[node] * inverse_bind).collect()
    }

    /// The node, then its parent, and so on.
    pub fn lineage(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&node| self.nodes[node].parent)
    }

    pub fn node_named(&self, name: &str) -> Option<usize> {
        let find =
            |is_it: &dyn Fn(&str) -> bool| self.nodes.iter().position(|node| node.name.as_deref().is_some_and(is_it));
        find(&|own| own == name).or_else(|| find(&|own| own.eq_ignore_ascii_case(name)))
    }

    pub fn node_names(&self) -> impl Iterator<Item = &str> {
        self.nodes.iter().filter_map(|node| node.name.as_deref())
    }

    /// Takes over a skin from another file, matching nodes by name. Its morph targets keep the
    /// weights that they have there. Fails with the name of a joint that has no match, nor any ancestor with one.
    pub fn adopt(&mut self, other: &Self, skin: &Skin) -> Result<Skin, String> {
        let at_rest = other.node_matrices(&other.rest);
        let mut adopted = std::collections::HashMap::new();
        let mut skin = skin.clone();
        let uses = skin.joints.as_flattened_mut().iter_mut().zip(skin.weights.as_flattened());
        for (joint, _) in uses.filter(|(_, weight)| **weight > 0.0) {
            if !adopted.contains_key(joint) {
                let (node, inverse_bind) = other.joints[*joint as usize];
                let mut matches = other
                    .lineage(node)
                    .filter_map(|above| Some((above, self.node_named(other.nodes[above].name.as_ref()?)?)));
                let (above, own) =
                    matches.next().ok_or_else(|| other.nodes[node].name.clone().unwrap_or(format!("node {node}")))?;
                drop(matches);
                adopted.insert(*joint, self.joints.len() as u32);
                self.joints.push((own, at_rest[above].inverse() * at_rest[node] * inverse_bind));
            }
            *joint = adopted[joint];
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
