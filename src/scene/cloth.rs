//! A scene's `[[cloth]]`.

use std::path::PathBuf;

use glam::DVec3;

use super::Pattern;
use super::character::SceneCharacter;
use super::collider::SceneCollider;
use super::constraint::{SceneConstraint, read_constraint};
use super::document::Item;
use super::fields::{Fields, LayerBits};
use super::follow::{Follow, SceneGuide};
use super::pin::read_pin;
use super::reader::Reader;
use super::rope_jelly::read_body;
use super::transform::{Keys, read_placement};
use crate::error::{Error, Result};
use crate::io::{MeshFile, Place, Selection};
use crate::mesh::{aabb, to_f64};
use crate::solve::{ClothScale, Makeup};
use crate::{ClothDef, ClothMesh, Fabric, Leash, Mesh, Model, PinDef, Pose, RenderMesh};

const KEYS: &[&str] = &[
    "grid",
    "mesh",
    "pattern",
    "rope",
    "jelly",
    "group",
    "scale",
    "rotate",
    "translate",
    "velocity",
    "angular_velocity",
    "fabric",
    "model",
    "self_collision",
    "layers",
    "mask",
    "warp",
    "inertia",
    "tether_slack",
    "pressure",
    "pin",
    "constraint",
    "region",
    "follow",
    "render",
    "refine",
];

#[derive(Clone, Debug)]
pub(super) struct SceneCloth {
    /// Its file, or the key that gives its shape.
    pub source: String,
    pub place: Place,
    pub mesh: ClothMesh,
    /// By region; the first is its own.
    pub fabrics: Vec<Fabric>,
    pub def: ClothDef,
    pub render_mesh: Option<RenderMesh>,
    pub pins: Vec<(PinDef, Keys)>,
    pub constraints: Vec<SceneConstraint>,
    pub follow: Option<(SceneGuide, Leash)>,
}

impl SceneCloth {
    pub fn placed_positions(&self) -> impl Iterator<Item = DVec3> + Clone {
        to_f64(self.mesh.positions()).into_iter().map(|position| self.def.pose.transform(position))
    }

    pub fn scale(&self) -> ClothScale {
        let regions = (0..).zip(self.fabrics.iter().copied()).skip(1).collect();
        ClothScale::new(&Makeup {
            rest: self.mesh.rest(),
            model: self.def.model,
            fabric: &self.def.fabric,
            regions: &regions,
        })
    }

    pub fn bounds(&self) -> [DVec3; 2] {
        aabb(self.placed_positions())
    }

    /// In words, for an error about where its vertices are.
    pub fn extent(&self) -> String {
        let [low, high] = self.bounds();
        format!("as placed, the cloth reaches from {low:.4} to {high:.4}")
    }
}

/// The file that a mesh came from, and its part of it.
pub(super) struct Origin {
    path: PathBuf,
    pub file: MeshFile,
    pub selection: Selection,
}

impl Origin {
    pub fn is_file_of(&self, character: &SceneCharacter) -> bool {
        character.path.as_ref().is_some_and(|path| path.canonicalize().ok() == self.path.canonicalize().ok())
    }
}

