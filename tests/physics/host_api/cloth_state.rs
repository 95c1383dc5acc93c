//! Velocities, strain, overwritten state, sleep and pausing.

use glam::DVec3;
use toile::{ClothDef, ClothId, ClothMesh, ColliderDef, Fabric, PinDef, Shape, World};

use super::{add_sheet, mean_height, run, sheet, velocities, world_with_sheet};
use crate::support::quality::to_f64;
use crate::support::{GPU, assert_within, farthest_apart, positions};

fn is_asleep(world: &mut World, cloth: ClothId) -> bool {
    GPU.run(|encoder| world.read_is_asleep(encoder, cloth)).unwrap().wait().unwrap()
}

#[test]
fn a_falling_sheet_has_the_velocity_of_free_fall() {
    let (mut world, cloth) = world_with_sheet(0.0);
    run(&mut world, 30);
    assert!(velocities(&mut world, cloth).iter().all(|velocity| velocity.distance(-4.905 * DVec3::Y) < 0.01));
}

#[test]
fn a_sheet_goes_on_from_the_positions_and_velocities_that_it_is_given() {
    let (mut world, cloth) = world_with_sheet(0.0);
    run(&mut world, 10);
    let moved: Vec<_> = sheet().positions().iter().map(|&[x, _, z]| [x + 30.0, z, 2.0]).collect();
    GPU.run(|encoder| world.set_positions(encoder, cloth, &moved)).unwrap();
    assert!(farthest_apart(&positions(&world, cloth), &to_f64(&moved)) < 1e-5);
    assert_within(velocities(&mut world, cloth)[0].y, -9.81 / 6.0, 0.01);

    GPU.run(|encoder| world.set_velocities(encoder, cloth, &[[1.0, 3.0, 0.0]; 64])).unwrap();
    run(&mut world, 30);
    let flight = DVec3::new(0.5, 3.0 * 0.5 - 9.81 / 8.0, 0.0);
    let expected: Vec<_> = to_f64(&moved).iter().map(|start| start + flight).collect();
    assert!(farthest_apart(&positions(&world, cloth), &expected) < 0.002);
}

#[test]
fn a_pin_holds_its_vertex_where_it_is_put() {
    let (mut world, cloth) = world_with_sheet(0.0);
    world.add_pin(cloth, &PinDef::new([0])).unwrap();
    run(&mut world, 5);
    let raised: Vec<_> = sheet().positions().iter().map(|&[x, _, z]| [x, 1.0, z]).collect();
    GPU.run(|encoder| world.set_positions(encoder, cloth, &raised)).unwrap();
    run(&mut world, 10);
    assert!(positions(&world, cloth)[0].distance(to_f64(&raised)[0]) < 1e-5 && mean_height(&world, cloth) < 0.95);
}

#[test]
fn state_of_the_wrong_length_or_not_finite_is_refused_and_changes_nothing() {
    let (mut world, cloth) = world_with_sheet(0.0);
    run(&mut world, 3);
    let before = (positions(&world, cloth), velocities(&mut world, cloth));
    let mut not_finite = [[0.0; 3]; 64];
    not_finite[40][2] = f32::NAN;
    for bad in [&not_finite[..], &not_finite[..10]] {
        assert!(GPU.run(|encoder| world.set_positions(encoder, cloth, bad)).is_err());
        assert!(GPU.run(|encoder| world.set_velocities(encoder, cloth, bad)).is_err());
    }
    assert!(before == (positions(&world, cloth), velocities(&mut world, cloth)));
}

#[test]
fn an_affine_deformation_gives_every_triangle_its_strain() {
    let (mut world, cloth) = world_with_sheet(0.0);
    let deformed: Vec<_> = sheet().positions().iter().map(|&[x, _, z]| [1.1 * x + 0.2 * z, 0.0, 0.9 * z]).collect();
    GPU.run(|encoder| world.set_positions(encoder, cloth, &deformed)).unwrap();
    let strains = GPU.run(|encoder| world.read_strains(encoder, cloth)).unwrap().wait().unwrap();
    assert_eq!(strains.len(), sheet().triangles().len());
    for strain in strains {
        let errors = [strain.warp - 0.1, strain.weft - (0.2_f32.hypot(0.9) - 1.0), strain.shear.abs() - 0.22];
        assert!(errors.iter().all(|error| error.abs() < 1e-4), "{strain:?}");
    }
    let rope = ClothMesh::rope(&[[0.0; 3], [1.0, 0.0, 0.0]], 5).unwrap();
    let rope = world.add_cloth(&rope, &ClothDef::new(Fabric::ROPE)).unwrap();
    assert!(GPU.run(|encoder| world.read_strains(encoder, rope)).is_err());
}

#[test]
fn a_still_sheet_falls_asleep_and_is_woken_for_half_a_second() {
    let (mut world, cloth) = world_with_sheet(0.001);
    world.add_collider(&ColliderDef::new(Shape::Plane)).unwrap();
    let mut after = |frames: u32, wakes: bool| {
        if wakes {
            world.wake(cloth).unwrap();
        }
        run(&mut world, frames);
        is_asleep(&mut world, cloth)
    };
    let states = [after(10, false), after(40, false), after(0, true), after(20, false), after(20, false)];
    assert_eq!(states, [false, true, false, false, true]);
}

#[test]
fn a_paused_sheet_waits_while_another_falls_through_it_and_then_goes_on() {
    let (mut world, paused) = world_with_sheet(0.0);
    let other = add_sheet(&mut world, 0.3);
    run(&mut world, 12);
    world.set_paused(paused, true).unwrap();
    let held = positions(&world, paused);
    run(&mut world, 18);
    assert!(world.is_paused(paused).unwrap() && !is_asleep(&mut world, paused));
    assert!(farthest_apart(&held, &positions(&world, paused)) < 1e-6);
    assert_within(0.3 - mean_height(&world, other), 9.81 / 8.0, 0.01);

    world.set_paused(paused, false).unwrap();
    run(&mut world, 18);
    assert_within(-mean_height(&world, paused), 9.81 / 8.0, 0.01);
}
