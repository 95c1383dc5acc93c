//! An explicit integrator on both sides of its stability limit, which the public API refuses to cross.

use super::fixture::GPU;
use crate::{ClothDef, ClothMesh, Fabric, Integrator, Solver, World};

/// The largest shift of a rope's vertices along it, after a tap and 120 steps.
fn disturbance(step: f32, damping: f32) -> f32 {
    let mut world = World::new(&GPU.device, &GPU.queue);
    let fabric = Fabric { density: 1.0, stretch: [100.0; 2], bend: [0.0; 2], damping, ..Fabric::ROPE };
    let mesh = ClothMesh::rope(&[[0.0; 3], [1.0, 0.0, 0.0]], 10).unwrap();
    let rope = world.add_cloth(&mesh, &ClothDef { self_collision: false, ..ClothDef::new(fabric) }).unwrap();
    world.objects.cloths.get_mut(rope.0).unwrap().metrics.rate = 1.0;
    let (integrator, frame_time) = (Integrator::SymplecticEuler, 10.0 * step);
    world.set_solver(Solver { integrator, frame_time, substeps: Some(10), ..Solver::default() }).unwrap();
    world.set_gravity([0.0; 3]).unwrap();
    [(4, 1e-5), (5, -1e-5)]
        .iter()
        .for_each(|&(vertex, push)| world.apply_impulse(rope, vertex, [push, 0.0, 0.0]).unwrap());
    (0..12).for_each(|_| GPU.run(|encoder| world.step(encoder, frame_time)).unwrap());
    let positions = GPU.run(|encoder| world.read_positions(encoder, rope)).unwrap().wait().unwrap();
    positions.iter().zip(mesh.positions()).map(|(now, rest)| (now[0] - rest[0]).abs()).fold(0.0, f32::max)
}

#[test]
fn symplectic_euler_is_stable_up_to_boxerman_s_limit_and_no_further() {
    for damping in [0.0_f32, 0.005] {
        // h (k h + 2 d) / m = 1, for a chain whose k/m is 10⁴ and whose d is `damping` times k.
        let limit = (damping * damping + 1e-4).sqrt() - damping;
        let [under, over] = [0.97, 1.03].map(|share| disturbance(share * limit, damping));
        assert!(under < 1e-5 && over > 1e-3, "{damping}: {under}, {over}");
    }
}