impl Reader {
    pub(super) fn cloth(
        &mut self,
        item: &Item,
        earlier: &[SceneCloth],
        colliders: &[SceneCollider],
        characters: &mut [SceneCharacter],
    ) -> Result<SceneCloth> {
        let fields = item.fields(KEYS)?;
        let shape = fields.one_of(&["grid", "mesh", "pattern", "rope", "jelly"])?;
        let origin = (shape.key == "mesh").then(|| self.origin(&fields)).transpose()?;
        let origin = origin.as_ref();
        let follow =
            fields.item("follow").map(|follow| Follow::read(follow, origin, colliders, characters)).transpose()?;
        let (scale, pose) = match follow.as_ref().and_then(Follow::placed_as) {
            Some(character) => {
                fields.refuse(&["scale", "rotate", "translate"], "a skinned cloth is placed with its character")?;
                (characters[character].actor.scale, characters[character].collider.def.pose)
            }
            None => read_placement(&fields)?,
        };
        let Pattern { mesh, fabrics } = match shape.key.as_str() {
            "rope" | "jelly" => read_body(&fields, shape)?,
            _ => self.make_up(&fields, origin, scale, &pose)?,
        };
        let def = ClothDef {
            fabric: fabrics[0],
            model: fields.item("model").map_or(Ok(Model::default()), |model| model.choose(Model::NAMES))?,
            pose,
            velocity: fields.or("velocity", [0.0; 3])?,
            angular_velocity: fields.or("angular_velocity", [0.0; 3])?,
            self_collision: fields.or("self_collision", true)?,
            layers: fields.or("layers", LayerBits(1))?.0,
            mask: fields.or("mask", LayerBits(u32::MAX))?.0,
            inertia: fields.or("inertia", 1.0)?,
            tether_slack: fields.get("tether_slack")?,
            pressure: fields.or("pressure", 0.0)?,
        };
        fields.blame(def.check(&mesh))?;

        let source = shape.read().unwrap_or_else(|_| shape.key.clone());
        let tube = mesh.is_rope().then(|| RenderMesh::tube(&mesh, def.fabric.thickness / 2.0)).transpose()?;
        let render_mesh = self.render_mesh(&fields, &mesh, scale)?.or(tube);
        let mut cloth = SceneCloth {
            source,
            place: item.place.clone(),
            mesh,
            fabrics,
            def,
            render_mesh,
            pins: Vec::new(),
            constraints: Vec::new(),
            follow: None,
        };
        cloth.pins = fields.list("pin")?.iter().map(|pin| read_pin(pin, &cloth, origin)).collect::<Result<_>>()?;
        let constraints = fields.list("constraint")?.iter().map(|item| read_constraint(item, &cloth, origin, earlier));
        cloth.constraints = constraints.collect::<Result<_>>()?;
        cloth.follow = follow.map(|follow| follow.finish(&cloth, origin, characters)).transpose()?;
        if cloth.pins.is_empty() && cloth.follow.is_none() {
            fields.refuse(&["inertia", "tether_slack"], "the cloth has no `pin`, and nothing to `follow`")?;
        }
        Ok(cloth)
    }

    /// Its mesh and fabrics, whether it is sewn or not.
    fn make_up(
        &mut self,
        fields: &Fields<'_>,
        origin: Option<&Origin>,
        scale: [f32; 3],
        pose: &Pose,
    ) -> Result<Pattern> {
        let folder = self.folder.clone();
        let fabric = fields.item("fabric").map_or(Ok(Fabric::default()), |fabric| self.fabric(fabric, &folder, 0))?;
        if let Some(pattern) = fields.item("pattern") {
            fields.refuse(&["group", "warp", "region"], "a pattern's panels decide that")?;
            if scale != [scale[0]; 3] || !(1e-3..=1e3).contains(&scale[0]) {
                return fields.blame(Err(Error::invalid(
                    "scale",
                    format!("is {scale:?}, but a pattern takes one number from 0.001 to 1000"),
                )));
            }
            return self.pattern(pattern, fields.item("fabric").map(|_| fabric), scale[0].into());
        }
        let mut mesh = origin.map_or_else(|| read_grid(fields), |origin| Ok(origin.selection.mesh.clone()))?;
        if let Some(warp) = fields.get("warp")? {
            mesh = fields.blame(mesh.with_warp(warp))?;
        }
        let mut fabrics = vec![fabric];
        let mesh =
            self.regions(fields.list("region")?, fields.blame(mesh.scaled(scale))?, pose, origin, &mut fabrics)?;
        Ok(Pattern { mesh: fields.blame(ClothMesh::new(&mesh))?, fabrics })
    }

    fn render_mesh(&mut self, fields: &Fields<'_>, cloth: &ClothMesh, scale: [f32; 3]) -> Result<Option<RenderMesh>> {
        let Some(render) = fields.item("render") else {
            return fields.get("refine")?.map(|parts| fields.blame(RenderMesh::refined(cloth, parts))).transpose();
        };
        fields.refuse(&["refine"], "`render` says what is drawn")?;
        render.any_fields().map_err(|_| render.mismatch("a table like { mesh = \"lace.obj\" }"))?;
        let fields = render.fields(&["mesh", "group"])?;
        let mesh = self.origin(&fields)?.selection.mesh;
        fields.blame(mesh.scaled(scale).and_then(|mesh| RenderMesh::new(cloth, &mesh))).map(Some)
    }

    /// Reads a table's `mesh` and `group`.
    pub(super) fn origin(&mut self, owner: &Fields<'_>) -> Result<Origin> {
        let (path, file) = self.mesh_file(owner.one_of(&["mesh"])?)?;
        Ok(Origin { selection: owner.blame(file.select(&owner.groups()?))?, path, file })
    }
}

fn read_grid(cloth: &Fields<'_>) -> Result<Mesh> {
    cloth.refuse(&["group"], "it picks a part of a `mesh`, and this cloth is a `grid`")?;
    let fields = cloth.one_of(&["grid"])?.fields(&["vertices", "size"])?;
    fields.blame(Mesh::grid(fields.or("vertices", [32, 32])?, fields.or("size", [1.0, 1.0])?))
}
