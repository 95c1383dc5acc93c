//! A device that is lost, too small or unfit gives errors, and no panic.

use toile::{ClothDef, Error, Gpu, Mesh, Scene, World, wgpu};

use super::sheet;

fn open(limits: wgpu::Limits) -> Gpu {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default())).unwrap();
    let descriptor = wgpu::DeviceDescriptor { required_limits: limits, ..Default::default() };
    let (device, queue) = pollster::block_on(adapter.request_device(&descriptor)).unwrap();
    Gpu::from_device(&device, &queue)
}

#[track_caller]
fn assert_device_error<T: std::fmt::Debug>(outcome: toile::Result<T>, words: &str) {
    assert!(matches!(&outcome, Err(Error::Device(cause)) if cause.contains(words)), "{outcome:?}");
}

#[test]
fn every_call_on_a_lost_device_is_an_error_that_changes_nothing() {
    let gpu = open(wgpu::Limits::default());
    let mut world = World::new(&gpu.device, &gpu.queue);
    let cloth = world.add_cloth(&sheet(), &ClothDef::default()).unwrap();
    let snapshot = gpu.run(|encoder| world.step(encoder, 0.0).map(|()| world.read_snapshot(encoder)));
    let snapshot = snapshot.unwrap().wait().unwrap();
    let pending = gpu.submit(|encoder| world.read_positions(encoder, cloth)).unwrap();
    gpu.device.destroy();

    assert_device_error(pending.wait(), "lost");
    let encoder = &mut gpu.device.create_command_encoder(&Default::default());
    assert_device_error(world.step(encoder, 1.0 / 60.0), "lost");
    assert_device_error(world.restore(encoder, &snapshot), "lost");
    assert_device_error(world.add_cloth(&sheet(), &ClothDef::default()), "lost");
    assert_device_error(world.read_positions(encoder, cloth).and_then(|positions| positions.wait()), "lost");
    assert_device_error(world.read_statistics(encoder, cloth), "lost");
    assert_device_error(world.read_snapshot(encoder).try_get(), "lost");
    assert_device_error(world.read_contact_statistics(encoder).wait(), "lost");
    assert_device_error(world.warm_up().compile_all(), "lost");
    assert_device_error(gpu.run(|_| Ok(())), "lost");
    assert_device_error(World::new(&gpu.device, &gpu.queue).step(encoder, 0.0), "lost");
    assert_eq!((world.time(), world.cloths().count()), (0.0, 1));
}

#[test]
fn limits_below_the_defaults_are_named() {
    let defaults = wgpu::Limits::default;
    for (limits, name) in [
        (wgpu::Limits::downlevel_defaults(), "max_storage_buffers_per_shader_stage"),
        (wgpu::Limits::downlevel_webgl2_defaults(), "max_compute_workgroup_size_x"),
        (wgpu::Limits { max_compute_invocations_per_workgroup: 128, ..defaults() }, "invocations"),
        (wgpu::Limits { max_bind_groups: 2, ..defaults() }, "max_bind_groups"),
        (wgpu::Limits { max_buffer_size: 1024, ..defaults() }, "max_buffer_size"),
    ] {
        let gpu = open(limits);
        let mut world = World::new(&gpu.device, &gpu.queue);
        assert_device_error(world.add_cloth(&sheet(), &ClothDef::default()), name);
        assert_device_error(gpu.run(|encoder| world.step(encoder, 1.0 / 60.0)), name);
        assert_device_error(gpu.run(|encoder| Ok(world.read_contact_statistics(encoder))).unwrap().wait(), name);
        assert_device_error(world.warm_up().compile_all(), name);
    }
}

#[test]
fn a_mesh_too_large_for_the_device_is_refused_before_it_is_prepared() {
    let limits = wgpu::Limits { max_storage_buffer_binding_size: 1 << 20, ..Default::default() };
    let gpu = open(limits.clone());
    let world = World::new(&gpu.device, &gpu.queue);
    let check = |side| world.check_size(&Mesh::grid([side; 2], [1.0; 2]).unwrap());
    assert!(check(60).is_ok() && matches!(check(70), Err(Error::TooLarge(_))));
    let error = Scene::load_for(&limits, "hang", &["cloth.0.grid.vertices=[2000,2000]"]).unwrap_err().to_string();
    assert!(error.starts_with("hang:") && error.contains("do not fit this device"), "{error}");
}
