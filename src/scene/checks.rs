//! Warnings about a valid scene that is probably not what its author meant: wrong units, wrong up axis, overlaps.

use glam::{DVec3, Vec3};

use super::definition::{Scene, SceneCollider};
use crate::animation::KeyedPose;
use crate::compute::layout::{SDF_BOX, SDF_COLUMN, SDF_ELLIPSOID, SDF_PLANE, SDF_TORUS};
use crate::fabric::Fabric;
use crate::mesh::{aabb, to_f64, two_sided_gap};
use crate::objects::{ColliderDef, Shape};
use crate::tuning::scene::{
    ELONGATION, INSIDE_DEPTH, MAX_LIKELY_BEND, MAX_LIKELY_COLLIDER_HEIGHT, MAX_LIKELY_DENSITY, MAX_LIKELY_LENGTH,
    MAX_LIKELY_THICKNESS, MIN_LIKELY_LENGTH, MIN_RELATIVE_EXTENT, Z_UP_FLOOR_TOLERANCE,
};

/// The vertices that fit in wgpu's default device limits.
const MAX_PORTABLE_VERTICES: usize = 520_000;

impl Scene {
    pub(super) fn add_warnings(&mut self) {
        let has_upright_body =
            self.all_colliders().filter_map(mesh_size).any(|size| size.y > size.x.max(ELONGATION * size.z));
        for (index, cloth) in self.cloths.iter().enumerate() {
            let garment_warnings = self.garment_warnings(cloth);
            let mut warn = |cause: String| {
                self.warnings.push(cloth.place.warning(format!("cloth {index} ({}) {cause}", cloth.source)))
            };
            garment_warnings.into_iter().for_each(&mut warn);
            let repairs = cloth.mesh.repairs();
            if repairs.found_faults() {
                warn(format!("was repaired: {repairs}"));
            }
            let Fabric { density, bend, thickness, .. } = cloth.def.fabric;
            let is_sheet = cloth.mesh.rest().mass_spring.is_none();
            let likely_limits = [
                ("density", density, MAX_LIKELY_DENSITY, "kg/m², not g/m²"),
                ("bend", bend[0].max(bend[1]), MAX_LIKELY_BEND, "N·m, not µN·m"),
                ("thickness", thickness, MAX_LIKELY_THICKNESS, "metres, not mm"),
            ];
            for (key, value, _, unit) in likely_limits.iter().filter(|(_, value, limit, _)| value > limit && is_sheet) {
                warn(format!("has a `{key}` of {value}, far beyond any fabric's; it is in {unit}"));
            }
            let [low, high] = cloth.bounds();
            let length = (high - low).max_element();
            let is_from_file = is_sheet && cloth.source != "grid" && !cloth.mesh.is_sewn();
            if is_from_file && length > MAX_LIKELY_LENGTH {
                warn(scale_hint(length, &format!("cloth.{index}")));
            }
            let rest = cloth.mesh.rest();
            if is_from_file
                && !cloth.def.sealed
                && cloth.pressure.values().all(|pressure| pressure == 0.0)
                && let Some(gap) = two_sided_gap(&rest.positions, &rest.triangles)
            {
                warn(format!(
                    "is two-sided: it has two layers of faces, {:.1} mm apart, which are simulated as two cloths in contact. \
                     One side would be cheaper and drape better: use that as the `mesh`, and this as its `render` mesh",
                    1e3 * gap
                ));
            }
            if length < MIN_LIKELY_LENGTH {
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
        self.warn_about_sizes();
        let pins = self.cloths.iter().flat_map(|cloth| &cloth.pins).map(|(_, keys)| keys);
        let keys = pins.chain(self.all_colliders().map(|collider| &collider.keys));
        let rotation = keys.map(KeyedPose::max_angular_speed).fold(0.0, f64::max) * f64::from(self.solver.frame_time);
        if rotation >= 180.0 {
            self.warnings.push(format!(
                "some `keys` turn {rotation:.0}° a frame, but only turns under 180° can be followed; raise `fps`"
            ));
        }
    }

    fn warn_about_sizes(&mut self) {
        let colliders = self.colliders.iter().enumerate().map(|(index, collider)| ("collider", index, collider));
        let characters = self.characters.iter().enumerate().map(|(index, body)| ("character", index, &body.collider));
        for (kind, index, collider) in colliders.chain(characters) {
            let size = mesh_size(collider).unwrap_or_default();
            if size.y > MAX_LIKELY_COLLIDER_HEIGHT || kind == "character" && size.max_element() > MAX_LIKELY_LENGTH {
                let hint = scale_hint(size.max_element(), &format!("{kind}.{index}"));
                self.warnings.push(collider.place.warning(format!("{kind} {index} {hint}")));
            }
        }
        let vertices: usize = self.cloths.iter().map(|cloth| cloth.mesh.rest().positions.len()).sum();
        if vertices > MAX_PORTABLE_VERTICES {
            self.warnings.push(format!(
                "its {vertices} vertices are over the {MAX_PORTABLE_VERTICES} that every device holds; some will refuse it"
            ));
        }
    }
}

/// The size of a mesh collider's bounding box in world space. Other shapes give `None`.
fn mesh_size(SceneCollider { def, .. }: &SceneCollider) -> Option<DVec3> {
    let Shape::Mesh(mesh) = &def.shape else { return None };
    let [low, high] = aabb(to_f64(mesh.mesh().positions()).into_iter().map(|position| def.pose.transform(position)));
    Some(high - low)
}

/// Whether a bounding box is that of a garment lying along z, across an upright body.
fn is_tube_along_z(size: DVec3) -> bool {
    size.z > size.x.max(ELONGATION * size.y) && size.y > MIN_RELATIVE_EXTENT * size.z
}

/// Whether a bounding box rises from z = 0 or above and straddles y = 0, as a model standing on a z-up floor does.
fn looks_z_up(low: DVec3, high: DVec3) -> bool {
    let size = high - low;
    size.z > size.y
        && low.z > -Z_UP_FLOOR_TOLERANCE * size.z
        && (-low.y).min(high.y) > MIN_RELATIVE_EXTENT * size.y.max(MIN_RELATIVE_EXTENT * size.z)
}

fn scale_hint(length: f64, table: &str) -> String {
    format!(
        "is {length:.1} m long. If it was modelled in decimetres, centimetres or millimetres, set its `scale` (`{table}.scale`) to 0.1, 0.01 or 0.001"
    )
}

/// Whether a point is inside an analytic collider. Mesh colliders are not tested.
fn is_inside(collider: &ColliderDef, position: DVec3) -> bool {
    let local = collider.pose.untransform(position).as_vec3();
    let solid = collider.shape.sdf();
    let (sizes, from_axis) = (Vec3::from(solid.sizes), local.x.hypot(local.z));
    match solid.kind {
        SDF_PLANE => local.y < -INSIDE_DEPTH,
        SDF_BOX => {
            let beyond = local.abs() - sizes;
            beyond.max(Vec3::ZERO).length() + beyond.max_element().min(0.0) < solid.radius - INSIDE_DEPTH
        }
        SDF_ELLIPSOID => (local / (sizes - INSIDE_DEPTH)).length() < 1.0,
        SDF_TORUS => (from_axis - sizes.x).hypot(local.y) < solid.radius - INSIDE_DEPTH,
        SDF_COLUMN => {
            local.y.abs() < sizes.y - INSIDE_DEPTH && from_axis < sizes.x.hypot(sizes.z.sqrt() * local.y) - INSIDE_DEPTH
        }
        _ => false,
    }
}
