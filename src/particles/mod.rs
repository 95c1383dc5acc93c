//! Free particles: the buffers that the kernels in `shaders/particles` read, and the mesh that they are drawn with.

pub(crate) mod emitters;
pub(crate) mod octahedra;
