//! Carries an appearance over to other triangles of the same surface: repaired ones, or subdivided ones.

use std::collections::HashMap;

use glam::{Vec2, Vec3, Vec4};

use super::faces::{Appearance, Corner, Labels};
use crate::mesh::Mesh;

impl Appearance {
    /// The same look on other triangles over the same vertices, such as a [`ClothMesh`](crate::ClothMesh)'s after
    /// its repairs. The result has one face for each of them, and no names.
    #[must_use]
    pub fn on_triangles(&self, triangles: &[[u32; 3]]) -> Self {
        let own = self.faces().flat_map(|face| face.triangles.iter().map(move |&corners| (corners, face.material)));
        let own: Vec<_> = own.collect();
        let vertices_of = |corners: [u32; 3]| corners.map(|corner| self.corners[corner as usize].vertex);
        let mut result = self.without_faces();
        result.corners.clone_from(&self.corners);
        if own.iter().map(|&(corners, _)| vertices_of(corners)).eq(triangles.iter().copied()) {
            own.into_iter().for_each(|(corners, material)| result.add_triangle(corners, Labels::of(material)));
            return result;
        }
        let mut around = HashMap::<u32, Vec<usize>>::new();
        for (index, &(corners, _)) in own.iter().enumerate() {
            vertices_of(corners).into_iter().for_each(|vertex| around.entry(vertex).or_default().push(index));
        }
        let mut reversed = HashMap::new();
        for triangle in triangles {
            let shared = |&index: &usize| vertices_of(own[index].0).iter().filter(|own| triangle.contains(own)).count();
            // Of the triangles at a vertex, the first that has the most of this one's vertices.
            let closest = |vertex: &u32| around.get(vertex)?.iter().copied().rev().max_by_key(shared);
            // The search starts from the vertex with the fewest triangles, so that the hub of a fan is not searched.
            let rarest = triangle.iter().min_by_key(|vertex| around.get(vertex).map_or(usize::MAX, Vec::len));
            let source = rarest.and_then(closest);
            let is_flipped = source.is_some_and(|source| {
                let [a, b, c] = vertices_of(own[source].0);
                [[a, c, b], [c, b, a], [b, a, c]].contains(triangle)
            });
            let corners = triangle.map(|vertex| {
                let corner_in = |index: usize| {
                    own[index].0.into_iter().find(|&corner| self.corners[corner as usize].vertex == vertex)
                };
                match source.and_then(corner_in).or_else(|| closest(&vertex).and_then(corner_in)) {
                    Some(corner) if is_flipped => *reversed.entry(corner).or_insert_with(|| {
                        let corner = self.corners[corner as usize];
                        result.add_corner(Corner { normal: corner.normal.map(|x| -x), ..corner })
                    }),
                    corner => corner.unwrap_or_else(|| result.add_corner(Corner::new(vertex))),
                }
            });
            result.add_triangle(corners, Labels::of(source.and_then(|source| own[source].1)));
        }
        result
    }

    /// The same look on `fine`, which cuts each of `triangles` into an equal number, in order, and starts with their vertices.
    /// It keeps the name of the first object.
    pub(crate) fn subdivided(&self, triangles: &[[u32; 3]], fine: &Mesh) -> Self {
        let (coarse, pieces) = (self.on_triangles(triangles), fine.triangles().len() / triangles.len());
        let (mut result, mut known) = (self.without_faces(), HashMap::new());
        let name = self.faces().next().and_then(|face| self.name(face.labels.object.or(face.labels.group)));
        let object = name.map(|name| result.add_name(name));
        let (parts, point) = (pieces.isqrt() as f32, |vertex: u32| Vec3::from(fine.positions()[vertex as usize]));
        for ((face, triangle), pieces) in coarse.faces().zip(triangles).zip(fine.triangles().chunks(pieces)) {
            let points = triangle.map(point);
            let mut corner_at = |vertex: u32| {
                let [a, b, c] = points.map(|corner| corner - point(vertex));
                let areas = Vec3::new(b.cross(c).length(), c.cross(a).length(), a.cross(b).length());
                let weights = (parts * areas / areas.element_sum()).round().as_uvec3();
                // Neighbouring faces get the same key along an edge that is no seam.
                let mut key = [0, 1, 2].map(|k| (weights[k], if weights[k] == 0 { 0 } else { face.corners[k] }));
                key.sort_unstable();
                *known.entry((vertex, key)).or_insert_with(|| {
                    let terms = key.map(|(weight, corner)| (weight as f32 / parts, coarse.corners[corner as usize]));
                    result.add_corner(blend(vertex, terms))
                })
            };
            let pieces: Vec<_> = pieces.iter().map(|piece| piece.map(&mut corner_at)).collect();
            pieces.into_iter().for_each(|piece| result.add_triangle(piece, Labels { object, ..face.labels }));
        }
        result
    }

    pub(super) fn without_faces(&self) -> Self {
        let mut empty = Self::default();
        (empty.texcoord_sets, empty.materials) = (self.texcoord_sets, self.materials.clone());
        empty
    }
}

fn blend(vertex: u32, terms: [(f32, Corner); 3]) -> Corner {
    let sum =
        |value: &dyn Fn(&Corner) -> Vec4| terms.iter().map(|(weight, corner)| *weight * value(corner)).sum::<Vec4>();
    // Blending the distance from white keeps white exact.
    let colour = Vec4::ONE - sum(&|corner| Vec4::ONE - Vec4::from(corner.colour));
    let texcoord =
        |set: usize| terms.iter().map(|(weight, corner)| *weight * Vec2::from(corner.texcoords[set])).sum::<Vec2>();
    let normal = sum(&|corner| Vec3::from(corner.normal).extend(0.0)).truncate();
    Corner { vertex, texcoords: [0, 1].map(|set| texcoord(set).into()), normal: normal.into(), colour: colour.into() }
}
