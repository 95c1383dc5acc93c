//! The window's frame loop: loads scenes, reads the controls, steps and draws. The web page shares it.

use eframe::egui::{self, Color32, Key};
use toile::{Gpu, Scene, wgpu};
use web_time::Instant;

use super::controls::{self, Actions};
use super::loading::{Loading, Progress};
use super::scene_source::SceneSource;
use super::session::Session;
use super::viewport::Viewport;

/// After a frame longer than this many seconds, the simulation runs in slow motion instead of catching up.
const SLOW_FRAME: f32 = 0.05;

/// The adapter's own limits, so that large scenes fit.
pub fn device_descriptor(adapter: &wgpu::Adapter) -> wgpu::DeviceDescriptor<'static> {
    let required_features = adapter.features() & wgpu::Features::PIPELINE_CACHE;
    wgpu::DeviceDescriptor { required_features, required_limits: adapter.limits(), ..Default::default() }
}

pub struct App {
    gpu: Gpu,
    viewport: Viewport,
    source: SceneSource,
    /// The scene that runs, or that last ran while another loads.
    session: Option<Session>,
    loading: Option<Loading>,
    error: Option<String>,
    paused: bool,
    /// With this, the scene runs in steps of 1/60 s, and stops at this frame.
    pub last_frame: Option<u32>,
    last_repaint: Instant,
}

impl App {
    /// `scene` is the one that `source` has loaded.
    pub fn new(context: &eframe::CreationContext<'_>, source: SceneSource, scene: &Scene) -> toile::Result<Self> {
        let state = context.wgpu_render_state.clone().expect("eframe is built with wgpu alone");
        let gpu = Gpu::from_device(&state.device, &state.queue);
        Ok(Self {
            viewport: Viewport::new(&gpu, state),
            loading: Some(Loading::new(&gpu, source.name(), scene)?),
            source,
            session: None,
            gpu,
            error: None,
            paused: false,
            last_frame: None,
            last_repaint: Instant::now(),
        })
    }

    /// The scene that runs, unless another is loading.
    pub fn running(&self) -> Option<&Session> {
        self.session.as_ref().filter(|_| self.loading.is_none())
    }

    fn report(&mut self, error: &toile::Error) {
        let message = error.to_string();
        if self.error.as_ref() != Some(&message) {
            eprintln!("error: {message}");
        }
        self.error = Some(message);
    }

    /// Moves on the scene that is loading, and returns its progress. If loading fails, the last scene carries on.
    fn load(&mut self) -> toile::Result<Option<(String, f32)>> {
        let Some(mut loading) = self.loading.take() else { return Ok(None) };
        match loading.advance(&self.gpu)? {
            Progress::Busy(activity, fraction) => {
                Ok(Some((format!("{}: {activity}", self.loading.insert(loading).name), fraction)))
            }
            Progress::Ready(mut session) => {
                if let Some(last) = self.session.as_ref().filter(|last| last.name == session.name) {
                    session.camera_controller = last.camera_controller;
                }
                self.session = Some(*session);
                Ok(None)
            }
        }
    }

    fn run_frame(&mut self, ui: &mut egui::Ui) -> toile::Result<()> {
        let frame_time = std::mem::replace(&mut self.last_repaint, Instant::now()).elapsed().as_secs_f32();
        let progress = self.load()?;
        let (mut actions, mut clicked) = (Actions::default(), None);
        let mut session = self.session.as_mut().filter(|_| progress.is_none());
        let panel = egui::Panel::left("controls").exact_size(305.0).resizable(false).show(ui, |ui| {
            clicked = controls::gallery(ui, &self.source.name());
            let show =
                |session| controls::show(ui, session, &mut self.viewport.render_options, self.paused, &mut actions);
            session.as_deref_mut().map_or(Ok(()), show)
        });
        if !ui.ctx().egui_wants_keyboard_input() {
            ui.input(|input| {
                actions.toggle_pause |= input.key_pressed(Key::Space);
                actions.single_step |= input.key_pressed(Key::Period);
                actions.reset |= input.key_pressed(Key::R);
                actions.reframe |= input.key_pressed(Key::F);
            });
        }

        self.paused = (self.paused != actions.toggle_pause) || actions.single_step;

        let central = egui::CentralPanel::default().frame(egui::Frame::NONE.fill(ui.visuals().panel_fill));
        let shown = central.show(ui, |ui| {
            let Some(session) = session else {
                if let Some((text, fraction)) = &progress {
                    ui.add_space(0.45 * ui.available_height());
                    ui.vertical_centered(|ui| {
                        ui.add(egui::ProgressBar::new(*fraction).desired_width(400.0).text(text))
                    });
                }
                return Ok(());
            };
            if actions.reset {
                session.reset()?;
            }
            if actions.reframe {
                session.camera_controller.resume_framing();
            }
            let elapsed = match (self.paused, actions.single_step) {
                (_, true) => 1.0 / 60.0,
                (true, false) => 0.0,
                _ if self.last_frame.is_some_and(|last| session.frames >= last) => 0.0,
                // Catching up on a slow frame would make the next one slow too.
                (false, false) if frame_time > SLOW_FRAME || self.last_frame.is_some() => 1.0 / 60.0,
                (false, false) => frame_time,
            };
            session.plots.add_frame_time(frame_time);
            self.viewport.show(ui, session, elapsed)
        });
        if let Some(scene) = self.source.poll(ui.ctx(), &self.gpu, clicked) {
            (self.loading, self.error) = (Some(Loading::new(&self.gpu, self.source.name(), &scene?)?), None);
        }
        shown.inner.and(panel.inner)
    }

    fn show_error(&mut self, context: &egui::Context) {
        let Some(error) = self.error.clone() else { return };
        egui::Area::new(egui::Id::unique("error")).anchor(egui::Align2::RIGHT_TOP, [-12.0, 12.0]).show(context, |ui| {
            egui::Frame::popup(ui.style()).fill(Color32::from_rgb(255, 236, 130)).show(ui, |ui| {
                ui.set_max_width(520.0);
                ui.colored_label(Color32::BLACK, error);
                if ui.button("Dismiss").clicked() {
                    self.error = None;
                }
            });
        });
    }
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        if let Err(error) = self.run_frame(ui) {
            self.report(&error);
        }
        self.show_error(ui.ctx());
        if self.paused && self.running().is_some_and(|session| !session.pointer.is_busy()) {
            // Repaints just often enough to notice a saved file.
            ui.ctx().request_repaint_after(std::time::Duration::from_millis(100));
        } else {
            ui.ctx().request_repaint();
        }
    }
}
