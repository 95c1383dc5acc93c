//! A cloth's records on the general force path.

use std::ops::Range;

use glam::DVec3;

use crate::compute::layout::{
    CORNER_STATE_SIZE, HINGE_STATE_SIZE, MEMBRANE_COROTATED, MEMBRANE_GREEN, MEMBRANE_NONE, MEMBRANE_STRETCH, Material,
    NONE,
};
use crate::elements::membrane_material;
use crate::fabric::{CURVE_POINTS, Fabric, Model};
use crate::objects::Cloth;

pub(super) fn has_internal_state(fabric: &Fabric) -> bool {
    fabric.hysteresis != 0.0 || fabric.yield_curvature.is_some()
}

/// The entries of internal state that the cloth's corners take, and those that its hinges take after them.
pub(super) fn internal_state_sizes(cloth: &Cloth) -> [u32; 2] {
    [CORNER_STATE_SIZE * cloth.allocation.corners.len() as u32, HINGE_STATE_SIZE * cloth.allocation.hinges.len() as u32]
}

pub(super) fn material(cloth: &Cloth, first_region: Option<u32>, internal_state: &Range<u32>) -> Material {
    let (fabric, allocation) = (&cloth.fabric(), &cloth.allocation);
    let curves = fabric.curves().map(|curve| curve.map_or([[0.0; 2]; CURVE_POINTS], |curve| curve.normalised_points()));
    let hinge_state = internal_state.start + internal_state_sizes(cloth)[0];
    let locking_angle = fabric.locking_angle.filter(|_| cloth.def.model != Model::Hybrid);
    Material {
        membrane: membrane_material(&Fabric { locking_angle, ..*fabric }, cloth.metrics.size),
        membrane_model: match cloth.def.model {
            _ if !cloth.material().has_membrane() => MEMBRANE_NONE,
            Model::Metric => MEMBRANE_GREEN,
            Model::Hybrid => MEMBRANE_COROTATED,
            _ => MEMBRANE_STRETCH,
        },
        first_region: first_region.unwrap_or(NONE),
        damping: fabric.damping,
        hysteresis: fabric.hysteresis,
        yield_curvature: fabric.yield_curvature.unwrap_or(0.0),
        has_curves: (fabric.curves() != [None; 4]).into(),
        corner_state_offset: internal_state.start.wrapping_sub(CORNER_STATE_SIZE * allocation.corners.start),
        hinge_state_offset: hinge_state.wrapping_sub(HINGE_STATE_SIZE * allocation.hinges.start),
        is_general: 1,
        has_strain_limit: fabric.strain_limit.is_some().into(),
        curves: bytemuck::cast(curves),
        ..Material::default()
    }
}

/// The rest positions about their centre of mass, each with its fraction of the mass, for the corotated model.
pub(super) fn rest_points(cloth: &Cloth) -> Vec<[f32; 4]> {
    let total: f32 = cloth.mass_areas.iter().sum();
    let weighted = cloth.mesh.rest().positions.iter().zip(cloth.mass_areas.iter().map(|area| area / total));
    let centre: DVec3 = weighted.clone().map(|(position, weight)| position * f64::from(weight)).sum();
    weighted.map(|(position, weight)| (position - centre).as_vec3().extend(weight).into()).collect()
}
