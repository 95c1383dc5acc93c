//! Uniform subdivision of a triangle mesh.

use std::collections::HashMap;

use glam::{DVec3, Vec2};

use super::cloth_mesh::ClothMesh;
use super::precision::to_f64;
use super::triangle_mesh::{Mesh, check_vertex_count};
use crate::error::Result;

/// Splits each triangle into `parts`² equal ones. The cloth's own vertices come first, in their order.
pub(super) fn subdivide(cloth: &ClothMesh, parts: u32) -> Result<Mesh> {
    check_vertex_count(cloth.triangles().len() as u64 * u64::from(parts * parts) / 2)?;
    let inputs = to_f64(cloth.positions());
    let mut positions = cloth.positions().to_vec();
    let mut indices = HashMap::new();
    // Finds or adds the vertex with these integer barycentric weights. Neighbouring triangles get the same key.
    let mut vertex = |corners: [u32; 3], weights: [u32; 3]| {
        let mut key = [0, 1, 2].map(|k| (weights[k], if weights[k] == 0 { 0 } else { corners[k] }));
        key.sort_unstable();
        if key[2].0 == parts {
            return key[2].1;
        }
        *indices.entry(key).or_insert_with(|| {
            let sum: DVec3 = key.iter().map(|&(weight, corner)| f64::from(weight) * inputs[corner as usize]).sum();
            positions.push((sum / f64::from(parts)).as_vec3().into());
            positions.len() as u32 - 1
        })
    };

    let cells = (0..parts).flat_map(|i| (0..parts - i).map(move |j| (i, j)));
    let upright = cells.clone().map(|(i, j)| [(i, j), (i + 1, j), (i, j + 1)]);
    let inverted = cells.filter(|(i, j)| i + j + 1 < parts).map(|(i, j)| [(i + 1, j), (i + 1, j + 1), (i, j + 1)]);
    let sub_triangles: Vec<_> =
        upright.chain(inverted).map(|sub_triangle| sub_triangle.map(|(i, j)| [parts - i - j, i, j])).collect();

    let split = cloth
        .triangles()
        .iter()
        .flat_map(|&corners| sub_triangles.iter().map(move |sub_triangle| (corners, sub_triangle)));
    let triangles = split.map(|(corners, sub_triangle)| sub_triangle.map(|weights| vertex(corners, weights))).collect();
    let mesh = Mesh::new(positions, triangles)?;
    let Some(texcoords) = cloth.corner_texcoords() else { return Ok(mesh) };
    let texcoord = |corners: &[[f32; 2]; 3], weights: [u32; 3]| {
        ((0..3).map(|k| Vec2::from(corners[k]) * weights[k] as f32).sum::<Vec2>() / parts as f32).into()
    };
    let split = texcoords
        .iter()
        .flat_map(|corners| sub_triangles.iter().map(move |sub_triangle| sub_triangle.map(|w| texcoord(corners, w))));
    mesh.with_corner_texcoords(split.collect())
}
