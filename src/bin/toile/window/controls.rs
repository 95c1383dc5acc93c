//! The side panel: the gallery, and live controls for fabric, wind and solver.

use std::ops::RangeInclusive;

use eframe::egui::{self, CollapsingHeader, Slider, SliderClamping, Ui};
use toile::{Fabric, Integrator, Model, Preconditioner, Result, Scene, World};

use super::session::Session;
use crate::description::describe;
use crate::view::{Colouring, RenderOptions};

/// The actions that the user requested in this frame.
#[derive(Default)]
pub struct Actions {
    pub toggle_pause: bool,
    pub single_step: bool,
    pub reset: bool,
    pub reframe: bool,
}

/// The names of the built-in scenes. Returns the one that was clicked.
pub fn gallery(ui: &mut Ui, current: &str) -> Option<&'static str> {
    ui.add_space(6.0);
    let buttons = ui.horizontal_wrapped(|ui| {
        let mut clicked = None;
        for &(name, text) in Scene::BUILT_IN {
            if ui.selectable_label(current == name, name).on_hover_text(describe(text)).clicked() {
                clicked = Some(name);
            }
        }
        clicked
    });
    if cfg!(not(target_arch = "wasm32")) {
        ui.small("Or drop a scene or mesh file on the window.");
    }
    ui.separator();
    buttons.inner
}

pub fn show(
    ui: &mut Ui,
    session: &mut Session,
    render_options: &mut RenderOptions,
    paused: bool,
    actions: &mut Actions,
) -> Result<()> {
    let scrolled = egui::ScrollArea::vertical().show(ui, |ui| {
        ui.label(format!("{}, {:.2} s", session.name, session.playback.world().time()));
        ui.horizontal(|ui| {
            actions.toggle_pause = ui.button(if paused { "Play" } else { "Pause" }).on_hover_text("Space").clicked();
            actions.single_step = ui.button("Step").on_hover_text("Full stop").clicked();
            actions.reset = ui.button("Reset").on_hover_text("R").clicked();
            actions.reframe = ui.button("Frame").on_hover_text("F").clicked();
        });
        let decomposes = session.playback.world().solver().decomposition;
        ui.horizontal_wrapped(|ui| {
            for (colouring, name) in [
                (Colouring::Fabric, "Fabric"),
                (Colouring::Strain, "Strain"),
                (Colouring::Pressure, "Contact"),
                (Colouring::Crossings, "Crossings"),
            ] {
                ui.selectable_value(&mut render_options.colouring, colouring, name);
            }
            if decomposes {
                ui.selectable_value(&mut render_options.colouring, Colouring::Components, "Components");
            } else if render_options.colouring == Colouring::Components {
                render_options.colouring = Colouring::Fabric;
            }
            ui.checkbox(&mut render_options.wireframe, "Wireframe");
        });
        if !session.warnings.is_empty() {
            ui.collapsing(format!("{} warning(s)", session.warnings.len()), |ui| {
                ui.label(session.warnings.join("\n\n"))
            });
        }
        session.plots.show(ui);

        let world = session.playback.world_mut();
        let sections = [
            CollapsingHeader::new("Fabric").default_open(true).show(ui, |ui| fabric(ui, world, &mut session.selected)),
            CollapsingHeader::new("Wind").default_open(true).show(ui, |ui| air(ui, world)),
            CollapsingHeader::new("Solver").show(ui, |ui| solver(ui, world)),
        ];
        sections.into_iter().filter_map(|section| section.body_returned).collect()
    });
    scrolled.inner
}

/// A slider that leaves a value outside its range unchanged until the user moves the slider.
fn slider<'a>(value: &'a mut f32, range: RangeInclusive<f32>, label: &str) -> Slider<'a> {
    let format = |value: f64, _| {
        if value != 0.0 && value.abs() < 0.01 {
            format!("{value:.1e}")
        } else {
            format!("{}", (value * 1e3).round() / 1e3)
        }
    };
    Slider::new(value, range).clamping(SliderClamping::Edits).custom_formatter(format).text(label)
}

fn choice<T: PartialEq + Copy>(ui: &mut Ui, label: &str, value: &mut T, choices: &[(&str, T)]) {
    let shown = choices.iter().find(|(_, known)| known == value).map_or("custom", |(name, _)| name);
    egui::ComboBox::from_label(label).selected_text(shown).show_ui(ui, |ui| {
        for &(name, known) in choices {
            ui.selectable_value(value, known, name);
        }
    });
}

