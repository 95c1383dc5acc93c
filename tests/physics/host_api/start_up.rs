//! Opening a device, compiling kernels and reading back, each without blocking the host's thread.

use std::pin::pin;
use std::sync::Arc;
use std::task::{Context, Poll, Wake, Waker};
use std::thread::Thread;

use toile::{ClothDef, ClothMesh, ColliderDef, Gpu, Mesh, PinDef, Playback, Pose, Scene, Shape, World};

use super::sheet;
use crate::support::GPU;

#[test]
fn after_a_warm_up_on_other_threads_no_step_compiles_a_kernel() {
    for name in ["hang", "drape", "cape", "rope", "constraints"] {
        let scene = Scene::load(name).unwrap();
        let mut playback = Playback::unsettled(&scene, &GPU.device, &GPU.queue).unwrap();
        let warm_up = playback.world().warm_up_as_is();
        std::thread::scope(|scope| (0..2).for_each(|_| drop(scope.spawn(|| warm_up.compile_all().unwrap()))));
        assert_eq!((warm_up.compiled(), playback.world().warm_up_as_is().total()), (warm_up.total(), 0), "{name}");
        let compiled = playback.world().workload().compiled_kernels;
        (0..3).for_each(|_| GPU.run(|encoder| playback.step(encoder, scene.frame_time())).unwrap());
        assert!(compiled > 5 && playback.world().workload().compiled_kernels == compiled, "{name}");
    }
}

#[test]
fn after_an_empty_world_is_warmed_up_no_new_object_compiles_a_kernel() {
    let mut world = World::new(&GPU.device, &GPU.queue);
    world.warm_up().compile_all().unwrap();
    let compiled = world.workload().compiled_kernels;
    let step = |world: &mut World| (0..2).for_each(|_| GPU.run(|encoder| world.step(encoder, 1.0 / 60.0)).unwrap());
    let mut plain = ClothDef::default();
    plain.self_collision = false;
    let cloth = world.add_cloth(&sheet(), &plain).unwrap();
    step(&mut world);
    world.add_pin(cloth, &PinDef::new([0])).unwrap();
    for shape in [Shape::Plane, Shape::sphere(0.2)] {
        world.add_collider(&ColliderDef::new(shape).with_pose(Pose::at([0.0, -1.0, 0.0]))).unwrap();
        step(&mut world);
    }
    let large = ClothMesh::new(&Mesh::grid([50, 50], [1.0; 2]).unwrap()).unwrap();
    world.add_cloth(&large, &ClothDef::default().with_pose(Pose::at([0.0, 0.5, 0.0]))).unwrap();
    step(&mut world);
    drop(GPU.run(|encoder| world.pick(encoder, [0.0; 3], [1.0; 3])).unwrap());
    assert_eq!(world.workload().compiled_kernels, compiled);
}

#[test]
fn worlds_share_the_kernels_of_their_own_device_only() {
    let [first, second] = [(); 2].map(|()| Gpu::new().unwrap());
    let world = World::new(&first.device, &first.queue);
    let left = |gpu: &Gpu| World::new(&gpu.device, &gpu.queue).warm_up().total();
    let all = left(&first);
    assert!(world.warm_up_as_is().compile_next().unwrap());
    assert_eq!([left(&first), left(&second)], [all - 1, all]);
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
