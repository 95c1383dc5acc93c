//! Foresees what will go wrong with cloth that is worn, blown up, drawn as another mesh or too limp for its model.

use glam::Vec3;

use super::Scene;
use super::character::SceneCharacter;
use super::cloth::SceneCloth;
use crate::mesh::{TriangleBvh, aabb, barycentric_point, to_f64};
use crate::{Fabric, Model, Shape};

/// In metres. What starts less deep in a body comes out by itself.
const HARMLESS_DEPTH: f64 = 0.02;

impl Scene {
    pub(super) fn misfits(&self, cloth: &SceneCloth) -> Vec<String> {
        let mut causes = Vec::new();
        let [low, high] = aabb(to_f64(cloth.mesh.positions()));
        let size = low.distance(high);
        if let Some([drawn_low, drawn_high]) =
            cloth.render_mesh.as_ref().map(|render| aabb(to_f64(render.mesh().positions())))
            && (low - drawn_low).max(drawn_high - high).max_element() > 0.25 * size
        {
            causes.push(format!("reaches from {low:.3} to {high:.3}, but its `render` mesh from {drawn_low:.3} to {drawn_high:.3}; model both in one place"));
        }
        let softest = cloth.def.fabric.stretch[0].min(cloth.def.fabric.stretch[1]);
        if f64::from(cloth.def.pressure) * size > 2.0 * f64::from(softest) {
            causes.push(format!(
                "has a `pressure` of {} Pa, which will stretch it far; it is the pressure above the air's",
                cloth.def.pressure
            ));
        }
        let Fabric { density, bend, .. } = cloth.def.fabric;
        if cloth.def.model == Model::Hybrid
            && f64::from(density * Vec3::from(self.gravity).length()) * size.powi(3)
                > 30.0 * f64::from(bend[0].min(bend[1]))
        {
            causes.push("is too limp for the hybrid model, which is linear and will let it sag without end; raise its `bend`, or use continuum".into());
        }
        for (index, character) in self.characters.iter().enumerate().filter(|_| cloth.mesh.is_sewn()) {
            causes.extend(
                buried_part(cloth, character).map(|part| {
                    format!("{part} in character {index}, and may be sewn through it; move the panels there")
                }),
            );
            if character.collider.keys.teleports() && cloth.follow.is_none() {
                causes.push(format!("will be left behind when character {index} teleports; add `[cloth.follow]`"));
            }
        }
        causes
    }
}

/// In words, the deepest of the vertices and of the edges' middles, in the character's first pose.
fn buried_part(cloth: &SceneCloth, character: &SceneCharacter) -> Option<String> {
    let Shape::Mesh(body) = &character.collider.def.shape else { return None };
    let skinned = character.skinned_at_start();
    let solid = body.collision_geometry().bvh_leaves.iter().filter(|leaf| leaf.is_exterior());
    let triangles: Vec<_> =
        solid.map(|leaf| leaf.corners.map(|corner| body.collision_geometry().input_indices[corner as usize])).collect();
    let search = TriangleBvh::new(&skinned, triangles.get(..).filter(|all| !all.is_empty())?);
    let positions: Vec<_> = cloth.placed_positions().collect();
    let middles = cloth
        .mesh
        .triangles()
        .iter()
        .map(|triangle| positions[triangle[0] as usize].midpoint(positions[triangle[1] as usize]));
    let depths = positions.iter().copied().chain(middles).filter_map(|point| {
        let closest = search.closest_point(point);
        let [a, b, c] = triangles[closest.triangle].map(|vertex| skinned[vertex as usize]);
        let inwards =
            (barycentric_point([a, b, c], closest.barycentric) - point).dot((b - a).cross(c - a).normalize_or_zero());
        (closest.distance > HARMLESS_DEPTH && inwards > 0.7 * closest.distance).then_some((closest.distance, point))
    });
    depths.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(depth, point)| format!("starts {depth:.3} m deep at {point:.3}"))
}
