//! A panel's edges: darts cut in them, and whether they make a shape.

use glam::DVec2;

use super::polyline::passes;
use super::{Line, Panel};
use crate::error::Result;

/// In metres.
const SHORTEST_EDGE: f64 = 1e-4;

#[derive(Clone, Debug)]
pub(crate) struct Edge {
    /// The pieces that darts leave of an edge all have its name.
    pub name: Option<String>,
    pub line: Line,
    /// It is a dart's first leg, which is sewn to the next edge.
    pub opens_dart: bool,
}

pub(crate) struct Dart {
    /// Its middle, as a share of the edge's length.
    pub at: f64,
    pub width: f64,
    pub length: f64,
}

fn segments(ring: &[Edge]) -> impl Iterator<Item = [DVec2; 2]> + Clone {
    ring.iter().flat_map(|edge| edge.line.segments())
}

/// Positive if it runs anticlockwise.
fn signed_area(ring: &[Edge]) -> f64 {
    segments(ring).map(|[a, b]| a.perp_dot(b) / 2.0).sum()
}

fn encloses(ring: &[Edge], point: DVec2) -> bool {
    passes(segments(ring), point.y).partition_point(|&x| x < point.x) % 2 == 1
}

impl Panel {
    pub fn area(&self) -> f64 {
        signed_area(&self.rings[0]).abs()
    }

    pub fn perimeter(&self) -> f64 {
        self.rings.iter().flatten().map(|edge| edge.line.length()).sum()
    }

    pub fn edge_names(&self) -> Vec<&str> {
        let mut names: Vec<_> = self.rings.iter().flatten().filter_map(|edge| edge.name.as_deref()).collect();
        names.dedup();
        names
    }

    /// Cuts darts in an edge of the outline. False if they overlap each other or its ends.
    pub fn cut_darts(&mut self, edge: usize, mut darts: Vec<Dart>) -> bool {
        let inwards = signed_area(&self.rings[0]).signum();
        let Edge { name, line, .. } = self.rings[0][edge].clone();
        darts.sort_by(|a, b| a.at.total_cmp(&b.at));
        let piece = |start, end| Edge { name: name.clone(), line: line.between(start, end), opens_dart: false };
        let (mut pieces, mut reached) = (Vec::new(), 0.0);
        for dart in darts {
            let [start, end] = [-0.5, 0.5].map(|side| dart.at * line.length() + side * dart.width);
            let [a, b] = [start, end].map(|distance| line.point_at(distance));
            if start < reached + SHORTEST_EDGE || end > line.length() - SHORTEST_EDGE {
                return false;
            }
            let tip = a.midpoint(b) + (b - a).normalize_or_zero().perp() * inwards * dart.length;
            let leg = |ends: [DVec2; 2], opens_dart| Edge { name: None, line: Line(ends.into()), opens_dart };
            pieces.extend([piece(reached, start), leg([a, tip], true), leg([tip, b], false)]);
            reached = end;
        }
        pieces.push(piece(reached, line.length()));
        self.rings[0].splice(edge..=edge, pieces);
        true
    }

    pub fn check_shape(&self) -> Result<()> {
        let fault = |cause: String| {
            let names = self.edge_names().join(", ");
            Err(self.place.error(format!("in panel `{}`, {cause}. Its named edges are: {names}", self.name)))
        };
        let describe = |edge: &Edge| {
            edge.name
                .as_ref()
                .map_or_else(|| format!("the edge from {:.3}", edge.line.0[0]), |name| format!("edge `{name}`"))
        };
        let edges: Vec<_> = self.rings.iter().flatten().map(|edge| (edge, edge.line.bounds())).collect();
        for (rank, (edge, [low, high])) in edges.iter().enumerate() {
            if edge.line.length() < SHORTEST_EDGE {
                return fault(format!(
                    "{} has no length; take out the repeated point (an outline closes by itself)",
                    describe(edge)
                ));
            }
            for (other, _) in
                edges[rank..].iter().filter(|(_, other)| low.cmple(other[1]).all() && other[0].cmple(*high).all())
            {
                if let Some(point) =
                    edge.line.segments().find_map(|own| other.line.segments().find_map(|theirs| crossing(own, theirs)))
                {
                    let (first, second) = (describe(edge), describe(other));
                    return fault(format!(
                        "the outline crosses itself: {first} meets {second} at {point:.3}; move their points apart, or shorten the dart if one is a dart's"
                    ));
                }
            }
        }
        if self.rings.iter().any(|ring| signed_area(ring).abs() < SHORTEST_EDGE.powi(2)) {
            return fault("an outline encloses nothing; give it three points that are not in a line".into());
        }
        for hole in &self.rings[1..] {
            let around = self.rings.iter().map(|ring| !std::ptr::eq(ring, hole) && encloses(ring, hole[0].line.0[0]));
            if !around.enumerate().all(|(ring, is_around)| is_around == (ring == 0)) {
                return fault(format!(
                    "the hole with {} is not in the cloth; move it inside the outline",
                    describe(&hole[0])
                ));
            }
        }
        Ok(())
    }
}

/// Where two segments meet, unless one follows the other.
fn crossing([a, b]: [DVec2; 2], [c, d]: [DVec2; 2]) -> Option<DVec2> {
    let [along, other] = [(c - a).perp_dot(d - c), (c - a).perp_dot(b - a)].map(|area| area / (b - a).perp_dot(d - c));
    let are_joined = b.distance(c) < 1e-9 || d.distance(a) < 1e-9;
    let is_parallel = (b - a).perp_dot(d - c).abs() < 1e-9 * a.distance(b) * c.distance(d);
    (!are_joined && !is_parallel && (0.0..=1.0).contains(&along) && (0.0..=1.0).contains(&other))
        .then(|| a.lerp(b, along))
}
