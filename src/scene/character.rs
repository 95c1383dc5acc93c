//! A scene's `[[character]]`: a skinned collider that plays a clip.

use super::collider::read_collider_keys;
use super::definition::SceneCharacter;
use super::document::{Item, Value};
use super::fields::Fields;
use super::reader::Reader;
use super::transform::read_transform;
use crate::animation::{Animator, Rig, mannequin};
use crate::error::{Result, check_range};
use crate::io::{Character, MeshFile, SkinnedMesh};
use crate::mesh::ColliderMesh;
use crate::objects::Shape;

/// The default `ease` of a clip that starts after time 0, in seconds.
const DEFAULT_EASE: f64 = 0.5;

const KEYS: &[&str] = &[
    "mesh",
    "shape",
    "group",
    "clip",
    "start",
    "ease",
    "speed",
    "loop",
    "scale",
    "rotate",
    "translate",
    "friction",
    "soft",
    "layers",
    "mask",
    "keys",
];

impl Reader {
    pub(super) fn character(&mut self, item: &Item) -> Result<SceneCharacter> {
        let fields = item.fields(KEYS)?;
        let (scale, pose) = read_transform(&fields)?;
        let source = fields.one_of(&["mesh", "shape"])?;
        let (path, mesh, skin, rig) = if source.key == "shape" {
            source.choose(&[("mannequin", ())]).and(fields.refuse(&["group"], "the mannequin is in one piece"))?;
            let (mesh, skin, rig) = mannequin()?;
            (None, fields.locate(mesh.scaled(scale))?, skin, rig)
        } else {
            let (path, MeshFile::Gltf(file)) = self.mesh_file(source)? else {
                return Err(source
                    .place
                    .error("a character needs a .glb or .gltf file; make a still mesh a `[[collider]]`"));
            };
            let character = fields.locate(Character::new(file).scaled(scale))?;
            let groups = fields.groups()?;
            let groups: Vec<_> = groups.iter().map(String::as_str).collect();
            let SkinnedMesh { mesh, skin } =
                fields.locate(if groups.is_empty() { character.body() } else { character.select(&groups) })?;
            (Some(path), mesh, skin, character.into_rig())
        };
        let shape = Shape::Mesh(fields.locate(ColliderMesh::new(&mesh))?);
        let collider = read_collider_keys(&fields, shape, pose)?;
        Ok(SceneCharacter { path, collider, skin, animator: read_animator(&fields, rig, scale)? })
    }
}

fn read_animator(fields: &Fields<'_>, rig: Rig, scale: [f32; 3]) -> Result<Animator> {
    let names: Vec<_> =
        rig.clips.iter().enumerate().map(|(index, clip)| clip.name.clone().unwrap_or(index.to_string())).collect();
    let clip = fields.item("clip").map(|clip| match clip.value {
        Value::Number(_) => clip.index(names.len(), "clips"),
        _ => clip.find(&names, "no clip of this character"),
    });
    if clip.is_none() {
        fields.refuse(&["start", "ease", "speed", "loop"], "the character has no `clip`")?;
    }
    let start = fields.or("start", 0.0)?;
    let (ease, speed) = (fields.or("ease", if start > 0.0 { DEFAULT_EASE } else { 0.0 })?, fields.or("speed", 1.0)?);
    fields.locate(check_range("ease", ease, 0.0, 1e6, "s").and(check_range("speed", speed, 0.0, 1e3, "")))?;
    Ok(Animator { rig, scale, clip: clip.transpose()?, start, ease, speed, loops: fields.or("loop", true)? })
}
