//! Triangulates each panel and welds the seams, giving one cloth mesh.
//!
//! Both sides of a seam get the same number of vertices. Each pair is welded from the start, half way between the
//! two placed panels. The triangles along a seam therefore begin stretched across the gap, and sewing is the return
//! of their rest shape to that of the flat panel. No gap can be left.

use glam::{DVec2, DVec3};

use super::panel::Panel;
use super::seam::{EdgeSampling, Seam};
use super::triangulate::triangulate;
use crate::error::{Error, Result};
use crate::mesh::{ClothMesh, Mesh, UnionFind};
use crate::tuning::pattern::{TEXTURE_GAP, VERTICES_PER_SQUARE};

const MAX_VERTICES: f64 = 1e6;

/// All panels' vertices and triangles, one panel after another.
#[derive(Default)]
struct PanelMeshes {
    positions: Vec<DVec3>,
    texcoords: Vec<[f32; 2]>,
    triangles: Vec<[u32; 3]>,
    regions: Vec<u32>,
    rest_scales: Vec<[f32; 2]>,
    /// Where the next panel's texture starts along u.
    texture_end: f64,
}

impl PanelMeshes {
    fn add(&mut self, panel: &Panel, points: &[DVec2], triangles: &[[u32; 3]], scale: f64) {
        let first = self.positions.len() as u32;
        let flat = points.iter().map(|&point| scale * panel.to_grain_frame(point));
        let offset = DVec2::new(self.texture_end, 0.0) - flat.clone().fold(DVec2::INFINITY, DVec2::min);
        self.texcoords.extend(flat.clone().map(|point| (point + offset).as_vec2().to_array()));
        self.texture_end = flat.map(|point| point.x + offset.x).fold(0.0, f64::max) + TEXTURE_GAP;
        self.positions.extend(points.iter().map(|&point| scale * panel.world_position(point)));
        for triangle in triangles {
            self.triangles.push(triangle.map(|vertex| first + vertex));
            self.regions.push(panel.region);
            self.rest_scales
                .push(panel.rest_scale_at(triangle.iter().map(|&vertex| points[vertex as usize]).sum::<DVec2>() / 3.0));
        }
    }
}

/// Meshes panels whose outlines have been checked. `scale` multiplies the size of the whole garment.
pub(crate) fn mesh_panels(panels: &[Panel], seams: &[Seam], edge_length: f64, scale: f64) -> Result<ClothMesh> {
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
    let sampling = EdgeSampling::new(panels, seams, edge_length)?;
    let mut meshes = PanelMeshes::default();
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
        boundaries.push(boundary);
    }

    let mut welds = UnionFind::new(meshes.positions.len());
    sampling.stitches(&boundaries).for_each(|[a, b]| welds.union(a, b));
    let roots: Vec<_> = (0..meshes.positions.len() as u32).map(|vertex| welds.find(vertex) as usize).collect();
    let mut sums = vec![glam::DVec4::ZERO; roots.len()];
    roots.iter().zip(&meshes.positions).for_each(|(&root, position)| sums[root] += position.extend(1.0));
    let positions = roots.iter().map(|&root| (sums[root].truncate() / sums[root].w).as_vec3().into());
    let mesh = Mesh::new(positions.collect(), meshes.triangles)?.with_texcoords(&meshes.texcoords)?;
    ClothMesh::sewn(&mesh.with_regions(meshes.regions)?.with_rest_scales(meshes.rest_scales)?, welds)
}
