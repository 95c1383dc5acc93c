//! Triangulates each panel, and pairs the vertices of each seam's two sides.

use std::collections::{BTreeSet, HashMap};

use glam::{DVec2, DVec3};

use super::gather::edge_scales;
use super::panel::Panel;
use super::seam::EdgeSampling;
use super::triangulate::triangulate;
use crate::error::{Error, Result};
use crate::mesh::MeshPanel;
use crate::tuning::pattern::{TEXTURE_GAP, VERTICES_PER_SQUARE};

const MAX_VERTICES: f64 = 1e6;

/// All panels' vertices and triangles, one panel after another, as the pattern places them.
#[derive(Default)]
pub(super) struct PanelMeshes {
    pub panels: Vec<MeshPanel>,
    pub positions: Vec<DVec3>,
    pub texcoords: Vec<[f32; 2]>,
    pub triangles: Vec<[u32; 3]>,
    pub regions: Vec<u32>,
    pub rest_scales: Vec<[f32; 2]>,
    pub edge_scales: HashMap<[u32; 2], f32>,
    /// The pairs of vertices that seams join, each in ascending order.
    pub stitches: BTreeSet<[u32; 2]>,
    /// The pairs of mesh edges that are sewn together.
    pub sewn_segments: Vec<[[u32; 2]; 2]>,
    /// The vertices of the edges that are held while the garment is sewn.
    pub held: Vec<u32>,
    points: Vec<DVec2>,
    /// Where the next panel's texture starts along u.
    texture_end: f64,
}

/// Refuses an edge length that would give too many vertices, and otherwise estimates their number.
pub(super) fn estimate_vertices(panels: &[Panel], edge_length: f64) -> Result<usize> {
    let count: f64 = panels
        .iter()
        .map(|panel| VERTICES_PER_SQUARE * panel.area() / edge_length.powi(2) + panel.perimeter() / edge_length)
        .sum();
    if count > MAX_VERTICES {
        let cause = format!(
            "is {edge_length} m, which would give about {count:.0} vertices, over the limit of {MAX_VERTICES}; \
             raise it, and check that the outlines are in metres"
        );
        return Err(Error::invalid("edge_length", cause));
    }
    Ok(count as usize)
}

impl PanelMeshes {
    /// Meshes panels whose outlines have been checked. `scale` multiplies the size of the whole garment.
    pub fn new(panels: &[Panel], sampling: &EdgeSampling, edge_length: f64, scale: f64) -> Result<Self> {
        let mut meshes = Self::default();
        let mut boundaries = Vec::new();
        for (index, panel) in panels.iter().enumerate() {
            let boundary = sampling.boundary(index, panel, meshes.positions.len() as u32);
            let (points, triangles) = triangulate(&boundary.rings, panel.grain, edge_length).ok_or_else(|| {
                panel.place.error(format!(
                    "panel `{}` has parts too narrow for an `edge_length` of {edge_length} m; lower it",
                    panel.name
                ))
            })?;
            meshes.add(panel, &points, &triangles, scale);
            meshes.held.extend(panel.held_edges().flat_map(|(ring, edge)| boundary.vertices_of((index, ring, edge))));
            boundaries.push(boundary);
        }
        let stitches = sampling.stitches(&boundaries).filter(|[a, b]| a != b);
        meshes.stitches = stitches.map(|[a, b]| [a.min(b), a.max(b)]).collect();
        meshes.sewn_segments = sampling.sewn_segments(&boundaries).collect();
        meshes.gather(edge_length);
        Ok(meshes)
    }

    fn add(&mut self, panel: &Panel, points: &[DVec2], triangles: &[[u32; 3]], scale: f64) {
        let (first, first_triangle) = (self.positions.len() as u32, self.triangles.len() as u32);
        let flat = points.iter().map(|&point| scale * panel.to_grain_frame(point));
        let offset = DVec2::new(self.texture_end, 0.0) - flat.clone().fold(DVec2::INFINITY, DVec2::min);
        self.texcoords.extend(flat.clone().map(|point| (point + offset).as_vec2().to_array()));
        self.texture_end = flat.map(|point| point.x + offset.x).fold(0.0, f64::max) + TEXTURE_GAP;
        self.positions.extend(points.iter().map(|&point| scale * panel.world_position(point)));
        self.points.extend(points);
        for triangle in triangles {
            self.triangles.push(triangle.map(|vertex| first + vertex));
            self.regions.push(panel.region);
            self.rest_scales
                .push(panel.rest_scale_at(triangle.iter().map(|&vertex| points[vertex as usize]).sum::<DVec2>() / 3.0));
        }
        self.panels.push(MeshPanel {
            name: panel.name.clone(),
            vertices: first..self.positions.len() as u32,
            triangles: first_triangle..self.triangles.len() as u32,
        });
    }

    fn gather(&mut self, edge_length: f64) {
        let length = |[a, b]: [u32; 2]| self.points[a as usize].distance(self.points[b as usize]);
        let mut gathered = vec![Vec::new(); self.panels.len()];
        for [own, other] in self.sewn_segments.iter().flat_map(|&[a, b]| [[a, b], [b, a]]) {
            gathered[self.panel_of(own[0])].push((own, length(other) / length(own)));
        }
        for (index, gathered) in gathered.iter().enumerate() {
            let MeshPanel { vertices, .. } = &self.panels[index];
            let (first, points) = (vertices.start, &self.points[vertices.start as usize..vertices.end as usize]);
            let local: Vec<_> = gathered.iter().map(|&(ends, ratio)| (ends.map(|end| end - first), ratio)).collect();
            let scales = edge_scales(points, &self.local_triangles(index), &local, edge_length);
            self.edge_scales.extend(scales.into_iter().map(|(ends, scale)| (ends.map(|end| end + first), scale)));
        }
    }

    pub fn panel_of(&self, vertex: u32) -> usize {
        self.panels.partition_point(|panel| panel.vertices.end <= vertex)
    }

    /// A panel's triangles, counting vertices from its own first.
    pub fn local_triangles(&self, panel: usize) -> Vec<[u32; 3]> {
        let MeshPanel { vertices, triangles, .. } = &self.panels[panel];
        let own = &self.triangles[triangles.start as usize..triangles.end as usize];
        own.iter().map(|triangle| triangle.map(|vertex| vertex - vertices.start)).collect()
    }
}
