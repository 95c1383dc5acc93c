//! Builds ropes and jelly as mass-spring systems.

use glam::{DVec3, UVec3};

use super::precision::to_f64;
use super::triangle_mesh::{Mesh, check_vertex_count};
use crate::error::{Error, Result, check_range};
use crate::tuning::mesh::{JELLY_BODY_DIAGONAL_FRACTION, JELLY_MIN_EDGE_STIFFNESS};

/// Both Lamé constants over Young's modulus, for a Poisson ratio of ¼.
const LAME_RATIO: f64 = 0.4;

/// The elements of a rope or jelly, which take the place of a cloth's triangles.
#[derive(Clone, Debug)]
pub(crate) struct MassSpring {
    /// Each vertex's lumped length in m (rope) or volume in m³ (jelly). Times the density, this is the mass.
    pub measures: Vec<f32>,
    pub springs: Vec<Spring>,
    /// The rest distance between neighbouring vertices, in metres.
    pub spacing: f32,
    /// The factor that turns the fabric's `stretch` into a stiffness in N/m, comparable with a cloth's.
    pub effective_width: f32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Spring {
    pub ends: [u32; 2],
    /// Whether this is a rope's bending spring, which spans two segments.
    pub is_bending: bool,
    /// The stiffness divided by the fabric's `stretch`; for a bending spring, the buckling force divided by `bend`.
    pub stiffness_factor: f32,
}

/// A rope or jelly before its vertices are reordered.
pub(super) struct MassSpringBody {
    pub positions: Vec<DVec3>,
    /// The surface, wound outwards. A rope has none.
    pub triangles: Vec<[u32; 3]>,
    pub mass_spring: MassSpring,
}

/// Resamples a polyline into `segments` equal arc lengths, joined by stretch and bending springs.
pub(super) fn rope(points: &[[f32; 3]], segments: u32) -> Result<MassSpringBody> {
    check_range("segments", segments, 1, 10_000, "")?;
    let points = to_f64(Mesh::new(points.to_vec(), Vec::new())?.positions());
    let mut arc_lengths = vec![0.0];
    for pair in points.windows(2) {
        arc_lengths.push(arc_lengths[arc_lengths.len() - 1] + pair[0].distance(pair[1]));
    }
    let step = arc_lengths[arc_lengths.len() - 1] / f64::from(segments);
    let too_short = || Error::invalid("points", "must lead along a line whose segments are at least 0.1 mm long");
    if step < 1e-4 {
        return Err(too_short());
    }
    let resample = |vertex: u32| {
        let along = step * f64::from(vertex);
        let next = arc_lengths.partition_point(|&length| length <= along).min(points.len() - 1);
        points[next - 1].move_towards(points[next], along - arc_lengths[next - 1])
    };
    let positions: Vec<_> = (0..=segments).map(resample).collect();
    let lengths: Vec<_> = positions.windows(2).map(|pair| pair[0].distance(pair[1]) as f32).collect();
    if lengths.iter().any(|&length| length < 5e-5) {
        return Err(too_short());
    }
    let mut measures = vec![0.0; positions.len()];
    let mut springs = Vec::new();
    for (vertex, &length) in (0..).zip(&lengths) {
        measures[vertex as usize..][..2].iter_mut().for_each(|measure| *measure += length / 2.0);
        springs.push(Spring { ends: [vertex, vertex + 1], is_bending: false, stiffness_factor: 1.0 / length });
    }
    // A bending spring over an arc of length L carries the energy of half that length, so it buckles at 6 B / L².
    let bending = (0..).zip(lengths.windows(2)).map(|(vertex, pair)| (vertex, 6.0 / (pair[0] + pair[1]).powi(2)));
    springs.extend(bending.map(|(vertex, factor)| Spring {
        ends: [vertex, vertex + 2],
        is_bending: true,
        stiffness_factor: factor,
    }));
    let mass_spring = MassSpring { measures, springs, spacing: step as f32, effective_width: 1.0 / step as f32 };
    Ok(MassSpringBody { positions, triangles: Vec::new(), mass_spring })
}

/// A grid with springs along the cells' edges, face diagonals and body diagonals. Their stiffnesses make
/// an isotropic solid with a Poisson ratio of ¼.
pub(super) fn jelly(size: [f32; 3], spacing: f32) -> Result<MassSpringBody> {
    size.iter().try_for_each(|&side| check_range("size", side, 1e-3, 1e4, "m"))?;
    let thinnest = size.into_iter().fold(f32::MAX, f32::min);
    check_range("spacing", spacing, 1e-4, thinnest, "m")?;
    let size = glam::Vec3::from(size).as_dvec3();
    let cells = (size / f64::from(spacing)).round();
    check_vertex_count((cells + 1.0).element_product() as u64)?;
    let (cell, cells) = (size / cells, cells.as_uvec3());
    let strides = UVec3::new(1, cells.x + 1, (cells.x + 1) * (cells.y + 1));
    let grid_points: Vec<_> = (0..(cells + 1).element_product()).map(|vertex| vertex / strides % (cells + 1)).collect();
    // A vertex or spring in a face of the block gets half the volume along that face's axis.
    let boundary_weight = |point: UVec3, axis: usize| if point[axis].is_multiple_of(cells[axis]) { 0.5 } else { 1.0 };
    let (volume, squares) = (cell.element_product(), cell * cell);
    let body_diagonal = JELLY_BODY_DIAGONAL_FRACTION * squares.min_element() / squares.element_product();

    let (mut springs, mut triangles) = (Vec::new(), Vec::new());
    for ((vertex, &point), [i, j, k]) in
        (0..).zip(&grid_points).flat_map(|vertex| [[0, 1, 2], [1, 2, 0], [2, 0, 1]].map(|axes| (vertex, axes)))
    {
        let mut add_spring = |ends, factor: f64| {
            springs.push(Spring { ends, is_bending: false, stiffness_factor: (LAME_RATIO * factor) as f32 })
        };
        if point[i] < cells[i] {
            let edge_stiffness = (3.0 - squares[i] / squares[j] - squares[i] / squares[k]
                + body_diagonal * squares[i] * squares[i])
                .max(JELLY_MIN_EDGE_STIFFNESS);
            add_spring(
                [vertex, vertex + strides[i]],
                edge_stiffness * volume / squares[i] * boundary_weight(point, j) * boundary_weight(point, k),
            );
        }
        if point[i] < cells[i] && point[j] < cells[j] {
            let [a, b, c, d] = [0, strides[i], strides[i] + strides[j], strides[j]].map(|step| vertex + step);
            let face_diagonal = 1.0 / (squares[i] * squares[j]) - body_diagonal;
            let factor = 0.5 * face_diagonal * volume * (squares[i] + squares[j]) * boundary_weight(point, k);
            if k == 2 && point[k] < cells[k] {
                let factor = 0.25 * body_diagonal * volume * squares.element_sum();
                [[a, c], [b, d], [c, a], [d, b]]
                    .iter()
                    .for_each(|&[low, high]| add_spring([low, high + strides[k]], factor));
            }
            add_spring([a, c], factor);
            add_spring([b, d], factor);
            match point[k] {
                0 => triangles.extend([[a, c, b], [a, d, c]]),
                last if last == cells[k] => triangles.extend([[a, b, c], [a, c, d]]),
                _ => {}
            }
        }
    }
    let measure = |&point: &UVec3| (volume * (0..3).map(|axis| boundary_weight(point, axis)).product::<f64>()) as f32;
    let spacing = cell.min_element() as f32;
    Ok(MassSpringBody {
        positions: grid_points.iter().map(|point| point.as_dvec3() * cell - size / 2.0).collect(),
        triangles,
        mass_spring: MassSpring {
            measures: grid_points.iter().map(measure).collect(),
            springs,
            spacing,
            effective_width: spacing,
        },
    })
}
