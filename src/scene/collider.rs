//! A scene's `[[collider]]`.

use super::document::{Item, Value};
use super::fields::{Fields, FromItem};
use super::placement::{Keys, read_placement};
use crate::error::{Error, Result};
use crate::{ColliderDef, Friction, Shape};

const KEYS: &[&str] = &["shape", "scale", "rotate", "translate", "friction", "keys"];

type ReadShape = fn(&Fields<'_>, [f32; 3]) -> Result<Shape>;

/// Each shape with the keys of its sizes.
const SHAPES: &[(&str, (&[&str], ReadShape))] = &[
    ("plane", (&[], |_, _| Ok(Shape::Plane))),
    ("sphere", (&["radius"], |fields, scale| Ok(Shape::sphere(fields.or("radius", 0.5)? * uniform(fields, scale)?)))),
    (
        "capsule",
        (&["radius", "length"], |fields, scale| {
            let scale = uniform(fields, scale)?;
            Ok(Shape::capsule(fields.or("radius", 0.25)? * scale, fields.or("length", 1.0)? * scale))
        }),
    ),
    (
        "box",
        (&["size", "rounding"], |fields, scale| {
            let size: [f32; 3] = fields.or("size", [1.0; 3])?;
            let rounding = fields.or("rounding", 0.0)? * scale.into_iter().fold(f32::MAX, f32::min);
            Ok(Shape::rounded_cuboid([0, 1, 2].map(|axis| size[axis] * scale[axis]), rounding))
        }),
    ),
];

#[derive(Clone, Debug)]
pub(super) struct SceneCollider {
    pub def: ColliderDef,
    pub keys: Keys,
}

pub(super) fn read_collider(item: &Item) -> Result<SceneCollider> {
    // The shape comes first, since it decides which other keys there may be.
    let unchecked = item.any_fields()?;
    if let Some(mesh) = unchecked.item("mesh") {
        return Err(mesh.place.error("this version has no `mesh` colliders; build it from `shape`s instead"));
    }
    let Some(shape) = unchecked.item("shape") else {
        let any_sizes = SHAPES.iter().flat_map(|(_, (sizes, _))| sizes.iter());
        item.fields(&KEYS.iter().chain(any_sizes).copied().collect::<Vec<_>>())?;
        return Err(item.place.error("this `collider` needs a `shape`: plane, sphere, capsule or box"));
    };
    let (sizes, read_shape) = shape.choose(SHAPES)?;
    let fields = item.fields(&[KEYS, sizes].concat())?;

    let (scale, pose) = read_placement(&fields)?;
    if scale.contains(&0.0) {
        return fields.blame(Err(Error::invalid("scale", format!("is {scale:?}, but no axis may be scaled to zero"))));
    }
    let keys = Keys::read(&fields, pose)?;
    let def = ColliderDef {
        shape: read_shape(&fields, scale.map(f32::abs))?,
        pose: keys.pose_at(0.0),
        friction: fields.get("friction")?,
    };
    fields.blame(def.check())?;
    Ok(SceneCollider { def, keys })
}

fn uniform(fields: &Fields<'_>, scale: [f32; 3]) -> Result<f32> {
    if scale == [scale[0]; 3] {
        return Ok(scale[0]);
    }
    fields.blame(Err(Error::invalid("scale", format!("is {scale:?}, but a round shape takes one number for all axes"))))
}

impl FromItem for Friction {
    fn from_item(item: &Item) -> Result<Self> {
        let Value::Table(_) = item.value else { return item.read::<f32>().map(Self::from) };
        let fields = item.fields(&["static", "kinetic"])?;
        let at_rest =
            fields.get("kinetic")?.map_or_else(|| fields.require("static"), |kinetic| fields.or("static", kinetic))?;
        Ok(Self::new(at_rest, fields.or("kinetic", at_rest)?))
    }
}
