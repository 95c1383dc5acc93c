//! What acts on each whole cloth in a frame: its owner's motion, its pressure, and the damping of sewing and settling.

use super::upload::Uploads;
use crate::character::inertia;
use crate::compute::layout::ClothInputs;
use crate::compute::{BufferId, Buffers};
use crate::forces::{pressure, weight_relief};
use crate::handle::ClothId;
use crate::objects::{Change, Objects};
use crate::tuning::forces::{SETTLE_DRAG, SEWING_DRAG, SEWING_TIME};

/// Which kernels a frame's inputs need.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct InputPasses {
    pub inertia_scale: bool,
    pub damping: bool,
}

/// Ages the cloths by a frame that simulates `seconds`, once the objects' motions have advanced.
pub(super) fn upload(
    encoder: &mut wgpu::CommandEncoder,
    objects: &mut Objects,
    buffers: &mut Buffers,
    uploads: &mut Uploads,
    seconds: f64,
    is_damped: bool,
) -> InputPasses {
    let owners = inertia::owners(objects);
    let mut all = vec![ClothInputs::default(); owners.len()];
    for (key, cloth) in objects.cloths.iter_mut() {
        let (was_sewn_up, start_age, weight_relief) = (cloth.is_sewn_up(), cloth.sewing_age(), weight_relief(cloth));
        cloth.age += if cloth.is_paused { 0.0 } else { seconds };
        objects.changes.record_if(cloth.is_sewn_up() != was_sewn_up, Change::ClothSewn(ClothId(key)));
        let inputs = ClothInputs {
            drag: if cloth.is_open { SEWING_DRAG } else { SETTLE_DRAG * if is_damped { 1.0 } else { weight_relief } },
            weight_relief,
            pressure: pressure::at_age(cloth, cloth.age),
            sewing_progress: [start_age, cloth.sewing_age()].map(|age| (age / SEWING_TIME) as f32),
            ..inertia::advance(cloth, owners[key.slot as usize].as_ref(), seconds)
        };
        uploads.cloth(ClothId(key)).upload_air(encoder, buffers, ClothId(key), &inputs);
        all[key.slot as usize] = inputs;
    }
    let passes = InputPasses {
        inertia_scale: all.iter().any(|inputs| inputs.inertia_compensation != 0.0),
        damping: all.iter().any(|inputs| inputs.drag != 0.0),
    };
    let has_air = objects.cloths.values().any(|cloth| cloth.def.sealed || cloth.def.pressure != 0.0);
    if passes.inertia_scale || passes.damping || has_air {
        buffers.replace(encoder, BufferId::ClothInputs, &all);
    }
    passes
}
