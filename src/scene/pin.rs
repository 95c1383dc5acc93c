//! A cloth's `[[cloth.pin]]`.

use glam::DVec3;

use super::cloth::{Origin, SceneCloth};
use super::document::Item;
use super::selection::select;
use super::transform::Keys;
use crate::error::Result;
use crate::{PinDef, Pose};

pub(super) fn read_pin(item: &Item, cloth: &SceneCloth, origin: Option<&Origin>) -> Result<(PinDef, Keys)> {
    let fields = item.fields(&["vertices", "near", "box", "group", "keys"])?;
    let mut vertices = select(&fields, cloth, origin)?;
    vertices.sort_unstable();
    vertices.dedup();
    let def = PinDef::new(vertices);
    let mut held = fields.blame(def.resolve(&cloth.mesh))?;
    held.sort_unstable();
    held.dedup();
    let rest = held.iter().map(|&vertex| cloth.mesh.rest().positions[vertex as usize]);
    let centre = Pose::at_f64(cloth.def.pose.transform(rest.sum::<DVec3>() / held.len() as f64).into());
    Ok((def.with_frame(centre), Keys::read(&fields, centre)?))
}
