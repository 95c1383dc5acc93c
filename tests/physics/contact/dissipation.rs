//! Contact adds no artificial damping, and still lets cloth come to rest.

use toile::{Air, Scene};

use crate::support::{Recording, assert_within, run_built_in, square};

#[test]
fn a_pile_sinks_and_lies_still_and_in_a_vacuum_falls_at_g() {
    let mut recording = Recording::of(&Scene::load_with("pile", &["frames=330"]).unwrap());
    recording.assert_uncrossed_from(0, "pile");
    assert!(recording.contact().contacts > 100);
    assert!(recording.last().iter().all(|position| position.y < 0.12));
    assert!(recording.max_speed(320) < 1e-3, "{}", recording.max_speed(320));

    let world = recording.playback.world_mut();
    world.set_air(Air::VACUUM).unwrap();
    let floor = world.colliders().next().unwrap();
    world.remove_collider(floor).unwrap();
    let mesh = world.mesh(world.cloths().next().unwrap()).unwrap().clone();
    recording.record(40, 1.0 / 60.0);
    let frames = [340, 355, 370].map(|frame| recording.cloth(frame).to_vec()).into();
    let fall = crate::support::quality::Run { mesh, frames };
    assert_within(-16.0 * (fall.centre(2) - 2.0 * fall.centre(1) + fall.centre(0)).y, 9.81, 0.01);
    recording.assert_uncrossed_from(330, "falling");
}

#[test]
fn hang_keeps_its_path_with_self_collision() {
    assert!(run_built_in("hang", &[&square(32), "cloth.0.self_collision=true"]).path_error() < 0.05);
}

#[test]
fn a_fast_sheet_shares_its_momentum_with_one_that_it_hits() {
    let scene = "
        frames = 20
        gravity = [0, 0, 0]
        air.density = 0
        cloth = [
            { grid = { vertices = [8, 8], size = [0.5, 0.5] }, translate = [0, 0.1, 0], velocity = [30, -2, 0] },
            { grid = { vertices = [9, 9], size = [0.5, 0.5] }, velocity = [30, 0, 0] },
        ]";
    let mut recording = Recording::of(&crate::support::scene_from(scene, &[]));
    recording.assert_uncrossed_from(0, "collision");
    let moves = recording.cloth(20).iter().zip(recording.cloth(10)).map(|(after, before)| 6.0 * (after - before));
    let velocity = moves.sum::<glam::DVec3>() / 145.0;
    assert_within(velocity.x, 30.0, 1e-3);
    assert_within(velocity.y, -1.0, 0.1);
}
