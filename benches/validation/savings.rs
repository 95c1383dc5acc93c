//! What the methods of Boxerman (2003) save.

use toile::Scene;

use crate::experiments::cost::{Cost, compare_costs};
use crate::experiments::spring_sheets::{SPHERE, TABLE, TWO_CORNERS, spring_sheet};
use crate::table;

/// The sets of random parameters for each row.
const SAMPLES: u64 = 8;

fn time(cost: &Cost) -> f64 {
    cost.milliseconds_per_frame
}

fn iterations(cost: &Cost) -> f64 {
    cost.iterations.into()
}

/// The mean saving of each pair's second run over its first.
fn saved(pairs: &[[Cost; 2]], measure: fn(&Cost) -> f64) -> String {
    let ratio = pairs.iter().map(|[before, after]| measure(after) / measure(before)).sum::<f64>() / pairs.len() as f64;
    format!("{} %", (100.0 * (1.0 - ratio)).round() as i32)
}

fn sample(support: &str, count: u32, settings: &[&str], choices: [&str; 2]) -> Vec<[Cost; 2]> {
    let scenes = |seed| choices.map(|choice| spring_sheet(support, count, seed, &[settings, &[choice]].concat()));
    (0..SAMPLES).map(|seed| compare_costs(scenes(seed).each_ref())).collect()
}

pub fn adaptive_imex() -> String {
    let choices = ["solver.integrator=backward-euler", "solver.integrator=adaptive-imex"];
    let soft_shear = ["cloth.0.fabric.shear=10", "cloth.0.fabric.density=1", "fps=400", "frames=200"];
    let rows = [("two corners", TWO_CORNERS), ("table", TABLE), ("sphere", SPHERE)].map(|(name, support)| {
        let cells = [&[][..], &soft_shear].map(|settings| {
            let pairs = sample(support, 40, settings, choices);
            format!("{} | {}", saved(&pairs, time), saved(&pairs, iterations))
        });
        format!("{name} | {}", cells.join(" | "))
    });
    let paper = "Boxerman (2003), all three | 17 % | 0 % | 29 % | -2 %".to_owned();
    table(
        "scene | implicit shear: time saved | iterations | explicit shear: time saved | iterations",
        [paper].into_iter().chain(rows),
    )
}

pub fn decomposition() -> String {
    let choices = ["solver.decomposition=false", "solver.decomposition=true"];
    let cases = [
        ("sphere", SPHERE, 15, "few rows"),
        ("sphere", SPHERE, 27, "20 % of the rows"),
        ("sphere", SPHERE, 50, "20 % of the rows"),
        ("sphere of 0.3 m", &SPHERE.replace("0.5", "0.3"), 27, ""),
        ("two corners", TWO_CORNERS, 40, "0.8 % of the rows, and -2.3 % of the time"),
    ];
    let rows = cases.map(|(name, support, count, paper)| {
        let pairs = sample(support, count, &[&format!("cloth.0.self_collision={}", support != TWO_CORNERS)], choices);
        let rows = saved(&pairs, |cost| cost.multiplied_rows as f64);
        format!("{name} | {} | {paper} | {rows} | {}", count * count, saved(&pairs, time))
    });
    table("scene | particles | saving in Boxerman (2003) | Toile: rows saved | time saved", rows)
}

pub fn preconditioners() -> String {
    let cases = [
        ("the warm start", "", "hang", "warm_start", ["false", "true"]),
        ("`block-jacobi` over `none`", "30 % of the iterations", "drape", "preconditioner", ["none", "block-jacobi"]),
        ("`block-jacobi` over `jacobi`", "", "drape", "preconditioner", ["jacobi", "block-jacobi"]),
        (
            "`incomplete-cholesky` over `block-jacobi`",
            "",
            "drape",
            "preconditioner",
            ["block-jacobi", "incomplete-cholesky"],
        ),
    ];
    let rows = cases.map(|(label, paper, scene, key, choices)| {
        let scenes = choices.map(|choice| {
            let choice = format!("solver.{key}={choice}");
            let settings = ["cloth.0.grid.vertices=[40,40]", "cloth.0.self_collision=false", "frames=40", &choice];
            Scene::load_with(scene, &settings).unwrap()
        });
        let pair = [compare_costs(scenes.each_ref())];
        format!("{label} | `{scene}` | {paper} | {} | {}", saved(&pair, iterations), saved(&pair, time))
    });
    table("change | scene | saving in Boxerman (2003) | Toile: iterations saved | time saved", rows)
}
