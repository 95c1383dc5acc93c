//! The membrane does not lock, and does not shrink.

use glam::Vec3Swizzles;

use super::meshes::{Layout, slab, square, tube};
use super::{area_kept, scene_with};
use crate::support::{Recording, assert_within, farthest_apart, run, statistics};

const BALL: &str = "shape = 'sphere'\nradius = 0.15";
const TABLE: &str = "shape = 'box'\nsize = [0.5, 0.3, 0.5]";

/// Checks a 1 m sheet's mean distance from the axis on each layout, and returns the largest.
fn assert_hangs_alike(fabric: &str, collider: &str, cells: u32) -> f64 {
    let distances = [Layout::Grid, Layout::Turned, Layout::Irregular].map(|layout| {
        let cloth = format!("translate = [0, 0.16, 0]\nfabric = '{fabric}'\n[[collider]]\nfriction = 0.8\n{collider}");
        let run = run(&scene_with(&square(1.0, cells, layout), "settle = 2\nframes = 0", &cloth));
        run.frames[0].iter().zip(run.weights()).map(|(position, weight)| weight * position.xz().length()).sum::<f64>()
    });
    println!("{fabric}: {distances:.4?}");
    distances[1..].iter().for_each(|&distance| assert_within(distance, distances[0], 0.04));
    distances.into_iter().fold(0.0, f64::max)
}

#[test]
fn silk_hangs_close_round_a_ball_on_any_mesh() {
    assert!(assert_hangs_alike("silk", BALL, 32) < 0.185);
}

#[test]
#[ignore = "takes minutes"]
fn silk_cotton_and_denim_hang_over_a_ball_and_a_table_alike_on_any_mesh() {
    for (fabric, collider) in ["silk", "cotton", "denim"].into_iter().flat_map(|name| [(name, BALL), (name, TABLE)]) {
        assert_hangs_alike(fabric, collider, 40);
    }
}

#[test]
fn an_empty_silk_skirt_lies_flat_and_keeps_its_area() {
    let cloth = "rotate = [90, 0, 0]\ntranslate = [0, 0.3, 0]\nfabric = 'silk'\n[[collider]]\nshape = 'plane'";
    let run = run(&scene_with(&tube([0.25, 0.14], 0.6, [33, 17]), "frames = 120", cloth));
    let low = run.frames[120].iter().filter(|position| position.y < 0.03).count();
    assert!(10 * low > 9 * run.frames[0].len() && area_kept(&run) > 0.9, "{low} low, {}", area_kept(&run));
}

#[test]
fn tubes_of_paper_and_leather_stand_on_their_ends() {
    for (fabric, height) in [("paper", 0.3), ("leather", 0.1)] {
        let cloth = format!("translate = [0, 0.001, 0]\nfabric = '{fabric}'\n[[collider]]\nshape = 'plane'");
        let run = run(&scene_with(&tube([0.05; 2], height, [17, 13]), "frames = 45", &cloth));
        let moved = farthest_apart(&run.frames[0], &run.frames[45]);
        assert!(moved < 0.002, "{fabric}: {moved}");
    }
}

#[test]
fn a_two_sided_sheet_gets_a_warning_and_drapes_without_crossing() {
    let is_warned = |mesh| scene_with(&mesh, "", "").warnings().iter().any(|warning| warning.contains("two-sided"));
    assert!(
        is_warned(slab(0.5, 14, 0.002)) && !is_warned(slab(0.5, 14, 0.1)) && !is_warned(tube([0.1; 2], 1.0, [20, 20]))
    );

    let cloth = format!("translate = [0, 0.16, 0]\n[[collider]]\n{BALL}");
    let mut recording = Recording::of(&scene_with(&slab(0.5, 14, 0.002), "frames = 60", &cloth));
    recording.assert_uncrossed_from(0, "slab");
    let world = recording.playback.world_mut();
    let unconverged = statistics(world, world.cloths().next().unwrap()).unconverged_steps;
    assert!(20 * unconverged < 60 * world.workload().substeps, "{unconverged}");
}
