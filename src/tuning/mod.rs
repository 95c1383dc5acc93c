//! Tuned numbers, one file for each system. Each states its unit, its reason, and what goes wrong on either side.
//! Those that only shaders read are in `shaders/tuning`.

pub(crate) mod shared;
