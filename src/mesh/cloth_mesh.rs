//! Prepares a mesh, rope or jelly for simulation: repair, reordering and the rest shape.

use std::fmt;
use std::sync::{Arc, OnceLock};

use glam::DVec3;

use super::adjacency::Adjacency;
use super::boundary_direction::inward_neighbours;
use super::bvh_leaves::{BvhLeaf, bvh_leaves};
use super::closed_pieces::ClosedPieces;
use super::face::{Face, vertices_of};
use super::garment::{Garment, MeshPanel, SewingPlan};
use super::mass_spring::{self, MassSpringBody};
use super::material_frame::MaterialTriangle;
use super::precision::to_f64;
use super::repair::{Repaired, join_seams, open_seams, repair};
use super::repair_counts::Repairs;
use super::rest_shape::RestShape;
use super::spatial_order::{locality_order, patch_order};
use super::triangle_mesh::Mesh;
use crate::error::{Error, Result};
use crate::tuning::mesh::PRESET_THICKNESS_SIZES;

/// A welded, repaired and reordered mesh. Prepare it once and add it to worlds as often as you
/// like; clones share their data.
///
/// Every per-vertex result of a `ClothMesh` or a world has the input's vertex count and order.
#[derive(Clone)]
pub struct ClothMesh(Arc<Prepared>);

struct Prepared {
    rest: RestShape,
    positions: Vec<[f32; 3]>,
    triangles: Vec<[u32; 3]>,
    texcoords: Option<Vec<[[f32; 2]; 3]>>,
    repairs: Repairs,
    panels: Vec<MeshPanel>,
    /// A garment's panels before their seams are welded, with the same input vertices and triangles.
    open: Option<(ClothMesh, SewingPlan)>,
    bvh_leaves: OnceLock<Vec<BvhLeaf>>,
    inward_neighbours: OnceLock<Vec<u32>>,
    orientation_signs: OnceLock<Vec<f32>>,
    closed_pieces: OnceLock<ClosedPieces>,
}

impl ClothMesh {
    /// Prepares a mesh, whose shape becomes the cloth's rest shape. Fails if no face has any area.
    pub fn new(mesh: &Mesh) -> Result<Self> {
        let input = to_f64(&mesh.positions);
        Ok(Self(Arc::new(Self::prepare(mesh, &input, repair(mesh, &input), None)?)))
    }

    /// A rope of equal `segments` along the line through `points`. A rope has no triangles: draw it with
    /// [`RenderMesh::tube`](crate::RenderMesh::tube). Its fabric starts from [`Fabric::ROPE`](crate::Fabric::ROPE).
    pub fn rope(points: &[[f32; 3]], segments: u32) -> Result<Self> {
        mass_spring::rope(points, segments).map(Self::from_mass_spring)
    }

    /// A block of jelly of this size in metres, centred: a lattice of springs about `spacing` apart.
    /// The vertices, interior ones included, run along x, then y, then z. The fabric starts from
    /// [`Fabric::JELLY`](crate::Fabric::JELLY).
    pub fn jelly(size: [f32; 3], spacing: f32) -> Result<Self> {
        mass_spring::jelly(size, spacing).map(Self::from_mass_spring)
    }

    fn from_mass_spring(
        MassSpringBody { positions: input, triangles: faces, mut mass_spring }: MassSpringBody,
    ) -> Self {
        let count = input.len() as u32;
        let order = if faces.is_empty() { (0..count).collect() } else { patch_order(input.iter().copied()) };
        let mut new_indices = vec![0; input.len()];
        (0..).zip(&order).for_each(|(new_index, &vertex)| new_indices[vertex as usize] = new_index);
        let positions: Vec<_> = order.iter().map(|&vertex| input[vertex as usize]).collect();
        let triangles: Vec<_> = faces.iter().map(|face| face.map(|vertex| new_indices[vertex as usize])).collect();
        mass_spring.measures = order.iter().map(|&vertex| mass_spring.measures[vertex as usize]).collect();
        mass_spring
            .springs
            .iter_mut()
            .for_each(|spring| spring.ends = spring.ends.map(|vertex| new_indices[vertex as usize]));
        let to_material =
            |face: &[u32; 3]| MaterialTriangle::new(face.map(|vertex| input[vertex as usize]), [[0.0; 2]; 3], None);
        let rest = RestShape {
            vertex_areas: vec![mass_spring.spacing.powi(2); input.len()],
            material_triangles: faces.iter().map(to_material).collect(),
            regions: vec![0; faces.len()],
            initial_metrics: Vec::new(),
            adjacency: if faces.is_empty() { Adjacency::chain(count) } else { Adjacency::new(&triangles, &positions) },
            positions,
            triangles,
            simulated_indices: new_indices.into_iter().map(Some).collect(),
            input_indices: order,
            mass_spring: Some(mass_spring),
        };
        Self(Arc::new(Prepared {
            rest,
            positions: input.iter().map(|position| position.as_vec3().into()).collect(),
            triangles: faces,
            texcoords: None,
            repairs: Repairs::default(),
            panels: Vec::new(),
            open: None,
            bvh_leaves: OnceLock::new(),
            inward_neighbours: OnceLock::new(),
            orientation_signs: OnceLock::new(),
            closed_pieces: OnceLock::new(),
        }))
    }

