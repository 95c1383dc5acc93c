//! A frame from top to bottom: its budget, the uploads, the substeps and sleep. It passes data between the systems,
//! which do not know each other.

mod budget;
mod clock;
mod cloth_inputs;
mod cloth_upload;
mod feedback;
mod frame;
mod sleep;
mod stale;
mod stepper;
mod substep;
mod systems;
mod upload;
mod warm_up;

#[cfg(feature = "scene")]
pub(crate) use budget::StepBudget;
pub(crate) use clock::Clock;
pub(crate) use frame::StepKind;
pub(crate) use stepper::Stepper;
#[cfg(test)]
pub(crate) use substep::{ActivePasses, substep};
pub(crate) use systems::{Parts, Systems};
pub(crate) use warm_up::warm_up;
