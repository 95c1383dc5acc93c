//! Reports a lost device and exhausted GPU memory as errors.

use toile::Gpu;

use crate::failure::{Failure, Outcome};

/// Catches the errors that wgpu would otherwise panic on, such as running out of memory.
pub struct DeviceErrors(std::sync::mpsc::Receiver<String>);

impl DeviceErrors {
    pub fn watch(gpu: &Gpu) -> Self {
        let (sender, receiver) = std::sync::mpsc::sync_channel(1);
        let on_loss = sender.clone();
        gpu.device.set_device_lost_callback(move |_, cause| drop(on_loss.try_send(format!("it was lost: {cause}"))));
        // Only the first error is kept, because later errors are its consequences.
        gpu.device.on_uncaptured_error(std::sync::Arc::new(move |error: toile::wgpu::Error| {
            drop(sender.try_send(error.to_string()))
        }));
        Self(receiver)
    }

    pub fn check(&self) -> Outcome {
        self.0.try_recv().map_or(Ok(()), |error| {
            Err(Failure::other(format!(
                "the graphics device failed: {error}; if it ran out of memory, use coarser meshes"
            )))
        })
    }
}

#[cfg(test)]
mod tests {
    use toile::{Gpu, Playback, Scene};

    #[test]
    fn a_lost_device_is_an_error_that_says_so() {
        let gpu = Gpu::new().unwrap();
        let errors = super::DeviceErrors::watch(&gpu);
        let mut playback = Playback::new(&Scene::load("particles").unwrap(), &gpu.device, &gpu.queue).unwrap();
        gpu.run(|encoder| playback.step(encoder, 0.0)).unwrap();
        gpu.device.destroy();
        let world = playback.world_mut();
        let emitter = world.emitters().next().unwrap();
        let read = gpu.run(|encoder| world.step(encoder, 0.0).and(world.read_positions(encoder, emitter)));
        assert!(read.and_then(|positions| positions.wait()).is_err());
        gpu.device.poll(toile::wgpu::PollType::wait_indefinitely()).unwrap();
        assert!(format!("{:?}", errors.check().unwrap_err()).contains("graphics device failed"));
    }
}
