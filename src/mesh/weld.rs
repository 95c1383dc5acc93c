//! Joins vertices that lie in the same place.

use glam::DVec3;

/// Sets of vertices that move as one. Each set is led by its lowest index.
pub(crate) struct UnionFind {
    parents: Vec<u32>,
}

impl UnionFind {
    pub fn new(count: usize) -> Self {
        Self { parents: (0..count as u32).collect() }
    }

    /// Joins every vertex to an earlier one within `tolerance`, by a sweep along one direction.
    pub fn weld(positions: &[DVec3], tolerance: f64) -> Self {
        // Skewed, so that the rows of a flat or regular mesh do not share one height.
        let direction = DVec3::new(0.573_461_9, 0.291_502_6, 0.754_877_7).normalize();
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

    pub fn find(&mut self, mut vertex: u32) -> u32 {
        while self.parents[vertex as usize] != vertex {
            let grandparent = self.parents[self.parents[vertex as usize] as usize];
            self.parents[vertex as usize] = grandparent;
            vertex = grandparent;
        }
        vertex
    }

    pub fn union(&mut self, a: u32, b: u32) {
        let (a, b) = (self.find(a), self.find(b));
        self.parents[a.max(b) as usize] = a.min(b);
    }
}
