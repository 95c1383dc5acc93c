//! A scene's `[[cloth]]`.

use std::sync::Arc;

use super::constraint::read_constraint;
use super::definition::{ScaledRegion, SceneCharacter, SceneCloth, SceneCollider};
use super::document::Item;
use super::fields::{Fields, LayerBits};
use super::follow::Follow;
use super::garment::Others;
use super::keyed_value::read_keyed;
use super::pin::{read_pin, read_pin_body};
use super::reader::{MeshSource, Reader};
use super::rope_jelly::read_rope_or_jelly;
use super::transform::read_transform;
use crate::appearance::Appearance;
use crate::error::Result;
use crate::fabric::{Fabric, Model};
use crate::mesh::{ClothMesh, MAX_VERTICES, Mesh, RenderMesh};
use crate::objects::ClothDef;
use crate::pose::Pose;

const KEYS: &[&str] = &[
    "grid",
    "mesh",
    "pattern",
    "edge_length",
    "rope",
    "jelly",
    "group",
    "weld",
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
    "sealed",
    "pin",
    "constraint",
    "region",
    "follow",
    "render",
    "refine",
];

impl Reader {
    /// Reads a cloth. Following a character's skin may add joints to that character's rig.
    pub(super) fn cloth(
        &mut self,
        item: &Item,
        earlier: &[SceneCloth],
        colliders: &[SceneCollider],
        characters: &mut [SceneCharacter],
    ) -> Result<SceneCloth> {
        let fields = item.fields(KEYS)?;
        let shape = fields.one_of(&["grid", "mesh", "pattern", "rope", "jelly"])?;
        let mesh_source = (shape.key == "mesh").then(|| self.mesh_source(&fields)).transpose()?;
        let mesh_source = mesh_source.as_ref();
        let is_from_file_of = |character: &SceneCharacter| {
            mesh_source
                .zip(character.path.as_ref())
                .is_some_and(|(source, path)| self.files.is_same_file(&source.path, path))
        };
        let follow = fields
            .item("follow")
            .map(|follow| Follow::read(follow, is_from_file_of, colliders, characters))
            .transpose()?;
        let (scale, pose) = match follow.as_ref().and_then(Follow::transform_source) {
            Some(character) => {
                fields.refuse(&["scale", "rotate", "translate"], "a skinned cloth is placed with its character")?;
                (characters[character].animator.scale, characters[character].collider.def.pose)
            }
            None => read_transform(&fields)?,
        };
        self.has_thickness = false;
        let (mut placed_panels, mut scaled_regions) = (Vec::new(), Vec::new());
        if shape.key != "pattern" {
            fields.refuse(&["edge_length"], "only a `pattern` is meshed")?;
        }
        if shape.key != "mesh" {
            fields.refuse(&["weld"], "only a `mesh` has vertices at one place")?;
        }
        let (mesh, mut fabrics) = match shape.key.as_str() {
            "pattern" => {
                let pattern = self.garment(&fields, scale, &pose, Others { cloths: earlier, colliders, characters })?;
                placed_panels = pattern.placed_panels;
                (pattern.mesh, pattern.fabrics)
            }
            "rope" | "jelly" => read_rope_or_jelly(&fields, shape)?,
            _ => self.mesh_and_fabrics(&fields, mesh_source, scale, &pose, &mut scaled_regions)?,
        };
        if !self.has_thickness && mesh.rest().mass_spring.is_none() {
            fabrics[0].thickness *= mesh.thickness_scale();
        }
        let mut def = ClothDef {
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
            pressure: 0.0,
            sealed: fields.or("sealed", false)?,
        };
        fields.locate(def.check(&mesh))?;
        let pressure = read_keyed(&fields, "pressure", 0.0, |pressure| ClothDef { pressure, ..def }.check(&mesh))?;
        def.pressure = pressure.sample(0.0);

        let source = shape.read().unwrap_or_else(|_| shape.key.clone());
        let tube = mesh.is_rope().then(|| RenderMesh::tube(&mesh, def.fabric.thickness / 2.0)).transpose()?;
        let (render_mesh, appearance) = self.drawn_mesh(&fields, &mesh, mesh_source, scale)?;
        let mut cloth = SceneCloth {
            source,
            place: item.place.clone(),
            mesh,
            fabrics,
            def,
            render_mesh: render_mesh.or(tube),
            appearance,
            pressure,
            scaled_regions,
            placed_panels,
            pins: Vec::new(),
            pin_bodies: fields.list("pin")?.iter().map(|pin| read_pin_body(pin, colliders)).collect::<Result<_>>()?,
            constraints: Vec::new(),
            follow: None,
        };
        cloth.pins = fields
            .list("pin")?
            .iter()
            .map(|pin| read_pin(pin, &cloth, mesh_source, &mut self.warnings))
            .collect::<Result<_>>()?;
        let constraints = fields
            .list("constraint")?
            .iter()
            .map(|item| read_constraint(item, &cloth, mesh_source, earlier, &mut self.warnings));
        cloth.constraints = constraints.collect::<Result<_>>()?;
        cloth.follow =
            follow.map(|follow| follow.finish(&cloth, mesh_source, characters, &mut self.warnings)).transpose()?;
        if cloth.pins.is_empty() && cloth.follow.is_none() {
            fields.refuse(&["inertia", "tether_slack"], "the cloth has no `pin`, and nothing to `follow`")?;
        }
        Ok(cloth)
    }

