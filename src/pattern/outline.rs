//! A panel's outline and holes: their measures, the cutting of darts, and the check that they form a simple polygon.

use glam::DVec2;

use super::definition::DartDef;
use super::panel::{Edge, Panel};
use super::polyline::{Polyline, scanline_crossings};
use crate::error::Result;
use crate::tuning::pattern::{ENDPOINT_TOLERANCE, MIN_EDGE_LENGTH, PARALLEL_TOLERANCE};

fn segments(ring: &[Edge]) -> impl Iterator<Item = [DVec2; 2]> + Clone {
    ring.iter().flat_map(|edge| edge.line.segments())
}

/// The area of a ring by the shoelace formula: positive if the ring runs anticlockwise.
fn signed_area(ring: &[Edge]) -> f64 {
    segments(ring).map(|[a, b]| a.perp_dot(b) / 2.0).sum()
}

fn encloses(ring: &[Edge], point: DVec2) -> bool {
    scanline_crossings(segments(ring), point.y).partition_point(|&x| x < point.x) % 2 == 1
}

impl Panel {
    pub fn area(&self) -> f64 {
        signed_area(&self.rings[0]).abs()
    }

    /// Whether the cloth lies to the left of a ring's edges.
    pub fn is_left_of(&self, ring: usize) -> bool {
        (signed_area(&self.rings[ring]) > 0.0) == (ring == 0)
    }

    pub fn perimeter(&self) -> f64 {
        self.rings.iter().flatten().map(|edge| edge.line.length()).sum()
    }

    pub fn edge_names(&self) -> Vec<&str> {
        let mut names: Vec<_> = self.rings.iter().flatten().filter_map(|edge| edge.name.as_deref()).collect();
        names.dedup();
        names
    }

    /// Cuts darts in an edge of the outline. Returns false if the darts overlap each other or the edge's ends.
    pub fn cut_darts(&mut self, edge: usize, mut darts: Vec<&DartDef>) -> bool {
        let inwards = signed_area(&self.rings[0]).signum();
        let Edge { name, line, .. } = self.rings[0][edge].clone();
        darts.sort_by(|a, b| a.at.total_cmp(&b.at));
        let piece = |start, end| Edge { name: name.clone(), line: line.slice(start, end), is_first_dart_leg: false };
        let (mut pieces, mut travelled) = (Vec::new(), 0.0);
        for dart in darts {
            let [start, end] = [-0.5, 0.5].map(|side| dart.at * line.length() + side * dart.width);
            let [a, b] = [start, end].map(|distance| line.point_at(distance));
            if start < travelled + MIN_EDGE_LENGTH || end > line.length() - MIN_EDGE_LENGTH {
                return false;
            }
            let tip = a.midpoint(b) + (b - a).normalize_or_zero().perp() * inwards * dart.length;
            let leg = |ends: [DVec2; 2], is_first_dart_leg| Edge {
                name: None,
                line: Polyline(ends.into()),
                is_first_dart_leg,
            };
            pieces.extend([piece(travelled, start), leg([a, tip], true), leg([tip, b], false)]);
            travelled = end;
        }
        pieces.push(piece(travelled, line.length()));
        self.rings[0].splice(edge..=edge, pieces);
        true
    }

    /// Refuses edges of no length, crossing edges, rings with no area, and holes outside the cloth.
    pub fn check_shape(&self) -> Result<()> {
        let error_here = |cause: String| {
            let names = self.edge_names().join(", ");
            Err(self.place.error(format!("in panel `{}`, {cause}. Its named edges are: {names}", self.name)))
        };
        let describe = |edge: &Edge| {
            edge.name
                .as_ref()
                .map_or_else(|| format!("the edge from {:.3}", edge.line.0[0]), |name| format!("edge `{name}`"))
        };
        let edges: Vec<_> = self.rings.iter().flatten().map(|edge| (edge, edge.line.bounds())).collect();
        for (index, (edge, [low, high])) in edges.iter().enumerate() {
            if edge.line.length() < MIN_EDGE_LENGTH {
                return error_here(format!(
                    "{} has no length; take out the repeated point (an outline closes by itself)",
                    describe(edge)
                ));
            }
            for (other, _) in
                edges[index..].iter().filter(|(_, other)| low.cmple(other[1]).all() && other[0].cmple(*high).all())
            {
                if let Some(point) = edge
                    .line
                    .segments()
                    .find_map(|own| other.line.segments().find_map(|theirs| intersection(own, theirs)))
                {
                    let (first, second) = (describe(edge), describe(other));
                    return error_here(format!(
                        "the outline crosses itself: {first} meets {second} at {point:.3}; move their points apart, or shorten the dart if one is a dart's"
                    ));
                }
            }
        }
        if self.rings.iter().any(|ring| signed_area(ring).abs() < MIN_EDGE_LENGTH.powi(2)) {
            return error_here("an outline encloses nothing; give it three points that are not in a line".into());
        }
        for hole in &self.rings[1..] {
            let around = self.rings.iter().map(|ring| !std::ptr::eq(ring, hole) && encloses(ring, hole[0].line.0[0]));
            if !around.enumerate().all(|(ring, is_around)| is_around == (ring == 0)) {
                return error_here(format!(
                    "the hole with {} is not in the cloth; move it inside the outline",
                    describe(&hole[0])
                ));
            }
        }
        Ok(())
    }
}

/// The intersection of two segments, unless they are consecutive or parallel.
fn intersection([a, b]: [DVec2; 2], [c, d]: [DVec2; 2]) -> Option<DVec2> {
    let [along, other] = [(c - a).perp_dot(d - c), (c - a).perp_dot(b - a)].map(|area| area / (b - a).perp_dot(d - c));
    let are_joined = b.distance(c) < ENDPOINT_TOLERANCE || d.distance(a) < ENDPOINT_TOLERANCE;
    let is_parallel = (b - a).perp_dot(d - c).abs() < PARALLEL_TOLERANCE * a.distance(b) * c.distance(d);
    (!are_joined && !is_parallel && (0.0..=1.0).contains(&along) && (0.0..=1.0).contains(&other))
        .then(|| a.lerp(b, along))
}
