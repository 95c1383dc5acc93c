//! Converts positions to `f64`, in which meshes are prepared.

use glam::{DVec3, Vec3};

pub(crate) fn to_f64(positions: &[[f32; 3]]) -> Vec<DVec3> {
    positions.iter().map(|&position| Vec3::from(position).as_dvec3()).collect()
}
