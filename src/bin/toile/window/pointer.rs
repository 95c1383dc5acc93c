//! The mouse: a drag grabs cloth or else orbits, and a click pins or unpins.

use eframe::egui::{self, PointerButton, Pos2, Rect};
use glam::Vec3;
use toile::{Hit, PinDef, PinId, Pose, Readback, Result, World, wgpu};

use super::framing::Framing;
use super::session::PinMark;

/// In points: a press that strays less is a click, and a click this near a pin lets it go.
const CLICK_SLOP: f32 = 5.0;
const PIN_REACH: f32 = 9.0;

/// What a press landed on, which the GPU says a frame or two later.
enum Target {
    Unknown(Readback<Option<Hit>>),
    Nothing,
    Cloth(Hit),
    Grabbed(Hit, PinId),
}

struct Press {
    start: Pos2,
    /// The last place that the pointer was acted on.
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
    pub fn listen(
        &mut self,
        response: &egui::Response,
        world: &mut World,
        framing: &mut Framing,
        encoder: &mut wgpu::CommandEncoder,
    ) -> Result<()> {
        let area = response.rect;
        for event in response.ctx.input(|input| input.events.clone()) {
            match (event, &mut self.0) {
                (egui::Event::PointerButton { pos, button: PointerButton::Primary, pressed: true, .. }, None)
                    if area.contains(pos)
                        && response.ctx.layer_id_at(pos).is_none_or(|layer| layer == response.layer_id) =>
                {
                    let target =
                        Target::Unknown(world.pick(encoder, framing.eye().into(), framing.ray(area, pos).into())?);
                    self.0 =
                        Some(Press { start: pos, handled: pos, latest: pos, is_drag: false, released: false, target });
                }
                (egui::Event::PointerButton { button: PointerButton::Primary, pressed: false, .. }, Some(press)) => {
                    press.released = true
                }
                (egui::Event::PointerMoved(position), Some(press)) if !press.released => {
                    press.latest = position;
                    press.is_drag |= position.distance(press.start) > CLICK_SLOP;
                }
                _ => {}
            }
        }
        if response.dragged_by(PointerButton::Secondary) || response.dragged_by(PointerButton::Middle) {
            framing.pan(area, response.drag_delta());
        }
        let zoom = response.ctx.input(|input| input.zoom_delta() * (0.003 * input.smooth_scroll_delta.y).exp());
        if response.hovered() && zoom != 1.0 {
            framing.zoom(zoom);
        }
        Ok(())
    }

    pub fn act(&mut self, area: Rect, world: &mut World, framing: &mut Framing, marks: &[PinMark]) -> Result<()> {
        let Some(mut press) = self.0.take() else { return Ok(()) };
        if let Target::Unknown(pick) = &mut press.target
            && let Some(hit) = pick.try_get()?
        {
            press.target = hit.map_or(Target::Nothing, Target::Cloth);
        }
        if let (Target::Cloth(hit), true) = (&press.target, press.is_drag) {
            let hand = PinDef::new([hit.vertex]).with_frame(Pose::at(hit.vertex_position));
            press.target = Target::Grabbed(*hit, world.add_pin(hit.cloth, &hand)?);
        }

        let has_moved = press.handled != press.latest;
        match press.target {
            Target::Unknown(_) => {}
            Target::Grabbed(_, pin) if press.released && !has_moved => return world.remove_pin(pin),
            Target::Grabbed(hit, pin) => {
                let from = Vec3::from(hit.vertex_position);
                world.move_pin(
                    pin,
                    Pose::at((from + framing.shift_at(from, area, press.latest - press.start)).into()),
                )?;
                press.handled = press.latest;
            }
            _ if press.released && !press.is_drag => return click(&press, area, world, framing, marks),
            _ if press.released && !has_moved => return Ok(()),
            _ if press.is_drag => framing.orbit(press.latest - std::mem::replace(&mut press.handled, press.latest)),
            _ => {}
        }
        self.0 = Some(press);
        Ok(())
    }
}

fn click(press: &Press, area: Rect, world: &mut World, framing: &Framing, marks: &[PinMark]) -> Result<()> {
    let is_near = |mark: &&PinMark| {
        framing.project(area, mark.position).is_some_and(|seen| seen.distance(press.start) < PIN_REACH)
    };
    let near: Vec<_> = marks.iter().filter(is_near).collect();
    match press.target {
        Target::Cloth(hit) if near.is_empty() && world.pinned_vertices(hit.cloth)?.contains(&hit.vertex) => {
            world.release_vertex(hit.cloth, hit.vertex)
        }
        Target::Cloth(hit) if near.is_empty() => world.add_pin(hit.cloth, &PinDef::new([hit.vertex])).map(drop),
        _ => near.iter().try_for_each(|mark| world.release_vertex(mark.cloth, mark.vertex)),
    }
}
