//! The mannequin's skeleton in its rest pose.

use glam::{Affine3A, Quat, Vec3, vec3};

use super::pose::Transform;
use super::rig::{Node, NodeKind, Rig};

/// A joint's name, its parent's name, and its rest position in metres.
type Joint = (&'static str, &'static str, Vec3);

const TRUNK: [Joint; 4] = [
    ("pelvis", "", vec3(0.0, 0.95, 0.0)),
    ("spine", "pelvis", vec3(0.0, 1.08, 0.0)),
    ("chest", "spine", vec3(0.0, 1.25, 0.0)),
    ("head", "chest", vec3(0.0, 1.52, 0.0)),
];
/// The joints of the left side, which is +x. The right side mirrors them.
pub(super) const LIMBS: [Joint; 5] = [
    ("shoulder", "chest", vec3(0.185, 1.41, 0.0)),
    ("elbow", "shoulder", vec3(0.345, 1.17, 0.0)),
    ("hip", "pelvis", vec3(0.1, 0.9, 0.0)),
    ("knee", "hip", vec3(0.125, 0.5, 0.005)),
    ("ankle", "knee", vec3(0.14, 0.085, -0.01)),
];
const SIDES: [&str; 2] = ["left", "right"];

/// Finds a joint's node. A limb's joint has its side appended to its name: 0 is left, and 1 is right.
pub(super) fn joint(rig: &Rig, name: &str, side: usize) -> Option<usize> {
    rig.node_named(name).or_else(|| rig.node_named(&format!("{name}_{}", SIDES[side])))
}

/// The mannequin's nodes and joints, with no clip.
pub(super) fn rest_rig() -> Rig {
    let mut rig = Rig::default();
    let mut positions: Vec<Vec3> = Vec::new();
    let limbs = [0, 1].into_iter().flat_map(|side| LIMBS.map(|limb| (limb, Some(side))));
    for ((name, parent, position), side) in TRUNK.into_iter().map(|joint| (joint, None)).chain(limbs) {
        let position = if side == Some(1) { position.with_x(-position.x) } else { position };
        let parent = joint(&rig, parent, side.unwrap_or(0));
        let translation = position - parent.map_or(Vec3::ZERO, |parent| positions[parent]);
        rig.rest.transforms.push(Transform { translation, rotation: Quat::IDENTITY, scale: Vec3::ONE });
        let name = Some(side.map_or(name.into(), |side| format!("{name}_{}", SIDES[side])));
        rig.nodes.push(Node { name, parent, kind: NodeKind::Bone });
        positions.push(position);
    }
    rig.order = (0..positions.len()).collect();
    let inverse_binds = positions.iter().map(|&position| Affine3A::from_translation(-position)).enumerate();
    rig.joints = rig.order.iter().map(|&node| (node, Affine3A::IDENTITY)).chain(inverse_binds).collect();
    rig
}
