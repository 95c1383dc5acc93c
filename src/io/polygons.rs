//! What an OBJ, PLY or STL file holds: vertices in the file's order, and faces in groups.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use glam::Vec3;

use super::submesh::Submesh;
use super::triangulate::{MAX_CORNERS, triangulate};
use crate::appearance::{self, Appearance, Labels, Material, srgb_to_linear};
use crate::error::{Error, Place, Result, suggest};
use crate::mesh::{Mesh, check_vertex_count};
use crate::tuning::scene::BYTE_COLOUR_THRESHOLD;

/// A face corner: the index of its vertex, and of its texture coordinate.
pub(super) type Corner = (usize, Option<usize>);

#[derive(Default)]
pub(crate) struct Polygons {
    pub(super) positions: Vec<[f32; 3]>,
    pub(super) colours: Vec<Option<[f32; 4]>>,
    pub(super) texcoords: Vec<[f32; 2]>,
    pub(super) normals: Vec<[f32; 3]>,
    corners: Vec<Corner>,
    /// The index of each corner's normal. It may end before the corners do.
    corner_normals: Vec<Option<usize>>,
    elements: Vec<Element>,
    /// The indices of each group's or object's elements.
    groups: BTreeMap<String, Vec<usize>>,
    /// Those of the elements that are added next.
    pub(super) labels: Labels,
    /// Holds the names that the labels index, and no faces.
    pub(super) names: Appearance,
    /// Each `mtllib` statement, with its line.
    pub(super) material_libraries: Vec<(usize, String)>,
    /// By name, the index in `materials` of each that is used.
    pub(super) material_indices: HashMap<String, u32>,
    /// `None` until an MTL file defines it.
    pub(super) materials: Vec<Option<Material>>,
    /// The lines of the faces that have under three corners.
    dropped_faces: Vec<Option<usize>>,
    pub warnings: Vec<String>,
}

