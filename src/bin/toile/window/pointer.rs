//! Mouse input: a drag grabs the cloth or orbits the camera, and a click pins or unpins a vertex.

use eframe::egui::{self, PointerButton, Pos2, Rect};
use glam::Vec3;
use toile::{Hit, PinDef, PinId, Pose, Readback, Result, World, wgpu};

use super::camera_controller::CameraController;
use super::pin_marker::PinMarker;

/// In egui points. A press that moves less than this is a click.
const DRAG_THRESHOLD: f32 = 5.0;
/// In egui points. A click this near a pin's marker releases the pin.
const PIN_HIT_RADIUS: f32 = 9.0;

/// What is under a press. The GPU's raycast answers a frame or two later.
enum Target {
    Pending(Readback<Option<Hit>>),
    Nothing,
    Cloth(Hit),
    Grabbed(Hit, PinId),
}

struct Press {
    start: Pos2,
    /// The pointer's position when the drag was last applied.
    handled: Pos2,
    latest: Pos2,
    is_drag: bool,
    released: bool,
    target: Target,
}

#[derive(Default)]
pub struct Pointer(Option<Press>);

impl Pointer {
    pub fn is_busy(&self) -> bool {
        self.0.is_some()
    }

    /// Reads events one by one, since a slow frame may hold a whole gesture.
    pub fn read_events(
        &mut self,
        response: &egui::Response,
        world: &mut World,
        camera_controller: &mut CameraController,
        encoder: &mut wgpu::CommandEncoder,
    ) -> Result<()> {
        let area = response.rect;
        for event in response.ctx.input(|input| input.events.clone()) {
            match (event, &mut self.0) {
                (egui::Event::PointerButton { pos, button: PointerButton::Primary, pressed: true, .. }, None)
                    if area.contains(pos)
                        && response.ctx.layer_id_at(pos).is_none_or(|layer| layer == response.layer_id) =>
                {
                    let target = Target::Pending(world.pick(
                        encoder,
                        camera_controller.eye().into(),
                        camera_controller.ray(area, pos).into(),
                    )?);
                    self.0 =
                        Some(Press { start: pos, handled: pos, latest: pos, is_drag: false, released: false, target });
                }
                (egui::Event::PointerButton { button: PointerButton::Primary, pressed: false, .. }, Some(press)) => {
                    press.released = true
                }
                (egui::Event::PointerMoved(position), Some(press)) if !press.released => {
                    press.latest = position;
                    press.is_drag |= position.distance(press.start) > DRAG_THRESHOLD;
                }
                _ => {}
            }
        }
        if response.dragged_by(PointerButton::Secondary) || response.dragged_by(PointerButton::Middle) {
            camera_controller.pan(area, response.drag_delta());
        }
        let zoom = response.ctx.input(|input| input.zoom_delta() * (0.003 * input.smooth_scroll_delta.y).exp());
        if response.hovered() && zoom != 1.0 {
            camera_controller.zoom(zoom);
        }
        Ok(())
    }

    /// Applies the current press: grabs and moves a vertex, orbits, or completes a click.
    pub fn apply(
        &mut self,
        area: Rect,
        world: &mut World,
        camera_controller: &mut CameraController,
        markers: &[PinMarker],
    ) -> Result<()> {
        let Some(mut press) = self.0.take() else { return Ok(()) };
        if let Target::Pending(pick) = &mut press.target
            && let Some(hit) = pick.try_get()?
        {
            press.target = hit.map_or(Target::Nothing, Target::Cloth);
        }
        if let (Target::Cloth(hit), true) = (&press.target, press.is_drag) {
            let grab = PinDef::new([hit.vertex]).with_frame(Pose::at(hit.vertex_position));
            press.target = Target::Grabbed(*hit, world.add_pin(hit.cloth, &grab)?);
        }

        let has_moved = press.handled != press.latest;
        match press.target {
            Target::Pending(_) => {}
            Target::Grabbed(_, pin) if press.released && !has_moved => return world.remove_pin(pin),
            Target::Grabbed(hit, pin) => {
                let from = Vec3::from(hit.vertex_position);
                world.move_pin(
                    pin,
                    Pose::at(
                        (from + camera_controller.drag_translation(from, area, press.latest - press.start)).into(),
                    ),
                )?;
                press.handled = press.latest;
            }
            _ if press.released && !press.is_drag => return click(&press, area, world, camera_controller, markers),
            _ if press.released && !has_moved => return Ok(()),
            _ if press.is_drag => {
                camera_controller.orbit(press.latest - std::mem::replace(&mut press.handled, press.latest))
            }
            _ => {}
        }
        self.0 = Some(press);
        Ok(())
    }
}

fn click(
    press: &Press,
    area: Rect,
    world: &mut World,
    camera_controller: &CameraController,
    markers: &[PinMarker],
) -> Result<()> {
    let is_near = |marker: &&PinMarker| {
        camera_controller
            .project(area, marker.position)
            .is_some_and(|point| point.distance(press.start) < PIN_HIT_RADIUS)
    };
    let near: Vec<_> = markers.iter().filter(is_near).collect();
    match press.target {
        Target::Cloth(hit) if near.is_empty() && world.pinned_vertices(hit.cloth)?.contains(&hit.vertex) => {
            world.release_vertex(hit.cloth, hit.vertex)
        }
        Target::Cloth(hit) if near.is_empty() => world.add_pin(hit.cloth, &PinDef::new([hit.vertex])).map(drop),
        _ => near.iter().try_for_each(|marker| world.release_vertex(marker.cloth, marker.vertex)),
    }
}
