//! A value for each vertex of a cloth: one number, a gradient through space, or a channel of its colours.

use glam::DVec3;

use super::document::{Item, Value};
use crate::error::Result;
use crate::mesh::aabb;
use crate::tuning::scene::{BYTE_COLOUR_THRESHOLD, GRADIENT_SNAP, MIN_GRADIENT_LENGTH};

/// Reads one value for all vertices, or one for each. `positions` are the cloth's, in world space.
pub(super) fn read_vertex_map(item: &Item, positions: &[DVec3], colours: &[Option<[f32; 4]>]) -> Result<Vec<f32>> {
    match item.value {
        Value::Number(_) => return Ok(vec![item.read()?]),
        Value::Table(_) => {}
        _ => return Err(item.mismatch("a number, or a table of `range` with `colour`, or with `from` and `to`")),
    }
    let fields = item.fields(&["colour", "from", "to", "range"])?;
    let [low, high]: [f32; 2] = fields.or("range", [0.0, 1.0])?;
    let fractions: Vec<f32> = if let Some(colour) = fields.item("colour") {
        fields.refuse(&["from", "to"], "`colour` gives the values")?;
        let channel = colour.choose(&[("red", 0), ("green", 1), ("blue", 2), ("alpha", 3)])?;
        let painted: Option<Vec<_>> = colours.iter().map(|colour| Some((*colour)?[channel])).collect();
        let unpainted =
            || colour.place.error("this cloth has vertices with no colour; export its mesh with vertex colours");
        let painted = painted.filter(|painted| !painted.is_empty()).ok_or_else(unpainted)?;
        // Some exporters write OBJ colours as bytes.
        let full = if painted.iter().any(|&value| value > BYTE_COLOUR_THRESHOLD) { 255.0 } else { 1.0 };
        painted.iter().map(|value| value / full).collect()
    } else {
        let [from, to] = [fields.require("from")?, fields.require("to")?].map(DVec3::from_array);
        if from.distance(to) < MIN_GRADIENT_LENGTH {
            return Err(item.place.error("this gradient's `from` and `to` are the same point; move one"));
        }
        let fraction = |position: &DVec3| (position - from).dot(to - from) / from.distance_squared(to);
        if positions.iter().all(|position| fraction(position) <= 0.0)
            || positions.iter().all(|position| fraction(position) >= 1.0)
        {
            let [low, high] = aabb(positions.iter().copied());
            return Err(item.place.error(format!(
                "this gradient misses the cloth, which as placed reaches from {low:.4} to {high:.4}; move it"
            )));
        }
        positions
            .iter()
            .map(|position| if fraction(position) < GRADIENT_SNAP { 0.0 } else { fraction(position) as f32 })
            .collect()
    };
    Ok(fractions
        .iter()
        .map(|fraction| fraction.clamp(0.0, 1.0))
        .map(|fraction| (1.0 - fraction) * low + fraction * high)
        .collect())
}
