//! Artists' characters, each with a scene of `tests/scenes`.

use toile::Scene;

use crate::data::data_folder;
use crate::support::{Recording, run, scene_from};

/// Loads a scene whose mesh paths are relative to the folder of test data.
fn scene(text: &str, overrides: &[&str]) -> Scene {
    assert!(text.lines().count() < 25);
    scene_from(&text.replace("mesh = '", &format!("mesh = '{}/", data_folder().display())), overrides)
}

#[test]
fn the_mage_s_cape_is_attached_and_outside_the_running_body() {
    let scene = scene(include_str!("../scenes/mage.toml"), &["frames=60"]);
    let mut recording = Recording::of(&scene);
    let world = recording.playback.world();
    let held: Vec<_> =
        world.pinned_vertices(world.cloths().next().unwrap()).unwrap().iter().map(|&vertex| vertex as usize).collect();
    assert_eq!(held.len(), 7);
    for (frame, soup) in recording.frames.iter_mut().enumerate() {
        let (cape, body) = soup.positions.split_at(56);
        assert!(held.iter().all(|&vertex| body.iter().any(|point| point.distance(cape[vertex]) < 0.1)));
        // The artist has tucked the held edge into the collar.
        let count = soup.triangles.len();
        soup.triangles.retain(|triangle| !triangle.iter().any(|vertex| held.contains(vertex)));
        soup.cloth_triangles -= count - soup.triangles.len();
        assert_eq!(soup.crossings(), 0, "frame {frame}");
    }
}

#[test]
fn a_sewn_skirt_stays_on_cesium_man_and_comes_free_of_the_hand_that_passes_through_a_thigh() {
    let scene = scene(include_str!("../scenes/cesium-man.toml"), &["frames=150"]);
    let mut recording = Recording::of(&scene);
    recording.assert_uncrossed_from(130, "skirt");
    assert!(recording.max_speed(0) < 4.0 && recording.last().iter().any(|position| position.y > 0.72));
}

#[test]
fn a_blanket_stays_on_the_walking_fox() {
    let scene = scene(include_str!("../scenes/fox.toml"), &["frames=100"]);
    let mut recording = Recording::of(&scene);
    recording.assert_uncrossed_from(0, "blanket");
    assert!(recording.last().iter().all(|position| position.y > 0.2));
}

#[test]
fn a_long_skirt_stays_on_its_body() {
    let scene = scene(include_str!("../scenes/long-skirt.toml"), &["frames=45"]);
    let mut recording = Recording::of(&scene);
    recording.assert_uncrossed_from(0, "long skirt");
    assert!(recording.last().iter().any(|position| position.y > 0.13));
}

#[test]
fn a_banner_of_split_vertices_holds_together_and_comes_out_as_it_went_in() {
    let text = "frames = 30\n[[cloth]]\nmesh = 'cloth/kaykit_banner.glb'\npin = [{ box = [[-9, 3.3, -9], [9, 9, 9]] }]";
    let scene = scene(text, &["air.wind=[0,0,3]", "cloth.0.self_collision=false"]);
    let run = run(&scene);
    assert_eq!((run.frames[30].len(), run.mesh.repairs().welded_vertices), (205, 205 - 67));
    for (a, b) in (0..205)
        .flat_map(|a| (0..a).map(move |b| (a, b)))
        .filter(|&(a, b)| run.frames[0][a].distance(run.frames[0][b]) < 1e-6)
    {
        assert!(run.frames[30][a].distance(run.frames[30][b]) < 1e-5);
    }
}

#[test]
fn a_fox_in_centimetres_gets_a_hint_and_a_mirrored_one_keeps_its_normals_outwards() {
    let unscaled = scene(include_str!("../scenes/fox.toml"), &["character.0.scale=1"]);
    assert!(unscaled.warnings().iter().any(|warning| warning.contains("character 0") && warning.contains("`scale`")));
    let mirrored = scene("frames = 0\n[[cloth]]\nmesh = 'gltf/Fox.glb'\nscale = [-0.01, 0.02, 0.01]", &[]);
    let recording = Recording::of(&mirrored);
    let world = recording.playback.world();
    let normals = crate::support::GPU
        .run(|encoder| world.read_normals(encoder, world.cloths().next().unwrap()))
        .unwrap()
        .wait()
        .unwrap();
    for axis in 0..3 {
        let outermost = (0..normals.len())
            .max_by(|&a, &b| recording.last()[a][axis].total_cmp(&recording.last()[b][axis]))
            .unwrap();
        assert!(normals[outermost][axis] > 0.0);
    }
}
