//! Each model takes its stiffness from the same fabric.

use toile::Model;

use crate::experiments::equilibria::{bend, shear, tension};
use crate::experiments::time_integration::damped_spin;
use crate::support::{assert_within, run, scene_from};

#[test]
fn a_hanging_strip_stretches_by_its_modulus_in_each() {
    let scene = "
        settle = 0.5
        frames = 0
        [[cloth]]
        grid = { vertices = [5, 9], size = [0.5, 1] }
        rotate = [90, 0, 0]
        self_collision = false
        fabric = { density = 0.5, stretch = [300, 200], shear = 20, bend = 1e-5, damping = 0.05 }
        pin = [{ vertices = [0, 1, 2, 3, 4] }]";
    let xpbd = [&["solver.integrator=xpbd", "solver.substeps=24", "cloth.0.fabric.damping=0.005", "settle=1"][..]]
        .map(|settings| ("continuum", settings));
    for (name, settings) in Model::NAMES.iter().map(|(name, _)| (*name, &[][..])).chain(xpbd) {
        let run = run(&scene_from(scene, &[&[format!("cloth.0.model={name}").as_str()], settings].concat()));
        println!("{name} {settings:?}");
        assert_within(-0.5 - run.frames[0][42].y, 0.5 * 9.81 / (2.0 * 200.0), 0.06);
    }
}

#[test]
fn a_hybrid_plate_sags_as_beam_theory_says() {
    let scene = "
        settle = 1.5
        frames = 0
        [[cloth]]
        grid = { vertices = [12, 3], size = [0.55, 0.1] }
        model = 'hybrid'
        self_collision = false
        fabric = { base = 'paper', bend = 0.5, stretch = 2000, shear = 1000, damping = 0.02 }
        pin = [{ box = [[-1, -1, -1], [-0.22, 1, 1]] }]";
    assert_within(-run(&scene_from(scene, &[])).frames[0][23].y, 0.08 * 9.81 * 0.5_f64.powi(4) / (8.0 * 0.5), 0.05);
}

#[test]
fn damping_leaves_a_spin_alone_in_each() {
    for &(name, model) in Model::NAMES {
        let turned = damped_spin(model);
        assert!((turned - 60.0).abs() < 1.0, "{name}: {turned}");
    }
}

#[test]
fn etzmuss_s_experiments_converge_as_the_mesh_is_refined() {
    for experiment in [tension, shear, bend] {
        let [coarse, fine] = [3, 13].map(experiment);
        assert!(fine < 0.4 * coarse && fine < 0.01, "{coarse}, {fine}");
    }
}
