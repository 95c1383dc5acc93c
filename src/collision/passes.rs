//! Which collision kernels a world needs.

use crate::objects::{ClothDef, Constraint, Objects, Shape};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct CollisionPasses {
    /// The BVH, contact detection and CCD. A lone cloth with no self-collision, on hard planes alone, needs none.
    pub contact: bool,
    pub self_contact: bool,
    /// Some cloths can touch each other, and are then solved as one island.
    pub islands: bool,
    pub any_collider: bool,
    pub soft_colliders: bool,
    pub pinch: bool,
    /// Some collider reports the force on it.
    pub reactions: bool,
    /// The edges of some refined cloth may bend round a collider.
    pub bent_edges: bool,
    /// Some collider is a rigid body.
    pub bodies: bool,
}

impl CollisionPasses {
    /// All that a world with no rigid body may need.
    pub const ALL: Self = Self {
        contact: true,
        self_contact: true,
        islands: true,
        any_collider: true,
        soft_colliders: true,
        pinch: true,
        reactions: true,
        bent_edges: true,
        bodies: false,
    };

    pub fn of(objects: &Objects) -> Self {
        let cloths = objects.cloths.values().map(|cloth| &cloth.def);
        let colliders = objects.colliders.values().map(|collider| &collider.def);
        let bodies = objects.has_bodies();
        // Constraints between vertices, and all contacts of bodies, are solved as contacts between cloths.
        let islands = bodies
            || ClothDef::any_pair_collides(cloths.clone())
            || objects.constraints.values().any(Constraint::joins_vertices);
        // So are stitches.
        let self_contact = objects.cloths.values().any(|cloth| cloth.def.self_collision || cloth.is_open);
        let any_collider = !objects.colliders.is_empty();
        let soft_colliders = colliders.clone().any(|def| def.softness.is_some());
        let reactions = colliders.clone().any(|def| def.reports_force);
        let has_edges = colliders.clone().any(|def| def.shape != Shape::Plane);
        let has_meshes = colliders.clone().any(|def| matches!(def.shape, Shape::Mesh(_)));
        let for_cloth = islands || self_contact || has_edges || soft_colliders || reactions;
        let contact =
            bodies || (for_cloth && !objects.cloths.is_empty()) || (has_meshes && !objects.emitters.is_empty());
        let pinch = contact && may_pinch(objects);
        let bent_edges = contact && objects.refined_cloths().next().is_some();
        Self { contact, self_contact, islands, any_collider, soft_colliders, pinch, reactions, bent_edges, bodies }
    }

    /// Whether some contacts join two cloth vertices that may share no edge.
    pub fn between_cloths(&self) -> bool {
        self.self_contact || self.islands
    }
}

/// Two hard colliders, or one mesh that deforms, may leave cloth no room. A body gives way instead.
pub(super) fn may_pinch(objects: &Objects) -> bool {
    let hard = objects.colliders.values().filter(|collider| collider.def.softness.is_none() && collider.body.is_none());
    hard.map(|collider| 1 + u32::from(collider.may_self_pinch())).sum::<u32>() > 1
}
