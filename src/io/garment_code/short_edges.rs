//! Collapses very short edges. GarmentCode splits an edge wherever its partner has a corner, which can leave pieces under a
//! millimetre long. They would become slivers in the mesh.

use std::collections::HashSet;

use glam::DVec2;

use crate::pattern::{EdgeCurve, EdgeRef, PatternDef};
use crate::tuning::io::SHORT_PATTERN_EDGE;

/// Removes short edges, unless they are sewn to a longer one, and their seams. Returns the indices of the seams that stay.
pub(super) fn collapse(def: &mut PatternDef) -> Vec<usize> {
    let limit = SHORT_PATTERN_EDGE * def.edge_length;
    let mut short = HashSet::new();
    for panel in &def.panels {
        let edges = panel.outline.iter().zip(panel.outline.iter().cycle().skip(1));
        let own = edges.filter(|(edge, next)| {
            let controls = match edge.curve {
                EdgeCurve::Straight => vec![],
                EdgeCurve::Quadratic(point) | EdgeCurve::Arc(point) => vec![point],
                EdgeCurve::Cubic(first, second) => vec![first, second],
            };
            controls.into_iter().chain([next.start]).all(|point| DVec2::from(point).distance(edge.start.into()) < limit)
        });
        let own: Vec<_> = own.filter_map(|(edge, _)| Some((panel.name.clone(), edge.name.clone()?))).collect();
        // A panel that is small throughout keeps its shape.
        if 2 * own.len() < panel.outline.len() && own.len() + 3 <= panel.outline.len() {
            short.extend(own);
        }
    }
    let key = |side: &[EdgeRef]| (side[0].panel.clone(), side[0].edge.clone());
    let mut kept = Vec::new();
    for (index, seam) in std::mem::take(&mut def.seams).into_iter().enumerate() {
        let sides = [key(&seam.first), key(&seam.second)];
        if !sides.iter().all(|side| short.contains(side)) {
            sides.iter().for_each(|side| _ = short.remove(side));
            def.seams.push(seam);
            kept.push(index);
        }
    }
    for panel in &mut def.panels {
        let stays = |edge: &String| !short.contains(&(panel.name.clone(), edge.clone()));
        panel.outline.retain(|edge| edge.name.as_ref().is_none_or(stays));
        panel.held_edges.retain(stays);
    }
    kept
}
