//! Pins: vertices that are fixed in a frame which the host moves.

use super::kinematic_target::{KinematicTarget, split_pose};
use crate::compute::layout::PinFrame;
use crate::error::{Error, Result};
use crate::handle::{ClothId, Key};
use crate::mesh::ClothMesh;
use crate::pose::Pose;

/// Vertices to hold. They keep the places that they have now in a frame, which
/// [`World::move_pin`](crate::World::move_pin) then moves, as a bone moves what is attached to it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PinDef {
    /// Indices of the input's vertices.
    pub vertices: Vec<u32>,
    /// Where the frame is now. By default it is the pose that the cloth was added with.
    pub frame: Option<Pose>,
}

impl PinDef {
    /// Holds these of the input's vertices.
    pub fn new(vertices: impl IntoIterator<Item = u32>) -> Self {
        Self { vertices: vertices.into_iter().collect(), frame: None }
    }

    /// The same, held in a frame that is now at `frame`.
    #[must_use]
    pub fn with_frame(self, frame: Pose) -> Self {
        Self { frame: Some(frame), ..self }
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

pub(crate) struct Pin {
    pub cloth: ClothId,
    /// Indices of simulated vertices.
    pub vertices: Vec<u32>,
    pub motion: KinematicTarget,
}

impl Pin {
    pub fn record(&self) -> PinFrame {
        PinFrame { motion: self.motion.record(), interpolated: split_pose(&self.motion.interpolated) }
    }
}

/// The word that marks a vertex as held by this pin: never zero, and not that of the slot's last few pins.
pub(crate) fn pin_tag(pin: Key) -> u32 {
    (pin.generation % 0xffff + 1) as u32 * 0x1_0000 + pin.slot
}
