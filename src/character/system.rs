//! Keeps the buffers of skinning and motion limits in step with the world's objects.

use std::collections::HashMap;

use super::motion_limits::motion_limits;
use super::skinning::Skinner;
use crate::compute::layout::SubstepUniforms;
use crate::compute::{BufferId, Buffers, Compute, KernelId};
use crate::handle::ClothId;
use crate::mesh::{Tether, tethers};
use crate::objects::{Cloth, Objects};

#[derive(Default)]
pub(crate) struct Character {
    /// By vertex, for the cloths that have tethers. They are kept, since finding them is a shortest-path search.
    tethers: HashMap<ClothId, Vec<Option<Tether>>>,
}

impl Character {
    pub fn remove_cloth(&mut self, cloth: ClothId) {
        self.tethers.remove(&cloth);
    }

    pub fn update_tethers(&mut self, id: ClothId, cloth: &Cloth, pin_tags: &[u32]) {
        self.tethers.insert(id, tethers(&cloth.scaled_rest(), |vertex| pin_tags[vertex] != 0));
    }

    /// Lists the skinned collider vertices, and the cloth vertices that have motion limits.
    pub fn upload(&self, encoder: &mut wgpu::CommandEncoder, objects: &Objects, buffers: &mut Buffers) {
        let mut skinner = Skinner::new(objects);
        let points = skinner.collider_points(objects);
        let mut limits = Vec::new();
        for (key, cloth) in objects.cloths.iter() {
            let tethers = self.tethers.get(&ClothId(key)).map_or(&[][..], Vec::as_slice);
            limits.extend(motion_limits(objects, ClothId(key), cloth, tethers, &mut skinner));
        }
        buffers.replace(encoder, BufferId::MorphOffsets, &skinner.morph_offsets);
        buffers.replace_list(encoder, BufferId::SkinnedPoints, points);
        buffers.replace_list(encoder, BufferId::MotionLimits, limits);
    }

    /// Marks a cloth's vertices as not yet bound to its guide's surface.
    pub fn unbind(encoder: &mut wgpu::CommandEncoder, cloth: &Cloth, buffers: &mut Buffers) {
        buffers.fit(encoder, BufferId::SurfaceBindings, cloth.vertices().end);
        buffers.clear(encoder, BufferId::SurfaceBindings, &cloth.vertices());
    }

    /// Skins colliders, and finds the cloths' skinning targets. Given `binding`, which are uniforms with the BVH's
    /// sizes, it first binds unbound vertices to their surfaces.
    pub fn skin(
        encoder: &mut wgpu::CommandEncoder,
        objects: &Objects,
        compute: &mut Compute,
        binding: Option<SubstepUniforms>,
    ) {
        use KernelId::*;
        let entries: Vec<_> = objects.skeletons.values().flat_map(|skeleton| skeleton.entries()).collect();
        compute.buffers.replace(encoder, BufferId::SkeletonPoses, &entries);
        if let Some(uniforms) = binding {
            let kernels = [SkinColliders, ColliderPaths, RefitLeaves, RefitTop, BindSurface, SkinTargets];
            compute.run(encoder, &kernels, SubstepUniforms { duration: 0.0, ..uniforms });
        } else if [BufferId::SkinnedPoints, BufferId::MotionLimits]
            .iter()
            .any(|&list| compute.buffers.list_length(list) > 0)
        {
            compute.run(encoder, &[SkinColliders, SkinTargets], SubstepUniforms::default());
        }
    }
}
