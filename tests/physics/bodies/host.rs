//! What a host does with bodies: reading, setting, removing, saving, and asking for what cannot be.

use glam::DVec3;
use toile::{ColliderDef, Integrator, PinDef, Playback, Pose, Scene, Shape, World, wgpu};

use super::{GRAVITY, exact, first_body, run, state};
use crate::support::{GPU, Sheet, positions, scene_from};

fn ball(position: [f32; 3]) -> ColliderDef {
    ColliderDef::new(Shape::sphere(0.1)).with_pose(Pose::at(position)).with_mass(0.2)
}

fn stored_scene() -> Playback {
    let scene = Scene::load(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/snapshot-8.toml")).unwrap();
    Playback::new(&scene, &GPU.device, &GPU.queue).unwrap()
}

#[test]
fn a_host_sets_a_pose_and_a_velocity_and_a_reset_undoes_them() {
    let mut world = World::new(&GPU.device, &GPU.queue);
    let body = world.add_collider(&ball([0.0; 3])).unwrap();
    run(&mut world, 5);
    let pose = Pose::at([100.0, 2.0, 3.0]).with_angles([0.0, 30.0, 0.0]);
    world.set_body_pose(body, pose).and(world.set_body_velocity(body, [1.0, 0.0, 0.0], [0.0, 120.0, 0.0])).unwrap();
    assert_eq!(state(&mut world, body).pose.position(), pose.position());
    run(&mut world, 30);
    let end = state(&mut world, body);
    assert!(exact(end.pose.position()).distance(DVec3::new(100.5, 2.0 - GRAVITY / 8.0, 3.0)) < 1e-3, "{end:?}");
    assert!((end.pose.rotation()[1] - 0.5_f32.sqrt()).abs() < 1e-3, "{end:?}");

    let usage = wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ;
    let buffer =
        GPU.device.create_buffer(&wgpu::BufferDescriptor { label: None, size: 32, usage, mapped_at_creation: false });
    assert!(GPU.run(|encoder| world.copy_body_pose(encoder, body, &buffer, 4)).is_err());
    GPU.run(|encoder| {
        world.copy_body_pose(encoder, body, &buffer, 0)?;
        encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, .., Result::unwrap);
        Ok(())
    })
    .unwrap();
    let copied: Vec<f32> = bytemuck::pod_collect_to_vec(&buffer.get_mapped_range(..).unwrap());
    let read = [&end.pose.position()[..], &[1.0], &end.pose.rotation()].concat();
    assert!(copied.iter().zip(&read).all(|(a, b)| (a - b).abs() < 1e-4), "{copied:?}, not {read:?}");

    world.reset();
    let start = state(&mut world, body);
    assert_eq!((start.pose.position(), start.velocity), ([0.0; 3], [0.0; 3]));
}

#[test]
fn a_world_that_has_lost_its_body_has_the_dispatches_of_one_that_never_had_any() {
    let dispatches = |sheet: &mut Sheet| {
        sheet.world.reset();
        let before = sheet.world.workload().dispatches;
        sheet.run(5);
        (sheet.world.workload().dispatches - before, sheet.positions())
    };
    let (mut plain, mut once) = (Sheet::hung(), Sheet::hung());
    let body = once.world.add_collider(&ball([0.0, -0.2, 0.3])).unwrap();
    once.world.add_pin(once.cloth, &PinDef::new([95]).on_body(body)).unwrap();
    assert!(dispatches(&mut once).0 > dispatches(&mut plain).0);
    once.world.remove_collider(body).unwrap();
    assert_eq!(once.world.pins().count(), 1);
    assert_eq!(dispatches(&mut once), dispatches(&mut plain));
}

