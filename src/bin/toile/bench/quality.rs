//! Measures of a run that need only its positions. Tests and benchmarks share these measures.

use glam::{DVec3, Vec3};
use toile::ClothMesh;

/// The centre of mass (y, z) of a converged f64 solution of `hang`, by frame.
const HANG_PATH: [(usize, [f64; 2]); 4] =
    [(15, [0.758, -0.091]), (30, [0.497, -0.536]), (45, [0.816, -0.969]), (60, [0.962, -0.970])];

pub fn to_f64(positions: &[[f32; 3]]) -> Vec<DVec3> {
    positions.iter().map(|&position| Vec3::from(position).as_dvec3()).collect()
}

/// One cloth's positions: the start, then each frame.
pub struct Run {
    pub mesh: ClothMesh,
    pub frames: Vec<Vec<DVec3>>,
}

impl Run {
    /// Each vertex's fraction of the mass.
    pub fn weights(&self) -> Vec<f64> {
        let rest = to_f64(self.mesh.positions());
        let mut areas = vec![0.0; rest.len()];
        for triangle in self.mesh.triangles() {
            let [a, b, c] = triangle.map(|vertex| rest[vertex as usize]);
            triangle.iter().for_each(|&vertex| areas[vertex as usize] += (b - a).cross(c - a).length());
        }
        let total: f64 = areas.iter().sum();
        areas.iter().map(|area| area / total).collect()
    }

    pub fn centre(&self, frame: usize) -> DVec3 {
        self.frames[frame].iter().zip(self.weights()).map(|(&position, weight)| position * weight).sum()
    }

    /// The largest distance from the converged path of `hang`, in metres.
    pub fn path_error(&self) -> f64 {
        let error = |&(frame, [y, z]): &(usize, [f64; 2])| (self.centre(frame).y - y).hypot(self.centre(frame).z - z);
        HANG_PATH.iter().map(error).fold(0.0, f64::max)
    }

    /// The mean absolute edge strain over the given frames.
    pub fn mean_strain(&self, frames: std::ops::RangeFrom<usize>) -> f64 {
        self.mean_of_strains(frames, f64::abs)
    }

    /// The mean of a function of each edge's strain, over the given frames.
    pub fn mean_of_strains(&self, frames: std::ops::RangeFrom<usize>, measure: fn(f64) -> f64) -> f64 {
        let edges = self.mesh.triangles().iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]);
        let edges: std::collections::BTreeSet<_> = edges.map(|(a, b)| (a.min(b) as usize, a.max(b) as usize)).collect();
        let rest = to_f64(self.mesh.positions());
        let frames = &self.frames[frames];
        let strain =
            |frame: &[DVec3], (a, b): (usize, usize)| frame[a].distance(frame[b]) / rest[a].distance(rest[b]) - 1.0;
        let total: f64 =
            frames.iter().flat_map(|frame| edges.iter().map(move |&edge| measure(strain(frame, edge)))).sum();
        total / (frames.len() * edges.len()) as f64
    }
}
