//! The window's frame loop: reloads files, reads the controls, steps and draws.

use std::time::Instant;

use eframe::egui::{self, Color32, Key};
use toile::{Gpu, Scene};

use super::controls::{self, Actions};
use super::file_watcher::FileWatcher;
use super::session::Session;
use super::viewport::Viewport;
use crate::scene_options::SceneOptions;

/// After a frame longer than this many seconds, the simulation runs in slow motion instead of catching up.
const SLOW_FRAME: f32 = 0.05;

pub struct App {
    gpu: Gpu,
    viewport: Viewport,
    session: Session,
    /// Watches the scene that was last requested. If that scene has an error, an older one is still running.
    watcher: FileWatcher,
    error: Option<String>,
    paused: bool,
    last_frame: Instant,
}

impl App {
    pub fn new(context: &eframe::CreationContext<'_>, options: SceneOptions, scene: &Scene) -> toile::Result<Self> {
        let state = context.wgpu_render_state.clone().expect("eframe is built with wgpu alone");
        let gpu = Gpu::from_device(&state.device, &state.queue);
        Ok(Self {
            viewport: Viewport::new(&gpu, state),
            session: Session::new(&gpu, &options, scene)?,
            watcher: FileWatcher::new(options, scene.files()),
            gpu,
            error: None,
            paused: false,
            last_frame: Instant::now(),
        })
    }

    /// Loads a scene. If loading fails, the running scene carries on.
    fn open(&mut self, options: SceneOptions) {
        let opened = options.load().and_then(|scene| Ok((Session::new(&self.gpu, &options, &scene)?, scene)));
        match opened {
            Ok((mut session, scene)) => {
                if session.name == self.session.name {
                    session.camera_controller = self.session.camera_controller;
                }
                (self.session, self.watcher, self.error) = (session, FileWatcher::new(options, scene.files()), None);
            }
            Err(error) => {
                self.watcher.watch_failed(options, &error);
                self.report(&error);
            }
        }
    }

    fn report(&mut self, error: &toile::Error) {
        let message = error.to_string();
        if self.error.as_ref() != Some(&message) {
            eprintln!("error: {message}");
        }
        self.error = Some(message);
    }

    fn run_frame(&mut self, ui: &mut egui::Ui) -> toile::Result<()> {
        let frame_time = std::mem::replace(&mut self.last_frame, Instant::now()).elapsed().as_secs_f32();
        let mut actions = Actions::default();
        let panel = egui::Panel::left("controls").exact_size(305.0).resizable(false);
        let adjusted = panel
            .show(ui, |ui| {
                controls::show(ui, &mut self.session, &mut self.viewport.render_options, self.paused, &mut actions)
            })
            .inner;
        if !ui.ctx().egui_wants_keyboard_input() {
            ui.input(|input| {
                actions.toggle_pause |= input.key_pressed(Key::Space);
                actions.single_step |= input.key_pressed(Key::Period);
                actions.reset |= input.key_pressed(Key::R);
                actions.reframe |= input.key_pressed(Key::F);
            });
        }

        let dropped = ui.input(|input| input.raw.dropped_files.first().map(|file| SceneOptions::new(file.path())));
        if let Some(options) = dropped.or(actions.open.map(SceneOptions::new)).or_else(|| self.watcher.poll()) {
            self.open(options);
        }
        self.paused = (self.paused != actions.toggle_pause) || actions.single_step;
        if actions.reset {
            self.session.reset()?;
        }
        if actions.reframe {
            self.session.camera_controller.resume_framing();
        }
        let elapsed = match (self.paused, actions.single_step) {
            (true, false) => 0.0,
            (false, _) if frame_time < SLOW_FRAME => frame_time,
            _ => 1.0 / 60.0,
        };
        self.session.plots.add_frame_time(frame_time);
        let frame = egui::CentralPanel::default().frame(egui::Frame::NONE);
        frame.show(ui, |ui| self.viewport.show(ui, &mut self.session, elapsed)).inner.and(adjusted)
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
        if self.paused && !self.session.pointer.is_busy() {
            // Repaints just often enough to notice a saved file.
            ui.ctx().request_repaint_after(std::time::Duration::from_millis(100));
        } else {
            ui.ctx().request_repaint();
        }
    }
}
