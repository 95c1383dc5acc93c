//! Lays out the bounding volume hierarchy (BVH): one implicit 4-ary tree over the triangles of all cloths and
//! colliders. Its topology is fixed here, and `shaders/collision/bvh` refits its boxes in each substep.

use std::ops::Range;
use std::sync::Arc;

use glam::DVec3;

use super::static_colliders::StaticColliders;
use crate::compute::layout::{LEAF_SURFACE_SHIFT, Leaf, NONE, Point};
use crate::compute::{BufferId, Buffers, BvhSizes};
use crate::error::Result;
use crate::mesh::{BvhLeaf, Simplified};

/// One cloth or collider.
pub(super) struct BvhInput<'a> {
    pub surface: u32,
    pub first_point: u32,
    pub positions: &'a [DVec3],
    /// This and the next two are empty for a collider.
    pub areas: &'a [f32],
    pub mass_areas: &'a [f32],
    pub inward_neighbours: &'a [u32],
    pub bvh_leaves: &'a [BvhLeaf],
    /// Those of a collider's simplified copy, if it has one.
    pub simplified_leaves: &'a [BvhLeaf],
}

impl BvhInput<'_> {
    /// A surface's leaves start at a multiple of this, so that the BVH's nodes are compact patches of it, and no node just
    /// above the leaves holds two surfaces.
    fn alignment(leaf_count: usize) -> usize {
        (leaf_count.next_power_of_two() / 16).clamp(4, 1024)
    }

    /// Returns where the leaves start.
    fn append(&self, own: &[BvhLeaf], leaves: &mut Vec<Leaf>) -> usize {
        let first = leaves.len().next_multiple_of(Self::alignment(own.len()));
        leaves.resize(first, Leaf::default());
        leaves.extend(own.iter().map(|leaf| Leaf {
            points: leaf.corners.map(|corner| self.first_point + corner),
            features: leaf.features | self.surface << LEAF_SURFACE_SHIFT,
        }));
        first
    }

    /// The leaves that a surface may take, padding included.
    pub fn max_leaves(leaf_count: usize) -> usize {
        leaf_count.next_multiple_of(4) + Self::alignment(leaf_count)
    }
}

#[derive(Default)]
pub(super) struct Bvh {
    pub sizes: BvhSizes,
    /// By surface.
    pub leaf_ranges: Vec<Range<u32>>,
    pub static_colliders: StaticColliders,
    /// By collider.
    pub simplified: Vec<Option<Arc<Simplified>>>,
}

impl Bvh {
    /// `inputs` are in the order of their surfaces, so the cloths come first.
    pub fn build<'a>(
        encoder: &mut wgpu::CommandEncoder,
        buffers: &mut Buffers,
        inputs: impl Iterator<Item = BvhInput<'a>>,
        [cloth_points, point_count]: [u32; 2],
    ) -> Result<Self> {
        let mut bvh = Self::default();
        let mut points = vec![Point { surface: NONE, ..Point::default() }; point_count as usize];
        let mut leaves = Vec::new();
        let mut cloth_leaves = 0;
        for input in inputs {
            if !input.simplified_leaves.is_empty() {
                input.append(input.simplified_leaves, &mut leaves);
            }
            let first = input.append(input.bvh_leaves, &mut leaves);
            bvh.leaf_ranges.resize(input.surface as usize, 0..0);
            bvh.leaf_ranges.push(first as u32..leaves.len() as u32);
            for (index, (point, position)) in
                points[input.first_point as usize..].iter_mut().zip(input.positions).enumerate()
            {
                point.surface = input.surface;
                point.rest = (position - input.positions[0]).as_vec3().into();
                point.area = input.areas.get(index).copied().unwrap_or(0.0);
                point.mass_area = input.mass_areas.get(index).copied().unwrap_or(0.0);
                point.inward_neighbour = input.first_point + input.inward_neighbours.get(index).unwrap_or(&0);
            }
            if !input.areas.is_empty() {
                cloth_leaves = leaves.len();
            }
        }
        leaves.resize(leaves.len().next_multiple_of(4), Leaf::default());
        let incident_leaves = list_incident_leaves(&mut points, &leaves[..cloth_leaves]);
        let leaf_count = leaves.len() as u32;
        bvh.sizes =
            BvhSizes { cloth_points, points: point_count, cloth_leaves: cloth_leaves as u32, leaves: leaf_count };

        buffers.reserve(encoder, BufferId::Points, point_count)?;
        buffers.reserve(encoder, BufferId::Leaves, leaf_count)?;
        // Room for all levels, as shaders/collision/bvh/nodes.wgsl lays them out.
        buffers.reserve(encoder, BufferId::BvhNodes, leaf_count + leaf_count / 3 + 64)?;
        buffers.reserve(encoder, BufferId::PointAtomics, cloth_points)?;
        buffers.replace(encoder, BufferId::Points, &points);
        buffers.replace(encoder, BufferId::Leaves, &leaves);
        buffers.replace(encoder, BufferId::IncidentLeaves, &incident_leaves);
        buffers.clear(encoder, BufferId::PointAtomics, &(0..cloth_points));
        Ok(bvh)
    }
}

/// The leaves round each point, one point after another.
fn list_incident_leaves(points: &mut [Point], leaves: &[Leaf]) -> Vec<u32> {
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