    /// Prepares a garment twice: with its seams welded, and with them open.
    #[cfg_attr(not(feature = "scene"), allow(dead_code))]
    pub(crate) fn sewn(garment: Garment) -> Result<Self> {
        let closed = Mesh { positions: garment.closed_positions.clone(), ..garment.open.clone() };
        let input = to_f64(&closed.positions);
        let joined = join_seams(&closed, &input, garment.welds(false));
        let open = Self::prepare(
            &garment.open,
            &to_f64(&garment.open.positions),
            open_seams(&joined, garment.welds(true)),
            Some(&garment),
        )?;
        let prepared = Self::prepare(&closed, &input, joined, Some(&garment))?;
        let first_triangle = |vertex| prepared.triangles.partition_point(|triangle| triangle[0] < vertex) as u32;
        let panels = garment.panels.into_iter().map(|panel| MeshPanel {
            triangles: first_triangle(panel.vertices.start)..first_triangle(panel.vertices.end),
            ..panel
        });
        let (panels, open) = (panels.collect(), Some((Self(Arc::new(open)), garment.plan)));
        Ok(Self(Arc::new(Prepared { panels, open, ..prepared })))
    }

    fn prepare(mesh: &Mesh, input: &[DVec3], repaired: Repaired, garment: Option<&Garment>) -> Result<Prepared> {
        let is_sewn = garment.is_some();
        let Repaired { faces, representatives, repairs } = repaired;
        if faces.is_empty() {
            return Err(Error::invalid("mesh", "has no face with any area; cloth needs at least one triangle"));
        }

        let welded: Vec<_> = faces.iter().map(vertices_of).collect();
        let order = locality_order(&welded, input);
        let mut new_indices = vec![None; input.len()];
        for (new_index, &vertex) in (0..).zip(&order) {
            new_indices[vertex as usize] = Some(new_index);
        }
        let positions: Vec<_> = order.iter().map(|&vertex| input[vertex as usize]).collect();
        let new_index = |vertex: u32| new_indices[vertex as usize].expect("the order holds every vertex of a face");
        let triangles: Vec<_> = welded.iter().map(|triangle| triangle.map(new_index)).collect();

        let texcoords: Vec<_> = faces.iter().map(|face| face.map(|corner| corner.texcoord)).collect();
        // A face made by sliver repair mixes two input faces, and belongs to the one that gave it two corners.
        let input_face = |[a, b, c]: &Face| if a.face == b.face { a.face } else { c.face } as usize;
        let points = |face: &Face| face.map(|corner| input[corner.vertex as usize]);
        let to_material = |(face, &texcoords): (&Face, _)| {
            let material = if is_sewn {
                MaterialTriangle::from_pattern(texcoords)
            } else {
                MaterialTriangle::new(points(face), texcoords, mesh.warp)
            };
            material.scaled(mesh.rest_scales.get(input_face(face)).copied().unwrap_or([1.0; 2]))
        };
        let mut material: Vec<_> = faces.iter().zip(&texcoords).map(to_material).collect();
        let mut vertex_areas = vec![0.0; positions.len()];
        for (triangle, material) in triangles.iter().zip(&material) {
            triangle.iter().for_each(|&vertex| vertex_areas[vertex as usize] += material.area() / 3.0);
        }
        // Gathered cloth keeps its mass.
        for (material, face) in material.iter_mut().zip(&faces).filter(|_| is_sewn) {
            let scale = |k: usize| garment?.edge_scale([face[k].input, face[(k + 1) % 3].input]);
            *material = material.with_edge_scales([0, 1, 2].map(|k| scale(k).unwrap_or(1.0)));
        }
        let initial_metrics = faces
            .iter()
            .zip(&material)
            .filter(|_| is_sewn)
            .map(|(face, material)| material.metric_of(points(face)))
            .collect();
        let regions =
            faces.iter().map(|face| mesh.regions.get(input_face(face)).map_or(0, |&region| region as u8)).collect();

        let adjacency = Adjacency::new(&triangles, &positions);
        let simulated_indices =
            representatives.iter().map(|&representative| new_indices[representative as usize]).collect();
        Ok(Prepared {
            rest: RestShape {
                positions,
                vertex_areas,
                triangles,
                material_triangles: material,
                regions,
                initial_metrics,
                adjacency,
                simulated_indices,
                input_indices: order,
                mass_spring: None,
            },
            positions: mesh.positions.clone(),
            triangles: faces.iter().map(|face| face.map(|corner| corner.input)).collect(),
            texcoords: mesh.texcoords.is_some().then_some(texcoords),
            repairs,
            panels: Vec::new(),
            open: None,
            bvh_leaves: OnceLock::new(),
            inward_neighbours: OnceLock::new(),
            orientation_signs: OnceLock::new(),
            closed_pieces: OnceLock::new(),
        })
    }

