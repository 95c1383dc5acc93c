//! A scene's `[[character]]`: a skinned collider that plays a clip.

use std::path::PathBuf;

use glam::{Affine3A, DVec3, Mat4, Vec3};

use super::collider::{SceneCollider, read_response};
use super::document::{Item, Value};
use super::fields::Fields;
use super::reader::Reader;
use super::transform::read_placement;
use crate::animation::mannequin::mannequin;
use crate::animation::{Posture, Rig};
use crate::error::{Result, check_range};
use crate::io::MeshFile;
use crate::{ColliderMesh, Shape, SkeletonDef, Skin};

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

#[derive(Clone, Debug)]
pub(super) struct SceneCharacter {
    /// None for the mannequin.
    pub path: Option<PathBuf>,
    pub collider: SceneCollider,
    pub skin: Skin,
    pub actor: Actor,
}

impl SceneCharacter {
    /// In world space.
    pub fn skinned_at_start(&self) -> Vec<DVec3> {
        let (posture, scale) = (self.actor.posture(0.0), Vec3::from(self.actor.scale).as_dvec3());
        let skinned = self.skin.posed(&self.actor.rig.joint_matrices(&posture), &posture.morph_weights);
        skinned.into_iter().map(|position| self.collider.def.pose.transform(scale * position)).collect()
    }
}

/// What gives a character's joints at any time.
#[derive(Clone, Debug)]
pub(super) struct Actor {
    pub rig: Rig,
    pub scale: [f32; 3],
    pub clip: Option<usize>,
    /// It stands at rest until then, and eases into the clip over `ease`.
    start: f64,
    ease: f64,
    speed: f64,
    loops: bool,
}

impl Actor {
    fn posture(&self, time: f64) -> Posture {
        let mut posture = self.rig.rest.clone();
        if let Some(clip) = self.clip.map(|clip| &self.rig.clips[clip]).filter(|_| time >= self.start) {
            let (played, duration) = (self.speed * (time - self.start), f64::from(clip.duration()));
            clip.apply(if self.loops && duration > 0.0 { played % duration } else { played } as f32, &mut posture);
            let left = 1.0 - (time - self.start) / self.ease;
            if left > 0.0 {
                posture.blend_to(&self.rig.rest, (left * left * (3.0 - 2.0 * left)) as f32);
            }
        }
        posture
    }

    /// Its joints and morph weights, at the origin.
    pub fn stance(&self, time: f64) -> SkeletonDef {
        let (posture, scale) = (self.posture(time), Affine3A::from_scale(Vec3::from(self.scale)));
        let joints =
            self.rig.joint_matrices(&posture).into_iter().map(|joint| Mat4::from(scale * joint).to_cols_array());
        SkeletonDef { joints: joints.collect(), morph_weights: posture.morph_weights, ..SkeletonDef::default() }
    }
}

impl Reader {
    pub(super) fn character(&mut self, item: &Item) -> Result<SceneCharacter> {
        let fields = item.fields(KEYS)?;
        let (scale, pose) = read_placement(&fields)?;
        let source = fields.one_of(&["mesh", "shape"])?;
        let (path, (mesh, skin, rig)) = if source.key == "shape" {
            source.choose(&[("mannequin", ())]).and(fields.refuse(&["group"], "the mannequin is in one piece"))?;
            (None, mannequin()?)
        } else {
            let (path, MeshFile::Gltf(file)) = self.mesh_file(source)? else {
                return Err(source
                    .place
                    .error("a character needs a .glb or .gltf file; make a still mesh a `[[collider]]`"));
            };
            let groups = fields.groups()?;
            let body = fields.blame(if groups.is_empty() { file.select_body() } else { file.select(&groups) })?;
            (Some(path), (body.mesh, body.skin.ok_or_else(|| source.mismatch("a file with nodes"))?, file.rig))
        };
        let shape = Shape::Mesh(fields.blame(mesh.scaled(scale).and_then(|mesh| ColliderMesh::new(&mesh)))?);
        let collider = read_response(&fields, shape, pose)?;
        Ok(SceneCharacter { path, collider, skin, actor: read_actor(&fields, rig, scale)? })
    }
}

fn read_actor(fields: &Fields<'_>, rig: Rig, scale: [f32; 3]) -> Result<Actor> {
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
    let (ease, speed) = (fields.or("ease", if start > 0.0 { 0.5 } else { 0.0 })?, fields.or("speed", 1.0)?);
    fields.blame(check_range("ease", ease, 0.0, 1e6, "s").and(check_range("speed", speed, 0.0, 1e3, "")))?;
    Ok(Actor { rig, scale, clip: clip.transpose()?, start, ease, speed, loops: fields.or("loop", true)? })
}
