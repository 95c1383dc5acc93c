//! The world's rigid bodies with their places in the buffers, and the cloth vertices that are pinned to them.

use super::body::Body;
use super::collider::Collider;
use super::store::Objects;
use crate::handle::{ClothId, ColliderId, Key};

/// A body, with its indices on the GPU. Its entry of `bodies` is its collider's slot.
#[derive(Clone, Copy)]
pub(crate) struct PlacedBody<'a> {
    pub id: ColliderId,
    pub collider: &'a Collider,
    pub body: &'a Body,
    /// Among the colliders.
    pub index: u32,
    /// Its entry of `cloths`, which follows those of the real cloths.
    pub cloth_slot: u32,
}

/// A simulated vertex whose latest pin belongs to a body.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct HeldVertex {
    pub cloth: ClothId,
    pub vertex: u32,
    pub pin: Key,
    pub body: ColliderId,
}

impl Objects {
    pub fn bodies(&self) -> impl Iterator<Item = PlacedBody<'_>> + Clone {
        let bodies = (0..).zip(self.colliders.iter()).filter_map(|(index, (key, collider))| {
            Some(PlacedBody { id: ColliderId(key), collider, body: collider.body.as_ref()?, index, cloth_slot: 0 })
        });
        (self.cloths.slots().len() as u32..).zip(bodies).map(|(cloth_slot, body)| PlacedBody { cloth_slot, ..body })
    }

    pub fn has_bodies(&self) -> bool {
        self.bodies().next().is_some()
    }

    /// In the order of the cloths' ages, and then of their vertices.
    pub fn held_vertices(&self) -> Vec<HeldVertex> {
        if self.pins.values().all(|pin| pin.body.is_none()) {
            return Vec::new();
        }
        let cloths = self.cloths.oldest_first().into_iter().flat_map(|(key, cloth)| {
            (0..).zip(self.latest_pins(ClothId(key), cloth)).filter_map(move |(vertex, pin)| {
                let body = self.pins.get(pin?).ok()?.body?;
                Some(HeldVertex { cloth: ClothId(key), vertex, pin: pin?, body })
            })
        });
        cloths.collect()
    }
}
