//! The papers' experiments. The tests run quick forms of them, and `benches/validation` the full ones.

pub mod bodies;
pub mod equilibria;
pub mod motion;
pub mod sample;
pub mod work;
