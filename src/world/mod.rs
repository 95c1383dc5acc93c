//! The public methods of a world, by subject. They check their input, and delegate to the parts.

mod body;
mod character;
mod cloth;
mod cloth_state;
mod collider;
mod constraint;
mod contact;
mod emitter;
mod output;
mod parts;
mod pin;
mod settings;
mod snapshot;
mod step;
mod teleport;
#[cfg(test)]
mod tests;
mod user_data;

pub use parts::World;
