//! Spaces vertices along the panels' edges, so that the two sides of each seam match one for one.

use std::collections::HashMap;

use glam::{DVec2, DVec3};

use super::definition::SeamDirection;
use super::panel::Panel;
use super::polyline::Polyline;
use crate::error::{Place, Result};
use crate::tuning::pattern::{
    ARC_LENGTH_TOLERANCE, CORNER_MATCH_DISTANCE, MIN_RING_SEGMENTS, SEAM_DIRECTION_INTERVALS,
};

/// The indices of a panel, of a ring in that panel, and of an edge in that ring.
pub(crate) type EdgeId = (usize, usize, usize);

pub(crate) struct Seam {
    pub place: Place,
    /// Each side is a list of named edges, and each named edge a list of the pieces that darts leave of it.
    pub sides: [Vec<Vec<EdgeId>>; 2],
    /// The two sides in a message.
    pub labels: [String; 2],
    pub direction: SeamDirection,
}

impl Seam {
    pub fn has_stated_direction(&self) -> bool {
        matches!(self.direction, SeamDirection::EndToStart | SeamDirection::StartToStart)
    }
}

/// How well a seam's two sides match.
pub(super) struct SeamFit {
    pub lengths: [f64; 2],
    /// The cosine between the sides' chords as placed, each from the seam's start to its end.
    pub alignment: f64,
    /// The panel of each side's first edge.
    pub panels: [usize; 2],
    /// Whether the side of one panel that faces +z when flat goes on into that side of the other.
    pub keeps_side: bool,
}

impl SeamFit {
    fn new(panels: &[Panel], sides: [&SeamSide; 2]) -> Self {
        let [first, second] =
            sides.map(|side| (side.world_position(panels, 1.0) - side.world_position(panels, 0.0)).normalize_or_zero());
        let starts = sides.map(|side| side.0[0]);
        let is_left = starts.map(|((panel, ring, _), _, is_backwards)| panels[panel].is_left_of(ring) != is_backwards);
        Self {
            lengths: sides.map(SeamSide::length),
            alignment: first.dot(second),
            panels: starts.map(|(id, ..)| id.0),
            keeps_side: is_left[0] != is_left[1],
        }
    }
}

fn line_of(panels: &[Panel], (panel, ring, edge): EdgeId) -> &Polyline {
    &panels[panel].rings[ring][edge].line
}

/// One side of a seam: edges with their lengths, and whether each runs backwards.
struct SeamSide(Vec<(EdgeId, f64, bool)>);

