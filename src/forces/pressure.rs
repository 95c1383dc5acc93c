//! Constant pressure in a cloth's closed pieces.

use super::ramp::smoothstep;
use crate::compute::layout::PressureVertex;
use crate::compute::{BufferId, Buffers};
use crate::objects::{Cloth, Objects};
use crate::tuning::forces::PRESSURE_RAMP_TIME;

/// The cloth's pressure when it has been simulated for `age` seconds.
pub(crate) fn at_age(cloth: &Cloth, age: f64) -> f32 {
    cloth.def.pressure * smoothstep(age / PRESSURE_RAMP_TIME).powi(2)
}

/// Lists the vertices that pressure acts on.
pub(crate) fn upload(encoder: &mut wgpu::CommandEncoder, objects: &Objects, buffers: &mut Buffers) {
    let mut vertices = Vec::new();
    for (key, cloth) in objects.cloths.iter().filter(|(_, cloth)| cloth.def.pressure != 0.0) {
        let signs = cloth.vertices().zip(cloth.mesh.orientation_signs().iter().copied());
        let closed = signs.filter(|&(_, outwards)| outwards != 0.0);
        vertices.extend(closed.map(|(vertex, outwards)| PressureVertex { vertex, cloth: key.slot, outwards }));
    }
    buffers.replace_list(encoder, BufferId::PressureVertices, vertices);
}
