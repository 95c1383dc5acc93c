//! A scene, a fabric, a pattern and a snapshot as a release stored them. Never edit a file of `tests/fixtures`.

use toile::{Fabric, Model, Playback, Quality, Scene};

use crate::support::{GPU, farthest_apart, positions, statistics};

fn stored_scene() -> (Scene, Playback) {
    let scene = Scene::load(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/scene-1.toml")).unwrap();
    let playback = Playback::new(&scene, &GPU.device, &GPU.queue).unwrap();
    (scene, playback)
}

#[test]
fn a_scene_with_its_fabric_and_pattern_of_format_1_opens_whole() {
    let (scene, playback) = stored_scene();
    let world = playback.world();
    assert_eq!((scene.frames(), scene.frame_time(), world.gravity()), (6, 0.02, [0.0, -9.0, 0.0]));
    assert_eq!((world.air().gust, world.solver().quality), (0.2, Quality::Draft));
    assert_eq!([world.colliders().count(), world.skeletons().count(), world.emitters().count()], [2, 1, 1]);

    let cloths: Vec<_> = world.cloths().collect();
    let fabric = world.fabric(cloths[0]).unwrap();
    assert_eq!((fabric.density, fabric.stretch, fabric.strain_limit), (0.3, [900.0, 700.0], Some(0.2)));
    assert_eq!(fabric.shear_curve.unwrap().points(), [[0.1, 4.0], [0.3, 20.0]]);
    assert_eq!((world.model(cloths[0]).unwrap(), world.pinned_vertices(cloths[0]).unwrap()), (Model::Metric, vec![0]));
    assert_eq!(cloths.len(), 3);
}

#[test]
fn a_snapshot_of_format_4_opens_whole() {
    let [(_, read), (_, mut restored)] = [(); 2].map(|()| stored_scene());
    let (stored, world) = (include_bytes!("../fixtures/snapshot-4.bin"), restored.world_mut());
    world.set_solver(Default::default()).and(world.set_air(Default::default())).unwrap();
    GPU.run(|encoder| world.restore(encoder, stored)).unwrap();
    assert_eq!((world.solver(), world.air()), (read.world().solver(), read.world().air()));
    // A vertex of the sheet and one of the pattern, where the release that stored them had them.
    for (cloth, (vertex, expected)) in
        world.cloths().zip([(8, [3.1264, 0.0250, 0.1441]), (0, [-0.0993, -0.0001, 0.0307])])
    {
        assert!(positions(world, cloth)[vertex].distance(expected.into()) < 1e-3);
    }
    // Later formats only add lists, between a header of 12 bytes and a checksum of 8.
    let saved = GPU.run(|encoder| Ok(world.read_snapshot(encoder))).unwrap().wait().unwrap();
    assert!(saved[12..].starts_with(&stored[12..stored.len() - 8]));
}

#[test]
fn a_snapshot_of_format_5_opens_whole() {
    let scene = Scene::load(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/snapshot-5.toml")).unwrap();
    let mut playback = Playback::new(&scene, &GPU.device, &GPU.queue).unwrap();
    let (stored, world) = (include_bytes!("../fixtures/snapshot-5.bin"), playback.world_mut());
    let [pinched, paused] = world.cloths().collect::<Vec<_>>()[..] else { panic!("the scene has two cloths") };
    world.set_fabric(pinched, Fabric::KNIT).unwrap();
    GPU.run(|encoder| world.restore(encoder, stored)).unwrap();

    let fabric = world.fabric(pinched).unwrap();
    assert_eq!((fabric.locking_angle, fabric.locking_ratio), (Some(12.5), 7.0));
    assert!(world.is_paused(paused).unwrap() && world.user_data(paused).unwrap() == 41);
    let saved = GPU.run(|encoder| Ok(world.read_snapshot(encoder))).unwrap().wait().unwrap();
    assert!(saved[12..].starts_with(&stored[12..stored.len() - 8]));
    // The ball is sunk into the floor, so cloth that was not known to be pinched would be thrown aside.
    let before = positions(world, pinched);
    GPU.run(|encoder| world.step(encoder, scene.frame_time())).unwrap();
    assert!(farthest_apart(&before, &positions(world, pinched)) < 1e-4);
}

#[test]
fn a_snapshot_of_format_6_opens_whole() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/snapshot-6.toml");
    let scene = Scene::load_with(path, &["solver.decomposition=false", "emitter.0.density=1000"]).unwrap();
    let mut playback = Playback::new(&scene, &GPU.device, &GPU.queue).unwrap();
    let (stored, world) = (include_bytes!("../fixtures/snapshot-6.bin"), playback.world_mut());
    GPU.run(|encoder| world.restore(encoder, stored)).unwrap();

    let cloth = world.cloths().next().unwrap();
    assert!(world.solver().decomposition && statistics(world, cloth).multiplied_rows > 0);
    let saved = GPU.run(|encoder| Ok(world.read_snapshot(encoder))).unwrap().wait().unwrap();
    assert!(saved[12..].starts_with(&stored[12..stored.len() - 8]));
}
