//! One frame of the window: files, controls, the step and the picture.

use std::time::Instant;

use eframe::egui::{self, Color32, Key};
use toile::{Gpu, Scene};

use super::controls::{self, Wishes};
use super::session::Session;
use super::viewport::Viewport;
use super::watch::Watch;
use crate::SceneOptions;

/// A machine that takes longer than this many seconds for a frame runs slow instead of catching up.
const SLOW_FRAME: f32 = 0.05;

pub struct App {
    gpu: Gpu,
    viewport: Viewport,
    session: Session,
    /// The scene that was last asked for, which is not the running one if it has an error.
    watch: Watch,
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
            watch: Watch::new(options, scene.files()),
            gpu,
            error: None,
            paused: false,
            last_frame: Instant::now(),
        })
    }

    /// The running scene stays unless the new one starts.
    fn open(&mut self, options: SceneOptions) {
        let opened = options.load().and_then(|scene| Ok((Session::new(&self.gpu, &options, &scene)?, scene)));
        match opened {
            Ok((mut session, scene)) => {
                if session.name == self.session.name {
                    session.framing = self.session.framing;
                }
                (self.session, self.watch, self.error) = (session, Watch::new(options, scene.files()), None);
            }
            Err(error) => {
                self.watch.follow_failed(options, &error);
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
        let mut wishes = Wishes::default();
        let panel = egui::Panel::left("controls").exact_size(305.0).resizable(false);
        let adjusted = panel
            .show(ui, |ui| controls::show(ui, &mut self.session, &mut self.viewport.look, self.paused, &mut wishes))
            .inner;
        if !ui.ctx().egui_wants_keyboard_input() {
            ui.input(|input| {
                wishes.toggle_pause |= input.key_pressed(Key::Space);
                wishes.single_step |= input.key_pressed(Key::Period);
                wishes.reset |= input.key_pressed(Key::R);
                wishes.reframe |= input.key_pressed(Key::F);
            });
        }

        let dropped = ui.input(|input| input.raw.dropped_files.first().map(|file| SceneOptions::plain(file.path())));
        if let Some(options) = dropped.or(wishes.open.map(SceneOptions::plain)).or_else(|| self.watch.saved()) {
            self.open(options);
        }
        self.paused = (self.paused != wishes.toggle_pause) || wishes.single_step;
        if wishes.reset {
            self.session.reset()?;
        }
        if wishes.reframe {
            self.session.framing.resume();
        }
        let elapsed = match (self.paused, wishes.single_step) {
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
            // Often enough to notice a saved file.
            ui.ctx().request_repaint_after(std::time::Duration::from_millis(100));
        } else {
            ui.ctx().request_repaint();
        }
    }
}
