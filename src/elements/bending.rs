//! The constants of hinge bending.
//!
//! A hinge's angle is split between its two triangles, and a triangle's three angles give its
//! curvature tensor S = Σ αₑ lₑ / A · tₑ tₑᵀ, with tₑ across edge e. Hinges that each stand alone
//! are a quarter too soft on a grid, and depend on the mesh; coupled like this, and with the split
//! free to relax, they are the plate element of Morley (1971), which is right on any mesh.

use glam::{DMat3, DVec3};

use crate::compute::layout::{HINGE_WORDS, Hinge};
use crate::mesh::{MaterialTriangle, RestShape, next_edge, previous_edge};
use crate::tuning::forces::HINGE_RELAXATION;

/// One cloth's hinges. Indices count from the cloth's own start.
pub(crate) struct Bending {
    pub hinges: Vec<Hinge>,
    /// A constant scalar approximation of each hinge's Jacobian: the outer product of these four with
    /// themselves. It is never softer than the real one, which is what stability asks.
    pub stencils: Vec<[f32; 4]>,
    /// A bound on the square of the highest bending frequency, times the density.
    pub rate_by_density: f32,
}

impl Bending {
    /// `bend` is by triangle. `clamped` marks the triangles whose vertices are all pinned. They cannot curve, so their
    /// neighbours take the whole angle.
    pub fn new(rest: &RestShape, bend: impl Fn(usize) -> [f32; 2], mass_areas: &[f32], clamped: &[bool]) -> Self {
        let adjacency = &rest.adjacency;
        let stiffness = |(triangle, flat): (usize, &MaterialTriangle)| {
            let hinged = [0, 1, 2].map(|k| adjacency.hinge_of[3 * triangle + k].is_some());
            if clamped[triangle] { DMat3::ZERO } else { triangle_stiffness(flat, bend(triangle), hinged) }
        };
        let stiffnesses: Vec<DMat3> = rest.material_triangles.iter().enumerate().map(stiffness).collect();
        let (hinges, stencils): (Vec<_>, Vec<_>) =
            adjacency.hinges.iter().map(|&edges| hinge(rest, edges, &stiffnesses, clamped)).unzip();

        let mut row_sums = vec![0.0; rest.positions.len()];
        for (hinge, stencil) in hinges.iter().zip(&stencils) {
            let total: f32 = stencil.iter().map(|weight| weight.abs()).sum();
            for (&vertex, weight) in hinge.vertices.iter().zip(stencil) {
                row_sums[vertex as usize] += weight.abs() * total;
            }
        }
        let rate_by_density = row_sums.iter().zip(mass_areas).map(|(sum, area)| sum / area).fold(0.0, f32::max);
        Self { hinges, stencils, rate_by_density }
    }
}

/// An entry of an approximate Jacobian that couples only the ends of a hinge's four outer edges. The stencil is a
/// sum of differences along them, so by Cauchy's inequality this approximation is never softer than the stencil.
pub(super) fn near_coupling(stencil: &[f32; 4], i: usize, j: usize) -> f32 {
    let (end, tip) = (i.min(j), i.max(j));
    let (of_ends, of_tips) = (stencil[0].abs() + stencil[1].abs(), stencil[2] + stencil[3]);
    if end < 2 && tip >= 2 {
        -stencil[end].abs() * stencil[tip] * of_ends / of_tips.max(f32::MIN_POSITIVE)
    } else {
        0.0
    }
}

/// K in the energy ½ αᵀ K α. An edge with no hinge bears no moment, so its angle is eliminated.
fn triangle_stiffness(flat: &MaterialTriangle, bend: [f32; 2], hinged: [bool; 3]) -> DMat3 {
    let [warp, weft] = bend.map(f64::from);
    let moduli = DVec3::new(warp, weft, warp + weft);
    let area = f64::from(flat.area());
    let [a, b, c] = [0, 1, 2].map(|k| {
        let across = flat.edge(k).as_dvec2().perp();
        DVec3::new(across.x * across.x, across.y * across.y, across.x * across.y) / (across.length() * area)
    });
    let curvature = DMat3::from_cols(a, b, c);
    let mut stiffness = curvature.transpose() * DMat3::from_diagonal(moduli * area) * curvature;
    let negligible = 1e-12 * stiffness.diagonal().element_sum();
    for free in (0..3).filter(|&k| !hinged[k]) {
        let column = stiffness.col(free);
        if column[free] > negligible {
            stiffness -= DMat3::from_cols(column * column.x, column * column.y, column * column.z) / column[free];
        }
    }
    stiffness
}

