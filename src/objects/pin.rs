//! Holding vertices, and moving them.

use super::handle::Key;
use super::track::{KinematicTarget, placement};
use super::{ClothId, PinId, World};
use crate::error::{Error, Result};
use crate::mesh::ClothMesh;
use crate::pose::Pose;
use crate::compute::layout::PinFrame;

/// Vertices to hold. They keep the places that they have now in a frame, which
/// [`World::move_pin`] then moves, as a bone moves what is attached to it.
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

pub(super) struct Pin {
    pub cloth: ClothId,
    pub vertices: Vec<u32>,
    pub track: KinematicTarget,
}

impl Pin {
    pub fn anchor(&self) -> PinFrame {
        PinFrame { motion: self.track.motion(), interpolated: placement(&self.track.interpolated) }
    }
}

/// What marks a vertex as held by this pin: never zero, and not that of the slot's last few pins.
pub(super) fn pin_tag(pin: Key) -> u32 {
    (pin.generation % 0xffff + 1) as u32 * 0x1_0000 + pin.slot
}

impl World {
    /// Holds vertices where they are. A vertex in several pins follows the latest.
    pub fn add_pin(&mut self, cloth: ClothId, def: &PinDef) -> Result<PinId> {
        let held = self.cloths.get_mut(cloth.0)?;
        let frame = def.frame.unwrap_or(held.def.pose);
        frame.check()?;
        let key =
            self.pins.insert(|| Ok(Pin { cloth, vertices: def.resolve(&held.mesh)?, track: KinematicTarget::new(frame) }))?;
        held.outdated.pins = true;
        Ok(PinId(key))
    }

    /// Moves a pin's frame to `pose` over the next step, whose output shows it there.
    pub fn move_pin(&mut self, pin: PinId, pose: Pose) -> Result<()> {
        pose.check()?;
        self.pins.get_mut(pin.0)?.track.target = pose;
        Ok(())
    }

    /// The input's vertices that any pin holds, in order. Of vertices welded together, only the first is listed.
    pub fn pinned_vertices(&self, cloth: ClothId) -> Result<Vec<u32>> {
        let inputs = &self.cloths.get(cloth.0)?.mesh.rest().input_indices;
        let held = self.pins.iter().filter(|(_, pin)| pin.cloth == cloth).flat_map(|(_, pin)| &pin.vertices);
        let held: std::collections::BTreeSet<_> = held.map(|&vertex| inputs[vertex as usize]).collect();
        Ok(held.into_iter().collect())
    }

    /// Takes one of the input's vertices out of every pin. A pin that is left empty stays valid.
    pub fn release_vertex(&mut self, cloth: ClothId, vertex: u32) -> Result<()> {
        let held = self.cloths.get_mut(cloth.0)?;
        let source = held.mesh.simulated_index("vertex", vertex)?;
        for (_, pin) in self.pins.iter_mut().filter(|(_, pin)| pin.cloth == cloth) {
            pin.vertices.retain(|&vertex| Some(vertex) != source);
        }
        held.outdated.pins = true;
        Ok(())
    }

    /// Lets a pin's vertices go, with the velocity that they have.
    pub fn remove_pin(&mut self, pin: PinId) -> Result<()> {
        let removed = self.pins.remove(pin.0)?;
        self.cloths.get_mut(removed.cloth.0)?.outdated.pins = true;
        Ok(())
    }
}

/// For each simulated vertex of a cloth, the pin that holds it, or zero.
pub(super) fn holders<'a>(pins: impl Iterator<Item = (Key, &'a Pin)>, cloth: ClothId, vertex_count: usize) -> Vec<u32> {
    let mut pins: Vec<_> = pins.filter(|(_, pin)| pin.cloth == cloth).collect();
    pins.sort_by_key(|(key, _)| key.generation);
    let mut holders = vec![0; vertex_count];
    for (key, pin) in pins {
        pin.vertices.iter().for_each(|&vertex| holders[vertex as usize] = pin_tag(key));
    }
    holders
}
