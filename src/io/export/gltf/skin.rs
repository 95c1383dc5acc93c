//! A character in a GLB file: its bones with a key for each frame, its skin and its morph targets.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use glam::{Affine3A, Mat3A, Mat4, Vec3A};
use serde_json::{Value, json};

use super::clip::Clip;
use super::document::{Document, VERTEX_BUFFER};
use super::split_mesh::SplitMesh;
use crate::animation::Animator;
use crate::export::cache_def::{CacheDef, Object};
use crate::export::names::UniqueNames;
use crate::export::pose_track::{Keys, PoseTrack};
use crate::export::sample::Sample;
use crate::mesh::Skin;

/// The limit of Bevy. A character with more is written as morph targets.
const MAX_JOINTS: usize = 256;
/// The specification's code for a byte.
const UNSIGNED_BYTE: u32 = 5121;

/// One character, whose meshes may be several objects.
struct Character {
    rigging: Arc<(Animator, Skin)>,
    /// The node and inverse bind matrix of each of the file's joints.
    joints: Vec<(usize, Affine3A)>,
    /// By the rig's joint, its index in `joints`.
    joint_indices: BTreeMap<u32, u8>,
    /// The file's skin, once it has been added.
    skin: Option<usize>,
    /// The rig's morph weights in each frame.
    morph_weights: Vec<Vec<f32>>,
}

pub(super) struct Skins(Vec<Character>);

impl Character {
    /// `None` if it is beyond the limits.
    fn new(rigging: &Arc<(Animator, Skin)>, max_targets: usize) -> Option<Self> {
        let (Animator { rig, .. }, skin) = &**rigging;
        let uses = skin.joints.as_flattened().iter().zip(skin.weights.as_flattened());
        let used: BTreeSet<_> = uses.filter(|(_, weight)| **weight > 0.0).map(|(&joint, _)| joint).collect();
        let (mut joints, mut joint_indices) = (Vec::new(), BTreeMap::new());
        for joint in used {
            let own = rig.joints[joint as usize];
            let index = joints.iter().position(|known| *known == own).unwrap_or(joints.len());
            joints.extend((index == joints.len()).then_some(own));
            joint_indices.insert(joint, (index < MAX_JOINTS).then_some(index as u8)?);
        }
        let targets: BTreeSet<_> = skin.morphs.iter().map(|morph| morph.target).collect();
        let character = Self { rigging: rigging.clone(), joints, joint_indices, skin: None, morph_weights: Vec::new() };
        (targets.len() <= max_targets).then_some(character)
    }

    /// Adds the joints' nodes and those above them, under `root`. Gives the file's index for each of the rig's.
    fn add_bones(
        &mut self,
        document: &mut Document,
        clip: &mut Clip,
        root: usize,
        names: &mut UniqueNames,
    ) -> BTreeMap<usize, usize> {
        let animator = &self.rigging.0;
        let rig = &animator.rig;
        let needed: BTreeSet<_> = self.joints.iter().flat_map(|&(node, _)| rig.ancestors(node)).collect();
        let bones: Vec<_> = rig.order.iter().copied().filter(|node| needed.contains(node)).collect();
        let mut tracks = vec![(Keys::default(), Keys::default(), Keys::default()); bones.len()];
        for frame in 0..clip.frame_count {
            let pose = animator.local_pose(f64::from(frame) * f64::from(clip.frame_time));
            for (&bone, (translations, rotations, scales)) in bones.iter().zip(&mut tracks) {
                translations.push(pose.transforms[bone].translation.to_array());
                rotations.push_rotation(pose.transforms[bone].rotation.into());
                scales.push(pose.transforms[bone].scale.to_array());
            }
            self.morph_weights.push(pose.morph_weights);
        }
        let mut nodes = BTreeMap::new();
        for (bone, (translations, rotations, scales)) in bones.into_iter().zip(tracks) {
            let parent = rig.nodes[bone].parent.map_or(root, |parent| nodes[&parent]);
            let node = add_child(document, parent, names.claim(rig.nodes[bone].name.as_deref().unwrap_or("bone")));
            clip.set(document, node, "translation", translations.values());
            clip.set(document, node, "rotation", rotations.values());
            clip.set(document, node, "scale", scales.values());
            nodes.insert(bone, node);
        }
        nodes
    }

    /// A vertex's joints in the file, and their weights. glTF allows a joint only once in a vertex.
    fn influences(&self, vertex: usize) -> ([u8; 4], [f32; 4]) {
        let (skin, mut joints, mut weights) = (&self.rigging.1, [0; 4], [0.0; 4]);
        for (k, (joint, weight)) in
            skin.joints[vertex].iter().zip(skin.weights[vertex]).enumerate().filter(|(_, (_, weight))| *weight > 0.0)
        {
            let joint = self.joint_indices[joint];
            let slot = (0..k).find(|&slot| weights[slot] > 0.0 && joints[slot] == joint).unwrap_or(k);
            joints[slot] = joint;
            weights[slot] += weight;
        }
        (joints, weights)
    }
}

