//! Sewing patterns: flat panels and their seams, made into one mesh. Knows no GPU.
//!
//! Both sides of a seam get the same number of vertices, which are joined from the start, half way
//! between where their panels are placed. The triangles along a seam so begin stretched across the
//! gap, and sewing is their rest shape going back to the panel's. No gap can be left.

mod outline;
mod polyline;
mod seam;
mod triangulate;

pub(crate) use outline::{Dart, Edge};
pub(crate) use polyline::Line;
pub(crate) use seam::{EdgeId, Seam};

use glam::{DVec2, DVec3};

use crate::error::Result;
use crate::io::Place;
use crate::mesh::{ClothMesh, Mesh, UnionFind};
use crate::pose::Pose;
use seam::Stations;
use triangulate::triangulate;

const MOST_VERTICES: f64 = 1e6;

pub(crate) struct Panel {
    pub name: String,
    pub place: Place,
    /// Its outline, then its holes.
    pub rings: Vec<Vec<Edge>>,
    /// The warp's unit direction.
    pub grain: DVec2,
    pub region: u32,
    pub rest_scale: [f32; 2],
    pub bands: Vec<Band>,
    /// The radii along x and z of the tube that it is placed on.
    pub wrap: Option<[f32; 2]>,
    pub pose: Pose,
}

/// Elastic along an edge.
pub(crate) struct Band {
    pub edge: String,
    pub width: f64,
    pub rest_scale: f32,
}

impl Panel {
    fn placed(&self, point: DVec2) -> DVec3 {
        self.pose.transform(self.wrap.map_or(point.extend(0.0), |radii| {
            let [across, deep] = radii.map(f64::from);
            DVec3::new(across * (point.x / across).sin(), point.y, deep * (point.x / across).cos())
        }))
    }

    /// Along warp and weft.
    fn on_grain(&self, point: DVec2) -> DVec2 {
        DVec2::new(self.grain.dot(point), self.grain.perp_dot(point))
    }

    fn rest_scale_at(&self, point: DVec2) -> [f32; 2] {
        let mut scale = self.rest_scale;
        for band in &self.bands {
            let edges = self.rings.iter().flatten().filter(|edge| edge.name.as_ref() == Some(&band.edge));
            let nearest = edges.map(|edge| edge.line.nearest(point)).min_by(|a, b| a.0.total_cmp(&b.0));
            if let Some((_, direction)) = nearest.filter(|(distance, _)| *distance <= band.width) {
                let along = self.on_grain(direction).as_vec2();
                scale = [0, 1].map(|axis| scale[axis] * band.rest_scale.powf(along[axis] * along[axis]));
            }
        }
        scale
    }
}

/// All panels' vertices and triangles, one panel after another.
#[derive(Default)]
struct Pieces {
    placed: Vec<DVec3>,
    flat: Vec<[f32; 2]>,
    triangles: Vec<[u32; 3]>,
    regions: Vec<u32>,
    rest_scales: Vec<[f32; 2]>,
    /// Where the next panel's texture starts along u.
    texture_end: f64,
}

impl Pieces {
    fn add(&mut self, panel: &Panel, points: &[DVec2], triangles: &[[u32; 3]], scale: f64) {
        let first = self.placed.len() as u32;
        let flat = points.iter().map(|&point| scale * panel.on_grain(point));
        let shift = DVec2::new(self.texture_end, 0.0) - flat.clone().fold(DVec2::INFINITY, DVec2::min);
        self.flat.extend(flat.clone().map(|point| (point + shift).as_vec2().to_array()));
        self.texture_end = flat.map(|point| point.x + shift.x).fold(0.0, f64::max) + 0.01;
        self.placed.extend(points.iter().map(|&point| scale * panel.placed(point)));
        for triangle in triangles {
            self.triangles.push(triangle.map(|vertex| first + vertex));
            self.regions.push(panel.region);
            self.rest_scales
                .push(panel.rest_scale_at(triangle.iter().map(|&vertex| points[vertex as usize]).sum::<DVec2>() / 3.0));
        }
    }
}

/// The panels' outlines must have been checked. `scale` grows the whole garment.
pub(crate) fn sew(panels: &[Panel], seams: &[Seam], edge_length: f64, scale: f64) -> Result<ClothMesh> {
    let count: f64 =
        panels.iter().map(|panel| 1.2 * panel.area() / edge_length.powi(2) + panel.perimeter() / edge_length).sum();
    if count > MOST_VERTICES {
        let cause = format!(
            "is {edge_length} m, which would give about {count:.0} vertices, over the limit of {MOST_VERTICES}; \
                             raise it, and check that the outlines are in metres"
        );
        return Err(crate::Error::invalid("edge_length", cause));
    }
    let stations = Stations::new(panels, seams, edge_length)?;
    let mut pieces = Pieces::default();
    let mut boundaries = Vec::new();
    for (index, panel) in panels.iter().enumerate() {
        let boundary = stations.boundary(index, panel, pieces.placed.len() as u32);
        let (points, triangles) = triangulate(&boundary.rings, panel.grain, edge_length).ok_or_else(|| {
            panel.place.error(format!(
                "panel `{}` has parts too narrow for an `edge_length` of {edge_length} m; lower it",
                panel.name
            ))
        })?;
        pieces.add(panel, &points, &triangles, scale);
        boundaries.push(boundary);
    }

    let mut joins = UnionFind::new(pieces.placed.len());
    stations.stitches(&boundaries).for_each(|[a, b]| joins.union(a, b));
    let leaders: Vec<_> = (0..pieces.placed.len() as u32).map(|vertex| joins.find(vertex) as usize).collect();
    let mut sums = vec![glam::DVec4::ZERO; leaders.len()];
    leaders.iter().zip(&pieces.placed).for_each(|(&leader, position)| sums[leader] += position.extend(1.0));
    let positions = leaders.iter().map(|&leader| (sums[leader].truncate() / sums[leader].w).as_vec3().into());
    let mesh = Mesh::new(positions.collect(), pieces.triangles)?.with_texcoords(&pieces.flat)?;
    ClothMesh::sewn(&mesh.with_regions(pieces.regions)?.with_rest_scales(pieces.rest_scales)?, joins)
}
