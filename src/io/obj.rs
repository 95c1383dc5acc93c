//! Wavefront OBJ files, read without renumbering their vertices.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::Path;

use glam::Vec3;

use super::polygon::triangulate;
use super::{Place, Selection, read_text, suggest};
use crate::error::{Error, Result};
use crate::mesh::Mesh;
use crate::pose::REACH;

/// Statements that say nothing of the shape.
const IGNORED: &[&str] = &["vn", "vp", "s", "mtllib", "usemtl", "maplib", "usemap", "mg", "lod", "bevel"];

#[derive(Default)]
pub(crate) struct Obj {
    positions: Vec<[f32; 3]>,
    colours: Vec<Option<[f32; 4]>>,
    texcoords: Vec<[f32; 2]>,
    /// Each corner's vertex and texture coordinate.
    corners: Vec<(usize, Option<usize>)>,
    elements: Vec<Element>,
    /// Each group's or object's elements.
    groups: BTreeMap<String, Vec<usize>>,
    pub warnings: Vec<String>,
}

/// A face, or a line or points, which only put their vertices in a group.
struct Element {
    corners: Range<usize>,
    is_face: bool,
    line: usize,
}

impl Obj {
    pub fn load(path: &Path, named_at: &Place) -> Result<Self> {
        Self::parse(&read_text(path, named_at)?, &Place::whole(path.display()))
    }

    pub fn parse(text: &str, file: &Place) -> Result<Self> {
        let mut obj = Self::default();
        let (mut object, mut groups) = (String::new(), String::new());
        let mut strays = Vec::new();
        for (line, statement) in statements(text) {
            let (keyword, rest) = statement.split_once(char::is_whitespace).unwrap_or((&statement, ""));
            let fault = |cause| file.on_line(line).error(cause);
            match keyword.to_ascii_lowercase().as_str() {
                "v" => {
                    obj.positions.push(numbers(rest, 3).map_err(fault)?);
                    obj.colours.push(numbers(rest, 6).ok().map(|[_, _, _, red, green, blue]| [red, green, blue, 1.0]));
                }
                "vt" => obj.texcoords.push(numbers(rest, 1).map_err(fault)?),
                "o" => (object, groups) = (rest.trim().into(), String::new()),
                "g" => groups = rest.trim().into(),
                kind @ ("f" | "l" | "p") => {
                    obj.add_element(rest, kind == "f", line).map_err(fault)?;
                    // A `g` line may list several groups, or be one name with spaces in it.
                    for name in [object.as_str(), groups.as_str()].into_iter().chain(groups.split_whitespace()) {
                        obj.add_to_group(name);
                    }
                }
                known if IGNORED.contains(&known) => {}
                _ => strays.push((line, keyword.chars().take(24).collect::<String>())),
            }
        }
        if let Some((line, keyword)) = strays.first() {
            let cause = format!(
                "skipped {} line(s) that are no OBJ mesh statement; this first one starts with {keyword:?}",
                strays.len()
            );
            obj.warnings.push(file.on_line(*line).warning(cause));
        }
        obj.check_indices(file)?;
        Ok(obj)
    }

    fn add_element(&mut self, corners: &str, is_face: bool, line: usize) -> std::result::Result<(), String> {
        let first = self.corners.len();
        for corner in corners.split_whitespace() {
            let mut parts = corner.split('/');
            let vertex = index(parts.next().unwrap_or_default(), self.positions.len())?;
            let texcoord = parts.next().filter(|part| !part.is_empty()).map(|part| index(part, self.texcoords.len()));
            self.corners.push((vertex, texcoord.transpose()?));
        }
        let count = self.corners.len() - first;
        if is_face && count < 3 {
            return Err(format!("this face has {count} corner(s), but needs at least 3; is the file cut short?"));
        }
        self.elements.push(Element { corners: first..self.corners.len(), is_face, line });
        Ok(())
    }

    fn add_to_group(&mut self, name: &str) {
        let element = self.elements.len() - 1;
        match self.groups.get_mut(name) {
            Some(members) if members.last() == Some(&element) => {}
            Some(members) => members.push(element),
            None if name.is_empty() => {}
            None => drop(self.groups.insert(name.into(), vec![element])),
        }
    }

