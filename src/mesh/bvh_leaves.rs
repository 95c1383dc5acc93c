//! A surface's triangles as the contact tree holds them: in compact patches, with each vertex and
//! each edge given to just one.

use std::collections::HashSet;

use glam::DVec3;

use super::spatial_order::patch_order;

/// These follow three bits for the corners and three for the edges that a facet stands for.
pub(crate) const LEAF_FACE: u32 = 64;
pub(crate) const LEAF_CLOSED: u32 = 128;
pub(crate) const LEAF_HIDDEN: u32 = 256;

#[derive(Clone, Copy, Debug)]
pub(crate) struct BvhLeaf {
    pub corners: [u32; 3],
    pub features: u32,
}

#[cfg(feature = "scene")]
impl BvhLeaf {
    /// It is on the outside of a solid.
    pub fn is_exterior(&self) -> bool {
        self.features & (LEAF_CLOSED | LEAF_HIDDEN) == LEAF_CLOSED
    }
}

/// A triangle may repeat a corner, to stand for a lone edge or point. `kind` gives its other flags.
pub(crate) fn bvh_leaves(positions: &[DVec3], triangles: &[[u32; 3]], kind: impl Fn(usize) -> u32) -> Vec<BvhLeaf> {
    let centre = |triangle: &[u32; 3]| triangle.iter().map(|&vertex| positions[vertex as usize]).sum::<DVec3>();
    let mut taken_vertices = vec![false; positions.len()];
    let mut taken_edges = HashSet::with_capacity(2 * triangles.len());
    let bvh_leaves = patch_order(triangles.iter().map(centre)).into_iter().map(|face| {
        let corners = triangles[face as usize];
        let mut features = LEAF_FACE | kind(face as usize);
        for corner in 0..3 {
            let (a, b) = (corners[corner], corners[(corner + 1) % 3]);
            features |= u32::from(!std::mem::replace(&mut taken_vertices[a as usize], true)) << corner;
            if a == b {
                features &= !LEAF_FACE;
            } else if taken_edges.insert([a.min(b), a.max(b)]) {
                features |= 8 << corner;
            }
        }
        BvhLeaf { corners, features }
    });
    bvh_leaves.filter(|leaf| leaf.features % LEAF_CLOSED != 0).collect()
}
