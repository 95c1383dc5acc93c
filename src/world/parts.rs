//! The world, and the parts that it is made of.

use crate::compute::{Compute, LaunchShape};
use crate::error::Result;
use crate::objects::Objects;
use crate::step::{Parts, Stepper, Systems};

/// Cloths, with the pins, colliders, gravity and air that act on them, on one device.
///
/// A world never submits, polls or waits. Changes are noted on the CPU, and reach the GPU through
/// the next method that takes an encoder; submit every such encoder, in order.
pub struct World {
    pub(super) objects: Objects,
    pub(super) systems: Systems,
    pub(super) compute: Compute,
    pub(super) stepper: Stepper,
}

impl World {
    /// An empty world with Earth's gravity and still air. The device needs no optional feature,
    /// and only wgpu's default limits. On a device with lower ones, adding a cloth and stepping are errors.
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        Self::with_shape(device, queue, LaunchShape::of(device))
    }

    pub(super) fn with_shape(device: &wgpu::Device, queue: &wgpu::Queue, shape: LaunchShape) -> Self {
        Self {
            objects: Objects::default(),
            systems: Systems::new(),
            compute: Compute::new(device, queue, shape),
            stepper: Stepper::default(),
        }
    }

    /// The stepper, and what it works on.
    pub(super) fn split(&mut self) -> (&mut Stepper, Parts<'_>) {
        (
            &mut self.stepper,
            Parts { objects: &mut self.objects, systems: &mut self.systems, compute: &mut self.compute },
        )
    }

    /// Brings the GPU up to date, outside a step.
    pub(super) fn upload(&mut self, encoder: &mut wgpu::CommandEncoder) -> Result<()> {
        let (stepper, mut parts) = self.split();
        stepper.upload(encoder, &mut parts)
    }
}

impl std::fmt::Debug for World {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("World")
            .field("time", &self.stepper.clock().time)
            .field("cloths", &self.objects.cloths.iter().count())
            .finish_non_exhaustive()
    }
}
