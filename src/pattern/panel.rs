//! A panel ready for meshing: its edges as polylines, its grain, its elastic and its placement.

use glam::{DVec2, DVec3};

use super::definition::BandDef;
use super::polyline::Polyline;
use crate::error::Place;
use crate::pose::Pose;

#[derive(Clone, Debug)]
pub(crate) struct Edge {
    /// Darts split an edge into pieces, which all keep the edge's name.
    pub name: Option<String>,
    pub line: Polyline,
    /// A dart's first leg is sewn to the next edge, its second leg.
    pub is_first_dart_leg: bool,
}

pub(crate) struct Panel {
    pub name: String,
    pub place: Place,
    /// Closed loops of edges: the outline, then the holes.
    pub rings: Vec<Vec<Edge>>,
    /// The warp's unit direction.
    pub grain: DVec2,
    /// The index of the panel's fabric in the pattern's list.
    pub region: u32,
    pub rest_scale: [f32; 2],
    pub bands: Vec<BandDef>,
    /// The radii along x and z of the elliptic cylinder that the panel is wrapped round.
    pub wrap: Option<[f32; 2]>,
    pub pose: Pose,
    pub held_edges: Vec<String>,
    pub hangs: bool,
}

impl Panel {
    /// The ring and index of each piece of the held edges.
    pub fn held_edges(&self) -> impl Iterator<Item = (usize, usize)> {
        self.rings.iter().enumerate().flat_map(move |(ring, edges)| {
            let is_held =
                move |&edge: &usize| edges[edge].name.as_ref().is_some_and(|name| self.held_edges.contains(name));
            (0..edges.len()).filter(is_held).map(move |edge| (ring, edge))
        })
    }

    /// Where a point of the flat panel is once the panel is wrapped and placed.
    pub fn world_position(&self, point: DVec2) -> DVec3 {
        self.pose.transform(self.wrap.map_or(point.extend(0.0), |radii| {
            let [radius_x, radius_z] = radii.map(f64::from);
            DVec3::new(radius_x * (point.x / radius_x).sin(), point.y, radius_z * (point.x / radius_x).cos())
        }))
    }

    /// A point's or direction's coordinates along warp and weft.
    pub fn to_grain_frame(&self, point: DVec2) -> DVec2 {
        DVec2::new(self.grain.dot(point), self.grain.perp_dot(point))
    }

    /// The scale of the rest length along warp and weft at a point: the panel's own, times that of each band there.
    pub fn rest_scale_at(&self, point: DVec2) -> [f32; 2] {
        let mut scale = self.rest_scale;
        for band in &self.bands {
            let edges = self.rings.iter().flatten().filter(|edge| edge.name.as_ref() == Some(&band.edge));
            let closest = edges.map(|edge| edge.line.closest(point)).min_by(|a, b| a.0.total_cmp(&b.0));
            if let Some((_, direction)) = closest.filter(|(distance, _)| *distance <= band.width) {
                let along = self.to_grain_frame(direction).as_vec2();
                scale = [0, 1].map(|axis| scale[axis] * band.rest_scale.powf(along[axis] * along[axis]));
            }
        }
        scale
    }
}
