//! Dense mesh colliders, which cloth meets through a simplified copy.

use glam::Vec3;
use toile::Mesh;

use super::{mesh_shape, replace_collider};
use crate::support::ball::ball;
use crate::support::{Recording, scene_from};

fn on_mesh(mesh: &Mesh, cloth: &str) -> Recording {
    let scene = format!(
        "solver.sleep = false
        cloth = [{{ grid = {{ vertices = [12, 12], size = [0.25, 0.25] }}, {cloth} }}]
        collider = [{{ shape = 'plane', friction = 1 }}]"
    );
    Recording::start(&scene_from(&scene, &[]), |world| _ = replace_collider(world, |def| def.shape = mesh_shape(mesh)))
}

/// An open floor whose ripples, of 0.2 mm, are all lost in its simplified copy.
fn rippled_floor() -> Mesh {
    let grid = Mesh::grid([90, 90], [0.4, 0.4]).unwrap();
    let rippled =
        grid.positions().iter().map(|&[x, _, z]| [x, 2e-4 * ((300.0 * x).sin() * (270.0 * z).cos() - 1.0), z]);
    Mesh::new(rippled.collect(), grid.triangles().to_vec()).unwrap()
}

#[test]
fn cloth_lies_on_a_dense_ball_as_on_a_coarse_one_and_with_about_as_few_contacts() {
    let [mut coarse, mut dense] = [12, 50].map(|side| on_mesh(&ball(0.15, side), "translate = [0, 0.16, 0]"));
    [&mut coarse, &mut dense].into_iter().for_each(|recording| recording.record(30, 1.0 / 60.0));
    dense.assert_uncrossed_from(0, "dense");
    let gap = dense.last().iter().map(|position| position.length() - 0.15).fold(f64::MAX, f64::min);
    assert!((5e-4..1.5e-3).contains(&gap), "{gap}");
    let counts = [coarse.contact().contacts, dense.contact().contacts];
    assert!(counts[1] < 2 * counts[0], "{counts:?}");
}

#[test]
fn cloth_that_starts_a_hair_from_a_dense_mesh_is_thrown_at_it_and_does_not_cross() {
    for (height, speed) in [(2e-5, -8), (2e-5, 0), (-4.2e-4, 8), (0.05, -30)] {
        let cloth = format!("translate = [0, {height}, 0], velocity = [1, {speed}, 0]");
        let mut recording = on_mesh(&rippled_floor(), &cloth);
        recording.record(4, 1.0 / 60.0);
        recording.assert_uncrossed_from(0, &cloth);
        assert!(recording.last().iter().all(|position| position.y * height > 0.0), "{cloth}");
        assert_eq!(recording.contact().forced_steps, 0, "{cloth}");
    }
}

#[test]
fn cloth_that_starts_through_a_dense_ball_comes_out() {
    let mut recording = on_mesh(&ball(0.15, 40), "translate = [0, 0.13, 0]");
    recording.record(1, 1.0 / 60.0);
    assert!(recording.contact().crossings > 0);
    recording.record(25, 1.0 / 60.0);
    recording.assert_uncrossed_from(26, "ball");
}

#[test]
fn a_dense_mesh_that_starts_to_deform_is_met_in_its_new_shape() {
    let floor = Mesh::grid([61, 61], [0.3, 0.3]).unwrap();
    let mut recording = on_mesh(&floor, "translate = [0, 0.002, 0]");
    recording.record(3, 1.0 / 60.0);
    // One vertex rises, which no simplified copy of a plane needs.
    let spike = 61 * 31 + 29;
    for frame in 1..=5 {
        let mut positions = floor.positions().to_vec();
        positions[spike] = (Vec3::from(positions[spike]) + 0.004 * frame as f32 * Vec3::Y).into();
        let world = recording.playback.world_mut();
        world.deform_collider(world.colliders().collect::<Vec<_>>()[0], &positions).unwrap();
        recording.record(1, 1.0 / 60.0);
    }
    assert!(recording.last().iter().any(|position| position.y > 0.018));
}
