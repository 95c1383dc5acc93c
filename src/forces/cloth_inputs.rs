//! What acts on a whole cloth: its owner's motion, its pressure, and the easing of sewing and settling.

use glam::DVec3;

use crate::error::{Result, check_range};
use crate::compute::layout::{ClothSetup, ClothInputs};
use crate::solve::{ActivePasses, BufferId};
use crate::world::cloth::Cloth;
use crate::world::handle::ClothId;
use crate::world::track::KinematicTarget;
use crate::{ClothDef, World};

/// Seams close in this many seconds, with no weight or wind. Those then come on over `WEIGHT_TIME`.
const SEWING_TIME: f64 = 0.8;
const WEIGHT_TIME: f64 = 0.4;
/// Pressure comes on over this many seconds, or slack cloth would burst outwards.
const FILLING_TIME: f64 = 0.5;
/// Per second. It damps a swing of about half a metre critically.
const EASING_DRAG: f32 = 8.0;

#[derive(Clone, Copy, Debug, Default)]
pub(in crate::world) struct Driven {
    /// The seconds that the cloth has been simulated for.
    pub age: f64,
    /// Its owner's in the last frame that had substeps, in m/s and in radians a second.
    pub velocity: DVec3,
    pub spin: DVec3,
}

impl Driven {
    pub fn new(def: &ClothDef) -> Self {
        Self { velocity: def.velocity.map(f64::from).into(), ..Self::default() }
    }
}

/// From 0 to 1, smoothly.
fn ramp(progress: f64) -> f32 {
    let progress = progress.clamp(0.0, 1.0);
    (progress * progress * (3.0 - 2.0 * progress)) as f32
}

impl Cloth {
    /// True for a cloth that has no seams, too.
    pub(in crate::world) fn is_sewn_up(&self) -> bool {
        !self.mesh.is_sewn() || self.driven.age >= SEWING_TIME
    }

    /// It is being sewn or blown up.
    pub(in crate::world) fn is_forming(&self) -> bool {
        (self.mesh.is_sewn() || self.def.pressure != 0.0) && self.driven.age < SEWING_TIME + WEIGHT_TIME
    }

    /// Moves on by `span` seconds.
    fn drive(&mut self, owner: Option<&KinematicTarget>, span: f64, is_settling: bool) -> ClothInputs {
        let last = self.driven;
        let (shift, turn) =
            owner.map_or((DVec3::ZERO, DVec3::ZERO), |track| track.simulated[0].motion_to(&track.simulated[1]));
        self.driven = Driven { age: last.age + span, velocity: shift / span, spin: turn / span };
        let lift = if self.mesh.is_sewn() { 1.0 - ramp((last.age - SEWING_TIME) / WEIGHT_TIME) } else { 0.0 };
        ClothInputs {
            motion: owner.map(KinematicTarget::motion).unwrap_or_default(),
            velocity: self.driven.velocity.as_vec3().into(),
            spin: self.driven.spin.as_vec3().into(),
            last_velocity: last.velocity.as_vec3().into(),
            last_spin: last.spin.as_vec3().into(),
            inertia_compensation: if owner.is_some() { 1.0 - self.def.inertia } else { 0.0 },
            drag: EASING_DRAG * if is_settling { 1.0 } else { lift },
            lift,
            pressure: self.def.pressure * ramp(self.driven.age / FILLING_TIME).powi(2),
            unsewn: [last.age, self.driven.age].map(|age| 1.0 - ramp(age / SEWING_TIME)),
            ..ClothInputs::default()
        }
    }
}

impl World {
    /// Sets [`ClothDef::inertia`].
    pub fn set_inertia(&mut self, cloth: ClothId, inertia: f32) -> Result<()> {
        let cloth = self.cloths.get_mut(cloth.0)?;
        ClothDef { inertia, ..cloth.def }.check(&cloth.mesh).map(|()| cloth.def.inertia = inertia)
    }

    /// Sets [`ClothDef::pressure`].
    pub fn set_pressure(&mut self, cloth: ClothId, pressure: f32) -> Result<()> {
        let cloth = self.cloths.get_mut(cloth.0)?;
        ClothDef { pressure, ..cloth.def }.check(&cloth.mesh)?;
        self.last_surroundings.take_if(|_| cloth.def.pressure != pressure);
        self.lists_outdated |= (std::mem::replace(&mut cloth.def.pressure, pressure) == 0.0) != (pressure == 0.0);
        Ok(())
    }

    /// A [`World::step`] in which the time stands still and all cloth is dragged towards rest. A
    /// second of them before the first frame lets cloth start as it would hang.
    pub fn settle(&mut self, encoder: &mut wgpu::CommandEncoder, elapsed: f32) -> Result<()> {
        check_range("elapsed", elapsed, 0.0, f32::INFINITY, "s")?;
        let time = self.clock.time;
        self.is_settling = true;
        let stepped = self.step(encoder, elapsed);
        (self.clock.time, self.is_settling) = (time, false);
        stepped
    }

    /// In a frame that simulates `span` seconds, after the tracks have moved on.
    pub(in crate::world) fn write_drives(&mut self, encoder: &mut wgpu::CommandEncoder, span: f64, needs: &mut ActivePasses) {
        let mut oldest_pins = vec![None; self.schedule.cloth_count as usize];
        for (_, pin) in self.pins.oldest_first() {
            oldest_pins[pin.cloth.0.slot as usize].get_or_insert(pin);
        }
        let mut cloth_inputs = vec![ClothInputs::default(); oldest_pins.len()];
        for (key, cloth) in self.cloths.iter_mut() {
            let guide_pin = cloth.follower.as_ref().and_then(|follower| self.pins.get(follower.pin.0).ok());
            let owner = guide_pin.or(oldest_pins[key.slot as usize]).map(|pin| &pin.track);
            let was_sewn_up = cloth.is_sewn_up();
            let drive = cloth.drive(owner, span, self.is_settling);
            // The last stitches leave the rest shape a little short of the panels'.
            let is_finished = cloth.is_sewn_up() != was_sewn_up;
            cloth.outdated.bending |= is_finished;
            self.lists_outdated |= is_finished;

            let air_velocity = drive.velocity.map(|speed| drive.inertia_compensation * speed);
            let setup = ClothSetup { air_velocity, wind_shielding: drive.lift, ..cloth.setup };
            if std::mem::replace(&mut cloth.setup, setup) != setup {
                self.buffers.write(encoder, BufferId::Cloths, key.slot, &[cloth.setup]);
            }
            needs.carrying |= drive.inertia_compensation != 0.0;
            needs.easing |= drive.drag != 0.0;
            cloth_inputs[key.slot as usize] = drive;
        }
        if needs.carrying || needs.easing || self.buffers.list_length(BufferId::PressureVertices) > 0 {
            self.buffers.replace(encoder, BufferId::ClothInputs, &cloth_inputs);
        }
    }
}
