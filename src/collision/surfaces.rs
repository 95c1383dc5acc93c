//! The records that describe each cloth and collider to the collision kernels.
//!
//! Surfaces are numbered: cloths by slot, then the rows of rigid bodies, then colliders in slot order, then inset proxies.

use super::bvh::Bvh;
use super::inset_proxy::InsetProxies;
use super::passes::may_pinch;
use crate::compute::layout::{
    self, SURFACE_ANALYTIC, SURFACE_BODY, SURFACE_BODY_ROWS, SURFACE_CLOSED, SURFACE_FRICTIONLESS, SURFACE_HAS_PROXY,
    SURFACE_MAY_BE_PINCHED, SURFACE_PLANE, SURFACE_PROXY, SURFACE_REFINED, SURFACE_SELF_COLLIDES, SURFACE_SELF_PINCHES,
    SURFACE_SIMPLIFIED, SURFACE_SOFT, Surface,
};
use crate::fabric::Fabric;
use crate::objects::{Cloth, Collider, Objects, PlacedBody, Shape};
use crate::tuning::bodies::{CLEARANCE_BY_SIZE, CLEARANCE_RANGE, MARGIN_BY_CLEARANCE};
use crate::tuning::collision::{MARGIN_BY_SPACING, MARGIN_BY_THICKNESS, MIN_THICKNESS, SHELL_ROUND_OFF};

/// The colliders, then their proxies. A proxy's record is on no layer, since it holds no vertex.
pub(super) fn collider_records(objects: &Objects, proxies: &InsetProxies) -> Vec<layout::Collider> {
    let record = |index: u32, collider: &Collider| layout::Collider {
        reaction_slot: if collider.def.reports_force { index } else { layout::NONE },
        ..collider.record()
    };
    let colliders = (0..).zip(objects.colliders.values()).map(|(index, collider)| record(index, collider));
    let proxies = proxies.with_owners(objects).map(|(proxy, index, owner)| layout::Collider {
        sdf: proxy.sdf,
        layers: 0,
        ..record(index, owner)
    });
    colliders.chain(proxies).collect()
}

pub(super) fn surfaces(objects: &Objects, proxies: &InsetProxies, bvh: &Bvh) -> Vec<Surface> {
    let cloths = objects.cloths.slots().map(|cloth| cloth.map_or_else(Surface::default, cloth_surface));
    let body_rows = objects.bodies().map(|_| Surface::default());
    let (cloth_count, cloth_points) = (cloths.len() + body_rows.clone().count(), bvh.sizes.cloth_points);
    let colliders = objects.colliders.values().map(|collider| collider_surface(collider, cloth_points));
    let mut surfaces: Vec<_> = cloths.chain(body_rows).chain(colliders).collect();
    if may_pinch(objects) {
        surfaces[..cloth_count].iter_mut().for_each(|cloth| cloth.flags |= SURFACE_MAY_BE_PINCHED);
    }
    objects.refined_cloths().for_each(|cloth| surfaces[cloth.0.slot as usize].flags |= SURFACE_REFINED);
    for (proxy, index, _) in proxies.with_owners(objects) {
        let owner = &mut surfaces[cloth_count + index as usize];
        owner.flags |= SURFACE_HAS_PROXY;
        let (first_point, radius) = (cloth_points + proxy.vertices.start, proxy.sdf.radius);
        let surface = Surface { flags: SURFACE_PROXY, first_point, radius, margin: radius, ..*owner };
        surfaces.push(surface);
    }
    for (surface, copy) in surfaces[cloth_count..].iter_mut().zip(&bvh.simplified) {
        if let Some(copy) = copy {
            surface.flags |= SURFACE_SIMPLIFIED;
            surface.margin = copy.error as f32 + SHELL_ROUND_OFF;
        }
    }
    for (surface, leaves) in surfaces.iter_mut().zip(&bvh.leaf_ranges) {
        (surface.first_leaf, surface.leaf_end) = (leaves.start, leaves.end);
    }
    for body in objects.bodies() {
        let index = cloth_count + body.index as usize;
        surfaces[index] = body_surface(&body, surfaces[index]);
        surfaces[body.cloth_slot as usize] =
            Surface { flags: SURFACE_BODY_ROWS, body: index as u32, ..surfaces[index] };
    }
    surfaces
}

/// `kinematic` is the surface that the collider would have with no mass.
fn body_surface(&PlacedBody { id, collider, body, cloth_slot, .. }: &PlacedBody<'_>, kinematic: Surface) -> Surface {
    let clearance = (CLEARANCE_BY_SIZE * collider.size as f32).clamp(CLEARANCE_RANGE[0], CLEARANCE_RANGE[1]);
    Surface {
        flags: SURFACE_BODY | if collider.is_closed { SURFACE_CLOSED } else { 0 },
        clearance,
        margin: kinematic.radius + MARGIN_BY_CLEARANCE * clearance,
        is_still: 0,
        body: id.0.slot,
        body_cloth: cloth_slot,
        body_row: body.row(),
        point_end: kinematic.first_point + collider.vertices.len() as u32,
        ..kinematic
    }
}

fn cloth_surface(cloth: &Cloth) -> Surface {
    let (fabric, [layers, mask]) = (&cloth.fabric(), cloth.collision_filter());
    let slides = cloth.is_open && cloth.welded_mesh.sewing_plan().is_some_and(|plan| plan.slides);
    let thickness = fabric.thickness.max(MIN_THICKNESS);
    let modulus = cloth
        .region_fabrics
        .values()
        .filter(|_| !cloth.is_open)
        .chain([fabric])
        .flat_map(Fabric::membrane_moduli)
        .fold(0.0, f32::max);
    Surface {
        friction: [if slides { 0.0 } else { fabric.friction }; 2],
        layers,
        mask,
        flags: if cloth.def.self_collision && !cloth.is_paused { SURFACE_SELF_COLLIDES } else { 0 }
            | if slides { SURFACE_FRICTIONLESS } else { 0 },
        first_point: cloth.allocation.first_vertex(),
        clearance: thickness / 2.0,
        margin: (MARGIN_BY_THICKNESS * thickness).max(MARGIN_BY_SPACING * cloth.metrics.spacing),
        modulus: modulus * cloth.mesh.rest().mass_spring.as_ref().map_or(1.0, |network| network.effective_width),
        ..Surface::default()
    }
}

fn collider_surface(collider: &Collider, cloth_points: u32) -> Surface {
    let record = collider.record();
    let kind = match &collider.def.shape {
        Shape::Mesh(_) if collider.may_self_pinch() => SURFACE_CLOSED | SURFACE_SELF_PINCHES,
        Shape::Mesh(_) if collider.is_closed => SURFACE_CLOSED,
        Shape::Mesh(_) => 0,
        Shape::Plane => SURFACE_PLANE,
        _ => SURFACE_ANALYTIC,
    };
    Surface {
        origin: record.motion.start.integer,
        friction: record.friction,
        layers: record.layers,
        mask: record.mask,
        flags: kind | if collider.def.softness.is_some() { SURFACE_SOFT } else { 0 },
        first_point: cloth_points + collider.vertices.start,
        radius: record.sdf.radius,
        margin: record.sdf.radius,
        is_still: (!collider.moves()).into(),
        ..Surface::default()
    }
}
