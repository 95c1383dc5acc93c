//! A buffer of uniforms, with a bind group for each. Dynamic offsets would need only one group, but lavapipe maps and unmaps
//! a page of memory for every dispatch that uses them.

use super::kernel::bind_buffers;

/// The largest alignment that a device may ask of a uniform's offset.
pub(crate) const UNIFORM_STRIDE: usize = 256;
pub(crate) const UNIFORM_USAGE: wgpu::BufferUsages = wgpu::BufferUsages::UNIFORM.union(wgpu::BufferUsages::COPY_DST);

pub(crate) struct UniformArray {
    pub buffer: wgpu::Buffer,
    /// Each is made when it is first used.
    groups: Vec<Option<wgpu::BindGroup>>,
}

impl UniformArray {
    pub fn new(buffer: wgpu::Buffer) -> Self {
        Self { groups: vec![None; buffer.size() as usize / UNIFORM_STRIDE], buffer }
    }

    pub fn bind_group(
        &mut self,
        device: &wgpu::Device,
        layout: &wgpu::BindGroupLayout,
        index: u32,
    ) -> &wgpu::BindGroup {
        let stride = UNIFORM_STRIDE as u64;
        let (offset, size) = (u64::from(index) * stride, wgpu::BufferSize::new(stride));
        let binding = wgpu::BufferBinding { buffer: &self.buffer, offset, size };
        self.groups[index as usize].get_or_insert_with(|| bind_buffers(device, layout, [(0, binding)].into_iter()))
    }
}
