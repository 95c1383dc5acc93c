//! Spaces vertices along the panels' edges, so that the two sides of each seam match one for one.

use std::collections::HashMap;

use glam::{DVec2, DVec3};

use super::{Line, Panel};
use crate::error::Result;
use crate::io::Place;

/// Corners of the two sides that are within this share of the edge length are sewn to each other.
const NOTCH_REACH: f64 = 0.45;
/// Segments that keep a small hole round.
const LEAST_RING: usize = 6;
/// In metres along an edge.
const SAME_PLACE: f64 = 1e-7;

/// A panel, one of its rings, and an edge of that.
pub(crate) type EdgeId = (usize, usize, usize);

pub(crate) struct Seam {
    pub place: Place,
    /// Each side is a row of named edges, and each of those a row of pieces.
    pub sides: [Vec<Vec<EdgeId>>; 2],
    /// The sides meet the other way round than their placing suggests.
    pub is_flipped: bool,
}

fn line_of(panels: &[Panel], (panel, ring, edge): EdgeId) -> &Line {
    &panels[panel].rings[ring][edge].line
}

/// One side of a seam: edges with their lengths, and whether each runs backwards.
struct Chain(Vec<(EdgeId, f64, bool)>);

impl Chain {
    /// Turns each named edge so that it starts near where the last one ended.
    fn new(panels: &[Panel], side: &[Vec<EdgeId>]) -> Self {
        let link =
            |pieces: &Vec<EdgeId>| Self(pieces.iter().map(|&id| (id, line_of(panels, id).length(), false)).collect());
        let mut links: Vec<_> = side.iter().map(link).collect();
        let ends = |link: &Self| [0.0, 1.0].map(|share| link.placed(panels, share));
        if let [first, second, ..] = &mut links[..] {
            let [start, end] = ends(first)
                .map(|own| ends(second).map(|other| own.distance(other)).into_iter().fold(f64::MAX, f64::min));
            first.reverse_if(start < end - SAME_PLACE);
        }
        for rank in 1..links.len() {
            let [start, end] = ends(&links[rank]).map(|own| own.distance(ends(&links[rank - 1])[1]));
            links[rank].reverse_if(end < start);
        }
        Self(links.into_iter().flat_map(|link| link.0).collect())
    }

    fn reverse_if(&mut self, condition: bool) {
        if condition {
            self.0.reverse();
            self.0.iter_mut().for_each(|(_, _, is_backwards)| *is_backwards ^= true);
        }
    }

    fn length(&self) -> f64 {
        self.0.iter().map(|(_, length, _)| length).sum()
    }

    /// Where each edge ends, as a share of the whole.
    fn corners(&self) -> Vec<f64> {
        (1..=self.0.len()).map(|count| self.0[..count].iter().map(|edge| edge.1).sum::<f64>() / self.length()).collect()
    }

    /// The distance along each edge that has this place: two at a corner.
    fn spots(&self, share: f64) -> Vec<(EdgeId, f64)> {
        let mut ahead = share * self.length();
        let spots = self.0.iter().filter_map(|&(id, length, is_backwards)| {
            ahead -= length;
            let along = ahead + length;
            (-SAME_PLACE..=length + SAME_PLACE)
                .contains(&along)
                .then_some((id, if is_backwards { length - along } else { along }))
        });
        spots.collect()
    }

    fn placed(&self, panels: &[Panel], share: f64) -> DVec3 {
        self.spots(share)
            .first()
            .map_or(DVec3::ZERO, |&(id, along)| panels[id.0].placed(line_of(panels, id).point_at(along)))
    }
}

/// Pairs of places on two sides, from their starts to their ends, that take in every corner of both.
fn notches(corners: [Vec<f64>; 2], reach: f64) -> Vec<[f64; 2]> {
    let (mut notches, mut next) = (vec![[0.0; 2]], [0, 0]);
    while next[0] < corners[0].len() {
        let ahead = [0, 1].map(|side| corners[side][next[side]]);
        let is_last = [0, 1].map(|side| next[side] + 1 == corners[side].len());
        let last = notches[notches.len() - 1];
        if is_last[0] == is_last[1] && (ahead[0] - ahead[1]).abs() <= reach {
            notches.push(ahead);
            next = next.map(|index| index + 1);
        } else {
            let first = usize::from(ahead[1] < ahead[0]);
            let share = (ahead[first] - last[first]) / (ahead[1 - first] - last[first]);
            let mut notch = [0, 1].map(|side| last[side] + share * (ahead[1 - first] - last[side]));
            notch[first] = ahead[first];
            notches.push(notch);
            next[first] += 1;
        }
    }
    notches
}

/// A panel's vertices round each ring.
pub(super) struct Boundary {
    pub rings: Vec<Vec<DVec2>>,
    /// For each edge, its vertices' distances along it and their numbers, both ends included.
    edges: HashMap<EdgeId, Vec<(f64, u32)>>,
}

pub(super) struct Stations {
    edge_length: f64,
    /// Of the edges that are sewn.
    distances: HashMap<EdgeId, Vec<f64>>,
    /// Each is the places that become one vertex.
    stitches: Vec<Vec<(EdgeId, f64)>>,
}

