//! Tells when cloth and rigid bodies have come to rest, from how far they move between frames.

use glam::{Quat, Vec3};
use toile::{Gpu, World};

/// In m/s.
const REST_SPEED: f32 = 0.01;
/// The seconds for which cloth must stay under that speed, so that the top of a swing does not pass for rest.
const REST_TIME: f32 = 0.1;
/// In metres: a rigid body is judged by a point this far along each of its axes.
const BODY_ARM: f32 = 0.1;

#[derive(Default)]
pub struct RestDetector {
    previous: Option<Vec<[f32; 3]>>,
    still_time: f32,
    is_sewing: bool,
}

impl RestDetector {
    /// Takes in the frame that follows the last one seen.
    pub fn observe(&mut self, gpu: &Gpu, world: &mut World) -> toile::Result<()> {
        let pending: Vec<_> =
            gpu.run(|encoder| world.cloths().map(|cloth| world.read_positions(encoder, cloth)).collect())?;
        let mut positions = pending.into_iter().map(|cloth| cloth.wait()).collect::<toile::Result<Vec<_>>>()?.concat();
        for body in world.bodies() {
            let pose = gpu.run(|encoder| world.read_body(encoder, body))?.wait()?.pose;
            let rotation = Quat::from_array(pose.rotation());
            positions
                .extend(Vec3::AXES.map(|axis| (Vec3::from(pose.position()) + rotation * axis * BODY_ARM).to_array()));
        }
        let frame_time = world.solver().frame_time;
        let is_slow = |(&now, &before): (&[f32; 3], &[f32; 3])| {
            Vec3::from(now).distance(before.into()) <= REST_SPEED * frame_time
        };
        let is_still = self.previous.as_ref().is_some_and(|previous| positions.iter().zip(previous).all(is_slow));
        self.still_time = if is_still { self.still_time + frame_time } else { 0.0 };
        self.is_sewing = world.cloths().any(|cloth| world.is_sewing(cloth).unwrap_or(false));
        self.previous = Some(positions);
        Ok(())
    }

    /// Whether no vertex moved faster than the rest speed in the last frame.
    pub fn is_at_rest(&self) -> bool {
        self.still_time > 0.0
    }

    /// Whether a bake that waits for rest may end.
    pub fn has_settled(&self) -> bool {
        self.still_time >= REST_TIME && !self.is_sewing
    }
}
