//! A glTF file's materials and images. They are read from plain JSON, so that a fault in one loses only that value.

use base64::Engine;
use serde_json::Value;

use super::document::Document;
use crate::appearance::{AlphaMode, GltfExtensions, Image, Material, Texture, TextureSlot, UvTransform, Wrap};

// The specification's codes for samplers.
const NEAREST: u64 = 9728;
const CLAMP_TO_EDGE: u64 = 33071;
const MIRRORED_REPEAT: u64 = 33648;

/// Replaces the metallic-roughness model, and few readers have it, so it is converted.
const SPECULAR_GLOSSINESS: &str = "KHR_materials_pbrSpecularGlossiness";

pub(super) fn read_materials(document: &Document) -> Vec<Material> {
    let json = &document.json;
    // Images may overlap in a buffer, so a limit keeps their copies to the size of the file.
    let mut bytes_left = 2 * document.buffer_bytes();
    let images: Vec<_> =
        entries(&json["images"]).map(|(index, image)| read_image(document, index, image, &mut bytes_left)).collect();
    let texture = |info: &Value| read_texture(json, &images, info);
    entries(&json["materials"]).map(|(index, material)| read_material(index, material, texture)).collect()
}

fn entries(list: &Value) -> impl Iterator<Item = (usize, &Value)> {
    list.as_array().into_iter().flatten().enumerate()
}

fn index(value: &Value) -> Option<usize> {
    value.as_u64()?.try_into().ok()
}

fn number(value: &Value) -> Option<f32> {
    value.as_f64().map(|number| number as f32).filter(|number| number.abs() < 1e9)
}

fn fraction(value: &Value, default: f32) -> f32 {
    number(value).map_or(default, |number| number.clamp(0.0, 1.0))
}

fn read_image(document: &Document, at: usize, image: &Value, bytes_left: &mut usize) -> Image {
    let bytes = match image["uri"].as_str() {
        Some(uri) if uri.starts_with("data:") => {
            uri.split_once(";base64,").and_then(|(_, text)| base64::prelude::BASE64_STANDARD.decode(text).ok())
        }
        Some(uri) => return Image::external(percent_encoding::percent_decode_str(uri).decode_utf8_lossy()),
        None => index(&image["bufferView"]).and_then(|view| document.view_bytes(view)).and_then(|bytes| {
            *bytes_left = bytes_left.checked_sub(bytes.len())?;
            Some(bytes.to_vec())
        }),
    };
    let name = image["name"].as_str().filter(|name| !name.is_empty());
    Image::embedded(name.map_or_else(|| format!("image_{at}"), String::from), bytes.unwrap_or_default())
}

fn read_texture(json: &Value, images: &[Image], info: &Value) -> Option<Texture> {
    let texture = &json["textures"][index(&info["index"])?];
    // A WebP or KTX2 image is named by an extension. It is taken so that loading can say what to do about it.
    let of_extension = || texture["extensions"].as_object()?.values().find_map(|extension| index(&extension["source"]));
    let image = index(&texture["source"]).or_else(of_extension).and_then(|source| images.get(source));
    let mut result =
        Texture::new(image.cloned().unwrap_or_else(|| Image::embedded(info["index"].to_string(), Vec::new())));
    let sampler = &json["samplers"][index(&texture["sampler"]).unwrap_or(usize::MAX)];
    result.wrap = ["wrapS", "wrapT"].map(|key| match sampler[key].as_u64() {
        Some(CLAMP_TO_EDGE) => Wrap::Clamp,
        Some(MIRRORED_REPEAT) => Wrap::Mirror,
        _ => Wrap::Repeat,
    });
    result.is_nearest = sampler["magFilter"] == NEAREST;
    let transform = &info["extensions"]["KHR_texture_transform"];
    result.texcoord_set = index(&transform["texCoord"]).or(index(&info["texCoord"])).unwrap_or(0).min(1);
    let pair = |key: &str, default| [0, 1].map(|axis| number(&transform[key][axis]).unwrap_or(default));
    let rotation = number(&transform["rotation"]).unwrap_or(0.0);
    result.transform = UvTransform { scale: pair("scale", 1.0), rotation, offset: pair("offset", 0.0) }.with_v_up();
    Some(result)
}

fn read_material(at: usize, json: &Value, texture: impl Fn(&Value) -> Option<Texture>) -> Material {
    let name = json["name"].as_str().filter(|name| !name.is_empty());
    let (pbr, glossy) = (&json["pbrMetallicRoughness"], &json["extensions"][SPECULAR_GLOSSINESS]);
    let (colour, colour_texture, metallic, roughness) = if glossy.is_object() {
        (&glossy["diffuseFactor"], &glossy["diffuseTexture"], 0.0, 1.0 - fraction(&glossy["glossinessFactor"], 1.0))
    } else {
        let [metallic, roughness] = ["metallicFactor", "roughnessFactor"].map(|key| fraction(&pbr[key], 1.0));
        (&pbr["baseColorFactor"], &pbr["baseColorTexture"], metallic, roughness)
    };
    let textures = [
        (TextureSlot::BaseColour, colour_texture, 0),
        (TextureSlot::Roughness, &pbr["metallicRoughnessTexture"], 1),
        (TextureSlot::Metallic, &pbr["metallicRoughnessTexture"], 2),
        (TextureSlot::Normal, &json["normalTexture"], 0),
        (TextureSlot::Occlusion, &json["occlusionTexture"], 0),
        (TextureSlot::Emissive, &json["emissiveTexture"], 0),
    ];
    let textures =
        textures.into_iter().filter_map(|(slot, info, channel)| Some((slot, Texture { channel, ..texture(info)? })));
    Material {
        base_colour: [0, 1, 2, 3].map(|channel| fraction(&colour[channel], 1.0)),
        metallic,
        roughness,
        emissive: [0, 1, 2].map(|channel| fraction(&json["emissiveFactor"][channel], 0.0)),
        normal_scale: number(&json["normalTexture"]["scale"]).unwrap_or(1.0),
        occlusion_strength: fraction(&json["occlusionTexture"]["strength"], 1.0),
        alpha_mode: match json["alphaMode"].as_str() {
            Some("MASK") => AlphaMode::Mask(fraction(&json["alphaCutoff"], 0.5)),
            Some("BLEND") => AlphaMode::Blend,
            _ => AlphaMode::Opaque,
        },
        double_sided: json["doubleSided"] == true,
        textures: textures.collect(),
        gltf_extensions: read_extensions(&json["extensions"], &texture),
        ..Material::new(name.map_or_else(|| format!("material_{at}"), String::from))
    }
}

fn read_extensions(json: &Value, texture: impl Fn(&Value) -> Option<Texture>) -> GltfExtensions {
    let mut extensions = GltfExtensions::default();
    let is_kept = |(name, _): &(&String, &Value)| name.starts_with("KHR_materials_") && *name != SPECULAR_GLOSSINESS;
    for (name, extension) in json.as_object().into_iter().flatten().filter(is_kept) {
        let Some(mut factors) = extension.as_object().cloned() else { continue };
        factors.retain(|key, value| {
            extensions.textures.extend(texture(value).map(|texture| ((name.clone(), key.clone()), texture)));
            !value.is_object()
        });
        extensions.factors.insert(name.clone(), factors.into());
    }
    extensions
}
