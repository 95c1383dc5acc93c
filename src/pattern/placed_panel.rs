//! A panel's mesh in space, as arrangement moves it.

use std::collections::{BTreeMap, HashSet};

use std::fmt;

use glam::DVec3;

use crate::mesh::TriangleBvh;
use crate::tuning::pattern::PARALLEL_PANEL_COSINE;

#[derive(Clone)]
pub(crate) struct PlacedPanel {
    pub positions: Vec<DVec3>,
    pub triangles: Vec<[u32; 3]>,
    pub bvh: TriangleBvh,
    /// The mean normal, on the side that faces away from the garment's middle.
    pub outward: DVec3,
    pub is_flat: bool,
    pub hangs: bool,
}

impl PlacedPanel {
    /// `triangles` must be wound one way, and not be empty.
    pub fn new(positions: Vec<DVec3>, triangles: Vec<[u32; 3]>, middle: DVec3, hangs: bool) -> Self {
        let bvh = TriangleBvh::new(&positions, &triangles);
        let normals = bvh.corners().iter().map(|&[a, b, c]| (b - a).cross(c - a));
        let normal = normals.clone().sum::<DVec3>().normalize_or(DVec3::Z);
        let is_flat = normals.into_iter().all(|own| own.dot(normal) >= PARALLEL_PANEL_COSINE * own.length());
        let mut panel = Self { positions, triangles, bvh, outward: normal, is_flat, hangs };
        panel.outward *= normal.dot(panel.centroid() - middle).signum();
        panel
    }

    /// `outward` or its opposite: the side from which the triangles are anticlockwise.
    pub fn normal(&self) -> DVec3 {
        let [a, b, c] = self.bvh.corners()[0];
        self.outward * self.outward.dot((b - a).cross(c - a)).signum()
    }

    pub fn is_parallel(&self, other: &Self) -> bool {
        self.is_flat && other.is_flat && self.outward.dot(other.outward).abs() > PARALLEL_PANEL_COSINE
    }

    /// From 0 for a panel that faces the same way, to 1 for one that faces the opposite way.
    pub fn opposition(&self, other: &Self) -> f32 {
        (0.5 - 0.5 * self.outward.dot(other.outward)) as f32
    }

    pub fn centroid(&self) -> DVec3 {
        self.positions.iter().sum::<DVec3>() / self.positions.len() as f64
    }

    /// Moves every vertex. The caller turns `outward` to match.
    pub fn transform(&mut self, map: impl Fn(DVec3) -> DVec3) {
        self.set_positions(self.positions.iter().copied().map(map).collect());
    }

    pub fn set_positions(&mut self, positions: Vec<DVec3>) {
        self.positions = positions;
        self.bvh = TriangleBvh::new(&self.positions, &self.triangles);
    }

    pub fn crosses(&self, other: &TriangleBvh) -> bool {
        self.bvh.intersects(other)
    }

    /// Each boundary vertex, with the mean offset to its triangles' centroids.
    pub fn inward_offsets(&self) -> impl Iterator<Item = (u32, DVec3)> + use<> {
        let edges: HashSet<_> = self.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]).collect();
        let boundary = edges.iter().filter(|&&[a, b]| !edges.contains(&[b, a]));
        let mut sums: BTreeMap<_, _> = boundary.map(|&[vertex, _]| (vertex, (DVec3::ZERO, 0.0))).collect();
        for triangle in &self.triangles {
            let centroid = triangle.iter().map(|&vertex| self.positions[vertex as usize]).sum::<DVec3>() / 3.0;
            for vertex in triangle {
                if let Some((sum, count)) = sums.get_mut(vertex) {
                    (*sum, *count) = (*sum + centroid - self.positions[*vertex as usize], *count + 1.0);
                }
            }
        }
        sums.into_iter().map(|(vertex, (sum, count))| (vertex, sum / count))
    }
}

impl fmt::Debug for PlacedPanel {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "PlacedPanel({} vertices)", self.positions.len())
    }
}
