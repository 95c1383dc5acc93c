//! Warnings about cloth that is sewn on a character, inflated, drawn as another mesh, or too limp for its model.

use glam::Vec3;

use super::definition::{Scene, SceneCharacter, SceneCloth};
use super::fit_checks::misfit;
use super::garment::{Body, Others};
use crate::fabric::{Fabric, Model};
use crate::mesh::{TriangleBvh, aabb, barycentric_point, to_f64};
use crate::objects::Shape;
use crate::tuning::scene::{
    MAX_HARMLESS_PENETRATION, MAX_HYBRID_SAG, MAX_PRESSURE_LOAD, MAX_RENDER_OVERHANG, MIN_INWARD_COSINE,
};

impl Scene {
    pub(super) fn garment_warnings(&self, cloth: &SceneCloth) -> Vec<String> {
        let mut causes = Vec::new();
        let [low, high] = aabb(to_f64(cloth.mesh.positions()));
        let size = low.distance(high);
        if let Some([render_low, render_high]) =
            cloth.render_mesh.as_ref().map(|render| aabb(to_f64(render.mesh().positions())))
            && (low - render_low).max(render_high - high).max_element() > MAX_RENDER_OVERHANG * size
        {
            causes.push(format!("reaches from {low:.3} to {high:.3}, but its `render` mesh from {render_low:.3} to {render_high:.3}; model both in one place"));
        }
        let softest = cloth.def.fabric.stretch[0].min(cloth.def.fabric.stretch[1]);
        let pressure = cloth.pressure.values().fold(0.0, f32::max);
        // Sealed air loses its pressure as the cloth gives way.
        let is_pumped = !cloth.def.sealed || cloth.mesh.is_sewn() || cloth.pressure.is_animated();
        if is_pumped && f64::from(pressure) * size > MAX_PRESSURE_LOAD * f64::from(softest) {
            causes.push(format!(
                "has a `pressure` of {pressure} Pa, which will stretch it far; it is the pressure above the air's"
            ));
        }
        let Fabric { density, bend, .. } = cloth.def.fabric;
        if cloth.def.model == Model::Hybrid
            && f64::from(density * Vec3::from(self.gravity.sample(0.0)).length()) * size.powi(3)
                > MAX_HYBRID_SAG * f64::from(bend[0].min(bend[1]))
        {
            causes.push("is too limp for the hybrid model, which is linear and will let it sag without end; raise its `bend`, or use continuum".into());
        }
        if cloth.mesh.is_sewn() && cloth.def.pressure == 0.0 {
            let others = Others { cloths: &[], colliders: &self.colliders, characters: &self.characters };
            causes.extend(misfit_with_all(cloth, &others).map(|cause| format!("does not fit the body. It {cause}")));
        }
        for (index, character) in self.characters.iter().enumerate().filter(|_| cloth.mesh.is_sewn()) {
            causes.extend(deepest_penetration(cloth, character).map(|penetration| {
                format!("{penetration} in character {index}, and may be sewn through it; move the panels there")
            }));
            if character.collider.keys.has_teleport() && cloth.follow.is_none() {
                causes.push(format!("will be left behind when character {index} teleports; add `[cloth.follow]`"));
            }
        }
        causes
    }
}

/// Why a garment fits none of the upright bodies that it meets, if it meets any.
fn misfit_with_all(cloth: &SceneCloth, others: &Others<'_>) -> Option<String> {
    let is_upright = |body: &Body<'_>| {
        let [low, high] = aabb(body.positions.iter().copied());
        high.y - low.y > high.z - low.z
    };
    let bodies = others.bodies([cloth.def.layers, cloth.def.mask]).filter(is_upright);
    bodies.map(|body| misfit(cloth, &body)).collect::<Option<Vec<_>>>()?.into_iter().next()
}

/// Describes the cloth's vertex or edge midpoint that starts deepest in a character, if any is too deep.
fn deepest_penetration(cloth: &SceneCloth, character: &SceneCharacter) -> Option<String> {
    let Shape::Mesh(body) = &character.collider.def.shape else { return None };
    let skinned = character.skinned_at_start();
    let exterior = body.collision_geometry().bvh_leaves.iter().filter(|leaf| leaf.is_exterior());
    let triangles: Vec<_> = exterior
        .map(|leaf| leaf.corners.map(|corner| body.collision_geometry().input_indices[corner as usize]))
        .collect();
    let bvh = TriangleBvh::new(&skinned, triangles.get(..).filter(|all| !all.is_empty())?);
    let open = to_f64(cloth.mesh.open()?.positions());
    let positions: Vec<_> = open.into_iter().map(|position| cloth.def.pose.transform(position)).collect();
    let midpoints = cloth
        .mesh
        .triangles()
        .iter()
        .map(|triangle| positions[triangle[0] as usize].midpoint(positions[triangle[1] as usize]));
    let depths = positions.iter().copied().chain(midpoints).filter_map(|point| {
        let closest = bvh.closest_point(point);
        let [a, b, c] = triangles[closest.triangle].map(|vertex| skinned[vertex as usize]);
        let inwards =
            (barycentric_point([a, b, c], closest.barycentric) - point).dot((b - a).cross(c - a).normalize_or_zero());
        (closest.distance > MAX_HARMLESS_PENETRATION && inwards > MIN_INWARD_COSINE * closest.distance)
            .then_some((closest.distance, point))
    });
    depths.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(depth, point)| format!("starts {depth:.3} m deep at {point:.3}"))
}
