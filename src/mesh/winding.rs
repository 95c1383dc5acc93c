//! Makes triangle winding consistent, and orients closed components outwards.

use std::collections::HashSet;

use glam::DVec3;

use super::adjacency::{origin, pair_edges};
use super::union_find::UnionFind;

/// The faces to flip so that each connected component has the winding of its majority, by breadth-first search.
pub(super) fn inconsistent_faces(triangles: &[[u32; 3]], twins: &[Option<u32>]) -> Vec<usize> {
    let mut opposes_seed: Vec<Option<bool>> = vec![None; triangles.len()];
    let mut flips = Vec::new();
    for seed in 0..triangles.len() {
        if opposes_seed[seed].is_some() {
            continue;
        }
        opposes_seed[seed] = Some(false);
        let mut component = vec![seed];
        let mut visited = 0;
        while let Some(&face) = component.get(visited) {
            visited += 1;
            for edge in 3 * face as u32..3 * face as u32 + 3 {
                let Some(twin) = twins[edge as usize] else { continue };
                let other = twin as usize / 3;
                if opposes_seed[other].is_none() {
                    let disagree = origin(triangles, edge) == origin(triangles, twin);
                    opposes_seed[other] = opposes_seed[face].map(|flipped| flipped != disagree);
                    component.push(other);
                }
            }
        }
        let (flipped, kept): (Vec<usize>, Vec<usize>) =
            component.iter().partition(|&&face| opposes_seed[face] == Some(true));
        flips.extend(if flipped.len() <= kept.len() { flipped } else { kept });
    }
    flips
}

/// Winds each connected component consistently and with a positive signed volume.
/// Returns whether each face belongs to a closed component.
pub(super) fn orient_outwards(faces: &mut [[u32; 3]], positions: &[DVec3]) -> Vec<bool> {
    orient_components(faces, positions).iter().map(Option::is_some).collect()
}

pub(super) fn edges_of([a, b, c]: [u32; 3]) -> [[u32; 2]; 3] {
    [[a, b], [b, c], [c, a]].map(|[a, b]| [a.min(b), a.max(b)])
}

/// The edges that have an odd number of faces. Four faces meet where a closed solid touches itself.
pub(super) fn boundary_edges(faces: &[[u32; 3]]) -> HashSet<[u32; 2]> {
    let mut edges = HashSet::new();
    for edge in faces.iter().copied().flat_map(edges_of) {
        if !edges.remove(&edge) {
            edges.insert(edge);
        }
    }
    edges
}

/// As [`orient_outwards`], but it names each closed component by one of its faces.
pub(super) fn orient_components(faces: &mut [[u32; 3]], positions: &[DVec3]) -> Vec<Option<usize>> {
    let (twins, _) = pair_edges(faces, positions);
    let boundary_edges = boundary_edges(faces);
    let mut components = UnionFind::new(faces.len());
    for (edge, twin) in (0..).zip(&twins) {
        components.union(edge / 3, twin.unwrap_or(edge) / 3);
    }
    for face in inconsistent_faces(faces, &twins) {
        faces[face].swap(1, 2);
    }
    let components: Vec<_> = (0..faces.len() as u32).map(|face| components.find(face) as usize).collect();
    let (mut is_open, mut volumes) = (vec![false; faces.len()], vec![0.0; faces.len()]);
    for (face, &component) in faces.iter().zip(&components) {
        let [a, b, c] = face.map(|vertex| positions[vertex as usize] - positions[faces[component][0] as usize]);
        is_open[component] |= edges_of(*face).iter().any(|edge| boundary_edges.contains(edge));
        volumes[component] += a.dot(b.cross(c));
    }
    for (face, _) in faces.iter_mut().zip(&components).filter(|&(_, &component)| volumes[component] < 0.0) {
        face.swap(1, 2);
    }
    components.iter().map(|&component| (!is_open[component]).then_some(component)).collect()
}
