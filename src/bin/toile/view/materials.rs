//! Materials on the GPU: their uniforms, and their textures with mipmaps.

use bytemuck::{Pod, Zeroable};
use toile::Gpu;
use toile::appearance::{AlphaMode, Image, Material, Texture, TextureSlot, Wrap};
use toile::wgpu::{self, util::DeviceExt};

/// Larger images are halved until they fit, as no picture is larger.
const MAX_TEXTURE_SIZE: u32 = 4096;

/// Must match `Material` in `shaders/view/material.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Uniforms {
    base_colour: [f32; 4],
    emissive: [f32; 3],
    normal_scale: f32,
    cutoff: f32,
    blends: f32,
    padding: [f32; 2],
}

/// Makes bind groups that share their images.
pub(super) struct Materials {
    gpu: Gpu,
    /// Each image so far, and whether it was taken as sRGB. No image is one white texel.
    textures: Vec<(Option<Image>, bool, wgpu::TextureView)>,
}

/// The uniforms, then a texture and a sampler for each of [`Materials::SLOTS`].
pub(super) fn material_layout(device: &wgpu::Device) -> wgpu::BindGroupLayout {
    let entry = |binding: u32| {
        let ty = match binding {
            0 => {
                wgpu::BindingType::Buffer { ty: Default::default(), has_dynamic_offset: false, min_binding_size: None }
            }
            1 | 3 | 5 => wgpu::BindingType::Texture {
                sample_type: wgpu::TextureSampleType::Float { filterable: true },
                view_dimension: wgpu::TextureViewDimension::D2,
                multisampled: false,
            },
            _ => wgpu::BindingType::Sampler(wgpu::SamplerBindingType::Filtering),
        };
        wgpu::BindGroupLayoutEntry { binding, visibility: wgpu::ShaderStages::FRAGMENT, ty, count: None }
    };
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
        label: None,
        entries: &[0, 1, 2, 3, 4, 5, 6].map(entry),
    })
}

impl Materials {
    /// The textures that are drawn.
    pub const SLOTS: [TextureSlot; 3] = [TextureSlot::BaseColour, TextureSlot::Normal, TextureSlot::Emissive];

    pub fn new(gpu: &Gpu) -> Self {
        Self { gpu: gpu.clone(), textures: Vec::new() }
    }

    /// No material is plain white, for a mesh that has only vertex colours.
    pub fn bind_group(&mut self, material: Option<&Material>) -> wgpu::BindGroup {
        let white = Material::new("");
        let material = material.unwrap_or(&white);
        let uniforms = Uniforms {
            base_colour: material.base_colour,
            emissive: material.emissive,
            normal_scale: if material.textures.contains_key(&TextureSlot::Normal) {
                material.normal_scale
            } else {
                0.0
            },
            cutoff: if let AlphaMode::Mask(cutoff) = material.alpha_mode { cutoff } else { 0.0 },
            blends: f32::from(material.alpha_mode == AlphaMode::Blend),
            padding: [0.0; 2],
        };
        let maps = Self::SLOTS.map(|slot| {
            let texture = material.textures.get(&slot);
            (self.view(texture.map(|texture| &texture.image), slot != TextureSlot::Normal), self.sampler(texture))
        });
        let (device, contents, usage) = (&self.gpu.device, bytemuck::bytes_of(&uniforms), wgpu::BufferUsages::UNIFORM);
        let uniforms = device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label: None, contents, usage });
        let maps = maps.iter().flat_map(|(view, sampler)| {
            [wgpu::BindingResource::TextureView(view), wgpu::BindingResource::Sampler(sampler)]
        });
        let resources = [uniforms.as_entire_binding()].into_iter().chain(maps);
        let entries: Vec<_> =
            (0..).zip(resources).map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource }).collect();
        device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &material_layout(device),
            entries: &entries,
        })
    }

    fn sampler(&self, texture: Option<&Texture>) -> wgpu::Sampler {
        let [address_mode_u, address_mode_v] =
            texture.map_or([Wrap::Clamp; 2], |texture| texture.wrap).map(|wrap| match wrap {
                Wrap::Clamp => wgpu::AddressMode::ClampToEdge,
                Wrap::Mirror => wgpu::AddressMode::MirrorRepeat,
                _ => wgpu::AddressMode::Repeat,
            });
        let is_nearest = texture.is_some_and(|texture| texture.is_nearest);
        self.gpu.device.create_sampler(&wgpu::SamplerDescriptor {
            address_mode_u,
            address_mode_v,
            mag_filter: if is_nearest { wgpu::FilterMode::Nearest } else { wgpu::FilterMode::Linear },
            min_filter: wgpu::FilterMode::Linear,
            mipmap_filter: wgpu::MipmapFilterMode::Linear,
            ..Default::default()
        })
    }

    fn view(&mut self, image: Option<&Image>, is_srgb: bool) -> wgpu::TextureView {
        if let Some((.., view)) = self.textures.iter().find(|known| (known.0.as_ref(), known.1) == (image, is_srgb)) {
            return view.clone();
        }
        let pixels = image.and_then(|image| image.decode().ok());
        let first = pixels.map_or(([1; 2], vec![[255; 4]]), |pixels| (pixels.size, pixels.rgba));
        let largest = MAX_TEXTURE_SIZE.min(self.gpu.device.limits().max_texture_dimension_2d);
        let levels = std::iter::successors(Some(first), |(size, texels)| {
            (*size != [1; 2]).then(|| halved(*size, texels, is_srgb))
        });
        let levels: Vec<_> = levels.filter(|([width, height], _)| *width.max(height) <= largest).collect();
        let [width, height] = levels[0].0;
        let descriptor = wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            mip_level_count: levels.len() as u32,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: if is_srgb { wgpu::TextureFormat::Rgba8UnormSrgb } else { wgpu::TextureFormat::Rgba8Unorm },
            usage: wgpu::TextureUsages::TEXTURE_BINDING,
            view_formats: &[],
            #[cfg(feature = "wgpu-31")]
            texture_binding_view_dimension: None,
        };
        let texels: Vec<_> = levels.into_iter().flat_map(|(_, texels)| texels).collect();
        let texture = self.gpu.device.create_texture_with_data(
            &self.gpu.queue,
            &descriptor,
            Default::default(),
            texels.as_flattened(),
        );
        let view = texture.create_view(&Default::default());
        self.textures.push((image.cloned(), is_srgb, view.clone()));
        view
    }
}

/// The next mipmap level, by a box filter. Colours are averaged as squares, which is close to linear light.
fn halved([width, height]: [u32; 2], texels: &[[u8; 4]], is_srgb: bool) -> ([u32; 2], Vec<[u8; 4]>) {
    let size = [width, height].map(|side| (side / 2).max(1));
    let texel = |x: u32, y: u32| {
        let four = [0, 1, 2, 3]
            .map(|k| texels[((2 * y + k / 2).min(height - 1) * width + (2 * x + k % 2).min(width - 1)) as usize]);
        [0, 1, 2, 3].map(|channel| {
            let values = four.iter().map(|texel| f32::from(texel[channel]));
            let mean = match is_srgb && channel < 3 {
                true => values.map(|value| value * value).sum::<f32>().sqrt() / 2.0,
                false => values.sum::<f32>() / 4.0,
            };
            (mean + 0.5) as u8
        })
    };
    (size, (0..size[1]).flat_map(|y| (0..size[0]).map(move |x| texel(x, y))).collect())
}
