//! Meshes the zero level set of a signed distance function by naive surface nets.

use std::collections::HashMap;

use glam::{IVec3, Vec3};

use crate::tuning::animation::{GRADIENT_STEP, INSIDE_NUDGE};

/// `distance` is negative inside, and the surface lies within the box. Triangles are wound outwards.
pub(super) fn surface_nets(
    distance: impl Fn(Vec3) -> f32,
    [low, high]: [Vec3; 2],
    spacing: f32,
) -> (Vec<Vec3>, Vec<[u32; 3]>) {
    let size = ((high - low) / spacing).ceil().as_ivec3() + 1;
    let nodes = (0..size.element_product())
        .map(|index| IVec3::new(index % size.x, index / size.x % size.y, index / (size.x * size.y)));
    let position = |node: IVec3| low + spacing * node.as_vec3();
    let index = |node: IVec3| (node.x + size.x * (node.y + size.y * node.z)) as usize;
    let mut samples: Vec<_> = nodes.clone().map(|node| distance(position(node))).collect();
    let edges = nodes.filter(|node| node.cmplt(size - 1).all()).flat_map(|node| [0, 1, 2].map(|axis| (node, axis)));
    // A grid square with two opposite corners inside would give a non-manifold edge, so a third corner is moved inside.
    for (node, axis) in edges.clone().chain(edges.clone()) {
        let [u, v] = [1, 2].map(|offset| IVec3::AXES[(axis + offset) % 3]);
        let corners = [node, node + u, node + u + v, node + v].map(index);
        let is_inside = corners.map(|corner| samples[corner] < 0.0);
        if (0..3).all(|k| is_inside[k] != is_inside[k + 1]) {
            let outside = corners.into_iter().filter(|&corner| samples[corner] >= 0.0);
            outside
                .min_by(|&a, &b| samples[a].total_cmp(&samples[b]))
                .into_iter()
                .for_each(|nearer| samples[nearer] = -INSIDE_NUDGE);
        }
    }
    let sample = |node: IVec3| samples[index(node)];

    // Each cell that the surface passes through has a vertex, and each grid edge that it cuts has a quad.
    let (mut cell_vertices, mut sums, mut quads) = (HashMap::new(), Vec::<(Vec3, f32)>::new(), Vec::new());
    for (node, axis) in edges {
        let [along, u, v] = [0, 1, 2].map(|offset| IVec3::AXES[(axis + offset) % 3]);
        let [here, there] = [node, node + along].map(sample);
        if (here < 0.0) != (there < 0.0) {
            let crossing = position(node).lerp(position(node + along), here / (here - there));
            let mut quad = [node, node - u, node - u - v, node - v].map(|cell| {
                let vertex = *cell_vertices.entry(cell).or_insert(sums.len());
                sums.resize(cell_vertices.len(), (Vec3::ZERO, 0.0));
                sums[vertex] = (sums[vertex].0 + crossing, sums[vertex].1 + 1.0);
                vertex as u32
            });
            if there < 0.0 {
                quad.reverse();
            }
            quads.push(quad);
        }
    }
    let project = |point: Vec3| {
        let gradient = Vec3::from(
            Vec3::AXES.map(|axis| distance(point + GRADIENT_STEP * axis) - distance(point - GRADIENT_STEP * axis)),
        );
        point - distance(point) * gradient.normalize_or_zero()
    };
    let positions: Vec<_> = sums.iter().map(|(sum, count)| project(sum / count)).collect();
    let length = |a: u32, b: u32| positions[a as usize].distance(positions[b as usize]);
    let split = |&[a, b, c, d]: &[u32; 4]| {
        if length(a, c) < length(b, d) { [[a, b, c], [a, c, d]] } else { [[a, b, d], [b, c, d]] }
    };
    let triangles = quads.iter().flat_map(split).collect();
    (positions, triangles)
}
