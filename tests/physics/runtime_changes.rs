//! Changing a world while it runs.

use toile::{ClothDef, ClothMesh, ColliderDef, Error, Fabric, Mesh, PinDef, Pose, Shape};

use crate::support::{GPU, Sheet, assert_within, farthest_apart, positions, statistics};

#[test]
fn other_cloths_coming_and_going_on_another_layer_change_nothing() {
    let mut apart = ClothDef::new(Fabric::KNIT);
    apart.mask = 0;
    let (mut alone, mut crowded) = (Sheet::hung(), Sheet::hung());
    let mut others = Vec::new();
    for frame in 0..20 {
        let mesh = ClothMesh::new(&Mesh::grid([3 + frame, 9], [4.0, 2.0]).unwrap()).unwrap();
        others.push(crowded.world.add_cloth(&mesh, &apart).unwrap());
        if frame % 3 == 2 {
            crowded.world.remove_cloth(others.remove(1)).unwrap();
        }
        alone.step(1.0 / 60.0);
        crowded.step(1.0 / 60.0);
    }
    assert!(alone.positions() == crowded.positions());
    let heights: Vec<f64> = others.iter().map(|&cloth| positions(&crowded.world, cloth)[0].y).collect();
    assert!(heights.is_sorted() && heights[heights.len() - 1] < 0.0, "the earlier, the lower: {heights:?}");
}

#[test]
fn a_thousand_cloths_added_and_removed_leave_memory_flat() {
    let mut sheet = Sheet::hung();
    let mesh = sheet.world.mesh(sheet.cloth).unwrap().clone();
    let sizes = (0..1000).map(|cycle| {
        let cloth = sheet.world.add_cloth(&mesh, &ClothDef::default()).unwrap();
        sheet.world.add_pin(cloth, &PinDef::new([0])).unwrap();
        sheet.step(if cycle % 50 == 0 { 1.0 / 60.0 } else { 0.0 });
        sheet.world.remove_cloth(cloth).unwrap();
        sheet.world.workload().gpu_bytes
    });
    let sizes: Vec<_> = sizes.collect();
    assert!(sizes[900..].iter().max() <= sizes[..100].iter().max());
}

#[test]
fn stale_and_foreign_handles_and_bad_values_are_errors() {
    let (Sheet { mut world, cloth, pin }, mut other) = (Sheet::hung(), Sheet::hung());
    assert!(matches!(world.vertex_buffers(cloth), Err(Error::NotStepped)));
    assert!(matches!(world.move_pin(pin, Pose::at([f32::NAN; 3])), Err(Error::Invalid { name: "position", .. })));
    assert!(matches!(world.apply_force(cloth, 100, [0.0; 3]), Err(Error::Invalid { name: "vertex", .. })));
    assert!(matches!(GPU.run(|encoder| world.step(encoder, -1.0)), Err(Error::Invalid { name: "elapsed", .. })));

    let mesh = world.mesh(cloth).unwrap().clone();
    let collider = world.add_collider(&ColliderDef::new(Shape::Plane)).unwrap();
    world.remove_collider(collider).and(world.remove_cloth(cloth)).unwrap();
    // New objects reuse the freed slots.
    world.add_collider(&ColliderDef::new(Shape::Plane)).unwrap();
    let successor = world.add_cloth(&mesh, &ClothDef::default()).unwrap();
    world.add_pin(successor, &PinDef::new([0])).unwrap();
    let uses = [
        world.remove_cloth(cloth),
        world.remove_pin(pin),
        world.remove_collider(collider),
        other.world.remove_cloth(cloth),
    ];
    assert!(uses.iter().all(|result| matches!(result, Err(Error::StaleHandle(_)))));
}

#[test]
fn a_new_pin_holds_where_the_vertex_is_and_a_released_one_falls() {
    let mut sheet = Sheet::hung();
    sheet.run(15);
    sheet.step(0.002);
    let caught = sheet.positions()[95];
    sheet.world.add_pin(sheet.cloth, &PinDef::new([95])).unwrap();
    sheet.world.release_vertex(sheet.cloth, 0).unwrap();
    assert_eq!(sheet.world.pinned_vertices(sheet.cloth).unwrap(), [9, 95]);
    sheet.run(40);
    let positions = sheet.positions();
    assert!(positions[95].distance(caught) < 1e-6 && positions[0].y < -0.2 && positions[9].y.abs() < 1e-6);
    sheet.world.remove_pin(sheet.pin).unwrap();
    sheet.run(30);
    assert!(sheet.positions()[9].y < -0.2);
}

#[test]
fn a_fabric_set_before_a_reset_runs_as_if_it_had_been_there_from_the_start() {
    let (mut changed, mut fresh) = (Sheet::hung(), Sheet::hung());
    changed.run(20);
    let as_cotton = changed.positions();
    changed.world.set_fabric(changed.cloth, Fabric::PAPER).unwrap();
    changed.run(2);
    changed.world.reset();
    fresh.world.set_fabric(fresh.cloth, Fabric::PAPER).unwrap();
    changed.run(20);
    fresh.run(20);
    assert!(changed.positions() == fresh.positions() && farthest_apart(&as_cotton, &fresh.positions()) > 0.01);
}

#[test]
fn forces_and_impulses_give_their_momentum() {
    let mut sheet = Sheet::free([0.0; 3], [0.0; 3]);
    for frame in 0..100 {
        sheet.world.apply_force(sheet.cloth, 44, [0.0, 0.22, 0.0]).unwrap();
        // Some of these frames are too short to hold a substep.
        sheet.world.apply_impulse(sheet.cloth, frame, [0.0044, 0.0, 0.0]).unwrap();
        sheet.step(0.004);
    }
    sheet.run(5);
    let before = sheet.centre();
    sheet.run(6);
    let velocity = 10.0 * (sheet.centre() - before);
    assert_within(velocity.x, 2.0, 0.01);
    assert_within(velocity.y, 0.4, 0.01);
}

#[test]
fn statistics_give_the_energy_of_known_states() {
    let mut flying = Sheet::free([3.0, 0.0, 0.0], [0.0; 3]);
    assert_within(statistics(&mut flying.world, flying.cloth).kinetic_energy.into(), 0.5 * 0.22 * 9.0, 1e-4);

    // With every vertex pinned, opposite halves are pulled apart across one column of cells.
    let mut sheet = Sheet::free([0.0; 3], [0.0; 3]);
    for (columns, x) in [(0..5, 0.0), (5..10, 0.01)] {
        let pin = sheet
            .world
            .add_pin(sheet.cloth, &PinDef::new((0..100).filter(|vertex| columns.contains(&(vertex % 10)))))
            .unwrap();
        sheet.world.move_pin(pin, Pose::at([x, 2.0, 0.0])).unwrap();
    }
    sheet.world.set_gravity([0.0, -10.0, 0.0]).unwrap();
    sheet.run(2);
    let energies = statistics(&mut sheet.world, sheet.cloth);
    assert_within(energies.gravitational_energy.into(), 0.22 * 10.0 * 2.0, 1e-4);
    assert_within(energies.elastic_energy.into(), 0.5 * 4033.0 * 0.09 * 0.09 / 9.0, 1e-3);
}
