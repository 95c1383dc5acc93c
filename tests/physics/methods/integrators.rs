//! Each integrator's order, stability and contact.

use toile::{Integrator, Scene};

use crate::experiments::time_integration::{order_of, swing_error};
use crate::support::{Recording, run, scene_from};

#[test]
fn each_converges_on_one_motion_at_its_order() {
    let error = swing_error();
    for &(name, integrator) in Integrator::NAMES {
        let (order, substeps) = order_of(integrator);
        let [coarse, fine] = [substeps, 2 * substeps].map(|substeps| error(name, substeps));
        assert!(((coarse / fine).log2() / order - 1.0).abs() < 0.2 && fine < 0.01, "{name}: {coarse}, {fine}");
    }
}

#[test]
fn an_explicit_one_says_how_many_substeps_it_needs_and_is_stable_with_them() {
    for name in ["explicit-euler", "symplectic-euler", "verlet", "rk4"] {
        let load = |substeps: &str| {
            let settings = [
                &format!("solver.integrator={name}"),
                &format!("solver.substeps={substeps}"),
                "cloth.0.grid.vertices=[6,6]",
                "frames=20",
                "cloth.0.fabric=knit",
            ];
            Scene::load_with("hang", &settings)
        };
        let refusal = load("1").unwrap_err().to_string();
        let needed = refusal.split("needs ").nth(1).and_then(|rest| rest.split(' ').next()).unwrap();
        let run = run(&load(needed).unwrap());
        assert!(run.mean_strain(1..) < 0.05, "{name}");
    }
}

#[test]
fn cloth_lands_on_a_ball_and_stays_there_with_each() {
    let scene = "
        frames = 22
        cloth = [{ grid = { vertices = [7, 7], size = [0.6, 0.6] }, translate = [0, 0.22, 0], fabric = 'knit' }]
        collider = [{ shape = 'sphere', radius = 0.2 }]";
    let height = Recording::of(&scene_from(scene, &[])).last()[24].y;
    for name in ["midpoint", "sbdf2", "adaptive-imex", "verlet", "xpbd"] {
        let mut recording = Recording::of(&scene_from(scene, &[&format!("solver.integrator={name}")]));
        recording.assert_uncrossed_from(0, name);
        let (centre, corner, speed) = (recording.last()[24].y, recording.last()[0].y, recording.max_speed(0));
        assert!(centre > 0.2 && (centre - height).abs() < 0.015, "{name}: {centre}, {height}");
        assert!(corner < 0.1 && speed < 3.0, "{name}: {corner}, {speed}");
    }
}

#[test]
fn what_makes_no_sense_is_refused_with_the_reason() {
    for (settings, cause) in [
        (&["solver.integrator=explicit-euler", "cloth.0.fabric.damping=0"][..], "no `damping`"),
        (&["solver.integrator=rk4", "cloth.0.fabric.damping=0.1"], "over the limit"),
        (&["solver.integrator=xpbd", "cloth.0.model=metric"], "linear and uncoupled"),
        (&["solver.integrator=sbdf2", "solver.newton_iterations=2"], "implicit equation"),
        (&["solver.step_error=1e-4", "solver.substeps=2"], "remove one"),
        (&["cloth.0.model=springs", "cloth.0.fabric.poisson=0.3"], "no `poisson`"),
        (&["cloth.0.model=hybrid", "cloth.0.fabric.hysteresis=0.1"], "is linear"),
        (&["cloth.0.fabric.warp_curve=[[0.1,5],[0.2,4]]"], "must rise"),
    ] {
        let refusal = Scene::load_with("hang", settings).unwrap_err().to_string();
        assert!(refusal.contains(cause), "{refusal}");
    }
}
