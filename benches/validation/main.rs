//! Runs the papers' experiments, and rewrites each part of `docs/validation.md` that lies between
//! `<!-- NAME -->` and `<!-- end -->`. `cargo bench --bench validation -- orders` rewrites only the part `orders`.

#[path = "../../tests/experiments/mod.rs"]
mod experiments;
#[path = "../support/plot.rs"]
mod plot;
#[allow(dead_code, unused_imports, reason = "the tests use the rest")]
#[path = "../../tests/support/mod.rs"]
mod support;

use toile::{Integrator, Model, Scene};

use experiments::cost::{Cost, measure_cost, tablecloth};
use experiments::{equilibria, material_samples, rope_jelly, time_integration};
use plot::plot;

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/validation.md");
type Part = (&'static str, fn() -> String);
const PARTS: &[Part] = &[
    ("equilibria", equilibria),
    ("hysteresis", hysteresis),
    ("tablecloth", tablecloths),
    ("orders", orders),
    ("spin", spin),
    ("savings", savings),
    ("formulations", formulations),
    ("rope-jelly", rope_jelly),
];

fn main() {
    let filters: Vec<_> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    for (name, run) in PARTS.iter().filter(|(name, _)| filters.is_empty() || filters.iter().any(|kept| kept == name)) {
        let (text, mark) = (run(), format!("<!-- {name} -->"));
        println!("{text}\n");
        let page = std::fs::read_to_string(PAGE).unwrap();
        let (before, rest) = page.split_once(&mark).expect("the page has a mark for each part");
        let after = &rest[rest.find("<!-- end -->").expect("each part has an end")..];
        std::fs::write(PAGE, format!("{before}{mark}\n{text}\n{after}")).unwrap();
    }
}

/// A Markdown table. In the heading and in each row, `|` separates the cells.
fn table(heading: &str, rows: impl IntoIterator<Item = String>) -> String {
    let rule = "---|".repeat(heading.split('|').count());
    rows.into_iter().fold(format!("| {heading} |\n|{rule}"), |table, row| format!("{table}\n| {row} |"))
}

fn equilibria() -> String {
    let errors = [3, 5, 9, 17].map(|count| {
        (count, [equilibria::tension, equilibria::shear, equilibria::bend].map(|experiment| experiment(count)))
    });
    let rows =
        errors.map(|(count, [tension, shear, bend])| format!("{count}² | {tension:.1e} | {shear:.1e} | {bend:.1e}"));
    let line = |(index, name): (usize, &str)| {
        (name.into(), errors.iter().map(|(count, errors)| (f64::from(*count), errors[index].log10())).collect())
    };
    let lines: Vec<_> = ["tension", "shear", "bend"].into_iter().enumerate().map(line).collect();
    let picture = plot("equilibria", ["vertices a side", "log₁₀ of the error in metres"], &lines);
    format!("{}\n\n{picture}", table("vertices | tension, m | shear, m | bend, m", rows))
}

fn hysteresis() -> String {
    let cycles = [0.1, 0.3, 1.0, 3.0, 10.0].map(|frequency| (frequency, material_samples::load_cycle(frequency)));
    let rows = cycles.iter().map(|(frequency, (loss, _))| format!("{frequency} | {loss:.3}"));
    let loops = cycles.iter().step_by(2).map(|(frequency, (_, points))| {
        let closed = points.iter().chain(points.first()).map(|(strain, tension)| (100.0 * strain, *tension));
        (format!("{frequency} Hz"), closed.collect())
    });
    let picture = plot("hysteresis", ["strain in %", "tension in N/m"], &loops.collect::<Vec<_>>());
    format!("{}\n\n{picture}", table("Hz | loss factor", rows))
}

fn tablecloths() -> String {
    let paper = [
        ("imex-euler", 100, 745),
        ("backward-euler", 206, 1038),
        ("sbdf2", 100, 304),
        ("bdf2", 122, 857),
        ("midpoint", 494, 813),
    ];
    let rows = paper.map(|(name, solves, iterations)| {
        let measured = tablecloth(name, 100);
        let (paper_mean, toile_mean) =
            (f64::from(iterations) / f64::from(solves), f64::from(measured.iterations) / 100.0);
        format!(
            "`{name}` | {solves} | {iterations} | {paper_mean:.1} | {} | {toile_mean:.1} | {:.3}",
            measured.iterations, -measured.lowest
        )
    });
    table(
        "integrator | Etzmuß: solves | iterations | per solve | Toile: iterations | per solve | fall of the hem, m",
        rows,
    )
}

fn orders() -> String {
    let error = time_integration::swing_error();
    let (mut rows, mut lines) = (Vec::new(), Vec::new());
    for &(name, integrator) in Integrator::NAMES {
        let (order, substeps) = time_integration::order_of(integrator);
        let errors = [substeps, 2 * substeps].map(|substeps| (0.1 / f64::from(substeps), error(name, substeps)));
        let [(_, coarse), (step, fine)] = errors;
        rows.push(format!("`{name}` | {order} | {:.2} | {:.1} | {fine:.1e}", (coarse / fine).log2(), 1e3 * step));
        lines.push((name.into(), errors.iter().map(|(step, error)| (step.log10(), error.log10())).collect()));
    }
    let picture = plot("orders", ["log₁₀ of the step in seconds", "log₁₀ of the error in metres"], &lines);
    format!("{}\n\n{picture}", table("integrator | order | measured | finer step, ms | error at that step, m", rows))
}

fn spin() -> String {
    let row = |&(name, model): &(&str, Model)| format!("`{name}` | {:.2}°", time_integration::damped_spin(model));
    table("model | rotation", Model::NAMES.iter().map(row))
}

fn savings() -> String {
    let with = |scene: &str, settings: &[&str], last: &str| {
        let shared = ["cloth.0.grid.vertices=[40,40]", "cloth.0.self_collision=false", "frames=40", last];
        measure_cost(&Scene::load_with(scene, &[settings, &shared].concat()).unwrap())
    };
    let springs = ["cloth.0.model=springs", "solver.substeps=3", "solver.preconditioner=block-jacobi"];
    let cases: [(_, _, _, &[&str], _); 5] = [
        (
            "`adaptive-imex` over `backward-euler`, with springs",
            "17 to 29 % of the time",
            "hang",
            &springs,
            ["integrator=backward-euler", "integrator=adaptive-imex"],
        ),
        ("the warm start", "", "hang", &[], ["warm_start=false", "warm_start=true"]),
        (
            "`block-jacobi` over `none`",
            "30 % of the iterations",
            "drape",
            &[],
            ["preconditioner=none", "preconditioner=block-jacobi"],
        ),
        ("`block-jacobi` over `jacobi`", "", "drape", &[], ["preconditioner=jacobi", "preconditioner=block-jacobi"]),
        (
            "`incomplete-cholesky` over `block-jacobi`",
            "",
            "drape",
            &[],
            ["preconditioner=block-jacobi", "preconditioner=incomplete-cholesky"],
        ),
    ];
    let rows = cases.map(|(label, paper, scene, settings, pair)| {
        let [before, after] = pair.map(|choice| with(scene, settings, &format!("solver.{choice}")));
        let saved = |measure: fn(&Cost) -> f64| 100.0 * (1.0 - measure(&after) / measure(&before));
        let (iterations, time) = (saved(|cost| cost.iterations.into()), saved(|cost| cost.milliseconds_per_frame));
        format!("{label} | `{scene}` | {paper} | {iterations:.0} % | {time:.0} %")
    });
    table("change | scene | saving in Boxerman (2003) | Toile: iterations saved | time saved", rows)
}

fn formulations() -> String {
    let rows = [("metric", "3883"), ("hybrid", "2017"), ("springs", "2317"), ("continuum", "")].map(|(name, paper)| {
        let measured = [10, 20, 30].map(|count| {
            let pins =
                format!("cloth.0.pin=[{{vertices=[0,{},{},{}]}}]", count - 1, count * (count - 1), count * count - 1);
            let settings = [support::square(count), pins, format!("cloth.0.model={name}")];
            let shared = ["cloth.0.self_collision=false", "cloth.0.fabric.bend=0.5", "frames=30"].map(String::from);
            let scene = Scene::load_with("four-corners", &[&settings[..], &shared].concat()).unwrap();
            format!("{:.1}", measure_cost(&scene).milliseconds_per_frame)
        });
        format!("`{name}` | {paper} | {}", measured.join(" | "))
    });
    table("model | Güdükbay at 30² | Toile at 10² | 20² | 30²", rows)
}

fn rope_jelly() -> String {
    let crease = material_samples::angle_after_folding(&["cloth.0.fabric.yield_curvature=4"]);
    let rows = [
        format!(
            "a rope of 24 segments: its distance from the catenary, over the sag | 0 | {:.2} %",
            100.0 * rope_jelly::catenary_error(24)
        ),
        format!(
            "a rope of 96 segments: its distance from the catenary, over the sag | 0 | {:.2} %",
            100.0 * rope_jelly::catenary_error(96)
        ),
        format!("a column of jelly: its sag, over ρgH²/2E | 1 | {:.3}", rope_jelly::jelly_sag([0.1, 0.3, 0.1], 0.025)),
        format!("a cube of jelly: its sag, over ρgH²/2E | 1 | {:.3}", rope_jelly::jelly_sag([0.2; 3], 0.025)),
        format!("a strip that was folded by 90°, and yields at 4 /m | 78.5° | {crease:.1}°"),
        format!(
            "an elastic strip that was folded by 90° | 0° | {:.1}°",
            material_samples::angle_after_folding(&[]).abs()
        ),
    ];
    table("case | theory | Toile", rows)
}
