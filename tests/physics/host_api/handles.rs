//! Handles as integers, user data, and definitions read back.

use toile::{ClothId, ColliderDef, ColliderId, ConstraintDef, Error, Fabric, Hold, PinDef, Shape};

use super::{add_sheet, world_with_sheet};
use crate::support::GPU;

#[test]
fn a_handle_survives_being_an_integer_and_any_other_integer_is_stale() {
    let (mut world, cloth) = world_with_sheet(0.0);
    let bits = cloth.to_bits();
    assert!(bits != 0 && ClothId::from_bits(bits) == cloth);
    for other in [0, u128::MAX].into_iter().chain((0..128).map(|bit| bits ^ (1 << bit))) {
        assert!(matches!(world.cloth(ClothId::from_bits(other)), Err(Error::StaleHandle { .. })), "{other:x}");
    }
    world.add_collider(&ColliderDef::new(Shape::Plane)).unwrap();
    assert!(world.collider(ColliderId::from_bits(bits)).is_err());
}

#[test]
fn user_data_stays_with_its_object_and_in_a_snapshot() {
    let (mut world, cloth) = world_with_sheet(0.0);
    let floor = world.add_collider(&ColliderDef::new(Shape::Plane)).unwrap();
    let pin = world.add_pin(cloth, &PinDef::new([0])).unwrap();
    world.set_user_data(cloth, 7).and(world.set_user_data(floor, u64::MAX)).and(world.set_paused(cloth, true)).unwrap();
    let snapshot = GPU.run(|encoder| Ok(world.read_snapshot(encoder))).unwrap().wait().unwrap();

    world.remove_collider(floor).and(world.set_user_data(cloth, 8)).and(world.set_paused(cloth, false)).unwrap();
    let later = world.add_collider(&ColliderDef::new(Shape::Plane)).unwrap();
    assert!(world.user_data(floor).is_err() && world.user_data(later).unwrap() == 0);

    GPU.run(|encoder| world.restore(encoder, &snapshot)).unwrap();
    let data = [world.user_data(cloth), world.user_data(floor), world.user_data(pin)].map(Result::unwrap);
    assert!(data == [7, u64::MAX, 0] && world.is_paused(cloth).unwrap());
}

#[test]
fn pins_constraints_and_cloths_are_listed_with_their_definitions() {
    let (mut world, first) = world_with_sheet(0.0);
    let second = add_sheet(&mut world, 1.0);
    let pins = [(first, vec![3, 9]), (second, vec![5])].map(|(cloth, vertices)| {
        let pin = world.add_pin(cloth, &PinDef::new(vertices.clone())).unwrap();
        let (owner, mut def) = world.pin(pin).unwrap();
        def.vertices.sort_unstable();
        assert_eq!((owner, def.vertices), (cloth, vertices));
        pin
    });
    let defs = [
        ConstraintDef::new([4, 20], Hold::Line([0.0, 1.0, 0.0])).with_stiffness(30.0),
        ConstraintDef::new([7], Hold::Points(first, vec![63])),
    ];
    let constraints = defs.map(|def| {
        let constraint = world.add_constraint(second, &def).unwrap();
        let (owner, read) = world.constraint(constraint).unwrap();
        assert_eq!((owner, read.vertices, read.hold, read.stiffness), (second, def.vertices, def.hold, def.stiffness));
        constraint
    });
    assert!(world.pins().eq(pins) && world.constraints().eq(constraints));

    world.remove_cloth(first).and(world.set_fabric(second, Fabric::SILK)).unwrap();
    assert!(world.pins().eq([pins[1]]) && world.constraints().eq([constraints[0]]));
    let def = world.cloth(second).unwrap();
    assert_eq!((def.fabric, def.pose.position()), (Fabric::SILK, [0.0, 1.0, 0.0]));
}