fn fabric(ui: &mut Ui, world: &mut World, selected: &mut usize) -> Result<()> {
    let cloths: Vec<_> = world.cloths().collect();
    if cloths.is_empty() {
        return Ok(());
    }
    if cloths.len() > 1 {
        ui.add(Slider::new(selected, 0..=cloths.len() - 1).text("cloth"));
    }
    let mut model = world.model(cloths[*selected])?;
    choice(ui, "model", &mut model, Model::NAMES);
    world.set_model(cloths[*selected], model)?;
    let mut fabric = world.fabric(cloths[*selected])?;
    choice(ui, "preset", &mut fabric, Fabric::PRESETS);
    let Fabric { density, stretch: [warp, weft], shear, bend: [warp_bend, weft_bend], damping, friction, .. } =
        &mut fabric;
    let wide_ranges = [
        (density, 0.02..=2.0, "kg/m²"),
        (warp, 10.0..=5e4, "stretch u, N/m"),
        (weft, 10.0..=5e4, "stretch v, N/m"),
        (shear, 1.0..=2e4, "shear, N/m"),
        (warp_bend, 1e-7..=0.1, "bend u, N·m"),
        (weft_bend, 1e-7..=0.1, "bend v, N·m"),
        (damping, 1e-4..=0.1, "damping, s"),
    ];
    for (value, range, label) in wide_ranges {
        ui.add(slider(value, range, label).logarithmic(true));
    }
    ui.add(slider(friction, 0.0..=1.5, "friction"));
    ui.add(slider(&mut fabric.hysteresis, 0.0..=0.3, "hysteresis"));
    optional(ui, "locking angle, °", &mut fabric.locking_angle, 15.0, 1.0..=60.0);
    optional(ui, "strain limit", &mut fabric.strain_limit, 0.1, 0.01..=1.0);
    optional(ui, "creases past, 1/m", &mut fabric.yield_curvature, 20.0, 1.0..=500.0);
    world.set_fabric(cloths[*selected], fabric)
}

fn air(ui: &mut Ui, world: &mut World) -> Result<()> {
    let mut air = world.air();
    for (speed, label) in air.wind.iter_mut().zip(["x, m/s", "y, m/s", "z, m/s"]) {
        ui.add(slider(speed, -20.0..=20.0, label));
    }
    ui.add(slider(&mut air.gust, 0.0..=1.0, "gusts"));
    ui.add(slider(&mut air.density, 0.0..=3.0, "air, kg/m³"));
    world.set_air(air)
}

fn solver(ui: &mut Ui, world: &mut World) -> Result<()> {
    let (mut solver, chosen) = (world.solver(), world.workload());
    choice(ui, "quality", &mut solver.quality, toile::Quality::NAMES);
    automatic(ui, "substeps", &mut solver.substeps, chosen.substeps, 1..=32);
    automatic(ui, "iterations", &mut solver.max_iterations, chosen.max_iterations, 1..=400);
    automatic(ui, "tolerance", &mut solver.tolerance, chosen.tolerance, 1e-4..=0.5);
    choice(ui, "integrator", &mut solver.integrator, Integrator::NAMES);
    choice(ui, "preconditioner", &mut solver.preconditioner, Preconditioner::NAMES);
    ui.add(Slider::new(&mut solver.newton_iterations, 1..=8).clamping(SliderClamping::Edits).text("Newton iterations"));
    ui.checkbox(&mut solver.simplified_newton, "simplified Newton");
    ui.checkbox(&mut solver.warm_start, "warm start");
    ui.checkbox(&mut solver.decomposition, "decomposition");
    choice(ui, "stopping test", &mut solver.stopping_test, toile::StoppingTest::NAMES);
    optional(ui, "step error, m", &mut solver.step_error, 1e-4, 1e-6..=1e-2);
    world.set_solver(solver)
}

/// A checkbox and slider for an optional setting, which starts at `initial` when it is switched on.
fn optional(ui: &mut Ui, label: &str, setting: &mut Option<f32>, initial: f32, range: RangeInclusive<f32>) {
    ui.horizontal(|ui| {
        let (mut is_on, mut value) = (setting.is_some(), setting.unwrap_or(initial));
        ui.checkbox(&mut is_on, "");
        ui.add_enabled(is_on, slider(&mut value, range, label).logarithmic(true));
        *setting = is_on.then_some(value);
    });
}

/// A slider for a setting that the engine chooses until the user moves the slider.
fn automatic<T: egui::emath::Numeric>(
    ui: &mut Ui,
    label: &str,
    setting: &mut Option<T>,
    chosen: T,
    range: RangeInclusive<T>,
) {
    ui.horizontal(|ui| {
        let mut value = chosen;
        if ui
            .add(Slider::new(&mut value, range).clamping(SliderClamping::Edits).logarithmic(true).text(label))
            .changed()
        {
            *setting = Some(value);
        }
        if ui.selectable_label(setting.is_none(), "auto").clicked() {
            *setting = None;
        }
    });
}
