//! A cloth's `[[cloth.constraint]]`.

use super::definition::{SceneCloth, SceneConstraint};
use super::document::Item;
use super::reader::MeshSource;
use super::selection::select;
use super::transform::read_continuous_keys;
use crate::error::Result;
use crate::objects::{ConstraintDef, Hold};

/// `earlier` are the cloths before this one in the scene.
pub(super) fn read_constraint(
    item: &Item,
    cloth: &SceneCloth,
    mesh_source: Option<&MeshSource>,
    earlier: &[SceneCloth],
    warnings: &mut Vec<String>,
) -> Result<SceneConstraint> {
    let fields =
        item.fields(&["vertices", "near", "box", "group", "hold", "direction", "to", "at", "stiffness", "keys"])?;
    let direction = || fields.require("direction");
    let kinds = ["nail", "line", "plane", "orientation", "points"];
    let kind = kinds[fields.one_of(&["hold"])?.find(&kinds, "no kind of constraint")?];
    let (hold, unused): (_, &[&str]) = match kind {
        "line" => (Hold::Line(direction()?), &["to"]),
        "plane" => (Hold::Plane(direction()?), &["to"]),
        "orientation" => (Hold::Orientation, &["to", "direction"]),
        "points" => (Hold::Nail, &["direction", "keys"]),
        _ => (Hold::Nail, &["to", "direction"]),
    };
    fields.refuse(unused, &format!("`hold` is {kind}"))?;
    let cloth_of = |index: usize| earlier.get(index).unwrap_or(cloth);
    let mut targets = None;
    if kind == "points" {
        let to = fields.one_of(&["to"])?.fields(&["cloth", "vertices", "near"])?;
        let index = to.item("cloth").map(|index| index.index(earlier.len() + 1, "cloths up to this one"));
        let index = index.transpose()?.unwrap_or(earlier.len());
        to.one_of(&["vertices", "near"])?;
        targets = Some((index, select(&to, cloth_of(index), None, warnings)?));
    }
    let def = ConstraintDef {
        vertices: select(&fields, cloth, mesh_source, warnings)?,
        hold,
        stiffness: fields.get("stiffness")?,
        at: fields.get("at")?,
    };
    let others = targets.as_ref().map(|(index, vertices)| (&cloth_of(*index).mesh, &vertices[..]));
    let (_, frame) = fields.locate(def.entries(&cloth.mesh, &cloth.def.pose, others))?;
    let keys = read_continuous_keys(&fields, frame)?;
    Ok(SceneConstraint { def, targets, keys })
}
