//! A pattern's `[[panel]]`, read into its definition. The checks on its values are in `pattern`.

use super::document::{Item, Value};
use super::fields::{Fields, OneOrMore, PerAxis};
use super::transform::read_transform;
use crate::error::Result;
use crate::pattern::{BandDef, DartDef, EdgeCurve, EdgeDef, HoleDef, PanelDef};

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
    "hold",
    "hang",
];

/// A panel's table, with the keys that it inherits from the earlier panel that its `like` names.
pub(super) fn with_inherited(item: &Item, earlier: &[Item]) -> Result<Item> {
    let fields = item.fields(KEYS)?;
    let Some(like) = fields.item("like") else { return Ok(item.clone()) };
    let names = earlier.iter().map(|panel| panel.any_fields()?.require("name")).collect::<Result<Vec<String>>>()?;
    let model = &earlier[like.find(&names, "no earlier panel")?];
    let inherited = model.any_fields()?.items.iter().filter(|key| key.key != "name" && fields.item(&key.key).is_none());
    Ok(Item::new(&item.key, Value::Table(fields.items.iter().chain(inherited).cloned().collect()), &item.place))
}

/// Reads all of a panel but its `fabric`, which may need a file.
pub(super) fn read_panel(fields: &Fields<'_>) -> Result<PanelDef> {
    let default = PanelDef::new(fields.require::<String>("name")?, read_outline(fields)?);
    if default.name.contains('.') {
        let cause = format!("the name `{}` has a dot in it, so no seam could name it; choose another", default.name);
        return Err(fields.table.place.error(cause));
    }
    Ok(PanelDef {
        holes: fields.list("holes")?.iter().map(read_hole).collect::<Result<_>>()?,
        darts: fields.list("darts")?.iter().map(read_dart).collect::<Result<_>>()?,
        bands: fields.list("bands")?.iter().map(read_band).collect::<Result<_>>()?,
        mirror: fields.or("mirror", default.mirror)?,
        grain: fields.or("grain", default.grain)?,
        rest_scale: fields.or("rest_scale", PerAxis(default.rest_scale))?.0,
        wrap: fields.get("wrap")?.map(|PerAxis(radii)| radii),
        pose: read_transform(fields)?.1,
        held_edges: fields.get("hold")?.map(|OneOrMore(edges)| edges).unwrap_or_default(),
        hangs: fields.or("hang", default.hangs)?,
        ..default
    })
}

fn read_outline(table: &Fields<'_>) -> Result<Vec<EdgeDef>> {
    table.one_of(&["outline"])?;
    table.list("outline")?.iter().map(read_edge).collect()
}

fn read_edge(item: &Item) -> Result<EdgeDef> {
    if let Value::List(_) = item.value {
        return item.read().map(EdgeDef::new);
    }
    let fields = item.fields(&["at", "edge", "curve"])?;
    let curve = fields.item("curve").map(|curve| match curve.read::<Vec<[f64; 2]>>().as_deref() {
        Ok([]) => Ok(EdgeCurve::Straight),
        Ok(&[control]) => Ok(EdgeCurve::Quadratic(control)),
        Ok(&[first, second]) => Ok(EdgeCurve::Cubic(first, second)),
        _ => Err(curve.mismatch("one or two control points, like [[x, y]]")),
    });
    Ok(EdgeDef {
        curve: curve.transpose()?.unwrap_or_default(),
        start: fields.require("at")?,
        name: fields.get("edge")?,
    })
}

fn read_hole(item: &Item) -> Result<HoleDef> {
    let fields = item.fields(&["outline", "centre", "radius", "edge"])?;
    if fields.item("outline").is_some() {
        return read_outline(&item.fields(&["outline"])?).map(HoleDef::Outline);
    }
    Ok(HoleDef::Circle {
        centre: fields.require("centre")?,
        radius: fields.require("radius")?,
        name: fields.get("edge")?,
    })
}

fn read_dart(item: &Item) -> Result<DartDef> {
    let fields = item.fields(&["edge", "at", "width", "length"])?;
    let default = DartDef::new(fields.require::<String>("edge")?, fields.require("width")?, fields.require("length")?);
    Ok(DartDef { at: fields.or("at", default.at)?, ..default })
}

fn read_band(item: &Item) -> Result<BandDef> {
    let fields = item.fields(&["edge", "width", "rest_scale"])?;
    let default = BandDef::new(fields.require::<String>("edge")?);
    Ok(BandDef {
        width: fields.or("width", default.width)?,
        rest_scale: fields.or("rest_scale", default.rest_scale)?,
        ..default
    })
}