    /// The mesh of a `grid` or `mesh` cloth, and the fabric of each of its regions.
    fn mesh_and_fabrics(
        &mut self,
        fields: &Fields<'_>,
        mesh_source: Option<&MeshSource>,
        scale: [f32; 3],
        pose: &Pose,
        scaled_regions: &mut Vec<ScaledRegion>,
    ) -> Result<(ClothMesh, Vec<Fabric>)> {
        let folder = self.folder.clone();
        let fabric = fields.item("fabric").map_or(Ok(Fabric::default()), |fabric| self.fabric(fabric, &folder, 0))?;
        let mut mesh = mesh_source.map_or_else(|| read_grid(self, fields), |source| Ok(source.submesh.mesh.clone()))?;
        self.check_size(fields, mesh.positions().len(), mesh.triangles().len())?;
        mesh = mesh.with_weld(fields.or("weld", true)?);
        if let Some(warp) = fields.get("warp")? {
            mesh = fields.locate(mesh.with_warp(warp))?;
        }
        let mut fabrics = vec![fabric];
        let mesh = self.regions(
            fields.list("region")?,
            fields.locate(mesh.scaled(scale))?,
            pose,
            mesh_source,
            &mut fabrics,
            scaled_regions,
        )?;
        Ok((fields.locate(ClothMesh::new(&mesh))?, fabrics))
    }

    /// The cloth's render mesh if it has one, and the look of what is drawn.
    fn drawn_mesh(
        &mut self,
        fields: &Fields<'_>,
        cloth: &ClothMesh,
        source: Option<&MeshSource>,
        scale: [f32; 3],
    ) -> Result<(Option<RenderMesh>, Option<Arc<Appearance>>)> {
        let Some(render) = fields.item("render") else {
            let look = source.map(|source| self.look(&source.path, source.submesh.appearance.clone(), scale));
            let Some(parts) = fields.get("refine")? else { return Ok((None, look)) };
            let refined = fields.locate(RenderMesh::refined(cloth, parts))?;
            let look = look.map(|look| look.subdivided(cloth.triangles(), refined.mesh()).into());
            return Ok((Some(refined), look));
        };
        fields.refuse(&["refine"], "`render` says what is drawn")?;
        render.any_fields().map_err(|_| render.mismatch("a table like { mesh = \"lace.obj\" }"))?;
        let fields = render.fields(&["mesh", "group"])?;
        let MeshSource { path, submesh, .. } = self.mesh_source(&fields)?;
        let mesh = fields.locate(submesh.mesh.scaled(scale).and_then(|mesh| RenderMesh::new(cloth, &mesh)))?;
        Ok((Some(mesh), Some(self.look(&path, submesh.appearance, scale))))
    }
}

fn read_grid(reader: &Reader, cloth: &Fields<'_>) -> Result<Mesh> {
    cloth.refuse(&["group"], "it picks a part of a `mesh`, and this cloth is a `grid`")?;
    let fields = cloth.one_of(&["grid"])?.fields(&["vertices", "size"])?;
    let counts: [u32; 2] = fields.or("vertices", [32, 32])?;
    let [nu, nv] = counts.map(|count| count as usize);
    // A grid that no device holds is refused below, with the range.
    if let Some(vertices) = nu.checked_mul(nv).filter(|&vertices| vertices <= MAX_VERTICES) {
        reader.check_size(cloth, vertices, 2 * nu.saturating_sub(1) * nv.saturating_sub(1))?;
    }
    fields.locate(Mesh::grid(counts, fields.or("size", [1.0, 1.0])?))
}
