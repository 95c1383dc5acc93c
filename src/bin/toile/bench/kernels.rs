//! Where a frame's time goes, and how near its hot kernels come to the adapter's bandwidth.

use std::collections::BTreeMap;
use std::time::Instant;

use serde_json::Value;
use toile::{Gpu, Result, wgpu};

use super::measure::Runner;
use crate::failure::Outcome;
use crate::stdout;

/// A second run times the kernels in one of this many frames.
const PROFILE_EVERY: u32 = 5;
/// The bytes that a kernel reads and writes for a vertex with six neighbours, and its runs for each
/// iteration and for each substep.
const TRAFFIC: [(&str, f64, [f64; 2]); 3] = [
    ("solver/pcg/spmv", 348.0, [1.0, 2.0]),
    ("solver/pcg/update", 224.0, [1.0, 1.0]),
    ("forces/assemble_fused", 956.0, [0.0, 1.0]),
];

/// Each kernel's milliseconds a frame, the longest first.
fn profile(gpu: &Gpu, runner: &mut Runner) -> Result<Vec<(&'static str, f64)>> {
    runner.rewind()?;
    let frame_time = runner.scene.frame_time();
    let (mut totals, mut count) = (BTreeMap::new(), 0.0);
    for frame in 0..runner.scene.frames() {
        if frame % PROFILE_EVERY == PROFILE_EVERY / 2 {
            runner.pose()?;
            for kernel in gpu.run(|encoder| runner.playback.world_mut().profile_step(encoder, frame_time))?.wait()? {
                *totals.entry(kernel.name).or_insert(0.0) += 1e3 * kernel.time.as_secs_f64();
            }
            count += 1.0;
        } else {
            gpu.run(|encoder| runner.step(encoder))?;
        }
    }
    let mut kernels: Vec<_> = totals.into_iter().map(|(name, total)| (name, total / count)).collect();
    kernels.sort_by(|a, b| b.1.total_cmp(&a.1));
    Ok(kernels)
}

/// The bytes that a buffer copy reads and writes in a second.
fn copy_bandwidth(gpu: &Gpu) -> Result<f64> {
    let (size, usage) = (64 << 20, wgpu::BufferUsages::COPY_SRC | wgpu::BufferUsages::COPY_DST);
    let descriptor = wgpu::BufferDescriptor { label: None, size, usage, mapped_at_creation: false };
    let [from, to] = [(); 2].map(|()| gpu.device.create_buffer(&descriptor));
    let copy = |times: u32| {
        let start = Instant::now();
        gpu.run(|encoder| {
            (0..times).for_each(|_| encoder.copy_buffer_to_buffer(&from, 0, &to, 0, size));
            Ok(())
        })?;
        Ok(2.0 * size as f64 * f64::from(times) / start.elapsed().as_secs_f64())
    };
    copy(1).and(copy(16))
}

pub fn print(gpu: &Gpu, runner: &mut Runner, report: &Value) -> Outcome {
    let number = |key: &str| report[key].as_f64().unwrap_or_default();
    if !gpu.device.features().contains(wgpu::Features::TIMESTAMP_QUERY) {
        return stdout::print("  kernels: not timed, as this adapter has no timestamps");
    }
    let (kernels, bandwidth) = (profile(gpu, runner)?, copy_bandwidth(gpu)?);
    let described: Vec<_> = kernels.iter().map(|(name, time)| format!("{name} {time:.1}")).collect();
    stdout::print(&format!("  kernels, ms a frame: {}", described.join(", ")))?;
    for (name, bytes, [per_iteration, per_substep]) in TRAFFIC {
        if let Some((_, time)) = kernels.iter().find(|kernel| kernel.0 == name) {
            let runs = per_iteration * number("cg_iterations_per_frame") + per_substep * number("substeps");
            let fraction = bytes * runs * number("vertices") / (1e-3 * time) / bandwidth;
            stdout::print(&format!(
                "  {name}: {bytes} bytes a vertex, {:.0} % of a copy's {:.0} GB/s",
                100.0 * fraction,
                1e-9 * bandwidth
            ))?;
        }
    }
    Ok(())
}
