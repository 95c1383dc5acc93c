//! A cloth's discretisation, on the CPU: its elements' constants, and the records that hold them. Several systems
//! read them, so they lie below those.

mod bending;
mod cloth_material;
mod cloth_records;
mod membrane;
mod metrics;
mod spring_network;

pub(crate) use bending::Bending;
pub(crate) use cloth_material::ClothMaterial;
pub(crate) use cloth_records::ClothRecords;
pub(crate) use membrane::membrane_material;
pub(crate) use metrics::ClothMetrics;
pub(crate) use spring_network::{Spring, springs};
