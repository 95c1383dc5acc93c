//! Half-edge connectivity: twins, bending hinges, and each vertex's one-ring.
//! Half-edge `3 t + k` runs from corner k of triangle t to the next corner.

use glam::DVec3;

use crate::tuning::mesh::MAX_HINGE_CANDIDATES;

pub(crate) fn next_edge(edge: u32) -> u32 {
    edge - edge % 3 + (edge + 1) % 3
}

pub(crate) fn previous_edge(edge: u32) -> u32 {
    next_edge(next_edge(edge))
}

/// The vertex at which a half-edge starts.
pub(super) fn origin(triangles: &[[u32; 3]], edge: u32) -> u32 {
    triangles.as_flattened()[edge as usize]
}

/// Each half-edge's twin, regardless of winding, and the number of non-manifold edges.
/// At a non-manifold edge, the two faces that are nearest to coplanar become twins.
pub(super) fn pair_edges(triangles: &[[u32; 3]], positions: &[DVec3]) -> (Vec<Option<u32>>, usize) {
    let ends = |edge| {
        let (a, b) = (origin(triangles, edge), origin(triangles, next_edge(edge)));
        [a.min(b), a.max(b)]
    };
    let mut edges: Vec<_> = (0..3 * triangles.len() as u32).map(|edge| (ends(edge), edge)).collect();
    edges.sort_unstable();

    // The unit vector in a face's plane, normal to its edge, that points into the face.
    let into_face = |&(ends, edge): &([u32; 2], u32)| {
        let [a, b] = ends.map(|vertex| positions[vertex as usize]);
        let tip = positions[origin(triangles, previous_edge(edge)) as usize];
        (tip - a).reject_from(b - a).normalize_or_zero()
    };
    let mut twins = vec![None; edges.len()];
    let mut non_manifold = 0;
    for shared in edges.chunk_by(|a, b| a.0 == b.0) {
        let (first, second) = match shared {
            [first, second] => (first, second),
            [_, _, _, ..] => {
                non_manifold += 1;
                let candidates = &shared[..shared.len().min(MAX_HINGE_CANDIDATES)];
                let pairs = (0..candidates.len()).flat_map(|i| (0..i).map(move |j| (&candidates[j], &candidates[i])));
                let cosine = |pair: &(_, _)| into_face(pair.0).dot(into_face(pair.1));
                pairs.min_by(|a, b| cosine(a).total_cmp(&cosine(b))).unwrap_or((&candidates[0], &candidates[1]))
            }
            _ => continue,
        };
        twins[first.1 as usize] = Some(second.1);
        twins[second.1 as usize] = Some(first.1);
    }
    (twins, non_manifold)
}

/// An edge from a vertex to one neighbour of its one-ring. A vertex's spokes are stored in order around the vertex.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spoke {
    pub neighbour: u32,
    /// The outgoing half-edge, whose triangle lies between this spoke and the next. `None` where a fan ends.
    pub edge: Option<u32>,
    /// The index in `Adjacency::hinges`, if the edge resists bending.
    pub hinge: Option<u32>,
}

#[derive(Clone, Debug)]
pub(crate) struct Adjacency {
    /// The two half-edges of each edge that resists bending, in the order of their vertices.
    pub hinges: Vec<[u32; 2]>,
    /// For each half-edge, its index in `hinges`.
    pub hinge_of: Vec<Option<u32>>,
    /// The one-rings of all vertices, in compressed sparse row form.
    pub spokes: Vec<Spoke>,
    /// Each vertex's offset into `spokes`, followed by the total count.
    pub spoke_starts: Vec<u32>,
}

impl Adjacency {
    pub(super) fn new(triangles: &[[u32; 3]], positions: &[DVec3]) -> Self {
        let (mut twins, _) = pair_edges(triangles, positions);
        // A non-orientable surface has edges whose two faces disagree in winding. Those edges get no hinge.
        for (edge, twin) in (0..).zip(&mut twins) {
            twin.take_if(|twin| origin(triangles, *twin) == origin(triangles, edge));
        }
        // Boundary half-edges sort first, so that each open fan is traversed from its start.
        let mut edges: Vec<u32> = (0..twins.len() as u32).collect();
        edges.sort_by_key(|&edge| (origin(triangles, edge), twins[edge as usize].is_some()));

        let mut hinges = Vec::new();
        let mut hinge_of = vec![None; twins.len()];
        for &edge in &edges {
            if let (Some(twin), None) = (twins[edge as usize], hinge_of[edge as usize]) {
                hinge_of[edge as usize] = Some(hinges.len() as u32);
                hinge_of[twin as usize] = Some(hinges.len() as u32);
                hinges.push([edge, twin]);
            }
        }

        let mut spokes = Vec::with_capacity(edges.len() + edges.len() / 16);
        let mut spoke_starts = vec![0];
        let mut visited = vec![false; edges.len()];
        for outgoing in edges.chunk_by(|&a, &b| origin(triangles, a) == origin(triangles, b)) {
            // Vertices with no face, such as a jelly's interior ones, get an empty one-ring.
            spoke_starts.resize(origin(triangles, outgoing[0]) as usize + 1, spokes.len() as u32);
            for &start in outgoing {
                let (mut edge, mut count) = (start, 0);
                while !std::mem::replace(&mut visited[edge as usize], true) {
                    let neighbour = origin(triangles, next_edge(edge));
                    spokes.push(Spoke { neighbour, edge: Some(edge), hinge: hinge_of[edge as usize] });
                    count += 1;
                    let incoming = previous_edge(edge);
                    let next = twins[incoming as usize];
                    // A fan needs a closing spoke, unless it is closed and is the vertex's only fan.
                    if next.is_none() || (next == Some(start) && count < outgoing.len()) {
                        spokes.push(Spoke {
                            neighbour: origin(triangles, incoming),
                            edge: None,
                            hinge: hinge_of[incoming as usize],
                        });
                    }
                    edge = next.unwrap_or(start);
                }
            }
            spoke_starts.push(spokes.len() as u32);
        }
        spoke_starts.resize(positions.len() + 1, spokes.len() as u32);
        Self { hinges, hinge_of, spokes, spoke_starts }
    }

    /// The adjacency of a rope: each vertex neighbours the previous one and the next.
    pub(super) fn chain(count: u32) -> Self {
        let neighbours = (1..count).flat_map(|vertex| [vertex, vertex - 1]);
        Self {
            hinges: Vec::new(),
            hinge_of: Vec::new(),
            spokes: neighbours.map(|neighbour| Spoke { neighbour, edge: None, hinge: None }).collect(),
            spoke_starts: (0..=count).map(|vertex| (2 * vertex).saturating_sub(1).min(2 * count - 2)).collect(),
        }
    }

    pub fn spoke_range(&self, vertex: usize) -> std::ops::Range<usize> {
        self.spoke_starts[vertex] as usize..self.spoke_starts[vertex + 1] as usize
    }
}
