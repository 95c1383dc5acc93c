//! The constraints of extended position-based dynamics (XPBD), sorted by colour.

use super::graph_colouring::colours;
use crate::compute::layout::{NONE, XPBD_HINGE, XPBD_TRIANGLE, XpbdConstraint};
use crate::compute::{BufferId, Compute};
use crate::elements::{ClothMaterial, membrane_material, springs};
use crate::error::Result;
use crate::handle::ClothId;
use crate::objects::{Cloth, Objects};

/// Each constraint with the number of its vertices, which count from the cloth's first.
fn constraints(cloth: &Cloth, clamped: &[bool]) -> Vec<(XpbdConstraint, usize)> {
    let rest = &cloth.scaled_rest();
    let material = ClothMaterial { rest, ..cloth.material() };
    let base = XpbdConstraint { damping: cloth.def.fabric.damping, ..XpbdConstraint::default() };
    let mut all = Vec::new();
    if material.has_membrane() {
        let triangles = rest
            .triangles
            .iter()
            .zip(&rest.material_triangles)
            .zip(material.by_triangle(|fabric| membrane_material(fabric, cloth.metrics.size)));
        all.extend(triangles.map(|((&[a, b, c], flat), membrane)| {
            let shape = bytemuck::cast([1, 2].map(|corner| flat.gradient(corner).to_array()));
            (XpbdConstraint { vertices: [a, b, c, a], shape, membrane, kind: XPBD_TRIANGLE, ..base }, 3)
        }));
        // A constraint cannot reach the hinges beside it, so each stands alone.
        all.extend(cloth.bending(clamped).hinges.iter().filter(|hinge| hinge.stiffness != [0.0; 2]).map(|hinge| {
            let stiffness = hinge.share.powi(2) * hinge.stiffness[0] + (1.0 - hinge.share).powi(2) * hinge.stiffness[1];
            let shape = [hinge.rest_angle[0], hinge.rest_angle[1], hinge.min_cross, 0.0];
            (XpbdConstraint { vertices: hinge.vertices, shape, stiffness, kind: XPBD_HINGE, ..base }, 4)
        }));
    }
    all.extend(springs(&material).iter().map(|spring| {
        let (vertices, shape) = (bytemuck::cast([spring.ends; 2]), [spring.length, spring.knee, 0.0, 0.0]);
        (XpbdConstraint { vertices, shape, stiffness: spring.stiffness, kind: spring.kind, ..base }, 2)
    }));
    all
}

/// Pads every colour to the size of the largest. Returns how many colours there are.
pub(super) fn upload(encoder: &mut wgpu::CommandEncoder, objects: &Objects, compute: &mut Compute) -> Result<u32> {
    let mut by_colour: Vec<Vec<XpbdConstraint>> = Vec::new();
    for (key, cloth) in objects.cloths.iter() {
        let all = constraints(cloth, &cloth.clamped_triangles(&objects.pin_tags(ClothId(key), cloth)));
        let sets = all.iter().map(|(constraint, count)| (&constraint.vertices[..*count], *count));
        for ((constraint, _), colour) in all.iter().zip(colours(cloth.vertices().len(), sets)?) {
            by_colour.resize(by_colour.len().max(colour as usize + 1), Vec::new());
            let vertices = constraint.vertices.map(|vertex| cloth.allocation.first_vertex() + vertex);
            by_colour[colour as usize].push(XpbdConstraint { vertices, ..*constraint });
        }
    }
    let width = by_colour.iter().map(Vec::len).max().unwrap_or(0).next_multiple_of(64);
    compute.buffers.check_list(BufferId::XpbdConstraints, width * by_colour.len(), "places for XPBD's constraints")?;
    by_colour
        .iter_mut()
        .for_each(|colour| colour.resize(width, XpbdConstraint { kind: NONE, ..XpbdConstraint::default() }));
    compute.buffers.replace(encoder, BufferId::XpbdConstraints, &by_colour.concat());
    compute.dispatcher.grid.colour_width = width as u32;
    Ok(by_colour.len() as u32)
}
