//! How a material's textures lie on a primitive: the set of texture coordinates, and `KHR_texture_transform`.

use glam::{Affine2, Vec2};
use serde_json::Value;

/// A material's textures. The first that it has decides the mapping, since a mesh keeps one set of coordinates.
const TEXTURES: [&str; 6] = [
    "/pbrMetallicRoughness/baseColorTexture",
    "/extensions/KHR_materials_pbrSpecularGlossiness/diffuseTexture",
    "/normalTexture",
    "/pbrMetallicRoughness/metallicRoughnessTexture",
    "/emissiveTexture",
    "/occlusionTexture",
];

pub(super) struct TextureMapping {
    /// The `n` of the attribute `TEXCOORD_n`.
    pub set: u32,
    transform: Affine2,
}

impl TextureMapping {
    pub fn of(material: &Value) -> Self {
        let texture = TEXTURES.iter().find_map(|pointer| material.pointer(pointer)).unwrap_or(&Value::Null);
        let transform = &texture["extensions"]["KHR_texture_transform"];
        let number = |value: &Value, default| value.as_f64().map_or(default, |number| number as f32);
        let pair = |key: &str, default| Vec2::from([0, 1].map(|axis| number(&transform[key][axis], default)));
        // The rotation is anticlockwise in an image whose v runs down.
        let angle = -number(&transform["rotation"], 0.0);
        Self {
            set: transform["texCoord"].as_u64().or(texture["texCoord"].as_u64()).unwrap_or(0) as u32,
            transform: Affine2::from_scale_angle_translation(pair("scale", 1.0), angle, pair("offset", 0.0)),
        }
    }

    /// Where a vertex with these coordinates lies on the texture. glTF's v runs down the image, and the result's up.
    pub fn apply(&self, texcoord: [f32; 2]) -> [f32; 2] {
        let [u, v] = self.transform.transform_point2(texcoord.into()).into();
        [u, 1.0 - v]
    }
}
