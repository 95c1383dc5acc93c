//! The window: a gallery of scenes to watch, grab and adjust.

mod app;
mod camera_controller;
mod controls;
mod file_watcher;
mod loading;
mod pin_marker;
mod plots;
mod pointer;
mod run;
mod scene_source;
mod session;
mod viewport;

pub use run::run;