impl SeamSide {
    /// Chains named edges, reversing each as needed so that it starts near the end of the previous one.
    fn new(panels: &[Panel], side: &[Vec<EdgeId>]) -> Self {
        let link =
            |pieces: &Vec<EdgeId>| Self(pieces.iter().map(|&id| (id, line_of(panels, id).length(), false)).collect());
        let mut links: Vec<_> = side.iter().map(link).collect();
        let ends = |link: &Self| [0.0, 1.0].map(|fraction| link.world_position(panels, fraction));
        if let [first, second, ..] = &mut links[..] {
            let [start, end] = ends(first)
                .map(|own| ends(second).map(|other| own.distance(other)).into_iter().fold(f64::MAX, f64::min));
            first.reverse_if(start < end - ARC_LENGTH_TOLERANCE);
        }
        for index in 1..links.len() {
            let [start, end] = ends(&links[index]).map(|own| own.distance(ends(&links[index - 1])[1]));
            links[index].reverse_if(end < start);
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

    /// Where each edge ends, as a fraction of the side's length.
    fn corners(&self) -> Vec<f64> {
        (1..=self.0.len()).map(|count| self.0[..count].iter().map(|edge| edge.1).sum::<f64>() / self.length()).collect()
    }

    /// The edge and arc length at a fraction of the side's length. A corner lies on two edges.
    fn edge_points(&self, fraction: f64) -> Vec<(EdgeId, f64)> {
        let mut ahead = fraction * self.length();
        let edge_points = self.0.iter().filter_map(|&(id, length, is_backwards)| {
            ahead -= length;
            let along = ahead + length;
            (-ARC_LENGTH_TOLERANCE..=length + ARC_LENGTH_TOLERANCE)
                .contains(&along)
                .then_some((id, if is_backwards { length - along } else { along }))
        });
        edge_points.collect()
    }

    fn world_position(&self, panels: &[Panel], fraction: f64) -> DVec3 {
        self.edge_points(fraction)
            .first()
            .map_or(DVec3::ZERO, |&(id, along)| panels[id.0].world_position(line_of(panels, id).point_at(along)))
    }
}

/// Pairs of fractions along a seam's two sides, from start to end, that include every corner of both sides.
/// Corners within `tolerance` pair with each other; any other corner pairs with an interpolated point.
fn matched_corners(corners: [Vec<f64>; 2], tolerance: f64) -> Vec<[f64; 2]> {
    let (mut matched_corners, mut next) = (vec![[0.0; 2]], [0, 0]);
    while next[0] < corners[0].len() {
        let ahead = [0, 1].map(|side| corners[side][next[side]]);
        let is_last = [0, 1].map(|side| next[side] + 1 == corners[side].len());
        let last = matched_corners[matched_corners.len() - 1];
        if is_last[0] == is_last[1] && (ahead[0] - ahead[1]).abs() <= tolerance {
            matched_corners.push(ahead);
            next = next.map(|index| index + 1);
        } else {
            let first = usize::from(ahead[1] < ahead[0]);
            let fraction = (ahead[first] - last[first]) / (ahead[1 - first] - last[first]);
            let mut pair = [0, 1].map(|side| last[side] + fraction * (ahead[1 - first] - last[side]));
            pair[first] = ahead[first];
            matched_corners.push(pair);
            next[first] += 1;
        }
    }
    matched_corners
}

/// A panel's boundary vertices, ring by ring.
pub(super) struct Boundary {
    pub rings: Vec<Vec<DVec2>>,
    /// The arc length and index of each vertex on each edge, both ends included.
    edges: HashMap<EdgeId, Vec<(f64, u32)>>,
}

impl Boundary {
    pub fn vertices_of(&self, edge: EdgeId) -> impl Iterator<Item = u32> {
        self.edges[&edge].iter().map(|&(_, vertex)| vertex)
    }
}

fn vertex_at(boundaries: &[Boundary], &(id, along): &(EdgeId, f64)) -> u32 {
    let vertices = &boundaries[id.0].edges[&id];
    vertices[vertices.partition_point(|(distance, _)| *distance < along)].1
}

/// Where vertices lie on the sewn edges, and which of them are welded.
pub(super) struct EdgeSampling {
    edge_length: f64,
    /// The arc lengths of the vertices on each sewn edge.
    distances: HashMap<EdgeId, Vec<f64>>,
    /// Each stitch lists the edge points that are welded into one vertex.
    stitches: Vec<Vec<(EdgeId, f64)>>,
    /// The ends of the two mesh edges that lie between each stitch and the next.
    segments: Vec<[[(EdgeId, f64); 2]; 2]>,
    /// One for each seam.
    pub fits: Vec<SeamFit>,
}

impl EdgeSampling {
    pub fn new(panels: &[Panel], seams: &[Seam], edge_length: f64) -> Result<Self> {
        let mut sampling = Self {
            edge_length,
            distances: HashMap::new(),
            stitches: Vec::new(),
            segments: Vec::new(),
            fits: Vec::new(),
        };
        for (index, panel) in panels.iter().enumerate() {
            for leg in (0..panel.rings[0].len()).filter(|&leg| panel.rings[0][leg].is_first_dart_leg) {
                let [first, mut second] = [leg, leg + 1].map(|edge| SeamSide::new(panels, &[vec![(index, 0, edge)]]));
                second.reverse_if(true);
                sampling.stitch([first, second], 1.0);
            }
        }
        for seam in seams {
            for &id in seam.sides.iter().flatten().flatten() {
                if sampling.distances.insert(id, Vec::new()).is_some() {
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
            let [first, mut second] = [0, 1].map(|side| SeamSide::new(panels, &seam.sides[side]));
            let gaps = |facing: fn(f64) -> f64| {
                let gap = |fraction: f64| {
                    first
                        .world_position(panels, fraction)
                        .distance_squared(second.world_position(panels, facing(fraction)))
                };
                (0..=SEAM_DIRECTION_INTERVALS)
                    .map(|step| gap(f64::from(step) / f64::from(SEAM_DIRECTION_INTERVALS)))
                    .sum::<f64>()
            };
            let is_nearer_reversed = gaps(|fraction| 1.0 - fraction) < gaps(|fraction| fraction);
            second.reverse_if(match seam.direction {
                SeamDirection::Nearest => is_nearer_reversed,
                SeamDirection::Flipped => !is_nearer_reversed,
                SeamDirection::EndToStart => first.0[0].2 == second.0[0].2,
                SeamDirection::StartToStart => first.0[0].2 != second.0[0].2,
            });
            sampling.fits.push(SeamFit::new(panels, [&first, &second]));
            let is_ring = |side: &SeamSide| {
                side.world_position(panels, 0.0).distance(side.world_position(panels, 1.0)) < ARC_LENGTH_TOLERANCE
            };
            let min_segments = if is_ring(&first) || is_ring(&second) { MIN_RING_SEGMENTS as f64 } else { 1.0 };
            sampling.stitch([first, second], min_segments);
        }
        Ok(sampling)
    }

    /// Puts matching vertices on both sides of a seam, which gets about `min_segments` segments or more.
    fn stitch(&mut self, sides: [SeamSide; 2], min_segments: f64) {
        let length = (sides[0].length() + sides[1].length()) / 2.0;
        let matched_corners = matched_corners(
            [0, 1].map(|side| sides[side].corners()),
            CORNER_MATCH_DISTANCE * self.edge_length / length,
        );
        let mut fractions = vec![[0.0; 2]];
        for pair in matched_corners.windows(2) {
            let span = (pair[1][0] - pair[0][0] + pair[1][1] - pair[0][1]) / 2.0;
            let count = (span * min_segments.max(length / self.edge_length)).round().max(1.0);
            let sample = |step: u32| {
                [0, 1].map(|side| pair[0][side] + (pair[1][side] - pair[0][side]) * f64::from(step) / count)
            };
            fractions.extend((1..=count as u32).map(sample));
        }
        let mut previous: Option<[(EdgeId, f64); 2]> = None;
        for fraction in fractions {
            let by_side = [0, 1].map(|side| sides[side].edge_points(fraction[side]));
            if let (Some([a, b]), [Some(&c), Some(&d)]) = (previous, by_side.each_ref().map(|points| points.first())) {
                self.segments.push([[a, c], [b, d]]);
            }
            previous = by_side[0].last().zip(by_side[1].last()).map(|(&a, &b)| [a, b]);
            let edge_points = by_side.concat();
            edge_points.iter().for_each(|&(id, along)| self.distances.entry(id).or_default().push(along));
            self.stitches.push(edge_points);
        }
    }

    /// The boundary vertices of the panel with this index, numbered from `first`.
    pub fn boundary(&self, index: usize, panel: &Panel, mut first: u32) -> Boundary {
        let mut boundary = Boundary { rings: Vec::new(), edges: HashMap::new() };
        for (ring_index, ring) in panel.rings.iter().enumerate() {
            let mut points = Vec::new();
            for (edge_index, edge) in ring.iter().enumerate() {
                let id = (index, ring_index, edge_index);
                let mut distances =
                    self.distances.get(&id).cloned().unwrap_or_else(|| self.sample_evenly(&edge.line, ring.len()));
                distances.sort_by(f64::total_cmp);
                let start = first + points.len() as u32;
                let mut vertices: Vec<_> = distances.iter().copied().zip(start..).collect();
                points.extend(distances[..distances.len() - 1].iter().map(|&distance| edge.line.point_at(distance)));
                if edge_index + 1 == ring.len() {
                    vertices[distances.len() - 1].1 = first;
                }
                boundary.edges.insert(id, vertices);
            }
            first += points.len() as u32;
            boundary.rings.push(points);
        }
        boundary
    }

    fn sample_evenly(&self, line: &Polyline, ring_edges: usize) -> Vec<f64> {
        let min_segments = if line.0.len() > 2 { MIN_RING_SEGMENTS.div_ceil(ring_edges) } else { 1 };
        let count = ((line.length() / self.edge_length).round() as usize).max(min_segments);
        (0..=count).map(|step| line.length() * step as f64 / count as f64).collect()
    }

    /// The pairs of vertices to weld.
    pub fn stitches(&self, boundaries: &[Boundary]) -> impl Iterator<Item = [u32; 2]> {
        let vertex = move |point| vertex_at(boundaries, point);
        self.stitches
            .iter()
            .flat_map(move |edge_points| edge_points.windows(2).map(move |pair| [vertex(&pair[0]), vertex(&pair[1])]))
    }

    /// The pairs of mesh edges that are sewn together.
    pub fn sewn_segments(&self, boundaries: &[Boundary]) -> impl Iterator<Item = [[u32; 2]; 2]> {
        let within_panels = self.segments.iter().filter(|sides| sides.iter().all(|[start, end]| start.0.0 == end.0.0));
        within_panels.map(|sides| sides.map(|ends| ends.map(|end| vertex_at(boundaries, &end))))
    }
}
