//! Results: vertex buffers, queries and statistics.

pub(crate) mod cloth_state;
pub(crate) mod copy_vertices;
pub(crate) mod profile;
pub(crate) mod query;
pub(crate) mod render_mesh;
pub(crate) mod statistics;
mod vertex_buffers;

pub use cloth_state::Strain;
pub use copy_vertices::VertexLayout;
pub use profile::KernelTime;
pub use query::{Bounds, Hit};
pub use statistics::{Statistics, Workload};
pub use vertex_buffers::{Drawable, VertexBuffers};
pub(crate) use vertex_buffers::{OUTPUT_KERNELS, Output};
