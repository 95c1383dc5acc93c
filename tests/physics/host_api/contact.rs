//! Contact settings that change in mid-play, and the list of contact points.

use toile::{
    ClothDef, ClothMesh, ColliderDef, ColliderMesh, ContactPoint, Friction, Mesh, ObjectId, Pose, Shape, World,
};

use super::{add_sheet, mean_height, run, velocities, world_with_sheet};
use crate::support::ball::ball;
use crate::support::{GPU, assert_within, positions};

/// Of the sheet, in newtons.
const WEIGHT: f64 = 0.25 * 0.22 * 9.81;

fn contacts(world: &mut World) -> Vec<ContactPoint> {
    GPU.run(|encoder| world.read_contacts(encoder)).unwrap().wait().unwrap()
}

/// The upward force on the first object from the second.
fn support(contacts: &[ContactPoint], [above, below]: [ObjectId; 2]) -> f64 {
    let sign = |contact: &ContactPoint| match [contact.cloth.into(), contact.other] {
        pair if pair == [above, below] => 1.0,
        pair if pair == [below, above] => -1.0,
        _ => 0.0,
    };
    contacts.iter().map(|contact| sign(contact) * f64::from(contact.force * contact.normal[1])).sum()
}

#[test]
fn contact_points_name_both_sides_and_bear_the_weight() {
    let floors = [Shape::Plane, Shape::Mesh(ColliderMesh::new(&Mesh::grid([3, 3], [2.0, 2.0]).unwrap()).unwrap())];
    for shape in floors {
        let (mut world, lower) = world_with_sheet(0.002);
        let upper = add_sheet(&mut world, 0.005);
        let floor = world.add_collider(&ColliderDef::new(shape)).unwrap();
        assert!(contacts(&mut world).is_empty());
        run(&mut world, 20);
        let all = contacts(&mut world);
        assert_within(support(&all, [lower.into(), floor.into()]), 2.0 * WEIGHT, 0.03);
        assert_within(support(&all, [upper.into(), lower.into()]), WEIGHT, 0.03);
        assert_eq!(support(&all, [upper.into(), floor.into()]), 0.0);
        assert!(all.iter().all(|contact| contact.position[1].abs() < 0.004 && contact.position[0].abs() < 0.26));
        assert_eq!(all, contacts(&mut world));
    }
}

#[test]
fn a_sheet_that_friction_held_slides_when_the_friction_is_lowered() {
    let (mut world, cloth) = world_with_sheet(0.001);
    world.set_gravity([3.0, -10.0, 0.0]).unwrap();
    let floor = world.add_collider(&ColliderDef::new(Shape::Plane).with_friction(0.6)).unwrap();
    run(&mut world, 50);
    assert!(velocities(&mut world, cloth)[0].length() < 1e-3);
    assert!(world.set_collider_friction(floor, Some(Friction::new(-1.0, -1.0))).is_err());
    world.set_collider_friction(floor, Some(0.1.into())).unwrap();
    run(&mut world, 30);
    assert_within(velocities(&mut world, cloth)[0].x, (3.0 - 0.1 * 10.0) * 0.5, 0.05);
}

#[test]
fn a_sleeping_sheet_falls_through_a_floor_when_either_leaves_the_other_s_layers() {
    for changes_cloth in [false, true] {
        let (mut world, cloth) = world_with_sheet(0.001);
        let floor = world.add_collider(&ColliderDef::new(Shape::Plane)).unwrap();
        run(&mut world, 50);
        if changes_cloth { world.set_cloth_layers(cloth, 1, 0) } else { world.set_collider_layers(floor, 1, 0) }
            .unwrap();
        run(&mut world, 30);
        assert_within(-mean_height(&world, cloth), 9.81 / 8.0, 0.02);
    }
}

#[test]
fn a_sheet_lands_on_the_shape_that_a_collider_was_given() {
    let (mut world, cloth) = world_with_sheet(0.35);
    let collider = world.add_collider(&ColliderDef::new(Shape::sphere(0.01)).with_friction(1.0)).unwrap();
    run(&mut world, 1);
    let shape = Shape::Mesh(ColliderMesh::new(&ball(0.3, 6)).unwrap());
    world.set_collider_shape(collider, &shape).unwrap();
    run(&mut world, 30);
    assert!(world.collider(collider).unwrap().shape == shape);
    assert!(positions(&world, cloth).iter().all(|position| position.length() > 0.28 && position.y > 0.0));
}

#[test]
fn one_piece_of_a_mesh_rests_on_another_only_while_it_has_self_collision() {
    let grid = Mesh::grid([5, 5], [0.3, 0.3]).unwrap();
    let upper = grid.positions().iter().map(|&[x, _, z]| [0.5 * x, 0.05, 0.5 * z]);
    let triangles = grid.triangles().iter().flat_map(|&triangle| [triangle, triangle.map(|vertex| vertex + 25)]);
    let mesh = Mesh::new(grid.positions().iter().copied().chain(upper).collect(), triangles.collect()).unwrap();
    let mut world = World::new(&GPU.device, &GPU.queue);
    let def = ClothDef::default().with_pose(Pose::at([0.0, 1.0, 0.0]));
    let cloth = world.add_cloth(&ClothMesh::new(&mesh).unwrap(), &def).unwrap();
    world.add_pin(cloth, &toile::PinDef::new(0..25)).unwrap();
    run(&mut world, 20);
    assert!(positions(&world, cloth)[37].y > 1.0);
    world.set_self_collision(cloth, false).unwrap();
    run(&mut world, 20);
    assert!(positions(&world, cloth)[37].y < 0.9 && !world.cloth(cloth).unwrap().self_collision);
}
