//! A glTF or FBX file's skinned meshes, skeleton and clips, for a host that animates them itself.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use super::gltf;
use super::mesh_file::MeshFile;
use super::scene_graph::SceneGraph;
use super::source::FileSource;
use super::submesh::Submesh;
use crate::animation::{Clip, JointPose};
use crate::error::{Error, Place, Result, check_range};
use crate::mesh::{Mesh, Skin};

/// The meshes, skeleton and animation clips of a glTF, GLB, VRM or FBX file. Reading and sampling one needs no GPU.
///
/// Every [`Skin`] and [`JointPose`] of a character numbers its joints in the same way, so one skeleton in a world
/// drives the body and the garments of that file.
///
/// ```no_run
/// # #[cfg(feature = "any-wgpu")]
/// # fn animate(world: &mut toile::World) -> toile::Result<()> {
/// use toile::{Character, ColliderDef, ColliderMesh, Shape};
///
/// let character = Character::load("dancer.glb")?;
/// let body = character.body()?;
/// let skeleton = world.add_skeleton(&character.rest_pose().into())?;
/// let collider = world.add_collider(&ColliderDef::new(Shape::Mesh(ColliderMesh::new(&body.mesh)?)))?;
/// world.skin_collider(collider, skeleton, &body.skin)?;
///
/// // Before each step:
/// let pose = character.pose_at(0, world.time() + 1.0 / 60.0)?;
/// world.pose_joints(skeleton, &pose.joints, &pose.morph_weights)?;
/// # Ok(())
/// # }
/// ```
#[derive(Clone)]
pub struct Character {
    file: Arc<SceneGraph>,
    scale: [f32; 3],
}

/// A mesh of a [`Character`], with the skin that binds it to the character's joints.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SkinnedMesh {
    /// The mesh in the character's rest pose, with its vertices in the file's order.
    pub mesh: Mesh,
    /// The joints, weights and morph targets of each vertex. A mesh that has no skin in the file is a rigid child
    /// of its node.
    pub skin: Skin,
}

impl Character {
    /// Reads a glTF, GLB, VRM or FBX file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        Self::read(&FileSource::disk(), path.as_ref())
    }

    /// As [`Character::load`], from a file's text or bytes. Errors cite `name`, and external buffers are looked up
    /// in `files`, relative to `name`.
    pub fn from_bytes(name: impl AsRef<Path>, contents: impl AsRef<[u8]>, files: &FileSource) -> Result<Self> {
        Self::read(&files.clone().with_file(&name, contents), name.as_ref())
    }

    fn read(files: &FileSource, path: &Path) -> Result<Self> {
        let place = Place::whole(path.display());
        // A name with no known extension, such as a download's, is taken for glTF.
        let file = if MeshFile::is_mesh(files, path) {
            MeshFile::load_rigged(files, path, &place)?
        } else {
            gltf::load(files, path, &place)?.into()
        };
        Ok(Self { file, scale: [1.0; 3] })
    }

    /// Scales the meshes and poses about the origin along each axis: by 0.01 for a file in centimetres.
    pub fn scaled(mut self, scale: [f32; 3]) -> Result<Self> {
        self.scale = [0, 1, 2].map(|axis| self.scale[axis] * scale[axis]);
        self.scale.iter().try_for_each(|factor| check_range("scale", factor.abs(), 1e-6, 1e6, "in size"))?;
        Ok(self)
    }

    /// The names that [`Character::select`] takes: each mesh's node, or the mesh itself if the node has no name.
    pub fn mesh_names(&self) -> impl Iterator<Item = &str> {
        self.file.mesh_names()
    }

    /// All skinned meshes as one, without rigid props. If no mesh is skinned, all meshes.
    pub fn body(&self) -> Result<SkinnedMesh> {
        self.skinned_mesh(self.file.body()?)
    }

    /// The named meshes as one. A name is a node with its descendants, or else a mesh or a material.
    /// No names select all meshes.
    pub fn select(&self, names: &[&str]) -> Result<SkinnedMesh> {
        self.skinned_mesh(self.file.select(names)?)
    }

    fn skinned_mesh(&self, Submesh { mesh, skin, .. }: Submesh) -> Result<SkinnedMesh> {
        let skin = skin.expect("every part of a scene graph has a skin");
        Ok(SkinnedMesh { mesh: mesh.scaled(self.scale)?, skin })
    }

    /// The joint whose matrix is the named node's own transform, for [`Skin::rigid`]. Letter case matters only
    /// between nodes that differ in nothing else. A bone comes before a mesh of the same name.
    pub fn joint_named(&self, name: &str) -> Option<u32> {
        self.file.rig.node_named(name).map(|node| node as u32)
    }

    /// The animation clips, in the file's order.
    pub fn clips(&self) -> &[Clip] {
        &self.file.rig.clips
    }

    /// The joint matrices and morph weights with no clip playing.
    pub fn rest_pose(&self) -> JointPose {
        self.file.rig.joint_pose(self.file.rig.rest.clone(), self.scale)
    }

    /// The joint matrices and morph weights `seconds` into the clip with this index. The first key is held before
    /// the clip and the last key after it; to loop, take `seconds` modulo [`Clip::duration`].
    pub fn pose_at(&self, clip: usize, seconds: f64) -> Result<JointPose> {
        let rig = &self.file.rig;
        let count = rig.clips.len();
        let absent = || Error::invalid("clip", format!("is {clip}, but there are {count} clips, counted from 0"));
        let clip = rig.clips.get(clip).ok_or_else(absent)?;
        if !seconds.is_finite() {
            return Err(Error::invalid("seconds", format!("is {seconds}, but must be a finite number")));
        }
        Ok(rig.joint_pose(clip.sample(seconds as f32, &rig.rest), self.scale))
    }
}

impl fmt::Debug for Character {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Character")
            .field("meshes", &self.mesh_names().collect::<Vec<_>>())
            .field("joints", &self.file.rig.joints.len())
            .field("clips", &self.clips())
            .field("scale", &self.scale)
            .finish()
    }
}
