//! Each vertex's motion limits: its maximum distance and backstop from its skinning target, and its tether
//! (long-range attachment).

use super::skinning::Skinner;
use crate::compute::layout::{MotionLimits, NONE};
use crate::handle::ClothId;
use crate::mesh::{Tether, to_f64, vertex_normals};
use crate::objects::{Cloth, Follower, Guide, Objects, pin_tag};

/// A record for each vertex, or none if the cloth has no limit in force.
pub(super) fn motion_limits(
    objects: &Objects,
    id: ClothId,
    cloth: &Cloth,
    tethers: &[Option<Tether>],
    skinner: &mut Skinner,
) -> Vec<MotionLimits> {
    let follower = cloth.follower.as_ref().filter(|follower| follower.is_active);
    let slack = cloth.def.tether_slack.filter(|_| cloth.is_sewn_up());
    if cloth.is_paused || (follower.is_none() && slack.is_none()) {
        return Vec::new();
    }
    let first = cloth.allocation.first_vertex();
    let tethered = cloth.vertices().map(|vertex| {
        let tether = tethers.get((vertex - first) as usize).copied().flatten().zip(slack);
        MotionLimits {
            cloth: id.0.slot,
            vertex,
            surface: NONE,
            max_distance: -1.0,
            backstop: -1.0,
            tether: tether.map_or(vertex, |(tether, _)| first + tether.anchor),
            tether_length: tether.map_or(-1.0, |(tether, slack)| tether.length as f32 * (1.0 + slack)),
            ..Default::default()
        }
    });
    let mut records: Vec<_> = tethered.collect();
    if let Some(follower) = follower {
        add_targets(objects, &mut records, cloth, follower, skinner);
    }
    records
}

fn add_targets(
    objects: &Objects,
    records: &mut [MotionLimits],
    cloth: &Cloth,
    follower: &Follower,
    skinner: &mut Skinner,
) {
    let (rest, leash) = (cloth.mesh.rest(), &follower.leash);
    for (record, &input) in records.iter_mut().zip(&rest.input_indices) {
        let [max_distance, backstop, blend] = leash.at(input);
        record.pin_tag = pin_tag(follower.pin.0);
        (record.max_distance, record.backstop) = (max_distance.unwrap_or(-1.0), backstop.unwrap_or(-1.0));
        (record.backstop_radius, record.blend) = (leash.backstop_radius, blend.unwrap_or(0.0));
    }
    match &follower.guide {
        Guide::Skin(skeleton, skin) => {
            let triangles =
                rest.triangles.iter().map(|triangle| triangle.map(|vertex| rest.input_indices[vertex as usize]));
            let normals = vertex_normals(&to_f64(&skin.positions), triangles);
            let side = if leash.backstop_in_front { -1.0 } else { 1.0 };
            for (record, &input) in records.iter_mut().zip(&rest.input_indices) {
                record.skin = skinner.point(*skeleton, skin, input);
                record.front = (side * normals[input as usize]).as_vec3().into();
            }
        }
        Guide::Surface(owner) => {
            let mut surfaces = (objects.cloths.slots().len() as u32..).zip(objects.colliders.iter());
            if let Some((surface, (_, collider))) = surfaces.find(|(_, (key, _))| *key == owner.0) {
                records
                    .iter_mut()
                    .for_each(|record| (record.surface, record.first_point) = (surface, collider.vertices.start));
            }
        }
    }
}
