use crate::solve::tests::GPU;
use crate::solve::{LaunchShape, substep};
use crate::{ClothDef, ClothMesh, Mesh, PinDef, Pose, World};

/// A sheet falls on a pinned one, with so many rounds of each solve in dispatches of their own.
fn landing(shape: LaunchShape, rounds: Option<u32>) -> Vec<[f32; 3]> {
    let mut world = World::with_shape(&GPU.device, &GPU.queue, shape);
    let mesh = ClothMesh::new(&Mesh::grid([18, 17], [0.5, 0.5]).unwrap()).unwrap();
    let poses = [Pose::default(), Pose::at([0.01, 0.003, 0.02])];
    let [lower, upper] = poses.map(|pose| world.add_cloth(&mesh, &ClothDef::default().with_pose(pose)).unwrap());
    world.add_pin(lower, &PinDef::new([0, 17, 288, 305])).unwrap();
    for _ in 0..4 {
        GPU.run(|encoder| {
            let (count, mut needs) = world.begin_frame(encoder, 1.0 / 60.0)?;
            needs.rounds_before_finish = rounds;
            let jobs = substep(&world.solver, world.plan.max_iterations, &needs);
            let stages = (0..count).flat_map(|index| jobs.iter().map(move |&job| (job, index)));
            world.schedule.record(encoder, &world.buffers, stages);
            world.publish(encoder);
            Ok(())
        })
        .unwrap();
    }
    assert!(GPU.run(|encoder| Ok(world.read_contact_statistics(encoder))).unwrap().wait().unwrap().contacts > 0);
    GPU.run(|encoder| world.read_positions(encoder, upper)).unwrap().wait().unwrap()
}

#[test]
fn one_workgroup_ends_a_solve_exactly_as_dispatches_would() {
    let [whole, mixed, none] = [Some(0), Some(4), None].map(|rounds| landing(LaunchShape::Serial, rounds));
    assert!(whole == mixed && whole == none);
    let wide = landing(LaunchShape::Wide, Some(0));
    assert!(wide.as_flattened().iter().zip(whole.as_flattened()).all(|(a, b)| (a - b).abs() < 2e-4));
}
