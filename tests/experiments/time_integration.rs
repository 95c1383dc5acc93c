//! The integrators' errors, and what damping does to a spin.

use glam::DVec3;
use toile::{Integrator, Model};

use crate::support::{Sheet, farthest_apart, run, scene_from};

/// A sheet so soft and coarse that every mode is resolved.
const SWING: &str = "
    fps = 10
    frames = 3
    air.density = 0
    solver = { tolerance = 1e-5, max_iterations = 12 }
    [[cloth]]
    grid.vertices = [3, 3]
    self_collision = false
    fabric = { density = 0.2, stretch = 4, shear = 2, bend = 0, damping = 0 }
    pin = [{ vertices = [0, 1, 2] }]";

/// An integrator's order, and the substeps from which its error shows that order in f32.
pub fn order_of(integrator: Integrator) -> (f64, u32) {
    match integrator {
        Integrator::Rk4 => (4.0, 4),
        Integrator::Bdf2 | Integrator::Midpoint | Integrator::Sbdf2 | Integrator::Verlet => (2.0, 16),
        _ => (1.0, 24),
    }
}

/// Returns a function from an integrator's name and substep count to its largest distance from one fine solution.
pub fn swing_error() -> impl Fn(&str, u32) -> f64 {
    let end = |name: &str, substeps: u32, damping: f32| {
        let settings = [
            format!("solver.integrator={name}"),
            format!("solver.substeps={substeps}"),
            format!("cloth.0.fabric.damping={damping}"),
        ];
        run(&scene_from(SWING, &settings.each_ref().map(String::as_str))).frames.remove(3)
    };
    let [undamped, damped] = [0.0, 0.01].map(|damping| end("rk4", 32, damping));
    move |name, substeps| {
        // Verlet's second order does not extend to damping.
        let (damping, reference) = if name == "verlet" { (0.0, &undamped) } else { (0.01, &damped) };
        farthest_apart(&end(name, substeps, damping), reference)
    }
}

/// The angle by which a viscous sheet rotates in the time that a rigid sheet takes for 60°.
pub fn damped_spin(model: Model) -> f64 {
    let mut sheet = Sheet::free([0.0; 3], [0.0, 120.0, 0.0]);
    let mut viscous = toile::Fabric::KNIT;
    viscous.damping = 0.05;
    sheet.world.set_fabric(sheet.cloth, viscous).and(sheet.world.set_model(sheet.cloth, model)).unwrap();
    sheet.run(30);
    (sheet.positions()[9] - sheet.positions()[0]).angle_between(DVec3::X).to_degrees()
}
