//! Vertex welding: finds coincident vertices by sort and sweep.

use glam::DVec3;

use super::union_find::UnionFind;
use crate::tuning::mesh::WELD_SWEEP_DIRECTION;

impl UnionFind {
    /// The sets of coincident vertices. Each vertex joins one within `tolerance` that the sweep has already passed.
    pub fn weld(positions: &[DVec3], tolerance: f64) -> Self {
        let direction = DVec3::from(WELD_SWEEP_DIRECTION).normalize();
        let mut sweep: Vec<(f64, u32)> = positions.iter().map(|p| p.dot(direction)).zip(0..).collect();
        sweep.sort_by(|a, b| a.0.total_cmp(&b.0));

        let mut welds = Self::new(positions.len());
        for (rank, &(height, vertex)) in sweep.iter().enumerate() {
            let position = positions[vertex as usize];
            let mut nearby = sweep[..rank].iter().rev().take_while(|other| height - other.0 <= tolerance);
            if let Some(&(_, twin)) = nearby.find(|other| positions[other.1 as usize].distance(position) <= tolerance) {
                welds.union(vertex, twin);
            }
        }
        welds
    }
}
