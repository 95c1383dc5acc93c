//! Decomposition: the components that it finds, the rows that it saves, and the motion that it leaves alone.

use std::collections::HashSet;

use toile::{Mesh, Scene, Shape};

use crate::contact::{mesh_shape, replace_collider};
use crate::experiments::cost::measure_cost;
use crate::experiments::spring_sheets::{SPHERE, spring_sheet};
use crate::support::irregular::{irregular_sheet, obj_text};
use crate::support::{GPU, Recording, assert_within, farthest_apart, run_on_mesh, scene_from};

const ON: &str = "solver.decomposition=true";

fn components(recording: &mut Recording) -> Vec<Option<u32>> {
    let world = recording.playback.world_mut();
    let cloth = world.cloths().next().unwrap();
    GPU.run(|encoder| world.read_components(encoder, cloth)).unwrap().wait().unwrap()
}

#[test]
fn a_pinned_row_splits_a_sheet_in_two_and_each_half_swings_as_it_did() {
    let scene = "
        frames = 10
        solver.tolerance = 0.003
        [[cloth]]
        grid = { vertices = [12, 15], size = [0.55, 0.7] }
        model = 'springs'
        fabric.bend = 0
        self_collision = false
        pin = [{ box = [[-1, -1, -0.11], [1, 1, -0.09]] }]";
    let [whole, mut split] = [&[][..], &[ON]].map(|settings| Recording::of(&scene_from(scene, settings)));
    let apart = farthest_apart(whole.last(), split.last());
    assert!(apart < 5e-3 && whole.last()[179].y < -0.1, "{apart}");
    let found = components(&mut split);
    let labels = [&found[..60], &found[60..72], &found[72..]].map(|rows| rows.iter().collect::<HashSet<_>>());
    assert!(labels.iter().all(|own| own.len() == 1) && found[60].is_none(), "{labels:?}");
    assert!(found[0].is_some() && found[72].is_some() && found[0] != found[72]);
}

#[test]
fn explicit_springs_couple_nothing() {
    let scene = "
        frames = 3
        solver = { integrator = 'adaptive-imex', substeps = 8, decomposition = true }
        [[cloth]]
        grid = { vertices = [8, 8] }
        model = 'springs'
        fabric = { density = 1, stretch = [5000, 5], shear = 1, bend = 0, damping = 0 }
        pin = [{ vertices = [0, 8, 16, 24, 32, 40, 48, 56] }]";
    // Only the warp is implicit, so each of its threads is a component.
    let found = components(&mut Recording::of(&scene_from(scene, &[])));
    let threads: Vec<HashSet<_>> = found.chunks(8).map(|thread| thread[1..].iter().flatten().collect()).collect();
    assert!(threads.iter().all(|own| own.len() == 1), "{threads:?}");
    assert_eq!(threads.iter().flatten().collect::<HashSet<_>>().len(), 8);
}

#[test]
fn an_irregular_sheet_that_nothing_splits_swings_as_it_did() {
    let mesh = obj_text(&irregular_sheet([14; 2], [1.0; 2], f64::MIN, 3));
    let [whole, split] =
        ["solver.decomposition=false", ON].map(|choice| run_on_mesh("hang", &mesh, &["frames=25", choice]));
    assert!(farthest_apart(&whole.frames[25], &split.frames[25]) < 5e-3);
}

#[test]
fn a_mesh_of_a_stiff_piece_and_a_soft_one_multiplies_no_more_rows_than_two_cloths() {
    let folder = tempfile::tempdir().unwrap();
    let piece = Mesh::grid([16, 16], [0.5, 0.5]).unwrap();
    let beside = piece.positions().iter().map(|&[x, y, z]| [x + 1.0, y, z]);
    let faces = piece.triangles().iter().flat_map(|&face| [face, face.map(|vertex| vertex + 256)]);
    let both = (piece.positions().iter().copied().chain(beside).collect(), faces.collect());
    let path = folder.path().join("pieces.obj");
    std::fs::write(&path, obj_text(&both)).unwrap();

    let (stiff, soft) = ("{ stretch = 10000, shear = 1000 }", "{ stretch = 30, shear = 10 }");
    let start = "frames = 30\nsolver = { substeps = 2, preconditioner = 'block-jacobi', max_iterations = 500 }";
    let cloth =
        |shape: &str, fabric: &str| format!("[[cloth]]\n{shape}\nself_collision = false\nmask = []\nfabric = {fabric}");
    let one = format!(
        "{start}\n{}\npin = [{{ vertices = [0, 15, 256, 271] }}]\nregion = [{{ box = [[0.5, -1, -1], [2, 1, 1]], fabric = {soft} }}]",
        cloth(&format!("mesh = '{}'", path.display()), stiff)
    );
    let grid = "grid = { vertices = [16, 16], size = [0.5, 0.5] }\npin = [{ vertices = [0, 15] }]";
    let two = format!("{start}\n{}\n{}\ntranslate = [1, 0, 0]", cloth(grid, stiff), cloth(grid, soft));
    let [whole, split, apart] = [(&one, &[][..]), (&one, &[ON]), (&two, &[])]
        .map(|(scene, settings)| measure_cost(&scene_from(scene, settings)).multiplied_rows);
    assert!(split <= apart && apart < whole, "{split}, {apart}, {whole}");
}

