//! A `[[cloth]]` that is a `rope` or a `jelly`.

use super::document::Item;
use super::fields::{Fields, PerAxis};
use crate::error::Result;
use crate::fabric::Fabric;
use crate::mesh::ClothMesh;

/// Reads the mass-spring network, and its one fabric.
pub(super) fn read_rope_or_jelly(cloth: &Fields<'_>, shape: &Item) -> Result<(ClothMesh, Vec<Fabric>)> {
    cloth.refuse(&["group", "warp", "region", "scale", "follow", "refine"], &format!("it is a `{}`", shape.key))?;
    let (mesh, base) = if shape.key == "rope" {
        cloth.refuse(&["render"], "a rope is drawn as a tube")?;
        let fields = shape.fields(&["points", "segments"])?;
        let points: Vec<_> = fields.require("points")?;
        (fields.locate(ClothMesh::rope(&points, fields.or("segments", 50)?))?, Fabric::ROPE)
    } else {
        let fields = shape.fields(&["size", "spacing"])?;
        let PerAxis(size) = fields.or("size", PerAxis([0.2; 3]))?;
        let spacing = fields.or("spacing", size.into_iter().fold(f32::MAX, f32::min) / 6.0)?;
        (fields.locate(ClothMesh::jelly(size, spacing))?, Fabric::JELLY)
    };
    let fabric = cloth.item("fabric").map_or(Ok(base), |table| read_spring_material(table, base, mesh.is_rope()))?;
    Ok((mesh, vec![fabric]))
}

fn read_spring_material(table: &Item, base: Fabric, bends: bool) -> Result<Fabric> {
    table.any_fields().map_err(|_| table.mismatch("a table, since presets and fabric files are for cloth"))?;
    let keys = ["density", "stretch", "damping", "thickness", "friction", "bend"];
    let fields = table.fields(&keys[..5 + usize::from(bends)])?;
    let fabric = Fabric {
        density: fields.or("density", base.density)?,
        stretch: [fields.or("stretch", base.stretch[0])?; 2],
        bend: [fields.or("bend", base.bend[0])?; 2],
        damping: fields.or("damping", base.damping)?,
        thickness: fields.or("thickness", base.thickness)?,
        friction: fields.or("friction", base.friction)?,
        ..base
    };
    fields.locate(fabric.check()).map(|()| fabric)
}
