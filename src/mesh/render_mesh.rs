//! Render meshes: detailed meshes that are embedded in a coarser, simulated one.

use std::fmt;
use std::sync::Arc;

use glam::{DMat3, DVec3, DVec4};

use super::aabb::aabb;
use super::closest_point::{TriangleBvh, barycentric_point};
use super::cloth_mesh::ClothMesh;
use super::embedding::Embedding;
use super::material_frame::MaterialTriangle;
use super::normals::vertex_normals;
use super::precision::to_f64;
use super::subdivide::{Lattice, subdivide};
use super::triangle_mesh::Mesh;
use super::tube::tube;
use super::union_find::UnionFind;
use crate::error::{Error, Result, check_range};
use crate::tuning::mesh::{MIN_EMBEDDING_COSINE, NORMAL_WELD_TOLERANCE};

/// A detailed or trimmed mesh that is embedded in a cloth's triangles and deforms with them. Unless it is
/// [refined](RenderMesh::refined), it takes no part in the simulation. Clones share their data.
#[derive(Clone)]
pub struct RenderMesh(Arc<Prepared>);

struct Prepared {
    mesh: Mesh,
    cloth: ClothMesh,
    embeddings: Vec<Embedding>,
    refinement: Option<Lattice>,
}

impl RenderMesh {
    /// Binds each vertex of `mesh` to the closest point of `cloth`. Both must be at rest, in the same coordinates.
    pub fn new(cloth: &ClothMesh, mesh: &Mesh) -> Result<Self> {
        Self::prepare(cloth, mesh.clone(), None)
    }

    /// The cloth's own surface with each edge cut in `parts`, from 2 to 16, for the contact refinement of
    /// Etzmuß (2002). With this render mesh, the cloth's edges bend round rigid colliders and keep their
    /// length, so that the cloth folds between its own vertices.
    pub fn refined(cloth: &ClothMesh, parts: u32) -> Result<Self> {
        check_range("refine", parts, 2, 16, "")?;
        let (mesh, lattice) = subdivide(cloth, parts)?;
        Self::prepare(cloth, mesh, Some(lattice))
    }

    /// A tube of this radius in metres, round a [rope](ClothMesh::rope).
    pub fn tube(rope: &ClothMesh, radius: f32) -> Result<Self> {
        check_range("radius", radius, 0.0, 10.0, "m")?;
        if !rope.is_rope() {
            return Err(Error::invalid("rope", "has triangles, so it is no rope; make one with `ClothMesh::rope`"));
        }
        let (mesh, embeddings) = tube(rope.positions(), radius.into())?;
        Ok(Self(Arc::new(Prepared { mesh, cloth: rope.clone(), embeddings, refinement: None })))
    }

    fn prepare(cloth: &ClothMesh, mesh: Mesh, refinement: Option<Lattice>) -> Result<Self> {
        if cloth.is_rope() {
            return Err(Error::invalid(
                "mesh",
                "needs triangles to be embedded in, and a rope has none; draw it as a tube",
            ));
        }
        if mesh.triangles().is_empty() {
            return Err(Error::invalid("mesh", "has no face; a render mesh needs at least one triangle"));
        }
        let (rest, inputs, positions) = (cloth.rest(), to_f64(cloth.positions()), to_f64(mesh.positions()));
        let cloth_normals = vertex_normals(&rest.positions, rest.triangles.iter().copied());
        let bvh = TriangleBvh::new(&inputs, cloth.triangles());
        let embed = |((&position, normal), tangent): ((&DVec3, DVec3), DVec4)| {
            let closest = bvh.closest_point(position);
            let corners = cloth.triangles()[closest.triangle];
            let [a, b, c] = corners.map(|vertex| inputs[vertex as usize]);
            let normals = rest.triangles[closest.triangle].map(|vertex| cloth_normals[vertex as usize]);
            let up = barycentric_point(normals, closest.barycentric).normalize_or(DVec3::Y);
            let frame = DMat3::from_cols((b - a).reject_from_normalized(up), (c - a).reject_from_normalized(up), up);
            let is_singular = frame.determinant().abs() < MIN_EMBEDDING_COSINE * (b - a).cross(c - a).length();
            let inverse =
                if is_singular { DMat3::from_cols(DVec3::ZERO, DVec3::ZERO, up).transpose() } else { frame.inverse() };
            Embedding {
                corners,
                barycentric: closest.barycentric,
                offset: inverse * (position - barycentric_point([a, b, c], closest.barycentric)),
                normal: if refinement.is_some() { DVec3::Z } else { frame.transpose() * normal },
                tangent: (inverse * tangent.truncate()).extend(tangent.w),
            }
        };
        let vertices = positions.iter().zip(welded_normals(&mesh, &positions)).zip(tangents(&mesh, &positions));
        let embeddings = vertices.map(embed).collect();
        Ok(Self(Arc::new(Prepared { mesh, cloth: cloth.clone(), embeddings, refinement })))
    }

    /// The vertices at rest, and the triangles to draw.
    pub fn mesh(&self) -> &Mesh {
        &self.0.mesh
    }

    /// Whether this render mesh was made for `cloth`, or for an identical mesh.
    pub(crate) fn is_embedded_in(&self, cloth: &ClothMesh) -> bool {
        self.0.cloth.positions() == cloth.positions() && self.0.cloth.triangles() == cloth.triangles()
    }

    pub(crate) fn embeddings(&self) -> &[Embedding] {
        &self.0.embeddings
    }

    /// `None` unless it is [`RenderMesh::refined`].
    pub(crate) fn refinement(&self) -> Option<&Lattice> {
        self.0.refinement.as_ref()
    }
}

/// Vertex normals that are continuous across texture seams.
fn welded_normals(mesh: &Mesh, positions: &[DVec3]) -> Vec<DVec3> {
    let [min, max] = aabb(positions.iter().copied());
    let mut welds = UnionFind::weld(positions, NORMAL_WELD_TOLERANCE * min.distance(max));
    let triangles = mesh.triangles().iter().map(|triangle| triangle.map(|vertex| welds.find(vertex)));
    let normals = vertex_normals(positions, triangles);
    (0..positions.len() as u32).map(|vertex| normals[welds.find(vertex) as usize]).collect()
}

/// Each vertex's tangent: the warp of one incident triangle, with that triangle's handedness in w.
fn tangents(mesh: &Mesh, positions: &[DVec3]) -> Vec<DVec4> {
    let mut tangents = vec![DVec3::X.extend(1.0); positions.len()];
    for (face, triangle) in mesh.triangles().iter().enumerate() {
        let [a, b, c] = triangle.map(|vertex| positions[vertex as usize]);
        let texcoords = mesh.corner_texcoords().map_or([[0.0; 2]; 3], |all| all[face]);
        let material = MaterialTriangle::new([a, b, c], texcoords, mesh.warp);
        let warp = (b - a) * f64::from(material.gradient(1).x) + (c - a) * f64::from(material.gradient(2).x);
        if warp.is_finite() {
            triangle.iter().for_each(|&vertex| tangents[vertex as usize] = warp.extend(material.handedness.into()));
        }
    }
    tangents
}

impl fmt::Debug for RenderMesh {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "RenderMesh({} vertices, {} triangles)", self.embeddings().len(), self.mesh().triangles().len())
    }
}
