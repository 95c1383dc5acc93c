//! A scene's `[[cloth]]`, with its pins.

use glam::{DVec3, Vec3};

use super::document::Item;
use super::fields::{Fields, LayerBits};
use super::placement::{Keys, read_placement};
use super::reader::{Reader, resolve_path};
use crate::error::Result;
use crate::io::{Obj, Place};
use crate::mesh::extent;
use crate::{ClothDef, ClothMesh, Fabric, Mesh, PinDef, Pose, RenderMesh};

const KEYS: &[&str] = &[
    "grid",
    "mesh",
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
    "pin",
    "render",
    "refine",
];

#[derive(Clone, Debug)]
pub(super) struct SceneCloth {
    /// Its file, or "grid".
    pub source: String,
    pub place: Place,
    pub mesh: ClothMesh,
    pub def: ClothDef,
    pub render_mesh: Option<RenderMesh>,
    pub pins: Vec<(PinDef, Keys)>,
}

impl SceneCloth {
    pub fn placed_positions(&self) -> impl Iterator<Item = DVec3> + Clone {
        self.mesh.positions().iter().map(|&position| self.def.pose.transform(Vec3::from(position).as_dvec3()))
    }

    pub fn bounds(&self) -> [DVec3; 2] {
        extent(self.placed_positions())
    }

    /// In words, for an error about where its vertices are.
    fn extent(&self) -> String {
        let [low, high] = self.bounds();
        format!("as placed, the cloth reaches from {low:.4} to {high:.4}")
    }
}

/// The file that a cloth came from, and the file's index of each of the cloth's vertices.
pub(super) struct MeshFile {
    obj: Obj,
    vertices: Vec<usize>,
}

impl Reader {
    pub(super) fn cloth(&mut self, item: &Item) -> Result<SceneCloth> {
        let fields = item.fields(KEYS)?;
        let (scale, pose) = read_placement(&fields)?;
        let folder = self.folder.clone();
        let def = ClothDef {
            fabric: fields.item("fabric").map_or(Ok(Fabric::default()), |fabric| self.fabric(fabric, &folder, 0))?,
            pose,
            velocity: fields.or("velocity", [0.0; 3])?,
            angular_velocity: fields.or("angular_velocity", [0.0; 3])?,
            self_collision: fields.or("self_collision", true)?,
            layers: fields.or("layers", LayerBits(1))?.0,
            mask: fields.or("mask", LayerBits(u32::MAX))?.0,
        };
        fields.blame(def.check())?;
        fields.item("model").map(|model| model.choose(&[("continuum", ())])).transpose()?;

        let shape = fields.one_of(&["grid", "mesh"])?;
        let (mut mesh, file) =
            if shape.key == "grid" { (read_grid(shape, &fields)?, None) } else { self.mesh(shape, &fields)? };
        if let Some(warp) = fields.get("warp")? {
            mesh = fields.blame(mesh.with_warp(warp))?;
        }
        let mesh = fields.blame(mesh.scaled(scale).and_then(|mesh| ClothMesh::new(&mesh)))?;
        let source = if file.is_some() { shape.read()? } else { "grid".to_owned() };
        let render_mesh = self.render_mesh(&fields, &mesh, scale)?;
        let mut cloth = SceneCloth { source, place: item.place.clone(), mesh, def, render_mesh, pins: Vec::new() };
        for pin in fields.list("pin")? {
            cloth.pins.push(read_pin(pin, &cloth, file.as_ref())?);
        }
        Ok(cloth)
    }

    fn render_mesh(&mut self, fields: &Fields<'_>, cloth: &ClothMesh, scale: [f32; 3]) -> Result<Option<RenderMesh>> {
        match (fields.item("render"), fields.item("refine")) {
            (None, None) => Ok(None),
            (None, Some(parts)) => fields.blame(RenderMesh::refined(cloth, parts.read()?)).map(Some),
            (Some(render), None) => {
                let fields = render.fields(&["mesh", "group"])?;
                let (mesh, _) = self.mesh(fields.one_of(&["mesh"])?, &fields)?;
                fields.blame(mesh.scaled(scale).and_then(|mesh| RenderMesh::new(cloth, &mesh))).map(Some)
            }
            (Some(_), Some(refine)) => {
                Err(refine.place.error("`refine` and `render` each say what is drawn; remove one"))
            }
        }
    }

    pub(super) fn mesh(&mut self, item: &Item, owner: &Fields<'_>) -> Result<(Mesh, Option<MeshFile>)> {
        let path = resolve_path(&self.folder, &item.read::<String>()?);
        let mut obj = Obj::load(&path, &item.place)?;
        self.files.push(path);
        self.warnings.append(&mut obj.warnings);
        let (mesh, vertices) = owner.blame(obj.select(owner.get::<String>("group")?.as_deref()))?;
        Ok((mesh, Some(MeshFile { obj, vertices })))
    }
}

fn read_grid(item: &Item, cloth: &Fields<'_>) -> Result<Mesh> {
    if let Some(group) = cloth.item("group") {
        return Err(group.place.error("`group` picks a part of a `mesh`, but this cloth is a `grid`; remove it"));
    }
    let fields = item.fields(&["vertices", "size"])?;
    fields.blame(Mesh::grid(fields.or("vertices", [32, 32])?, fields.or("size", [1.0, 1.0])?))
}

fn read_pin(item: &Item, cloth: &SceneCloth, file: Option<&MeshFile>) -> Result<(PinDef, Keys)> {
    let fields = item.fields(&["vertices", "near", "box", "group", "keys"])?;
    let selector = fields.one_of(&["vertices", "near", "box", "group"])?;
    let sources = &cloth.mesh.rest().sources;
    let simulated = (0..).zip(cloth.placed_positions()).filter(|&(vertex, _)| sources[vertex as usize].is_some());
    let mut vertices: Vec<u32> = match (selector.key.as_str(), file) {
        ("vertices", _) => selector.read()?,
        ("near", _) => {
            let nearest = |point: [f64; 3]| {
                let distance = |position: DVec3| position.distance_squared(point.into());
                simulated.clone().min_by(|a, b| distance(a.1).total_cmp(&distance(b.1))).map(|(vertex, _)| vertex)
            };
            if selector.read::<[f64; 3]>().is_ok() {
                return Err(selector.place.error("`near` is a list of points; write even one as [[x, y, z]]"));
            }
            selector.read::<Vec<_>>()?.into_iter().filter_map(nearest).collect()
        }
        ("box", _) => {
            let [a, b] = selector.read::<[[f64; 3]; 2]>()?.map(DVec3::from);
            // A vertex meant to lie on the box's side must not fall out of it by f32's rounding.
            let [low, high] = cloth.bounds();
            let slack = 2e-7 * (high - low).length();
            let is_inside = |position: DVec3| position.clamp(a.min(b), a.max(b)).distance(position) <= slack;
            simulated.filter(|&(_, position)| is_inside(position)).map(|(vertex, _)| vertex).collect()
        }
        (_, Some(file)) => {
            let in_file = fields.blame(file.obj.vertices_of(&selector.read::<String>()?))?;
            in_file
                .iter()
                .filter_map(|vertex| file.vertices.binary_search(vertex).ok())
                .map(|vertex| vertex as u32)
                .collect()
        }
        (_, None) => return Err(selector.place.error("a `grid` has no groups; pin it by `vertices`, `near` or `box`")),
    };
    if vertices.is_empty() {
        return Err(selector.place.error(format!(
            "this pin's `{}` selects no vertex; {}",
            selector.key,
            cloth.extent()
        )));
    }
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
