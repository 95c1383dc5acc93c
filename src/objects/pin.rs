//! Pins: vertices that are fixed in a frame which the host moves.

use super::kinematic_target::{KinematicTarget, split_pose};
use crate::compute::layout::PinFrame;
use crate::error::{Error, Result, check_range};
use crate::handle::{ClothId, ColliderId, Key};
use crate::mesh::ClothMesh;
use crate::pose::Pose;
use crate::tuning::step::PIN_TIME_TOLERANCE;

/// Vertices to hold. They keep the places that they have now in a frame, which
/// [`World::move_pin`](crate::World::move_pin) then moves, as a bone moves what is attached to it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PinDef {
    /// Indices of the input's vertices.
    pub vertices: Vec<u32>,
    /// Where the frame is now. By default it is the pose that the cloth was added with.
    pub frame: Option<Pose>,
    /// A rigid body that takes the frame's place. The vertices go with it, and pull on it. They and their triangles do not
    /// collide with it.
    pub body: Option<ColliderId>,
    /// The [time](crate::World::time) at which it takes hold of its vertices, where they then are. 0 by default.
    pub start: f64,
    /// The time at which it lets go. By default it never does.
    pub end: Option<f64>,
    /// Whether the frame's origin moves to the vertices' centroid as the pin takes hold.
    pub(crate) is_centred: bool,
}

impl PinDef {
    /// Holds these of the input's vertices.
    pub fn new(vertices: impl IntoIterator<Item = u32>) -> Self {
        Self { vertices: vertices.into_iter().collect(), ..Self::default() }
    }

    /// The same, held in a frame that is now at `frame`.
    #[must_use]
    pub fn with_frame(self, frame: Pose) -> Self {
        Self { frame: Some(frame), ..self }
    }

    /// The same, holding only from the time `start` until `end`, in seconds.
    #[must_use]
    pub fn with_times(self, start: f64, end: Option<f64>) -> Self {
        Self { start, end, ..self }
    }

    /// Its timing, as of the time `now`.
    pub(crate) fn timing(&self, now: f64) -> Result<PinTiming> {
        let (start, end) = (self.start, self.end.unwrap_or(f64::INFINITY));
        check_range("start", start, 0.0, 1e9, "s")?;
        if end.is_nan() || end < start {
            let cause = format!("is {end} s, before the pin's `start` at {start} s; make it later, or leave it out");
            return Err(Error::invalid("end", cause));
        }
        let mut timing = PinTiming { start, end, is_centred: self.is_centred, is_holding: false, needs_centre: false };
        timing.update(now, 0.0);
        Ok(timing)
    }

    /// The same, held by a rigid body in place of a frame.
    #[must_use]
    pub fn on_body(self, body: ColliderId) -> Self {
        Self { body: Some(body), frame: None, ..self }
    }

    /// The simulated vertices that it holds.
    pub(crate) fn resolve(&self, mesh: &ClothMesh) -> Result<Vec<u32>> {
        let sources = self.vertices.iter().filter_map(|&vertex| mesh.simulated_index("vertices", vertex).transpose());
        let held: Vec<u32> = sources.collect::<Result<_>>()?;
        if held.is_empty() {
            return Err(Error::invalid("vertices", "selects no vertex of any face, so the pin would hold nothing"));
        }
        Ok(held)
    }
}

/// When a pin holds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PinTiming {
    pub start: f64,
    pub end: f64,
    pub is_centred: bool,
    pub is_holding: bool,
    /// Whether the GPU has yet to find the centroid of a centred pin.
    pub needs_centre: bool,
}

impl PinTiming {
    pub const ALWAYS: Self =
        Self { start: 0.0, end: f64::INFINITY, is_centred: false, is_holding: true, needs_centre: false };

    /// Has it hold in the frame of `elapsed` seconds from `now` if any of its time is in that frame. Returns whether that
    /// is a change.
    pub fn update(&mut self, now: f64, elapsed: f64) -> bool {
        let has_started = self.start < now + (elapsed - PIN_TIME_TOLERANCE).max(PIN_TIME_TOLERANCE);
        let holds = has_started && self.start.max(now + PIN_TIME_TOLERANCE) < self.end;
        let has_changed = std::mem::replace(&mut self.is_holding, holds) != holds;
        self.needs_centre |= has_changed;
        has_changed
    }
}

pub(crate) struct Pin {
    pub cloth: ClothId,
    /// Indices of simulated vertices.
    pub vertices: Vec<u32>,
    pub motion: KinematicTarget,
    pub timing: PinTiming,
    /// The rigid body that it belongs to. Its `motion` is then unused.
    pub body: Option<ColliderId>,
}

impl Pin {
    /// Refuses a pin that belongs to a body, for what only a pin with a frame of its own can do.
    pub fn check_kinematic(&self) -> Result<()> {
        let cause = "belongs to a rigid body, which moves it; call `set_body_pose` or `set_body_velocity`";
        self.body.map_or(Ok(()), |_| Err(Error::invalid("pin", cause)))
    }

    pub fn record(&self) -> PinFrame {
        PinFrame { motion: self.motion.record(), interpolated: split_pose(&self.motion.interpolated) }
    }
}

/// The word that marks a vertex as held by this pin: never zero, and not that of the slot's last few pins.
pub(crate) fn pin_tag(pin: Key) -> u32 {
    (pin.generation % 0xffff + 1) as u32 * 0x1_0000 + pin.slot
}
