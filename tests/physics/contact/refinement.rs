//! Refinement by virtual particles (Etzmuß 2002): a coarse cloth folds over what falls between its vertices.

use glam::DVec3;
use toile::{Mesh, Shape};

use super::{mesh_shape, replace_collider};
use crate::experiments::virtual_particles::{ROUND_TABLE, SQUARE_TABLE, drawn_stretch, hem_heights, tablecloths};
use crate::support::irregular::{irregular_sheet, obj_text};
use crate::support::{GPU, Recording, assert_within, positions, scene_from};

#[test]
fn a_hundred_vertices_are_drawn_folded_over_a_table_and_never_in_it() {
    let scene = "
        cloth = [{ grid = { vertices = [10, 10], size = [1.3, 1.3] }, translate = [0.01, 0.33, 0.02], refine = 6 }]
        collider = [{ shape = 'box' }]";
    type Distance = fn(DVec3) -> f64;
    let square: Distance = |p| (p.abs() - 0.3).max_element();
    let round: Distance = |p| (p.x.hypot(p.z) - 0.35).max(p.y.abs() - 0.3);
    let cube = Shape::cuboid([0.6; 3]);
    for (shape, distance) in
        [(mesh_shape(&cube.surface().unwrap()), square), (cube, square), (Shape::cylinder(0.35, 0.6), round)]
    {
        let label = format!("{shape:?}");
        let mut recording = Recording::start(&scene_from(scene, &[]), |world| {
            replace_collider(world, |def| def.shape = shape);
        });
        recording.record(45, 1.0 / 60.0);
        let world = recording.playback.world();
        let (drawn, mesh) = world.render_meshes(world.cloths().next().unwrap()).next().unwrap();
        let drawn = positions(world, drawn);

        let inside = mesh.mesh().triangles().iter().flat_map(|triangle| {
            let [a, b, c] = triangle.map(|vertex| drawn[vertex as usize]);
            [a, (a + b) / 2.0, (b + c) / 2.0, (c + a) / 2.0, (a + b + c) / 3.0].map(distance)
        });
        let deepest = inside.fold(f64::MAX, f64::min);
        assert!(deepest > -5e-4, "{label}: {deepest}");
        // Without refinement, the middles of the triangles that lie across the rim are centimetres above the rim.
        let on_rim = |p: &&DVec3| (p.y - 0.3).abs() < 0.004 && distance(p.with_y(0.0)).abs() < 0.004;
        assert!(drawn.iter().filter(on_rim).count() > 100, "{label}");
        assert!(recording.last().iter().all(|&position| distance(position) > 0.0), "{label}");
    }
}

#[test]
fn a_refined_tablecloth_keeps_its_length_over_the_rim_and_hangs_as_a_fine_one_does() {
    let [coarse, fine] = tablecloths(SQUARE_TABLE).map(|scene| Recording::of(&scene));
    let stretch = drawn_stretch(coarse.playback.world());
    assert!(stretch < 0.01, "{stretch}");
    let hems = [&coarse, &fine].map(|recording| hem_heights(recording.last()));
    assert!(hems[0].iter().zip(hems[1]).all(|(coarse, fine)| (coarse - fine).abs() < 0.02), "{hems:?}");
}

#[test]
fn an_irregular_refined_cloth_keeps_its_length_over_a_round_rim() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sheet.obj");
    std::fs::write(&path, obj_text(&irregular_sheet([16; 2], [1.3; 2], f64::MIN, 3))).unwrap();
    let cloth = format!("{{ mesh = '{}', translate = [0, 0.31, 0], refine = 4 }}", path.display());
    let recording = Recording::of(&scene_from(&format!("cloth = [{cloth}]\ncollider = [{ROUND_TABLE}]"), &[]));
    let stretch = drawn_stretch(recording.playback.world());
    assert!(stretch < 0.01, "{stretch}");
}

#[test]
fn a_refined_cloth_folds_over_the_border_of_an_open_mesh_and_loads_it_with_its_weight() {
    let scene = "
        damped = true
        cloth = [{ grid = { vertices = [12, 12], size = [1.3, 1.3] }, translate = [0.01, 0.01, 0], refine = 4 }]
        collider = [{ shape = 'box' }]";
    let mut table = None;
    let mut recording = Recording::start(&scene_from(scene, &[]), |world| {
        let top = mesh_shape(&Mesh::grid([2, 2], [0.8, 0.8]).unwrap());
        table = Some(replace_collider(world, |def| (def.shape, def.reports_force) = (top, true)));
    });
    recording.record(150, 1.0 / 60.0);
    let world = recording.playback.world_mut();
    let stretch = drawn_stretch(world);
    assert!(stretch < 0.01, "{stretch}");
    let force = GPU.run(|encoder| world.read_collider_force(encoder, table.unwrap())).unwrap().wait().unwrap();
    assert_within(force.force[1].into(), -0.22 * 1.69 * 9.81, 0.05);
    // The middle of each side hangs by all that overhangs the table. A flat triangle across the rim would stand out.
    let hem = hem_heights(recording.last())[4];
    assert!((hem + 0.25).abs() < 0.02, "{hem}");
}
