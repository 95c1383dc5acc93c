//! The benchmark's cases, each a variant of a built-in scene.

use toile::{FileSource, Result, Scene};

use super::colliders::Replacement::{self, *};
use super::irregular;
use Variant::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Variant {
    Plain,
    Irregular,
    Set(&'static str),
    On(Replacement),
    /// This many capes in a breeze, with 5 cm between their vertices and no collision.
    Capes(u32),
    /// A sheet that lies on a floor for a second before it is timed. The flag allows sleep.
    Lying(bool),
}

#[derive(Clone, Copy)]
pub struct Case {
    pub scene: &'static str,
    /// The vertices of the scene's first grid, or zero if it has none.
    grid: [u32; 2],
    pub variant: Variant,
    /// Slow cases run only when they are asked for.
    pub is_slow: bool,
}

const fn quick(scene: &'static str, grid: [u32; 2], variant: Variant) -> Case {
    Case { scene, grid, variant, is_slow: false }
}

const fn slow(scene: &'static str, grid: [u32; 2], variant: Variant) -> Case {
    Case { scene, grid, variant, is_slow: true }
}

pub const CASES: &[Case] = &[
    quick("drape", [64, 64], Plain),
    slow("drape", [64, 64], Set("cloth.0.self_collision=false")),
    quick("drape", [64, 64], Irregular),
    slow("drape", [64, 64], On(StillBall(13))),
    slow("drape", [64, 64], On(StillBall(63))),
    slow("drape", [64, 64], On(SwellingBall(47))),
    slow("drape", [202, 202], Plain),
    slow("pile", [16, 91], Plain),
    slow("flag", [48, 32], Plain),
    quick("dress", [0; 2], Plain),
    slow("sweater-trousers", [0; 2], Plain),
    quick("sweater", [0; 2], On(StillBody(24_000))),
    quick("cape", [0; 2], Plain),
    quick("hang", [32, 32], Plain),
    quick("hang", [64, 64], Plain),
    quick("hang", [128, 128], Plain),
    slow("hang", [202, 202], Plain),
    slow("hang", [256, 256], Plain),
    quick("hang", [64, 64], Irregular),
    quick("hang", [64, 64], Set("cloth.0.self_collision=true")),
    slow("hang", [64, 64], Set("solver.quality=draft")),
    slow("hang", [64, 64], Set("solver.quality=film")),
    quick("crowd", [10, 20], Capes(1)),
    quick("crowd", [10, 20], Capes(256)),
    slow("crowd", [226, 226], Capes(1)),
    slow("rest", [64, 64], Lying(false)),
    quick("rest", [64, 64], Lying(true)),
];

impl Case {
    pub fn name(self) -> String {
        let Self { scene: name, grid: [nu, nv], variant, .. } = self;
        let note = match variant {
            Plain => String::new(),
            Irregular => ", irregular".into(),
            Set(setting) => format!(", {}", setting.rsplit('.').next().unwrap_or(setting)),
            On(StillBall(side)) => format!(", on a still mesh of {} vertices", 6 * side * side),
            On(SwellingBall(side)) => format!(", on a swelling mesh of {} vertices", 6 * side * side),
            On(StillBody(vertices)) => format!(", on a still body of {vertices} vertices"),
            Capes(count) => format!(", {count} of them"),
            Lying(sleeps) => format!(", sleep={sleeps}"),
        };
        if nu == 0 { format!("{name}{note}") } else { format!("{name} {nu}x{nv}{note}") }
    }

    pub fn load(self) -> Result<Scene> {
        let Self { scene: name, grid: [nu, nv], variant, .. } = self;
        let grid = format!("cloth.0.grid.vertices=[{nu},{nv}]");
        match variant {
            On(StillBody(_)) => {
                // The scene's second cloth is the trousers.
                let (_, text) =
                    Scene::BUILT_IN.iter().find(|scene| scene.0 == "sweater-trousers").expect("a built-in scene");
                let trousers = text.rfind("[[cloth]]").expect("the scene has cloths");
                Scene::from_bytes_with("sweater.toml", &text[..trousers], &FileSource::disk(), &["frames=90"])
            }
            _ if nu == 0 => Scene::load(name),
            Irregular => {
                let size = if name == "drape" { 1.4 } else { 1.0 };
                let obj = irregular::obj_text(&irregular::irregular_sheet([nu, nv], [size; 2], f64::MIN, 1));
                Scene::from_bytes(
                    "irregular.toml",
                    irregular::on_mesh(name),
                    &FileSource::disk().with_file("mesh.obj", obj),
                )
            }
            Set(setting) => Scene::load_with(name, &[&grid, setting]),
            Capes(count) => {
                let size = [nu, nv].map(|count| 0.05 * f64::from(count - 1));
                let shape =
                    format!("grid={{vertices=[{nu},{nv}],size={size:?}}},rotate=[80,0,0],self_collision=false,mask=[]");
                let pin = format!("pin=[{{vertices={:?}}}]", (0..nu).collect::<Vec<_>>());
                let capes: Vec<_> = (0..count).map(|x| format!("{{{shape},{pin},translate=[{x},0,0]}}")).collect();
                Scene::load_with("hang", &[&format!("cloth=[{}]", capes.join(",")), "air={wind=[1,0,3]}", "frames=30"])
            }
            Lying(sleeps) => {
                let sheet = "cloth=[{grid={},translate=[0,0.002,0]}]";
                Scene::load_with(
                    "hang",
                    &[sheet, &grid, "collider=[{shape='plane'}]", &format!("solver.sleep={sleeps}")],
                )
            }
            _ => Scene::load_with(name, &[grid]),
        }
    }
}
