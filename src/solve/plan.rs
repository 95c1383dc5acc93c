//! Chooses substeps, the iteration budget and the preconditioner from the cloths themselves, so
//! that nothing has to be read back or tuned.

use super::Integrator;
use super::settings::{MAX_SUBSTEPS, Preconditioner, Solver};
use crate::fabric::Fabric;
use crate::mesh::{FlatTriangle, RestShape, extent};

const DEFAULT_TOLERANCE: f32 = 0.03;
const MOST_HASTE: u32 = 5;

/// What the plan needs to know of one cloth.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ClothScale {
    /// A typical triangle's altitude times √2: a grid's spacing, in metres.
    pub spacing: f32,
    /// A square's side, or a strip's length over √2, in metres.
    size: f32,
    vertex_count: f32,
    /// Of stretch waves, in m/s.
    wave_speed: f32,
    /// Stretch over shear stiffness. A cloth that shears easily has soft motions that patches miss.
    anisotropy: f32,
    damping: f32,
}

impl ClothScale {
    /// Of several fabrics, the one with the fastest waves decides.
    pub fn of_fabrics<'a>(rest: &RestShape, own: &Fabric, others: impl Iterator<Item = &'a Fabric>) -> Self {
        let faster = |a: Self, b: Self| if b.wave_speed > a.wave_speed { b } else { a };
        others
            .map(|fabric| Self::new(rest, &Fabric { damping: own.damping, ..*fabric }))
            .fold(Self::new(rest, own), faster)
    }

    pub fn new(rest: &RestShape, fabric: &Fabric) -> Self {
        let altitude = |flat: &FlatTriangle| {
            let longest = (0..3).map(|k| flat.edge(k).length()).fold(0.0, f32::max);
            2.0 * flat.area() / longest
        };
        let mut altitudes: Vec<f32> = rest.flat.iter().map(altitude).collect();
        // The finer parts of a mesh decide how hard it is.
        let quartile = altitudes.len() / 4;
        let (_, &mut typical, _) = altitudes.select_nth_unstable_by(quartile, f32::total_cmp);
        let corners = extent(rest.positions.iter().copied());
        let [warp, weft, _, shear] = fabric.membrane_moduli();
        Self {
            spacing: typical * std::f32::consts::SQRT_2,
            size: corners[0].distance(corners[1]) as f32 / std::f32::consts::SQRT_2,
            vertex_count: rest.positions.len() as f32,
            wave_speed: (warp.max(weft).max(shear) / fabric.density).sqrt(),
            anisotropy: (warp.max(weft) / shear).clamp(1.0, 1e3),
            damping: fabric.damping,
        }
    }

    /// Each substep is one linearisation, which holds while triangles turn little in it.
    fn longest_substep(&self) -> f32 {
        let for_folds = (0.05 * self.spacing.sqrt()).clamp(1.0 / 720.0, 1.0 / 180.0);
        // A swing stretches the prediction, and that false tension acts as extra inertia, in
        // proportion to h³ (h + 2 damping) over this. It matters in small, stiff pieces.
        let allowance = 0.03 * self.size.powi(3) / (9.81 * self.wave_speed.powi(2));
        let for_swings = allowance.powf(0.25).min((allowance / (2.0 * self.damping)).cbrt());
        for_folds.min((1.5 * for_swings).max(1.0 / 1920.0))
    }

    /// How many vertices a stretch wave crosses in a solve: the root of the matrix's condition number.
    fn reach(&self, span: f32) -> f32 {
        (span * (span + self.damping)).sqrt() * self.wave_speed / self.spacing
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Plan {
    pub substeps: u32,
    /// Of a substep, in seconds.
    pub duration: f64,
    pub max_iterations: u32,
    pub tolerance: f32,
    span: f32,
    preconditioner: Preconditioner,
}

impl Plan {
    pub fn new(solver: &Solver, cloths: impl Iterator<Item = ClothScale> + Clone) -> Self {
        let longest = cloths.clone().map(|cloth| cloth.longest_substep()).fold(solver.frame_time, f32::min);
        let needed = (solver.frame_time / longest - 0.01).ceil() as u32;
        let substeps = solver.substeps.unwrap_or(needed.clamp(1, MAX_SUBSTEPS));
        let duration = f64::from(solver.frame_time) / f64::from(substeps);
        let span = match solver.integrator {
            Integrator::Bdf2 => 2.0 / 3.0 * duration,
            Integrator::BackwardEuler => duration,
        };
        let mut plan = Self {
            substeps,
            duration,
            max_iterations: 0,
            tolerance: solver.tolerance.unwrap_or(DEFAULT_TOLERANCE),
            span: span as f32,
            preconditioner: solver.preconditioner,
        };
        let budget = cloths.map(|cloth| plan.budget(&cloth)).max();
        plan.max_iterations = solver.max_iterations.or(budget).unwrap_or(1);
        plan
    }

    /// The plan for a frame in which some collider would go `haste` times half its radius in a
    /// substep. One linearisation cannot follow cloth round it then, and the cloth would snag.
    pub fn hastened(self, solver: &Solver, cloths: impl Iterator<Item = ClothScale> + Clone, haste: f64) -> Self {
        if solver.substeps.is_some() || haste <= 1.0 {
            return self;
        }
        let substeps = self.substeps * (haste.ceil() as u32).min(MOST_HASTE);
        Self::new(&Solver { substeps: Some(substeps), ..*solver }, cloths)
    }

    /// About twice what the benchmark scenes need on average.
    fn budget(&self, cloth: &ClothScale) -> u32 {
        let reach = cloth.reach(self.span);
        let expected =
            if self.is_multilevel(cloth) { 6.0 * reach.sqrt() * cloth.anisotropy.powf(0.12) } else { 4.0 * reach };
        let digits = self.tolerance.max(1e-6).ln() / DEFAULT_TOLERANCE.ln();
        let enough = (6.0 + expected).min(6.0 * cloth.vertex_count).min(400.0);
        (enough * digits.max(1.0)).ceil() as u32
    }

    pub fn is_multilevel(&self, cloth: &ClothScale) -> bool {
        match self.preconditioner {
            Preconditioner::Auto => cloth.reach(self.span) > 3.0,
            Preconditioner::BlockJacobi => false,
            Preconditioner::Multilevel => true,
        }
    }

    /// Boxerman's test: bending may stay out of the matrix while it would be stable if explicit.
    /// `rate` bounds the square of its highest frequency.
    pub fn needs_bending_in_matrix(&self, cloth: &ClothScale, rate: f32) -> bool {
        self.span * (self.span + cloth.damping) * rate > 1.3
    }
}
