//! `toile bench`: the speed and the quality of a set of scenes on this adapter, at default settings.

mod ball;
mod cases;
mod checks;
mod colliders;
mod irregular;
mod kernels;
mod measure;
mod quality;
mod run;
mod timestamps;

pub use run::{Options, run};
