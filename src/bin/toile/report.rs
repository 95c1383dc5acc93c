//! A run's report: its cost and its warnings, as JSON and as one line.

use std::fmt;
use std::io::Write;
use std::time::Duration;

use serde_json::{Value, json};
use toile::{ContactStatistics, Gpu, Scene, Statistics, World};

use crate::destination::{Destination, StagedFile};
use crate::failure::Outcome;
use crate::fit;
use crate::view::Aabb;

/// The cost of a run's simulation, without output.
pub struct Cost {
    pub frames: u32,
    /// Whether the run reached its end, and was not interrupted.
    pub is_complete: bool,
    pub is_at_rest: bool,
    time: Duration,
    startup: Duration,
    /// The counters before the first frame, which the report subtracts.
    initial_dispatches: u64,
    initial_statistics: Vec<Statistics>,
    initial_body_bounds: Option<Aabb>,
}

impl Cost {
    pub fn begin(gpu: &Gpu, world: &mut World, startup: Duration) -> toile::Result<Self> {
        let cloths = world.cloths();
        let read = |cloth| gpu.run(|encoder| world.read_statistics(encoder, cloth))?.wait();
        let initial_statistics = cloths.map(read).collect::<toile::Result<_>>()?;
        let initial_dispatches = world.workload().dispatches;
        Ok(Self {
            frames: 0,
            is_complete: false,
            is_at_rest: false,
            time: Duration::ZERO,
            startup,
            initial_dispatches,
            initial_statistics,
            initial_body_bounds: fit::body_bounds(world)?,
        })
    }

    pub fn add_frame(&mut self, time: Duration) {
        (self.frames, self.time) = (self.frames + 1, self.time + time);
    }
}

pub struct Report {
    pub json: Value,
    /// Those of the run, without the scene's own.
    pub warnings: Vec<String>,
}

impl Report {
    /// Reads the world's statistics, with the warnings that they give rise to.
    pub fn new(gpu: &Gpu, scene: &Scene, world: &mut World, cost: &Cost) -> Outcome<Self> {
        let (workload, frames) = (world.workload(), cost.frames);
        let steps = u64::from(frames) * u64::from(workload.substeps);
        let mut warnings = Vec::new();
        let limit = match world.solver().iteration_budget {
            Some(_) => "`solver.iteration_budget`",
            None => "`solver.max_iterations` or `solver.substeps`",
        };
        let (mut vertices, mut triangles, mut iterations, mut unconverged, mut rows) = (0, 0, 0, 0, 0);
        for (index, cloth) in world.cloths().enumerate() {
            vertices += world.mesh(cloth)?.positions().len();
            triangles += world.mesh(cloth)?.triangles().len();
            let mut statistics = gpu.run(|encoder| world.read_statistics(encoder, cloth))?.wait()?;
            statistics.iterations = statistics.iterations.wrapping_sub(cost.initial_statistics[index].iterations);
            statistics.unconverged_steps -= cost.initial_statistics[index].unconverged_steps;
            rows += statistics.multiplied_rows - cost.initial_statistics[index].multiplied_rows;
            // Cloths are solved in parallel, so the world's iteration count is the largest of theirs.
            iterations = statistics.iterations.max(iterations);
            unconverged = statistics.unconverged_steps.max(unconverged);
            if 4 * u64::from(statistics.unconverged_steps) > steps {
                warnings.push(format!(
                    "cloth {index} ran out of its {} iterations in {} solves, so it may move sluggishly; \
                     raise {limit}",
                    workload.max_iterations, statistics.unconverged_steps
                ));
            }
            if statistics.failed_steps > 0 {
                warnings.push(format!(
                    "cloth {index} overflowed in {} solve(s), and was stopped where it was; check its `scale` and `fabric`",
                    statistics.failed_steps
                ));
            }
        }
        let contact = gpu.run(|encoder| Ok(world.read_contact_statistics(encoder)))?.wait()?;
        warnings.extend(contact_warnings(&contact, &fit::crossed_places(gpu, world)?));
        if let Some(start) = cost.initial_body_bounds {
            warnings.extend(fit::fallen_garments(gpu, world, start)?);
        }

        let per_frame = |total: f64| total / f64::from(frames.max(1));
        let json = json!({
            "adapter": gpu.device.adapter_info().name,
            "vertices": vertices,
            "triangles": triangles,
            "frames": frames,
            "substeps": workload.substeps,
            "max_iterations": workload.max_iterations,
            "ms_per_frame": per_frame(1e3 * cost.time.as_secs_f64()),
            "startup_ms": 1e3 * cost.startup.as_secs_f64(),
            "cg_iterations_per_frame": per_frame(iterations.into()),
            "multiplied_rows_per_frame": per_frame(rows as f64),
            "dispatches_per_frame": per_frame((workload.dispatches - cost.initial_dispatches) as f64),
            "gpu_bytes": workload.gpu_bytes,
            "unconverged_steps": unconverged,
            "contacts": contact.contacts,
            "contact_overflows": contact.overflowed_steps,
            "crossings": contact.crossings,
            "at_rest": cost.is_at_rest,
            "warnings": ([scene.warnings(), &warnings].concat()),
        });
        Ok(Self { json, warnings })
    }

    pub fn print_warnings(&self) {
        self.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
    }

    pub fn write(&self, destination: &Destination) -> Outcome<StagedFile> {
        destination.write(0, |file| writeln!(file, "{:#}", self.json))
    }
}

fn contact_warnings(contact: &ContactStatistics, crossed_places: &[String]) -> impl Iterator<Item = String> + use<> {
    let ContactStatistics { overflowed_steps, capacity, forced_steps, crossings, .. } = *contact;
    let overflowed = format!(
        "contacts outgrew their room in {overflowed_steps} substep(s), which had no friction, though nothing \
         crossed; it has grown to {capacity}, and setting `solver.contact_capacity` to that avoids this"
    );
    let forced = format!(
        "pins or colliders left cloth no way to keep clear in {forced_steps} substep(s); give it more room or slack"
    );
    let places: String = crossed_places.iter().map(|place| format!(", at {place}")).collect();
    let crossed = format!(
        "some cloth is still crossed in the last frame{places}; start it clear of other cloth and of colliders. \
         `--colour crossings` shows where"
    );
    [(overflowed_steps, overflowed), (forced_steps, forced), (crossings, crossed)]
        .into_iter()
        .filter_map(|(count, warning)| (count > 0).then_some(warning))
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let report = &self.json;
        let milliseconds = report["ms_per_frame"].as_f64().unwrap_or_default();
        let adapter = report["adapter"].as_str().unwrap_or_default();
        write!(
            out,
            "baked {} frames of {} vertices at {milliseconds:.1} ms a frame on {adapter}",
            report["frames"], report["vertices"]
        )
    }
}
