//! Which triangles meet where. Half-edge `3 t + k` runs from corner k of triangle t to the next.

use glam::DVec3;

pub(crate) fn next_edge(edge: u32) -> u32 {
    edge - edge % 3 + (edge + 1) % 3
}

pub(crate) fn previous_edge(edge: u32) -> u32 {
    next_edge(next_edge(edge))
}

fn tail(triangles: &[[u32; 3]], edge: u32) -> u32 {
    triangles.as_flattened()[edge as usize]
}

/// Each half-edge's twin, whichever way that is wound, and the number of edges with three or more faces.
pub(super) fn pair_edges(triangles: &[[u32; 3]], positions: &[DVec3]) -> (Vec<Option<u32>>, usize) {
    let ends = |edge| {
        let (a, b) = (tail(triangles, edge), tail(triangles, next_edge(edge)));
        [a.min(b), a.max(b)]
    };
    let mut edges: Vec<_> = (0..3 * triangles.len() as u32).map(|edge| (ends(edge), edge)).collect();
    edges.sort_unstable();

    // The direction in which a face leaves an edge.
    let outward = |&(ends, edge): &([u32; 2], u32)| {
        let [a, b] = ends.map(|vertex| positions[vertex as usize]);
        let tip = positions[tail(triangles, previous_edge(edge)) as usize];
        (tip - a).reject_from(b - a).normalize_or_zero()
    };
    let mut twins = vec![None; edges.len()];
    let mut non_manifold = 0;
    for shared in edges.chunk_by(|a, b| a.0 == b.0) {
        let (first, second) = match shared {
            [first, second] => (first, second),
            [_, _, _, ..] => {
                non_manifold += 1;
                let few = &shared[..shared.len().min(8)];
                let pairs = (0..few.len()).flat_map(|i| (0..i).map(move |j| (&few[j], &few[i])));
                let cosine = |pair: &(_, _)| outward(pair.0).dot(outward(pair.1));
                pairs.min_by(|a, b| cosine(a).total_cmp(&cosine(b))).unwrap_or((&few[0], &few[1]))
            }
            _ => continue,
        };
        twins[first.1 as usize] = Some(second.1);
        twins[second.1 as usize] = Some(first.1);
    }
    (twins, non_manifold)
}

/// The faces to turn over so that each piece is wound as most of it already is.
pub(super) fn wind_alike(triangles: &[[u32; 3]], twins: &[Option<u32>]) -> Vec<usize> {
    let mut against: Vec<Option<bool>> = vec![None; triangles.len()];
    let mut flips = Vec::new();
    for seed in 0..triangles.len() {
        if against[seed].is_some() {
            continue;
        }
        against[seed] = Some(false);
        let mut piece = vec![seed];
        let mut visited = 0;
        while let Some(&face) = piece.get(visited) {
            visited += 1;
            for edge in 3 * face as u32..3 * face as u32 + 3 {
                let Some(twin) = twins[edge as usize] else { continue };
                let other = twin as usize / 3;
                if against[other].is_none() {
                    let disagree = tail(triangles, edge) == tail(triangles, twin);
                    against[other] = against[face].map(|flipped| flipped != disagree);
                    piece.push(other);
                }
            }
        }
        let (flipped, kept): (Vec<usize>, Vec<usize>) = piece.iter().partition(|&&face| against[face] == Some(true));
        flips.extend(if flipped.len() <= kept.len() { flipped } else { kept });
    }
    flips
}

/// An edge out of a vertex, in the order of a walk round that vertex.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spoke {
    pub neighbour: u32,
    /// The half-edge along it, whose triangle lies between it and the next spoke. None at a border.
    pub edge: Option<u32>,
    pub hinge: Option<u32>,
}

#[derive(Debug)]
pub(crate) struct Adjacency {
    /// The two half-edges of each edge that resists bending, in the order of their vertices.
    pub hinges: Vec<[u32; 2]>,
    /// By half-edge.
    pub hinge_of: Vec<Option<u32>>,
    pub spokes: Vec<Spoke>,
    /// Where each vertex's spokes start, and last where they all end.
    pub spoke_starts: Vec<u32>,
}

impl Adjacency {
    pub(super) fn new(triangles: &[[u32; 3]], positions: &[DVec3]) -> Self {
        let (mut twins, _) = pair_edges(triangles, positions);
        // A one-sided surface cannot be wound alike everywhere; where it is not, it folds freely.
        for (edge, twin) in (0..).zip(&mut twins) {
            twin.take_if(|twin| tail(triangles, *twin) == tail(triangles, edge));
        }
        // Walks start at borders, so that an open fan is taken whole.
        let mut edges: Vec<u32> = (0..twins.len() as u32).collect();
        edges.sort_by_key(|&edge| (tail(triangles, edge), twins[edge as usize].is_some()));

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
        let mut walked = vec![false; edges.len()];
        for around in edges.chunk_by(|&a, &b| tail(triangles, a) == tail(triangles, b)) {
            // A jelly's inner vertices have none.
            spoke_starts.resize(tail(triangles, around[0]) as usize + 1, spokes.len() as u32);
            for &start in around {
                let (mut edge, mut count) = (start, 0);
                while !std::mem::replace(&mut walked[edge as usize], true) {
                    let neighbour = tail(triangles, next_edge(edge));
                    spokes.push(Spoke { neighbour, edge: Some(edge), hinge: hinge_of[edge as usize] });
                    count += 1;
                    let back = previous_edge(edge);
                    let next = twins[back as usize];
                    // Only a vertex's one closed fan may wrap round to its first spoke.
                    if next.is_none() || (next == Some(start) && count < around.len()) {
                        spokes.push(Spoke {
                            neighbour: tail(triangles, back),
                            edge: None,
                            hinge: hinge_of[back as usize],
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

    /// Of a rope, whose vertices follow each other.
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
