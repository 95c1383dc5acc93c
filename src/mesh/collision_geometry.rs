//! A collider's welded vertices and BVH leaves.

use std::collections::HashSet;

use glam::DVec3;

use super::bvh_leaves::{BvhLeaf, LEAF_CLOSED, LEAF_HIDDEN, bvh_leaves};
use super::exterior_faces::exterior_faces;
use super::precision::to_f64;
use super::union_find::UnionFind;
use super::winding::orient_outwards;
use crate::tuning::mesh::COLLIDER_WELD_TOLERANCE;

/// A collider as collision detection sees it. The geometry need not be convex or closed.
#[derive(Clone, Debug, Default)]
pub(crate) struct CollisionGeometry {
    pub positions: Vec<DVec3>,
    /// The input vertex of each position.
    pub input_indices: Vec<u32>,
    pub bvh_leaves: Vec<BvhLeaf>,
}

/// What is known about the volume that a mesh encloses.
pub(crate) enum Interior {
    /// The mesh is a shell: cloth may be on either side.
    None,
    /// The mesh is closed and wound outwards, and has no cavity.
    Solid,
    /// Closed components and hidden faces must be found from the mesh.
    Unknown,
}

impl CollisionGeometry {
    /// Welds the vertices, drops duplicate triangles, and builds the leaves.
    pub fn new(positions: &[[f32; 3]], triangles: &[[u32; 3]], interior: Interior) -> Self {
        let input = to_f64(positions);
        let size = input.iter().map(|position| position.distance(input[0])).fold(0.0, f64::max);
        let mut welds = UnionFind::weld(&input, COLLIDER_WELD_TOLERANCE * size);
        let mut geometry = Self::default();
        let mut new_indices = vec![None; input.len()];
        let mut new_index = |vertex: u32| {
            let representative = welds.find(vertex);
            *new_indices[representative as usize].get_or_insert_with(|| {
                geometry.positions.push(input[representative as usize]);
                geometry.input_indices.push(representative);
                geometry.input_indices.len() as u32 - 1
            })
        };
        let mut seen = HashSet::new();
        let welded = triangles.iter().map(|triangle| triangle.map(&mut new_index)).filter(|&(mut corners)| {
            corners.sort_unstable();
            seen.insert(corners)
        });
        let (mut faces, lines): (Vec<_>, Vec<_>) = welded.partition(|[a, b, c]| a != b && b != c && c != a);
        let flags = match interior {
            Interior::None => Vec::new(),
            Interior::Solid => vec![LEAF_CLOSED; faces.len()],
            Interior::Unknown => classify_faces(&mut faces, &geometry.positions),
        };
        faces.extend(lines);
        geometry.bvh_leaves = bvh_leaves(&geometry.positions, &faces, |face| flags.get(face).copied().unwrap_or(0));
        geometry
    }
}

/// Winds closed components outwards, and returns each face's `LEAF_CLOSED` and `LEAF_HIDDEN` bits.
fn classify_faces(faces: &mut [[u32; 3]], positions: &[DVec3]) -> Vec<u32> {
    let closed = orient_outwards(faces, positions);
    let solid_faces = faces.iter().zip(&closed).filter(|(_, is_closed)| **is_closed);
    let corners: Vec<_> = solid_faces.map(|(face, _)| face.map(|vertex| positions[vertex as usize])).collect();
    let mut exterior = exterior_faces(&corners).into_iter();
    let flags_of = |&is_closed: &bool| match is_closed.then(|| exterior.next()).flatten() {
        None => 0,
        Some(true) => LEAF_CLOSED,
        Some(false) => LEAF_CLOSED | LEAF_HIDDEN,
    };
    closed.iter().map(flags_of).collect()
}
