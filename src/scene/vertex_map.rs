//! A value for each vertex of a cloth: one number, a gradient through space, or a channel of its colours.

use glam::DVec3;

use super::document::{Item, Value};
use super::fields::Fields;
use super::reader::MeshSource;
use crate::error::Result;
use crate::mesh::aabb;
use crate::tuning::scene::{BYTE_COLOUR_THRESHOLD, GRADIENT_SNAP, MIN_GRADIENT_LENGTH};

/// Reads one value for all vertices, or one for each. `positions` are the cloth's, in world space.
pub(super) fn read_vertex_map(
    item: &Item,
    positions: &[DVec3],
    mesh_source: Option<&MeshSource>,
    warnings: &mut Vec<String>,
) -> Result<Vec<f32>> {
    match item.value {
        Value::Number(_) => return Ok(vec![item.read()?]),
        Value::Table(_) => {}
        _ => return Err(item.mismatch("a number, or a table of `range` with `colour`, or with `from` and `to`")),
    }
    let fields = item.fields(&["colour", "set", "from", "to", "range"])?;
    let [low, high]: [f32; 2] = fields.or("range", [0.0, 1.0])?;
    let fractions: Vec<f32> = if let Some(colour) = fields.item("colour") {
        fields.refuse(&["from", "to"], "`colour` gives the values")?;
        read_paint(&fields, colour, mesh_source, warnings)?
    } else {
        fields.refuse(&["set"], "there is no `colour`")?;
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

/// The channel that `colour` names, from 0 to 1 as the artist saw it.
fn read_paint(
    fields: &Fields<'_>,
    colour: &Item,
    mesh_source: Option<&MeshSource>,
    warnings: &mut Vec<String>,
) -> Result<Vec<f32>> {
    let channel = colour.choose(&[("red", 0), ("green", 1), ("blue", 2), ("alpha", 3)])?;
    let set = fields.item("set").map(|set| match set.value {
        Value::Number(_) => set.read::<u32>().map(|index| index.to_string()),
        _ => set.read(),
    });
    let unpainted =
        || colour.place.error("this cloth has vertices with no colour; export its mesh with vertex colours");
    let source = mesh_source.ok_or_else(unpainted)?;
    let paint =
        fields.locate(source.file.paint(&source.submesh.file_vertices, channel, set.transpose()?.as_deref()))?;
    if let Some([taken, other]) = paint.rival_sets {
        warnings.push(colour.place.warning(format!(
            "this channel is painted in the colour sets {taken:?} and {other:?}, and the first is taken; choose one with `set`"
        )));
    }
    let painted: Vec<_> = paint.values.into_iter().collect::<Option<_>>().ok_or_else(unpainted)?;
    // Some exporters write OBJ colours as bytes.
    let full = if painted.iter().any(|&value| value > BYTE_COLOUR_THRESHOLD) { 255.0 } else { 1.0 };
    Ok(painted.iter().map(|value| value / full).collect())
}
