//! Triangles for a collider's shape.

use std::collections::HashMap;

use glam::Vec3;
use toile::Shape;

/// Segments in an eighth of a circle.
const SEGMENTS: i32 = 8;

#[derive(Default)]
pub struct Solid {
    pub positions: Vec<[f32; 3]>,
    pub triangles: Vec<[u32; 3]>,
    /// Zero on a sharp box, whose faces are shaded flat.
    pub normals: Vec<[f32; 3]>,
}

/// A bounded shape, as a box's half extents and a radius that it is grown by.
pub fn rounded_box(shape: &Shape) -> Option<(Vec3, f32)> {
    match *shape {
        Shape::Sphere { radius, .. } => Some((Vec3::ZERO, radius)),
        Shape::Capsule { radius, length, .. } => Some((Vec3::Y * length / 2.0, radius)),
        Shape::Box { size, rounding, .. } => Some((Vec3::from(size) / 2.0 - rounding, rounding)),
        _ => None,
    }
}

impl Solid {
    /// Closed and wound outwards, but for a plane, which is a square that reaches `plane_reach` each way.
    pub fn new(shape: &Shape, plane_reach: f32) -> Self {
        let Some((half_size, radius)) = rounded_box(shape) else {
            let corners = [[-1.0, -1.0], [-1.0, 1.0], [1.0, 1.0], [1.0, -1.0]];
            let positions = corners.map(|[x, z]| [x * plane_reach, 0.0, z * plane_reach]).into();
            return Self { positions, triangles: vec![[0, 1, 2], [0, 2, 3]], normals: vec![[0.0, 1.0, 0.0]; 4] };
        };
        // A cube's faces are gridded and blown up into a ball, whose octants are then moved apart.
        let ticks: Vec<(f32, f32)> = (-SEGMENTS..=0)
            .map(|tick| (-1.0, tick))
            .chain((0..=SEGMENTS).map(|tick| (1.0, tick)))
            .map(|(side, tick)| (side, (tick as f32 / SEGMENTS as f32 * std::f32::consts::FRAC_PI_4).tan()))
            .collect();
        let last = ticks.len() - 1;
        let mut solid = Self::default();
        let mut numbers = HashMap::new();
        for (axis, level) in (0..3).flat_map(|axis| [(axis, 0), (axis, last)]) {
            for (i, j) in (0..last).flat_map(|i| (0..last).map(move |j| (i, j))) {
                let mut quad = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)].map(|(i, j)| {
                    let mut cell = [level, i, j].map(|tick| ticks[tick]);
                    cell.rotate_right(axis);
                    let normal = Vec3::from(cell.map(|tick| tick.1)).normalize();
                    let position = Vec3::from(cell.map(|tick| tick.0)) * half_size + radius * normal + 0.0;
                    *numbers.entry(position.to_array().map(f32::to_bits)).or_insert_with(|| {
                        solid.positions.push(position.into());
                        solid.normals.push(if radius > 0.0 { normal.into() } else { [0.0; 3] });
                        solid.positions.len() as u32 - 1
                    })
                });
                if level == 0 {
                    quad.reverse();
                }
                let halves = [[quad[0], quad[1], quad[2]], [quad[0], quad[2], quad[3]]];
                solid.triangles.extend(halves.iter().filter(|[a, b, c]| a != b && b != c && c != a));
            }
        }
        solid
    }
}
