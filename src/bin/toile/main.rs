//! The `toile` command. It uses only the library's public API.

// Without the window, the parts of the renderer that only the window uses are dead code.
#![cfg_attr(
    not(all(feature = "window", not(any(feature = "wgpu-29", feature = "wgpu-31")))),
    allow(dead_code, unused_imports)
)]

mod adapters;
mod bake;
mod bench;
mod compilation;
mod description;
mod destination;
mod device_errors;
mod failure;
mod fit;
mod gallery;
mod progress;
mod report;
mod rest;
mod scene_options;
mod staging;
mod stdout;
mod view;
#[cfg(all(feature = "window", not(any(feature = "wgpu-29", feature = "wgpu-31"))))]
mod window;
#[cfg(not(all(feature = "window", not(any(feature = "wgpu-29", feature = "wgpu-31")))))]
mod window {
    use crate::failure::{Failure, Outcome};
    use crate::scene_options::SceneOptions;

    pub fn run(_: Option<SceneOptions>, _: Option<&str>) -> Outcome {
        Err(Failure::other("this build has no window, which needs the default features; try `toile bake`"))
    }
}

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use failure::Outcome;
use scene_options::SceneOptions;

/// Simulates cloth on the GPU. Units are metres, kilograms, seconds and degrees; y is up.
///
/// With no command it opens a window on the gallery of built-in scenes.
#[derive(Parser)]
#[command(version)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    /// Use the adapter whose name contains NAME (see `toile devices`)
    #[arg(long, global = true, value_name = "NAME")]
    adapter: Option<String>,
}

#[derive(Subcommand)]
enum Command {
    /// Open a window on a scene, and reload it whenever it is saved
    View(SceneOptions),
    /// Simulate a scene, and write caches, meshes and pictures
    Bake(bake::Options),
    /// Measure the speed and check the results on this adapter
    Bench(bench::Options),
    /// Say what a scene holds, what was repaired and what will go wrong; needs no GPU
    Check(SceneOptions),
    /// List the built-in scenes, or print one as TOML to start from
    Scenes { name: Option<String> },
    /// List the adapters, the preferred one first
    Devices,
}

fn main() -> ExitCode {
    let started = std::time::Instant::now();
    let cli = Cli::parse();
    let adapter = cli.adapter.as_deref();
    let outcome = match cli.command {
        None => window::run(None, adapter),
        Some(Command::View(options)) => window::run(Some(options), adapter),
        Some(Command::Bake(options)) => bake::run(&options, adapter, started),
        Some(Command::Bench(options)) => bench::run(&options, adapter),
        Some(Command::Check(options)) => check(&options),
        Some(Command::Scenes { name }) => gallery::run(name.as_deref()),
        Some(Command::Devices) => adapters::list(),
    };
    outcome.map_or_else(|failure| failure.report(), |()| ExitCode::SUCCESS)
}

fn check(options: &SceneOptions) -> Outcome {
    stdout::print(&options.load(None)?.to_string())
}
