//! Materials in the metallic-roughness model, which glTF, USD and MTL's PBR statements share.

use std::collections::BTreeMap;

use glam::Vec2;

use super::image::Image;

/// MTL's specular exponent at a roughness of 0, as Blender has it.
pub(crate) const MTL_MAX_EXPONENT: f32 = 1000.0;

/// A surface's colours and textures. Colours are linear, and each texture multiplies its factor.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Material {
    /// Any text.
    pub name: String,
    /// RGB and opacity.
    pub base_colour: [f32; 4],
    /// From 0 to 1.
    pub metallic: f32,
    /// From 0 to 1.
    pub roughness: f32,
    /// The light that it gives off, from 0 to 1.
    pub emissive: [f32; 3],
    /// Scales the slopes of the normal map.
    pub normal_scale: f32,
    /// How much of the occlusion map applies, from 0 to 1.
    pub occlusion_strength: f32,
    /// What the opacity does.
    pub alpha_mode: AlphaMode,
    /// Whether the back of a face is drawn.
    pub double_sided: bool,
    /// The texture in each slot that has one.
    pub textures: BTreeMap<TextureSlot, Texture>,
    pub(crate) gltf_extensions: GltfExtensions,
    /// MTL statements of numbers that no field holds, such as `Ks`. The MTL writer repeats them.
    pub(crate) mtl_statements: BTreeMap<&'static str, Vec<f32>>,
}

impl Material {
    /// White, matt, opaque and double-sided.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            base_colour: [1.0; 4],
            metallic: 0.0,
            roughness: 1.0,
            emissive: [0.0; 3],
            normal_scale: 1.0,
            occlusion_strength: 1.0,
            alpha_mode: AlphaMode::Opaque,
            double_sided: true,
            textures: BTreeMap::new(),
            gltf_extensions: GltfExtensions::default(),
            mtl_statements: BTreeMap::new(),
        }
    }

    /// Puts a texture in a slot.
    #[must_use]
    pub fn with_texture(mut self, slot: TextureSlot, texture: Texture) -> Self {
        self.textures.insert(slot, texture);
        self
    }

    pub(crate) fn all_textures(&self) -> impl Iterator<Item = &Texture> {
        self.textures.values().chain(self.gltf_extensions.textures.values())
    }
}

/// A glTF material's `KHR_materials_*` extensions, such as sheen. The glTF writer repeats them.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct GltfExtensions {
    /// Each extension's object, without its textures.
    pub factors: serde_json::Map<String, serde_json::Value>,
    /// By extension and key.
    pub textures: BTreeMap<(String, String), Texture>,
}

/// What a material's opacity does.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum AlphaMode {
    /// Nothing.
    Opaque,
    /// The surface has a hole wherever its opacity is under this cutoff.
    Mask(f32),
    /// The surface is blended with what is behind it.
    Blend,
}

/// What a texture gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum TextureSlot {
    /// sRGB, with the opacity in alpha.
    BaseColour,
    /// One channel.
    Metallic,
    /// One channel.
    Roughness,
    /// A tangent-space normal map, with green along v.
    Normal,
    /// One channel.
    Occlusion,
    /// sRGB.
    Emissive,
    /// One channel. Loading a scene moves it into the base colour's alpha.
    #[doc(hidden)]
    Opacity,
}

/// An image, and how it lies on a mesh.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Texture {
    /// The texels.
    pub image: Image,
    /// Along u and v.
    pub wrap: [Wrap; 2],
    /// Whether texels are drawn as squares, with no interpolation.
    pub is_nearest: bool,
    /// Which of a corner's two sets of texture coordinates it uses.
    pub(crate) texcoord_set: usize,
    /// For a slot of one channel: 0 to 3 for red, green, blue and alpha.
    pub(crate) channel: usize,
    pub(crate) transform: UvTransform,
}

impl Texture {
    /// An image that repeats, on the first set of texture coordinates.
    pub fn new(image: Image) -> Self {
        let transform = UvTransform::IDENTITY;
        Self { image, wrap: [Wrap::Repeat; 2], is_nearest: false, texcoord_set: 0, channel: 0, transform }
    }

    /// The place in the image of a corner with these [texture coordinates](super::Corner::texcoords). v runs up.
    pub fn locate(&self, texcoords: [[f32; 2]; 2]) -> [f32; 2] {
        self.transform.apply(texcoords[self.texcoord_set])
    }
}

/// What lies beyond an image's edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Wrap {
    /// The image again.
    Repeat,
    /// The texels of the edge.
    Clamp,
    /// The image again, mirrored.
    Mirror,
}

/// Scales texture coordinates, then rotates them anticlockwise, then offsets them, with v running up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct UvTransform {
    pub scale: [f32; 2],
    /// In radians.
    pub rotation: f32,
    pub offset: [f32; 2],
}

impl UvTransform {
    pub const IDENTITY: Self = Self { scale: [1.0; 2], rotation: 0.0, offset: [0.0; 2] };

    pub fn apply(&self, texcoord: [f32; 2]) -> [f32; 2] {
        let scaled = Vec2::from(texcoord) * Vec2::from(self.scale);
        (Vec2::from_angle(self.rotation).rotate(scaled) + Vec2::from(self.offset)).into()
    }

    /// Takes the numbers to be those of `KHR_texture_transform`, whose v runs down, and converts them.
    pub fn with_v_up(self) -> Self {
        let (sin, cos) = self.rotation.sin_cos();
        let [u, v] = self.offset;
        Self { offset: [u + sin * self.scale[1], 1.0 - v - cos * self.scale[1]], ..self }
    }

    /// The numbers of `KHR_texture_transform`.
    pub fn with_v_down(self) -> Self {
        let (sin, cos) = self.rotation.sin_cos();
        let [u, v] = self.offset;
        Self { offset: [u - sin * self.scale[1], 1.0 - v - cos * self.scale[1]], ..self }
    }
}

pub(crate) fn srgb_to_linear(value: f32) -> f32 {
    if value <= 0.04045 { value / 12.92 } else { ((f64::from(value) + 0.055) / 1.055).powf(2.4) as f32 }
}

pub(crate) fn linear_to_srgb(value: f32) -> f32 {
    if value <= 0.003_130_8 { value * 12.92 } else { (1.055 * f64::from(value).powf(1.0 / 2.4) - 0.055) as f32 }
}
