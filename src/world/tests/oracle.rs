//! The documented energies in f64, sharing no formula with the kernels: forces come from finite
//! differences, and bending from the plate's flexibility rather than its stiffness.

use glam::{DMat2, DMat3, DVec2, DVec3};

use super::membrane_law::energy_and_stress;
use crate::Fabric;

pub(super) type Matrix = Vec<Vec<f64>>;

pub(super) struct Oracle {
    pub rest: Vec<DVec3>,
    triangles: Vec<[usize; 3]>,
    /// The edge's ends, then the two tips.
    hinges: Vec<[usize; 4]>,
    fabric: Fabric,
}

impl Oracle {
    pub fn new(rest: &[DVec3], triangles: &[[u32; 3]], fabric: Fabric) -> Self {
        let triangles: Vec<_> = triangles.iter().map(|triangle| triangle.map(|vertex| vertex as usize)).collect();
        let turns: Vec<_> = triangles.iter().flat_map(|&[a, b, c]| [[a, b, c], [b, c, a], [c, a, b]]).collect();
        let across = |&[a, b, c]: &[usize; 3]| {
            turns.iter().find(|turn| a < b && turn[..2] == [b, a]).map(|turn| [a, b, c, turn[2]])
        };
        Self { rest: rest.to_vec(), hinges: turns.iter().filter_map(across).collect(), triangles, fabric }
    }

    /// A triangle's warp and weft, with warp along x, and its area.
    fn grain(&self, [a, b, c]: [usize; 3]) -> (DVec3, DVec3, f64) {
        let normal = (self.rest[b] - self.rest[a]).cross(self.rest[c] - self.rest[a]);
        let warp = DVec3::X.reject_from(normal).normalize();
        (warp, normal.normalize().cross(warp), normal.length() / 2.0)
    }

    /// A triangle's extents along warp and weft.
    pub fn extent(&self, triangle: [usize; 3]) -> DVec2 {
        let (warp, weft, _) = self.grain(triangle);
        let [a, b, c] = triangle.map(|vertex| DVec2::new(self.rest[vertex].dot(warp), self.rest[vertex].dot(weft)));
        a.max(b).max(c) - a.min(b).min(c)
    }

    pub fn masses(&self) -> Vec<f64> {
        let area =
            |vertex| self.triangles.iter().filter(|t| t.contains(&vertex)).map(|&t| self.grain(t).2).sum::<f64>();
        (0..self.rest.len()).map(|vertex| f64::from(self.fabric.density) * area(vertex) / 3.0).collect()
    }

    /// Three for each triangle, then one for each hinge.
    pub fn strains(&self, x: &[DVec3]) -> Vec<f64> {
        let membrane = self.triangles.iter().flat_map(|&[a, b, c]| {
            let (warp, weft, _) = self.grain([a, b, c]);
            let [first, second] =
                [b, c].map(|k| self.rest[k] - self.rest[a]).map(|edge| DVec2::new(edge.dot(warp), edge.dot(weft)));
            let inverse = DMat2::from_cols(first, second).inverse();
            let [u, v] =
                [inverse.x_axis, inverse.y_axis].map(|weights| (x[b] - x[a]) * weights.x + (x[c] - x[a]) * weights.y);
            [u.length() - 1.0, v.length() - 1.0, u.dot(v)]
        });
        let angle = |x: &[DVec3], [a, b, c, d]: [usize; 4]| {
            let [near, far] = [c, d].map(|tip| (x[tip] - x[a]).reject_from(x[b] - x[a]));
            far.cross(near).dot((x[b] - x[a]).normalize()).atan2(-far.dot(near))
        };
        membrane.chain(self.hinges.iter().map(|&hinge| angle(x, hinge) - angle(&self.rest, hinge))).collect()
    }

