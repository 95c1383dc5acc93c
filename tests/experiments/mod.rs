//! The papers' experiments. The tests run quick forms of the experiments, and `benches/validation` the full forms.

pub mod cost;
pub mod equilibria;
pub mod material_samples;
pub mod rope_jelly;
pub mod time_integration;
