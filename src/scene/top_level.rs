//! A scene file's top-level keys, and its `[air]` and `[solver]`.

use super::definition::Scene;
use super::document::{Item, Value};
use super::emitter::read_emitter;
use super::keyed_value::read_keyed;
use super::reader::{Reader, check_version};
use crate::animation::Keyframes;
use crate::error::{Result, check_range};
use crate::objects::Air;
use crate::objects::{EARTH_GRAVITY, check_gravity};
use crate::settings::{Integrator, Preconditioner, Quality, Solver, StoppingTest};
use crate::step::StepBudget;

const MAX_FRAMES: u32 = 100_000_000;

impl Reader {
    pub fn scene(mut self, root: &Item) -> Result<Scene> {
        // The version is checked first, so that a later version's keys are not reported as misspellings.
        check_version(&root.any_fields()?)?;
        if root.any_fields()?.item("panel").is_some() {
            return Err(root
                .place
                .error("this is a pattern, not a scene; sew it `--on` a body, or name it in a scene, as a `[[cloth]]`'s `pattern`"));
        }
        let fields = root.fields(&[
            "version",
            "fps",
            "frames",
            "settle",
            "damped",
            "gravity",
            "air",
            "solver",
            "cloth",
            "collider",
            "character",
            "emitter",
        ])?;
        let fps: f64 = fields.or("fps", 60.0)?;
        let frames = fields.or("frames", 120)?;
        let gravity = read_keyed(&fields, "gravity", EARTH_GRAVITY, check_gravity)?;
        fields.locate(check_range("fps", fps, 0.1, 1e5, ""))?;
        fields.locate(check_range("frames", frames, 0, MAX_FRAMES, ""))?;
        let settle = fields.or("settle", 0.0)?;
        fields.locate(check_range("settle", settle, 0.0, 600.0, "s"))?;
        let no_air = Item::new("air", Value::Table(Vec::new()), &root.place);
        let (air, wind) = read_air(fields.item("air").unwrap_or(&no_air))?;
        let solver = fields.item("solver").map_or(Ok(Solver::default()), read_solver)?;
        let solver = Solver { frame_time: (1.0 / fps) as f32, ..solver };

        self.cloth_tables = fields.list("cloth")?.into();
        let colliders: Vec<_> =
            fields.list("collider")?.iter().map(|collider| self.collider(collider)).collect::<Result<_>>()?;
        let mut characters: Vec<_> = fields
            .list("character")?
            .iter()
            .enumerate()
            .map(|(index, character)| self.character(character, index))
            .collect::<Result<_>>()?;
        let mut cloths = Vec::new();
        for cloth in fields.list("cloth")? {
            cloths.push(self.cloth(cloth, &cloths, &colliders, &mut characters)?);
        }
        let emitters: Vec<_> = fields.list("emitter")?.iter().map(read_emitter).collect::<Result<_>>()?;
        if cloths.is_empty() && emitters.is_empty() {
            return Err(root
                .place
                .error("there is no `[[cloth]]` in it; `toile scenes hang` prints a scene to start from"));
        }
        if let Some(item) = fields.item("solver") {
            let scales: Vec<_> = cloths.iter().map(|cloth| cloth.scale()).collect();
            item.any_fields()?.locate(StepBudget::check(&solver, scales.iter().copied()))?;
        }
        Ok(Scene {
            frames,
            settle,
            is_damped: fields.or("damped", false)?,
            gravity,
            air,
            wind,
            solver,
            cloths,
            colliders,
            characters,
            emitters,
            files: self.paths_read,
            warnings: self.warnings,
            measured_fabrics: self.measured_fabrics,
        })
    }
}

/// The air at the start, and its wind through time.
fn read_air(item: &Item) -> Result<(Air, Keyframes<[f32; 3]>)> {
    let fields = item.fields(&["density", "wind", "gust"])?;
    let default = Air::default();
    let wind = read_keyed(&fields, "wind", default.wind, |wind| Air::wind(wind).check())?;
    let air = Air {
        density: fields.or("density", default.density)?,
        wind: wind.sample(0.0),
        gust: fields.or("gust", default.gust)?,
    };
    fields.locate(air.check())?;
    Ok((air, wind))
}

fn read_solver(item: &Item) -> Result<Solver> {
    let fields = item.fields(&[
        "substeps",
        "tolerance",
        "max_iterations",
        "integrator",
        "preconditioner",
        "contact_capacity",
        "newton_iterations",
        "simplified_newton",
        "warm_start",
        "step_error",
        "quality",
        "iteration_budget",
        "sleep",
        "decomposition",
        "stopping_test",
    ])?;
    let solver = Solver {
        substeps: fields.get("substeps")?,
        tolerance: fields.get("tolerance")?,
        max_iterations: fields.get("max_iterations")?,
        integrator: fields
            .item("integrator")
            .map(|name| name.choose(Integrator::NAMES))
            .transpose()?
            .unwrap_or_default(),
        preconditioner: fields
            .item("preconditioner")
            .map(|name| name.choose(Preconditioner::NAMES))
            .transpose()?
            .unwrap_or_default(),
        contact_capacity: fields.get("contact_capacity")?,
        newton_iterations: fields.or("newton_iterations", 1)?,
        simplified_newton: fields.or("simplified_newton", false)?,
        warm_start: fields.or("warm_start", true)?,
        step_error: fields.get("step_error")?,
        quality: fields.item("quality").map_or(Ok(Quality::default()), |name| name.choose(Quality::NAMES))?,
        iteration_budget: fields.get("iteration_budget")?,
        sleep: fields.or("sleep", true)?,
        decomposition: fields.or("decomposition", false)?,
        stopping_test: fields
            .item("stopping_test")
            .map_or(Ok(StoppingTest::default()), |name| name.choose(StoppingTest::NAMES))?,
        ..Solver::default()
    };
    fields.locate(solver.check())?;
    Ok(solver)
}
