//! Mesh colliders whose vertices move.

use glam::{DVec3, Vec3};

use super::collider::Collider;
use super::{ColliderId, Shape, VertexLayout, World};
use crate::error::{Error, Result, check_vector};
use crate::pose::REACH;
use crate::compute::layout::{NONE, QueryRequest, ColliderVertex};
use crate::solve::{KernelId, BufferId};

/// What the GPU has yet to be told about a collider's vertices.
#[derive(Clone, Debug, Default)]
pub(super) struct Deformation {
    /// It has the points, where they started or where a snapshot had them.
    pub is_uploaded: bool,
    pub goals: Option<Vec<[f32; 4]>>,
    /// Its points have ever been given goals.
    pub is_live: bool,
}

impl Collider {
    pub(super) fn input_count(&self) -> Result<usize> {
        match &self.def.shape {
            Shape::Mesh(mesh) => Ok(mesh.mesh().positions().len()),
            _ => Err(Error::invalid("collider", "is no mesh, so it has no vertices; add it as a `Shape::Mesh`")),
        }
    }
}

impl World {
    /// Moves a mesh collider's vertices over the next step. `positions` has one for each vertex of
    /// its input mesh, in metres and in the collider's own frame.
    pub fn deform_collider(&mut self, collider: ColliderId, positions: &[[f32; 3]]) -> Result<()> {
        let collider = self.colliders.get_mut(collider.0)?;
        let count = collider.check_unskinned().and(collider.input_count())?;
        if positions.len() != count {
            let cause = format!("has {} entries, but the collider's mesh has {count} vertices", positions.len());
            return Err(Error::invalid("positions", cause));
        }
        positions.iter().try_for_each(|&position| check_vector("positions", position, REACH, "m"))?;
        let goals = collider
            .geometry
            .input_indices
            .iter()
            .map(|&input| Vec3::from(positions[input as usize]).extend(0.0).into());
        collider.deformation.goals = Some(goals.collect());
        self.contacts.bring_to_life(&mut collider.deformation);
        Ok(())
    }

    /// As [`World::deform_collider`], from the positions that `buffer` holds at this place in the
    /// encoder. It needs the usage `STORAGE`. A vertex that is not finite stays where it was, and is
    /// counted in [`ContactStatistics`](crate::ContactStatistics).
    pub fn deform_collider_from(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        collider: ColliderId,
        buffer: &wgpu::Buffer,
        layout: &VertexLayout,
    ) -> Result<()> {
        let count = self.colliders.get(collider.0).and_then(|held| held.check_unskinned().and(held.input_count()))?;
        let (host, request) = self.bind_host(buffer, layout, count as u64)?;
        if request.offsets[0] == NONE {
            return Err(Error::invalid("layout", "has no `position`; say where it is in each vertex"));
        }
        self.flush_shapes(encoder);
        self.flush_counts(encoder);
        let collider = self.colliders.get_mut(collider.0)?;
        self.contacts.bring_to_life(&mut collider.deformation);
        let request =
            QueryRequest { count: collider.collider_vertices.len() as u32, first_point: collider.collider_vertices.start, ..request };
        self.record_with_host(encoder, KernelId::ImportVertices, request, host);
        Ok(())
    }

    pub(super) fn flush_shapes(&mut self, encoder: &mut wgpu::CommandEncoder) {
        let buffers = &mut self.buffers;
        for table in [BufferId::ColliderVertices, BufferId::ColliderTargets] {
            buffers.fit(encoder, table, self.contacts.shape_arena.end());
        }
        for (_, collider) in self.colliders.iter_mut() {
            let Collider { geometry, deformation, collider_vertices, .. } = collider;
            if !std::mem::replace(&mut deformation.is_uploaded, true) {
                let (points, goals) = shape_points_at_rest(&geometry.positions, &geometry.input_indices);
                buffers.write(encoder, BufferId::ColliderVertices, collider_vertices.start, &points);
                deformation.goals.get_or_insert(goals);
            }
            if let Some(goals) = deformation.goals.take() {
                buffers.write(encoder, BufferId::ColliderTargets, collider_vertices.start, &goals);
            }
        }
    }
}

/// The points, and their goals.
pub(super) fn shape_points_at_rest(positions: &[DVec3], sources: &[u32]) -> (Vec<ColliderVertex>, Vec<[f32; 4]>) {
    let at_rest = |(position, &source): (&DVec3, _)| {
        let (goal, place) = (position.as_vec3().extend(0.0).to_array(), position.as_vec3().to_array());
        (ColliderVertex { before: place, after: place, interpolated: place, source, ..ColliderVertex::default() }, goal)
    };
    positions.iter().zip(sources).map(at_rest).unzip()
}
