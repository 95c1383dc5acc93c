//! XPBD's constraints, colour by colour.

use crate::World;
use crate::error::Result;
use crate::solve::layout::{NONE, PROJECT_HINGE, PROJECT_TRIANGLE, Projection};
use crate::solve::{Table, colours, springs};
use crate::world::cloth::Cloth;

impl Cloth {
    /// Each with the number of its vertices, which count from the cloth's first.
    fn projections(&self) -> Vec<(Projection, usize)> {
        let (makeup, rest) = (self.makeup(), self.mesh.rest());
        let plain = Projection { damping: self.def.fabric.damping, ..Projection::default() };
        let mut all = Vec::new();
        if makeup.has_plates() {
            let triangles = rest
                .triangles
                .iter()
                .zip(&rest.material_triangles)
                .zip(makeup.by_triangle(|fabric| fabric.membrane_moduli()));
            all.extend(triangles.map(|((&[a, b, c], flat), [warp, weft, _, shear])| {
                let shape = bytemuck::cast([1, 2].map(|corner| flat.gradient(corner).to_array()));
                let stiffness = [warp, weft, shear].map(|modulus| modulus * flat.area());
                (Projection { vertices: [a, b, c, a], shape, stiffness, kind: PROJECT_TRIANGLE, ..plain }, 3)
            }));
            // A constraint cannot reach the hinges beside it, so each stands alone.
            all.extend(self.bending().hinges.iter().filter(|hinge| hinge.stiffness != [0.0; 2]).map(|hinge| {
                let stiffness =
                    hinge.share.powi(2) * hinge.stiffness[0] + (1.0 - hinge.share).powi(2) * hinge.stiffness[1];
                let shape = [hinge.rest_angle[0], hinge.rest_angle[1], hinge.least_cross, 0.0];
                (
                    Projection {
                        vertices: hinge.vertices,
                        shape,
                        stiffness: [stiffness; 3],
                        kind: PROJECT_HINGE,
                        ..plain
                    },
                    4,
                )
            }));
        }
        all.extend(springs(&makeup).iter().map(|spring| {
            let (vertices, shape) = (bytemuck::cast([spring.ends; 2]), [spring.length, spring.knee, 0.0, 0.0]);
            (Projection { vertices, shape, stiffness: [spring.stiffness; 3], kind: spring.kind, ..plain }, 2)
        }));
        all
    }
}

impl World {
    /// Every colour gets the room of the largest. Returns how many there are.
    pub(super) fn flush_projections(&mut self, encoder: &mut wgpu::CommandEncoder) -> Result<u32> {
        let mut by_colour: Vec<Vec<Projection>> = Vec::new();
        for (_, cloth) in self.cloths.iter() {
            let all = cloth.projections();
            let sets = all.iter().map(|(projection, count)| (&projection.vertices[..*count], *count));
            for ((projection, _), colour) in all.iter().zip(colours(cloth.vertices().len(), sets)?) {
                by_colour.resize(by_colour.len().max(colour as usize + 1), Vec::new());
                let vertices = projection.vertices.map(|vertex| cloth.at.first_vertex() + vertex);
                by_colour[colour as usize].push(Projection { vertices, ..*projection });
            }
        }
        let width = by_colour.iter().map(Vec::len).max().unwrap_or(0).next_multiple_of(64);
        self.storage.check_list(Table::Projections, width * by_colour.len(), "places for XPBD's constraints")?;
        by_colour
            .iter_mut()
            .for_each(|colour| colour.resize(width, Projection { kind: NONE, ..Projection::default() }));
        self.storage.replace(encoder, Table::Projections, &by_colour.concat());
        self.schedule.colour_width = width as u32;
        Ok(by_colour.len() as u32)
    }
}
