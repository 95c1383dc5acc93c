//! Asynchronous read-back of solver state: sleep, iteration counts and island sizes. It arrives a frame or two late.

use super::budget::StepBudget;
use crate::compute::layout::MAX_WORKGROUP_ROWS;
use crate::compute::{BufferId, Compute, LaunchShape, layout};
use crate::error::Result;
use crate::gpu::{AsyncCounters, device_lost};
use crate::objects::Objects;
use crate::tuning::step::{
    ITERATION_HEADROOM, ITERATION_MEMORY, MAX_SINGLE_WORKGROUP_TAIL, SINGLE_WORKGROUP_SERIAL, SINGLE_WORKGROUP_WIDE,
};

/// The staging buffer for the cloths' records.
struct Request {
    counters: AsyncCounters,
    cloth_count: u32,
    /// Of the last substep before the pending copy, in seconds.
    substep_duration: f32,
}

#[derive(Default)]
pub(super) struct Feedback {
    request: Option<Request>,
    /// Nothing has moved or changed since the pending copy was recorded.
    is_current: bool,
    /// The largest of the cloths' root mean square accelerations.
    pub acceleration: Option<f32>,
    pub is_all_asleep: bool,
    /// Some cloth touches cloth.
    has_cloth_contact: bool,
    /// In vertices.
    largest_island: u32,
    /// A decaying maximum of the iterations in recent solves.
    iterations: Option<f32>,
}

impl Feedback {
    /// For when something may have woken a cloth.
    pub fn invalidate_sleep(&mut self) {
        (self.is_current, self.is_all_asleep) = (false, false);
    }

    /// In a browser, a failed read-back is the only sign of a lost device.
    pub fn check(&self) -> Result<()> {
        self.request.as_ref().filter(|request| request.counters.has_failed).map_or(Ok(()), |_| Err(device_lost()))
    }

    /// Takes in the pending copy, if it has arrived.
    pub fn poll(&mut self) {
        let Some(request) = &mut self.request else { return };
        let Some(words) = request.counters.poll() else { return };
        let all = bytemuck::cast_slice::<_, layout::Cloth>(&words);
        let cloths = all.iter().filter(|cloth| cloth.setup.vertex_count != 0);
        let awake = cloths.filter(|cloth| cloth.state.is_asleep == 0);
        let changes = awake.clone().map(|cloth| (cloth.state.last_change_norm / cloth.state.mass).sqrt());
        self.acceleration = Some(changes.fold(0.0, f32::max) / request.substep_duration);
        self.is_all_asleep = self.is_current && awake.clone().next().is_none();
        let iterations = awake.clone().map(|cloth| cloth.state.iterations).max().unwrap_or(0) as f32;
        self.iterations = Some(iterations.max(ITERATION_MEMORY * self.iterations.unwrap_or(0.0)));
        self.has_cloth_contact = awake.clone().any(|cloth| cloth.state.touches_cloth != 0);
        let next = |cloth: &&layout::Cloth| all.get(cloth.state.next_member as usize);
        let island = |leader| std::iter::successors(Some(leader), next).map(|cloth| cloth.setup.vertex_count).sum();
        self.largest_island = awake.filter(|cloth| cloth.state.has_leader == 0).map(island).max().unwrap_or(0);
    }

    /// Records a copy of the cloths' state after a frame's substeps, unless one is pending.
    pub fn request(&mut self, encoder: &mut wgpu::CommandEncoder, compute: &Compute, substep_duration: f32) {
        let cloth_count = compute.cloth_count();
        self.request.take_if(|request| request.cloth_count != cloth_count);
        if self.request.is_none() {
            // A world with no memory for feedback only records more than it needs.
            let counters = AsyncCounters::new(&compute.device, BufferId::Cloths.bytes(&(0..cloth_count)).end);
            self.request = counters.ok().map(|counters| Request { counters, cloth_count, substep_duration });
        }
        if let Some(request) = &mut self.request
            && request.counters.request(encoder, compute.buffers.buffer(BufferId::Cloths))
        {
            (request.substep_duration, self.is_current) = (substep_duration, true);
        }
    }

    /// Whether the contacts' terms of the sparse product get a dispatch of their own. That saves a CPU adapter three
    /// quarters of their work, and gives the same bits. A GPU pays more for the dispatch than for the work.
    pub fn dispatches_contact_terms(&self, compute: &Compute) -> bool {
        compute.dispatcher.shape() == LaunchShape::Serial && self.has_cloth_contact
    }

    /// How many PCG iterations get dispatches of their own, before one workgroup takes the rest. None if all do.
    ///
    /// On a CPU adapter every number gives the same bits, so it may follow the late iteration counts. A GPU's compiler
    /// may round the two ways differently, so there it follows only the islands' size.
    pub fn dispatched_iterations(&self, objects: &Objects, compute: &Compute, budget: &StepBudget) -> Option<u32> {
        let size =
            objects.cloths.values().map(|cloth| cloth.vertices().len() as u32).fold(self.largest_island, u32::max);
        let ((factor, extra), usual_iterations) = (ITERATION_HEADROOM, budget.usual_iterations);
        // No more may be left than the workgroup will do, or the bits would follow the feedback's timing.
        let least = (budget.max_iterations + 2).saturating_sub(MAX_WORKGROUP_ROWS / size.max(1));
        match compute.dispatcher.shape() {
            _ if fits_single_dispatch(compute, size) => Some(least),
            _ if compute.truncates_loops => None,
            LaunchShape::Serial => {
                Some(self.iterations.map_or(usual_iterations / 2, |recent| (factor * recent) as u32 + extra).max(least))
            }
            LaunchShape::Wide => (size <= MAX_SINGLE_WORKGROUP_TAIL).then_some(least.max(usual_iterations * 4 / 9)),
        }
    }
}

/// Whether one dispatch solves an island of so many vertices from start to end.
pub(super) fn fits_single_dispatch(compute: &Compute, vertices: u32) -> bool {
    let limit = match compute.dispatcher.shape() {
        LaunchShape::Serial => SINGLE_WORKGROUP_SERIAL,
        LaunchShape::Wide => SINGLE_WORKGROUP_WIDE,
    };
    (vertices <= limit && !compute.truncates_loops) || compute.dispatcher.sharing_cores.is_some()
}
