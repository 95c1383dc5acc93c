//! Inset proxies: smaller copies of rigid solids, which stop the edges and faces of refined cloth.

use std::ops::Range;

use super::collider_vertices;
use crate::compute::{BufferId, Buffers};
use crate::handle::Key;
use crate::mesh::CollisionGeometry;
use crate::objects::{Cloth, Collider, Objects, Shape};
use crate::tuning::collision::{INSET_BY_SPACING, INSET_BY_THICKNESS, INSET_BY_WIDTH};

pub(super) struct InsetProxy {
    owner: Key,
    pub geometry: CollisionGeometry,
    pub radius: f32,
    /// Its range in the buffer of collider vertices.
    pub vertices: Range<u32>,
}

/// In the order of their owners' slots.
#[derive(Default)]
pub(super) struct InsetProxies(Vec<InsetProxy>);

impl InsetProxies {
    pub fn rebuild(&mut self, encoder: &mut wgpu::CommandEncoder, objects: &Objects, buffers: &mut Buffers) {
        let allocator = buffers.allocator_mut(BufferId::ColliderVertices);
        self.0.drain(..).for_each(|proxy| allocator.release(&proxy.vertices));
        let depth =
            |cloth: &Cloth| (INSET_BY_SPACING * cloth.metrics.spacing).min(INSET_BY_WIDTH * cloth.mesh.area().sqrt());
        let cloths = objects.refined_cloths().flat_map(|cloth| objects.cloths.get(cloth.0));
        let Some(depth) = cloths.map(depth).reduce(f32::max) else { return };
        for (owner, collider) in objects.colliders.iter() {
            if let Some((geometry, radius)) = inset(collider, depth) {
                let vertices = allocator.allocate(geometry.positions.len() as u32);
                self.0.push(InsetProxy { owner, geometry, radius, vertices });
            }
        }
        collider_vertices::fit(encoder, buffers);
        for proxy in &self.0 {
            collider_vertices::write_at_rest(encoder, buffers, &proxy.geometry, &proxy.vertices);
        }
    }

    pub fn all(&self) -> &[InsetProxy] {
        &self.0
    }

    /// Each proxy with its collider's index among the colliders, and that collider.
    pub fn with_owners<'a>(
        &'a self,
        objects: &'a Objects,
    ) -> impl Iterator<Item = (&'a InsetProxy, u32, &'a Collider)> {
        let mut owners = (0..).zip(objects.colliders.iter());
        self.0.iter().filter_map(move |proxy| {
            let (index, (_, collider)) = owners.find(|(_, (key, _))| *key == proxy.owner)?;
            Some((proxy, index, collider))
        })
    }
}

/// A collider's geometry and rounding radius, drawn in by `depth`. None unless it is a hard, rigid solid.
fn inset(collider: &Collider, depth: f32) -> Option<(CollisionGeometry, f32)> {
    if collider.def.softness.is_some() || collider.is_deforming || collider.skin.is_some() {
        return None;
    }
    let within = |thicknesses: &[f32]| {
        thicknesses.iter().fold(depth, |depth, thickness| depth.min(INSET_BY_THICKNESS * thickness))
    };
    let shape = match collider.def.shape {
        Shape::Plane => return None,
        Shape::Mesh(_) => return collider.geometry.inset(depth.into()).map(|geometry| (geometry, 0.0)),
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
    Some((shape.collision_geometry(), shape.sdf().radius))
}
