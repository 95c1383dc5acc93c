//! RADV's compiler, through plain Vulkan. With `RADV_FORCE_FAMILY` it offers a device that runs nothing, which wgpu
//! cannot open.

use std::collections::HashMap;
use std::error::Error;

use ash::khr::pipeline_executable_properties as executables;
use ash::vk;

pub struct Buffer {
    pub group: u32,
    pub binding: u32,
    pub is_uniform: bool,
}

/// Its Vulkan objects last until the process ends.
pub struct Compiler {
    pub name: String,
    device: ash::Device,
    executables: executables::Device,
    _library: ash::Entry,
}

impl Compiler {
    pub fn new() -> Result<Self, Box<dyn Error>> {
        // SAFETY: each call gets handles that the calls before it returned, and structures that outlive it.
        unsafe {
            let library = ash::Entry::load()?;
            let application = vk::ApplicationInfo::default().api_version(vk::API_VERSION_1_3);
            let instance =
                library.create_instance(&vk::InstanceCreateInfo::default().application_info(&application), None)?;
            let name = |device| {
                let properties = instance.get_physical_device_properties(device);
                properties.device_name_as_c_str().map(|name| name.to_string_lossy().into_owned()).unwrap_or_default()
            };
            let physical =
                instance.enumerate_physical_devices()?.into_iter().find(|&device| name(device).contains("RADV"));
            let physical = physical.ok_or("RADV offers no device; it needs Mesa 25")?;

            let queues = [vk::DeviceQueueCreateInfo::default().queue_priorities(&[1.0])];
            let extensions = [executables::NAME.as_ptr(), ash::ext::robustness2::NAME.as_ptr()];
            let features = vk::PhysicalDeviceFeatures::default().robust_buffer_access(true);
            let mut robustness = vk::PhysicalDeviceRobustness2FeaturesEXT::default().robust_buffer_access2(true);
            let mut statistics =
                vk::PhysicalDevicePipelineExecutablePropertiesFeaturesKHR::default().pipeline_executable_info(true);
            let info = vk::DeviceCreateInfo::default()
                .queue_create_infos(&queues)
                .enabled_extension_names(&extensions)
                .enabled_features(&features)
                .push_next(&mut robustness)
                .push_next(&mut statistics);
            let device = instance.create_device(physical, &info, None)?;
            let executables = executables::Device::new(&instance, &device);
            Ok(Self { name: name(physical), device, executables, _library: library })
        }
    }

    /// The compiler's statistics of a kernel, by name.
    pub fn statistics(&self, code: &[u32], buffers: &[Buffer]) -> Result<HashMap<String, u64>, Box<dyn Error>> {
        let bindings = |group| {
            let describe = |buffer: &Buffer| {
                let kinds = [vk::DescriptorType::STORAGE_BUFFER, vk::DescriptorType::UNIFORM_BUFFER];
                vk::DescriptorSetLayoutBinding::default()
                    .binding(buffer.binding)
                    .descriptor_type(kinds[usize::from(buffer.is_uniform)])
                    .descriptor_count(1)
                    .stage_flags(vk::ShaderStageFlags::COMPUTE)
            };
            buffers.iter().filter(|buffer| buffer.group == group).map(describe).collect::<Vec<_>>()
        };
        // SAFETY: as in `new`. Every statistic of RADV is a `u64`.
        unsafe {
            let set = |group| {
                let bindings = bindings(group);
                self.device.create_descriptor_set_layout(
                    &vk::DescriptorSetLayoutCreateInfo::default().bindings(&bindings),
                    None,
                )
            };
            let sets = [set(0)?, set(1)?, set(2)?];
            let layout = self
                .device
                .create_pipeline_layout(&vk::PipelineLayoutCreateInfo::default().set_layouts(&sets), None)?;
            let module = self.device.create_shader_module(&vk::ShaderModuleCreateInfo::default().code(code), None)?;
            let stage =
                vk::PipelineShaderStageCreateInfo::default().stage(vk::ShaderStageFlags::COMPUTE).module(module);
            let info = vk::ComputePipelineCreateInfo::default()
                .flags(vk::PipelineCreateFlags::CAPTURE_STATISTICS_KHR)
                .stage(stage.name(c"main"))
                .layout(layout);
            let pipelines = self.device.create_compute_pipelines(vk::PipelineCache::null(), &[info], None);
            let executable =
                vk::PipelineExecutableInfoKHR::default().pipeline(pipelines.map_err(|failed| failed.1)?[0]);
            let statistics = self.executables.get_pipeline_executable_statistics(&executable)?;
            statistics
                .iter()
                .map(|entry| Ok((entry.name_as_c_str()?.to_string_lossy().into(), entry.value.u64)))
                .collect()
        }
    }
}
