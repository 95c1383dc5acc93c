//! A scene character's bones, skin and clip, for the formats that can play them.

use std::fmt;
use std::sync::Arc;

use crate::animation::Animator;
use crate::mesh::Skin;

/// The bones that move a [scene's character](crate::Scene::armature), with their motion from time 0. Clones share their data.
#[derive(Clone)]
pub struct Armature {
    pub(super) rigging: Arc<(Animator, Skin)>,
    /// The skin's entry for the object's first vertex.
    pub(super) first_vertex: usize,
}

impl Armature {
    #[cfg_attr(not(feature = "any-wgpu"), allow(dead_code))]
    pub(crate) fn new(animator: Animator, skin: Skin) -> Self {
        Self { rigging: Arc::new((animator, skin)), first_vertex: 0 }
    }
}

impl PartialEq for Armature {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.rigging, &other.rigging) && self.first_vertex == other.first_vertex
    }
}

impl fmt::Debug for Armature {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Armature({} nodes)", self.rigging.0.rig.nodes.len())
    }
}
