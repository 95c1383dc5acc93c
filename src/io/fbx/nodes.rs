//! An FBX file's nodes as a rig, and the pose in which its skins were bound.

use glam::Affine3A;

use super::convert::{index, matrix, name, transform};
use crate::animation::{Node, NodeKind, Rig, Transform};
use crate::tuning::fbx::BIND_SCALE_TOLERANCE;

/// The limit on a hierarchy's depth, since `ufbx` walks to the root from each node that it evaluates.
pub(super) const MAX_DEPTH: u32 = 1000;

/// The rig in the pose that the file was saved in. Node 0 is the root, which converts the units and axes.
pub(super) fn read_rig(scene: &ufbx::Scene) -> Rig {
    let mut rig = Rig::default();
    for node in &scene.nodes {
        let kind = if node.mesh.is_some() { NodeKind::Mesh } else { NodeKind::Empty };
        rig.nodes.push(Node {
            name: name(&node.element),
            parent: node.parent.as_ref().map(|parent| index(&parent.element)),
            kind: if node.bone.is_some() { NodeKind::Bone } else { kind },
        });
        rig.rest.transforms.push(transform(&node.local_transform));
    }
    rig.order = (0..rig.nodes.len()).collect();
    rig.order.sort_by_key(|&node| scene.nodes[node].node_depth);
    rig.joints = (0..rig.nodes.len()).map(|node| (node, Affine3A::IDENTITY)).collect();
    rig.rest.morph_weights = scene.blend_channels.iter().map(|channel| channel.weight as f32).collect();
    rig
}

/// Makes the bind pose the rig's rest pose, as it is in a glTF file.
pub(super) fn move_to_bind_pose(scene: &ufbx::Scene, rig: &mut Rig) {
    let count = rig.nodes.len();
    let mut binds = vec![None; count];
    for cluster in &scene.skin_clusters {
        if let Some(bone) = &cluster.bone_node {
            binds[index(&bone.element)].get_or_insert(matrix(&cluster.bind_to_world));
        }
    }
    // Each node's matrix, and the change of frame from where its skeleton was bound to where it now stands.
    let (mut matrices, mut shifts) = (vec![Affine3A::IDENTITY; count], vec![None; count]);
    for &node in &rig.order {
        let parent = rig.nodes[node].parent;
        let (above, shift) = parent.map_or((Affine3A::IDENTITY, None), |parent| (matrices[parent], shifts[parent]));
        let local = &mut rig.rest.transforms[node];
        if let Some(bind) = binds[node] {
            let (scale, rotation, translation) =
                (above.inverse() * shift.unwrap_or(Affine3A::IDENTITY) * bind).to_scale_rotation_translation();
            // A skeleton that was scaled after it was bound keeps its size, and its topmost bone stays as saved.
            let is_same_size = (scale / local.scale - 1.0).abs().max_element() < BIND_SCALE_TOLERANCE;
            if (shift.is_some() || is_same_size) && rotation.is_finite() && (scale + translation).is_finite() {
                *local = Transform { translation, rotation: rotation.normalize(), scale };
            }
        }
        matrices[node] =
            above * Affine3A::from_scale_rotation_translation(local.scale, local.rotation, local.translation);
        shifts[node] = shift.or(binds[node].map(|bind: Affine3A| matrices[node] * bind.inverse()));
    }
}
