//! A mesh that is ready to collide with.

use std::collections::HashSet;
use std::fmt;
use std::sync::Arc;

use glam::DVec3;

use super::adjacency::{pair_edges, wind_alike};
use super::bvh_leaves::{LEAF_CLOSED, LEAF_HIDDEN};
use super::exterior_faces::exposed_faces;
use super::weld::UnionFind;
use super::{BvhLeaf, Mesh, bvh_leaves, to_f64};
use crate::error::{Error, Result};

/// A triangle mesh prepared as a collider's shape. Clones share their data.
///
/// It may be open, in many pieces, or wound any way: both sides of every face stop cloth. Its closed
/// pieces also have an inside, which cloth is led out of. Vertices in the same place move as the
/// first of them does.
#[derive(Clone)]
pub struct ColliderMesh(Arc<Prepared>);

struct Prepared {
    input: Mesh,
    is_hollow: bool,
    geometry: CollisionGeometry,
}

/// What the contact tree holds of a collider.
#[derive(Clone, Debug, Default)]
pub(crate) struct CollisionGeometry {
    pub positions: Vec<DVec3>,
    /// The input vertex of each position.
    pub input_indices: Vec<u32>,
    pub bvh_leaves: Vec<BvhLeaf>,
}

pub(crate) enum Interior {
    None,
    /// It is closed and wound outwards, and has no cavity.
    Solid,
    Unknown,
}

impl ColliderMesh {
    /// Prepares a mesh. Fails if it has no face.
    pub fn new(mesh: &Mesh) -> Result<Self> {
        Self::prepare(mesh, false)
    }

    /// As [`ColliderMesh::new`], but cloth that is inside it stays there, as in a room or a drum.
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
        Ok(Self(Arc::new(Prepared { input: mesh.clone(), is_hollow, geometry })))
    }

    /// The mesh that it was made from.
    pub fn mesh(&self) -> &Mesh {
        &self.0.input
    }

    pub(crate) fn is_hollow(&self) -> bool {
        self.0.is_hollow
    }

    pub(crate) fn collision_geometry(&self) -> &CollisionGeometry {
        &self.0.geometry
    }
}

impl CollisionGeometry {
    pub fn new(positions: &[[f32; 3]], triangles: &[[u32; 3]], inside: Interior) -> Self {
        let all = to_f64(positions);
        let extent = all.iter().map(|position| position.distance(all[0])).fold(0.0, f64::max);
        let mut welds = UnionFind::weld(&all, 1e-7 * extent);
        let mut geometry = Self::default();
        let mut ranks = vec![None; all.len()];
        let mut rank = |vertex: u32| {
            let leader = welds.find(vertex);
            *ranks[leader as usize].get_or_insert_with(|| {
                geometry.positions.push(all[leader as usize]);
                geometry.input_indices.push(leader);
                geometry.input_indices.len() as u32 - 1
            })
        };
        let mut seen = HashSet::new();
        let welded = triangles.iter().map(|triangle| triangle.map(&mut rank)).filter(|&(mut corners)| {
            corners.sort_unstable();
            seen.insert(corners)
        });
        let (mut faces, lines): (Vec<_>, Vec<_>) = welded.partition(|[a, b, c]| a != b && b != c && c != a);
        let kinds = match inside {
            Interior::None => Vec::new(),
            Interior::Solid => vec![LEAF_CLOSED; faces.len()],
            Interior::Unknown => classify(&mut faces, &geometry.positions),
        };
        faces.extend(lines);
        geometry.bvh_leaves = bvh_leaves(&geometry.positions, &faces, |face| kinds.get(face).copied().unwrap_or(0));
        geometry
    }
}

fn classify(faces: &mut [[u32; 3]], positions: &[DVec3]) -> Vec<u32> {
    let closed = wind_closed_pieces_outwards(faces, positions);
    let solid_faces = faces.iter().zip(&closed).filter(|(_, is_closed)| **is_closed);
    let corners: Vec<_> = solid_faces.map(|(face, _)| face.map(|vertex| positions[vertex as usize])).collect();
    let mut exposed = exposed_faces(&corners).into_iter();
    let kind = |&is_closed: &bool| match is_closed.then(|| exposed.next()).flatten() {
        None => 0,
        Some(true) => LEAF_CLOSED,
        Some(false) => LEAF_CLOSED | LEAF_HIDDEN,
    };
    closed.iter().map(kind).collect()
}

/// Returns whether each face is of a closed piece.
pub(super) fn wind_closed_pieces_outwards(faces: &mut [[u32; 3]], positions: &[DVec3]) -> Vec<bool> {
    let (twins, _) = pair_edges(faces, positions);
    // Where a solid touches itself along an edge, four faces meet, and that is no border.
    let mut borders = HashSet::new();
    let edges_of = |[a, b, c]: [u32; 3]| [[a, b], [b, c], [c, a]].map(|[a, b]| [a.min(b), a.max(b)]);
    for edge in faces.iter().copied().flat_map(edges_of) {
        if !borders.remove(&edge) {
            borders.insert(edge);
        }
    }
    let mut pieces = UnionFind::new(faces.len());
    for (edge, twin) in (0..).zip(&twins) {
        pieces.union(edge / 3, twin.unwrap_or(edge) / 3);
    }
    for face in wind_alike(faces, &twins) {
        faces[face].swap(1, 2);
    }
    let pieces: Vec<_> = (0..faces.len() as u32).map(|face| pieces.find(face) as usize).collect();
    let (mut is_open, mut volumes) = (vec![false; faces.len()], vec![0.0; faces.len()]);
    for (face, &piece) in faces.iter().zip(&pieces) {
        let [a, b, c] = face.map(|vertex| positions[vertex as usize] - positions[faces[piece][0] as usize]);
        is_open[piece] |= edges_of(*face).iter().any(|edge| borders.contains(edge));
        volumes[piece] += a.dot(b.cross(c));
    }
    for (face, _) in faces.iter_mut().zip(&pieces).filter(|&(_, &piece)| volumes[piece] < 0.0) {
        face.swap(1, 2);
    }
    pieces.iter().map(|&piece| !is_open[piece]).collect()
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
