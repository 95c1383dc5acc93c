//! Compiles one kernel in each frame, since a page has no other thread.

use toile::{Gpu, Result, WarmUp};

pub struct Compilation(WarmUp);

impl Compilation {
    pub fn start(_: &Gpu, warm_up: WarmUp) -> Self {
        Self(warm_up)
    }

    /// How many kernels are compiled, and of how many. None once all are.
    pub fn poll(&mut self) -> Result<Option<[usize; 2]>> {
        Ok(self.0.compile_next()?.then(|| [self.0.compiled(), self.0.total()]))
    }
}
