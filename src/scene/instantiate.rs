//! Hands patterns and character poses, which know no GPU, to a world.

use crate::animation::JointPose;
use crate::error::Result;
use crate::fabric::Fabric;
use crate::handle::ClothId;
use crate::mesh::ClothMesh;
use crate::objects::{ClothDef, SkeletonDef};
use crate::pattern::Pattern;
use crate::world::World;

impl Pattern {
    /// Adds the pattern to a world as a cloth, with its panels' fabrics in place of that of `def`.
    pub fn add_to(&self, world: &mut World, def: &ClothDef) -> Result<ClothId> {
        add_cloth_with_regions(world, &self.mesh, &self.fabrics, def)
    }
}

/// Adds a cloth with a fabric for each region of its mesh. A failure leaves the world as it was.
pub(super) fn add_cloth_with_regions(
    world: &mut World,
    mesh: &ClothMesh,
    fabrics: &[Fabric],
    def: &ClothDef,
) -> Result<ClothId> {
    let cloth = world.add_cloth(mesh, &ClothDef { fabric: fabrics[0], ..*def })?;
    let mut regions = (0..).zip(fabrics).skip(1);
    match regions.try_for_each(|(region, &fabric)| world.set_region_fabric(cloth, region, fabric)) {
        Ok(()) => Ok(cloth),
        Err(error) => world.remove_cloth(cloth).and(Err(error)),
    }
}

/// A skeleton at the origin that starts in this pose.
impl From<JointPose> for SkeletonDef {
    fn from(JointPose { joints, morph_weights }: JointPose) -> Self {
        Self { joints, morph_weights, ..Self::default() }
    }
}
