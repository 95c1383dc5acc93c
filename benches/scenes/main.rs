//! Prints the cost and quality of each scene at several sizes, at default settings.
//! `cargo bench -- hang` runs only the cases whose names contain "hang". `--kernels` also times each
//! kernel, and `--plot` draws the times of `hang` into the manual.

#[path = "../../tests/support/ball.rs"]
mod ball;
mod case;
mod colliders;
#[path = "../../tests/support/irregular.rs"]
mod irregular;
mod kernels;
#[path = "../support/plot.rs"]
mod plot;
#[path = "../../tests/support/quality.rs"]
mod quality;

use toile::{Gpu, Result, Scene};

use case::Case;
use colliders::Replacement::{self, *};

#[derive(Clone, Copy, PartialEq)]
enum Variant {
    Plain,
    Irregular,
    Set(&'static str),
    On(Replacement),
    /// This many capes in a breeze, with 5 cm between their vertices and no collision.
    Capes(u32),
    /// A sheet that lies on a floor for a second before it is timed. The flag allows sleep.
    Lying(bool),
}

/// Each scene with its first grid's vertices, if it has a grid.
const CASES: &[(&str, [u32; 2], Variant)] = &[
    ("hang", [32, 32], Variant::Plain),
    ("hang", [64, 64], Variant::Plain),
    ("hang", [128, 128], Variant::Plain),
    ("hang", [202, 202], Variant::Plain),
    ("hang", [256, 256], Variant::Plain),
    ("hang", [64, 64], Variant::Irregular),
    ("hang", [64, 64], Variant::Set("cloth.0.self_collision=true")),
    ("hang", [64, 64], Variant::Set("solver.quality=draft")),
    ("hang", [64, 64], Variant::Set("solver.quality=film")),
    ("drape", [64, 64], Variant::Plain),
    ("drape", [64, 64], Variant::Set("cloth.0.self_collision=false")),
    ("drape", [64, 64], Variant::Irregular),
    ("drape", [64, 64], Variant::On(StillBall(13))),
    ("drape", [64, 64], Variant::On(StillBall(63))),
    ("drape", [64, 64], Variant::On(SwellingBall(47))),
    ("drape", [202, 202], Variant::Plain),
    ("pile", [16, 91], Variant::Plain),
    ("flag", [48, 32], Variant::Plain),
    ("dress", [0; 2], Variant::Plain),
    ("sweater-trousers", [0; 2], Variant::Plain),
    ("sweater", [0; 2], Variant::On(StillBody(24_000))),
    ("cape", [0; 2], Variant::Plain),
    ("crowd", [10, 20], Variant::Capes(1)),
    ("crowd", [10, 20], Variant::Capes(256)),
    ("crowd", [226, 226], Variant::Capes(1)),
    ("rest", [64, 64], Variant::Lying(false)),
    ("rest", [64, 64], Variant::Lying(true)),
];

fn label(name: &str, [nu, nv]: [u32; 2], variant: Variant) -> String {
    let note = match variant {
        Variant::Plain => String::new(),
        Variant::Irregular => ", irregular".into(),
        Variant::Set(setting) => format!(", {}", setting.rsplit('.').next().unwrap_or(setting)),
        Variant::On(StillBall(side)) => format!(", on a still mesh of {} vertices", 6 * side * side),
        Variant::On(SwellingBall(side)) => format!(", on a swelling mesh of {} vertices", 6 * side * side),
        Variant::On(StillBody(vertices)) => format!(", on a still body of {vertices} vertices"),
        Variant::Capes(count) => format!(", {count} of them"),
        Variant::Lying(sleeps) => format!(", sleep={sleeps}"),
    };
    if nu == 0 { format!("{name}{note}") } else { format!("{name} {nu}x{nv}{note}") }
}

fn load(name: &str, [nu, nv]: [u32; 2], variant: Variant) -> Result<Scene> {
    let grid = format!("cloth.0.grid.vertices=[{nu},{nv}]");
    match variant {
        Variant::On(StillBody(_)) => {
            // The scene's second cloth is the trousers.
            let (_, text) =
                Scene::BUILT_IN.iter().find(|scene| scene.0 == "sweater-trousers").expect("a built-in scene");
            let trousers = text.rfind("[[cloth]]").expect("the scene has cloths");
            let folder = tempfile::tempdir().expect("a temporary folder");
            let path = folder.path().join("sweater.toml");
            std::fs::write(&path, &text[..trousers]).expect("the folder is writable");
            Scene::load_with(path, &["frames=90"])
        }
        _ if nu == 0 => Scene::load(name),
        Variant::Irregular => {
            let folder = tempfile::tempdir().expect("a temporary folder");
            let size = if name == "drape" { 1.4 } else { 1.0 };
            let obj = irregular::obj_text(&irregular::irregular_sheet([nu, nv], [size; 2], f64::MIN, 1));
            Scene::load(irregular::scene_on_mesh(folder.path(), name, &obj))
        }
        Variant::Set(setting) => Scene::load_with(name, &[&grid, setting]),
        Variant::Capes(count) => {
            let size = [nu, nv].map(|count| 0.05 * f64::from(count - 1));
            let shape =
                format!("grid={{vertices=[{nu},{nv}],size={size:?}}},rotate=[80,0,0],self_collision=false,mask=[]");
            let pin = format!("pin=[{{vertices={:?}}}]", (0..nu).collect::<Vec<_>>());
            let capes: Vec<_> = (0..count).map(|x| format!("{{{shape},{pin},translate=[{x},0,0]}}")).collect();
            Scene::load_with("hang", &[&format!("cloth=[{}]", capes.join(",")), "air={wind=[1,0,3]}", "frames=30"])
        }
        Variant::Lying(sleeps) => {
            let sheet = "cloth=[{grid={},translate=[0,0.002,0]}]";
            Scene::load_with("hang", &[sheet, &grid, "collider=[{shape='plane'}]", &format!("solver.sleep={sleeps}")])
        }
        _ => Scene::load_with(name, &[grid]),
    }
}

fn main() -> Result<()> {
    let (flags, filters): (Vec<_>, Vec<_>) = std::env::args().skip(1).partition(|argument| argument.starts_with('-'));
    let has_flag = |wanted: &str| flags.iter().any(|flag| flag == wanted);
    let gpu = Gpu::new()?;
    let adapter = gpu.device.adapter_info();
    println!("{} ({})\n", adapter.name, adapter.driver_info);
    println!(
        "| case | substeps | iterations | unconverged, % | dispatches | ms | ms recording | bytes a vertex | path error, m | mean strain |"
    );
    println!("|---|---|---|---|---|---|---|---|---|---|");
    let mut sizes = Vec::new();
    for &(name, grid, variant) in CASES {
        let label = label(name, grid, variant);
        if !filters.is_empty() && !filters.iter().any(|filter| format!("{label}.").contains(filter)) {
            continue;
        }
        let replacement = if let Variant::On(replacement) = variant { Some(replacement) } else { None };
        let mut case = Case::new(&gpu, &load(name, grid, variant)?, replacement)?;
        let mut cost = case.time(&gpu)?;
        if let Variant::Lying(_) = variant {
            cost = case.time_onwards(&gpu)?;
        }
        let quality = match name {
            "hang" => format!("{:.3} | {:.4}", cost.run.path_error(), cost.run.mean_strain(1..)),
            _ => "|".into(),
        };
        let case::Cost { substeps, iterations, dispatches, milliseconds, recording, .. } = cost;
        let unconverged = 100.0 * cost.unconverged;
        let bytes = cost.bytes / cost.vertices as u64;
        println!(
            "| {label} | {substeps} | {iterations:.0} | {unconverged:.1} | {dispatches:.0} | {milliseconds:.1} | {recording:.2} | {bytes} | {quality} |"
        );
        if has_flag("--kernels") {
            kernels::print(&gpu, &mut case, &cost)?;
        }
        if (name, variant) == ("hang", Variant::Plain) {
            sizes.push(((cost.vertices as f64).log10(), milliseconds.log10()));
        }
    }
    if has_flag("--plot") && sizes.len() > 1 {
        plot::plot("sizes", ["log₁₀ of the vertices", "log₁₀ of the ms a frame"], &[("hang".into(), sizes)]);
    }
    Ok(())
}
