//! Vertices in a host's own buffer.

use crate::compute::layout::{NONE, QueryRequest};
use crate::compute::{BufferId, Compute};
use crate::error::{Error, Result};

/// Where vertices are in a host's buffer. All are in bytes, and multiples of 4.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct VertexLayout {
    /// Of the first vertex, in the buffer.
    pub offset: u64,
    /// From one vertex to the next.
    pub stride: u64,
    /// Of the position's three floats within a vertex, or `None` to write none.
    pub position: Option<u64>,
    /// Of the normal's three floats.
    pub normal: Option<u64>,
    /// Of the tangent's four floats.
    pub tangent: Option<u64>,
}

impl VertexLayout {
    /// Vertices `stride` bytes apart from `offset` on, each with its position first.
    pub fn new(offset: u64, stride: u64) -> Self {
        Self { offset, stride, position: Some(0), normal: None, tangent: None }
    }

    /// The same, with the normal this many bytes into each vertex.
    #[must_use]
    pub fn with_normal(self, offset: u64) -> Self {
        Self { normal: Some(offset), ..self }
    }

    /// The same, with the tangent this many bytes into each vertex.
    #[must_use]
    pub fn with_tangent(self, offset: u64) -> Self {
        Self { tangent: Some(offset), ..self }
    }

    /// Where the last attribute of `count` vertices ends.
    fn end(&self, count: u64) -> Result<u64> {
        let attributes = [(self.position, 12), (self.normal, 12), (self.tangent, 16)];
        let mut spans: Vec<_> =
            attributes.iter().filter_map(|&(start, size)| Some((start?, start?.saturating_add(size)))).collect();
        spans.sort_unstable();
        let fault = match spans.last() {
            None => "has no position, normal or tangent to write",
            _ if spans.iter().map(|span| span.0).chain([self.offset, self.stride]).any(|bytes| bytes % 4 != 0) => {
                "must be in multiples of 4 bytes"
            }
            _ if spans.windows(2).any(|pair| pair[0].1 > pair[1].0) => "has attributes that overlap",
            Some(&(_, end)) if end > self.stride => "has an attribute that reaches past its stride",
            Some(&(_, end)) => {
                return Ok(self.stride.saturating_mul(count - 1).saturating_add(self.offset).saturating_add(end));
            }
        };
        Err(Error::invalid("layout", format!("{fault}: {self:?}")))
    }
}

/// The part of a host's buffer that holds `count` vertices, and where their attributes are in it.
pub(crate) fn bind_host<'a>(
    compute: &Compute,
    buffer: &'a wgpu::Buffer,
    layout: &VertexLayout,
    count: u64,
) -> Result<(wgpu::BufferBinding<'a>, QueryRequest)> {
    if compute.buffers.buffer(BufferId::Vertices) == buffer || !buffer.usage().contains(wgpu::BufferUsages::STORAGE) {
        return Err(Error::invalid("buffer", "must be the host's own, made with `BufferUsages::STORAGE`"));
    }
    let end = layout.end(count)?;
    if end > buffer.size() {
        return Err(Error::invalid(
            "buffer",
            format!("has {} bytes, but these vertices and this layout need {end}", buffer.size()),
        ));
    }
    let limits = compute.device.limits();
    let start = layout.offset - layout.offset % u64::from(limits.min_storage_buffer_offset_alignment);
    if end - start > limits.max_storage_buffer_binding_size {
        return Err(Error::TooLarge(format!(
            "the vertices span {} bytes, more than the device can bind; use a smaller stride",
            end - start
        )));
    }

    let floats = |attribute: Option<u64>| attribute.map_or(NONE, |bytes| ((layout.offset - start + bytes) / 4) as u32);
    let request = QueryRequest {
        stride: (layout.stride / 4) as u32,
        offsets: [layout.position, layout.normal, layout.tangent].map(floats),
        ..QueryRequest::default()
    };
    Ok((wgpu::BufferBinding { buffer, offset: start, size: wgpu::BufferSize::new(end - start) }, request))
}
