//! Checks a panel's definition, flattens its curves and cuts its darts.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use glam::DVec2;

use super::definition::{EdgeCurve, EdgeDef, HoleDef, PanelDef};
use super::field_path::FieldPath;
use super::panel::{Edge, Panel};
use super::polyline::Polyline;
use crate::error::{Error, Result, check_range, suggest};
use crate::tuning::pattern::CIRCLE_SEGMENTS;

/// The limit on the points of an outline or a hole, and on the holes of a panel.
const MAX_POINTS: usize = 1000;
/// The limit on a coordinate or a length in a panel, in metres.
const MAX_EXTENT: f64 = 1000.0;

pub(super) fn build_panel(def: &PanelDef, path: &FieldPath<'_>) -> Result<Panel> {
    path.locate(def.wrap.iter().flatten().try_for_each(|&radius| check_range("wrap", radius, 1e-3, 1e3, "m")))?;
    path.locate(check_range("holes", def.holes.len(), 0, MAX_POINTS, "in number"))?;
    path.locate(check_finite("grain", def.grain))?;
    def.pose.check().map_err(|error| path.field("pose").error(error))?;

    let mirror = DVec2::new(if def.mirror { -1.0 } else { 1.0 }, 1.0);
    let mut rings = vec![build_ring(&def.outline, mirror, &path.field("outline"))?];
    for (index, hole) in def.holes.iter().enumerate() {
        rings.push(build_hole(hole, mirror, &path.field("holes").index(index))?);
    }
    let mut panel = Panel {
        name: def.name.clone(),
        place: path.place(),
        rings,
        grain: mirror * DVec2::from_angle(def.grain.to_radians()),
        region: 0,
        rest_scale: def.rest_scale,
        bands: def.bands.clone(),
        wrap: def.wrap,
        pose: def.pose,
        held_edges: def.held_edges.clone(),
        hangs: def.hangs,
    };
    let mut names: Vec<_> = panel.rings.iter().flatten().filter_map(|edge| edge.name.as_deref()).collect();
    names.sort_unstable();
    if let Some(pair) = names.windows(2).find(|pair| pair[0] == pair[1]) {
        return Err(path.error(format!("panel `{}` has two edges named `{}`; rename one", panel.name, pair[0])));
    }
    for (index, band) in def.bands.iter().enumerate() {
        let path = path.field("bands").index(index);
        path.locate(check_range("width", band.width, 0.0, MAX_EXTENT, "m"))?;
        path.locate(check_range("rest_scale", band.rest_scale, 0.1, 10.0, ""))?;
        if !names.contains(&band.edge.as_str()) {
            return Err(unknown_edge(&panel, &band.edge, &path));
        }
    }
    if let Some(edge) = def.held_edges.iter().find(|edge| !names.contains(&edge.as_str())) {
        return Err(unknown_edge(&panel, edge, &path.field("held_edges")));
    }
    cut_darts(def, &mut panel, &path.field("darts"))?;
    panel.check_shape().map(|()| panel)
}

pub(super) fn unknown_edge(panel: &Panel, edge: &str, path: &FieldPath<'_>) -> Error {
    path.error(format!("panel `{}` has no edge `{edge}`; {}", panel.name, suggest(edge, panel.edge_names())))
}

fn check_finite(name: &'static str, value: f64) -> Result<()> {
    if value.is_finite() {
        Ok(())
    } else {
        Err(Error::invalid(name, format!("is {value}, but must be a finite number")))
    }
}

fn cut_darts(def: &PanelDef, panel: &mut Panel, path: &FieldPath<'_>) -> Result<()> {
    let mut by_edge = BTreeMap::new();
    for (index, dart) in def.darts.iter().enumerate() {
        let path = path.index(index);
        let edge = panel.rings[0].iter().position(|edge| edge.name.as_ref() == Some(&dart.edge));
        let edge = edge.ok_or_else(|| unknown_edge(panel, &dart.edge, &path))?;
        path.locate(check_finite("at", dart.at))?;
        path.locate(check_range("width", dart.width, 1e-3, MAX_EXTENT, "m"))?;
        path.locate(check_range("length", dart.length, 1e-3, MAX_EXTENT, "m"))?;
        by_edge.entry(edge).or_insert((path, &dart.edge, Vec::new())).2.push(dart);
    }
    // The last edge is cut first, since cutting an edge renumbers the edges after it.
    for (edge, (path, name, darts)) in by_edge.into_iter().rev() {
        if !panel.cut_darts(edge, darts) {
            return Err(path.error(format!(
                "the darts in `{}.{name}` overlap each other or its ends; change their `at`, \
                 a fraction of the edge from 0 to 1, or their `width`",
                panel.name
            )));
        }
    }
    Ok(())
}

fn build_point(point: [f64; 2], mirror: DVec2, path: &FieldPath<'_>) -> Result<DVec2> {
    if !point.iter().all(|coordinate| coordinate.abs() <= MAX_EXTENT) {
        return Err(path.error(format!("the point {point:?} is not within {MAX_EXTENT} m; give it in metres")));
    }
    Ok(mirror * DVec2::from(point))
}

fn build_ring(edges: &[EdgeDef], mirror: DVec2, path: &FieldPath<'_>) -> Result<Vec<Edge>> {
    if !(2..=MAX_POINTS).contains(&edges.len()) {
        let count = edges.len();
        return Err(
            path.error(format!("`outline` has a list of {count} where it needs a list of 2 to {MAX_POINTS} points"))
        );
    }
    let build_edge = |(index, edge): (usize, &EdgeDef)| {
        let controls = match edge.curve {
            EdgeCurve::Straight => Vec::new(),
            EdgeCurve::Quadratic(control) | EdgeCurve::Arc(control) => vec![control],
            EdgeCurve::Cubic(first, second) => vec![first, second],
        };
        let next = (index + 1) % edges.len();
        let mut points = vec![build_point(edge.start, mirror, &path.index(index))?];
        for control in controls {
            points.push(build_point(control, mirror, &path.index(index).field("curve"))?);
        }
        points.push(build_point(edges[next].start, mirror, &path.index(next))?);
        let line = match edge.curve {
            EdgeCurve::Arc(_) => Polyline::arc(points[0], points[1], points[2]),
            _ => Polyline::bezier(&points),
        };
        Ok(Edge { name: edge.name.clone(), line, is_first_dart_leg: false })
    };
    edges.iter().enumerate().map(build_edge).collect()
}

fn build_hole(hole: &HoleDef, mirror: DVec2, path: &FieldPath<'_>) -> Result<Vec<Edge>> {
    match hole {
        HoleDef::Outline(edges) => build_ring(edges, mirror, &path.field("outline")),
        &HoleDef::Circle { centre, radius, ref name } => {
            let centre = build_point(centre, mirror, &path.field("centre"))?;
            path.locate(check_range("radius", radius, 1e-3, MAX_EXTENT, "m"))?;
            let angles =
                (0..=CIRCLE_SEGMENTS).map(|step| TAU * f64::from(step % CIRCLE_SEGMENTS) / f64::from(CIRCLE_SEGMENTS));
            let points = angles.map(|angle| centre + radius * mirror * DVec2::from_angle(angle));
            Ok(vec![Edge { name: name.clone(), line: Polyline(points.collect()), is_first_dart_leg: false }])
        }
    }
}
