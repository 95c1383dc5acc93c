//! The MTL writer. It follows Blender's use of the statements.

use std::collections::BTreeMap;
use std::fmt::{self, Write};

use super::texture_files::TextureFiles;
use crate::appearance::{AlphaMode, MTL_MAX_EXPONENT, Material, Texture, TextureSlot, Wrap};

/// The texture whose mapping is baked into a material's `vt`, as OBJ has one set of them and MTL no rotation.
pub(super) fn mapped_texture(material: &Material) -> Option<&Texture> {
    material.textures.values().next()
}

pub(super) fn write_material(
    out: &mut String,
    name: &str,
    material: &Material,
    files: &mut TextureFiles,
) -> fmt::Result {
    let ([red, green, blue, alpha], is_opaque) = (material.base_colour, material.alpha_mode == AlphaMode::Opaque);
    writeln!(out, "newmtl {name}\nKd {red} {green} {blue}")?;
    writeln!(out, "Ns {}", MTL_MAX_EXPONENT * (1.0 - material.roughness).powi(2))?;
    writeln!(out, "Pr {}\nPm {}", material.roughness, material.metallic)?;
    let [red, green, blue] = material.emissive;
    writeln!(out, "Ke {red} {green} {blue}\nd {}", if is_opaque { 1.0 } else { alpha })?;
    // Without these, Blender gives the surface no highlight.
    let mut statements = BTreeMap::from([("Ks", vec![0.5; 3]), ("illum", vec![2.0])]);
    statements.extend(material.mtl_statements.clone());
    for (keyword, values) in statements {
        writeln!(out, "{keyword} {}", values.iter().map(f32::to_string).collect::<Vec<_>>().join(" "))?;
    }
    for (slot, texture) in &material.textures {
        let one_channel = Some(texture.channel).filter(|&channel| channel != 0);
        let mut map = |keyword: &str, channel| {
            writeln!(out, "{keyword}{} {}", options(texture, material), files.add(&texture.image, channel))
        };
        match slot {
            TextureSlot::BaseColour if is_opaque || texture.image.is_jpeg() => map("map_Kd", None)?,
            TextureSlot::BaseColour => map("map_Kd", None).and(map("map_d", Some(3)))?,
            // Readers ignore a factor of zero beside a map.
            TextureSlot::Metallic if material.metallic == 0.0 => {}
            TextureSlot::Emissive if material.emissive == [0.0; 3] => {}
            TextureSlot::Metallic => map("map_Pm", one_channel)?,
            TextureSlot::Roughness => map("map_Pr", one_channel)?,
            TextureSlot::Normal => map(&format!("map_Bump -bm {}", material.normal_scale), None)?,
            TextureSlot::Emissive => map("map_Ke", None)?,
            TextureSlot::Occlusion | TextureSlot::Opacity => {}
        }
    }
    writeln!(out)
}

/// A map's wrapping, and its scale and offset from the coordinates that the OBJ file holds.
fn options(texture: &Texture, material: &Material) -> String {
    let mut options = String::from(if texture.wrap == [Wrap::Clamp; 2] { " -clamp on" } else { "" });
    let (own, baked) = (texture.transform, mapped_texture(material).unwrap_or(texture).transform);
    if own != baked && !baked.scale.contains(&0.0) {
        let [su, sv] = [0, 1].map(|axis| own.scale[axis] / baked.scale[axis]);
        let [ou, ov] = [own.offset[0] - su * baked.offset[0], own.offset[1] - sv * baked.offset[1]];
        options += &format!(" -o {ou} {ov} 0 -s {su} {sv} 1");
    }
    options
}
