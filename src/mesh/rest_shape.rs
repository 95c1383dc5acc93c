//! A cloth's rest state, as the solver sees it.

use glam::DVec3;

use super::aabb::aabb;
use super::adjacency::Adjacency;
use super::mass_spring::MassSpring;
use super::material_frame::MaterialTriangle;

/// The simulated mesh, whose vertices are welded and in spatial order. Its triangles correspond one to one
/// with `ClothMesh::triangles`.
#[derive(Clone, Debug)]
pub(crate) struct RestShape {
    pub positions: Vec<DVec3>,
    /// Each vertex's lumped area in m²: a third of each incident triangle, or a mass-spring body's spacing squared.
    pub vertex_areas: Vec<f32>,
    pub triangles: Vec<[u32; 3]>,
    /// Each triangle's rest shape in material coordinates.
    pub material_triangles: Vec<MaterialTriangle>,
    /// Each triangle's fabric region.
    pub regions: Vec<u8>,
    /// For a sewn cloth, each triangle's metric tensor where the panels were placed. Empty for other cloths.
    pub initial_metrics: Vec<[f32; 3]>,
    pub adjacency: Adjacency,
    /// For each input vertex, its simulated vertex. `None` for a vertex that no face uses.
    pub simulated_indices: Vec<Option<u32>>,
    /// For each simulated vertex, the first input vertex that was welded into it.
    pub input_indices: Vec<u32>,
    /// The springs of a rope or jelly, whose triangles carry no elastic energy.
    pub mass_spring: Option<MassSpring>,
}

impl RestShape {
    /// The same, with the triangles of each region scaled along warp and weft. The vertices keep their areas.
    pub fn with_region_scales(&self, scale: impl Fn(u32) -> [f32; 2]) -> Self {
        let triangles = self.material_triangles.iter().zip(&self.regions);
        let material_triangles = triangles.map(|(flat, &region)| flat.scaled(scale(region.into()))).collect();
        Self { material_triangles, ..self.clone() }
    }

    /// A square's side, or a strip's length over √2, in metres.
    pub fn size(&self) -> f32 {
        let [low, high] = aabb(self.positions.iter().copied());
        low.distance(high) as f32 / std::f32::consts::SQRT_2
    }
}
