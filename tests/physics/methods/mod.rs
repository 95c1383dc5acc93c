//! The models, materials, integrators and preconditioners that are not the default.

mod integrators;
mod materials;
mod models;
mod solvers;
