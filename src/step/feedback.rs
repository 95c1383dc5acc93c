//! What the CPU has last heard of the cloths' state. It arrives a frame or two late, with no waiting.

#[cfg(test)]
mod tests;

use super::World;
use crate::gpu::AsyncCounters;
use crate::compute::layout;
use crate::solve::{LaunchShape, BufferId};

/// The most vertices that one workgroup solves faster than dispatches would, by launch shape.
const WHOLE_IN_SERIAL: u32 = 2048;
const WHOLE_IN_WIDE: u32 = 1024;
/// Past this, one workgroup of a GPU is too slow even for a solve's last few iterations.
const FINISHED_IN_WIDE: u32 = 16_384;

#[derive(Default)]
pub(super) struct Tidings {
    /// With the cloths that it is for, and the length of the substep that it measures.
    watch: Option<(AsyncCounters, u32, f32)>,
    /// Nothing has moved or changed since the watch was asked.
    is_current: bool,
    /// The root mean square one of the most agitated cloth.
    pub acceleration: Option<f32>,
    pub is_all_asleep: bool,
    /// In vertices.
    largest_island: u32,
    /// The most that a solve has taken of late.
    iterations: Option<f32>,
}

impl Tidings {
    pub fn outdate(&mut self) {
        (self.is_current, self.is_all_asleep) = (false, false);
    }

    pub fn take_in(&mut self) {
        let Some((words, duration)) = self.watch.as_mut().and_then(|(watch, _, step)| Some((watch.take()?, *step)))
        else {
            return;
        };
        let all = bytemuck::cast_slice::<_, layout::Cloth>(&words);
        let cloths = all.iter().filter(|cloth| cloth.setup.vertex_count != 0);
        let awake = cloths.filter(|cloth| cloth.state.is_asleep == 0);
        let changes = awake.clone().map(|cloth| (cloth.state.last_change_norm / cloth.state.mass).sqrt());
        self.acceleration = Some(changes.fold(0.0, f32::max) / duration);
        self.is_all_asleep = self.is_current && awake.clone().next().is_none();
        let iterations = awake.clone().map(|cloth| cloth.state.iterations).max().unwrap_or(0) as f32;
        self.iterations = Some(iterations.max(0.85 * self.iterations.unwrap_or(0.0)));
        let next = |cloth: &&layout::Cloth| all.get(cloth.state.next_member as usize);
        let island = |leader| std::iter::successors(Some(leader), next).map(|cloth| cloth.setup.vertex_count).sum();
        self.largest_island = awake.filter(|cloth| cloth.state.has_leader == 0).map(island).max().unwrap_or(0);
    }
}

impl World {
    /// After a frame's substeps.
    pub(super) fn ask_for_tidings(&mut self, encoder: &mut wgpu::CommandEncoder) {
        let (tidings, count) = (&mut self.tidings, self.schedule.cloth_count);
        tidings.watch.take_if(|(_, watched, _)| *watched != count);
        let new = || (AsyncCounters::new(&self.device, BufferId::Cloths.bytes(&(0..count)).end), count, 0.0);
        let (watch, _, duration) = tidings.watch.get_or_insert_with(new);
        if watch.ask(encoder, self.buffers.buffer(BufferId::Cloths)) {
            (*duration, tidings.is_current) = (self.plan.duration as f32, true);
        }
    }

    /// Any number gives the same motion, so it may follow the tidings. On a GPU, whose compiler may
    /// round the two ways differently, it follows only the islands' size.
    pub(super) fn rounds_before_finish(&self) -> Option<u32> {
        let sizes = self.cloths.iter().map(|(_, cloth)| cloth.vertices().len() as u32);
        let size = sizes.fold(self.tidings.largest_island, u32::max);
        let budget = self.plan.max_iterations;
        match self.schedule.shape {
            _ if self.cuts_loops_short => None,
            LaunchShape::Serial if size <= WHOLE_IN_SERIAL => Some(0),
            LaunchShape::Serial => Some(self.tidings.iterations.map_or(budget / 2, |usual| (1.1 * usual) as u32 + 3)),
            LaunchShape::Wide if size <= WHOLE_IN_WIDE => Some(0),
            LaunchShape::Wide => (size <= FINISHED_IN_WIDE).then_some(budget * 2 / 3),
        }
    }
}