    /// Done last, since a face may come before its vertices.
    fn check_indices(&self, file: &Place) -> Result<()> {
        for element in &self.elements {
            for &(vertex, texcoord) in &self.corners[element.corners.clone()] {
                let uses = [
                    ("vertex", Some(vertex), self.positions.len()),
                    ("texture coordinate", texcoord, self.texcoords.len()),
                ];
                for (what, index, count) in uses {
                    if let Some(index) = index.filter(|&index| index >= count) {
                        let cause =
                            format!("this names {what} {}, but the file has {count}; export the mesh again", index + 1);
                        return Err(file.on_line(element.line).error(cause));
                    }
                }
            }
        }
        if !self.elements.iter().any(|element| element.is_face) {
            return Err(file.error("there are no faces (`f` lines) in it; export the mesh with its faces"));
        }
        Ok(())
    }

    /// In file order.
    fn elements_of(&self, groups: &[String]) -> Result<Vec<&Element>> {
        let mut elements = std::collections::BTreeSet::<usize>::new();
        for group in groups {
            let loosely =
                || self.groups.iter().find(|(name, _)| name.eq_ignore_ascii_case(group)).map(|(_, members)| members);
            elements.extend(self.groups.get(group).or_else(loosely).ok_or_else(|| {
                let advice = suggest(group, self.groups.keys().map(String::as_str));
                Error::invalid("group", format!("is \"{group}\", which is no group or object of the mesh; {advice}"))
            })?);
        }
        Ok(elements.iter().map(|&element| &self.elements[element]).collect())
    }

    pub fn vertices_of(&self, groups: &[String]) -> Result<Vec<usize>> {
        let corners = self.elements_of(groups)?.into_iter().flat_map(|element| &self.corners[element.corners.clone()]);
        let mut vertices: Vec<_> = corners.map(|&(vertex, _)| vertex).collect();
        vertices.sort_unstable();
        vertices.dedup();
        Ok(vertices)
    }

    pub fn select(&self, groups: &[String]) -> Result<Selection> {
        let (elements, vertices) = match groups {
            [] => (self.elements.iter().collect(), (0..self.positions.len()).collect()),
            _ => (self.elements_of(groups)?, self.vertices_of(groups)?),
        };
        let (mut triangles, mut texcoords) = (Vec::new(), Vec::new());
        for face in elements.iter().filter(|element| element.is_face) {
            let corners = &self.corners[face.corners.clone()];
            let points: Vec<_> =
                corners.iter().map(|&(vertex, _)| Vec3::from(self.positions[vertex]).as_dvec3()).collect();
            for triangle in triangulate(&points) {
                triangles.push(triangle.map(|k| vertices.partition_point(|&vertex| vertex < corners[k].0) as u32));
                texcoords.push(triangle.map(|k| corners[k].1.map_or([0.0; 2], |index| self.texcoords[index])));
            }
        }
        let mesh = Mesh::new(vertices.iter().map(|&vertex| self.positions[vertex]).collect(), triangles)?;
        let mesh = if self.texcoords.is_empty() { mesh } else { mesh.with_corner_texcoords(texcoords)? };
        let colours = vertices.iter().map(|&vertex| self.colours[vertex]).collect();
        Ok(Selection { mesh, file_vertices: vertices, colours, skin: None })
    }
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

/// The first `N` numbers; a weight or a colour may follow them.
fn numbers<const N: usize>(words: &str, needed: usize) -> std::result::Result<[f32; N], String> {
    let mut values = [0.0; N];
    let mut words = words.split_whitespace();
    for (count, value) in values.iter_mut().enumerate() {
        let Some(word) = words.next() else {
            if count < needed {
                return Err(format!("this line has {count} number(s), but needs {needed}; is the file cut short?"));
            }
            break;
        };
        let parsed = word.parse().or_else(|_| word.replace(',', ".").parse()).ok().filter(|x: &f32| x.abs() <= REACH);
        *value = parsed
            .ok_or_else(|| format!("{word:?} is not a number within ±{REACH}; mend it, or export the mesh again"))?;
    }
    Ok(values)
}

/// From 0. A negative index counts back from the `count` items read so far.
fn index(word: &str, count: usize) -> std::result::Result<usize, String> {
    match word.parse::<isize>() {
        Ok(forward @ 1..) => Ok(forward as usize - 1),
        Ok(back @ ..=-1) => count
            .checked_add_signed(back)
            .ok_or_else(|| format!("index {back} reaches back past the {count} before it")),
        _ => Err(format!("{word:?} is not an index; OBJ counts from 1, in whole numbers")),
    }
}
