//! Runs the papers' experiments, and rewrites each part of `docs/validation.md` that lies between
//! `<!-- NAME -->` and `<!-- end -->`. `cargo bench --bench validation -- orders` rewrites only the part `orders`.

#[path = "../../tests/experiments/mod.rs"]
mod experiments;
#[path = "../support/plot.rs"]
mod plot;
mod savings;
#[allow(dead_code, unused_imports, reason = "the tests use the rest")]
#[path = "../../tests/support/mod.rs"]
mod support;

use toile::{Integrator, Model, Scene};

use experiments::cost::{compare_costs, measure_cost, tablecloth};
use experiments::virtual_particles::{self, ROUND_TABLE, SQUARE_TABLE};
use experiments::{equilibria, hard_limits, material_samples, rope_jelly, time_integration};
use plot::plot;
use support::Recording;

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/validation.md");
type Part = (&'static str, fn() -> String);
const PARTS: &[Part] = &[
    ("equilibria", equilibria),
    ("hysteresis", hysteresis),
    ("tablecloth", tablecloths),
    ("virtual-particles", virtual_particles),
    ("orders", orders),
    ("spin", spin),
    ("adaptive-imex", savings::adaptive_imex),
    ("preconditioners", savings::preconditioners),
    ("decomposition", savings::decomposition),
    ("formulations", formulations),
    ("limits", limits),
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
        let cell =
            |solves: u32, iterations: u32| format!("{solves} × {:.1}", f64::from(iterations) / f64::from(solves));
        let [loose, tight] = [0.1, 0.01].map(|tolerance| tablecloth(name, tolerance, 100));
        let [loose_cell, tight_cell] = [&loose, &tight].map(|cost| cell(cost.solves, cost.iterations));
        format!("`{name}` | {} | {loose_cell} | {tight_cell} | {:.3}", cell(solves, iterations), -tight.lowest)
    });
    table("integrator | Etzmuß (2002) | Toile, η = 0.1 | η = 0.01 | fall of the hem at η = 0.01, m", rows)
}

fn virtual_particles() -> String {
    let rows = [("square", SQUARE_TABLE), ("round", ROUND_TABLE)].map(|(name, shape)| {
        let scenes = virtual_particles::tablecloths(shape);
        let [coarse, fine] = scenes.each_ref().map(Recording::of);
        let [hem, fine_hem] = [&coarse, &fine].map(|recording| virtual_particles::hem_heights(recording.last()));
        let apart = hem.iter().zip(fine_hem).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
        let stretch = virtual_particles::drawn_stretch(coarse.playback.world());
        let [time, fine_time] = compare_costs(scenes.each_ref()).map(|cost| cost.milliseconds_per_frame);
        format!("{name} | {:.2} % | {:.1} cm | {:.2}", 100.0 * stretch, 100.0 * apart, time / fine_time)
    });
    table("table | most stretch of a drawn edge | hem, from the fine cloth's | time, over the fine cloth's", rows)
}

fn limits() -> String {
    let [swing, rest] = hard_limits::limited_strains(48).map(|strain| 100.0 * strain);
    let [lean, expected] = rope_jelly::lean_in_wind(8.0);
    let rows = [
        format!(
            "a knit of 0.6 kg/m² and 48² vertices, hung from two corners: most strain in the swing | 10 % | {swing:.1} %"
        ),
        format!("the same at rest | 10 % | {rest:.1} %"),
        format!(
            "a hard tie that bears 100 times its cloth's weight: most error | 0 | {:.4} mm",
            1e3 * hard_limits::tie_error()
        ),
        format!("a hanging rope in a wind of 8 m/s: its lean | {expected:.1}° | {lean:.1}°"),
    ];
    table("case | limit or theory | Toile", rows)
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
