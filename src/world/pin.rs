//! Holding vertices, and moving them.

use super::handle::Key;
use super::track::{Track, placement};
use super::{ClothId, PinId, World};
use crate::error::{Error, Result};
use crate::mesh::ClothMesh;
use crate::pose::Pose;
use crate::solve::layout::Anchor;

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
        let sources = &mesh.rest().sources;
        if let Some(vertex) = self.vertices.iter().find(|&&vertex| vertex as usize >= sources.len()) {
            let cause = format!("names vertex {vertex}, but the cloth's vertices run from 0 to {}", sources.len() - 1);
            return Err(Error::invalid("vertices", cause));
        }
        let held: Vec<u32> = self.vertices.iter().filter_map(|&vertex| sources[vertex as usize]).collect();
        if held.is_empty() {
            return Err(Error::invalid("vertices", "selects no vertex of any face, so the pin would hold nothing"));
        }
        Ok(held)
    }
}

pub(super) struct Pin {
    pub cloth: ClothId,
    pub vertices: Vec<u32>,
    pub track: Track,
}

impl Pin {
    pub fn anchor(&self) -> Anchor {
        Anchor { motion: self.track.motion(), shown: placement(&self.track.shown) }
    }
}

/// What marks a vertex as held by this pin: never zero, and not that of the slot's last few pins.
fn holder(pin: Key) -> u32 {
    (pin.generation % 0xffff + 1) as u32 * 0x1_0000 + pin.slot
}

impl World {
    /// Holds vertices where they are. A vertex in several pins follows the latest.
    pub fn add_pin(&mut self, cloth: ClothId, def: &PinDef) -> Result<PinId> {
        let held = self.cloths.get_mut(cloth.0)?;
        let frame = def.frame.unwrap_or(held.def.pose);
        frame.check()?;
        let key =
            self.pins.insert(|| Ok(Pin { cloth, vertices: def.resolve(&held.mesh)?, track: Track::new(frame) }))?;
        held.outdated.pins = true;
        Ok(PinId(key))
    }

    /// Moves a pin's frame to `pose` over the next step, whose output shows it there.
    pub fn move_pin(&mut self, pin: PinId, pose: Pose) -> Result<()> {
        pose.check()?;
        self.pins.get_mut(pin.0)?.track.target = pose;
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
        pin.vertices.iter().for_each(|&vertex| holders[vertex as usize] = holder(key));
    }
    holders
}
