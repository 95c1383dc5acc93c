//! Inset proxies: copies of rigid colliders that lie under their surface, which stop the edges and faces of refined cloth.

use std::ops::Range;

use glam::DVec3;

use super::collider_vertices;
use crate::compute::layout::Sdf;
use crate::compute::{BufferId, Buffers};
use crate::handle::Key;
use crate::mesh::CollisionGeometry;
use crate::objects::{Cloth, Collider, Objects, Shape};
use crate::tuning::collision::{INSET_BY_SPACING, INSET_BY_THICKNESS, INSET_BY_WIDTH};

pub(super) struct InsetProxy {
    owner: Key,
    pub geometry: CollisionGeometry,
    pub sdf: Sdf,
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
        let cloths: Vec<_> = cloths.collect();
        let Some(depth) = cloths.iter().copied().map(depth).reduce(f32::max) else { return };
        let starts = cloths
            .iter()
            .flat_map(|cloth| cloth.mesh.rest().positions.iter().map(|&rest| cloth.def.pose.transform(rest)));
        for (owner, collider) in objects.colliders.iter() {
            if let Some((geometry, sdf)) = inset(collider, depth, starts.clone()) {
                let vertices = allocator.allocate(geometry.positions.len() as u32);
                self.0.push(InsetProxy { owner, geometry, sdf, vertices });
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

/// A collider's geometry and distance function, drawn in by `depth`. None unless it is hard, rigid and kinematic. An open mesh draws
/// back from `starts`, where the refined cloth's vertices started.
fn inset(collider: &Collider, depth: f32, starts: impl Iterator<Item = DVec3>) -> Option<(CollisionGeometry, Sdf)> {
    if collider.def.softness.is_some() || collider.is_deforming || collider.skin.is_some() || collider.body.is_some() {
        return None;
    }
    let within = |thicknesses: &[f32]| {
        thicknesses.iter().fold(depth, |depth, thickness| depth.min(INSET_BY_THICKNESS * thickness))
    };
    let shape = match collider.def.shape {
        Shape::Plane => return None,
        Shape::Mesh(_) => {
            let pose = collider.motion.start;
            let local = starts.map(|start| pose.rotation.inverse() * (start - pose.position));
            return collider.geometry.inset(depth.into(), local).map(|geometry| (geometry, collider.def.shape.sdf()));
        }
        Shape::Sphere { radius } => Shape::sphere(radius - within(&[radius])),
        Shape::Capsule { radius, length } => Shape::capsule(radius - within(&[radius]), length),
        Shape::Torus { radius, tube } => Shape::torus(radius, tube - within(&[tube])),
        Shape::Ellipsoid { radii } => Shape::ellipsoid(radii.map(|radius| radius - within(&radii))),
        Shape::Box { size, rounding } => {
            Shape::rounded_cuboid(size.map(|side| side - 2.0 * within(&[side])), (rounding - within(&size)).max(0.0))
        }
        Shape::Cylinder { radius, length } => {
            Shape::cylinder(radius - within(&[radius]), length - 2.0 * within(&[length]))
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
    Some((shape.collision_geometry(), shape.sdf()))
}
