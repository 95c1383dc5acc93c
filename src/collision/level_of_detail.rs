//! Chooses the mesh colliders that cloth meets through a simplified copy. `shaders/collision/level_of_detail.wgsl` says how.

use std::sync::Arc;

use crate::mesh::{Simplified, SimplifyLimits};
use crate::objects::{Collider, Objects, Shape};
use crate::tuning::collision::{
    MAX_SIMPLIFIED_WORLD_LEAVES, MIN_THICKNESS, SIMPLIFIED_EDGE_BY_SPACING, SIMPLIFY_TOLERANCE_BY_THICKNESS,
};

/// By collider. A mesh keeps its latest copy, so only a change of the cloths makes this slow.
pub(super) fn simplified_colliders(objects: &Objects) -> Vec<Option<Arc<Simplified>>> {
    let limits = limits(objects);
    let simplified = |collider: &Collider| {
        let is_rigid = !collider.is_deforming && collider.skin.is_none() && collider.def.softness.is_none();
        let Shape::Mesh(mesh) = &collider.def.shape else { return None };
        mesh.simplified(limits.filter(|_| is_rigid)?)
    };
    objects.colliders.values().map(simplified).collect()
}

/// None in a world that simplifies nothing. Refined cloth has inset proxies instead, and rigid bodies meet true meshes.
fn limits(objects: &Objects) -> Option<SimplifyLimits> {
    let cloths = objects.cloths.values();
    let thickness = cloths.clone().map(|cloth| cloth.def.fabric.thickness.max(MIN_THICKNESS)).reduce(f32::min)?;
    let spacing = cloths.clone().map(|cloth| cloth.metrics.spacing).reduce(f32::min)?;
    let collider_leaves = objects.colliders.values().map(|collider| collider.geometry.bvh_leaves.len());
    let leaves: usize = cloths.map(|cloth| cloth.mesh.leaf_count()).chain(collider_leaves).sum();
    // Powers of √2, so that a slider on a fabric or a slightly finer cloth seldom simplifies again.
    let rounded = |length: f32| ((f64::from(length).log2() * 2.0).floor() / 2.0).exp2();
    (leaves <= MAX_SIMPLIFIED_WORLD_LEAVES && objects.refined_cloths().next().is_none() && !objects.has_bodies()).then(
        || SimplifyLimits {
            tolerance: rounded(SIMPLIFY_TOLERANCE_BY_THICKNESS * thickness),
            max_edge: rounded(SIMPLIFIED_EDGE_BY_SPACING * spacing),
        },
    )
}

pub(super) fn are_same(a: &[Option<Arc<Simplified>>], b: &[Option<Arc<Simplified>>]) -> bool {
    let address = |own: &Option<Arc<Simplified>>| own.as_ref().map(Arc::as_ptr);
    a.iter().map(address).eq(b.iter().map(address))
}
