//! The models, materials, integrators and preconditioners that are not the default.

mod constraints;
mod decomposition;
mod integrators;
mod materials;
mod mixed;
mod models;
mod particles;
mod rope_jelly;
mod solvers;
