//! The interface between the simulation loop and the outputs.

use crate::destination::{Destination, StagedFile};
use crate::failure::Outcome;
use crate::view::PosedCollider;

/// The world's vertices and colliders at the end of one frame. Frame 0 is the initial state.
pub struct Frame {
    pub index: u32,
    /// One list for each of the world's `drawables`, as for `normals`.
    pub positions: Vec<Vec<[f32; 3]>>,
    pub normals: Vec<Vec<[f32; 3]>>,
    /// The number that the pictures' colouring shows at each vertex.
    pub values: Vec<Vec<f32>>,
    pub colliders: Vec<PosedCollider>,
}

/// An output that consumes frames.
pub trait Sink {
    /// The files that it will write beside its own.
    fn side_files(&self) -> Vec<Destination> {
        Vec::new()
    }

    /// Whether the output needs this frame. A frame that no output needs is not read back from the GPU.
    fn needs_frame(&self, _index: u32, _is_last: bool) -> bool {
        true
    }

    fn add(&mut self, frame: &Frame) -> Outcome;

    /// Completes the output's files. They keep their temporary names until the whole bake has succeeded.
    fn finish(self: Box<Self>) -> Outcome<Vec<StagedFile>>;
}
