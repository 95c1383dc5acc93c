//! Cores: smaller copies of rigid solids, which stop the edges and faces of refined cloth.

use std::ops::Range;

use super::collider::Collider;
use super::deform::shape_points_at_rest;
use super::handle::Key;
use super::{Shape, World};
use crate::mesh::CollisionGeometry;
use crate::solve::BufferId;

/// As a share of a cloth's spacing: how deep an edge cuts a right angle that its ends lie on.
const DEPTH: f32 = 0.5;
/// As a share of a cloth's width. A deeper fold would be drawn with far more cloth than there is.
const DEPTH_BY_WIDTH: f32 = 0.05;
/// As a share of a shape's least thickness. Past its middle, the nearest way out is the wrong one.
const DEEPEST: f32 = 0.4;

pub(super) struct Core {
    pub owner: Key,
    pub geometry: CollisionGeometry,
    pub radius: f32,
    pub collider_vertices: Range<u32>,
}

impl Collider {
    /// Its hull and its radius, if it is a hard, rigid solid.
    fn core(&self, depth: f32) -> Option<(CollisionGeometry, f32)> {
        if self.def.softness.is_some() || self.deformation.is_live || self.skin.is_some() {
            return None;
        }
        let within =
            |thicknesses: &[f32]| thicknesses.iter().fold(depth, |depth, thickness| depth.min(DEEPEST * thickness));
        let shape = match self.def.shape {
            Shape::Plane => return None,
            Shape::Mesh(_) => return self.geometry.inset(depth.into()).map(|geometry| (geometry, 0.0)),
            Shape::Sphere { radius } => Shape::sphere(radius - within(&[radius])),
            Shape::Capsule { radius, length } => Shape::capsule(radius - within(&[radius]), length),
            Shape::Torus { radius, tube } => Shape::torus(radius, tube - within(&[tube])),
            Shape::Ellipsoid { radii } => Shape::ellipsoid(radii.map(|radius| radius - within(&radii))),
            Shape::Box { size, rounding } => {
                Shape::rounded_cuboid(size.map(|side| side - 2.0 * within(&size)), (rounding - within(&size)).max(0.0))
            }
            Shape::Cylinder { radius, length } => {
                let depth = within(&[radius, length]);
                Shape::cylinder(radius - depth, length - 2.0 * depth)
            }
            Shape::Hyperboloid { radius, end_radius, length } => {
                let depth = within(&[radius, length]);
                let narrowing = 1.0 - 2.0 * depth / length;
                Shape::hyperboloid(
                    radius - depth,
                    radius - depth + narrowing * narrowing * (end_radius - radius),
                    length * narrowing,
                )
            }
        };
        Some((shape.collision_geometry(), shape.solid().radius))
    }
}

impl World {
    /// Before the contact tree is laid out.
    pub(super) fn make_cores(&mut self, encoder: &mut wgpu::CommandEncoder) {
        for core in std::mem::take(&mut self.contacts.cores) {
            self.contacts.shape_arena.release(&core.collider_vertices);
        }
        let cloths = self.refined_cloths().flat_map(|cloth| self.cloths.get(cloth.0));
        let depths = cloths.map(|cloth| (DEPTH * cloth.scale.spacing).min(DEPTH_BY_WIDTH * cloth.mesh.area().sqrt()));
        let Some(depth) = depths.reduce(f32::max) else { return };
        for (owner, collider) in self.colliders.iter() {
            if let Some((geometry, radius)) = collider.core(depth) {
                let collider_vertices = self.contacts.shape_arena.take(geometry.positions.len() as u32);
                self.contacts.cores.push(Core { owner, geometry, radius, collider_vertices });
            }
        }
        self.flush_shapes(encoder);
        for core in &self.contacts.cores {
            let (points, goals) = shape_points_at_rest(&core.geometry.positions, &core.geometry.input_indices);
            self.buffers.write(encoder, BufferId::ColliderVertices, core.collider_vertices.start, &points);
            self.buffers.write(encoder, BufferId::ColliderTargets, core.collider_vertices.start, &goals);
        }
    }

    /// Each with its collider, and that one's place among the colliders.
    pub(super) fn cores(&self) -> impl Iterator<Item = (&Core, u32, &Collider)> {
        let mut owners = (0..).zip(self.colliders.iter());
        self.contacts.cores.iter().filter_map(move |core| {
            let (index, (_, collider)) = owners.find(|(_, (key, _))| *key == core.owner)?;
            Some((core, index, collider))
        })
    }
}
