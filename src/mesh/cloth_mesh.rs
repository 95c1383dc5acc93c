//! A mesh that is ready to simulate.

use std::fmt;
use std::sync::{Arc, OnceLock};

use glam::DVec3;

use super::boundary_direction::inward_neighbours;
use super::collider_mesh::wind_closed_pieces_outwards;
use super::mass_spring::{self, Body, MassSpring};
use super::material_frame::MaterialTriangle;
use super::repair::{Face, Repaired, join_seams, repair, vertices_of};
use super::spatial_order::{locality_order, patch_order};
use super::{Adjacency, BvhLeaf, Mesh, Repairs, UnionFind, bvh_leaves, to_f64};
use crate::error::{Error, Result};

/// A welded, repaired and reordered mesh. Prepare it once and add it to worlds as often as you
/// like; clones share their data.
///
/// Everything that it and a world hand back is in the input's own vertex count and order.
#[derive(Clone)]
pub struct ClothMesh(Arc<Prepared>);

struct Prepared {
    rest: RestShape,
    positions: Vec<[f32; 3]>,
    triangles: Vec<[u32; 3]>,
    texcoords: Option<Vec<[[f32; 2]; 3]>>,
    repairs: Repairs,
    bvh_leaves: OnceLock<Vec<BvhLeaf>>,
    inland: OnceLock<Vec<u32>>,
    orientation_signs: OnceLock<Vec<f32>>,
}

/// The simulated vertices, in their own order. Its triangles match the public ones one for one.
#[derive(Debug)]
pub(crate) struct RestShape {
    pub positions: Vec<DVec3>,
    /// A third of each triangle round the vertex, or in a lattice the square of its spacing, in m².
    pub vertex_areas: Vec<f32>,
    pub triangles: Vec<[u32; 3]>,
    pub material_triangles: Vec<MaterialTriangle>,
    /// By triangle.
    pub regions: Vec<u8>,
    /// For a cloth that is to be sewn, each triangle's metric as placed; otherwise empty.
    pub initial_metrics: Vec<[f32; 3]>,
    pub adjacency: Adjacency,
    /// For each input vertex, the simulated one that it follows.
    pub simulated_indices: Vec<Option<u32>>,
    /// For each simulated vertex, the first input vertex that follows it.
    pub input_indices: Vec<u32>,
    /// Of a rope or jelly, whose triangles bear no load.
    pub mass_spring: Option<MassSpring>,
}

impl ClothMesh {
    /// Prepares a mesh, whose shape becomes the cloth's rest shape. Fails if no face has any area.
    pub fn new(mesh: &Mesh) -> Result<Self> {
        let input = to_f64(&mesh.positions);
        Self::prepare(mesh, &input, repair(mesh, &input), false)
    }

    /// A rope of equal `segments` along the line through `points`. It has no triangles: draw it with
    /// [`RenderMesh::tube`](crate::RenderMesh::tube). Its fabric starts from [`Fabric::ROPE`](crate::Fabric::ROPE).
    pub fn rope(points: &[[f32; 3]], segments: u32) -> Result<Self> {
        mass_spring::rope(points, segments).map(Self::of_body)
    }

    /// A block of jelly of this size in metres, centred: a lattice of springs about `spacing` apart.
    /// Its vertices run along x, then y, then z, inner ones too. Its fabric starts from
    /// [`Fabric::JELLY`](crate::Fabric::JELLY).
    pub fn jelly(size: [f32; 3], spacing: f32) -> Result<Self> {
        mass_spring::jelly(size, spacing).map(Self::of_body)
    }

    fn of_body(Body { positions: input, triangles: faces, mut mass_spring }: Body) -> Self {
        let count = input.len() as u32;
        let order = if faces.is_empty() { (0..count).collect() } else { patch_order(input.iter().copied()) };
        let mut ranks = vec![0; input.len()];
        (0..).zip(&order).for_each(|(rank, &vertex)| ranks[vertex as usize] = rank);
        let positions: Vec<_> = order.iter().map(|&vertex| input[vertex as usize]).collect();
        let triangles: Vec<_> = faces.iter().map(|face| face.map(|vertex| ranks[vertex as usize])).collect();
        mass_spring.measures = order.iter().map(|&vertex| mass_spring.measures[vertex as usize]).collect();
        mass_spring.springs.iter_mut().for_each(|link| link.ends = link.ends.map(|vertex| ranks[vertex as usize]));
        let lay_flat = |face: &[u32; 3]| MaterialTriangle::new(face.map(|at| input[at as usize]), [[0.0; 2]; 3], None);
        let rest = RestShape {
            vertex_areas: vec![mass_spring.spacing.powi(2); input.len()],
            material_triangles: faces.iter().map(lay_flat).collect(),
            regions: vec![0; faces.len()],
            initial_metrics: Vec::new(),
            adjacency: if faces.is_empty() { Adjacency::chain(count) } else { Adjacency::new(&triangles, &positions) },
            positions,
            triangles,
            simulated_indices: ranks.into_iter().map(Some).collect(),
            input_indices: order,
            mass_spring: Some(mass_spring),
        };
        Self(Arc::new(Prepared {
            rest,
            positions: input.iter().map(|position| position.as_vec3().into()).collect(),
            triangles: faces,
            texcoords: None,
            repairs: Repairs::default(),
            bvh_leaves: OnceLock::new(),
            inland: OnceLock::new(),
            orientation_signs: OnceLock::new(),
        }))
    }

