//! The device limits that the kernels need. Those on the size of buffers only bound how much a world holds.

use crate::error::{Error, Result};

pub(crate) fn check_limits(limits: &wgpu::Limits) -> Result<()> {
    macro_rules! needed {
        ($($name:ident >= $value:expr,)*) => { [$((stringify!($name), u64::from(limits.$name), $value)),*] };
    }
    let needed = needed![
        max_storage_buffers_per_shader_stage >= 8,
        max_compute_invocations_per_workgroup >= 256,
        max_compute_workgroup_size_x >= 256,
        max_compute_workgroup_size_y >= 1,
        max_compute_workgroup_size_z >= 1,
        max_compute_workgroup_storage_size >= 16_352,
        max_compute_workgroups_per_dimension >= 65_535,
        max_bind_groups >= 3,
        max_bindings_per_bind_group >= 16,
        max_uniform_buffers_per_shader_stage >= 4,
        max_uniform_buffer_binding_size >= 65_536,
        max_storage_buffer_binding_size >= 1 << 20,
        max_buffer_size >= 1 << 20,
    ];
    let too_low = needed.iter().filter(|(_, given, needed)| given < needed);
    let too_low: Vec<_> = too_low.map(|(name, given, needed)| format!("`{name}` is {given}, not {needed}")).collect();
    if too_low.is_empty() {
        return Ok(());
    }
    Err(Error::Device(format!("its limits are too low: {}; open it with `Limits::default()`", too_low.join(", "))))
}
