//! The constants of the membrane.

use crate::compute::layout::MembraneMaterial;
use crate::fabric::Fabric;
use crate::tuning::forces::{MIN_SPAN_BY_BENDING_LENGTH, MIN_SPAN_BY_SIZE};
use crate::tuning::step::NOMINAL_GRAVITY;

/// The bending stiffness of flat cloth, where a measured curve has its first slope.
fn initial_bend(fabric: &Fabric) -> [f32; 2] {
    fabric.bend_curve.map_or(fabric.bend, |curve| [curve.points()[0][1] / curve.points()[0][0]; 2])
}

/// (B / ρg)^⅓, in metres: the scale of the folds that a fabric's weight makes.
pub(super) fn bending_length(fabric: &Fabric) -> f32 {
    let [warp, weft] = initial_bend(fabric);
    (warp.min(weft) / (fabric.density * NOMINAL_GRAVITY)).cbrt()
}

/// `size` is the cloth's, in metres.
pub(crate) fn membrane_material(fabric: &Fabric, size: f32) -> MembraneMaterial {
    let moduli = fabric.membrane_moduli();
    let (locking_strain, locked_shear) = fabric.shear_lock().unwrap_or((f32::MAX, moduli[3]));
    MembraneMaterial {
        moduli,
        bend: initial_bend(fabric),
        locking_strain,
        locked_shear,
        min_span: (MIN_SPAN_BY_BENDING_LENGTH * bending_length(fabric)).min(MIN_SPAN_BY_SIZE * size),
        weight: fabric.density * NOMINAL_GRAVITY,
        ..MembraneMaterial::default()
    }
}
