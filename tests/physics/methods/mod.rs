//! The models, materials, integrators and preconditioners that are not the default.

mod bodies;
mod constraints;
mod integrators;
mod materials;
mod models;
mod particles;
mod solvers;
