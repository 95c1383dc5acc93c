//! Opening a device, compiling kernels and reading back, each without blocking the host's thread.

use std::pin::pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::{Context, Poll, Wake, Waker};

use toile::{ClothDef, Gpu, Playback, Scene, World, wgpu};

use super::sheet;
use crate::support::GPU;

#[test]
fn after_a_warm_up_on_other_threads_no_step_compiles_a_kernel() {
    for name in ["hang", "drape", "cape", "rope", "constraints"] {
        let scene = Scene::load_with(name, &[] as &[&str]).unwrap();
        let mut playback = Playback::new(&scene, &GPU.device, &GPU.queue).unwrap();
        let warm_up = playback.world().warm_up();
        assert!(warm_up.total() > 5 && warm_up.compiled() == 0);
        std::thread::scope(|scope| (0..2).for_each(|_| drop(scope.spawn(|| warm_up.compile_all().unwrap()))));
        assert_eq!((warm_up.compiled(), playback.world().warm_up().total()), (warm_up.total(), 0), "{name}");
        let compiled = playback.world().workload().compiled_kernels;
        (0..3).for_each(|_| GPU.run(|encoder| playback.step(encoder, scene.frame_time())).unwrap());
        assert_eq!(playback.world().workload().compiled_kernels, compiled, "{name}");
    }
}

#[derive(Default)]
struct Flag(AtomicBool);

impl Wake for Flag {
    fn wake(self: Arc<Self>) {
        self.0.store(true, Ordering::SeqCst);
    }
}

#[test]
fn a_requested_device_wakes_the_task_that_awaits_a_readback() {
    let Gpu { device, queue, .. } = pollster::block_on(Gpu::request()).unwrap();
    let mut world = World::new(&device, &queue);
    let cloth = world.add_cloth(&sheet(), &ClothDef::default()).unwrap();
    let mut encoder = device.create_command_encoder(&Default::default());
    world.step(&mut encoder, 0.0).unwrap();
    let mut readback = pin!(world.read_positions(&mut encoder, cloth).unwrap());

    let flag = Arc::new(Flag::default());
    let waker = Waker::from(flag.clone());
    assert!(readback.as_mut().poll(&mut Context::from_waker(&waker)).is_pending());
    queue.submit([encoder.finish()]);
    device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
    assert!(flag.0.load(Ordering::SeqCst));
    let Poll::Ready(positions) = readback.poll(&mut Context::from_waker(&waker)) else { panic!("still pending") };
    assert_eq!(positions.unwrap(), sheet().positions());
}
