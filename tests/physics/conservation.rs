//! Energy never appears, and momentum never disappears.

use glam::DVec3;
use toile::{Playback, Scene};

use crate::support::quality::Run;
use crate::support::{GPU, assert_within, farthest_apart, run, scene_from, square, statistics};

const FREE_SHEET: &str = "
    frames = 60
    air.density = 0
    [[cloth]]
    grid = { vertices = [20, 20], size = [1, 1] }";

/// Kinetic plus gravitational energy per kilogram, halfway through each frame.
fn energies(run: &Run) -> Vec<f64> {
    let weights = run.weights();
    let energy = |pair: &[Vec<DVec3>]| {
        let vertices = pair[0].iter().zip(&pair[1]).zip(&weights);
        vertices
            .map(|((a, b), weight)| weight * (0.5 * (60.0 * a.distance(*b)).powi(2) + 9.81 * (a.y + b.y) / 2.0))
            .sum()
    };
    run.frames.windows(2).map(energy).collect()
}

#[test]
fn an_unconverged_solve_never_gains_energy() {
    for (count, setting) in [
        (32, "solver.substeps=1"),
        (32, "solver.substeps=8"),
        (32, "solver.preconditioner=block-jacobi"),
        (64, "fps=60"),
    ] {
        let scene = Scene::load_with("hang", &[&square(count), "solver.max_iterations=2", setting]).unwrap();
        let mut playback = Playback::new(&scene, &GPU.device, &GPU.queue).unwrap();
        let cloth = playback.world().cloths().next().unwrap();
        let start = 0.2 * 9.81;
        let mut min_energy = start;
        for frame in 1..=180 {
            GPU.run(|encoder| playback.step(encoder, scene.frame_time())).unwrap();
            let now = statistics(playback.world_mut(), cloth);
            let energy = now.kinetic_energy + now.gravitational_energy + now.elastic_energy;
            // BDF2 keeps a little of the energy in its history, and may give that back.
            assert!(
                energy <= start && energy < min_energy + 0.005 * start,
                "{setting}, frame {frame}: {min_energy} rose to {energy}"
            );
            min_energy = energy.min(min_energy);
        }
        assert!(min_energy < 0.8 * start, "{setting}: the sheet must still fall");
    }
}

#[test]
fn free_cloth_falls_at_g_even_with_one_iteration() {
    for overrides in [&[][..], &["solver.max_iterations=1"]] {
        let run = run(&scene_from(FREE_SHEET, overrides));
        assert_within(run.centre(60).y, -9.81 / 2.0, 0.001);
    }
}

/// Linear and angular momentum per kilogram, over the frame after `frame`.
fn momenta(run: &Run, frame: usize) -> [DVec3; 2] {
    let [before, after] = [frame, frame + 1].map(|frame| run.centre(frame));
    let vertices = run.frames[frame].iter().zip(&run.frames[frame + 1]).zip(run.weights());
    [60.0 * (after - before), vertices.map(|((a, b), weight)| 60.0 * weight * (a - before).cross(b - after)).sum()]
}

#[test]
fn a_spinning_sheet_keeps_its_momentum_with_any_damping() {
    for spin in ["[0,360,0]", "[360,0,0]", "[400,100,300]"] {
        for damping in [0.0, 0.002, 0.1] {
            let (spin, damping) =
                (format!("cloth.0.angular_velocity={spin}"), format!("cloth.0.fabric.damping={damping}"));
            let run = run(&scene_from(FREE_SHEET, &["gravity=[0,0,0]", "cloth.0.velocity=[2,1,0]", &spin, &damping]));
            for (start, end) in momenta(&run, 0).into_iter().zip(momenta(&run, 59)) {
                assert!(start.distance(end) < 0.01 * start.length(), "{spin} {damping}: {start} became {end}");
            }
            assert!(energies(&run)[59] - 9.81 * run.centre(60).y <= energies(&run)[0], "{spin} {damping}");
        }
    }
}

#[test]
fn a_curved_rest_shape_stays_as_it_is() {
    let around = |index: u32| (f64::from(index % 16) * std::f64::consts::FRAC_PI_8).sin_cos();
    let vertices = (0..64).map(|index| {
        format!("v {} {} {}\n", 0.2 * around(index).0, 0.1 * f64::from(index / 16), 0.2 * around(index).1)
    });
    let faces = (0..48)
        .map(|a| (a + 1, a / 16 * 16 + (a + 1) % 16 + 1))
        .map(|(a, b)| format!("f {a} {b} {} {}\n", b + 16, a + 16));
    let tube: String = vertices.chain(faces).collect();
    let run =
        crate::support::run_on_mesh("hang", &tube, &["gravity=[0,0,0]", "cloth.0.pin=[]", "cloth.0.fabric.bend=0.01"]);
    assert!(farthest_apart(&run.frames[0], &run.frames[60]) < 1e-4);
}
