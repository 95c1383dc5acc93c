//! Work that the broad phase skips must come back when it is needed.

use toile::{Mesh, Pose};

use super::{mesh_shape, replace_collider};
use crate::support::{Recording, scene_from};

#[test]
fn a_mesh_that_stood_still_is_met_where_it_was_teleported_to() {
    let scene = "
        solver.sleep = false
        cloth = [{ grid = { vertices = [6, 6], size = [0.3, 0.3] }, translate = [0, 0.001, 0] }]
        collider = [{ shape = 'plane' }]";
    let mut floor = None;
    let mut recording = Recording::start(&scene_from(scene, &[]), |world| {
        floor = Some(replace_collider(world, |def| def.shape = mesh_shape(&Mesh::grid([40, 40], [2.0, 2.0]).unwrap())));
    });
    recording.record(5, 1.0 / 60.0);
    for height in [-0.05, -0.1] {
        recording.playback.world_mut().teleport_collider(floor.unwrap(), Pose::at([0.0, height, 0.0])).unwrap();
        recording.record(25, 1.0 / 60.0);
        let resting_height = f64::from(height) + 0.001;
        assert!(recording.last().iter().all(|position| (position.y - resting_height).abs() < 5e-4));
    }
}

#[test]
fn two_triangles_that_fold_shut_do_not_pass_through_each_other() {
    // One triangle is pinned flat, and the other is spun about their shared edge onto it.
    for speed in [900, -900, 6000] {
        let scene = format!(
            "frames = 40
            gravity = [0, 0, 0]
            air.density = 0
            [[cloth]]
            mesh = 'mesh.obj'
            fabric.bend = 1e-9
            angular_velocity = [0, 0, {speed}]
            pin = [{{ vertices = [0, 1, 2] }}]"
        );
        let folder = tempfile::tempdir().unwrap();
        let obj = "v 0 0 -0.1\nv 0 0 0.1\nv -0.2 0 0\nv 0.1 0 0\nf 1 3 2\nf 1 2 4\n";
        std::fs::write(folder.path().join("mesh.obj"), obj).unwrap();
        std::fs::write(folder.path().join("scene.toml"), scene).unwrap();
        let recording = Recording::of(&toile::Scene::load(folder.path().join("scene.toml")).unwrap());
        let tips: Vec<_> = (1..=40).map(|frame| recording.cloth(frame)[3]).collect();
        assert!(tips.iter().any(|tip| tip.x < -0.09), "it never folded at {speed}°/s");
        assert!(tips.iter().all(|tip| tip.x > -0.05 || tip.y * f64::from(speed).signum() > 1e-4), "{tips:?}");
    }
}
