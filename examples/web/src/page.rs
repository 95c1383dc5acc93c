//! The page round the window: its query, its title, its messages, and the calls that a script may make.

use std::sync::Arc;

use eframe::egui_wgpu::{WgpuSetup, WgpuSetupCreateNew};
use eframe::{WebRunner, egui};
use toile::{Scene, wgpu};
use wasm_bindgen::prelude::*;
use web_sys::{Document, UrlSearchParams};

use crate::window::{App, SceneSource, device_descriptor};

const NO_WEBGPU: &str = "This page needs WebGPU, which this browser does not offer. Try a recent Chrome, Edge, Firefox \
    or Safari, with hardware acceleration switched on, and open the page over https or from localhost.";

thread_local!(static RUNNER: WebRunner = WebRunner::new());

struct Page {
    app: App,
    document: Document,
}

impl eframe::App for Page {
    fn ui(&mut self, ui: &mut egui::Ui, frame: &mut eframe::Frame) {
        self.app.ui(ui, frame);
        let status = self.app.running().map(|session| format!("{}, frame {}", session.name, session.frames));
        self.document.set_title(&format!("Toile: {}", status.as_deref().unwrap_or("loading")));
    }

    fn as_any_mut(&mut self) -> Option<&mut dyn std::any::Any> {
        Some(self)
    }
}

/// Starts the window, or says in the page why it cannot.
pub async fn start() {
    let Some(document) = web_sys::window().and_then(|window| window.document()) else { return };
    let started = start_window(document.clone()).await;
    match (document.get_element_by_id("message"), started) {
        (Some(message), Ok(())) => message.remove(),
        (Some(message), Err(cause)) => message.set_text_content(Some(&cause)),
        (None, _) => {}
    }
}

async fn start_window(document: Document) -> Result<(), String> {
    let describe =
        |error: JsValue| format!("Toile could not start: {}", error.as_string().unwrap_or(format!("{error:?}")));
    if !wgpu::util::is_browser_webgpu_supported().await {
        return Err(NO_WEBGPU.into());
    }
    let search = document.location().map(|location| location.search()).transpose().map_err(describe)?;
    let query = UrlSearchParams::new_with_str(&search.unwrap_or_default()).map_err(describe)?;
    let name = query.get("scene").unwrap_or(Scene::BUILT_IN[0].0.into());
    let overrides: Vec<_> = query.get_all("set").iter().filter_map(|value| value.as_string()).collect();
    let scene = Scene::load_with(&name, &overrides).map_err(|error| error.to_string())?;
    let parse = |text: String| text.parse().map_err(|_| format!("`frames` is {text}, but must be a whole number"));
    let last_frame = query.get("frames").map(parse).transpose()?;

    let mut setup = WgpuSetupCreateNew::without_display_handle();
    setup.instance_descriptor.backends = wgpu::Backends::BROWSER_WEBGPU;
    setup.device_descriptor = Arc::new(device_descriptor);
    let mut options = eframe::WebOptions::default();
    options.wgpu_options.wgpu_setup = WgpuSetup::CreateNew(setup);
    let canvas = document.get_element_by_id("view").ok_or("the page has no canvas")?.unchecked_into();
    let create = move |context: &eframe::CreationContext<'_>| {
        let mut app = App::new(context, SceneSource(name), &scene)?;
        app.last_frame = last_frame;
        Ok(Box::new(Page { app, document }) as Box<dyn eframe::App>)
    };
    RUNNER.with(WebRunner::clone).start(canvas, options, Box::new(create)).await.map_err(describe)
}

fn with_app<T>(call: impl FnOnce(&mut App) -> Option<T>) -> Option<T> {
    RUNNER.with(|runner| call(&mut runner.app_mut::<Page>()?.app))
}

/// Runs on in steps of 1/60 s, and stops at this frame.
#[wasm_bindgen(js_name = runTo)]
pub fn run_to(frame: u32) {
    with_app(|app| app.last_frame.replace(frame));
}

/// The first cloth's triangles, as three vertices each.
#[wasm_bindgen]
pub fn triangles() -> Option<Vec<u32>> {
    with_app(|app| {
        let world = app.running()?.playback.world();
        Some(world.mesh(world.cloths().next()?).ok()?.triangles().concat())
    })
}

/// The first cloth's positions in the frame that the title names, as three numbers each.
#[wasm_bindgen]
pub async fn positions() -> Result<Vec<f32>, JsError> {
    let readback = with_app(|app| {
        let session = app.running()?;
        let world = session.playback.world();
        let cloth = world.cloths().next()?;
        Some(session.gpu.submit(|encoder| world.read_positions(encoder, cloth)))
    });
    Ok(readback.ok_or(JsError::new("no cloth is running"))??.await?.concat())
}
