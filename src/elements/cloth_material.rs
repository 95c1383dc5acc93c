//! What one cloth is made of: its rest shape, model and fabrics.

use std::collections::BTreeMap;

use crate::fabric::{Fabric, Model};
use crate::mesh::RestShape;
use crate::tuning::forces::{FULL_SEWING_SIZE, SEWING_BEND_BY_DENSITY, SEWING_SHEAR_FRACTION, SEWING_WAVE_SPEED};

#[derive(Clone, Copy)]
pub(crate) struct ClothMaterial<'a> {
    pub rest: &'a RestShape,
    pub model: Model,
    pub fabric: &'a Fabric,
    pub regions: &'a BTreeMap<u32, Fabric>,
    /// The size in metres of a garment whose seams are open. It is then simulated in `sewing_fabric`.
    pub open_size: Option<f32>,
}

/// What a garment is made of while its seams close, whatever its own fabric: stiff enough in bending that its panels do
/// not crumple as their edges are pulled, and so trap nothing in a seam.
fn sewing_fabric(own: Fabric, size: f32) -> Fabric {
    let scale = (size / FULL_SEWING_SIZE).min(1.0);
    let stretch = own.density * (scale * SEWING_WAVE_SPEED).powi(2);
    let bend = own.bend.map(|bend| bend.max(own.density * SEWING_BEND_BY_DENSITY * scale.powi(4)));
    Fabric {
        stretch: [stretch; 2],
        shear: SEWING_SHEAR_FRACTION * stretch,
        locking_angle: None,
        poisson: 0.0,
        bend,
        ..own
    }
}

impl ClothMaterial<'_> {
    /// The cloth's fabric, with the region's own density, stiffnesses and shear locking.
    pub fn region_fabric(&self, region: u32) -> Fabric {
        let own = |&Fabric { density, stretch, shear, locking_angle, locking_ratio, bend, poisson, .. }| Fabric {
            density,
            stretch,
            shear,
            locking_angle,
            locking_ratio,
            bend,
            poisson,
            ..*self.fabric
        };
        let fabric = self.regions.get(&region).map_or(*self.fabric, own);
        let fabric = self.open_size.map_or(fabric, |size| sewing_fabric(fabric, size));
        // The hybrid model is linear.
        Fabric { locking_angle: fabric.locking_angle.filter(|_| self.model != Model::Hybrid), ..fabric }
    }

    /// A constant of each triangle's fabric.
    pub fn by_triangle<T: Copy>(&self, constant: impl Fn(&Fabric) -> T) -> Vec<T> {
        let by_region: Vec<_> = (0..self.region_count()).map(|region| constant(&self.region_fabric(region))).collect();
        self.rest.regions.iter().map(|&region| by_region[usize::from(region)]).collect()
    }

    pub fn region_count(&self) -> u32 {
        self.rest.regions.iter().max().map_or(1, |&last| u32::from(last) + 1)
    }

    /// By vertex: the area of the cloth's own fabric that has that vertex's mass.
    pub fn mass_areas(&self) -> Vec<f32> {
        if let Some(mass_spring) = &self.rest.mass_spring {
            return mass_spring.measures.clone();
        }
        if self.regions.is_empty() {
            return self.rest.vertex_areas.clone();
        }
        let mut areas = vec![0.0; self.rest.positions.len()];
        let density_ratio = self.by_triangle(|fabric| fabric.density / self.fabric.density);
        for ((triangle, flat), density_ratio) in
            self.rest.triangles.iter().zip(&self.rest.material_triangles).zip(density_ratio)
        {
            triangle.iter().for_each(|&vertex| areas[vertex as usize] += flat.area() / 3.0 * density_ratio);
        }
        areas
    }

    /// Whether triangles and hinges bear the load, and not springs.
    pub fn has_membrane(&self) -> bool {
        !self.model.has_springs() && self.rest.mass_spring.is_none()
    }

    /// Whether the fused force kernel can evaluate this material.
    pub fn fits_fused_path(&self) -> bool {
        self.model == Model::Continuum
            && self.has_membrane()
            && !self.fabric.has_history_or_curves()
            && self.fabric.strain_limit.is_none()
    }
}
