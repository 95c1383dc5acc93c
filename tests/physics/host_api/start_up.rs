//! Opening a device, compiling kernels and reading back, each without blocking the host's thread.

use std::pin::pin;
use std::sync::Arc;
use std::task::{Context, Poll, Wake, Waker};
use std::thread::Thread;

use toile::{ClothDef, Gpu, Playback, Scene, World};

use super::sheet;
use crate::support::GPU;

#[test]
fn after_a_warm_up_on_other_threads_no_step_compiles_a_kernel() {
    for name in ["hang", "drape", "cape", "rope", "constraints"] {
        // Settling would compile the kernels at once.
        let scene = Scene::load_with(name, &["settle=0"]).unwrap();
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

struct Unpark(Thread);

impl Wake for Unpark {
    fn wake(self: Arc<Self>) {
        self.0.unpark();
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

    let waker = Waker::from(Arc::new(Unpark(std::thread::current())));
    assert!(readback.as_mut().poll(&mut Context::from_waker(&waker)).is_pending());
    queue.submit([encoder.finish()]);
    let positions = loop {
        std::thread::park();
        if let Poll::Ready(positions) = readback.as_mut().poll(&mut Context::from_waker(&waker)) {
            break positions;
        }
    };
    assert_eq!(positions.unwrap(), sheet().positions());
}
