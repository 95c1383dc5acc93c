//! The 3D viewport: steps the scene, and draws it directly from the simulation's vertex buffers.

use eframe::egui::{self, Color32, Rect, pos2};
use eframe::egui_wgpu::RenderState;
use toile::{Gpu, Result, wgpu};

use super::session::Session;
use crate::view::{ClothVertices, Colouring, RenderOptions, Renderer, drawables, posed_colliders};

const PIN_COLOUR: Color32 = Color32::from_rgb(0, 200, 255);

pub struct Viewport {
    pub render_options: RenderOptions,
    renderer: Renderer,
    state: RenderState,
    texture: egui::TextureId,
}

impl Viewport {
    pub fn new(gpu: &Gpu, state: RenderState) -> Self {
        let renderer = Renderer::new(gpu, [1, 1]);
        let texture =
            state.renderer.write().register_native_texture(&gpu.device, renderer.image(), wgpu::FilterMode::Nearest);
        Self { render_options: RenderOptions::default(), renderer, state, texture }
    }

    pub fn show(&mut self, ui: &mut egui::Ui, session: &mut Session, elapsed: f32) -> Result<()> {
        let (response, painter) =
            ui.allocate_painter(ui.available_size().max(egui::Vec2::splat(1.0)), egui::Sense::click_and_drag());
        let area = response.rect;
        self.resize(area.size() * ui.pixels_per_point());
        painter.image(self.texture, area, Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)), Color32::WHITE);

        let mut encoder = self.state.device.create_command_encoder(&Default::default());
        let recorded = self.record(&mut encoder, &response, session, elapsed);
        self.state.queue.submit([encoder.finish()]);

        for point in
            session.pin_markers.iter().filter_map(|marker| session.camera_controller.project(area, marker.position))
        {
            painter.circle(point, 3.5, PIN_COLOUR, (1.0, Color32::BLACK));
        }
        let legend = match self.render_options.colouring {
            Colouring::Fabric => {
                "Drag the cloth; click to pin or unpin. Drag elsewhere to orbit, right-drag to pan, scroll to zoom."
            }
            Colouring::Strain => "Largest stretch: blue is none, yellow 2.5 %, red 5 % or more.",
            Colouring::Pressure => "Contact pressure: grey is none, blue 1 Pa, yellow 10 Pa, red 100 Pa or more.",
            Colouring::Crossings => "Red cloth passes through other cloth, or through a collider.",
            Colouring::Components => {
                "Each colour is a linear solve of its own. White cloth is pinned, stuck or asleep."
            }
        };
        let corner = area.left_bottom() + egui::vec2(10.0, -8.0);
        painter.text(
            corner,
            egui::Align2::LEFT_BOTTOM,
            legend,
            egui::FontId::proportional(13.0),
            Color32::from_gray(60),
        );
        recorded
    }

    fn resize(&mut self, pixels: egui::Vec2) {
        let largest = self.state.device.limits().max_texture_dimension_2d;
        let size = [pixels.x, pixels.y].map(|side| (side.round() as u32).clamp(1, largest));
        if size != self.renderer.size() {
            self.renderer.resize(size);
            let (device, image) = (&self.state.device, self.renderer.image());
            self.state.renderer.write().update_egui_texture_from_wgpu_texture(
                device,
                image,
                wgpu::FilterMode::Nearest,
                self.texture,
            );
        }
    }

    fn record(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        response: &egui::Response,
        session: &mut Session,
        elapsed: f32,
    ) -> Result<()> {
        let world = session.playback.world_mut();
        session.pointer.read_events(response, world, &mut session.camera_controller, encoder)?;
        session.pointer.apply(response.rect, world, &mut session.camera_controller, &session.pin_markers)?;
        session.playback.step(encoder, elapsed)?;
        session.frames += u32::from(elapsed > 0.0);
        let decomposes = session.playback.world().solver().decomposition;
        let labelling = Some(self.render_options.colouring).filter(|colouring| {
            *colouring == Colouring::Crossings || (*colouring == Colouring::Components && decomposes)
        });
        session.update_readbacks(encoder, labelling)?;
        session.camera_controller.update(self.renderer.aspect(), session.pointer.is_busy());
        if !session.camera_controller.is_initialised {
            return Ok(());
        }

        let world = session.playback.world();
        let vertices = |(index, drawable)| {
            let buffers = world.vertex_buffers(drawable)?;
            let values = if labelling.is_some() { session.meshes.labels(index) } else { buffers.contact_pressures };
            Ok(ClothVertices { positions: buffers.positions, normals: buffers.normals, values: Some(values) })
        };
        let cloths: Vec<_> = drawables(world).enumerate().map(vertices).collect::<Result<_>>()?;
        self.renderer.draw(
            encoder,
            &session.camera_controller.camera,
            &session.meshes,
            &cloths,
            (&posed_colliders(world)?, Some(world)),
            self.render_options,
        );
        Ok(())
    }
}