/// A face, a polyline or a set of points. Polylines and points only add their vertices to a group.
struct Element {
    corners: Range<usize>,
    is_face: bool,
    labels: Labels,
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
            self.dropped_faces.push(line);
        }
        let is_face = is_face && count >= 3;
        if is_face && count > MAX_CORNERS {
            return Err(format!("this face has {count} corners, over the limit of {MAX_CORNERS}; export triangles"));
        }
        self.corners.extend(corners);
        let corners = self.corners.len() - count..self.corners.len();
        self.elements.push(Element { corners, is_face, labels: self.labels, line });
        Ok(())
    }

    /// Gives the latest element's corners their normals.
    pub(super) fn set_normals(&mut self, normals: &[Option<usize>]) {
        if normals.iter().any(Option::is_some) {
            self.corner_normals.resize(self.corners.len() - normals.len(), None);
            self.corner_normals.extend(normals);
        }
    }

    /// Gives the elements that are added next this material. Exporters have several names for none.
    pub(super) fn use_material(&mut self, name: &str) {
        self.labels.material = (!["", "(null)", "None"].contains(&name)).then(|| {
            *self.material_indices.entry(name.into()).or_insert_with(|| {
                self.materials.push(None);
                self.materials.len() as u32 - 1
            })
        });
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
    pub(super) fn check_indices(&mut self, file: &Place) -> Result<()> {
        if let Some(&line) = self.dropped_faces.first() {
            let count = self.dropped_faces.len();
            let cause =
                format!("dropped {count} face(s) with fewer than 3 corners; check that the file is not cut short");
            self.warnings.push(Place { line, ..file.clone() }.warning(cause));
        }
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
            return Err(match self.dropped_faces.first() {
                Some(&line) => Place { line, ..file.clone() }
                    .error("a face needs at least 3 corners, and none has them; is the file cut short?"),
                None => file.error("there are no faces in it; export the mesh with its faces"),
            });
        }
        Ok(())
    }

    /// The elements of the named groups, in file order.
    fn elements_of(&self, groups: &[String]) -> Result<Vec<&Element>> {
        let mut elements = std::collections::BTreeSet::<usize>::new();
        for group in groups {
            let ignoring_case =
                || self.groups.iter().find(|(name, _)| name.eq_ignore_ascii_case(group)).map(|(_, members)| members);
            if let Some(members) = self.groups.get(group).or_else(ignoring_case) {
                elements.extend(members);
                continue;
            }
            let mut materials: Vec<_> = self.material_indices.iter().collect();
            materials.sort_by_key(|&(name, &index)| (name != group, index));
            let Some((_, material)) = materials.iter().find(|(name, _)| name.eq_ignore_ascii_case(group)) else {
                let names = self.groups.keys().chain(materials.iter().map(|&(name, _)| name));
                let advice = suggest(group, names.map(String::as_str));
                let cause =
                    format!("is \"{group}\", which is no group or object of the mesh, and no material; {advice}");
                return Err(Error::invalid("group", cause));
            };
            let has_material = |&element: &usize| self.elements[element].labels.material == Some(**material);
            elements.extend((0..self.elements.len()).filter(has_material));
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
        let mut appearance = self.names.clone();
        let mut corner_of = self.corner_reader(&vertices);
        for face in elements.iter().filter(|element| element.is_face) {
            let corners = &self.corners[face.corners.clone()];
            let points: Vec<_> =
                corners.iter().map(|&(vertex, _)| Vec3::from(self.positions[vertex]).as_dvec3()).collect();
            let pieces = triangulate(&points);
            let indices: Vec<_> = face.corners.clone().map(|corner| corner_of(&mut appearance, corner)).collect();
            appearance.add_face(&indices, &pieces, face.labels);
            for triangle in pieces {
                triangles.push(triangle.map(|k| vertices.partition_point(|&vertex| vertex < corners[k].0) as u32));
                texcoords.push(triangle.map(|k| corners[k].1.map_or([0.0; 2], |index| self.texcoords[index])));
            }
        }
        let mesh = Mesh::new(vertices.iter().map(|&vertex| self.positions[vertex]).collect(), triangles)?;
        let mesh = if self.texcoords.is_empty() { mesh } else { mesh.with_corner_texcoords(texcoords)? };
        drop(corner_of);
        appearance.texcoord_sets = usize::from(!self.texcoords.is_empty());
        appearance.take_materials(|index| self.materials[index].clone());
        Ok(Submesh { mesh, file_vertices: vertices, skin: None, appearance })
    }

    /// A function that adds one of the file's corners to the appearance of these vertices, unless it is there already,
    /// and gives its index.
    fn corner_reader(&self, vertices: &[usize]) -> impl FnMut(&mut Appearance, usize) -> u32 {
        // Some exporters write colours as bytes.
        let is_bytes = self.colours.iter().flatten().flatten().any(|&value| value > BYTE_COLOUR_THRESHOLD);
        let linear = move |[red, green, blue, alpha]: [f32; 4]| {
            let [red, green, blue] =
                [red, green, blue].map(|value| srgb_to_linear(if is_bytes { value / 255.0 } else { value }));
            [red, green, blue, if alpha > BYTE_COLOUR_THRESHOLD { alpha / 255.0 } else { alpha }]
        };
        let mut known = HashMap::new();
        move |appearance, index| {
            let ((vertex, texcoord), normal) = (self.corners[index], self.corner_normals.get(index).copied().flatten());
            *known.entry((vertex, texcoord, normal)).or_insert_with(|| {
                appearance.add_corner(appearance::Corner {
                    vertex: vertices.partition_point(|&other| other < vertex) as u32,
                    texcoords: [texcoord.map_or([0.0; 2], |index| self.texcoords[index]), [0.0; 2]],
                    normal: normal.and_then(|index| self.normals.get(index).copied()).unwrap_or_default(),
                    colour: self.colours[vertex].map_or([1.0; 4], linear),
                })
            })
        }
    }
}
