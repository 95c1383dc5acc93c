//! The closed pieces of a cloth, which can hold air, and the holes of the others.

use std::collections::HashMap;

use glam::DVec3;

use super::rest_shape::RestShape;
use super::union_find::UnionFind;
use super::winding::{boundary_edges, edges_of, orient_components};

/// A triangle of a closed piece.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ClosedFace {
    /// Pieces are numbered in the order of their first triangles.
    pub piece: u32,
    /// 1 if its normal points out of the piece, and -1 if in.
    pub outwards: f32,
}

#[derive(Debug)]
pub(crate) struct ClosedPieces {
    /// By triangle.
    pub faces: Vec<Option<ClosedFace>>,
    /// By piece, in m².
    pub areas: Vec<f64>,
}

impl ClosedPieces {
    pub(super) fn new(rest: &RestShape) -> Self {
        let mut oriented = rest.triangles.clone();
        let components = orient_components(&mut oriented, &rest.positions);
        let (mut numbers, mut areas) = (HashMap::new(), Vec::new());
        let faces = components.iter().enumerate().map(|(face, &component)| {
            let piece = *numbers.entry(component?).or_insert(areas.len());
            areas.resize(numbers.len(), 0.0);
            areas[piece] += f64::from(rest.material_triangles[face].area());
            let outwards = if oriented[face] == rest.triangles[face] { 1.0 } else { -1.0 };
            Some(ClosedFace { piece: piece as u32, outwards })
        });
        Self { faces: faces.collect(), areas }
    }
}

/// A connected run of boundary edges.
pub(crate) struct Hole {
    /// The lowest input vertex on it.
    pub vertex: u32,
    /// Of that vertex, at rest.
    pub position: DVec3,
    pub edge_count: usize,
    /// Whether three or more faces meet at one of its edges, as where a flap is joined on.
    pub is_junction: bool,
}

/// The holes of a mesh, with the fewest edges first, since the smallest is the hardest to see.
pub(crate) fn holes(rest: &RestShape) -> Vec<Hole> {
    let edges = boundary_edges(&rest.triangles);
    let mut runs = UnionFind::new(rest.positions.len());
    edges.iter().for_each(|&[a, b]| runs.union(a, b));
    let mut face_counts = HashMap::<_, u32>::new();
    for edge in rest.triangles.iter().copied().flat_map(edges_of).filter(|edge| edges.contains(edge)) {
        *face_counts.entry(edge).or_default() += 1;
    }
    let mut holes = HashMap::new();
    for (edge, faces) in face_counts {
        let first = || Hole { vertex: u32::MAX, position: DVec3::ZERO, edge_count: 0, is_junction: false };
        let hole = holes.entry(runs.find(edge[0])).or_insert_with(first);
        (hole.edge_count, hole.is_junction) = (hole.edge_count + 1, hole.is_junction || faces > 1);
        for end in edge.map(|end| end as usize) {
            if rest.input_indices[end] < hole.vertex {
                (hole.vertex, hole.position) = (rest.input_indices[end], rest.positions[end]);
            }
        }
    }
    let mut holes: Vec<_> = holes.into_values().collect();
    holes.sort_by_key(|hole| (hole.edge_count, hole.vertex));
    holes
}
