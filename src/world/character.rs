//! Skeletons, skinned colliders, and cloth that follows them.

use super::parts::World;
use crate::character::{Addition, check_capacity};
use crate::error::Result;
use crate::handle::{ClothId, ColliderId, SkeletonId};
use crate::mesh::Skin;
use crate::objects::{Change, Guide, Leash, Skeleton, SkeletonDef, SkeletonPose};
use crate::pose::Pose;

impl World {
    /// Adds a skeleton.
    pub fn add_skeleton(&mut self, def: &SkeletonDef) -> Result<SkeletonId> {
        def.pose.check()?;
        let skeleton = Skeleton::new(SkeletonPose::new(&def.joints, &def.morph_weights)?, def.pose);
        let added = Addition { pose_entries: 3 * skeleton.entry_count() as usize, ..Default::default() };
        check_capacity(&self.objects, &self.compute.buffers, added)?;
        let id = SkeletonId(self.objects.skeletons.insert(|| Ok(skeleton))?);
        self.objects.changes.record(Change::Skeletons);
        Ok(id)
    }

    /// Moves a skeleton's joints to these matrices, and its morph targets to these weights, over the next step.
    pub fn pose_joints(&mut self, skeleton: SkeletonId, joints: &[[f32; 16]], morph_weights: &[f32]) -> Result<()> {
        self.objects.skeletons.get_mut(skeleton.0)?.set_target(joints, morph_weights)
    }

    /// Moves a skeleton's frame to `pose` over the next step, with the colliders that are skinned to it.
    pub fn move_skeleton(&mut self, skeleton: SkeletonId, pose: Pose) -> Result<()> {
        pose.check()?;
        self.objects.skeletons.get_mut(skeleton.0)?.motion.target = pose;
        Ok(())
    }

    /// Removes a skeleton, and the colliders that are skinned to it. Cloths that follow it go free.
    pub fn remove_skeleton(&mut self, skeleton: SkeletonId) -> Result<()> {
        self.objects.remove_skeleton(skeleton, &mut self.compute.buffers)
    }

    /// The skeletons in the world, in the order in which they were added.
    pub fn skeletons(&self) -> impl Iterator<Item = SkeletonId> + use<> {
        self.objects.skeletons.keys_oldest_first().map(SkeletonId)
    }

    /// Skins a mesh collider on the GPU. From now on it has the skeleton's pose and joints, in
    /// place of its own pose and vertices.
    pub fn skin_collider(&mut self, collider: ColliderId, skeleton: SkeletonId, skin: &Skin) -> Result<()> {
        let objects = &mut self.objects;
        objects.skeletons.get(skeleton.0)?.check_skin(skin, objects.colliders.get(collider.0)?.input_count()?)?;
        check_capacity(
            objects,
            &self.compute.buffers,
            Addition { morph_offsets: skin.morphs.len(), ..Default::default() },
        )?;
        objects.colliders.get_mut(collider.0)?.skin = Some((skeleton, skin.clone()));
        objects.inherit_motions();
        objects.changes.record(Change::ColliderSkinned);
        Ok(())
    }

    /// A skinned collider's vertices as the last step showed them, in its own frame; `None` for any
    /// other collider. They are worked out on the CPU, for drawing and export.
    pub fn skinned_positions(&self, collider: ColliderId) -> Result<Option<Vec<[f32; 3]>>> {
        let Some((skeleton, skin)) = &self.objects.colliders.get(collider.0)?.skin else { return Ok(None) };
        let positions = self.objects.skeletons.get(skeleton.0)?.skinned(skin);
        Ok(Some(positions.iter().map(|position| position.as_vec3().into()).collect()))
    }

    /// Has a cloth follow a guide, in place of any that it had. The cloth is then teleported with
    /// the guide's owner, and [`ClothDef::inertia`](crate::ClothDef::inertia) is about that owner's motion.
    pub fn follow(&mut self, cloth: ClothId, guide: &Guide, leash: &Leash) -> Result<()> {
        let mesh = self.mesh(cloth)?;
        leash.check(mesh)?;
        let limited_vertices = mesh.positions().len();
        let morph_offsets = match guide {
            Guide::Skin(skeleton, skin) => {
                self.objects.skeletons.get(skeleton.0)?.check_skin(skin, limited_vertices)?;
                skin.morphs.len()
            }
            Guide::Surface(collider) => self.objects.colliders.get(collider.0)?.input_count().map(|_| 0)?,
        };
        check_capacity(
            &self.objects,
            &self.compute.buffers,
            Addition { pose_entries: 0, morph_offsets, limited_vertices },
        )?;
        self.objects.follow(cloth, guide, leash)
    }

    /// Changes how near its guide a cloth must keep.
    pub fn set_leash(&mut self, cloth: ClothId, leash: &Leash) -> Result<()> {
        leash.check(self.mesh(cloth)?)?;
        self.objects.set_leash(cloth, leash)
    }

    /// Lets a cloth go from its guide, if it has one.
    pub fn unfollow(&mut self, cloth: ClothId) -> Result<()> {
        self.objects.unfollow(cloth)
    }
}
