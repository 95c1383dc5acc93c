//! Sewing: the rest shape blends from the panels as placed to the flat panels, which draws the seams shut.

use super::ramp::smoothstep;
use crate::compute::{BufferId, Buffers};
use crate::objects::{Cloth, Objects};
use crate::tuning::forces::{SEWING_TIME, WEIGHT_RAMP_TIME};

/// The weight of the placed shape in the rest shape, after `age` seconds.
pub(crate) fn unsewn_fraction(age: f64) -> f32 {
    1.0 - smoothstep(age / SEWING_TIME)
}

/// The fraction of its weight and of the wind that the cloth is spared, because it is being sewn.
pub(crate) fn weight_relief(cloth: &Cloth) -> f32 {
    if cloth.mesh.is_sewn() { 1.0 - smoothstep((cloth.age - SEWING_TIME) / WEIGHT_RAMP_TIME) } else { 0.0 }
}

/// Lists the triangle corners whose rest shape is still changing.
pub(crate) fn upload(encoder: &mut wgpu::CommandEncoder, objects: &Objects, buffers: &mut Buffers) {
    let mut corners = Vec::new();
    for (key, cloth) in objects.cloths.iter().filter(|(_, cloth)| !cloth.is_sewn_up()) {
        corners.extend(cloth.records().sewn_corners(key.slot));
    }
    buffers.replace_list(encoder, BufferId::SewnCorners, corners);
}
