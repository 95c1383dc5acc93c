//! The `toile` command. It uses only the library's public API.

// Without the window, the parts of the renderer that only it uses are left over.
#![cfg_attr(
    not(all(feature = "window", not(any(feature = "wgpu-29", feature = "wgpu-31")))),
    allow(dead_code, unused_imports)
)]

mod bake;
mod failure;
mod view;
#[cfg(all(feature = "window", not(any(feature = "wgpu-29", feature = "wgpu-31"))))]
mod window;
#[cfg(not(all(feature = "window", not(any(feature = "wgpu-29", feature = "wgpu-31")))))]
mod window {
    pub fn run(_: Option<crate::SceneOptions>, _: Option<&str>) -> crate::Outcome {
        Err(crate::Failure::other("this build has no window, which needs the default features; try `toile bake`"))
    }
}

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, Parser, Subcommand};
use toile::{Gpu, Scene};

use failure::{Failure, Outcome};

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
    /// Say what a scene holds, what was repaired and what will go wrong; needs no GPU
    Check(SceneOptions),
    /// List the built-in scenes, or print one as TOML to start from
    Scenes { name: Option<String> },
    /// List the adapters, the preferred one first
    Devices,
}

#[derive(Args, Clone)]
struct SceneOptions {
    /// A TOML scene, a built-in scene's name, or a mesh file to drop on a floor
    scene: PathBuf,
    /// Override a value of the scene, such as cloth.0.fabric=silk
    #[arg(long = "set", value_name = "KEY=VALUE")]
    overrides: Vec<String>,
}

impl SceneOptions {
    fn plain(scene: impl Into<PathBuf>) -> Self {
        Self { scene: scene.into(), overrides: Vec::new() }
    }

    fn load(&self) -> toile::Result<Scene> {
        let scene = Scene::load_with(&self.scene, &self.overrides)?;
        scene.warnings().iter().for_each(|warning| eprintln!("warning: {warning}"));
        Ok(scene)
    }
}

fn main() -> ExitCode {
    let cli = Cli::parse();
    let adapter = cli.adapter.as_deref();
    let outcome = match cli.command {
        None => window::run(None, adapter),
        Some(Command::View(options)) => window::run(Some(options), adapter),
        Some(Command::Bake(options)) => bake::run(&options, adapter),
        Some(Command::Check(options)) => check(&options),
        Some(Command::Scenes { name }) => scenes(name.as_deref()),
        Some(Command::Devices) => devices(),
    };
    outcome.map_or_else(|failure| failure.report(), |()| ExitCode::SUCCESS)
}

fn open_gpu(adapter: Option<&str>) -> Outcome<Gpu> {
    Ok(adapter.map_or_else(Gpu::new, Gpu::named)?)
}

/// Unlike `println!`, it does not panic when the reader of a pipe has seen enough.
fn print(text: &str) -> Outcome {
    match writeln!(std::io::stdout(), "{}", text.trim_end()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(Failure::other(format!("cannot print: {error}")))
        }
        _ => Ok(()),
    }
}

fn check(options: &SceneOptions) -> Outcome {
    print(&options.load()?.to_string())
}

fn scenes(name: Option<&str>) -> Outcome {
    let Some(name) = name else {
        return Scene::BUILT_IN.iter().try_for_each(|(name, text)| print(&format!("{name:<18}{}", describe(text))));
    };
    match Scene::BUILT_IN.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)) {
        Some((_, text)) => print(text),
        None => {
            let names: Vec<_> = Scene::BUILT_IN.iter().map(|(name, _)| *name).collect();
            Err(Failure::bad_input(format!(
                "there is no built-in scene `{name}`; the choices are: {}",
                names.join(", ")
            )))
        }
    }
}

/// The first sentence of a built-in scene's opening comment.
fn describe(scene_text: &str) -> &str {
    let comment = scene_text.lines().next().unwrap_or_default().trim_start_matches("# ");
    comment.split(". ").next().unwrap_or_default().trim_end_matches('.')
}

fn devices() -> Outcome {
    Gpu::adapters()?.iter().try_for_each(|info| {
        print(&format!(
            "{}: {:?}, {:?}, {} {}",
            info.name, info.device_type, info.backend, info.driver, info.driver_info
        ))
    })
}
