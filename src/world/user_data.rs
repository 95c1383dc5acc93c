//! A number of the host's own on each object.

use super::parts::World;
use crate::error::Result;
use crate::handle::ObjectId;

impl World {
    /// Attaches a number of the host's own to an object, such as its entity or an index into the host's tables.
    /// Snapshots keep it, except on render meshes, which they do not hold.
    pub fn set_user_data(&mut self, object: impl Into<ObjectId>, data: u64) -> Result<()> {
        self.objects.set_user_data(object.into(), data)
    }

    /// What [`World::set_user_data`] attached to an object, or 0.
    pub fn user_data(&self, object: impl Into<ObjectId>) -> Result<u64> {
        self.objects.user_data(object.into())
    }
}
