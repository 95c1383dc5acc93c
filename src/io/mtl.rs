//! MTL files: the materials of an OBJ file, with the PBR statements, read as Blender writes them.

use std::collections::HashMap;

use super::numbers::number;
use super::statements::{name, statements};
use crate::appearance::{AlphaMode, Image, MTL_MAX_EXPONENT, Material, Texture, TextureSlot, Wrap};
use crate::error::Place;

/// Statements of numbers that only another MTL file can hold.
const REPEATED: &[&str] = &["Ka", "Ks", "Tf", "Ni", "Ps", "Pc", "Pcr", "aniso", "anisor", "illum"];

/// A map's options, each with the most words that follow it.
const OPTIONS: &[(&str, usize)] = &[
    ("-blendu", 1),
    ("-blendv", 1),
    ("-bm", 1),
    ("-boost", 1),
    ("-cc", 1),
    ("-clamp", 1),
    ("-colorspace", 1),
    ("-imfchan", 1),
    ("-mm", 2),
    ("-o", 3),
    ("-s", 3),
    ("-t", 3),
    ("-texres", 1),
    ("-type", 1),
];

/// The materials with a name in `wanted`, whose value is their place in `materials`. Gives a warning if lines were skipped.
/// `folder` is the file's own, relative to the OBJ file.
pub(super) fn parse(
    text: &str,
    file: &Place,
    folder: &str,
    wanted: &HashMap<String, u32>,
    materials: &mut [Option<Material>],
) -> Option<String> {
    let (mut current, mut has_roughness, mut skipped) = (None, false, Vec::new());
    for (line, statement) in statements(text) {
        let (keyword, rest) = statement.split_once(char::is_whitespace).unwrap_or((&statement, ""));
        if keyword.eq_ignore_ascii_case("newmtl") {
            (current, has_roughness) = (wanted.get(name(rest)).map(|&index| index as usize), false);
            current.into_iter().for_each(|index| materials[index] = Some(Material::new(name(rest))));
        } else if let Some(material) = current.and_then(|index| materials[index].as_mut()) {
            let keyword = keyword.to_ascii_lowercase();
            has_roughness |= keyword == "pr";
            if !(has_roughness && keyword == "ns") && apply(material, &keyword, rest, folder).is_none() {
                skipped.push(line);
            }
        }
    }
    materials.iter_mut().flatten().for_each(let_maps_show);
    let count = skipped.len();
    let cause =
        format!("skipped {count} line(s) that lack their numbers or file, of which this is the first; mend them");
    skipped.first().map(|&line| file.on_line(line).warning(cause))
}

/// Gives `None` if the statement is known and malformed.
fn apply(material: &mut Material, keyword: &str, rest: &str, folder: &str) -> Option<()> {
    let words = rest.split('#').next().unwrap_or_default().split_whitespace();
    let values: Vec<_> = words.skip_while(|word| *word == "-halo").map_while(finite).take(3).collect();
    let fraction = || values.first().map(|value| value.clamp(0.0, 1.0));
    let colour = || {
        let first = *values.first()?;
        Some([0, 1, 2].map(|channel| values.get(channel).unwrap_or(&first).clamp(0.0, 1.0)))
    };
    let slot = match keyword {
        "map_kd" => Some(TextureSlot::BaseColour),
        "map_ke" => Some(TextureSlot::Emissive),
        "map_d" => Some(TextureSlot::Opacity),
        "map_pr" | "map_ns" => Some(TextureSlot::Roughness),
        "map_pm" | "map_refl" => Some(TextureSlot::Metallic),
        "norm" | "map_bump" | "bump" | "map_kn" => Some(TextureSlot::Normal),
        _ => None,
    };
    if let Some(slot) = slot {
        let (texture, strength) = read_map(rest, folder)?;
        material.normal_scale = strength.filter(|_| slot == TextureSlot::Normal).unwrap_or(material.normal_scale);
        material.textures.insert(slot, texture);
        return Some(());
    }
    match keyword {
        "kd" => material.base_colour[..3].copy_from_slice(&colour()?),
        "ke" => material.emissive = colour()?,
        "pr" => material.roughness = fraction()?,
        "pm" => material.metallic = fraction()?,
        "ns" => material.roughness = 1.0 - (values.first()? / MTL_MAX_EXPONENT).clamp(0.0, 1.0).sqrt(),
        "d" => material.base_colour[3] = fraction()?,
        // Some exporters write `Tr 1` for an opaque surface, and nobody exports an invisible one.
        "tr" if fraction()? < 1.0 => material.base_colour[3] = 1.0 - fraction()?,
        _ => {
            let known = REPEATED.iter().find(|known| known.eq_ignore_ascii_case(keyword));
            material.mtl_statements.extend(known.filter(|_| !values.is_empty()).map(|&known| (known, values)));
        }
    }
    Some(())
}

fn finite(word: &str) -> Option<f32> {
    number(word).map(|value| value as f32).filter(|value| value.abs() < 1e9)
}

/// A map's options and file name, which may hold spaces. Also gives its bump multiplier.
fn read_map(statement: &str, folder: &str) -> Option<(Texture, Option<f32>)> {
    fn next_word(text: &str) -> (&str, &str) {
        text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim_start()))
    }
    let (mut rest, mut options) = (name(statement), HashMap::new());
    while let Some(&(option, most)) = OPTIONS.iter().find(|(option, _)| option.eq_ignore_ascii_case(next_word(rest).0))
    {
        let mut words = Vec::new();
        rest = next_word(rest).1;
        while words.is_empty() || (words.len() < most && finite(next_word(rest).0).is_some()) {
            let (word, after) = next_word(rest);
            words.push(word);
            rest = after;
        }
        options.insert(option, words);
    }
    let word = |option: &str, index: usize| options.get(option)?.get(index).copied();
    let value = |option, index| word(option, index).and_then(finite);
    let path = Some(rest.trim_matches('"')).filter(|path| !path.is_empty())?;
    let is_absolute = path.starts_with(['/', '\\']) || path.get(1..2) == Some(":");
    let mut texture = Texture::new(Image::external(if is_absolute { path.into() } else { format!("{folder}{path}") }));
    texture.transform.scale = [0, 1].map(|axis| value("-s", axis).unwrap_or(1.0));
    texture.transform.offset = [0, 1].map(|axis| value("-o", axis).unwrap_or(0.0));
    texture.channel = ["r", "g", "b", "m"].iter().position(|&name| word("-imfchan", 0) == Some(name)).unwrap_or(0);
    if word("-clamp", 0) == Some("on") {
        texture.wrap = [Wrap::Clamp; 2];
    }
    Some((texture, value("-bm", 0)))
}

/// A map multiplies its factor, but exporters write a factor of zero, or none, beside a map that replaces it.
fn let_maps_show(material: &mut Material) {
    let has = |slot| material.textures.contains_key(&slot);
    if has(TextureSlot::BaseColour) && material.base_colour[..3] == [0.0; 3] {
        material.base_colour[..3].fill(1.0);
    }
    if has(TextureSlot::Emissive) && material.emissive == [0.0; 3] {
        material.emissive = [1.0; 3];
    }
    if has(TextureSlot::Metallic) && material.metallic == 0.0 {
        material.metallic = 1.0;
    }
    if material.base_colour[3] < 1.0 {
        material.alpha_mode = AlphaMode::Blend;
    }
}
