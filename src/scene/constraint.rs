//! A cloth's `[[cloth.constraint]]`.

use super::cloth::{Origin, SceneCloth};
use super::document::Item;
use super::selection::select;
use super::transform::Keys;
use crate::error::Result;
use crate::{ConstraintDef, Hold};

#[derive(Clone, Debug)]
pub(super) struct SceneConstraint {
    pub def: ConstraintDef,
    /// The cloth, by its rank, and the vertices that it is held to, in place of the `hold` in `def`.
    pub partners: Option<(usize, Vec<u32>)>,
    pub keys: Keys,
}

/// `earlier` are the cloths before this one in the scene.
pub(super) fn read_constraint(
    item: &Item,
    cloth: &SceneCloth,
    origin: Option<&Origin>,
    earlier: &[SceneCloth],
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
    let cloth_of = |rank: usize| earlier.get(rank).unwrap_or(cloth);
    let mut partners = None;
    if kind == "points" {
        let to = fields.one_of(&["to"])?.fields(&["cloth", "vertices", "near"])?;
        let rank = to.item("cloth").map(|rank| rank.index(earlier.len() + 1, "cloths up to this one"));
        let rank = rank.transpose()?.unwrap_or(earlier.len());
        to.one_of(&["vertices", "near"])?;
        partners = Some((rank, select(&to, cloth_of(rank), None)?));
    }
    let def = ConstraintDef {
        vertices: select(&fields, cloth, origin)?,
        hold,
        stiffness: fields.get("stiffness")?,
        at: fields.get("at")?,
    };
    let others = partners.as_ref().map(|(rank, vertices)| (&cloth_of(*rank).mesh, &vertices[..]));
    let (_, frame) = fields.blame(def.ties(&cloth.mesh, &cloth.def.pose, others))?;
    let keys = Keys::read_smooth(&fields, frame)?;
    Ok(SceneConstraint { def, partners, keys })
}
