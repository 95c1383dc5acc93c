//! Contact gives the same bytes in every run, and reports an overflow of its buffer.

use toile::{Scene, Softness};

use super::{mesh_shape, replace_collider};
use crate::support::ball::ball;
use crate::support::{GPU, Recording};

fn five_sheets() -> Scene {
    Scene::load_with("layers", &[0, 1, 2, 3, 4].map(|cloth| format!("cloth.{cloth}.grid.vertices=[9,9]"))).unwrap()
}

/// Five sheets on a mesh that deforms, beside a soft floor.
fn sheets_in_contact() -> Recording {
    let mesh = ball(0.15, 5);
    let mut recording = Recording::start(&five_sheets(), |world| {
        let ball = replace_collider(world, |def| def.shape = mesh_shape(&mesh));
        replace_collider(world, |def| def.softness = Some(Softness::default()));
        world.deform_collider(ball, mesh.clone().scaled([1.3, 1.0, 1.0]).unwrap().positions()).unwrap();
    });
    recording.record(30, 0.016);
    recording
}

#[test]
fn a_run_with_contact_repeats_and_restores_bit_for_bit() {
    let [mut first, mut second] = [(); 2].map(|()| sheets_in_contact());
    assert!(first.last() == second.last() && first.contact().contacts > 100);
    let snapshot = GPU.run(|encoder| Ok(first.playback.world_mut().read_snapshot(encoder))).unwrap().wait().unwrap();
    second.playback.world_mut().reset();
    GPU.run(|encoder| second.playback.world_mut().restore(encoder, &snapshot)).unwrap();
    first.record(8, 0.016);
    second.record(8, 0.016);
    assert!(first.last() == second.last());
}

#[test]
fn a_stored_snapshot_of_format_2_opens_whole() {
    let stored = include_bytes!("../../fixtures/snapshot-2.bin");
    let mut recording = Recording::start(&five_sheets(), |_| {});
    let world = recording.playback.world_mut();
    world.colliders().collect::<Vec<_>>().into_iter().for_each(|collider| world.remove_collider(collider).unwrap());
    GPU.run(|encoder| world.restore(encoder, stored)).unwrap();
    let defs: Vec<_> = world.colliders().map(|collider| world.collider(collider).unwrap()).collect();
    assert!(defs[0].shape == mesh_shape(&ball(0.15, 5)) && defs[1].softness == Some(Softness::default()));
    // Later formats only add lists, between a header of 12 bytes and a checksum of 8.
    let saved = GPU.run(|encoder| Ok(world.read_snapshot(encoder))).unwrap().wait().unwrap();
    assert!(saved[12..].starts_with(&stored[12..stored.len() - 8]));
}

#[test]
fn a_tiny_contact_buffer_is_reported_and_grown_and_nothing_crosses() {
    let overrides = ["cloth.0.grid.vertices=[8,46]", "frames=60", "solver.contact_capacity=1"];
    let mut recording = Recording::of(&Scene::load_with("pile", &overrides).unwrap());
    recording.assert_uncrossed_from(0, "tiny buffer");
    let contact = recording.contact();
    assert!(contact.overflowed_steps > 0 && (50..contact.capacity).contains(&contact.contacts), "{contact:?}");
}

#[test]
fn the_memory_of_a_world_with_contact_is_linear_in_its_vertices() {
    let [small, large] = [40, 120].map(|count| {
        let scene = Scene::load_with("drape", &[crate::support::square(count)]).unwrap();
        Recording::start(&scene, |_| {}).playback.world().workload().gpu_bytes as f64 / f64::from(count * count)
    });
    assert!(large < 1.02 * small, "{small}, {large}");
}
