//! A pattern's `[[panel]]`.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use glam::DVec2;

use super::document::{Item, Value};
use super::fields::{Fields, PerAxis};
use super::transform::read_placement;
use crate::error::{Result, check_range};
use crate::io::suggest;
use crate::pattern::{Band, Dart, Edge, Line, Panel};

pub(super) const KEYS: &[&str] = &[
    "name",
    "like",
    "mirror",
    "outline",
    "holes",
    "darts",
    "bands",
    "grain",
    "fabric",
    "rest_scale",
    "wrap",
    "rotate",
    "translate",
];
/// Of an outline's or a hole's points, and of a panel's holes.
const MOST_POINTS: usize = 1000;
/// In metres.
const FARTHEST: f64 = 1000.0;

/// A panel's table, with the keys that it takes from the one that it is `like`.
pub(super) fn with_inherited(item: &Item, earlier: &[Item]) -> Result<Item> {
    let fields = item.fields(KEYS)?;
    let Some(like) = fields.item("like") else { return Ok(item.clone()) };
    let names = earlier.iter().map(|panel| panel.any_fields()?.require("name")).collect::<Result<Vec<String>>>()?;
    let model = &earlier[like.find(&names, "no earlier panel")?];
    let inherited = model.any_fields()?.items.iter().filter(|key| key.key != "name" && fields.item(&key.key).is_none());
    Ok(Item::new(&item.key, Value::Table(fields.items.iter().chain(inherited).cloned().collect()), &item.place))
}

pub(super) fn read_panel(fields: &Fields<'_>) -> Result<Panel> {
    let flip = DVec2::new(if fields.or("mirror", false)? { -1.0 } else { 1.0 }, 1.0);
    let wrap = fields.get("wrap")?.map(|PerAxis(radii)| radii);
    fields.blame(wrap.iter().flatten().try_for_each(|&radius| check_range("wrap", radius, 1e-3, 1e3, "m")))?;
    fields.blame(check_range("holes", fields.list("holes")?.len(), 0, MOST_POINTS, "in number"))?;
    let holes = fields.list("holes")?.iter().map(|hole| read_hole(hole, flip));
    let mut panel = Panel {
        name: fields.require("name")?,
        place: fields.table.place.clone(),
        rings: [read_ring(fields, flip)].into_iter().chain(holes).collect::<Result<_>>()?,
        grain: flip * DVec2::from_angle(fields.or("grain", 90.0_f64)?.to_radians()),
        region: 0,
        rest_scale: fields.or("rest_scale", PerAxis([1.0; 2]))?.0,
        bands: Vec::new(),
        wrap,
        pose: read_placement(fields)?.1,
    };
    let mut names: Vec<_> = panel.rings.iter().flatten().filter_map(|edge| edge.name.as_deref()).collect();
    names.sort_unstable();
    if let Some(twice) = names.windows(2).find(|pair| pair[0] == pair[1]) {
        return Err(panel
            .place
            .error(format!("panel `{}` has two edges named `{}`; rename one", panel.name, twice[0])));
    }
    for item in fields.list("bands")? {
        let band = item.fields(&["edge", "width", "rest_scale"])?;
        let (edge, width, rest_scale): (String, _, _) =
            (band.require("edge")?, band.or("width", 0.03)?, band.or("rest_scale", 0.8)?);
        band.blame(check_range("width", width, 0.0, FARTHEST, "m").and(check_range(
            "rest_scale",
            rest_scale,
            0.1,
            10.0,
            "",
        )))?;
        panel.edge_names().contains(&edge.as_str()).then_some(()).ok_or_else(|| unknown_edge(item, &panel, &edge))?;
        panel.bands.push(Band { edge, width, rest_scale });
    }
    cut_darts(fields, &mut panel)?;
    panel.check_shape().map(|()| panel)
}

pub(super) fn unknown_edge(item: &Item, panel: &Panel, edge: &str) -> crate::Error {
    item.place.error(format!("panel `{}` has no edge `{edge}`; {}", panel.name, suggest(edge, panel.edge_names())))
}

