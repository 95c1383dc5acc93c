//! Compiles every kernel for an AMD GPU with Mesa's RADV, and prints its registers, spills and occupancy. It fails if a
//! kernel spills or takes too many registers. `scripts/check-radv` runs it, and needs no GPU.

mod radv;

use std::collections::BTreeMap;
use std::error::Error;

use naga::back::{pipeline_constants::process_overrides, spv};
use naga::valid::{Capabilities, ValidationFlags, Validator};

/// With more vector registers, fewer than eight subgroups fit a SIMD of RDNA 2, which then hides little latency.
const MAX_REGISTERS: u64 = 128;
/// Kernels that the default model and integrator never run, and that may take more.
const OFF_THE_DEFAULT_PATH: [&str; 2] = ["bodies-find_contacts", "forces-membrane_general"];
const COLUMNS: [&str; 5] = ["VGPRs", "Pre-Sched VGPRs", "Spilled VGPRs", "Spilled SGPRs", "Subgroups per SIMD"];

/// A file's SPIR-V as wgpu would write it, and its buffers. The first line has the overrides: `// {"NAME": 1}`.
fn translate(text: &str) -> Result<(Vec<u32>, Vec<radv::Buffer>), Box<dyn Error>> {
    let header = text.lines().next().unwrap_or_default().trim_matches(['/', ' ', '{', '}']);
    let constants = header.split(", ").filter_map(|entry| entry.split_once(": "));
    let constants =
        constants.filter_map(|(name, value)| Some((name.trim_matches('"').to_owned(), value.parse().ok()?)));
    let module = naga::front::wgsl::parse_str(text)?;
    let info = Validator::new(ValidationFlags::all(), Capabilities::empty()).validate(&module)?;
    let (module, info) = process_overrides(&module, &info, None, &constants.collect())?;
    let options = spv::Options {
        bounds_check_policies: naga::proc::BoundsCheckPolicies {
            index: naga::proc::BoundsCheckPolicy::Restrict,
            ..Default::default()
        },
        zero_initialize_workgroup_memory: spv::ZeroInitializeWorkgroupMemoryMode::None,
        ..Default::default()
    };
    let buffers = module.global_variables.iter().filter_map(|(_, global)| {
        let naga::ResourceBinding { group, binding } = global.binding?;
        Some(radv::Buffer { group, binding, is_uniform: global.space == naga::AddressSpace::Uniform })
    });
    Ok((spv::write_vec(&module, &info, &options, None)?, buffers.collect()))
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder =
        std::env::var("TOILE_SHADER_FOLDER").map_err(|_| "run scripts/check-radv, which writes the shaders")?;
    let compiler = radv::Compiler::new()?;
    // Each kernel's variant with the most spills, or else the most registers.
    let mut worst: BTreeMap<String, [u64; 5]> = BTreeMap::new();
    for file in std::fs::read_dir(folder)? {
        let file = file?;
        let Some(kernel) = file.file_name().to_string_lossy().split_once("-Wide-").map(|parts| parts.0.to_owned())
        else {
            continue;
        };
        let (code, buffers) = translate(&std::fs::read_to_string(file.path())?)?;
        let statistics = compiler.statistics(&code, &buffers)?;
        let row = COLUMNS.map(|column| statistics[column]);
        let known = worst.entry(kernel).or_insert(row);
        *known = std::cmp::max_by_key(*known, row, |row| (row[2] + row[3], row[0]));
    }
    println!("{}\n\n| kernel | {} |\n|---|---|---|---|---|---|", compiler.name, COLUMNS.join(" | "));
    for (kernel, row) in &worst {
        println!("| `{}` | {} |", kernel.replace('-', "/"), row.map(|count| count.to_string()).join(" | "));
    }
    let is_too_large = |kernel: &str, row: &[u64; 5]| row[0] > MAX_REGISTERS && !OFF_THE_DEFAULT_PATH.contains(&kernel);
    let failed = worst.iter().filter(|(kernel, row)| row[2] + row[3] > 0 || is_too_large(kernel, row));
    match failed.map(|(kernel, _)| kernel.as_str()).collect::<Vec<_>>() {
        _ if worst.is_empty() => Err("no shader was found".into()),
        failed if failed.is_empty() => Ok(()),
        failed => Err(format!("these spill, or take over {MAX_REGISTERS} registers: {}", failed.join(", ")).into()),
    }
}
