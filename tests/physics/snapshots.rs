//! Saving a world, and resuming from the snapshot.

use toile::{Air, ColliderDef, Error, Fabric, PinDef, Pose, Shape, World};

use crate::support::{GPU, Sheet, farthest_apart, run_built_in};

fn save(sheet: &mut Sheet) -> Vec<u8> {
    GPU.run(|encoder| Ok(sheet.world.read_snapshot(encoder))).unwrap().wait().unwrap()
}

fn restore(world: &mut World, snapshot: &[u8]) -> toile::Result<()> {
    GPU.run(|encoder| world.restore(encoder, snapshot))
}

/// A sheet in contact and in a wind, between substeps, with a moving pin and a pending impulse.
fn sheet_in_mid_run() -> Sheet {
    let mut sheet = Sheet::hung();
    sheet.world.set_air(Air::wind([2.0, 0.0, 1.0])).unwrap();
    sheet.world.set_fabric(sheet.cloth, Fabric::WOOL).unwrap();
    sheet.world.add_collider(&ColliderDef::new(Shape::sphere(0.3)).with_pose(Pose::at([0.0, -0.4, 0.0]))).unwrap();
    run_with_moving_pin(&mut sheet);
    sheet.world.apply_impulse(sheet.cloth, 99, [0.0, 0.001, 0.0]).unwrap();
    sheet
}

fn run_with_moving_pin(sheet: &mut Sheet) {
    for _ in 0..25 {
        sheet.world.move_pin(sheet.pin, Pose::at([0.2 * sheet.world.time() as f32, 0.0, 0.0])).unwrap();
        sheet.step(0.0131);
    }
}

#[test]
fn a_restored_run_resumes_bit_for_bit_here_or_in_a_new_world() {
    let mut sheet = sheet_in_mid_run();
    let (snapshot, saved_positions) = (save(&mut sheet), sheet.positions());
    run_with_moving_pin(&mut sheet);
    let expected = sheet.positions();

    let later = sheet.world.add_pin(sheet.cloth, &PinDef::new([50])).unwrap();
    sheet.world.remove_pin(sheet.pin).and(sheet.world.set_fabric(sheet.cloth, Fabric::SILK)).unwrap();
    sheet.run(2);
    for sheet in [&mut sheet, &mut Sheet::hung()] {
        restore(&mut sheet.world, &snapshot).unwrap();
        assert!(sheet.positions() == saved_positions && save(sheet) == snapshot);
        run_with_moving_pin(sheet);
        assert!(sheet.positions() == expected);
    }
    assert!(matches!(sheet.world.remove_pin(later), Err(Error::StaleHandle(_))));
}

#[test]
fn a_stored_snapshot_of_format_1_opens_whole() {
    let mut sheet = Sheet::hung();
    restore(&mut sheet.world, include_bytes!("../fixtures/snapshot-1.bin")).unwrap();
    assert!((sheet.world.time() - 25.0 * 0.0131).abs() < 1e-6);
    assert_eq!((sheet.world.air().wind, sheet.world.fabric(sheet.cloth).unwrap().density), ([2.0, 0.0, 1.0], 0.481));
    assert_eq!((sheet.world.colliders().count(), sheet.world.pinned_vertices(sheet.cloth).unwrap()), (1, vec![0, 9]));
    // These positions were decoded from the fixture's bytes.
    let stored = [[0.101156, -0.123012, -0.123615], [0.501259, -0.328234, 0.413447]].map(glam::DVec3::from);
    assert!(farthest_apart(&[45, 99].map(|vertex| sheet.positions()[vertex]), &stored) < 2e-6);
}

#[test]
fn a_damaged_newer_or_foreign_snapshot_is_refused_and_changes_nothing() {
    let snapshot = save(&mut sheet_in_mid_run());
    let altered = |index: usize| [&snapshot[..index], &[snapshot[index] ^ 2], &snapshot[index + 1..]].concat();
    let mut sheet = Sheet::hung();
    let before = save(&mut sheet);
    for (bytes, cause) in [
        (altered(0), "not one of"),
        ([&snapshot[..8], &[99], &snapshot[9..]].concat(), "newer Toile"),
        (altered(900), "damaged"),
        (snapshot[..500].to_vec(), "cut short"),
    ] {
        assert!(restore(&mut sheet.world, &bytes).unwrap_err().to_string().contains(cause), "{cause}");
    }
    assert!(save(&mut sheet) == before);

    let mut other = World::new(&GPU.device, &GPU.queue);
    other.add_cloth(&run_built_in("stretch", &["frames=0"]).mesh, &Default::default()).unwrap();
    assert!(restore(&mut other, &snapshot).unwrap_err().to_string().contains("other cloths"));
}
