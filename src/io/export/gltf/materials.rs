//! A GLB file's materials, with their images in its binary chunk.

use std::collections::HashMap;

use serde_json::{Value, json};

use super::document::Document;
use crate::appearance::{AlphaMode, Image, Material, Pixels, Texture, TextureSlot, UvTransform, Wrap};

pub(super) struct Materials {
    /// The number of the attribute that holds each set of texture coordinates.
    pub texcoord_sets: [usize; 2],
    all: Vec<Material>,
    /// The file's index for each that it has so far. `None` is that of the faces with no material.
    added: HashMap<Option<usize>, usize>,
    images: Vec<Image>,
}

impl Materials {
    pub fn new(all: Vec<Material>, texcoord_sets: [usize; 2]) -> Self {
        Self { texcoord_sets, all, added: HashMap::new(), images: Vec::new() }
    }

    /// The file's index for one of the cache's materials, which is added if it is new.
    pub fn index(&mut self, document: &mut Document, material: Option<usize>) -> usize {
        if let Some(&index) = self.added.get(&material) {
            return index;
        }
        let json = match material {
            Some(index) => self.material(document, &self.all[index].clone()),
            None => json!({ "name": "cloth", "doubleSided": true, "pbrMetallicRoughness": { "metallicFactor": 0 } }),
        };
        *self.added.entry(material).or_insert(document.add("materials", json))
    }

    fn material(&mut self, document: &mut Document, material: &Material) -> Value {
        let fraction = |value: f32| if value.is_nan() { 0.0 } else { value.clamp(0.0, 1.0) };
        let mut json = json!({
            "name": material.name,
            "doubleSided": material.double_sided,
            "emissiveFactor": material.emissive.map(fraction),
            "pbrMetallicRoughness": {
                "baseColorFactor": material.base_colour.map(fraction),
                "metallicFactor": fraction(material.metallic),
                "roughnessFactor": fraction(material.roughness),
            },
        });
        match material.alpha_mode {
            AlphaMode::Opaque => {}
            AlphaMode::Mask(cutoff) => {
                (json["alphaMode"], json["alphaCutoff"]) = (json!("MASK"), json!(fraction(cutoff)))
            }
            AlphaMode::Blend => json["alphaMode"] = json!("BLEND"),
        }
        for (name, factors) in &material.gltf_extensions.factors {
            document.add_once("extensionsUsed", name.as_str());
            json["extensions"][name] = factors.clone();
        }
        for ((name, key), texture) in &material.gltf_extensions.textures {
            json["extensions"][name][key] = self.texture_info(document, texture);
        }
        if let Some(texture) = metallic_roughness(material) {
            json["pbrMetallicRoughness"]["metallicRoughnessTexture"] = self.texture_info(document, &texture);
        }
        for (slot, texture) in &material.textures {
            let (info, factor) = match slot {
                TextureSlot::BaseColour => (&mut json["pbrMetallicRoughness"]["baseColorTexture"], None),
                TextureSlot::Emissive => (&mut json["emissiveTexture"], None),
                TextureSlot::Normal => (&mut json["normalTexture"], Some(("scale", material.normal_scale))),
                TextureSlot::Occlusion => {
                    (&mut json["occlusionTexture"], Some(("strength", material.occlusion_strength)))
                }
                TextureSlot::Metallic | TextureSlot::Roughness | TextureSlot::Opacity => continue,
            };
            *info = self.texture_info(document, texture);
            factor.into_iter().for_each(|(key, value)| info[key] = value.into());
        }
        json
    }

    fn texture_info(&mut self, document: &mut Document, texture: &Texture) -> Value {
        let image = &texture.image;
        let source = self.images.iter().position(|known| known == image).unwrap_or_else(|| {
            self.images.push(image.clone());
            let (view, kind) = (document.add_view(image.bytes(), None), if image.is_jpeg() { "jpeg" } else { "png" });
            document
                .add("images", json!({ "name": image.name(), "mimeType": format!("image/{kind}"), "bufferView": view }))
        });
        // The specification's codes for wrapping, and for nearest, linear and trilinear filters.
        let [wrap_s, wrap_t] = texture.wrap.map(|wrap| match wrap {
            Wrap::Repeat => 10497,
            Wrap::Clamp => 33071,
            Wrap::Mirror => 33648,
        });
        let magnify = if texture.is_nearest { 9728 } else { 9729 };
        let sampler = json!({ "wrapS": wrap_s, "wrapT": wrap_t, "magFilter": magnify, "minFilter": 9987 });
        let sampler = document.add_once("samplers", sampler);
        let mut info =
            json!({ "index": document.add_once("textures", json!({ "source": source, "sampler": sampler })) });
        if texture.texcoord_set > 0 {
            info["texCoord"] = self.texcoord_sets[texture.texcoord_set].into();
        }
        if texture.transform != UvTransform::IDENTITY {
            const EXTENSION: &str = "KHR_texture_transform";
            let UvTransform { scale, rotation, offset } = texture.transform.with_v_down();
            document.add_once("extensionsUsed", EXTENSION);
            info["extensions"][EXTENSION] = json!({ "scale": scale, "rotation": rotation, "offset": offset });
        }
        info
    }
}

/// glTF has roughness in the green and metalness in the blue of one image. Separate maps are packed into one.
fn metallic_roughness(material: &Material) -> Option<Texture> {
    let maps = [TextureSlot::Roughness, TextureSlot::Metallic].map(|slot| material.textures.get(&slot));
    if let [Some(roughness), Some(metallic)] = maps
        && (&roughness.image, roughness.channel, metallic.channel) == (&metallic.image, 1, 2)
    {
        return Some(roughness.clone());
    }
    let first = maps[0].or(maps[1])?;
    let decoded = maps.map(|map| Some((map?.image.decode().ok()?, map?.channel)));
    let [green, blue] = decoded.each_ref().map(|map| map.as_ref().map(|(pixels, channel)| (pixels, *channel)));
    Some(Texture { image: Pixels::pack([None, green, blue, None]).encode(first.image.name()), ..first.clone() })
}