fn add_child(document: &mut Document, parent: usize, name: String) -> usize {
    let node = document.add("nodes", json!({ "name": name }));
    match &mut document.node_mut(parent)["children"] {
        Value::Array(children) => children.push(node.into()),
        none => *none = json!([node]),
    }
    node
}

impl Skins {
    pub fn new(def: &CacheDef, max_targets: usize) -> Self {
        let mut riggings: Vec<_> =
            def.objects.iter().filter_map(|object| Some(&object.armature.as_ref()?.rigging)).collect();
        riggings.dedup_by(|a, b| Arc::ptr_eq(a, b));
        Self(riggings.into_iter().filter_map(|rigging| Character::new(rigging, max_targets)).collect())
    }

    fn position(&self, object: &Object) -> Option<usize> {
        let armature = object.armature.as_ref().filter(|_| !object.is_rigid)?;
        self.0.iter().position(|character| Arc::ptr_eq(&character.rigging, &armature.rigging))
    }

    /// Whether an object is written with a skin. The other methods take only such objects.
    pub fn moves(&self, object: &Object) -> bool {
        self.position(object).is_some()
    }

    /// The skin of an object's character, which is added with its bones if it is new.
    pub fn add_skin(
        &mut self,
        document: &mut Document,
        clip: &mut Clip,
        object: &Object,
        poses: &PoseTrack,
        names: &mut UniqueNames,
    ) -> usize {
        let index = self.position(object).expect("the object has a skin");
        let character = &mut self.0[index];
        if let Some(skin) = character.skin {
            return skin;
        }
        let root = document.add_root(json!({ "name": names.claim("character"), "scale": character.rigging.0.scale }));
        clip.set_pose(document, root, poses);
        let (nodes, mut taken) = (character.add_bones(document, clip, root, names), BTreeSet::new());
        // A skin lists a node once, so a second bind matrix of a bone gets a child of that bone.
        let joint = |(node, _): &(usize, Affine3A)| match taken.insert(*node) {
            true => nodes[node],
            false => add_child(document, nodes[node], names.claim("joint")),
        };
        let joints: Vec<_> = character.joints.iter().map(joint).collect();
        let matrices: Vec<_> = character.joints.iter().map(|&(_, matrix)| Mat4::from(matrix).to_cols_array()).collect();
        let skin = json!({ "joints": joints, "inverseBindMatrices": document.add_floats(&matrices, None) });
        *character.skin.insert(document.add("skins", skin))
    }

    /// Adds an object's vertices in the bind pose, and the keys of its morph targets on `node`. Gives the attributes and the targets.
    pub fn add_vertices(
        &self,
        document: &mut Document,
        clip: &mut Clip,
        object: &Object,
        mesh: &SplitMesh,
        node: usize,
    ) -> (Value, Vec<Value>) {
        let character = &self.0[self.position(object).expect("the object has a skin")];
        let (animator, skin) = &*character.rigging;
        let first = object.armature.as_ref().map_or(0, |armature| armature.first_vertex);
        let entries = mesh.gather(&Vec::from_iter(first..first + object.vertex_count()));

        // The object's mesh is in the rest pose. The transpose undoes what a matrix does to a normal.
        let at_rest = animator.rest_pose().joints;
        let unposed = |(normal, &entry): ([f32; 3], &usize)| {
            let matrix = |k: usize| Mat3A::from_mat4(Mat4::from_cols_array(&at_rest[skin.joints[entry][k] as usize]));
            let blend: Mat3A = (0..4).map(|k| skin.weights[entry][k] * matrix(k)).sum();
            (blend.transpose() * Vec3A::from(normal)).normalize_or(Vec3A::Y).into()
        };
        let [_, normals] = mesh.shape(&Sample::new(object.mesh.positions()));
        let positions = entries.iter().map(|&entry| skin.positions[entry]).collect();
        let mut attributes = document.add_shape(&[positions, normals.into_iter().zip(&entries).map(unposed).collect()]);
        let (joints, weights): (Vec<_>, Vec<_>) = entries.iter().map(|&entry| character.influences(entry)).unzip();
        let joints = document.accessor(&joints, UNSIGNED_BYTE, VERTEX_BUFFER);
        attributes["JOINTS_0"] = document.add("accessors", joints).into();
        attributes["WEIGHTS_0"] = document.add_floats(&weights, VERTEX_BUFFER).into();

        let mut offsets = BTreeMap::new();
        for (vertex, &entry) in entries.iter().enumerate() {
            for morph in skin.morphs_of(entry as u32) {
                offsets.entry(morph.target as usize).or_insert_with(|| vec![[0.0; 3]; entries.len()])[vertex] =
                    morph.offset;
            }
        }
        if !offsets.is_empty() {
            let in_frame = |all: &Vec<f32>| offsets.keys().map(|&target| [all[target]]).collect::<Vec<_>>();
            let weights: Vec<_> = character.morph_weights.iter().flat_map(in_frame).collect();
            document.node_mut(node)["weights"] = json!(weights[..offsets.len()].as_flattened());
            clip.animate(document, node, "weights", &weights);
        }
        (attributes, offsets.values().map(|offsets| json!({ "POSITION": document.add_vectors(offsets) })).collect())
    }
}
