//! The faces and materials of a cache's objects, as the mesh formats write them.

use std::collections::HashMap;

use super::cache_def::{CacheDef, Object};
use crate::appearance::{Appearance, Face, Material, NormalField};

/// An object's faces: those of its appearance, or else its mesh's triangles.
pub(super) struct Surface {
    pub appearance: Appearance,
    /// `None` unless the appearance has normals.
    pub normals: Option<NormalField>,
    /// For each of the appearance's materials, its index among the cache's.
    materials: Vec<usize>,
}

impl Surface {
    /// Each object's surface, and the materials of all, each once.
    pub fn all(def: &CacheDef) -> (Vec<Self>, Vec<Material>) {
        let (mut materials, mut by_name) = (Vec::new(), HashMap::<String, Vec<usize>>::new());
        let mut index_of = |material: &Material| {
            let namesakes = by_name.entry(material.name.clone()).or_default();
            namesakes.iter().copied().find(|&index| materials[index] == *material).unwrap_or_else(|| {
                namesakes.push(materials.len());
                materials.push(material.clone());
                materials.len() - 1
            })
        };
        let surface = |object: &Object| {
            let mut appearance = object.appearance.clone().unwrap_or_else(|| Appearance::new(&object.mesh));
            // A texture needs its set of coordinates, even if they are all zero.
            let sets =
                appearance.materials().iter().flat_map(Material::all_textures).map(|texture| texture.texcoord_set + 1);
            appearance.texcoord_sets = sets.fold(appearance.texcoord_sets, usize::max);
            let normals = appearance.has_normals().then(|| NormalField::new(&appearance, object.mesh.positions()));
            Self { materials: appearance.materials().iter().map(&mut index_of).collect(), appearance, normals }
        };
        let surfaces = def.objects.iter().map(surface).collect();
        (surfaces, materials)
    }

    /// A face's material, as an index among the cache's.
    pub fn material_of(&self, face: &Face<'_>) -> Option<usize> {
        face.material.map(|material| self.materials[material as usize])
    }

    /// Each face, with the index of the object's group that its first triangle is in.
    pub fn grouped_faces<'a>(&'a self, object: &'a Object) -> impl Iterator<Item = (Face<'a>, Option<usize>)> {
        let mut end = 0;
        self.appearance.faces().map(move |face| {
            let first = end;
            end += face.triangles.len() as u32;
            let group = object.groups.partition_point(|group| group.triangles.end <= first);
            (face, object.groups.get(group).filter(|group| group.triangles.contains(&first)).map(|_| group))
        })
    }

    /// For each vertex, the first corner that a face has there.
    pub fn first_corners(&self, vertex_count: usize) -> Vec<Option<usize>> {
        let mut firsts = vec![None; vertex_count];
        for &corner in self.appearance.faces().flat_map(|face| face.corners) {
            firsts[self.appearance.corners()[corner as usize].vertex as usize].get_or_insert(corner as usize);
        }
        firsts
    }
}
