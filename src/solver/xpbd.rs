//! XPBD's constraints, colour by colour.

use crate::World;
use crate::error::Result;
use crate::compute::layout::{NONE, XPBD_HINGE, XPBD_TRIANGLE, XpbdConstraint};
use crate::solve::{BufferId, colours, springs};
use crate::world::cloth::Cloth;

impl Cloth {
    /// Each with the number of its vertices, which count from the cloth's first.
    fn xpbd_constraints(&self) -> Vec<(XpbdConstraint, usize)> {
        let (material, rest) = (self.material(), self.mesh.rest());
        let plain = XpbdConstraint { damping: self.def.fabric.damping, ..XpbdConstraint::default() };
        let mut all = Vec::new();
        if material.has_plates() {
            let triangles = rest
                .triangles
                .iter()
                .zip(&rest.material_triangles)
                .zip(material.by_triangle(|fabric| fabric.membrane_moduli()));
            all.extend(triangles.map(|((&[a, b, c], flat), [warp, weft, _, shear])| {
                let shape = bytemuck::cast([1, 2].map(|corner| flat.gradient(corner).to_array()));
                let stiffness = [warp, weft, shear].map(|modulus| modulus * flat.area());
                (XpbdConstraint { vertices: [a, b, c, a], shape, stiffness, kind: XPBD_TRIANGLE, ..plain }, 3)
            }));
            // A constraint cannot reach the hinges beside it, so each stands alone.
            all.extend(self.bending().hinges.iter().filter(|hinge| hinge.stiffness != [0.0; 2]).map(|hinge| {
                let stiffness =
                    hinge.share.powi(2) * hinge.stiffness[0] + (1.0 - hinge.share).powi(2) * hinge.stiffness[1];
                let shape = [hinge.rest_angle[0], hinge.rest_angle[1], hinge.min_cross, 0.0];
                (
                    XpbdConstraint {
                        vertices: hinge.vertices,
                        shape,
                        stiffness: [stiffness; 3],
                        kind: XPBD_HINGE,
                        ..plain
                    },
                    4,
                )
            }));
        }
        all.extend(springs(&material).iter().map(|spring| {
            let (vertices, shape) = (bytemuck::cast([spring.ends; 2]), [spring.length, spring.knee, 0.0, 0.0]);
            (XpbdConstraint { vertices, shape, stiffness: [spring.stiffness; 3], kind: spring.kind, ..plain }, 2)
        }));
        all
    }
}

impl World {
    /// Every colour gets the room of the largest. Returns how many there are.
    pub(super) fn flush_projections(&mut self, encoder: &mut wgpu::CommandEncoder) -> Result<u32> {
        let mut by_colour: Vec<Vec<XpbdConstraint>> = Vec::new();
        for (_, cloth) in self.cloths.iter() {
            let all = cloth.xpbd_constraints();
            let sets = all.iter().map(|(projection, count)| (&projection.vertices[..*count], *count));
            for ((projection, _), colour) in all.iter().zip(colours(cloth.vertices().len(), sets)?) {
                by_colour.resize(by_colour.len().max(colour as usize + 1), Vec::new());
                let vertices = projection.vertices.map(|vertex| cloth.at.first_vertex() + vertex);
                by_colour[colour as usize].push(XpbdConstraint { vertices, ..*projection });
            }
        }
        let width = by_colour.iter().map(Vec::len).max().unwrap_or(0).next_multiple_of(64);
        self.buffers.check_list(BufferId::XpbdConstraints, width * by_colour.len(), "places for XPBD's constraints")?;
        by_colour
            .iter_mut()
            .for_each(|colour| colour.resize(width, XpbdConstraint { kind: NONE, ..XpbdConstraint::default() }));
        self.buffers.replace(encoder, BufferId::XpbdConstraints, &by_colour.concat());
        self.schedule.colour_width = width as u32;
        Ok(by_colour.len() as u32)
    }
}
