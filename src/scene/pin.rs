//! A cloth's `[[cloth.pin]]`.

use glam::DVec3;

use super::definition::{SceneCloth, SceneCollider};
use super::document::Item;
use super::reader::MeshSource;
use super::selection::select;
use super::transform::read_keys;
use crate::animation::KeyedPose;
use crate::error::Result;
use crate::objects::PinDef;
use crate::pose::Pose;

/// Reads a pin. Its keys rotate about the centroid that its vertices have when it takes hold.
pub(super) fn read_pin(
    item: &Item,
    cloth: &SceneCloth,
    mesh_source: Option<&MeshSource>,
    warnings: &mut Vec<String>,
) -> Result<(PinDef, KeyedPose)> {
    let fields = item.fields(&["vertices", "near", "box", "group", "collider", "keys", "start", "end"])?;
    let mut vertices = select(&fields, cloth, mesh_source, warnings)?;
    vertices.sort_unstable();
    vertices.dedup();
    let def = PinDef::new(vertices).with_times(fields.or("start", 0.0)?, fields.get("end")?);
    fields.locate(def.timing(0.0))?;
    let mut pinned_vertices = fields.locate(def.resolve(&cloth.mesh))?;
    pinned_vertices.sort_unstable();
    pinned_vertices.dedup();
    let rest = pinned_vertices.iter().map(|&vertex| cloth.mesh.rest().positions[vertex as usize]);
    let centre = Pose::at_f64(cloth.def.pose.transform(rest.sum::<DVec3>() / pinned_vertices.len() as f64).into());
    let mut motion = read_keys(&fields, centre)?;
    motion.keys.delay_first(def.start);
    let is_centred = def.start > 0.0 && motion.keys.values().any(|offset| offset.angles != DVec3::ZERO);
    Ok((PinDef { is_centred, ..def.with_frame(centre) }, motion))
}

/// The index of the collider that a pin belongs to, if it names one.
pub(super) fn read_pin_body(item: &Item, colliders: &[SceneCollider]) -> Result<Option<usize>> {
    let fields = item.any_fields()?;
    let Some(collider) = fields.item("collider") else { return Ok(None) };
    fields.refuse(&["keys"], "the pin's `collider` moves it")?;
    let index = collider.index(colliders.len(), "colliders")?;
    let cause = "only a collider with a `mass` can hold a pin; give it one, or give the pin the collider's `keys`";
    colliders[index].def.mass.map(|_| Some(index)).ok_or_else(|| collider.place.error(cause))
}
