//! The measures of one cloth that its substeps and iteration budget are chosen from.

use super::cloth_material::ClothMaterial;
use super::membrane::bending_length;
use super::spring_network::springs;
use crate::error::{Error, Result};
use crate::fabric::Model;
use crate::mesh::MaterialTriangle;
use crate::settings::Integrator;
use crate::tuning::forces::HYSTERESIS_STIFFENING;

#[derive(Clone, Copy, Debug)]
pub(crate) struct ClothMetrics {
    /// A typical triangle's altitude times √2: a grid's spacing, in metres.
    pub spacing: f32,
    /// A square's side, or a strip's length over √2, in metres.
    pub size: f32,
    /// (B / ρg)^⅓, in metres.
    pub bending_length: f32,
    pub vertex_count: f32,
    /// Of stretch waves, in m/s.
    pub wave_speed: f32,
    /// Stretch over shear stiffness. A cloth that shears easily has soft motions that aggregates miss.
    pub anisotropy: f32,
    pub damping: f32,
    /// A bound on the square of the cloth's highest frequency.
    pub rate: f32,
    pub fits_fused_path: bool,
    /// The world has something for the cloth to touch, if only the cloth itself.
    pub has_contact: bool,
    /// The material is linear and has no internal state, as XPBD needs.
    pub fits_xpbd: bool,
    /// It stands for rigid bodies, which have no mesh to measure.
    pub is_rigid: bool,
}

fn altitude(flat: &MaterialTriangle) -> f32 {
    2.0 * flat.area() / (0..3).map(|k| flat.edge(k).length()).fold(0.0, f32::max)
}

/// From the lower quartile of altitudes, since the finer parts of a mesh decide how hard it is to solve.
fn mesh_spacing(triangles: &[MaterialTriangle]) -> f32 {
    let mut altitudes: Vec<f32> = triangles.iter().map(altitude).collect();
    std::f32::consts::SQRT_2 * *altitudes.select_nth_unstable_by(triangles.len() / 4, f32::total_cmp).1
}

impl ClothMetrics {
    pub const BODIES: Self = Self {
        spacing: 1.0,
        size: 0.0,
        bending_length: 0.0,
        vertex_count: 0.0,
        wave_speed: 0.0,
        anisotropy: 1.0,
        damping: 0.0,
        rate: 0.0,
        fits_fused_path: true,
        has_contact: true,
        fits_xpbd: false,
        is_rigid: true,
    };

    pub fn new(material: &ClothMaterial<'_>) -> Self {
        let ClothMaterial { rest, fabric, model, .. } = *material;
        let spacing = rest
            .mass_spring
            .as_ref()
            .map_or_else(|| mesh_spacing(&rest.material_triangles), |mass_spring| mass_spring.spacing);
        let fabrics = (0..material.region_count()).map(|region| material.region_fabric(region));
        let speeds = fabrics.clone().map(|fabric| {
            let [warp, weft, _, shear] = fabric.membrane_moduli();
            ((warp.max(weft).max(shear) / fabric.density).sqrt(), (warp.max(weft) / shear).clamp(1.0, 1e3))
        });
        let (wave_speed, anisotropy) = speeds.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
        let anisotropy = if rest.mass_spring.is_some() { 1.0 } else { anisotropy };
        let [triangle_rate, spring_rate] = rates(material);
        Self {
            spacing,
            size: rest.size(),
            bending_length: bending_length(fabric),
            vertex_count: rest.positions.len() as f32,
            wave_speed: wave_speed.max(spacing * spring_rate.sqrt() / 4.0),
            anisotropy,
            damping: fabric.damping,
            // Hysteresis makes a fabric stiffer at once than at 1 Hz.
            rate: triangle_rate * (1.0 + HYSTERESIS_STIFFENING * fabric.hysteresis) + spring_rate,
            has_contact: true,
            is_rigid: false,
            fits_fused_path: material.fits_fused_path(),
            fits_xpbd: !matches!(model, Model::Metric | Model::Hybrid)
                && !fabric.has_history_or_curves()
                && fabrics.into_iter().all(|fabric| fabric.poisson == 0.0),
        }
    }

    pub fn check(&self, integrator: Integrator) -> Result<()> {
        let cause = match integrator {
            _ if self.is_rigid && (integrator.is_matrix_free() || integrator == Integrator::Midpoint) => {
                "is explicit, xpbd or midpoint, but a rigid body is part of an implicit solve that damps its stiff contacts; use bdf2"
            }
            Integrator::ExplicitEuler if self.damping == 0.0 => {
                "is explicit-euler, which is unstable at any step in a fabric with no `damping`; give it some, or use symplectic-euler"
            }
            Integrator::Xpbd if !self.fits_xpbd => {
                "is xpbd, whose constraints are linear and uncoupled, so it takes no `poisson`, curves, `hysteresis` or \
                 `yield_curvature`, nor the metric or hybrid model; use bdf2"
            }
            _ => return Ok(()),
        };
        Err(Error::invalid("integrator", cause))
    }
}

/// Gershgorin bounds on the squared frequencies of the triangles with their bending, and of the springs.
fn rates(material: &ClothMaterial<'_>) -> [f32; 2] {
    let rest = material.rest;
    let (mut triangle_sums, mut spring_sums) =
        (vec![[0.0_f32; 4]; rest.positions.len()], vec![0.0; rest.positions.len()]);
    let constants = material.by_triangle(|fabric| (fabric.stiffest_moduli(), fabric.bending_moduli()));
    for ((triangle, flat), ([warp, weft, coupling, shear], bend)) in
        rest.triangles.iter().zip(&rest.material_triangles).zip(constants).filter(|_| material.has_membrane())
    {
        let gradients = [0, 1, 2].map(|k| flat.gradient(k).abs());
        let total: glam::Vec2 = gradients.iter().sum();
        for (&vertex, own) in triangle.iter().zip(gradients) {
            let cross = (coupling.abs() + shear) * (own.x * total.y).max(own.y * total.x);
            let bending = 32.0 * bend[0].max(bend[1]) / 3.0 / altitude(flat).powi(4);
            let terms = [
                warp * own.x * total.x + shear * own.y * total.y,
                weft * own.y * total.y + shear * own.x * total.x,
                cross,
                bending,
            ];
            triangle_sums[vertex as usize].iter_mut().zip(terms).for_each(|(sum, term)| *sum += flat.area() * term);
        }
    }
    for spring in springs(material) {
        spring.ends.iter().for_each(|&vertex| spring_sums[vertex as usize] += 2.0 * spring.stiffness);
    }
    let triangle_sums =
        triangle_sums.iter().map(|[warp, weft, cross, bending]| warp.max(*weft) + cross + bending).collect();
    let masses = material.mass_areas();
    [triangle_sums, spring_sums].map(|sums: Vec<f32>| {
        sums.iter().zip(&masses).map(|(sum, area)| sum / (area * material.fabric.density)).fold(0.0, f32::max)
    })
}
