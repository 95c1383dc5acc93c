//! How many triangles and vertices the BVH can hold.

use super::bvh::BvhInput;
use crate::compute::{BufferId, Buffers};
use crate::error::{Error, Result};
use crate::handle::Slots;
use crate::objects::{Collider, Objects};

/// A link to a contact must fit a float's 24 bits, and 64 threads a workgroup must cover all leaves.
pub(super) const MAX_ITEMS: u32 = 4_000_000;

/// Refuses the world's cloths with `colliders` and one more surface, if they would not fit. `added` is that
/// surface's triangle count and vertex count.
pub(crate) fn check_capacity(
    objects: &Objects,
    colliders: &Slots<Collider>,
    buffers: &Buffers,
    added: [usize; 2],
) -> Result<()> {
    // With a refined cloth, each collider may have an inset proxy too.
    let copies = 1 + objects.refined_cloths().take(1).count();
    let geometries = colliders.values().flat_map(|collider| std::iter::repeat_n(&collider.geometry, copies));
    let cloth_leaves = objects.cloths.values().map(|cloth| cloth.mesh.leaf_count());
    let leaves = cloth_leaves.chain(geometries.clone().map(|geometry| geometry.bvh_leaves.len()));
    let triangles: usize = leaves.chain([copies * added[0]]).map(BvhInput::max_leaves).sum();
    let allocated = buffers.allocator(BufferId::ColliderVertices).end() as usize;
    let collider_vertices = allocated.max(geometries.map(|geometry| geometry.positions.len()).sum());
    let vertices = buffers.vertex_end() as usize + collider_vertices + copies * added[1];

    let max_triangles = (buffers.max_units(BufferId::BvhNodes) / 4 * 3 - 100).min(MAX_ITEMS);
    let max_vertices = buffers.max_units(BufferId::Points).min(MAX_ITEMS);
    if triangles > max_triangles as usize || vertices > max_vertices as usize {
        return Err(Error::TooLarge(format!(
            "cloths and colliders would have about {triangles} triangles and {vertices} vertices in all, but this \
             device holds {max_triangles} and {max_vertices}; use coarser meshes"
        )));
    }
    Ok(())
}
