//! Uniform subdivision of a triangle mesh.

use std::collections::{HashMap, HashSet};

use glam::{DVec3, Vec2};

use super::cloth_mesh::ClothMesh;
use super::precision::to_f64;
use super::triangle_mesh::{Mesh, check_vertex_count};
use crate::error::Result;

/// Where a subdivided mesh's vertices lie on the cloth.
pub(crate) struct Lattice {
    /// Each edge's vertices, from one end to the other.
    pub edges: Vec<Vec<u32>>,
    /// Each vertex of a face, once. Those on edges come first.
    pub vertices: Vec<LatticeVertex>,
}

pub(crate) struct LatticeVertex {
    pub index: u32,
    /// A triangle that it lies in, and its barycentric coordinates there, in parts of an edge.
    pub corners: [u32; 3],
    pub weights: [u32; 3],
    /// For each corner: where the line through the vertex that keeps that corner's weight meets the edge to the next corner,
    /// and the edge to the one before.
    pub sides: [[u32; 3]; 2],
}

/// `vertex` gives the index at some weights of some corners.
fn lattice(triangles: &[[u32; 3]], parts: u32, mut vertex: impl FnMut([u32; 3], [u32; 3]) -> u32) -> Lattice {
    let (mut edges, mut vertices) = (Vec::new(), Vec::new());
    let (mut seen_edges, mut seen_vertices) = (HashSet::new(), HashSet::new());
    for &corners in triangles {
        let mut on_edge = |from: usize, to: usize, weight: u32| {
            vertex([corners[from], corners[to % 3], 0], [weight, parts - weight, 0])
        };
        for k in 0..3 {
            let (a, b) = (corners[k], corners[(k + 1) % 3]);
            if seen_edges.insert([a.min(b), a.max(b)]) {
                edges.push((0..=parts).rev().map(|weight| on_edge(k, k + 1, weight)).collect());
            }
        }
        let all_weights: Vec<_> =
            (0..=parts).flat_map(|i| (0..=parts - i).map(move |j| [parts - i - j, i, j])).collect();
        let all_sides: Vec<_> = all_weights
            .iter()
            .map(|weights| [1, 2].map(|offset| [0, 1, 2].map(|k| on_edge(k, k + offset, weights[k]))))
            .collect();
        for (weights, sides) in all_weights.into_iter().zip(all_sides) {
            let index = vertex(corners, weights);
            if seen_vertices.insert(index) {
                vertices.push(LatticeVertex { index, corners, weights, sides });
            }
        }
    }
    vertices.sort_by_key(|vertex| !vertex.weights.contains(&0));
    Lattice { edges, vertices }
}

/// Splits each triangle into `parts`² equal ones. The cloth's own vertices come first, in their order.
pub(super) fn subdivide(cloth: &ClothMesh, parts: u32) -> Result<(Mesh, Lattice)> {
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
    let lattice = lattice(cloth.triangles(), parts, vertex);
    let mesh = Mesh::new(positions, triangles)?;
    let Some(texcoords) = cloth.corner_texcoords() else { return Ok((mesh, lattice)) };
    let texcoord = |corners: &[[f32; 2]; 3], weights: [u32; 3]| {
        ((0..3).map(|k| Vec2::from(corners[k]) * weights[k] as f32).sum::<Vec2>() / parts as f32).into()
    };
    let split = texcoords
        .iter()
        .flat_map(|corners| sub_triangles.iter().map(move |sub_triangle| sub_triangle.map(|w| texcoord(corners, w))));
    Ok((mesh.with_corner_texcoords(split.collect())?, lattice))
}
