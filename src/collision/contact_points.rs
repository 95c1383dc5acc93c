//! The last substep's contacts, read back with the handles of both sides.

use crate::compute::layout::{ContactReport, SubstepUniforms};
use crate::compute::{BufferId, Compute, KernelId};
use crate::error::Result;
use crate::gpu::Readback;
use crate::handle::{ClothId, ColliderId, ObjectId};
use crate::objects::Objects;

/// A place where a cloth presses on a collider, on another cloth or on itself.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ContactPoint {
    /// The cloth on the first side.
    pub cloth: ClothId,
    /// The cloth or collider on the second side.
    pub other: ObjectId,
    /// The point on `cloth`, in metres.
    pub position: [f32; 3],
    /// The unit direction in which `cloth` is pushed.
    pub normal: [f32; 3],
    /// The force along `normal`, in newtons. It is positive.
    pub force: f32,
}

/// What is needed to make sense of the contacts that the last substep left on the GPU.
pub(super) struct LastSubstep {
    uniforms: SubstepUniforms,
    /// By surface; None for an empty cloth slot.
    surfaces: Vec<Option<ObjectId>>,
}

impl LastSubstep {
    /// `proxy_owners` are the colliders of the inset proxies, as indices among the colliders.
    pub fn new(uniforms: SubstepUniforms, objects: &Objects, proxy_owners: impl Iterator<Item = u32>) -> Self {
        let cloth = |slot| objects.cloths.in_slot(slot).map(|(key, _)| ClothId(key).into());
        let mut surfaces: Vec<_> = (0..uniforms.cloth_count).map(cloth).collect();
        surfaces.extend(objects.colliders.iter().map(|(key, _)| Some(ColliderId(key).into())));
        for owner in proxy_owners {
            surfaces.push(surfaces[(uniforms.cloth_count + owner) as usize]);
        }
        Self { uniforms, surfaces }
    }

    pub fn read(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        compute: &mut Compute,
    ) -> Result<Readback<Vec<ContactPoint>>> {
        // A vertex lies on at most two analytic shapes. The first record holds the count.
        let room = 1 + self.uniforms.contact_capacity + 2 * compute.buffers.vertex_end();
        compute.buffers.check_list(BufferId::ContactReports, room as usize, "places for contact points")?;
        compute.buffers.fit(encoder, BufferId::ContactReports, room);
        compute.buffers.clear(encoder, BufferId::ContactReports, &(0..1));
        compute.run(encoder, &[KernelId::ListContacts], self.uniforms);
        let surfaces = self.surfaces.clone();
        Ok(compute.read(encoder, BufferId::ContactReports, &(0..room), move |mut reports: Vec<ContactReport>| {
            let count = bytemuck::cast_slice::<_, u32>(&reports)[0] as usize;
            reports.truncate(1 + count);
            // Threads append in any order, but each vertex's reports are in a fixed one.
            reports[1..].sort_by_key(|report| report.vertex);
            let point = |&ContactReport { position, force, normal, cloth, other, .. }| {
                let ObjectId::Cloth(cloth) = (*surfaces.get(cloth as usize)?)? else { return None };
                Some(ContactPoint { cloth, other: (*surfaces.get(other as usize)?)?, position, normal, force })
            };
            reports[1..].iter().filter_map(point).collect()
        }))
    }
}
