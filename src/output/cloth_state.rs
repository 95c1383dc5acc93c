//! A cloth's simulated state, read back: velocities, strains and sleep.

use glam::Vec3;

use crate::compute::layout::{self, Particle};
use crate::compute::{BufferId, Compute};
use crate::error::{Error, Result};
use crate::gpu::Readback;
use crate::handle::ClothId;
use crate::mesh::MaterialTriangle;
use crate::objects::Cloth;

/// How one triangle is deformed from its rest shape, along the fabric's threads.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Strain {
    /// The warp's change of length over its rest length: 0.01 is 1 % longer, and compression is negative.
    pub warp: f32,
    /// The same for the weft.
    pub weft: f32,
    /// The dot product of the deformed warp and weft. While it is small, it is the shear angle in radians.
    pub shear: f32,
}

impl Strain {
    fn of(rest: &MaterialTriangle, [a, b, c]: [Vec3; 3]) -> Self {
        let (first, second) = (rest.gradient(1), rest.gradient(2));
        let [warp, weft] = [0, 1].map(|axis| (b - a) * first[axis] + (c - a) * second[axis]);
        Self { warp: warp.length() - 1.0, weft: weft.length() - 1.0, shear: warp.dot(weft) }
    }
}

pub(crate) fn read_velocities(
    encoder: &mut wgpu::CommandEncoder,
    compute: &Compute,
    cloth: &Cloth,
) -> Readback<Vec<[f32; 3]>> {
    let mesh = cloth.mesh.clone();
    compute.read(encoder, BufferId::Particles, &cloth.allocation.tiles, move |particles: Vec<Particle>| {
        let velocity =
            |simulated: &Option<u32>| simulated.map_or([0.0; 3], |vertex| particles[vertex as usize].velocity);
        mesh.rest().simulated_indices.iter().map(velocity).collect()
    })
}

pub(crate) fn read_crossed_vertices(
    encoder: &mut wgpu::CommandEncoder,
    compute: &Compute,
    cloth: &Cloth,
) -> Readback<Vec<u32>> {
    let mesh = cloth.mesh.clone();
    compute.read(encoder, BufferId::Particles, &cloth.allocation.tiles, move |particles: Vec<Particle>| {
        let is_crossed =
            |simulated: &Option<u32>| simulated.is_some_and(|vertex| particles[vertex as usize].crossing_time != 0.0);
        (0..)
            .zip(&mesh.rest().simulated_indices)
            .filter(|(_, simulated)| is_crossed(simulated))
            .map(|(input, _)| input)
            .collect()
    })
}

pub(crate) fn read_strains(
    encoder: &mut wgpu::CommandEncoder,
    compute: &Compute,
    cloth: &Cloth,
) -> Result<Readback<Vec<Strain>>> {
    if cloth.mesh.rest().mass_spring.is_some() {
        return Err(Error::invalid(
            "cloth",
            "is a rope or jelly, which has no warp or weft; read its positions instead",
        ));
    }
    let (mesh, flats) = (cloth.mesh.clone(), cloth.scaled_rest().material_triangles.clone());
    Ok(compute.read(encoder, BufferId::Particles, &cloth.allocation.tiles, move |particles: Vec<Particle>| {
        let corners = |triangle: &[u32; 3]| triangle.map(|vertex| Vec3::from(particles[vertex as usize].position));
        let triangles = flats.iter().zip(&mesh.rest().triangles);
        triangles.map(|(rest, triangle)| Strain::of(rest, corners(triangle))).collect()
    }))
}

pub(crate) fn read_is_asleep(
    encoder: &mut wgpu::CommandEncoder,
    compute: &Compute,
    id: ClothId,
    cloth: &Cloth,
) -> Readback<bool> {
    let (slot, is_paused) = (id.0.slot..id.0.slot + 1, cloth.is_paused);
    compute.read(encoder, BufferId::Cloths, &slot, move |cloths: Vec<layout::Cloth>| {
        cloths[0].state.is_asleep != 0 && !is_paused
    })
}