/// One triangle's part in a hinge.
struct Side {
    /// Zero for a clamped triangle.
    bending_area: f64,
    stiffness: f64,
    others: [u32; 2],
    other_stiffness: [f64; 2],
    /// A stiffness that, given to each edge alone, is at least the coupled one (Gershgorin's bound).
    uncoupled_stiffness: f64,
}

fn side(rest: &RestShape, edge: u32, stiffnesses: &[DMat3], clamped: &[bool]) -> Side {
    let (triangle, k) = (edge as usize / 3, edge as usize % 3);
    let matrix = stiffnesses[triangle];
    let stiffness = matrix.col(k)[k].max(0.0);
    let mut side = Side {
        bending_area: if clamped[triangle] { 0.0 } else { f64::from(rest.material_triangles[triangle].area()) },
        stiffness,
        others: [0; 2],
        other_stiffness: [0.0; 2],
        uncoupled_stiffness: stiffness,
    };
    for (index, other) in [next_edge(edge), previous_edge(edge)].into_iter().enumerate() {
        let column = matrix.col(other as usize % 3);
        let diagonal = column[other as usize % 3];
        if let Some(hinge) = rest.adjacency.hinge_of[other as usize].filter(|_| diagonal > 0.0) {
            side.others[index] = HINGE_WORDS * hinge + u32::from(rest.adjacency.hinges[hinge as usize][1] == other);
            side.other_stiffness[index] = column[k];
            side.uncoupled_stiffness += column[k].abs() * (stiffness / diagonal).sqrt();
        }
    }
    side
}

fn hinge(rest: &RestShape, edges: [u32; 2], stiffnesses: &[DMat3], clamped: &[bool]) -> (Hinge, [f32; 4]) {
    let [first, second] = edges.map(|edge| side(rest, edge, stiffnesses, clamped));
    let tail = |edge: u32| rest.triangles.as_flattened()[edge as usize];
    let vertices = [edges[0], edges[1], previous_edge(edges[0]), previous_edge(edges[1])].map(tail);
    let [_, edge, first_tip, second_tip] =
        vertices.map(|vertex| rest.positions[vertex as usize] - rest.positions[vertices[0] as usize]);
    let [first_normal, second_normal] = [edge.cross(first_tip), second_tip.cross(edge)].map(DVec3::normalize);
    let as_placed = [first_normal.dot(second_normal), second_normal.cross(first_normal).dot(edge.normalize())];
    let flats = edges.map(|edge| (rest.material_triangles[edge as usize / 3], edge as usize % 3));

    let split = first.bending_area / (first.bending_area + second.bending_area).max(f64::MIN_POSITIVE);
    let can_relax = first.stiffness > 1e-30 && second.stiffness > 1e-30;
    let hinge = Hinge {
        vertices,
        others: bytemuck::cast([first.others, second.others]),
        other_stiffness: bytemuck::cast(
            [first.other_stiffness, second.other_stiffness].map(|pair| pair.map(|k| k as f32)),
        ),
        stiffness: [first.stiffness as f32, second.stiffness as f32],
        rest_angle: if rest.initial_metrics.is_empty() { as_placed.map(|x| x as f32) } else { [1.0, 0.0] },
        share: split as f32,
        relaxation: if can_relax { (HINGE_RELAXATION / (first.stiffness + second.stiffness)) as f32 } else { 0.0 },
        min_cross: flats[0].0.area().min(flats[1].0.area()),
        ..Hinge::default()
    };

    // The angle's gradient along the normal, with the hinge laid flat.
    let [near, far] = flats.map(|(flat, k)| f64::from(flat.edge(k).length() / (2.0 * flat.area())));
    let feet = flats.map(|(flat, k)| f64::from(-flat.edge(k + 2).dot(flat.edge(k)) / flat.edge(k).length_squared()));
    let towards_end = near * feet[0] + far * (1.0 - feet[1]);
    let weight = split.powi(2) * first.uncoupled_stiffness + (1.0 - split).powi(2) * second.uncoupled_stiffness;
    (hinge, [towards_end - near - far, -towards_end, near, far].map(|x| (x * weight.sqrt()) as f32))
}
