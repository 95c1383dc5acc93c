//! A scene's `[[collider]]`.

use super::definition::SceneCollider;
use super::document::{Item, Value};
use super::fields::{Fields, FromItem, LayerBits};
use super::reader::{MeshSource, Reader};
use super::transform::{read_keys, read_transform};
use crate::error::{Error, Result};
use crate::mesh::ColliderMesh;
use crate::objects::{ColliderDef, Friction, Shape, Softness};
use crate::pose::Pose;

const KEYS: &[&str] = &["scale", "rotate", "translate", "friction", "soft", "layers", "mask", "keys"];
const BODY_KEYS: &[&str] = &["mass", "velocity", "angular_velocity"];
const MESH_KEYS: &[&str] = &["mesh", "group", "hollow"];

type ReadShape = fn(&Fields<'_>, [f32; 3]) -> Result<Shape>;

/// Each shape's name, the keys of its sizes, and the function that reads and scales them.
const SHAPES: &[(&str, (&[&str], ReadShape))] = &[
    ("plane", (&[], |_, _| Ok(Shape::Plane))),
    (
        "sphere",
        (&["radius"], |fields, scale| Ok(Shape::sphere(fields.or("radius", 0.5)? * uniform_scale(fields, scale)?))),
    ),
    (
        "capsule",
        (&["radius", "length"], |fields, scale| {
            let scale = uniform_scale(fields, scale)?;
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
    (
        "cylinder",
        (&["radius", "length"], |fields, scale| {
            Ok(Shape::cylinder(
                fields.or("radius", 0.25)? * radial_scale(fields, scale)?,
                fields.or("length", 1.0)? * scale[1],
            ))
        }),
    ),
    (
        "ellipsoid",
        (&["radii"], |fields, scale| {
            let radii: [f32; 3] = fields.or("radii", [0.5, 0.25, 0.35])?;
            Ok(Shape::ellipsoid([0, 1, 2].map(|axis| radii[axis] * scale[axis])))
        }),
    ),
    (
        "torus",
        (&["radius", "tube"], |fields, scale| {
            let (scale, radius) = (uniform_scale(fields, scale)?, fields.or("radius", 0.4)?);
            Ok(Shape::torus(radius * scale, fields.or("tube", radius / 4.0)? * scale))
        }),
    ),
    (
        "hyperboloid",
        (&["radius", "end_radius", "length"], |fields, scale| {
            let (radial, radius) = (radial_scale(fields, scale)?, fields.or("radius", 0.25)?);
            let end_radius = fields.or("end_radius", 2.0 * radius)?;
            Ok(Shape::hyperboloid(radius * radial, end_radius * radial, fields.or("length", 1.0)? * scale[1]))
        }),
    ),
];

impl Reader {
    pub(super) fn collider(&mut self, item: &Item) -> Result<SceneCollider> {
        // The shape is read first, since it decides which other keys are allowed.
        let any_sizes = SHAPES.iter().flat_map(|(_, (sizes, _))| sizes.iter());
        let any_keys: Vec<_> =
            ["shape"].iter().chain(MESH_KEYS).chain(KEYS).chain(BODY_KEYS).chain(any_sizes).copied().collect();
        let source = item.fields(&any_keys)?.one_of(&["shape", "mesh"])?;
        let named = (source.key == "shape").then(|| source.choose(SHAPES)).transpose()?;
        let own_keys = named.map_or(MESH_KEYS.to_vec(), |(sizes, _)| [&["shape"], sizes].concat());
        let fields = item.fields(&[&own_keys, KEYS, BODY_KEYS].concat())?;

        let (scale, pose) = read_transform(&fields)?;
        if scale.contains(&0.0) {
            return fields
                .locate(Err(Error::invalid("scale", format!("is {scale:?}, but no axis may be scaled to zero"))));
        }
        let mut appearance = None;
        let shape = match named {
            Some((_, read_shape)) => read_shape(&fields, scale.map(f32::abs))?,
            None => {
                let prepare = if fields.or("hollow", false)? { ColliderMesh::hollow } else { ColliderMesh::new };
                let MeshSource { path, file, submesh } = self.mesh_source(&fields)?;
                let copies = self.own_copies(&fields, None, &path, &file);
                let submesh = copies.remove_from(&submesh).unwrap_or_else(|| {
                    self.warn_of_coincidence(&fields, &copies);
                    submesh
                });
                appearance = Some(self.look(&path, submesh.appearance, scale));
                Shape::Mesh(fields.locate(submesh.mesh.scaled(scale).and_then(|mesh| prepare(&mesh)))?)
            }
        };
        let mut collider = SceneCollider { appearance, ..read_collider_keys(&fields, shape, pose)? };
        let def = &mut collider.def;
        def.mass = fields.get("mass")?;
        (def.velocity, def.angular_velocity) =
            (fields.or("velocity", [0.0; 3])?, fields.or("angular_velocity", [0.0; 3])?);
        if def.mass.is_some() {
            fields.refuse(&["keys"], "a collider with a `mass` moves by itself")?;
        }
        fields.locate(def.check()).map(|()| collider)
    }
}

/// Reads the keys that a collider and a character have in common.
pub(super) fn read_collider_keys(fields: &Fields<'_>, shape: Shape, pose: Pose) -> Result<SceneCollider> {
    let keys = read_keys(fields, pose)?;
    let default = ColliderDef::new(shape);
    let def = ColliderDef {
        pose: keys.pose_at(0.0),
        friction: fields.get("friction")?,
        softness: fields.item("soft").map_or(Ok(None), read_softness)?,
        layers: fields.or("layers", LayerBits(default.layers))?.0,
        mask: fields.or("mask", LayerBits(default.mask))?.0,
        ..default
    };
    fields.locate(def.check())?;
    Ok(SceneCollider { def, keys, place: fields.table.place.clone(), appearance: None })
}

fn read_softness(item: &Item) -> Result<Option<Softness>> {
    let default = Softness::default();
    match item.value {
        Value::Bool(is_soft) => Ok(is_soft.then_some(default)),
        Value::Table(_) => {
            let fields = item.fields(&["pressure", "depth"])?;
            let softness = Softness::new(fields.or("pressure", default.pressure)?, fields.or("depth", default.depth)?);
            fields.locate(softness.check()).map(|()| Some(softness))
        }
        _ => Err(item.mismatch("true, false, or a table of `pressure` and `depth`")),
    }
}

/// The scale along x and z, which must be equal for a surface of revolution about y.
fn radial_scale(fields: &Fields<'_>, scale: [f32; 3]) -> Result<f32> {
    if scale[0] == scale[2] {
        return Ok(scale[0]);
    }
    fields.locate(Err(Error::invalid("scale", format!("is {scale:?}, but this shape takes one number for x and z"))))
}

fn uniform_scale(fields: &Fields<'_>, scale: [f32; 3]) -> Result<f32> {
    if scale == [scale[0]; 3] {
        return Ok(scale[0]);
    }
    fields
        .locate(Err(Error::invalid("scale", format!("is {scale:?}, but a round shape takes one number for all axes"))))
}

impl FromItem for Friction {
    fn from_item(item: &Item) -> Result<Self> {
        let Value::Table(_) = item.value else { return item.read::<f32>().map(Self::from) };
        let fields = item.fields(&["static", "kinetic"])?;
        let static_friction =
            fields.get("kinetic")?.map_or_else(|| fields.require("static"), |kinetic| fields.or("static", kinetic))?;
        Ok(Self::new(static_friction, fields.or("kinetic", static_friction)?))
    }
}
