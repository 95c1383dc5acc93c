//! Describes a scene, and foresees what will go wrong in it, without a GPU.

use std::fmt;

use glam::{DVec3, Vec3};

use super::Scene;
use super::character::Actor;
use super::cloth::SceneCloth;
use super::collider::SceneCollider;
use super::transform::Keys;
use crate::mesh::{aabb, to_f64};
use crate::solve::layout::{SOLID_BOX, SOLID_COLUMN, SOLID_ELLIPSOID, SOLID_PLANE, SOLID_TORUS};
use crate::solve::{ClothScale, Plan};
use crate::{ClothDef, ColliderDef, Fabric, Shape};

/// A mesh longer than this many metres was probably not modelled in metres.
const LONGEST_LIKELY: f64 = 6.0;
const SHORTEST_LIKELY: f64 = 1e-3;
/// Scenery is large, so a collider is doubted only if it is this many metres tall.
const TALLEST_LIKELY_COLLIDER: f64 = 30.0;
/// What wgpu's default limits hold.
const MOST_PORTABLE_VERTICES: usize = 520_000;

impl Scene {
    pub(super) fn foresee_trouble(&mut self) {
        let has_upright_body = self.solids().filter_map(mesh_size).any(|size| size.y > size.x.max(2.0 * size.z));
        for (index, cloth) in self.cloths.iter().enumerate() {
            let misfits = self.misfits(cloth);
            let mut warn = |cause: String| {
                self.warnings.push(cloth.place.warning(format!("cloth {index} ({}) {cause}", cloth.source)))
            };
            misfits.into_iter().for_each(&mut warn);
            let repairs = cloth.mesh.repairs();
            if repairs.found_faults() {
                warn(format!("was repaired: {repairs}"));
            }
            let Fabric { density, bend, thickness, .. } = cloth.def.fabric;
            let is_sheet = cloth.mesh.rest().mass_spring.is_none();
            let likely_limits = [
                ("density", density, 20.0, "kg/m², not g/m²"),
                ("bend", bend[0].max(bend[1]), 1.0, "N·m, not µN·m"),
                ("thickness", thickness, 0.25, "metres, not mm"),
            ];
            for (key, value, _, unit) in likely_limits.iter().filter(|(_, value, limit, _)| value > limit && is_sheet) {
                warn(format!("has a `{key}` of {value}, far beyond any fabric's; it is in {unit}"));
            }
            let [low, high] = cloth.bounds();
            let length = (high - low).max_element();
            let is_from_file = is_sheet && !["grid", "pattern"].contains(&cloth.source.as_str());
            if is_from_file && length > LONGEST_LIKELY {
                warn(scale_hint(length, &format!("cloth.{index}")));
            }
            if length < SHORTEST_LIKELY {
                warn(format!("is only {length:.1e} m long, and will be slow to simulate; check its `scale`"));
            }
            if is_from_file && (looks_z_up(low, high) || has_upright_body && is_tube_along_z(high - low)) {
                warn(
                    "stands along z, but y is up here. If it was modelled with z up, set `rotate = [-90, 0, 0]`".into(),
                );
            }
            for (collider_index, collider) in self.colliders.iter().enumerate() {
                if cloth.def.layers & collider.def.mask == 0 || collider.def.layers & cloth.def.mask == 0 {
                    continue;
                }
                let inside = cloth.placed_positions().filter(|&position| is_inside(&collider.def, position)).count();
                if inside > 0 {
                    warn(format!(
                        "starts with {inside} vertex(es) inside collider {collider_index}, and will be pushed out"
                    ));
                }
            }
        }
        self.doubt_sizes();
        let pins = self.cloths.iter().flat_map(|cloth| &cloth.pins).map(|(_, keys)| keys);
        let keys = pins.chain(self.solids().map(|collider| &collider.keys));
        let turn = keys.map(Keys::turning_rate).fold(0.0, f64::max) * f64::from(self.solver.frame_time);
        if turn >= 180.0 {
            self.warnings.push(format!(
                "some `keys` turn {turn:.0}° a frame, but only turns under 180° can be followed; raise `fps`"
            ));
        }
    }

    fn doubt_sizes(&mut self) {
        let colliders = self.colliders.iter().enumerate().map(|(index, solid)| ("collider", index, solid));
        let characters = self.characters.iter().enumerate().map(|(index, body)| ("character", index, &body.collider));
        for (kind, index, solid) in colliders.chain(characters) {
            let size = mesh_size(solid).unwrap_or_default();
            if size.y > TALLEST_LIKELY_COLLIDER || kind == "character" && size.max_element() > LONGEST_LIKELY {
                let hint = scale_hint(size.max_element(), &format!("{kind}.{index}"));
                self.warnings.push(solid.place.warning(format!("{kind} {index} {hint}")));
            }
        }
        let vertices: usize = self.cloths.iter().map(|cloth| cloth.mesh.rest().positions.len()).sum();
        if vertices > MOST_PORTABLE_VERTICES {
            self.warnings.push(format!(
                "its {vertices} vertices are over the {MOST_PORTABLE_VERTICES} that every device holds; some will refuse it"
            ));
        }
    }
}

