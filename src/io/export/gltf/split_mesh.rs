//! An object split along its seams and hard edges, since glTF has one value of each attribute for each vertex.

use std::collections::HashMap;

use glam::Vec3;
use serde_json::{Value, json};

use super::document::{Document, INDEX_BUFFER, UNSIGNED_INT, VERTEX_BUFFER};
use super::materials::Materials;
use crate::appearance::Corner;
use crate::export::cache_def::{FaceGroup, Object};
use crate::export::sample::Sample;
use crate::export::surface::Surface;
use crate::mesh::{to_f64, vertex_normals};

/// The duplicated vertices follow all of the input's own.
pub(super) struct SplitMesh {
    /// For each vertex: the input vertex that it copies, and its corner if a face uses it.
    vertices: Vec<(u32, Option<u32>)>,
    /// The triangles of each material.
    primitives: Vec<(Option<usize>, Vec<[u32; 3]>)>,
    pub surface: Surface,
}

impl SplitMesh {
    pub fn new(object: &Object, surface: Surface) -> Self {
        let mut vertices: Vec<_> = (0..object.vertex_count() as u32).map(|vertex| (vertex, None)).collect();
        let (corners, mut duplicates) = (surface.appearance.corners(), HashMap::new());
        let mut vertex_of = |index: u32| {
            let corner = corners[index as usize];
            if corners[*vertices[corner.vertex as usize].1.get_or_insert(index) as usize] == corner {
                return corner.vertex;
            }
            *duplicates.entry(corner.key()).or_insert_with(|| {
                vertices.push((corner.vertex, Some(index)));
                vertices.len() as u32 - 1
            })
        };
        let (mut primitives, mut by_material) = (Vec::new(), HashMap::new());
        for face in surface.appearance.faces() {
            let index = *by_material.entry(surface.material_of(&face)).or_insert_with_key(|&material| {
                primitives.push((material, Vec::new()));
                primitives.len() - 1
            });
            primitives[index].1.extend(face.triangles.iter().map(|triangle| triangle.map(&mut vertex_of)));
        }
        Self { vertices, primitives, surface }
    }

    pub fn vertex_count(&self) -> usize {
        self.vertices.len()
    }

    pub fn primitive_count(&self) -> usize {
        self.primitives.len()
    }

    /// Expands a value for each input vertex to a value for each split vertex.
    pub fn gather<T: Copy>(&self, values: &[T]) -> Vec<T> {
        self.vertices.iter().map(|&(input, _)| values[input as usize]).collect()
    }

    /// The split vertices' positions and normals, in the object's frame. glTF requires unit normals, so a vertex with
    /// no face gets +y.
    pub fn shape(&self, sample: &Sample<'_>) -> [Vec<[f32; 3]>; 2] {
        let appearance = &self.surface.appearance;
        let normals = match (&self.surface.normals, sample.normals) {
            (Some(field), _) => {
                let normals = field.at(sample.positions);
                self.vertices
                    .iter()
                    .map(|(_, corner)| corner.map_or([0.0, 1.0, 0.0], |at| normals[at as usize]))
                    .collect()
            }
            (None, Some(normals)) => self.gather(normals),
            (None, None) => {
                let vertices_of =
                    |triangle: &[u32; 3]| triangle.map(|corner| appearance.corners()[corner as usize].vertex);
                let normals = vertex_normals(&to_f64(sample.positions), appearance.triangles().iter().map(vertices_of));
                self.gather(&normals).into_iter().map(|normal| normal.as_vec3().normalize_or(Vec3::Y).into()).collect()
            }
        };
        [self.gather(sample.positions), normals]
    }

    /// Adds the indices, texture coordinates and colours, and gives the primitives, which lack only their shape.
    pub fn add_primitives(&self, document: &mut Document, materials: &mut Materials) -> Vec<Value> {
        let appearance = &self.surface.appearance;
        let corners = self.vertices.iter().map(|&(vertex, corner)| {
            corner.map_or(Corner::new(vertex), |corner| appearance.corners()[corner as usize])
        });
        let mut attributes = json!({});
        for set in 0..appearance.texcoord_sets {
            // glTF's v runs down the image.
            let texcoords: Vec<_> =
                corners.clone().map(|corner| corner.texcoords[set]).map(|[u, v]| [u, 1.0 - v]).collect();
            let name = format!("TEXCOORD_{}", materials.texcoord_sets[set]);
            attributes[name] = document.add_floats(&texcoords, VERTEX_BUFFER).into();
        }
        if appearance.has_colours() {
            let colours: Vec<_> = corners.map(|corner| corner.colour).collect();
            attributes["COLOR_0"] = document.add_floats(&colours, VERTEX_BUFFER).into();
        }
        let primitive = |(material, triangles): &(Option<usize>, Vec<[u32; 3]>)| {
            let indices = document.accessor(triangles.as_flattened().as_chunks::<1>().0, UNSIGNED_INT, INDEX_BUFFER);
            let (indices, material) = (document.add("accessors", indices), materials.index(document, *material));
            json!({ "attributes": attributes, "indices": indices, "material": material })
        };
        self.primitives.iter().map(primitive).collect()
    }

    /// Adds a mesh of `primitives`, with more attributes and with morph targets.
    pub fn add_mesh(
        &self,
        document: &mut Document,
        object: &Object,
        primitives: &[Value],
        attributes: &Value,
        targets: &[Value],
    ) -> usize {
        let mut primitives = primitives.to_vec();
        for primitive in &mut primitives {
            for (name, accessor) in attributes.as_object().into_iter().flatten() {
                primitive["attributes"][name] = accessor.clone();
            }
            if !targets.is_empty() {
                primitive["targets"] = targets.into();
            }
        }
        let mut mesh = json!({ "name": object.name, "primitives": primitives });
        // Several materials reorder the triangles, so a group would be no run of them.
        if !object.groups.is_empty() && self.primitives.len() == 1 {
            let groups = object.groups.iter().map(|FaceGroup { name, triangles }| {
                json!({ "name": name, "firstTriangle": triangles.start, "triangleCount": triangles.len() })
            });
            mesh["extras"] = json!({ "groups": groups.collect::<Vec<_>>() });
        }
        document.add("meshes", mesh)
    }
}
