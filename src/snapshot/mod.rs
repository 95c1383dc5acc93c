//! Saving a world's state, and going on from it bit for bit.

mod body;
mod character;
mod cloth;
mod collider;
mod constraint;
mod direction;
mod emitter;
mod format;
mod locking;
mod material;
mod mesh_keys;
mod motion;
mod pin;
mod restore;
mod save;
mod settings;
mod skeleton;
mod user_data;

pub(crate) use restore::restore;
pub(crate) use save::save;
