//! The engine through its public API, on a real adapter, against answers known beforehand.

#[path = "../experiments/mod.rs"]
mod experiments;
#[path = "../support/mod.rs"]
mod support;

mod air;
mod changes;
mod colliders;
mod conservation;
mod contact;
mod effort;
mod endurance;
mod known_answers;
mod methods;
mod outputs;
mod pins;
mod real_meshes;
mod render_meshes;
mod robustness;
mod sleep;
mod snapshots;
mod stepping;
mod stored_files;
mod wear;
