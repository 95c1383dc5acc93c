//! A scene, a fabric, a pattern and a snapshot as a release stored them. Never edit a file of `tests/fixtures`.

use toile::{Model, Playback, Quality, Scene};

use crate::support::{GPU, farthest_apart, positions};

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
    let [(scene, mut played), (_, mut restored)] = [(); 2].map(|()| stored_scene());
    (0..scene.frames()).for_each(|_| GPU.run(|encoder| played.step(encoder, scene.frame_time())).unwrap());
    let (stored, world) = (include_bytes!("../fixtures/snapshot-4.bin"), restored.world_mut());
    world.set_solver(Default::default()).and(world.set_air(Default::default())).unwrap();
    GPU.run(|encoder| world.restore(encoder, stored)).unwrap();
    assert_eq!((world.solver(), world.air()), (played.world().solver(), played.world().air()));
    for (cloth, twin) in world.cloths().zip(played.world().cloths()) {
        assert!(farthest_apart(&positions(world, cloth), &positions(played.world(), twin)) < 0.01);
    }
    // Later formats only add lists, between a header of 12 bytes and a checksum of 8.
    let saved = GPU.run(|encoder| Ok(world.read_snapshot(encoder))).unwrap().wait().unwrap();
    assert!(saved[12..].starts_with(&stored[12..stored.len() - 8]));
}
