//! Ropes and jelly: vertices with mass, joined by springs.

use glam::{DVec3, UVec3};

use super::{check_vertex_count, to_f64};
use crate::error::{Error, Result, check_range};

/// What a body has in place of a cloth's triangles.
#[derive(Debug)]
pub(crate) struct MassSpring {
    /// By vertex: its share of the length or of the volume.
    pub measures: Vec<f32>,
    pub springs: Vec<Spring>,
    /// Between neighbours, in metres.
    pub spacing: f32,
    /// Times the fabric's `stretch`, it gives a stiffness in N/m like a cloth's.
    pub effective_width: f32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Spring {
    pub ends: [u32; 2],
    /// It skips a vertex of a rope.
    pub is_bending: bool,
    /// Its stiffness over the fabric's `stretch`, or its buckling force over its `bend`.
    pub stiffness_factor: f32,
}

/// With its vertices in the input's order.
pub(super) struct Body {
    pub positions: Vec<DVec3>,
    /// Of its surface, wound outwards.
    pub triangles: Vec<[u32; 3]>,
    pub mass_spring: MassSpring,
}

pub(super) fn rope(points: &[[f32; 3]], segments: u32) -> Result<Body> {
    check_range("segments", segments, 1, 10_000, "")?;
    let points = to_f64(super::Mesh::new(points.to_vec(), Vec::new())?.positions());
    let mut reached = vec![0.0];
    for pair in points.windows(2) {
        reached.push(reached[reached.len() - 1] + pair[0].distance(pair[1]));
    }
    let step = reached[reached.len() - 1] / f64::from(segments);
    let too_short = || Error::invalid("points", "must lead along a line whose segments are at least 0.1 mm long");
    if step < 1e-4 {
        return Err(too_short());
    }
    let place = |vertex: u32| {
        let along = step * f64::from(vertex);
        let next = reached.partition_point(|&length| length <= along).min(points.len() - 1);
        points[next - 1].move_towards(points[next], along - reached[next - 1])
    };
    let positions: Vec<_> = (0..=segments).map(place).collect();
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
    // An arc of length L that stands for half of that buckles at 6 B / L².
    let arcs = (0..).zip(lengths.windows(2)).map(|(vertex, pair)| (vertex, 6.0 / (pair[0] + pair[1]).powi(2)));
    springs.extend(arcs.map(|(vertex, factor)| Spring {
        ends: [vertex, vertex + 2],
        is_bending: true,
        stiffness_factor: factor,
    }));
    let mass_spring = MassSpring { measures, springs, spacing: step as f32, effective_width: 1.0 / step as f32 };
    Ok(Body { positions, triangles: Vec::new(), mass_spring })
}

/// Springs along the cells' edges, across their faces and through their middles. They make an isotropic solid with a
/// Poisson ratio of ¼, whose Lamé constants are both 0.4 times its Young's modulus.
pub(super) fn jelly(size: [f32; 3], spacing: f32) -> Result<Body> {
    size.iter().try_for_each(|&extent| check_range("size", extent, 1e-3, 1e4, "m"))?;
    let thinnest = size.into_iter().fold(f32::MAX, f32::min);
    check_range("spacing", spacing, 1e-4, thinnest, "m")?;
    let size = glam::Vec3::from(size).as_dvec3();
    let cells = (size / f64::from(spacing)).round();
    check_vertex_count((cells + 1.0).element_product() as u64)?;
    let (cell, cells) = (size / cells, cells.as_uvec3());
    let strides = UVec3::new(1, cells.x + 1, (cells.x + 1) * (cells.y + 1));
    let places: Vec<_> = (0..(cells + 1).element_product()).map(|vertex| vertex / strides % (cells + 1)).collect();
    // A half for each side of the block that it lies in.
    let inner = |place: UVec3, axis: usize| if place[axis].is_multiple_of(cells[axis]) { 0.5 } else { 1.0 };
    let (volume, squares) = (cell.element_product(), cell * cell);
    // The springs through the cells' middles bear up to half of the shear.
    let through = 0.5 * squares.min_element() / squares.element_product();

    let (mut springs, mut triangles) = (Vec::new(), Vec::new());
    for ((vertex, &place), [i, j, k]) in
        (0..).zip(&places).flat_map(|vertex| [[0, 1, 2], [1, 2, 0], [2, 0, 1]].map(|axes| (vertex, axes)))
    {
        let mut link = |ends, factor: f64| {
            springs.push(Spring { ends, is_bending: false, stiffness_factor: (0.4 * factor) as f32 })
        };
        if place[i] < cells[i] {
            let left_by_diagonals =
                (3.0 - squares[i] / squares[j] - squares[i] / squares[k] + through * squares[i] * squares[i]).max(0.1);
            link(
                [vertex, vertex + strides[i]],
                left_by_diagonals * volume / squares[i] * inner(place, j) * inner(place, k),
            );
        }
        if place[i] < cells[i] && place[j] < cells[j] {
            let [a, b, c, d] = [0, strides[i], strides[i] + strides[j], strides[j]].map(|step| vertex + step);
            let left = 1.0 / (squares[i] * squares[j]) - through;
            let factor = 0.5 * left * volume * (squares[i] + squares[j]) * inner(place, k);
            if k == 2 && place[k] < cells[k] {
                let factor = 0.25 * through * volume * squares.element_sum();
                [[a, c], [b, d], [c, a], [d, b]].iter().for_each(|&[low, high]| link([low, high + strides[k]], factor));
            }
            link([a, c], factor);
            link([b, d], factor);
            match place[k] {
                0 => triangles.extend([[a, c, b], [a, d, c]]),
                last if last == cells[k] => triangles.extend([[a, b, c], [a, c, d]]),
                _ => {}
            }
        }
    }
    let measure = |&place: &UVec3| (volume * (0..3).map(|axis| inner(place, axis)).product::<f64>()) as f32;
    let spacing = cell.min_element() as f32;
    Ok(Body {
        positions: places.iter().map(|place| place.as_dvec3() * cell - size / 2.0).collect(),
        triangles,
        mass_spring: MassSpring {
            measures: places.iter().map(measure).collect(),
            springs,
            spacing,
            effective_width: spacing,
        },
    })
}
