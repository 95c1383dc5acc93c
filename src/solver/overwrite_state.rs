//! Overwrites a cloth's positions or velocities with the host's.

use std::mem::offset_of;

use glam::{DVec3, Vec3};

use crate::compute::layout::{self, StateEdit, SubstepUniforms};
use crate::compute::{BufferId, Compute, KernelId};
use crate::error::{Error, Result, check_vector};
use crate::handle::ClothId;
use crate::objects::Cloth;
use crate::tuning::shared::MAX_COORDINATE;

/// One value for each simulated vertex, checked.
pub(crate) struct NewState {
    values: Vec<Vec3>,
    is_position: bool,
}

impl NewState {
    pub fn positions(cloth: &Cloth, positions: &[[f32; 3]]) -> Result<Self> {
        simulated_values(cloth, "positions", positions, MAX_COORDINATE, "m")
            .map(|values| Self { values, is_position: true })
    }

    pub fn velocities(cloth: &Cloth, velocities: &[[f32; 3]]) -> Result<Self> {
        simulated_values(cloth, "velocities", velocities, 1e4, "m/s").map(|values| Self { values, is_position: false })
    }

    /// The cloth's particles must have been uploaded.
    pub fn upload(&self, encoder: &mut wgpu::CommandEncoder, compute: &mut Compute, id: ClothId, cloth: &Cloth) {
        let mut origin = Vec3::ZERO;
        if self.is_position {
            origin = (self.values.iter().map(|value| value.as_dvec3()).sum::<DVec3>() / self.values.len() as f64)
                .round()
                .as_vec3();
            let offset = offset_of!(layout::Cloth, state.origin);
            compute.buffers.patch(encoder, BufferId::Cloths, id.0.slot, offset, &origin.to_array());
        }
        let edits = cloth.vertices().zip(&self.values).map(|(vertex, value)| StateEdit {
            value: (value - origin).into(),
            vertex,
            is_position: self.is_position.into(),
            ..StateEdit::default()
        });
        compute.buffers.replace_list(encoder, BufferId::StateEdits, edits.collect());
        compute.run(encoder, &[KernelId::OverwriteState], SubstepUniforms::default());
    }
}

fn simulated_values(
    cloth: &Cloth,
    name: &'static str,
    values: &[[f32; 3]],
    limit: f32,
    unit: &str,
) -> Result<Vec<Vec3>> {
    let count = cloth.mesh.positions().len();
    if values.len() != count {
        return Err(Error::invalid(
            name,
            format!("has {} entries, but the cloth's mesh has {count} vertices", values.len()),
        ));
    }
    values.iter().try_for_each(|&value| check_vector(name, value, limit, unit))?;
    Ok(cloth.mesh.rest().input_indices.iter().map(|&input| values[input as usize].into()).collect())
}
