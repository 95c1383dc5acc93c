//! Runs `toile bench --all` with the arguments after `--`. `--plot` also draws the times of `hang` into the manual.

#[path = "support/plot.rs"]
mod plot;

use std::error::Error;
use std::process::Command;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = std::env::args().skip(1).filter(|argument| argument != "--bench");
    let (plots, arguments): (Vec<_>, Vec<_>) = arguments.partition(|argument| argument == "--plot");
    let report = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("bench.json");
    let status = Command::new(env!("CARGO_BIN_EXE_toile"))
        .args(["bench", "--all", "--report"])
        .arg(&report)
        .args(arguments)
        .status()?;
    if !plots.is_empty() {
        let report: serde_json::Value = serde_json::from_slice(&std::fs::read(report)?)?;
        let point = |case: &serde_json::Value| {
            case["name"].as_str().filter(|name| name.starts_with("hang") && !name.contains(','))?;
            Some((case["vertices"].as_f64()?.log10(), case["ms_per_frame"].as_f64()?.log10()))
        };
        let sizes = report["cases"].as_array().into_iter().flatten().filter_map(point).collect();
        plot::plot("sizes", ["log₁₀ of the vertices", "log₁₀ of the ms a frame"], &[("hang".into(), sizes)]);
    }
    status.success().then_some(()).ok_or_else(|| "the benchmark failed".into())
}
