//! Lays all surfaces' points and leaves out in the shared tables.

use std::ops::Range;

use glam::DVec3;

use crate::mesh::BvhLeaf;
use crate::compute::layout::{LEAF_SURFACE_SHIFT, COUNTER_COUNT, Leaf, NONE, Point};
use crate::solve::{Buffers, BufferId};

/// One cloth or collider.
pub(crate) struct Piece<'a> {
    pub surface: u32,
    pub first_point: u32,
    pub positions: &'a [DVec3],
    /// These three are empty for a collider.
    pub areas: &'a [f32],
    pub mass_areas: &'a [f32],
    pub inward_neighbour: &'a [u32],
    pub bvh_leaves: &'a [BvhLeaf],
}

impl Piece<'_> {
    /// Its leaves start at a multiple of this, so that the tree's nodes are patches of it.
    fn alignment(leaf_count: usize) -> usize {
        (leaf_count.next_power_of_two() / 16).clamp(1, 1024)
    }

    /// With its alignment.
    pub fn most_leaves(leaf_count: usize) -> usize {
        leaf_count + Self::alignment(leaf_count)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct TreeSizes {
    pub cloth_points: u32,
    pub points: u32,
    pub cloth_leaves: u32,
    pub leaves: u32,
}

#[derive(Default)]
pub(crate) struct Tree {
    pub sizes: TreeSizes,
    /// By surface.
    pub leaf_ranges: Vec<Range<u32>>,
}

impl Tree {
    /// `pieces` are in the order of their surfaces, so the cloths come first.
    pub fn build<'a>(
        encoder: &mut wgpu::CommandEncoder,
        buffers: &mut Buffers,
        pieces: impl Iterator<Item = Piece<'a>>,
        [cloth_points, point_count]: [u32; 2],
    ) -> Self {
        let mut tree = Self::default();
        let mut points = vec![Point { surface: NONE, ..Point::default() }; point_count as usize];
        let mut leaves = Vec::new();
        let mut cloth_leaves = 0;
        for piece in pieces {
            let first = leaves.len().next_multiple_of(Piece::alignment(piece.bvh_leaves.len()));
            leaves.resize(first, Leaf::default());
            leaves.extend(piece.bvh_leaves.iter().map(|leaf| Leaf {
                points: leaf.corners.map(|corner| piece.first_point + corner),
                features: leaf.features | piece.surface << LEAF_SURFACE_SHIFT,
            }));
            tree.leaf_ranges.resize(piece.surface as usize, 0..0);
            tree.leaf_ranges.push(first as u32..leaves.len() as u32);
            for (index, (point, position)) in
                points[piece.first_point as usize..].iter_mut().zip(piece.positions).enumerate()
            {
                point.surface = piece.surface;
                point.rest = (position - piece.positions[0]).as_vec3().into();
                point.area = piece.areas.get(index).copied().unwrap_or(0.0);
                point.mass_area = piece.mass_areas.get(index).copied().unwrap_or(0.0);
                point.inward_neighbour = piece.first_point + piece.inward_neighbour.get(index).unwrap_or(&0);
            }
            if !piece.areas.is_empty() {
                cloth_leaves = leaves.len();
            }
        }
        let incident_leaves = list_stars(&mut points, &leaves[..cloth_leaves]);
        let leaf_count = leaves.len() as u32;
        tree.sizes =
            TreeSizes { cloth_points, points: point_count, cloth_leaves: cloth_leaves as u32, leaves: leaf_count };

        buffers.replace(encoder, BufferId::Points, &points);
        buffers.replace(encoder, BufferId::Leaves, &leaves);
        buffers.replace(encoder, BufferId::IncidentLeaves, &incident_leaves);
        // As `tree_node` in shaders/contact/tree.wgsl lays the levels out.
        buffers.fit(encoder, BufferId::BvhNodes, leaf_count + leaf_count / 3 + 64);
        buffers.fit(encoder, BufferId::Counters, COUNTER_COUNT + cloth_leaves as u32 + cloth_points);
        buffers.fit(encoder, BufferId::PointAtomics, cloth_points);
        buffers.clear(encoder, BufferId::PointAtomics, &(0..cloth_points));
        tree
    }
}

/// The leaves round each point, one point after another.
fn list_stars(points: &mut [Point], leaves: &[Leaf]) -> Vec<u32> {
    let corners = (0..).zip(leaves).filter(|(_, leaf)| leaf.features != 0);
    let corners = corners.flat_map(|(index, leaf)| leaf.points.map(|point| (point as usize, index)));
    corners.clone().for_each(|(point, _)| points[point].incident_end += 1);
    let mut total = 0;
    for point in points.iter_mut() {
        point.first_incident = total;
        total += std::mem::replace(&mut point.incident_end, total);
    }
    let mut incident_leaves = vec![0; total as usize];
    for (point, leaf) in corners {
        incident_leaves[points[point].incident_end as usize] = leaf;
        points[point].incident_end += 1;
    }
    incident_leaves
}
