//! The dot that marks a pinned vertex in the viewport.

use glam::Vec3;
use toile::ClothId;

pub struct PinMarker {
    pub cloth: ClothId,
    pub vertex: u32,
    pub position: Vec3,
}