    /// The input's vertices at rest, in metres.
    pub fn positions(&self) -> &[[f32; 3]] {
        &self.0.positions
    }

    /// The simulated triangles, consistently wound, as indices of the input's vertices: an index buffer.
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.0.triangles
    }

    /// The texture coordinates of each corner of [`ClothMesh::triangles`], if the input had any.
    pub fn corner_texcoords(&self) -> Option<&[[[f32; 2]; 3]]> {
        self.0.texcoords.as_deref()
    }

    /// The rest area, in m².
    pub fn area(&self) -> f32 {
        self.rest().vertex_areas.iter().map(|&area| f64::from(area)).sum::<f64>() as f32
    }

    /// The factor on a preset's [`thickness`](crate::Fabric::thickness) that suits a cloth of this size. It is 1 from
    /// 10 cm to 5 m, and in proportion to the size outside those. A scene applies it unless it gives a `thickness`.
    pub fn thickness_scale(&self) -> f32 {
        let size = self.rest().size();
        size / size.clamp(PRESET_THICKNESS_SIZES[0], PRESET_THICKNESS_SIZES[1])
    }

    /// The repairs that were made to the input mesh.
    pub fn repairs(&self) -> Repairs {
        self.0.repairs
    }

    /// The panels of a garment that was made from a pattern, in order. Any other mesh has none.
    pub fn panels(&self) -> &[MeshPanel] {
        &self.0.panels
    }

    /// A garment before its seams are welded.
    pub(crate) fn open(&self) -> Option<&Self> {
        self.0.open.as_ref().map(|(mesh, _)| mesh)
    }

    pub(crate) fn sewing_plan(&self) -> Option<&SewingPlan> {
        self.0.open.as_ref().map(|(_, plan)| plan)
    }

    /// An input vertex's simulated vertex, or `None` if no face uses it. An error names the argument `name`.
    pub(crate) fn simulated_index(&self, name: &'static str, vertex: u32) -> Result<Option<u32>> {
        let simulated_indices = &self.rest().simulated_indices;
        simulated_indices.get(vertex as usize).copied().ok_or_else(|| {
            Error::invalid(
                name,
                format!(
                    "names vertex {vertex}, but the cloth's vertices run from 0 to {}",
                    simulated_indices.len() - 1
                ),
            )
        })
    }

    pub(crate) fn bvh_leaves(&self) -> &[BvhLeaf] {
        let rest = self.rest();
        self.0.bvh_leaves.get_or_init(|| {
            let segments: Vec<_> =
                (1..rest.positions.len() as u32).filter(|_| self.is_rope()).map(|end| [end - 1, end, end]).collect();
            bvh_leaves(&rest.positions, if self.is_rope() { &segments } else { &rest.triangles }, |_| 0)
        })
    }

    /// An upper bound on the number of BVH leaves, which does not build them.
    pub(crate) fn leaf_count(&self) -> usize {
        if self.is_rope() { self.positions().len() - 1 } else { self.triangles().len() }
    }

    pub(crate) fn is_rope(&self) -> bool {
        self.triangles().is_empty()
    }

    pub(crate) fn is_sewn(&self) -> bool {
        !self.rest().initial_metrics.is_empty()
    }

    pub(crate) fn closed_pieces(&self) -> &ClosedPieces {
        self.0.closed_pieces.get_or_init(|| ClosedPieces::new(self.rest()))
    }

    /// Whether any connected component is closed.
    pub(crate) fn is_closed(&self) -> bool {
        !self.closed_pieces().areas.is_empty()
    }

    /// For each simulated vertex: 1 if its normal points out of a closed component, -1 if the normal points in,
    /// and 0 on an open component.
    pub(crate) fn orientation_signs(&self) -> &[f32] {
        self.0.orientation_signs.get_or_init(|| {
            let mut signs = vec![0.0; self.rest().positions.len()];
            for (triangle, face) in self.rest().triangles.iter().zip(&self.closed_pieces().faces) {
                if let Some(face) = face {
                    triangle.iter().for_each(|&vertex| signs[vertex as usize] = face.outwards);
                }
            }
            signs
        })
    }

    /// For each simulated vertex, the neighbour that leads away from the boundary, or the vertex itself.
    pub(crate) fn inward_neighbours(&self) -> &[u32] {
        let rest = self.rest();
        // A garment gets no direction, because pulling its boundary past a limb would undress the character.
        let identity = || (0..rest.positions.len() as u32).collect();
        self.0.inward_neighbours.get_or_init(|| {
            if self.is_sewn() { identity() } else { inward_neighbours(&rest.positions, &rest.adjacency) }
        })
    }

    pub(crate) fn rest(&self) -> &RestShape {
        &self.0.rest
    }
}

impl fmt::Debug for ClothMesh {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "ClothMesh({} vertices, {} triangles)", self.positions().len(), self.triangles().len())
    }
}
