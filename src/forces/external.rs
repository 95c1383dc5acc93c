//! Forces and impulses from the host.

use glam::Vec3;

use crate::compute::layout::Load;
use crate::compute::{BufferId, Buffers};
use crate::objects::Objects;

/// Uses up the loads in a frame that simulates `seconds`. Impulses wait for a frame that simulates any time; forces
/// need not, as an earlier frame's substeps have covered this frame's time.
pub(crate) fn upload(encoder: &mut wgpu::CommandEncoder, objects: &mut Objects, buffers: &mut Buffers, seconds: f32) {
    let mut loads = Vec::new();
    for (key, cloth) in objects.cloths.iter_mut() {
        let mut forces = std::mem::take(&mut cloth.loads.forces);
        if seconds > 0.0 && !cloth.is_paused {
            for (vertex, impulse) in std::mem::take(&mut cloth.loads.impulses) {
                *forces.entry(vertex).or_default() += impulse / seconds;
            }
            let first = cloth.allocation.first_vertex();
            let load = |(vertex, force): (u32, Vec3)| Load {
                force: force.into(),
                vertex: first + vertex,
                cloth: key.slot,
                ..Load::default()
            };
            loads.extend(forces.into_iter().map(load));
        }
    }
    buffers.replace_list(encoder, BufferId::Loads, loads);
}
