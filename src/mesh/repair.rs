//! Mesh repair: welds vertices, removes degenerate, duplicate and sliver faces, and makes the winding consistent.

use std::collections::HashSet;

use glam::DVec3;

use super::adjacency::pair_edges;
use super::face::{Face, FaceCorner, vertices_of};
use super::repair_counts::Repairs;
use super::sliver::{SliverThresholds, remove_slivers};
use super::triangle_mesh::Mesh;
use super::union_find::UnionFind;
use super::winding::inconsistent_faces;
use crate::tuning::mesh::SLIVER_MERGE_PASSES;

pub(super) struct Repaired {
    pub faces: Vec<Face>,
    /// For each input vertex, the representative of the vertices that it is welded with.
    pub representatives: Vec<u32>,
    pub repairs: Repairs,
}

pub(super) fn repair(mesh: &Mesh, positions: &[DVec3]) -> Repaired {
    let mut faces = input_faces(mesh);
    let thresholds = SliverThresholds::of(&faces, positions);
    let mut welds = if mesh.welds {
        UnionFind::weld(positions, thresholds.weld_tolerance())
    } else {
        UnionFind::new(positions.len())
    };
    let mut repairs = Repairs::default();

    apply_welds(&mut faces, &mut welds, &mut repairs);
    // Merging one sliver can make another. The last pass drops the slivers that remain.
    for pass in 0..=SLIVER_MERGE_PASSES {
        let may_merge = pass < SLIVER_MERGE_PASSES;
        if !remove_slivers(&mut faces, positions, &thresholds, may_merge, &mut welds, &mut repairs) {
            break;
        }
        apply_welds(&mut faces, &mut welds, &mut repairs);
    }

    wind_and_count(faces, positions, welds, repairs)
}

/// Repair for sewn panels. Only the seams are welded, because the placed positions are not the rest shape.
pub(super) fn join_seams(mesh: &Mesh, positions: &[DVec3], mut seams: UnionFind) -> Repaired {
    let (mut faces, mut repairs) = (input_faces(mesh), Repairs::default());
    apply_welds(&mut faces, &mut seams, &mut repairs);
    let mut joined = wind_and_count(faces, positions, seams, repairs);
    // A panel may be drawn from either side, so a flipped panel is no defect.
    joined.repairs.flipped_faces = 0;
    joined
}

/// The faces of sewn panels, with only these of their seams welded.
pub(super) fn open_seams(joined: &Repaired, mut welds: UnionFind) -> Repaired {
    let representatives: Vec<_> = (0..joined.representatives.len() as u32).map(|vertex| welds.find(vertex)).collect();
    let reopen = |corner: FaceCorner| FaceCorner { vertex: representatives[corner.input as usize], ..corner };
    let faces = joined.faces.iter().map(|face| face.map(reopen));
    Repaired { faces: faces.collect(), representatives, repairs: joined.repairs }
}

/// Makes the winding consistent, and counts non-manifold edges and loose and welded vertices.
fn wind_and_count(mut faces: Vec<Face>, positions: &[DVec3], mut welds: UnionFind, mut repairs: Repairs) -> Repaired {
    let triangles: Vec<_> = faces.iter().map(vertices_of).collect();
    let (twins, non_manifold_edges) = pair_edges(&triangles, positions);
    repairs.non_manifold_edges = non_manifold_edges;
    for face in inconsistent_faces(&triangles, &twins) {
        faces[face].swap(1, 2);
        repairs.flipped_faces += 1;
    }

    let representatives: Vec<u32> = (0..positions.len() as u32).map(|vertex| welds.find(vertex)).collect();
    let mut used = vec![false; positions.len()];
    faces.iter().flatten().for_each(|corner| used[corner.vertex as usize] = true);
    for (vertex, &representative) in representatives.iter().enumerate() {
        if !used[representative as usize] {
            repairs.loose_vertices += 1;
        } else if representative as usize != vertex {
            repairs.welded_vertices += 1;
        }
    }
    Repaired { faces, representatives, repairs }
}

fn input_faces(mesh: &Mesh) -> Vec<Face> {
    let face = |(index, triangle): (usize, &[u32; 3])| {
        let texcoords = mesh.texcoords.as_ref().map_or([[0.0; 2]; 3], |corners| corners[index]);
        [0, 1, 2].map(|k| FaceCorner {
            vertex: triangle[k],
            input: triangle[k],
            texcoord: texcoords[k],
            face: index as u32,
        })
    };
    mesh.triangles.iter().enumerate().map(face).collect()
}

/// Points each corner at its weld's representative, and drops the faces that become degenerate or duplicate.
fn apply_welds(faces: &mut Vec<Face>, welds: &mut UnionFind, repairs: &mut Repairs) {
    let mut seen = HashSet::with_capacity(faces.len());
    faces.retain_mut(|face| {
        for corner in face.iter_mut() {
            corner.vertex = welds.find(corner.vertex);
        }
        let mut sorted = vertices_of(face);
        sorted.sort_unstable();
        if sorted[0] == sorted[1] || sorted[1] == sorted[2] {
            repairs.degenerate_faces += 1;
            return false;
        }
        let is_new = seen.insert(sorted);
        repairs.repeated_faces += usize::from(!is_new);
        is_new
    });
}
