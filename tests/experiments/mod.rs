//! The papers' experiments. The tests run quick forms of the experiments, and `benches/validation` the full forms.

pub mod cost;
pub mod equilibria;
pub mod hard_limits;
pub mod material_samples;
pub mod rope_jelly;
pub mod spring_sheets;
pub mod time_integration;
pub mod virtual_particles;
