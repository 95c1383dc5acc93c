//! Wavefront OBJ files, read without renumbering their vertices.

use super::numbers::numbers;
use super::polygons::{Corner, Polygons};
use crate::error::{Place, Result};

/// OBJ statements that do not affect the geometry.
const IGNORED: &[&str] = &["vn", "vp", "s", "mtllib", "usemtl", "maplib", "usemap", "mg", "lod", "bevel"];

pub(super) fn parse(text: &str, file: &Place) -> Result<Polygons> {
    let mut obj = Polygons::default();
    let (mut object, mut groups) = (String::new(), String::new());
    let mut unknown_lines = Vec::new();
    for (line, statement) in statements(text) {
        let (keyword, rest) = statement.split_once(char::is_whitespace).unwrap_or((&statement, ""));
        let error_here = |cause| file.on_line(line).error(cause);
        match keyword.to_ascii_lowercase().as_str() {
            "v" => {
                obj.positions.push(numbers(rest, 3).map_err(error_here)?);
                obj.colours.push(numbers(rest, 6).ok().map(|[_, _, _, red, green, blue]| [red, green, blue, 1.0]));
            }
            "vt" => obj.texcoords.push(numbers(rest, 1).map_err(error_here)?),
            "o" => (object, groups) = (rest.trim().into(), String::new()),
            "g" => groups = rest.trim().into(),
            kind @ ("f" | "l" | "p") => {
                corners(rest, &obj)
                    .and_then(|corners| obj.add_element(&corners, kind == "f", Some(line)))
                    .map_err(error_here)?;
                // A `g` line may list several groups, or be one name with spaces in it.
                for name in [object.as_str(), groups.as_str()].into_iter().chain(groups.split_whitespace()) {
                    obj.add_to_group(name);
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

fn corners(words: &str, obj: &Polygons) -> std::result::Result<Vec<Corner>, String> {
    let corner = |word: &str| {
        let mut parts = word.split('/');
        let vertex = index(parts.next().unwrap_or_default(), obj.positions.len())?;
        let texcoord = parts.next().filter(|part| !part.is_empty()).map(|part| index(part, obj.texcoords.len()));
        Ok((vertex, texcoord.transpose()?))
    };
    words.split_whitespace().map(corner).collect()
}

/// Each statement with the line that it starts on, without comments, and with continued lines joined.
fn statements(text: &str) -> impl Iterator<Item = (usize, String)> {
    let mut lines = (1..).zip(text.lines().map(|line| line.split('#').next().unwrap_or_default().trim()));
    std::iter::from_fn(move || {
        let (number, first) = lines.find(|(_, line)| !line.is_empty())?;
        let mut statement = first.to_owned();
        while statement.ends_with('\\') {
            statement.pop();
            statement.push(' ');
            statement += lines.next().map_or("", |(_, line)| line);
        }
        Some((number, statement))
    })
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