impl Stations {
    pub fn new(panels: &[Panel], seams: &[Seam], edge_length: f64) -> Result<Self> {
        let mut stations = Self { edge_length, distances: HashMap::new(), stitches: Vec::new() };
        for (index, panel) in panels.iter().enumerate() {
            for leg in (0..panel.rings[0].len()).filter(|&leg| panel.rings[0][leg].opens_dart) {
                let [first, mut second] = [leg, leg + 1].map(|edge| Chain::new(panels, &[vec![(index, 0, edge)]]));
                second.reverse_if(true);
                stations.stitch([first, second], 1.0);
            }
        }
        for seam in seams {
            for &id in seam.sides.iter().flatten().flatten() {
                if stations.distances.insert(id, Vec::new()).is_some() {
                    let name = format!(
                        "{}.{}",
                        panels[id.0].name,
                        panels[id.0].rings[id.1][id.2].name.as_deref().unwrap_or_default()
                    );
                    return Err(seam
                        .place
                        .error(format!("`{name}` is sewn twice; split it at a point, and sew each part once")));
                }
            }
            let [first, mut second] = [0, 1].map(|side| Chain::new(panels, &seam.sides[side]));
            let gaps = |facing: fn(f64) -> f64| {
                let gap =
                    |share: f64| first.placed(panels, share).distance_squared(second.placed(panels, facing(share)));
                (0..=8).map(|step| gap(f64::from(step) / 8.0)).sum::<f64>()
            };
            second.reverse_if((gaps(|share| 1.0 - share) < gaps(|share| share)) != seam.is_flipped);
            let is_ring = |side: &Chain| side.placed(panels, 0.0).distance(side.placed(panels, 1.0)) < SAME_PLACE;
            let least = if is_ring(&first) || is_ring(&second) { LEAST_RING as f64 } else { 1.0 };
            stations.stitch([first, second], least);
        }
        Ok(stations)
    }

    /// In at least `least` segments.
    fn stitch(&mut self, sides: [Chain; 2], least: f64) {
        let length = (sides[0].length() + sides[1].length()) / 2.0;
        let notches = notches([0, 1].map(|side| sides[side].corners()), NOTCH_REACH * self.edge_length / length);
        let mut places = vec![[0.0; 2]];
        for pair in notches.windows(2) {
            let span = (pair[1][0] - pair[0][0] + pair[1][1] - pair[0][1]) / 2.0;
            let count = (span * least.max(length / self.edge_length)).round().max(1.0);
            let place = |step: u32| {
                [0, 1].map(|side| pair[0][side] + (pair[1][side] - pair[0][side]) * f64::from(step) / count)
            };
            places.extend((1..=count as u32).map(place));
        }
        for place in places {
            let spots = [0, 1].map(|side| sides[side].spots(place[side])).concat();
            spots.iter().for_each(|&(id, along)| self.distances.entry(id).or_default().push(along));
            self.stitches.push(spots);
        }
    }

    /// Its vertices are numbered from `first`.
    pub fn boundary(&self, index: usize, panel: &Panel, mut first: u32) -> Boundary {
        let mut boundary = Boundary { rings: Vec::new(), edges: HashMap::new() };
        for (ring_index, ring) in panel.rings.iter().enumerate() {
            let mut points = Vec::new();
            for (edge_index, edge) in ring.iter().enumerate() {
                let id = (index, ring_index, edge_index);
                let mut distances =
                    self.distances.get(&id).cloned().unwrap_or_else(|| self.evenly(&edge.line, ring.len()));
                distances.sort_by(f64::total_cmp);
                let start = first + points.len() as u32;
                let mut numbered: Vec<_> = distances.iter().copied().zip(start..).collect();
                points.extend(distances[..distances.len() - 1].iter().map(|&distance| edge.line.point_at(distance)));
                if edge_index + 1 == ring.len() {
                    numbered[distances.len() - 1].1 = first;
                }
                boundary.edges.insert(id, numbered);
            }
            first += points.len() as u32;
            boundary.rings.push(points);
        }
        boundary
    }

    fn evenly(&self, line: &Line, ring_edges: usize) -> Vec<f64> {
        let least = if line.0.len() > 2 { LEAST_RING.div_ceil(ring_edges) } else { 1 };
        let count = ((line.length() / self.edge_length).round() as usize).max(least);
        (0..=count).map(|step| line.length() * step as f64 / count as f64).collect()
    }

    /// Pairs of vertices that are one.
    pub fn stitches(&self, boundaries: &[Boundary]) -> impl Iterator<Item = [u32; 2]> {
        let vertex = move |&(id, along): &(EdgeId, f64)| {
            let numbered = &boundaries[id.0].edges[&id];
            numbered[numbered.partition_point(|(distance, _)| *distance < along)].1
        };
        self.stitches
            .iter()
            .flat_map(move |spots| spots.windows(2).map(move |pair| [vertex(&pair[0]), vertex(&pair[1])]))
    }
}