fn cut_darts(fields: &Fields<'_>, panel: &mut Panel) -> Result<()> {
    let mut by_edge = BTreeMap::new();
    for item in fields.list("darts")? {
        let dart = item.fields(&["edge", "at", "width", "length"])?;
        let name: String = dart.require("edge")?;
        let edge = panel.rings[0]
            .iter()
            .position(|edge| edge.name.as_ref() == Some(&name))
            .ok_or_else(|| unknown_edge(item, panel, &name))?;
        let (at, width, length) = (dart.or("at", 0.5)?, dart.require("width")?, dart.require("length")?);
        dart.blame(
            check_range("width", width, 1e-3, FARTHEST, "m").and(check_range("length", length, 1e-3, FARTHEST, "m")),
        )?;
        by_edge.entry(edge).or_insert((item, name, Vec::new())).2.push(Dart { at, width, length });
    }
    // From the last, since cutting renumbers the edges after it.
    for (edge, (item, name, darts)) in by_edge.into_iter().rev() {
        if !panel.cut_darts(edge, darts) {
            return Err(item.place.error(format!(
                "the darts in `{}.{name}` overlap each other or its ends; change their `at`, \
                                                 a share of the edge from 0 to 1, or their `width`",
                panel.name
            )));
        }
    }
    Ok(())
}

fn read_point(item: &Item, flip: DVec2) -> Result<DVec2> {
    let point = DVec2::from(item.read::<[f64; 2]>()?);
    (point.abs().max_element() <= FARTHEST)
        .then_some(flip * point)
        .ok_or_else(|| item.mismatch(&format!("a point within {FARTHEST} m")))
}

/// Each point starts an edge, which ends at the next.
fn read_ring(owner: &Fields<'_>, flip: DVec2) -> Result<Vec<Edge>> {
    let outline = owner.one_of(&["outline"])?;
    let mut starts = Vec::new();
    for item in owner.list("outline")? {
        if let Value::List(_) = item.value {
            starts.push((None, vec![read_point(item, flip)?]));
            continue;
        }
        let point = item.fields(&["at", "edge", "curve"])?;
        let curve = point.item("curve").map(|curve| match curve.read::<Vec<[f64; 2]>>() {
            Ok(controls) if controls.len() <= 2 => Ok(()),
            _ => Err(curve.mismatch("one or two control points, like [[x, y]]")),
        });
        curve.transpose()?;
        let controls =
            [point.one_of(&["at"])?].into_iter().chain(point.list("curve")?).map(|point| read_point(point, flip));
        starts.push((point.get("edge")?, controls.collect::<Result<_>>()?));
    }
    if !(2..=MOST_POINTS).contains(&starts.len()) {
        return Err(outline.mismatch(&format!("a list of 2 to {MOST_POINTS} points")));
    }
    let edges = starts.iter().zip(starts.iter().cycle().skip(1)).map(|((name, controls), (_, next))| Edge {
        name: name.clone(),
        line: Line::through(&[controls, &next[..1]].concat()),
        opens_dart: false,
    });
    Ok(edges.collect())
}

fn read_hole(item: &Item, flip: DVec2) -> Result<Vec<Edge>> {
    if item.fields(&["outline", "centre", "radius", "edge"])?.item("outline").is_some() {
        return read_ring(&item.fields(&["outline"])?, flip);
    }
    let fields = item.any_fields()?;
    let (centre, radius): (_, f64) = (read_point(fields.one_of(&["centre"])?, flip)?, fields.require("radius")?);
    fields.blame(check_range("radius", radius, 1e-3, FARTHEST, "m"))?;
    let points = (0..=64).map(|step| centre + radius * flip * DVec2::from_angle(TAU * f64::from(step % 64) / 64.0));
    Ok(vec![Edge { name: fields.get("edge")?, line: Line(points.collect()), opens_dart: false }])
}
