//! Reads a picture back from the device.

use toile::{Gpu, wgpu};

use crate::failure::Outcome;

/// Reads the last image back, as rows of sRGB RGBA pixels.
pub fn read_pixels(gpu: &Gpu, texture: &wgpu::Texture) -> Outcome<Vec<u8>> {
    let row = 4 * texture.width();
    let stride = row.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
    let buffer = gpu.device.create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size: u64::from(stride * texture.height()),
        usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
        mapped_at_creation: false,
    });
    gpu.run(|encoder| {
        let layout = wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(stride), rows_per_image: None };
        encoder.copy_texture_to_buffer(
            texture.as_image_copy(),
            wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
            texture.size(),
        );
        // A failure to map shows in `get_mapped_range`.
        encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, .., drop);
        Ok(())
    })?;
    let bytes = buffer.get_mapped_range(..);
    #[cfg(not(all(feature = "wgpu-29", not(feature = "wgpu-31"))))]
    let bytes =
        bytes.map_err(|error| crate::failure::Failure::other(format!("cannot read the picture back: {error}")))?;
    Ok(bytes.chunks(stride as usize).flat_map(|padded| &padded[..row as usize]).copied().collect())
}