#[test]
fn a_snapshot_of_bodies_and_their_pins_goes_on_bit_for_bit() {
    let end = |world: &mut World| {
        run(world, 15);
        let bodies: Vec<_> = world.bodies().map(|body| state(world, body)).collect();
        (bodies, positions(world, world.cloths().next().unwrap()))
    };
    let mut playbacks = [stored_scene(), stored_scene()];
    let [world, other] = playbacks.each_mut().map(Playback::world_mut);
    run(world, 20);
    let snapshot = GPU.run(|encoder| Ok(world.read_snapshot(encoder))).unwrap().wait().unwrap();
    other.bodies().for_each(|body| other.remove_collider(body).unwrap());
    other.add_collider(&ball([5.0; 3])).unwrap();
    run(other, 2);
    GPU.run(|encoder| other.restore(encoder, &snapshot)).unwrap();
    assert_eq!(end(other), end(world));
}

#[test]
fn the_stored_snapshot_of_bodies_opens_whole() {
    let mut playback = stored_scene();
    let world = playback.world_mut();
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/snapshot-8.bin");
    GPU.run(|encoder| world.restore(encoder, &std::fs::read(path).unwrap())).unwrap();
    let masses: Vec<_> = world.bodies().map(|body| world.collider(body).unwrap().mass).collect();
    assert_eq!(masses, [Some(0.5), Some(0.1), Some(1.0)]);
    assert_eq!(world.pins().filter(|&pin| world.pin(pin).unwrap().1.body.is_some()).count(), 1);
    let ball = first_body(world).pose.position();
    assert!(ball[1] < 1.1, "{ball:?}");
    run(world, 30);
    assert!(first_body(world).pose.position()[1] > 0.5);
}

#[test]
fn what_a_body_cannot_do_is_refused_by_name() {
    let mut sheet = Sheet::hung();
    let world = &mut sheet.world;
    let (body, fixed) =
        (world.add_collider(&ball([0.0; 3])).unwrap(), world.add_collider(&ColliderDef::new(Shape::Plane)).unwrap());
    let pin = world.add_pin(sheet.cloth, &PinDef::new([50]).on_body(body)).unwrap();
    let mut explicit = world.solver();
    explicit.integrator = Integrator::Verlet;
    for (outcome, name) in [
        (world.add_collider(&ball([0.0; 3]).with_mass(0.0)).map(drop), "mass"),
        (world.add_collider(&ball([0.0; 3]).with_mass(f32::NAN)).map(drop), "mass"),
        (world.add_collider(&ColliderDef::new(Shape::Plane).with_mass(1.0)).map(drop), "mass"),
        (world.move_collider(body, Pose::default()), "set_body_pose"),
        (world.move_pin(pin, Pose::default()), "set_body_pose"),
        (world.set_body_velocity(fixed, [0.0; 3], [0.0; 3]), "mass"),
        (world.set_body_velocity(body, [f32::NAN; 3], [0.0; 3]), "velocity"),
        (world.add_pin(sheet.cloth, &PinDef::new([50]).on_body(fixed)).map(drop), "mass"),
        (world.set_solver(explicit), "integrator"),
    ] {
        let message = outcome.unwrap_err().to_string();
        assert!(message.contains(name), "{message}");
    }
}

#[test]
fn a_scene_names_the_key_that_is_wrong_with_a_body() {
    let text = "[[cloth]]\ngrid = { vertices = [3, 3] }\npin = [{ vertices = [0] }]\n[[collider]]\nshape = 'sphere'\n";
    scene_from(text, &["collider.0.mass=1", "cloth.0.pin.0.collider=0"]);
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("scene.toml"), text).unwrap();
    for (overrides, words) in [
        (&["collider.0.mass=-1"][..], "must be positive"),
        (&["collider.0.velocity=[1,0,0]"], "no `mass`"),
        (&["collider.0.mass=1", "collider.0.soft=true"], "soft"),
        (&["collider.0.mass=1", "collider.0.keys=[{time=1}]"], "moves by itself"),
        (&["cloth.0.pin.0.collider=0"], "with a `mass`"),
    ] {
        let message = Scene::load_with(folder.path().join("scene.toml"), overrides).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}
