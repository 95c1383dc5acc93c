//! A value for each vertex of a cloth: one number, a gradient through space, or a channel of its colours.

use glam::DVec3;

use super::document::{Item, Value};
use crate::error::Result;
use crate::mesh::aabb;

/// `positions` are in world space, as placed.
pub(super) fn read_map(item: &Item, positions: &[DVec3], colours: &[Option<[f32; 4]>]) -> Result<Vec<f32>> {
    match item.value {
        Value::Number(_) => return Ok(vec![item.read()?]),
        Value::Table(_) => {}
        _ => return Err(item.mismatch("a number, or a table of `range` with `colour`, or with `from` and `to`")),
    }
    let fields = item.fields(&["colour", "from", "to", "range"])?;
    let [low, high]: [f32; 2] = fields.or("range", [0.0, 1.0])?;
    let shares: Vec<f32> = if let Some(colour) = fields.item("colour") {
        fields.refuse(&["from", "to"], "`colour` gives the values")?;
        let channel = colour.choose(&[("red", 0), ("green", 1), ("blue", 2), ("alpha", 3)])?;
        let painted: Option<Vec<_>> = colours.iter().map(|colour| Some((*colour)?[channel])).collect();
        let unpainted =
            || colour.place.error("this cloth has vertices with no colour; export its mesh with vertex colours");
        let painted = painted.filter(|painted| !painted.is_empty()).ok_or_else(unpainted)?;
        // Some exporters write OBJ colours as bytes.
        let full = if painted.iter().any(|&value| value > 1.5) { 255.0 } else { 1.0 };
        painted.iter().map(|value| value / full).collect()
    } else {
        let [from, to] = [fields.require("from")?, fields.require("to")?].map(DVec3::from_array);
        if from.distance(to) < 1e-9 {
            return Err(item.place.error("this gradient's `from` and `to` are the same point; move one"));
        }
        // A vertex meant to lie at `from` must not miss its value by f32's rounding.
        let share = |position: &DVec3| (position - from).dot(to - from) / from.distance_squared(to);
        if positions.iter().all(|position| share(position) <= 0.0)
            || positions.iter().all(|position| share(position) >= 1.0)
        {
            let [low, high] = aabb(positions.iter().copied());
            return Err(item.place.error(format!(
                "this gradient misses the cloth, which as placed reaches from {low:.4} to {high:.4}; move it"
            )));
        }
        positions.iter().map(|position| if share(position) < 1e-5 { 0.0 } else { share(position) as f32 }).collect()
    };
    Ok(shares.iter().map(|share| share.clamp(0.0, 1.0)).map(|share| (1.0 - share) * low + share * high).collect())
}
