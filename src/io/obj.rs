//! Wavefront OBJ files, read without renumbering their vertices.

use std::collections::HashMap;

use super::numbers::numbers;
use super::polygons::{Corner, Polygons};
use super::statements::{name, statements, without_comment};
use crate::error::{Place, Result};

/// OBJ statements that affect neither the geometry nor its look.
const IGNORED: &[&str] = &["vp", "s", "maplib", "usemap", "mg", "lod", "bevel"];

pub(super) fn parse(text: &str, file: &Place) -> Result<Polygons> {
    let mut obj = Polygons::default();
    let (mut object, mut groups) = (String::new(), String::new());
    let (mut unknown_lines, mut name_indices) = (Vec::new(), HashMap::new());
    let has_texcoords =
        text.lines().any(|line| line.trim_start().get(..2).is_some_and(|k| k.eq_ignore_ascii_case("vt")));
    for (line, statement) in statements(text) {
        let (keyword, words) = statement.split_once(char::is_whitespace).unwrap_or((&statement, ""));
        let rest = without_comment(words);
        let error_here = |cause| file.on_line(line).error(cause);
        let mut add_name = |obj: &mut Polygons| {
            let name = Some(name(words)).filter(|name| !name.is_empty())?;
            Some(*name_indices.entry(name.to_owned()).or_insert_with(|| obj.names.add_name(name)))
        };
        match without_comment(keyword).to_ascii_lowercase().as_str() {
            "v" => {
                obj.positions.push(numbers(rest, 3).map_err(error_here)?);
                obj.colours.push(numbers(rest, 6).ok().map(|[_, _, _, red, green, blue]| [red, green, blue, 1.0]));
            }
            "vt" => obj.texcoords.push(numbers(rest, 1).map_err(error_here)?),
            // Exporters write NaN for the normal of a face with no area.
            "vn" => obj.normals.push(numbers(rest, 3).unwrap_or_default()),
            "o" => {
                (object, groups) = (name(words).into(), String::new());
                (obj.labels.object, obj.labels.group) = (add_name(&mut obj), None);
            }
            "g" => (groups, obj.labels.group) = (name(words).into(), add_name(&mut obj)),
            "mtllib" => obj.material_libraries.push((line, name(words).into())),
            "usemtl" => obj.use_material(name(words)),
            kind @ ("f" | "l" | "p") => {
                let (corners, normals) = corners(rest, &obj, has_texcoords).map_err(error_here)?;
                obj.add_element(&corners, kind == "f", Some(line)).map_err(error_here)?;
                obj.set_normals(&normals);
                // A `g` line may list several groups, or be one name with spaces in it. What follows ` #` may be a comment.
                let uncommented = object.split(" #").take(1);
                for name in [object.as_str(), &groups].into_iter().chain(uncommented).chain(groups.split_whitespace()) {
                    obj.add_to_group(name.trim());
                }
            }
            known if IGNORED.contains(&known) => {}
            _ => unknown_lines.push((line, keyword.chars().take(24).collect::<String>())),
        }
    }
    if let Some((line, keyword)) = unknown_lines.first() {
        let cause = format!(
            "skipped {} line(s) that are no OBJ mesh statement; this first one starts with {keyword:?}",
            unknown_lines.len()
        );
        obj.warnings.push(file.on_line(*line).warning(cause));
    }
    obj.check_indices(file)?;
    Ok(obj)
}

/// An element's corners, and their normals. Some exporters write an index for texture coordinates or normals that
/// they leave out, or write 0 for it.
fn corners(
    words: &str,
    obj: &Polygons,
    has_texcoords: bool,
) -> std::result::Result<(Vec<Corner>, Vec<Option<usize>>), String> {
    let corner = |word: &str| {
        let mut parts = word.split('/');
        let vertex = index(parts.next().unwrap_or_default(), obj.positions.len())?;
        let texcoord = parts.next().filter(|part| has_texcoords && !["", "0"].contains(part));
        let texcoord = texcoord.map(|part| index(part, obj.texcoords.len())).transpose()?;
        Ok(((vertex, texcoord), parts.next().and_then(|part| index(part, obj.normals.len()).ok())))
    };
    words.split_whitespace().map(corner).collect()
}

/// Converts an OBJ index to count from 0. A negative index counts back from the `count` items read so far.
fn index(word: &str, count: usize) -> std::result::Result<usize, String> {
    match word.parse::<isize>() {
        Ok(forward @ 1..) => Ok(forward as usize - 1),
        Ok(back @ ..=-1) => count
            .checked_add_signed(back)
            .ok_or_else(|| format!("index {back} reaches back past the {count} before it")),
        _ => Err(format!("{word:?} is not an index; OBJ counts from 1, in whole numbers")),
    }
}
