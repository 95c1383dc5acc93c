//! The public handle to a triangle mesh that is prepared as a collider.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use super::collision_geometry::{CollisionGeometry, Interior};
use super::simplify::{Simplified, SimplifyLimits, simplify};
use super::triangle_mesh::Mesh;
use crate::error::{Error, Result};

/// A triangle mesh prepared as a collider's shape. Clones share their data.
///
/// The mesh may be open, have many components, or be wound either way: both sides of every face stop cloth.
/// Closed components also have an interior, which cloth is pushed out of. Coincident vertices are welded,
/// and move as the first of them does.
#[derive(Clone)]
pub struct ColliderMesh(Arc<Prepared>);

struct Prepared {
    input: Mesh,
    is_hollow: bool,
    geometry: CollisionGeometry,
    /// The latest limits that it was simplified to, and the result.
    simplified: Mutex<Option<(SimplifyLimits, Option<Arc<Simplified>>)>>,
}

impl ColliderMesh {
    /// Prepares a mesh. Fails if it has no face.
    pub fn new(mesh: &Mesh) -> Result<Self> {
        Self::prepare(mesh, false)
    }

    /// As [`ColliderMesh::new`], but cloth that is inside the mesh stays inside, as in a room or a drum.
    pub fn hollow(mesh: &Mesh) -> Result<Self> {
        Self::prepare(mesh, true)
    }

    fn prepare(mesh: &Mesh, is_hollow: bool) -> Result<Self> {
        let geometry = CollisionGeometry::new(
            mesh.positions(),
            mesh.triangles(),
            if is_hollow { Interior::None } else { Interior::Unknown },
        );
        if geometry.bvh_leaves.is_empty() {
            return Err(Error::invalid("mesh", "has no face; a collider needs at least one triangle"));
        }
        Ok(Self(Arc::new(Prepared { input: mesh.clone(), is_hollow, geometry, simplified: Mutex::default() })))
    }

    /// The input mesh.
    pub fn mesh(&self) -> &Mesh {
        &self.0.input
    }

    pub(crate) fn is_hollow(&self) -> bool {
        self.0.is_hollow
    }

    pub(crate) fn collision_geometry(&self) -> &CollisionGeometry {
        &self.0.geometry
    }

    /// None if that would gain little.
    pub(crate) fn simplified(&self, limits: SimplifyLimits) -> Option<Arc<Simplified>> {
        let mut latest = self.0.simplified.lock().unwrap_or_else(PoisonError::into_inner);
        latest.take_if(|(former, _)| *former != limits);
        latest.get_or_insert_with(|| (limits, simplify(&self.0.geometry, limits).map(Arc::new))).1.clone()
    }
}

impl PartialEq for ColliderMesh {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || (self.is_hollow(), self.mesh()) == (other.is_hollow(), other.mesh())
    }
}

impl fmt::Debug for ColliderMesh {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} vertices, {} triangles", self.mesh().positions().len(), self.mesh().triangles().len())
    }
}
