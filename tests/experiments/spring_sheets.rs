//! The scenes and the random parameters of Boxerman (2003), on which that work times its methods.

use toile::Scene;

use crate::support::scene_from;

pub const TWO_CORNERS: &str = "pin = [{ near = [[-0.75, 0, -0.75], [0.75, 0, -0.75]] }]";
pub const TABLE: &str = "[[collider]]\nshape = 'box'\nsize = [0.9, 1, 0.9]\ntranslate = [0, -0.51, 0]";
pub const SPHERE: &str = "[[collider]]\nshape = 'sphere'\nradius = 0.5\ntranslate = [-0.05, -0.51, -0.03]";

/// A sheet of 1.5 m and `count`² particles, held by `support`, for a second. `seed` picks the parameters, from the thesis's
/// lists (§5.3.1). The thesis gives no size for the sphere or the table, and no friction.
pub fn spring_sheet(support: &str, count: u32, seed: u64, settings: &[&str]) -> Scene {
    // Knuth's linear congruential generator.
    let mut state = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let mut pick = |choices: &[f64]| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        choices[(state >> 33) as usize % choices.len()]
    };
    let density = pick(&[0.05, 0.1, 0.2, 0.5]);
    let [stretch, shear] = [(); 2].map(|()| pick(&[300.0, 600.0, 1000.0, 2000.0, 3000.0]));
    let step = pick(&[0.005, 0.01, 0.015, 0.02]);
    // Until it buckles, a bend spring has a stiffness of 37.5 B / spacing².
    let bend = pick(&[0.001, 0.01, 0.1]) * (1.5 / f64::from(count - 1)).powi(2) / 37.5;
    let (damping, friction) = (pick(&[0.0, 1e-4, 1e-3]), pick(&[0.2, 0.5, 1.0]));
    let scene = format!(
        "fps = {}
        frames = {}
        air.density = 0
        solver = {{ integrator = 'adaptive-imex', substeps = 1, preconditioner = 'block-jacobi', max_iterations = 1000, sleep = false }}
        [[cloth]]
        grid = {{ vertices = [{count}, {count}], size = [1.5, 1.5] }}
        model = 'buckling-springs'
        self_collision = false
        fabric = {{ density = {density}, stretch = {stretch}, shear = {shear}, bend = {bend:e}, damping = {damping}, friction = {friction} }}
        {support}",
        1.0 / step,
        (1.0 / step).round()
    );
    scene_from(&scene, settings)
}
