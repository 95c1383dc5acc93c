//! What an OBJ, PLY or STL file holds: vertices in the file's order, and faces in groups.

use std::collections::BTreeMap;
use std::ops::Range;

use glam::Vec3;

use super::triangulate::triangulate;
use super::{Place, Selection, suggest};
use crate::error::{Error, Result};
use crate::mesh::{Mesh, check_vertex_count};
use crate::pose::REACH;

/// A vertex, and a texture coordinate.
pub(super) type Corner = (usize, Option<usize>);

/// The most corners of one face, since cutting it into triangles can take their square in time.
const MOST_CORNERS: usize = 20_000;

#[derive(Default)]
pub(crate) struct Polygons {
    pub(super) positions: Vec<[f32; 3]>,
    pub(super) colours: Vec<Option<[f32; 4]>>,
    pub(super) texcoords: Vec<[f32; 2]>,
    corners: Vec<Corner>,
    elements: Vec<Element>,
    /// Each group's or object's elements.
    groups: BTreeMap<String, Vec<usize>>,
    pub warnings: Vec<String>,
}

/// A face, or a line or points, which only put their vertices in a group.
struct Element {
    corners: Range<usize>,
    is_face: bool,
    /// None in a binary file.
    line: Option<usize>,
}

impl Polygons {
    pub(super) fn add_element(
        &mut self,
        corners: &[Corner],
        is_face: bool,
        line: Option<usize>,
    ) -> std::result::Result<(), String> {
        let count = corners.len();
        if is_face && count < 3 {
            return Err(format!("this face has {count} corner(s), but needs at least 3; is the file cut short?"));
        }
        if is_face && count > MOST_CORNERS {
            return Err(format!("this face has {count} corners, over the limit of {MOST_CORNERS}; export triangles"));
        }
        self.corners.extend(corners);
        self.elements.push(Element { corners: self.corners.len() - count..self.corners.len(), is_face, line });
        Ok(())
    }

    /// Puts the last element in it.
    pub(super) fn add_to_group(&mut self, name: &str) {
        let element = self.elements.len() - 1;
        match self.groups.get_mut(name) {
            Some(members) if members.last() == Some(&element) => {}
            Some(members) => members.push(element),
            None if name.is_empty() => {}
            None => drop(self.groups.insert(name.into(), vec![element])),
        }
    }

    /// Done last, since a face may come before its vertices.
    pub(super) fn check_indices(&self, file: &Place) -> Result<()> {
        for element in &self.elements {
            for &(vertex, texcoord) in &self.corners[element.corners.clone()] {
                let uses = [
                    ("vertex", Some(vertex), self.positions.len()),
                    ("texture coordinate", texcoord, self.texcoords.len()),
                ];
                for (what, index, count) in uses {
                    if let Some(index) = index.filter(|&index| index >= count) {
                        let cause = format!(
                            "a face names {what} {}, counted from 1, but the file has {count}; export the mesh again",
                            index + 1
                        );
                        return Err(Place { line: element.line, ..file.clone() }.error(cause));
                    }
                }
            }
        }
        check_vertex_count(self.positions.len() as u64).map_err(|error| file.error(error))?;
        if !self.elements.iter().any(|element| element.is_face) {
            return Err(file.error("there are no faces in it; export the mesh with its faces"));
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

/// With a decimal point or a comma.
pub(super) fn number(word: &str) -> Option<f64> {
    word.parse().or_else(|_| word.replace(',', ".").parse()).ok()
}

pub(super) fn coordinate(value: f64) -> std::result::Result<f32, String> {
    let is_in_reach = value.abs() <= f64::from(REACH);
    is_in_reach.then_some(value as f32).ok_or_else(|| no_number(&value.to_string()))
}

fn no_number(word: &str) -> String {
    format!("{word:?} is not a number within ±{REACH}; mend it, or export the mesh again")
}

/// The first `N` numbers; a weight or a colour may follow them.
pub(super) fn numbers<const N: usize>(words: &str, needed: usize) -> std::result::Result<[f32; N], String> {
    let mut values = [0.0; N];
    let mut words = words.split_whitespace();
    for (count, value) in values.iter_mut().enumerate() {
        let Some(word) = words.next() else {
            if count < needed {
                return Err(format!("this line has {count} number(s), but needs {needed}; is the file cut short?"));
            }
            break;
        };
        *value = number(word).and_then(|value| coordinate(value).ok()).ok_or_else(|| no_number(word))?;
    }
    Ok(values)
}
