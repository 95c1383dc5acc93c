//! Pinning vertices, and moving them.

use super::parts::World;
use crate::error::{Error, Result};
use crate::handle::{ClothId, PinId};
use crate::objects::{Change, KinematicTarget, Pin, PinDef, not_a_body};
use crate::pose::Pose;
use std::collections::BTreeSet;

impl World {
    /// Holds vertices where they are, or where they will be at the pin's `start`. A vertex in several pins follows the
    /// latest of those that hold.
    pub fn add_pin(&mut self, cloth: ClothId, def: &PinDef) -> Result<PinId> {
        let pinned = self.objects.cloths.get(cloth.0)?;
        let frame = def.frame.unwrap_or(pinned.def.pose);
        frame.check()?;
        if let Some(body) = def.body {
            self.objects.colliders.get(body.0)?.body.as_ref().ok_or_else(not_a_body)?;
            if def.frame.is_some() {
                return Err(Error::invalid(
                    "frame",
                    "has no meaning for a pin on a `body`, whose frame it takes; remove it",
                ));
            }
        }
        def.resolve(&pinned.welded_mesh)?;
        let timing = def.timing(self.time())?;
        if def.start < pinned.sewn_at() {
            self.objects.weld_before_holding(cloth, &def.vertices);
        }
        let pinned = self.objects.cloths.get(cloth.0)?;
        let pin = || {
            Ok(Pin {
                cloth,
                vertices: def.resolve(&pinned.mesh)?,
                motion: KinematicTarget::new(frame),
                timing,
                body: def.body,
            })
        };
        let id = PinId(self.objects.pins.insert(pin)?);
        self.objects.changes.record(Change::Pins(cloth));
        Ok(id)
    }

    /// Moves a pin's frame to `pose` over the next step, whose output shows it there.
    pub fn move_pin(&mut self, pin: PinId, pose: Pose) -> Result<()> {
        pose.check()?;
        let pin = self.objects.pins.get_mut(pin.0)?;
        pin.check_kinematic().map(|()| pin.motion.target = pose)
    }

    /// The pins that the host has added, in the order in which they were added.
    pub fn pins(&self) -> impl Iterator<Item = PinId> + use<> {
        let of_guides: BTreeSet<_> = self.objects.followers().map(|(.., follower)| follower.pin).collect();
        self.objects.pins.keys_oldest_first().map(PinId).filter(move |pin| !of_guides.contains(pin))
    }

    /// A pin's cloth, the vertices that it still holds, and its body or else its frame as the last step showed it.
    pub fn pin(&self, pin: PinId) -> Result<(ClothId, PinDef)> {
        let pin = self.objects.pins.get(pin.0)?;
        let inputs = &self.objects.cloths.get(pin.cloth.0)?.mesh.rest().input_indices;
        let def = PinDef::new(pin.vertices.iter().map(|&vertex| inputs[vertex as usize]));
        let end = Some(pin.timing.end).filter(|end| end.is_finite());
        let def = if let Some(body) = pin.body { def.on_body(body) } else { def.with_frame(pin.motion.interpolated) };
        Ok((pin.cloth, def.with_times(pin.timing.start, end)))
    }

    /// The input's vertices that any pin holds now, in order. Of vertices welded together, only the first is listed.
    pub fn pinned_vertices(&self, cloth: ClothId) -> Result<Vec<u32>> {
        let inputs = &self.objects.cloths.get(cloth.0)?.mesh.rest().input_indices;
        let pins = self.objects.pins.values().filter(|pin| pin.cloth == cloth && pin.timing.is_holding);
        let pinned = pins.flat_map(|pin| &pin.vertices);
        Ok(pinned.map(|&vertex| inputs[vertex as usize]).collect::<BTreeSet<_>>().into_iter().collect())
    }

    /// Takes one of the input's vertices out of every pin that holds it now. A pin that is left empty stays valid.
    pub fn release_vertex(&mut self, cloth: ClothId, vertex: u32) -> Result<()> {
        let released = self.objects.cloths.get(cloth.0)?.mesh.simulated_index("vertex", vertex)?;
        for pin in self.objects.pins.values_mut().filter(|pin| pin.cloth == cloth && pin.timing.is_holding) {
            pin.vertices.retain(|&vertex| Some(vertex) != released);
        }
        self.objects.changes.record(Change::Pins(cloth));
        Ok(())
    }

    /// Lets a pin's vertices go, with the velocity that they have.
    pub fn remove_pin(&mut self, pin: PinId) -> Result<()> {
        self.objects.remove_pin(pin)
    }
}