#[test]
fn a_fifth_of_the_rows_are_saved_on_boxerman_s_sphere() {
    let ratios = [0, 1, 2, 3, 4, 5, 6, 7].map(|seed| {
        let [whole, split] =
            ["solver.decomposition=false", ON].map(|choice| measure_cost(&spring_sheet(SPHERE, 27, seed, &[choice])));
        split.multiplied_rows as f64 / whole.multiplied_rows as f64
    });
    assert!(ratios.iter().sum::<f64>() / 8.0 < 0.8, "{ratios:?}");
}

/// A patch on a box or on its mesh. Tilted gravity stands for a slope.
fn on_slope(degrees: f64, is_mesh: bool) -> Recording {
    let (sine, cosine) = degrees.to_radians().sin_cos();
    let scene = format!(
        "air.density = 0
        gravity = [{}, {}, 0]
        solver = {{ decomposition = true, sleep = false }}
        cloth = [{{ grid = {{ vertices = [8, 8], size = [0.3, 0.3] }}, translate = [0, 0.003, 0], fabric.friction = 0.5 }}]
        collider = [{{ shape = 'box', size = [3, 1, 1], translate = [0, -0.5, 0] }}]",
        9.81 * sine,
        -9.81 * cosine
    );
    let mut recording = Recording::start(&scene_from(&scene, &[]), |world| {
        if is_mesh {
            replace_collider(world, |def| def.shape = mesh_shape(&Shape::cuboid([3.0, 1.0, 1.0]).surface().unwrap()));
        }
    });
    recording.record(50, 1.0 / 60.0);
    recording
}

#[test]
fn cloth_sticks_under_the_angle_of_friction_and_slides_by_coulomb_s_law_past_it() {
    for is_mesh in [false, true] {
        let mut held = on_slope(22.0, is_mesh);
        assert!(farthest_apart(held.cloth(30), held.last()) < 2e-5, "mesh: {is_mesh}");
        let stuck = components(&mut held).iter().filter(|component| component.is_none()).count();
        assert!(stuck > 48, "mesh: {is_mesh}, {stuck}");

        let (sliding, angle) = (on_slope(30.0, is_mesh), 30_f64.to_radians());
        let x = [30, 40, 50].map(|frame| sliding.cloth(frame)[27].x);
        assert_within(36.0 * (x[2] - 2.0 * x[1] + x[0]), 9.81 * (angle.sin() - 0.5 * angle.cos()), 0.05);
    }
}

#[test]
fn a_decomposed_drape_crosses_nothing_and_repeats_and_restores_bit_for_bit() {
    let scene = Scene::load_with("drape", &["cloth.0.grid.vertices=[16,16]", "frames=70", ON]).unwrap();
    let [mut first, mut second] = [(); 2].map(|()| Recording::of(&scene));
    first.assert_uncrossed_from(0, "decomposed");
    assert!(first.last() == second.last() && components(&mut first).contains(&None));
    let snapshot = GPU.run(|encoder| Ok(first.playback.world_mut().read_snapshot(encoder))).unwrap().wait().unwrap();
    second.playback.world_mut().reset();
    GPU.run(|encoder| second.playback.world_mut().restore(encoder, &snapshot)).unwrap();
    [&mut first, &mut second].into_iter().for_each(|recording| recording.record(5, 1.0 / 60.0));
    assert!(first.last() == second.last());
}

#[test]
fn decomposition_is_refused_with_a_fixed_budget_and_its_components_without_it() {
    let refusal = Scene::load_with("hang", &[ON, "solver.iteration_budget=20"]).unwrap_err();
    assert!(refusal.to_string().contains("iteration_budget"), "{refusal}");
    let mut sheet = crate::support::Sheet::hung();
    assert!(GPU.run(|encoder| sheet.world.read_components(encoder, sheet.cloth)).is_err());
}
