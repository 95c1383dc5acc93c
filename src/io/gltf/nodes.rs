//! A glTF file's nodes, skins and clips, as a rig.

use std::ops::Range;

use glam::{Affine3A, Mat4, Quat, Vec3};
use gltf::json::validation::Checked::Valid;
use gltf::json::{self, animation};

use super::document::Document;
use crate::animation::{Channel, Clip, Interpolation, Node, NodeKind, Property, Rig, Transform};
use crate::error::Result;

/// A file's rig, and where each skin's joints and each node's morph weights are in that rig.
pub(super) struct Nodes {
    pub rig: Rig,
    /// Each skin's range of `rig.joints`.
    pub joint_ranges: Vec<Range<u32>>,
    /// Each node's range of the rig's morph weights.
    pub weight_ranges: Vec<Range<usize>>,
}

impl Nodes {
    pub fn read(document: &Document) -> Result<Self> {
        let mut nodes = Self { rig: read_hierarchy(document)?, joint_ranges: Vec::new(), weight_ranges: Vec::new() };
        let rig = &mut nodes.rig;
        for node in &document.root.nodes {
            let mesh = node.mesh.map(|mesh| document.get(mesh, "mesh")).transpose()?;
            let targets = mesh
                .iter()
                .flat_map(|mesh| &mesh.primitives)
                .filter_map(|primitive| primitive.targets.as_ref())
                .map(Vec::len)
                .max();
            let weights = node.weights.as_ref().or(mesh.and_then(|mesh| mesh.weights.as_ref())).into_iter().flatten();
            let first = rig.rest.morph_weights.len();
            rig.rest.morph_weights.extend(weights.copied().chain(std::iter::repeat(0.0)).take(targets.unwrap_or(0)));
            nodes.weight_ranges.push(first..rig.rest.morph_weights.len());
        }
        for skin in &document.root.skins {
            let inverse_binds =
                skin.inverse_bind_matrices.map(|matrices| document.vectors::<16>(matrices)).transpose()?;
            let first = rig.joints.len() as u32;
            for (index, &node) in skin.joints.iter().enumerate() {
                document.get(node, "node")?;
                rig.nodes[node.value()].kind = NodeKind::Bone;
                let matrix = inverse_binds
                    .as_ref()
                    .map_or(Some(Mat4::IDENTITY), |all| all.get(index).map(Mat4::from_cols_array));
                let matrix =
                    matrix.ok_or_else(|| document.malformed("a skin has fewer inverse bind matrices than joints"))?;
                rig.joints.push((node.value(), Affine3A::from_mat4(matrix)));
            }
            nodes.joint_ranges.push(first..rig.joints.len() as u32);
        }
        for clip in &document.root.animations {
            let channels =
                clip.channels.iter().filter_map(|channel| nodes.read_channel(document, clip, channel).transpose());
            let channels = channels.collect::<Result<_>>()?;
            nodes.rig.clips.push(Clip { name: clip.name.clone().filter(|name| !name.is_empty()), channels });
        }
        Ok(nodes)
    }

    /// Reads an animation channel. Gives `None` if the channel animates no property that a rig has.
    fn read_channel(
        &self,
        document: &Document,
        clip: &json::Animation,
        channel: &animation::Channel,
    ) -> Result<Option<Channel>> {
        document.get(channel.target.node, "node")?;
        let node = channel.target.node.value();
        let weights = &self.weight_ranges[node];
        let (property, width) = match channel.target.path {
            Valid(animation::Property::Translation) => (Property::Translation(node), 3),
            Valid(animation::Property::Rotation) => (Property::Rotation(node), 4),
            Valid(animation::Property::Scale) => (Property::Scale(node), 3),
            Valid(animation::Property::MorphTargetWeights) if !weights.is_empty() => {
                (Property::MorphWeights(weights.start), weights.len())
            }
            _ => return Ok(None),
        };
        let malformed =
            |cause: &str| document.malformed(format!("clip {:?} {cause}", clip.name.as_deref().unwrap_or_default()));
        let sampler = clip
            .samplers
            .get(channel.sampler.value())
            .ok_or_else(|| malformed("names a sampler that it does not have"))?;
        let (interpolation, values_per_key) = match sampler.interpolation {
            Valid(animation::Interpolation::Step) => (Interpolation::Step, 1),
            Valid(animation::Interpolation::CubicSpline) => (Interpolation::Cubic, 3),
            _ => (Interpolation::Linear, 1),
        };
        let times = document.vectors::<1>(sampler.input)?.into_flattened();
        let values: Vec<_> = document.numbers(sampler.output)?.0.iter().map(|&value| value as f32).collect();
        if times.is_empty() || !times.is_sorted() || values.len() != times.len() * values_per_key * width {
            return Err(malformed("has keys that are out of order, or that do not match their values"));
        }
        Ok(Some(Channel { property, interpolation, times, values, width }))
    }
}

fn read_hierarchy(document: &Document) -> Result<Rig> {
    let json_nodes = &document.root.nodes;
    let mut rig = Rig::default();
    rig.nodes.extend(json_nodes.iter().map(|node| Node {
        name: node.name.clone().filter(|name| !name.is_empty()),
        parent: None,
        kind: if node.mesh.is_some() { NodeKind::Mesh } else { NodeKind::Empty },
    }));
    rig.rest.transforms.extend(json_nodes.iter().map(transform_of));
    rig.joints.extend((0..json_nodes.len()).map(|node| (node, Affine3A::IDENTITY)));
    let children = |parent: usize| json_nodes[parent].children.iter().flatten().copied();
    for (parent, child) in (0..json_nodes.len()).flat_map(|parent| children(parent).map(move |child| (parent, child))) {
        document.get(child, "node")?;
        if rig.nodes[child.value()].parent.replace(parent).is_some() {
            return Err(document.malformed(format!("node {child} has two parents")));
        }
    }
    rig.order.extend((0..json_nodes.len()).filter(|&node| rig.nodes[node].parent.is_none()));
    let mut visited = 0;
    while let Some(&parent) = rig.order.get(visited) {
        rig.order.extend(children(parent).map(|child| child.value()));
        visited += 1;
    }
    if rig.order.len() < json_nodes.len() {
        return Err(document.malformed("some node is its own ancestor"));
    }
    Ok(rig)
}

fn transform_of(node: &json::Node) -> Transform {
    let (scale, rotation, translation) = match node.matrix {
        Some(matrix) => {
            let mut matrix = Affine3A::from_mat4(Mat4::from_cols_array(&matrix));
            let axes = matrix.matrix3;
            // An axis scaled to zero takes its direction from the other two, so that the matrix decomposes.
            let is_flat = [0, 1, 2].map(|axis| axes.col(axis).length_squared() == 0.0);
            for axis in (0..3).filter(|&axis| is_flat[axis]) {
                *matrix.matrix3.col_mut(axis) = axes.col((axis + 1) % 3).cross(axes.col((axis + 2) % 3));
            }
            let (scale, rotation, translation) = matrix.to_scale_rotation_translation();
            (Vec3::select(is_flat.into(), Vec3::ZERO, scale), rotation, translation)
        }
        None => (
            node.scale.map_or(Vec3::ONE, Vec3::from),
            node.rotation.map_or(Quat::IDENTITY, |rotation| Quat::from_array(rotation.0)),
            node.translation.map_or(Vec3::ZERO, Vec3::from),
        ),
    };
    // A node whose scale is zero has no defined rotation, and gets the identity.
    Transform {
        translation,
        rotation: Some(rotation.normalize()).filter(|unit| unit.is_finite()).unwrap_or_default(),
        scale,
    }
}
