//! The native window's modules, with the page's own source of scenes.

#[path = "../../../../src/bin/toile/window/app.rs"]
mod app;
#[path = "../../../../src/bin/toile/window/camera_controller.rs"]
mod camera_controller;
#[path = "../../../../src/bin/toile/window/controls.rs"]
mod controls;
#[path = "../../../../src/bin/toile/window/loading.rs"]
mod loading;
#[path = "../../../../src/bin/toile/window/pin_marker.rs"]
mod pin_marker;
#[path = "../../../../src/bin/toile/window/plots.rs"]
mod plots;
#[path = "../../../../src/bin/toile/window/pointer.rs"]
mod pointer;
mod scene_source;
#[path = "../../../../src/bin/toile/window/session.rs"]
mod session;
#[path = "../../../../src/bin/toile/window/viewport.rs"]
mod viewport;

pub use app::{App, device_descriptor};
pub use scene_source::SceneSource;
