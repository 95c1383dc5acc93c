//! Preconditioners, the warm start, Newton's iterations and the adaptive step.

use glam::DVec3;
use toile::Scene;

use crate::support::{Recording, farthest_apart, statistics};

/// The last frame, and the iterations that all frames took.
fn swing(settings: &[&str]) -> (Vec<DVec3>, u32) {
    let mut recording = Recording::of(
        &Scene::load_with("hang", &[&["cloth.0.grid.vertices=[12,12]", "frames=12"], settings].concat()).unwrap(),
    );
    let cloth = recording.playback.world().cloths().next().unwrap();
    (recording.last().to_vec(), statistics(recording.playback.world_mut(), cloth).iterations)
}

#[test]
fn preconditioners_change_the_iteration_count_and_not_the_answer() {
    let [none, jacobi, blocks, cholesky] = ["none", "jacobi", "block-jacobi", "incomplete-cholesky"].map(|name| {
        swing(&[
            &format!("solver.preconditioner={name}"),
            "solver.tolerance=0.001",
            "solver.max_iterations=80",
            "solver.substeps=2",
        ])
    });
    assert!([&none, &jacobi, &cholesky].iter().all(|other| farthest_apart(&other.0, &blocks.0) < 2e-3));
    let iterations = [none.1, jacobi.1, blocks.1, cholesky.1];
    assert!(iterations.is_sorted_by(|more, fewer| more > fewer), "{iterations:?}");
}

#[test]
fn the_warm_start_saves_iterations() {
    let [warm, cold] = ["true", "false"].map(|choice| swing(&[&format!("solver.warm_start={choice}")]).1);
    assert!(warm < cold, "{warm}, {cold}");
}

#[test]
fn newton_s_iterations_converge_on_the_implicit_step() {
    let with = |(count, simplified): (u32, bool)| {
        let [count, simplified] =
            [format!("solver.newton_iterations={count}"), format!("solver.simplified_newton={simplified}")];
        swing(&[&count, &simplified, "solver.substeps=1", "solver.tolerance=0.001", "cloth.0.fabric=knit", "frames=8"])
            .0
    };
    let converged = with((16, false));
    // Wrinkles keep stiffness in the matrix that they do not have, so convergence is linear.
    let [one, two, four, simplified] =
        [(1, false), (2, false), (4, false), (2, true)].map(|run| farthest_apart(&with(run), &converged));
    assert!(two < 0.5 * one && four < 0.1 * one, "{one}, {two}, {four}");
    assert!(simplified < one && simplified != two, "{one}, {two}, {simplified}");
}

#[test]
fn the_adaptive_step_shortens_as_the_error_asks_and_free_fall_stays_exact() {
    let scene = "frames = 12\nair.density = 0\ncloth = [{ grid.vertices = [3, 3], self_collision = false }]";
    let [loose, tight] = [1e-3, 1e-5].map(|error| {
        let recording = Recording::of(&crate::support::scene_from(scene, &[&format!("solver.step_error={error}")]));
        let fall = |frame: usize| recording.cloth(frame)[4].y;
        let substeps = recording.playback.world().workload().substeps;
        // The first substep, by backward Euler, leaves the cloth ¾ g h² ahead for good.
        let offset = 0.75 * 9.81 / f64::from(60 * substeps).powi(2);
        assert!((3600.0 * (fall(12) - 2.0 * fall(11) + fall(10)) + 9.81).abs() < 0.02);
        assert!((fall(12) + 0.5 * 9.81 * 0.04 + offset).abs() < 2e-5, "{}", fall(12));
        substeps
    });
    // In free fall the estimated error of a substep is ½ g h².
    assert_eq!([loose, tight], [2, 12]);
}

#[test]
fn on_etzmuss_s_tablecloth_the_split_schemes_take_fewer_iterations() {
    let [split, implicit] =
        ["imex-euler", "backward-euler"].map(|name| crate::experiments::cost::tablecloth(name, 0.01, 20));
    assert!(split.iterations < implicit.iterations && split.lowest < 0.0 && implicit.lowest < -0.1);
}

#[test]
fn the_residual_test_ends_newton_s_iterations_and_a_tighter_one_nears_the_converged_step() {
    let [loose, tight, converged] =
        [0.3, 0.03, 0.003].map(|tolerance| crate::experiments::cost::tablecloth("bdf2", tolerance, 10));
    assert!(loose.solves < tight.solves && loose.iterations < tight.iterations && loose.solves < 50);
    let [loose, tight] = [loose, tight].map(|cost| (cost.lowest - converged.lowest).abs());
    assert!(tight < 1e-3 && tight < loose, "{loose}, {tight}");
}

#[test]
fn adaptive_imex_moves_a_sheet_as_backward_euler_does_on_boxerman_s_scenes() {
    use crate::experiments::spring_sheets::{TABLE, TWO_CORNERS, spring_sheet};
    for (seed, support) in [(1, TWO_CORNERS), (2, TABLE)] {
        let [adaptive, implicit] = ["adaptive-imex", "backward-euler"].map(|name| {
            let settings = [&format!("solver.integrator={name}")[..], "fps=200", "frames=60"];
            Recording::of(&spring_sheet(support, 12, seed, &settings))
        });
        // Boxerman (2003) finds them up to 1.7 spacings apart, and 0.6 on its table.
        let apart = farthest_apart(adaptive.last(), implicit.last());
        assert!(apart < 1.5 / 11.0, "{seed}: {apart}");
    }
}
