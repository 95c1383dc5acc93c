//! The solve inside one dispatch, against the same solve in dispatches.

use super::fixture::GPU;
use crate::compute::LaunchShape;
use crate::{ClothDef, ClothMesh, Mesh, PinDef, Pose, World};

/// A sheet falls on a pinned one, with so many iterations of each solve in dispatches of their own. With `may_share`,
/// the rest is shared among workgroups, if the driver allows that.
fn landing(shape: LaunchShape, iterations: Option<u32>, may_share: bool) -> Vec<[f32; 3]> {
    let mut world = World::with_shape(&GPU.device, &GPU.queue, shape);
    let mesh = ClothMesh::new(&Mesh::grid([18, 17], [0.5, 0.5]).unwrap()).unwrap();
    let poses = [Pose::default(), Pose::at([0.01, 0.003, 0.02])];
    let [lower, upper] = poses.map(|pose| world.add_cloth(&mesh, &ClothDef::default().with_pose(pose)).unwrap());
    world.add_pin(lower, &PinDef::new([0, 17, 288, 305])).unwrap();
    for _ in 0..4 {
        GPU.run(|encoder| {
            let (stepper, mut parts) = world.split();
            let mut frame = stepper.begin_frame(encoder, &mut parts, 1.0 / 60.0, crate::step::StepKind::Plain)?;
            frame.passes.dispatched_iterations = iterations;
            frame.passes.shares_solve &= may_share;
            stepper.end_frame(encoder, &mut parts, &frame);
            Ok(())
        })
        .unwrap();
    }
    assert!(GPU.run(|encoder| Ok(world.read_contact_statistics(encoder))).unwrap().wait().unwrap().contacts > 0);
    GPU.run(|encoder| world.read_positions(encoder, upper)).unwrap().wait().unwrap()
}

#[test]
fn one_dispatch_ends_a_solve_exactly_as_many_would() {
    let whole = landing(LaunchShape::Serial, None, false);
    for (iterations, may_share) in [(0, false), (4, false), (0, true), (4, true)] {
        assert!(landing(LaunchShape::Serial, Some(iterations), may_share) == whole, "{iterations}, {may_share}");
    }
    let wide = landing(LaunchShape::Wide, Some(0), false);
    assert!(wide.as_flattened().iter().zip(whole.as_flattened()).all(|(a, b)| (a - b).abs() < 2e-4));
}
