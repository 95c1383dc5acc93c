//! A surface's triangles as leaves of the collision BVH, in spatial order. Each vertex and edge is assigned to one
//! leaf, so that no feature pair is tested twice (representative triangles).

use std::collections::HashSet;

use glam::DVec3;

use super::spatial_order::patch_order;

// In `BvhLeaf::features`, bits 0 to 2 mark the corners that the leaf represents, and bits 3 to 5 mark the edges.
/// The leaf is a triangle, not a lone edge or point.
pub(crate) const LEAF_FACE: u32 = 64;
/// The leaf belongs to a closed component, and is wound outwards.
pub(crate) const LEAF_CLOSED: u32 = 128;
/// The leaf lines a cavity, or lies inside another component.
pub(crate) const LEAF_HIDDEN: u32 = 256;

#[derive(Clone, Copy, Debug)]
pub(crate) struct BvhLeaf {
    pub corners: [u32; 3],
    pub features: u32,
}

#[cfg(feature = "scene")]
impl BvhLeaf {
    /// Whether the leaf is on the outer surface of a closed component.
    pub fn is_exterior(&self) -> bool {
        self.features & (LEAF_CLOSED | LEAF_HIDDEN) == LEAF_CLOSED
    }
}

/// Builds the leaves, and omits any that represents no feature. A triangle with a repeated corner is a lone edge
/// or point. `flags` gives a triangle's `LEAF_CLOSED` and `LEAF_HIDDEN` bits.
pub(super) fn bvh_leaves(positions: &[DVec3], triangles: &[[u32; 3]], flags: impl Fn(usize) -> u32) -> Vec<BvhLeaf> {
    let centre = |triangle: &[u32; 3]| triangle.iter().map(|&vertex| positions[vertex as usize]).sum::<DVec3>();
    let mut assigned_vertices = vec![false; positions.len()];
    let mut assigned_edges = HashSet::with_capacity(2 * triangles.len());
    let leaves = patch_order(triangles.iter().map(centre)).into_iter().map(|face| {
        let corners = triangles[face as usize];
        let mut features = LEAF_FACE | flags(face as usize);
        for corner in 0..3 {
            let (a, b) = (corners[corner], corners[(corner + 1) % 3]);
            features |= u32::from(!std::mem::replace(&mut assigned_vertices[a as usize], true)) << corner;
            if a == b {
                features &= !LEAF_FACE;
            } else if assigned_edges.insert([a.min(b), a.max(b)]) {
                features |= 8 << corner;
            }
        }
        BvhLeaf { corners, features }
    });
    leaves.filter(|leaf| leaf.features % LEAF_CLOSED != 0).collect()
}
