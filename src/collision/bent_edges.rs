//! Lists the edges and triangles of refined cloth, which virtual particles may bend round a collider.

use std::collections::{BTreeSet, HashMap};

use glam::Vec2;

use crate::compute::layout::{BentEdge, BentTriangle, NONE};
use crate::compute::{BufferId, Buffers};
use crate::fabric::Fabric;
use crate::objects::{Cloth, Objects};

/// Leaves out a jelly, which has no membrane, and a garment while it is sewn, since its rest shape is still changing.
pub(crate) fn upload(encoder: &mut wgpu::CommandEncoder, objects: &Objects, buffers: &mut Buffers) {
    let (mut edges, mut triangles) = (Vec::new(), Vec::new());
    let refined: BTreeSet<_> = objects.refined_cloths().collect();
    for cloth in refined.iter().flat_map(|id| objects.cloths.get(id.0)) {
        if cloth.is_sewn_up() && cloth.mesh.rest().mass_spring.is_none() {
            list(cloth, &mut edges, &mut triangles);
        }
    }
    buffers.replace_list(encoder, BufferId::BentEdges, edges);
    buffers.replace_list(encoder, BufferId::BentTriangles, triangles);
}

/// An orthotropic sheet's modulus for a pull in one direction, with nothing to hold it across.
fn modulus_along([warp, weft, _, shear]: [f32; 4], direction: Vec2) -> f32 {
    let [x, y] = (direction.normalize() * direction.normalize()).to_array();
    1.0 / (x * x / warp.max(1e-9) + y * y / weft.max(1e-9) + x * y / shear.max(1e-9))
}

fn list(cloth: &Cloth, edges: &mut Vec<BentEdge>, triangles: &mut Vec<BentTriangle>) {
    let (rest, allocation) = (cloth.scaled_rest(), &cloth.allocation);
    let mut corners = vec![[NONE; 3]; rest.triangles.len()];
    for (corner, spoke) in allocation.corners.clone().zip(&rest.adjacency.spokes) {
        spoke.edge.into_iter().for_each(|edge| corners.as_flattened_mut()[edge as usize] = corner);
    }
    let moduli = cloth.material().by_triangle(Fabric::membrane_moduli);
    let mut indices = HashMap::new();
    for (((triangle, flat), corners), moduli) in
        rest.triangles.iter().zip(&rest.material_triangles).zip(corners).zip(moduli)
    {
        let own_edges = [0, 1, 2].map(|k| {
            let vertices = [0, 1, 2].map(|offset| allocation.first_vertex() + triangle[(k + offset) % 3]);
            let rest_length = flat.edge(k).length();
            let index =
                *indices.entry([vertices[0].min(vertices[1]), vertices[0].max(vertices[1])]).or_insert_with(|| {
                    edges.push(BentEdge {
                        vertices,
                        rest_length,
                        surface: NONE,
                        rest_scale: 1.0,
                        ..BentEdge::default()
                    });
                    edges.len() - 1
                });
            let edge = &mut edges[index];
            let side = usize::from(edge.stiffness[0] != 0.0);
            edge.triangles[side..].fill(triangles.len() as u32);
            // By the rule of Van Gelder (1998).
            edge.stiffness[side] += modulus_along(moduli, flat.edge(k)) * flat.area() / (rest_length * rest_length);
            index as u32
        });
        let gradients = [1, 2].map(|k| flat.gradient(k).into());
        triangles.push(BentTriangle { corners, edges: own_edges, gradients, ..BentTriangle::default() });
    }
}
