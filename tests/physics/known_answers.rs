//! Default solver settings against closed forms and a converged solution.

use glam::DVec3;

use crate::support::irregular::{irregular_sheet, obj_text};
use crate::support::quality::Run;
use crate::support::{assert_within, run_built_in, run_on_mesh, square};

fn irregular_square(count: u32) -> String {
    obj_text(&irregular_sheet([count; 2], [1.0; 2], f64::MIN, 3))
}

#[track_caller]
fn assert_swings_accurately(run: &Run) {
    assert!(run.path_error() <= 0.05, "path error {}", run.path_error());
    assert!(run.mean_strain(1..) <= 0.003, "mean strain {}", run.mean_strain(1..));
}

#[test]
fn a_hung_sheet_follows_the_converged_path_at_any_resolution() {
    for count in [32, 64, 128] {
        assert_swings_accurately(&run_built_in("hang", &[&square(count)]));
    }
}

#[test]
fn a_hung_sheet_follows_the_converged_path_on_an_irregular_mesh() {
    assert_swings_accurately(&run_on_mesh("hang", &irregular_square(48), &[]));
}

#[test]
fn backward_euler_loses_the_swing_that_bdf2_keeps() {
    let [first, second] = ["backward-euler", "bdf2"]
        .map(|name| run_built_in("hang", &[&square(16), &format!("solver.integrator={name}")]));
    assert!(first.centre(60).y < second.centre(60).y - 0.03);
}

/// The mean last position of the vertices that started farthest along `direction`.
fn far_edge(run: &Run, direction: DVec3) -> DVec3 {
    let reach = run.frames[0].iter().map(|position| position.dot(direction)).fold(f64::MIN, f64::max);
    let ends =
        run.frames[0].iter().zip(run.frames.last().unwrap()).filter(|(start, _)| start.dot(direction) > reach - 1e-5);
    ends.clone().map(|(_, end)| end).sum::<DVec3>() / ends.count() as f64
}

fn sag(run: &Run) -> f64 {
    -0.5 - far_edge(run, DVec3::NEG_Y).y
}

#[test]
fn a_sheet_sags_by_its_modulus_on_any_mesh() {
    for count in [8, 64] {
        assert_within(sag(&run_built_in("stretch", &[&square(count)])), 0.04905, 0.005);
    }
    assert_within(sag(&run_on_mesh("stretch", &irregular_square(20), &[])), 0.04905, 0.005);
}

#[test]
fn warp_and_weft_each_bear_their_own_load() {
    let unequal = [&square(8), "cloth.0.fabric.stretch=[400,100]"];
    assert_within(sag(&run_built_in("stretch", &unequal)), 0.04905, 0.01);
    assert_within(
        sag(&run_built_in("stretch", &[unequal[0], unequal[1], "cloth.0.warp=[0,0,1]"])),
        0.04905 / 4.0,
        0.01,
    );
}

#[test]
fn warp_follows_the_texture() {
    let sheet = irregular_sheet([8, 8], [1.0; 2], f64::MIN, 3);
    let vertices = sheet.0.iter().map(|[x, y, z]| format!("v {x} {y} {z}\nvt {z} {x}\n"));
    let faces = sheet
        .1
        .iter()
        .map(|face| face.map(|vertex| vertex + 1))
        .map(|[a, b, c]| format!("f {a}/{a} {b}/{b} {c}/{c}\n"));
    let run = run_on_mesh("stretch", &vertices.chain(faces).collect::<String>(), &["cloth.0.fabric.stretch=[400,100]"]);
    assert_within(sag(&run), 0.04905 / 4.0, 0.01);
}

fn droop(run: &Run) -> f64 {
    let tip = far_edge(run, DVec3::X);
    -tip.y / tip.x
}

#[test]
fn a_cantilever_droops_as_the_elastica_does() {
    assert_within(droop(&run_built_in("cantilever", &[])), 0.885, 0.02);
    for (count, load, expected) in [(25, 1.0, 0.1247), (25, 30.0, 2.547), (49, 30.0, 2.547)] {
        // Only the bending along the strip may matter.
        let bend = format!("cloth.0.fabric.bend=[{},0.02]", 0.2 * 9.81 * 0.125 / load);
        // Without settling, the limpest strip would still be swinging.
        let settings = [&format!("cloth.0.grid.vertices=[{count},3]"), &bend, "settle=3", "frames=0"];
        assert_within(droop(&run_built_in("cantilever", &settings)), expected, 0.02);
    }
}

#[test]
fn a_cantilever_droops_the_same_on_an_irregular_mesh() {
    let strip = obj_text(&irregular_sheet([31, 4], [0.6, 0.06], -0.19, 5));
    assert_within(droop(&run_on_mesh("cantilever", &strip, &[])), 0.885, 0.02);
}

#[test]
fn a_small_stiff_card_swings_as_a_rigid_pendulum() {
    let card = [
        "cloth.0.grid={vertices=[8,8],size=[0.05,0.05]}",
        "cloth.0.pin=[{vertices=[0,7]}]",
        "cloth.0.fabric=paper",
        "frames=6",
    ];
    let arm = run_built_in("hang", &card).centre(6) - DVec3::new(0.0, 1.0, -0.025);
    let (mut angle, mut rate) = (0_f64, 0.0);
    for _ in 0..10_000 {
        rate += 1e-5 * 1.5 * 9.81 / 0.05 * angle.cos();
        angle += 1e-5 * rate;
    }
    assert_within((-arm.y).atan2(arm.z), angle, 0.06);
}
