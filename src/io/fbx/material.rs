//! An FBX file's materials, as metallic-roughness ones, and its textures, embedded or beside it.

use std::collections::{BTreeMap, HashMap};

use glam::{EulerRot, Vec3};
use ufbx::MaterialMap;

use super::convert::{rotation, vector};
use crate::appearance::{AlphaMode, Image, Material, Texture, TextureSlot, UvTransform, Wrap};

pub(super) fn read_materials(scene: &ufbx::Scene) -> Vec<Material> {
    // Only one of the textures that share a file may hold its bytes.
    let images: Vec<_> = scene.texture_files.iter().map(read_image).collect();
    let mut set_indices = HashMap::new();
    for (index, set) in scene.meshes.iter().flat_map(|mesh| mesh.uv_sets.iter().take(2).enumerate()) {
        set_indices.entry(&*set.name).or_insert(index);
    }
    let is_from_blender = scene.metadata.exporter == ufbx::Exporter::BlenderBinary;
    let read_texture = |map: &MaterialMap| {
        // A layered or procedural texture stands for the first of its files.
        let texture = map.texture.as_ref()?.file_textures.first()?;
        let wrap = |mode| if mode == ufbx::WrapMode::Clamp { Wrap::Clamp } else { Wrap::Repeat };
        Some(Texture {
            wrap: [texture.wrap_u, texture.wrap_v].map(wrap),
            texcoord_set: set_indices.get(&*texture.uv_set).copied().unwrap_or(0),
            transform: read_transform(texture, is_from_blender),
            ..Texture::new(images.get(texture.file_index as usize)?.clone())
        })
    };
    scene.materials.iter().map(|material| read_material(material, read_texture)).collect()
}

fn read_image(file: &ufbx::TextureFile) -> Image {
    let path = [&file.relative_filename, &file.absolute_filename].into_iter().find(|path| !path.is_empty());
    let path = path.unwrap_or(&file.filename);
    if file.content.is_empty() {
        return Image::external(path.to_string());
    }
    let name = path.rsplit(['/', '\\']).next().unwrap_or_default();
    Image::embedded(name.rsplit_once('.').map_or(name, |(stem, _)| stem), file.content.to_vec())
}

fn read_transform(texture: &ufbx::Texture, is_from_blender: bool) -> UvTransform {
    let ufbx::Transform { translation, rotation: turn, scale } = texture.uv_transform;
    let angle = rotation(turn).to_euler(EulerRot::ZYX).0;
    // Blender writes the angle negated, and in radians where degrees belong.
    let rotation = if is_from_blender { -angle.to_degrees() } else { angle };
    let [scale, offset] = [scale, translation].map(|both| vector(both).truncate());
    // It also writes the scale's reciprocal.
    let scale = if is_from_blender { scale.recip() } else { scale };
    let is_sound = (scale + offset + rotation).is_finite() && scale.element_product() != 0.0;
    if is_sound { UvTransform { scale: scale.into(), rotation, offset: offset.into() } } else { UvTransform::IDENTITY }
}

fn read_material(from: &ufbx::Material, read_texture: impl Fn(&MaterialMap) -> Option<Texture>) -> Material {
    let (pbr, fbx) = (&from.pbr, &from.fbx);
    let slots = [
        (TextureSlot::BaseColour, &[&pbr.base_color][..]),
        (TextureSlot::Metallic, &[&pbr.metalness]),
        (TextureSlot::Roughness, &[&pbr.roughness]),
        (TextureSlot::Normal, &[&pbr.normal_map]),
        (TextureSlot::Occlusion, &[&pbr.ambient_occlusion]),
        (TextureSlot::Emissive, &[&pbr.emission_color]),
        (TextureSlot::Opacity, &[&pbr.opacity, &fbx.transparency_color, &fbx.transparency_factor]),
    ];
    let textures =
        slots.into_iter().filter_map(|(slot, maps)| Some((slot, maps.iter().find_map(|map| read_texture(map))?)));
    let mut textures: BTreeMap<_, _> = textures.collect();
    let base_image = textures.get(&TextureSlot::BaseColour).map(|base| base.image.identity());
    if let Some(opacity) =
        textures.get_mut(&TextureSlot::Opacity).filter(|own| Some(own.image.identity()) == base_image)
    {
        opacity.channel = 3;
    }
    // In FBX a texture takes the place of its value, where in glTF it multiplies it.
    let value = |map: &MaterialMap, slot, default| match value_of(map) {
        _ if textures.contains_key(&slot) => Vec3::ONE,
        value => value.unwrap_or(Vec3::splat(default)),
    };
    // A Phong material's opacity is a property of its own.
    let phong_opacity = ufbx::find_prop(&from.element.props, "Opacity").map(|prop| prop.value_vec4.x as f32);
    let opacity =
        value(&pbr.opacity, TextureSlot::Opacity, phong_opacity.filter(|x| (0.0..1.0).contains(x)).unwrap_or(1.0)).x;
    let emission = value_of(&pbr.emission_factor).map_or(1.0, |factor| factor.x);
    Material {
        base_colour: value(&pbr.base_color, TextureSlot::BaseColour, 1.0).extend(opacity).into(),
        metallic: value(&pbr.metalness, TextureSlot::Metallic, 0.0).x,
        roughness: value(&pbr.roughness, TextureSlot::Roughness, 1.0).x,
        emissive: (emission * value(&pbr.emission_color, TextureSlot::Emissive, 0.0)).into(),
        alpha_mode: if opacity < 1.0 { AlphaMode::Blend } else { AlphaMode::Opaque },
        textures,
        ..Material::new(from.element.name.to_string())
    }
}

/// A map's constant, from 0 to 1.
fn value_of(map: &MaterialMap) -> Option<Vec3> {
    let ufbx::Vec4 { x, y, z, .. } = map.value_vec4;
    let value = vector(ufbx::Vec3 { x, y, z });
    (map.has_value && value.is_finite()).then(|| value.clamp(Vec3::ZERO, Vec3::ONE))
}
