//! Runs the chosen cases, and prints their table.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use serde_json::{Value, json};

use super::cases::CASES;
use super::measure::Runner;
use super::{checks, kernels};
use crate::adapters::open_gpu;
use crate::destination::{self, Destination};
use crate::device_errors::DeviceErrors;
use crate::failure::{Failure, Outcome};
use crate::stdout::print;

const HEADER: &str = "| case | substeps | iterations | unconverged, % | dispatches | ms | ms on the device | ms recording | bytes a vertex | path error, m | check |
|---|---|---|---|---|---|---|---|---|---|---|";

#[derive(Args)]
pub struct Options {
    /// Run the cases whose names contain any WORD, slow ones included. A full stop matches a name's end
    #[arg(value_name = "WORD")]
    words: Vec<String>,
    /// Run the slow cases too
    #[arg(long)]
    all: bool,
    /// Time each kernel
    #[arg(long)]
    kernels: bool,
    /// Write the results as JSON
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
}

pub fn run(options: &Options, adapter: Option<&str>) -> Outcome {
    let is_named = |name: String| options.words.iter().any(|word| format!("{name}.").contains(word));
    let cases = CASES.iter().filter(|case| match options.words.is_empty() {
        true => options.all || !case.is_slow,
        false => is_named(case.name()),
    });
    if cases.clone().next().is_none() {
        let (words, names) = (options.words.join("` or `"), Vec::from_iter(CASES.iter().map(|case| case.name())));
        return Err(Failure::bad_input(format!(
            "no case's name contains `{words}`; the cases are: {}",
            names.join("; ")
        )));
    }
    let destination = options.report.as_deref().map(Destination::report).transpose()?;
    destination::check_conflicts(destination.as_slice(), &[], 0)?;

    let gpu = open_gpu(adapter)?;
    let (device_errors, info) = (DeviceErrors::watch(&gpu), gpu.device.adapter_info());
    let (backend, driver) = (format!("{:?}", info.backend), format!("{} {}", info.driver, info.driver_info));
    print(&format!("{}: {backend}, {driver}\n\nEach figure is for one frame.\n\n{HEADER}", info.name))?;
    // The device keeps its kernels only while it has a world.
    let _kernels = toile::World::new(&gpu.device, &gpu.queue);
    let (mut reports, mut failed) = (Vec::new(), 0);
    for &case in cases {
        let mut runner = Runner::new(&gpu, case)?;
        let measured = runner.measure();
        let mut measurement = device_errors.check().and(measured)?;
        let faults = checks::check(case, &mut measurement);
        let mut report = measurement.report.json;
        (report["name"], report["faults"]) = (case.name().into(), faults.clone().into());
        print(&row(&report, &faults))?;
        if options.kernels {
            kernels::print(&gpu, &mut runner, &report)?;
        }
        failed += usize::from(!faults.is_empty());
        reports.push(report);
    }
    if let Some(destination) = destination {
        let report = json!({ "adapter": info.name, "backend": backend, "driver": driver, "cases": reports });
        destination.write(0, |file| writeln!(file, "{report:#}"))?.commit()?;
    }
    match failed {
        0 => Ok(()),
        _ => Err(Failure::other(format!("{failed} case(s) failed their check; please send us this table"))),
    }
}

fn row(report: &Value, faults: &[String]) -> String {
    let cell = |key: &str, factor: f64, decimals: usize| {
        report[key].as_f64().map_or(String::new(), |value| format!("{:.decimals$}", factor * value))
    };
    let cells = [
        report["name"].as_str().unwrap_or_default().into(),
        cell("substeps", 1.0, 0),
        cell("cg_iterations_per_frame", 1.0, 0),
        cell("unconverged_fraction", 100.0, 1),
        cell("dispatches_per_frame", 1.0, 0),
        cell("ms_per_frame", 1.0, 1),
        cell("gpu_ms_per_frame", 1.0, 1),
        cell("recording_ms_per_frame", 1.0, 2),
        cell("gpu_bytes", 1.0 / report["vertices"].as_f64().unwrap_or(1.0), 0),
        cell("path_error", 1.0, 3),
        if faults.is_empty() { "ok".into() } else { format!("FAILED: {}", faults.join("; ")) },
    ];
    format!("| {} |", cells.join(" | "))
}
