//! Worlds whose cloths take different force paths.

use toile::Scene;

use crate::support::irregular::{irregular_sheet, obj_text};
use crate::support::{GPU, Recording, assert_within, farthest_apart, scene_from, statistics};

/// Cloths that touch nothing, with the substeps and iterations that the finest would otherwise choose for all.
fn scene_with(others: &str) -> Scene {
    let folder = tempfile::tempdir().unwrap();
    let sheet = obj_text(&irregular_sheet([12, 12], [1.0, 1.0], f64::MIN, 1));
    let text = format!(
        "frames = 20
        solver = {{ substeps = 4, max_iterations = 60 }}
        [[cloth]]
        mesh = 'sheet.obj'
        pin = [{{ vertices = [0, 11] }}]
        {others}"
    );
    std::fs::write(folder.path().join("sheet.obj"), sheet).unwrap();
    std::fs::write(folder.path().join("scene.toml"), text).unwrap();
    Scene::load(folder.path().join("scene.toml")).unwrap()
}

#[test]
fn a_sheet_moves_bit_for_bit_as_it_does_alone_beside_cloths_of_the_general_path() {
    let others = "
        [[cloth]]
        rope = { points = [[3, 0, 0], [4, 0, 0]], segments = 10 }
        pin = [{ vertices = [0] }]
        [[cloth]]
        grid = { vertices = [6, 6], size = [0.5, 0.5] }
        translate = [-3, 0, 0]
        fabric = { hysteresis = 0.1, strain_limit = 0.1 }
        pin = [{ vertices = [0] }]";
    let [alone, mixed] = ["", others].map(|others| Recording::of(&scene_with(others)));
    assert!(alone.last() == &mixed.last()[..144]);
}

#[test]
fn a_sleeping_cloth_of_the_general_path_keeps_its_energy_and_wakes_to_the_right_forces() {
    let scene = |sleep: bool| {
        let text = format!(
            "solver = {{ sleep = {sleep} }}
            [[cloth]]
            grid = {{ vertices = [6, 6], size = [0.3, 0.3] }}
            rotate = [90, 0, 0]
            model = 'metric'
            fabric = {{ stretch = 100, damping = 0.02 }}
            pin = [{{ vertices = [0, 1, 2, 3, 4, 5], keys = [{{ time = 2 }}, {{ time = 2.3, translate = [0, 0, 0.2] }}] }}]
            [[cloth]]
            grid = {{ vertices = [4, 4], size = [0.3, 0.3] }}
            translate = [5, 0, 0]"
        );
        scene_from(&text, &[])
    };
    let [(sleeping, sleeping_energy), (awake, awake_energy)] = [true, false].map(|sleep| {
        let mut recording = Recording::start(&scene(sleep), |_| {});
        recording.record(115, 1.0 / 60.0);
        let world = recording.playback.world_mut();
        let cloth = world.cloths().next().unwrap();
        assert_eq!(GPU.run(|encoder| world.read_is_asleep(encoder, cloth)).unwrap().wait().unwrap(), sleep);
        let energy = f64::from(statistics(world, cloth).elastic_energy);
        recording.record(25, 1.0 / 60.0);
        (recording, energy)
    });
    assert_within(sleeping_energy, awake_energy, 0.02);
    assert!(farthest_apart(&sleeping.last()[..36], &awake.last()[..36]) < 0.002);
}
