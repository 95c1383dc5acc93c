//! Opens the native window on an adapter that can present to it.

use std::sync::Arc;

use eframe::egui;
use eframe::egui_wgpu::{WgpuSetup, WgpuSetupCreateNew};
use toile::Scene;

use super::app::{App, device_descriptor};
use super::scene_source::SceneSource;
use crate::adapters::open_gpu;
use crate::failure::{Failure, Outcome};
use crate::scene_options::SceneOptions;

/// Runs the window until it is closed. With no scene, the window opens on the first built-in one.
pub fn run(options: Option<SceneOptions>, adapter: Option<&str>) -> Outcome {
    let options = options.unwrap_or_else(|| SceneOptions::new(Scene::BUILT_IN[0].0));
    let gpu = open_gpu(adapter);
    let scene = options.load(gpu.as_ref().ok())?;
    let no_window = |cause: &dyn std::fmt::Display| {
        let scene = options.scene.display();
        Failure::other(format!(
            "cannot open a window: {cause}. To work without one, try `toile bake {scene} -o cloth.gif`"
        ))
    };
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    if cfg!(target_os = "linux") && !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set) {
        return Err(no_window(&"there is no display"));
    }

    let preferred = gpu?.device.adapter_info();
    let is_adapter_named = adapter.is_some() || is_set("WGPU_ADAPTER_NAME");
    let mut setup = WgpuSetupCreateNew::without_display_handle();
    setup.native_adapter_selector = Some(Arc::new(move |adapters, surface| {
        let mut usable =
            adapters.iter().filter(|adapter| surface.is_none_or(|surface| adapter.is_surface_supported(surface)));
        let chosen = usable
            .clone()
            .find(|adapter| adapter.get_info() == preferred)
            .or(usable.next().filter(|_| !is_adapter_named));
        chosen.cloned().ok_or_else(|| format!("{} cannot draw to this display", preferred.name))
    }));
    setup.device_descriptor = Arc::new(device_descriptor);
    let mut native = eframe::NativeOptions {
        viewport: egui::ViewportBuilder::default().with_inner_size([1200.0, 780.0]).with_drag_and_drop(true),
        ..Default::default()
    };
    native.wgpu_options.wgpu_setup = WgpuSetup::CreateNew(setup);

    let create = |context: &eframe::CreationContext<'_>| {
        Ok(Box::new(App::new(context, SceneSource::new(options.clone(), &scene), &scene)?) as Box<dyn eframe::App>)
    };
    eframe::run_native("Toile", native, Box::new(create)).map_err(|error| no_window(&error))
}
