//! The bake's report: its cost and its warnings, as JSON and as one line.

use std::fmt;
use std::io::Write;

use serde_json::{Value, json};
use toile::{ContactStatistics, Gpu, Scene, World};

use super::destination::{Destination, StagedFile};
use super::simulate::Cost;
use crate::failure::Outcome;

pub struct Report(Value);

impl Report {
    /// Reads the world's statistics, and prints the warnings that they give rise to.
    pub fn new(gpu: &Gpu, scene: &Scene, world: &mut World, frames: u32, cost: &Cost) -> Outcome<Self> {
        let workload = world.workload();
        let steps = u64::from(frames) * u64::from(workload.substeps);
        let mut warnings = Vec::new();
        let limit = match world.solver().iteration_budget {
            Some(_) => "`solver.iteration_budget`",
            None => "`solver.max_iterations` or `solver.substeps`",
        };
        let (mut vertices, mut triangles, mut iterations, mut unconverged) = (0, 0, 0, 0);
        for (index, cloth) in world.cloths().enumerate() {
            vertices += world.mesh(cloth)?.positions().len();
            triangles += world.mesh(cloth)?.triangles().len();
            let mut statistics = gpu.run(|encoder| world.read_statistics(encoder, cloth))?.wait()?;
            statistics.iterations = statistics.iterations.wrapping_sub(cost.initial_statistics[index].iterations);
            statistics.unconverged_steps -= cost.initial_statistics[index].unconverged_steps;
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
        warnings.extend(contact_warnings(&contact));
        warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));

        let per_frame = |total: f64| total / f64::from(frames.max(1));
        Ok(Self(json!({
            "adapter": gpu.device.adapter_info().name,
            "vertices": vertices,
            "triangles": triangles,
            "frames": frames,
            "substeps": workload.substeps,
            "max_iterations": workload.max_iterations,
            "ms_per_frame": per_frame(1e3 * cost.time.as_secs_f64()),
            "cg_iterations_per_frame": per_frame(iterations.into()),
            "dispatches_per_frame": per_frame(cost.dispatches as f64),
            "gpu_bytes": workload.gpu_bytes,
            "unconverged_steps": unconverged,
            "contacts": contact.contacts,
            "contact_overflows": contact.overflowed_steps,
            "crossings": contact.crossings,
            "warnings": ([scene.warnings(), &warnings].concat()),
        })))
    }

    pub fn write(&self, destination: &Destination) -> Outcome<StagedFile> {
        destination.write(0, |file| writeln!(file, "{:#}", self.0))
    }
}

fn contact_warnings(contact: &ContactStatistics) -> impl Iterator<Item = String> {
    let ContactStatistics { overflowed_steps, capacity, forced_steps, crossings, .. } = *contact;
    let overflowed = format!(
        "contacts outgrew their room in {overflowed_steps} substep(s), which had no friction, though nothing \
         crossed; it has grown to {capacity}, and setting `solver.contact_capacity` to that avoids this"
    );
    let forced = format!(
        "pins or colliders left cloth no way to keep clear in {forced_steps} substep(s); give it more room or slack"
    );
    let crossed =
        "some cloth is still crossed in the last frame; start it clear of other cloth and of colliders".into();
    [(overflowed_steps, overflowed), (forced_steps, forced), (crossings, crossed)]
        .into_iter()
        .filter_map(|(count, warning)| (count > 0).then_some(warning))
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(report) = self;
        let milliseconds = report["ms_per_frame"].as_f64().unwrap_or_default();
        let adapter = report["adapter"].as_str().unwrap_or_default();
        write!(
            out,
            "baked {} frames of {} vertices at {milliseconds:.1} ms a frame on {adapter}",
            report["frames"], report["vertices"]
        )
    }
}