/// As placed. Only a mesh has one.
fn mesh_size(SceneCollider { def, .. }: &SceneCollider) -> Option<DVec3> {
    let Shape::Mesh(mesh) = &def.shape else { return None };
    let [low, high] = aabb(to_f64(mesh.mesh().positions()).into_iter().map(|position| def.pose.transform(position)));
    Some(high - low)
}

/// As clothes are that lie across a body.
fn is_tube_along_z(size: DVec3) -> bool {
    size.z > size.x.max(2.0 * size.y) && size.y > 0.1 * size.z
}

/// It rises from z = 0 or above, and lies on both sides of y = 0, as what stands on a z-up floor does.
fn looks_z_up(low: DVec3, high: DVec3) -> bool {
    let size = high - low;
    size.z > size.y && low.z > -0.05 * size.z && (-low.y).min(high.y) > 0.1 * size.y.max(0.1 * size.z)
}

fn scale_hint(length: f64, table: &str) -> String {
    format!(
        "is {length:.1} m long. If it was modelled in decimetres, centimetres or millimetres, set its `scale` (`{table}.scale`) to 0.1, 0.01 or 0.001"
    )
}

/// A mesh's inside is not looked at.
fn is_inside(collider: &ColliderDef, position: DVec3) -> bool {
    const DEPTH: f32 = 1e-4;
    let local = collider.pose.untransform(position).as_vec3();
    let solid = collider.shape.solid();
    let (sizes, from_axis) = (Vec3::from(solid.sizes), local.x.hypot(local.z));
    match solid.kind {
        SOLID_PLANE => local.y < -DEPTH,
        SOLID_BOX => {
            let beyond = local.abs() - sizes;
            beyond.max(Vec3::ZERO).length() + beyond.max_element().min(0.0) < solid.radius - DEPTH
        }
        SOLID_ELLIPSOID => (local / (sizes - DEPTH)).length() < 1.0,
        SOLID_TORUS => (from_axis - sizes.x).hypot(local.y) < solid.radius - DEPTH,
        SOLID_COLUMN => local.y.abs() < sizes.y - DEPTH && from_axis < sizes.x.hypot(sizes.z.sqrt() * local.y) - DEPTH,
        _ => false,
    }
}

/// What was read, in a few lines for each cloth.
impl fmt::Display for Scene {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let touches = self.solids().next().is_some() || ClothDef::any_touch(self.cloths.iter().map(|cloth| &cloth.def));
        let scales: Vec<_> = self.cloths.iter().map(|cloth| ClothScale { touches, ..cloth.scale() }).collect();
        let plan = Plan::new(&self.solver, scales.iter().copied());
        writeln!(out, "{} frames at {} a second", self.frames, (1e3 / self.solver.frame_time).round() / 1e3)?;
        writeln!(out, "solver: {} substeps a frame, of at most {} iterations", plan.substeps, plan.max_iterations)?;
        write!(out, "air: {} kg/m³, wind {:?} m/s", self.air.density, self.air.wind)?;
        for (index, cloth) in self.cloths.iter().enumerate() {
            write!(out, "\ncloth {index}: {cloth}")?;
        }
        for (index, collider) in self.colliders.iter().enumerate() {
            let keyed = if collider.keys.moves() { ", moving" } else { "" };
            write!(out, "\ncollider {index}: {:?} at {:?}{keyed}", collider.def.shape, collider.def.pose.position())?;
        }
        for (index, character) in self.characters.iter().enumerate() {
            let Actor { rig, clip, .. } = &character.actor;
            write!(
                out,
                "\ncharacter {index}: {:?}, {} nodes, {} clip(s)",
                character.collider.def.shape,
                rig.nodes.len(),
                rig.clips.len()
            )?;
            if let Some(clip) = clip.map(|clip| &rig.clips[clip]) {
                write!(out, ", playing {} of {:.2} s", clip.name.as_deref().unwrap_or("one"), clip.duration())?;
            }
        }
        for (index, (def, _)) in self.emitters.iter().enumerate() {
            write!(out, "\nemitter {index}: {:?} of {} particles at {:?}", def.spray, def.count, def.pose.position())?;
        }
        Ok(())
    }
}

impl fmt::Display for SceneCloth {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mesh, repairs) = (&self.mesh, self.mesh.repairs());
        let [low, high] = self.bounds();
        let is_held = |vertex: &u32| self.follow.as_ref().is_some_and(|(_, leash)| leash.at(*vertex)[0] == Some(0.0));
        let held = (0..mesh.positions().len() as u32).filter(is_held).count();
        let pinned = held + self.pins.iter().map(|(pin, _)| pin.vertices.len()).sum::<usize>();
        writeln!(out, "{}, {} vertices, {} triangles", self.source, mesh.positions().len(), mesh.triangles().len())?;
        let mass_spring = mesh.rest().mass_spring.as_ref();
        let mass =
            mass_spring.map_or(mesh.area(), |mass_spring| mass_spring.measures.iter().sum()) * self.def.fabric.density;
        let area = mass_spring.map_or(format!("{:.3} m², ", mesh.area()), |_| String::new());
        writeln!(out, "  from {low:.3} to {high:.3}, {area}{mass:.3} kg")?;
        write!(out, "  {pinned} pinned, {} welded, {repairs}", repairs.welded_vertices)
    }
}
