//! Quality, the iteration budget, and the work that a crowd or a very large cloth takes.

use toile::{ClothDef, ClothMesh, Error, Mesh, Scene, World};

use crate::support::{GPU, Recording, positions, run_built_in, square, statistics};

#[test]
fn each_quality_is_more_accurate_than_the_one_below() {
    let errors = ["draft", "default", "film"]
        .map(|name| run_built_in("hang", &[&square(32), &format!("solver.quality={name}")]).path_error());
    assert!(errors[0] > errors[1] && errors[1] > errors[2] && errors[0] < 0.15, "{errors:?}");
}

#[test]
fn a_drape_keeps_to_a_small_budget_in_any_frame_and_neither_crosses_nor_explodes() {
    let mut recording =
        Recording::start(&Scene::load_with("drape", &[&square(20), "solver.iteration_budget=6"]).unwrap(), |_| {});
    let (cloth, mut spent) = (recording.playback.world().cloths().next().unwrap(), 0);
    for frame in 0..60 {
        recording.record(1, [1.0 / 60.0, 0.1, 0.011][frame % 3]);
        let total = statistics(recording.playback.world_mut(), cloth).iterations;
        assert!(total - std::mem::replace(&mut spent, total) <= 6);
    }
    recording.assert_uncrossed_from(0, "small budget");
    assert!(recording.max_speed(0) < 5.0);
}

#[test]
fn a_crowd_takes_the_dispatches_of_one_cloth_and_each_moves_as_it_would_alone() {
    let mesh = ClothMesh::new(&Mesh::grid([10, 20], [0.45, 0.95]).unwrap()).unwrap();
    let mut def = ClothDef::default();
    (def.self_collision, def.mask, def.angular_velocity) = (false, 0, [90.0, 200.0, 0.0]);
    let [one, many] = [1, 40].map(|count| {
        let mut world = World::new(&GPU.device, &GPU.queue);
        let last = (0..count).map(|_| world.add_cloth(&mesh, &def).unwrap()).last().unwrap();
        (0..3).for_each(|_| GPU.run(|encoder| world.step(encoder, 1.0 / 60.0)).unwrap());
        (world.workload().dispatches, positions(&world, last))
    });
    // Mesa 22 cuts loops short, so there every iteration has dispatches of its own.
    let is_solved_in_one_workgroup = one.0 < 100 || GPU.device.adapter_info().driver_info.contains("Mesa 22");
    assert!(one == many && is_solved_in_one_workgroup, "{}, {}", one.0, many.0);
}

#[test]
#[ignore = "takes a minute"]
fn half_a_million_vertices_step_within_the_default_limits_and_more_are_refused() {
    let mut world = World::new(&GPU.device, &GPU.queue);
    let mesh = ClothMesh::new(&Mesh::grid([700, 700], [7.0, 7.0]).unwrap()).unwrap();
    let cloth = world.add_cloth(&mesh, &ClothDef::default()).unwrap();
    world.add_pin(cloth, &toile::PinDef::new(0..700)).unwrap();
    GPU.run(|encoder| world.step(encoder, 1.0 / 60.0)).unwrap();
    let fall = -positions(&world, cloth)[350 * 701].y;
    assert!((fall / (0.5 * 9.81 / 3600.0) - 1.0).abs() < 0.25, "{fall}");
    assert!(matches!(world.add_cloth(&mesh, &ClothDef::default()), Err(Error::TooLarge(_))));
}
