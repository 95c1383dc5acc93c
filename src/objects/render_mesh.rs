//! A render mesh in a world: what is drawn in place of a cloth.

use crate::compute::Allocation;
use crate::handle::ClothId;
use crate::mesh::RenderMesh;

pub(crate) struct RenderMeshInstance {
    pub cloth: ClothId,
    pub mesh: RenderMesh,
    pub allocation: Allocation,
}
