//! The engine through its public API, on a real adapter, against answers known beforehand.

#[path = "../experiments/mod.rs"]
mod experiments;
#[path = "../support/mod.rs"]
mod support;

mod air;
mod bodies;
mod budget;
mod character;
mod colliders;
mod conservation;
mod contact;
mod direction;
mod drape;
mod endurance;
mod host_api;
mod known_answers;
mod methods;
mod outputs;
mod pins;
mod render_meshes;
mod robustness;
mod runtime_changes;
mod sealed_air;
mod sleep;
mod snapshots;
mod stepping;
mod stored_files;
