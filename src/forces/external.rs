//! Forces and impulses from the host.

use std::collections::BTreeMap;

use glam::Vec3;

use super::{ClothId, World};
use crate::error::{Result, check_vector};
use crate::solve::BufferId;
use crate::compute::layout::Load;

/// By simulated vertex.
#[derive(Clone, Debug, Default)]
pub(super) struct Loads {
    pub forces: BTreeMap<u32, Vec3>,
    pub impulses: BTreeMap<u32, Vec3>,
}

impl World {
    /// Pushes on one of the input's vertices with a force in newtons, during the next step.
    /// Call it before each step for a lasting force. Forces add up; a pinned vertex ignores them.
    pub fn apply_force(&mut self, cloth: ClothId, vertex: u32, force: [f32; 3]) -> Result<()> {
        check_vector("force", force, 1e6, "N")?;
        let cloth = self.cloths.get_mut(cloth.0)?;
        if let Some(vertex) = cloth.mesh.simulated_index("vertex", vertex)? {
            *cloth.loads.forces.entry(vertex).or_default() += Vec3::from(force);
        }
        Ok(())
    }

    /// Gives one of the input's vertices an impulse in N·s, spread over the next step.
    pub fn apply_impulse(&mut self, cloth: ClothId, vertex: u32, impulse: [f32; 3]) -> Result<()> {
        check_vector("impulse", impulse, 1e4, "N·s")?;
        let cloth = self.cloths.get_mut(cloth.0)?;
        if let Some(vertex) = cloth.mesh.simulated_index("vertex", vertex)? {
            *cloth.loads.impulses.entry(vertex).or_default() += Vec3::from(impulse);
        }
        Ok(())
    }

    /// Uses up the loads in a frame that simulates `span` seconds. Impulses wait for a frame that
    /// simulates any; forces need not, as an earlier frame's substeps have covered this one's time.
    pub(super) fn write_loads(&mut self, encoder: &mut wgpu::CommandEncoder, span: f32) {
        let mut loads = Vec::new();
        for (key, cloth) in self.cloths.iter_mut() {
            let mut forces = std::mem::take(&mut cloth.loads.forces);
            if span > 0.0 {
                for (vertex, impulse) in std::mem::take(&mut cloth.loads.impulses) {
                    *forces.entry(vertex).or_default() += impulse / span;
                }
                let first = cloth.at.first_vertex();
                let load = |(vertex, force): (u32, Vec3)| Load {
                    force: force.into(),
                    vertex: first + vertex,
                    cloth: key.slot,
                    ..Load::default()
                };
                loads.extend(forces.into_iter().map(load));
            }
        }
        self.buffers.replace_list(encoder, BufferId::Loads, loads);
    }
}
