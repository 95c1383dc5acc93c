//! A material as a `UsdPreviewSurface` and its textures.

use std::fmt::{self, Write};

use super::texture_files::TextureFiles;
use crate::appearance::{AlphaMode, Material, Texture, TextureSlot, UvTransform, Wrap};

/// The primvars of the two sets of texture coordinates.
pub(super) const TEXCOORD_PRIMVARS: [&str; 2] = ["st", "st1"];

/// Writes the prim at `path`.
pub(super) fn write_material(
    out: &mut String,
    path: &str,
    material: &Material,
    files: &mut TextureFiles,
) -> fmt::Result {
    let ([red, green, blue, alpha], emissive) = (material.base_colour, material.emissive);
    let mut inputs = vec![
        format!("color3f inputs:diffuseColor = ({red}, {green}, {blue})"),
        format!("color3f inputs:emissiveColor = ({}, {}, {})", emissive[0], emissive[1], emissive[2]),
        format!("float inputs:metallic = {}", material.metallic),
        format!("float inputs:roughness = {}", material.roughness),
        "token outputs:surface".into(),
    ];
    let is_opaque = material.alpha_mode == AlphaMode::Opaque;
    inputs.extend((!is_opaque).then(|| format!("float inputs:opacity = {alpha}")));
    if let AlphaMode::Mask(cutoff) = material.alpha_mode {
        inputs.push(format!("float inputs:opacityThreshold = {cutoff}"));
    }
    writeln!(out, "        def Material \"{}\"\n        {{", path.rsplit('/').next().unwrap_or_default())?;
    writeln!(out, "            token outputs:surface.connect = <{path}/surface.outputs:surface>")?;
    for (slot, texture) in &material.textures {
        let (slope, occlusion) = (material.normal_scale, material.occlusion_strength);
        let (kind, input, scale, bias) = match slot {
            TextureSlot::BaseColour => ("color3f", "diffuseColor", material.base_colour, [0.0; 4]),
            TextureSlot::Emissive => {
                ("color3f", "emissiveColor", [emissive[0], emissive[1], emissive[2], 1.0], [0.0; 4])
            }
            TextureSlot::Metallic => ("float", "metallic", [material.metallic; 4], [0.0; 4]),
            TextureSlot::Roughness => ("float", "roughness", [material.roughness; 4], [0.0; 4]),
            TextureSlot::Normal => {
                ("normal3f", "normal", [2.0 * slope, 2.0 * slope, 2.0, 1.0], [-slope, -slope, -1.0, 0.0])
            }
            TextureSlot::Occlusion => ("float", "occlusion", [occlusion; 4], [1.0 - occlusion; 4]),
            TextureSlot::Opacity => continue,
        };
        let output = if kind == "float" { ["r", "g", "b", "a"][texture.channel] } else { "rgb" };
        inputs.push(format!("{kind} inputs:{input}.connect = <{path}/{input}.outputs:{output}>"));
        let tuple = |[x, y, z, w]: [f32; 4]| format!("({x}, {y}, {z}, {w})");
        let [wrap_s, wrap_t] = texture.wrap.map(|wrap| match wrap {
            Wrap::Repeat => "repeat",
            Wrap::Clamp => "clamp",
            Wrap::Mirror => "mirror",
        });
        let mut lines = vec![
            format!("asset inputs:file = @./{}@", files.add(&texture.image, None)),
            format!("token inputs:sourceColorSpace = \"{}\"", if kind == "color3f" { "sRGB" } else { "raw" }),
            format!("token inputs:wrapS = \"{wrap_s}\""),
            format!("token inputs:wrapT = \"{wrap_t}\""),
            format!("float4 inputs:scale = {}", tuple(scale)),
            format!("float4 inputs:bias = {}", tuple(bias)),
            format!("float2 inputs:st.connect = <{path}/{}.outputs:result>", write_mapping(out, path, input, texture)?),
            format!("{} outputs:{output}", if kind == "float" { "float" } else { "float3" }),
        ];
        if *slot == TextureSlot::BaseColour && !is_opaque {
            inputs.push(format!("float inputs:opacity.connect = <{path}/{input}.outputs:a>"));
            lines.push("float outputs:a".into());
        }
        write_shader(out, input, "UsdUVTexture", &lines)?;
    }
    write_shader(out, "surface", "UsdPreviewSurface", &inputs)?;
    writeln!(out, "        }}")
}

/// Writes the shaders that give the texture of an input its coordinates, and returns the last one's name.
fn write_mapping(out: &mut String, path: &str, input: &str, texture: &Texture) -> Result<String, fmt::Error> {
    let (reader, result) = (format!("{input}_st"), String::from("float2 outputs:result"));
    let primvar = format!("string inputs:varname = \"{}\"", TEXCOORD_PRIMVARS[texture.texcoord_set]);
    write_shader(out, &reader, "UsdPrimvarReader_float2", &[primvar, result.clone()])?;
    if texture.transform == UvTransform::IDENTITY {
        return Ok(reader);
    }
    let UvTransform { scale, rotation, offset } = texture.transform;
    let lines = [
        format!("float2 inputs:in.connect = <{path}/{reader}.outputs:result>"),
        format!("float2 inputs:scale = ({}, {})", scale[0], scale[1]),
        format!("float inputs:rotation = {}", rotation.to_degrees()),
        format!("float2 inputs:translation = ({}, {})", offset[0], offset[1]),
        result,
    ];
    let name = format!("{input}_transform");
    write_shader(out, &name, "UsdTransform2d", &lines).map(|()| name)
}

fn write_shader(out: &mut String, name: &str, id: &str, lines: &[String]) -> fmt::Result {
    writeln!(
        out,
        "            def Shader \"{name}\"\n            {{\n                uniform token info:id = \"{id}\""
    )?;
    lines.iter().try_for_each(|line| writeln!(out, "                {line}"))?;
    writeln!(out, "            }}")
}