    /// The energy's derivative by each strain.
    pub fn stresses(&self, strains: &[f64]) -> Vec<f64> {
        let (membrane, angles) = strains.split_at(3 * self.triangles.len());
        let membrane = membrane.chunks(3).zip(&self.triangles).flat_map(|(strain, &triangle)| {
            let (_, stress) = energy_and_stress(&self.fabric, self.extent(triangle), DVec3::from_slice(strain));
            (stress * self.grain(triangle).2).to_array()
        });
        let moments = if self.fabric.bend == [0.0; 2] {
            vec![0.0; angles.len()]
        } else {
            solve(self.flexibility(), angles.to_vec())
        };
        membrane.chain(moments).collect()
    }

    /// Hinge angles for unit hinge moments, with a constant moment tensor in each triangle.
    fn flexibility(&self) -> Matrix {
        let [warp_bend, weft_bend] = self.fabric.bend.map(f64::from);
        let compliance = DVec3::new(1.0 / warp_bend, 1.0 / weft_bend, 4.0 / (warp_bend + weft_bend));
        let mut matrix = vec![vec![0.0; self.hinges.len()]; self.hinges.len()];
        for &[a, b, c] in &self.triangles {
            let (warp, weft, area) = self.grain([a, b, c]);
            let edges = [[a, b], [b, c], [c, a]];
            let [first, second, third] = edges.map(|[from, to]| {
                let edge = self.rest[to] - self.rest[from];
                let (u, v) = (edge.dot(weft), -edge.dot(warp));
                DVec3::new(u * u, v * v, 2.0 * u * v) / edge.length()
            });
            let tensors = DMat3::from_cols(first, second, third).transpose().inverse();
            let hinges =
                edges.map(|[from, to]| self.hinges.iter().position(|hinge| hinge[..2] == [from.min(to), from.max(to)]));
            for (i, j) in (0..9).map(|entry| (entry / 3, entry % 3)) {
                if let (Some(row), Some(column)) = (hinges[i], hinges[j]) {
                    matrix[row][column] += area * (tensors.col(i) * compliance).dot(tensors.col(j));
                }
            }
        }
        matrix
    }

    pub fn strain_rates(&self, x: &[DVec3], v: &[DVec3]) -> Vec<f64> {
        differentiate(|x| self.strains(x), x, v, 1e-7)
    }

    /// Elastic and viscous.
    pub fn forces(&self, x: &[DVec3], v: &[DVec3]) -> Vec<DVec3> {
        let damping = f64::from(self.fabric.damping);
        let strains: Vec<_> =
            self.strains(x).iter().zip(self.strain_rates(x, v)).map(|(strain, rate)| strain + damping * rate).collect();
        let stresses = self.stresses(&strains);
        let component = |vertex: usize, axis: DVec3| {
            let mut nudge = vec![DVec3::ZERO; x.len()];
            nudge[vertex] = axis;
            -self.strain_rates(x, &nudge).iter().zip(&stresses).map(|(rate, stress)| rate * stress).sum::<f64>()
        };
        (0..x.len()).map(|vertex| DVec3::AXES.map(|axis| component(vertex, axis)).into()).collect()
    }
}

/// A central difference along `direction`.
pub(super) fn differentiate(f: impl Fn(&[DVec3]) -> Vec<f64>, x: &[DVec3], direction: &[DVec3], step: f64) -> Vec<f64> {
    let [ahead, behind] =
        [step, -step].map(|step| f(&x.iter().zip(direction).map(|(&x, &d)| x + step * d).collect::<Vec<_>>()));
    ahead.iter().zip(behind).map(|(ahead, behind)| (ahead - behind) / (2.0 * step)).collect()
}

/// Gaussian elimination, for a positive definite matrix.
pub(super) fn solve(mut matrix: Matrix, mut b: Vec<f64>) -> Vec<f64> {
    for pivot in 0..b.len() {
        let pivot_row = matrix[pivot].clone();
        assert!(pivot_row[pivot] > 0.0, "the matrix is not positive definite");
        for row in (0..b.len()).filter(|&row| row != pivot) {
            let factor = matrix[row][pivot] / pivot_row[pivot];
            matrix[row].iter_mut().zip(&pivot_row).for_each(|(entry, above)| *entry -= factor * above);
            b[row] -= factor * b[pivot];
        }
    }
    (0..b.len()).map(|row| b[row] / matrix[row][row]).collect()
}