    /// Panels as placed, whose texture coordinates are their flat rest shape in metres.
    #[cfg_attr(not(feature = "scene"), allow(dead_code))]
    pub(crate) fn sewn(mesh: &Mesh, seams: UnionFind) -> Result<Self> {
        let input = to_f64(&mesh.positions);
        Self::prepare(mesh, &input, join_seams(mesh, &input, seams), true)
    }

    fn prepare(mesh: &Mesh, input: &[DVec3], repaired: Repaired, is_sewn: bool) -> Result<Self> {
        let Repaired { faces, leaders, repairs } = repaired;
        if faces.is_empty() {
            return Err(Error::invalid("mesh", "has no face with any area; cloth needs at least one triangle"));
        }

        let welded: Vec<_> = faces.iter().map(vertices_of).collect();
        let order = locality_order(&welded, input);
        let mut ranks = vec![None; input.len()];
        for (rank, &vertex) in (0..).zip(&order) {
            ranks[vertex as usize] = Some(rank);
        }
        let positions: Vec<_> = order.iter().map(|&vertex| input[vertex as usize]).collect();
        let rank = |vertex: u32| ranks[vertex as usize].expect("the order holds every vertex of a face");
        let triangles: Vec<_> = welded.iter().map(|triangle| triangle.map(rank)).collect();

        let texcoords: Vec<_> = faces.iter().map(|face| face.map(|corner| corner.texcoord)).collect();
        // A mended sliver has one corner of its neighbour's.
        let input_face = |[a, b, c]: &Face| if a.face == b.face { a.face } else { c.face } as usize;
        let points = |face: &Face| face.map(|corner| input[corner.vertex as usize]);
        let lay_flat = |(face, &texcoords): (&Face, _)| {
            let flat = if is_sewn {
                MaterialTriangle::from_pattern(texcoords)
            } else {
                MaterialTriangle::new(points(face), texcoords, mesh.warp)
            };
            flat.scaled(mesh.rest_scales.get(input_face(face)).copied().unwrap_or([1.0; 2]))
        };
        let flat: Vec<_> = faces.iter().zip(&texcoords).map(lay_flat).collect();
        let initial_metrics =
            faces.iter().zip(&flat).filter(|_| is_sewn).map(|(face, flat)| flat.metric_of(points(face))).collect();
        let regions =
            faces.iter().map(|face| mesh.regions.get(input_face(face)).map_or(0, |&region| region as u8)).collect();
        let mut vertex_areas = vec![0.0; positions.len()];
        for (triangle, flat) in triangles.iter().zip(&flat) {
            triangle.iter().for_each(|&vertex| vertex_areas[vertex as usize] += flat.area() / 3.0);
        }

        let adjacency = Adjacency::new(&triangles, &positions);
        let simulated_indices = leaders.iter().map(|&leader| ranks[leader as usize]).collect();
        Ok(Self(Arc::new(Prepared {
            rest: RestShape {
                positions,
                vertex_areas,
                triangles,
                material_triangles: flat,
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
            bvh_leaves: OnceLock::new(),
            inland: OnceLock::new(),
            orientation_signs: OnceLock::new(),
        })))
    }

    /// The input's vertices at rest, in metres.
    pub fn positions(&self) -> &[[f32; 3]] {
        &self.0.positions
    }

    /// The simulated triangles, wound alike, as indices of the input's vertices: an index buffer.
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

    /// What preparing it changed.
    pub fn repairs(&self) -> Repairs {
        self.0.repairs
    }

    /// The simulated vertex that an input vertex follows, if any. `name` is the argument to blame.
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

    pub(crate) fn leaf_count(&self) -> usize {
        if self.is_rope() { self.positions().len() - 1 } else { self.triangles().len() }
    }

    pub(crate) fn is_rope(&self) -> bool {
        self.triangles().is_empty()
    }

    pub(crate) fn is_sewn(&self) -> bool {
        !self.rest().initial_metrics.is_empty()
    }

    /// For each simulated vertex: 1 if its normal points out of a closed piece, -1 if in, and 0 on an open one.
    pub(crate) fn orientation_signs(&self) -> &[f32] {
        self.0.orientation_signs.get_or_init(|| self.find_orientation_signs())
    }

    pub(crate) fn is_closed(&self) -> bool {
        self.orientation_signs().iter().any(|&sign| sign != 0.0)
    }

    fn find_orientation_signs(&self) -> Vec<f32> {
        let rest = self.rest();
        let mut outwards = rest.triangles.clone();
        let closed = wind_closed_pieces_outwards(&mut outwards, &rest.positions);
        let mut signs = vec![0.0; rest.positions.len()];
        for ((own, outwards), _) in rest.triangles.iter().zip(&outwards).zip(closed).filter(|(_, closed)| *closed) {
            own.iter().for_each(|&vertex| signs[vertex as usize] = if own == outwards { 1.0 } else { -1.0 });
        }
        signs
    }

    pub(crate) fn inward_neighbours(&self) -> &[u32] {
        let rest = self.rest();
        // Pulling a garment until its border has passed the limb would take it off.
        let stays = || (0..rest.positions.len() as u32).collect();
        self.0
            .inland
            .get_or_init(|| if self.is_sewn() { stays() } else { inward_neighbours(&rest.positions, &rest.adjacency) })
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
