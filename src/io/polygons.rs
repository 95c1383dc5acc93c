//! What an OBJ, PLY or STL file holds: vertices in the file's order, and faces in groups.

use std::collections::BTreeMap;
use std::ops::Range;

use glam::Vec3;

use super::submesh::Submesh;
use super::triangulate::triangulate;
use crate::error::{Error, Place, Result, suggest};
use crate::mesh::{Mesh, check_vertex_count};

/// A face corner: the index of its vertex, and of its texture coordinate.
pub(super) type Corner = (usize, Option<usize>);

/// The limit on one face's corners, since ear clipping takes quadratic time.
const MAX_CORNERS: usize = 20_000;

#[derive(Default)]
pub(crate) struct Polygons {
    pub(super) positions: Vec<[f32; 3]>,
    pub(super) colours: Vec<Option<[f32; 4]>>,
    pub(super) texcoords: Vec<[f32; 2]>,
    corners: Vec<Corner>,
    elements: Vec<Element>,
    /// The indices of each group's or object's elements.
    groups: BTreeMap<String, Vec<usize>>,
    pub warnings: Vec<String>,
}

/// A face, a polyline or a set of points. Polylines and points only add their vertices to a group.
struct Element {
    corners: Range<usize>,
    is_face: bool,
    /// The element's line in a text file.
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
        if is_face && count > MAX_CORNERS {
            return Err(format!("this face has {count} corners, over the limit of {MAX_CORNERS}; export triangles"));
        }
        self.corners.extend(corners);
        self.elements.push(Element { corners: self.corners.len() - count..self.corners.len(), is_face, line });
        Ok(())
    }

    /// Adds the latest element to the named group.
    pub(super) fn add_to_group(&mut self, name: &str) {
        let element = self.elements.len() - 1;
        match self.groups.get_mut(name) {
            Some(members) if members.last() == Some(&element) => {}
            Some(members) => members.push(element),
            None if name.is_empty() => {}
            None => drop(self.groups.insert(name.into(), vec![element])),
        }
    }

    /// Checks every face's indices. This runs after parsing, since a face may come before its vertices.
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

    /// The elements of the named groups, in file order.
    fn elements_of(&self, groups: &[String]) -> Result<Vec<&Element>> {
        let mut elements = std::collections::BTreeSet::<usize>::new();
        for group in groups {
            let ignoring_case =
                || self.groups.iter().find(|(name, _)| name.eq_ignore_ascii_case(group)).map(|(_, members)| members);
            elements.extend(self.groups.get(group).or_else(ignoring_case).ok_or_else(|| {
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

    pub fn select(&self, groups: &[String]) -> Result<Submesh> {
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
        Ok(Submesh { mesh, file_vertices: vertices, colours, skin: None })
    }
}
