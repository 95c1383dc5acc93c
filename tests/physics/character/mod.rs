//! Cloth on characters: skinning, distance limits, sewing, teleports and pressure.

mod dressing;
mod garments;
mod owner_motion;
mod pressure;
mod sewing;
mod skinning;
mod stored_snapshot;
