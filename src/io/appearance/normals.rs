//! An artist's normals on a mesh that deforms, and default normals for a mesh that has none.

use std::collections::HashMap;

use glam::{Mat3, Vec3};

use super::faces::{Appearance, Corner};

/// Faces whose normals have a smaller cosine than this meet in a hard edge.
const CREASE_COSINE: f32 = 0.8;
/// The faces that are averaged at one vertex, which keeps the hub of a fan from taking quadratic time.
const MAX_SMOOTHED_FACES: usize = 256;

/// A triangle's orthonormal frame, with z along its normal, and twice its area. `None` if it has no area.
fn frame([a, b, c]: [Vec3; 3]) -> Option<(Mat3, f32)> {
    let area = (b - a).cross(c - a);
    let (x, z) = ((b - a).try_normalize()?, area.try_normalize()?);
    Some((Mat3::from_cols(x, z.cross(x), z), area.length()))
}

/// Turns each corner's normal with the triangles that share it, so hard edges stay hard, smooth seams stay smooth,
/// and the rest shape has exactly the normals that were authored. `shaders/view/corners.wgsl` does the same.
pub(crate) struct NormalField {
    /// Each corner's vertex and normal at rest, and the first corner with the same position and normal.
    corners: Vec<(u32, Vec3, u32)>,
    /// Each triangle's corners, and their normals in its frame, times its area.
    triangles: Vec<[(u32, Vec3); 3]>,
}

impl NormalField {
    /// A corner with no normal gets the area-weighted one.
    pub fn new(appearance: &Appearance, rest: &[[f32; 3]]) -> Self {
        let mut firsts = HashMap::new();
        let corners = (0..).zip(appearance.corners()).map(|(index, corner)| {
            let key = [rest[corner.vertex as usize], corner.normal].map(|vector| vector.map(|x| (x + 0.0).to_bits()));
            (corner.vertex, corner.normal.into(), *firsts.entry(key).or_insert(index))
        });
        let mut field = Self { corners: corners.collect(), triangles: Vec::new() };
        let in_frame = |triangle: &[u32; 3]| {
            let (frame, area) = frame(field.points(*triangle, rest))?;
            Some(triangle.map(|corner| {
                let normal = field.corners[corner as usize].1;
                (corner, area * if normal == Vec3::ZERO { Vec3::Z } else { frame.transpose() * normal })
            }))
        };
        field.triangles = appearance.triangles().iter().filter_map(in_frame).collect();
        field
    }

    fn points(&self, corners: [u32; 3], positions: &[[f32; 3]]) -> [Vec3; 3] {
        corners.map(|corner| positions[self.corners[corner as usize].0 as usize].into())
    }

    /// A unit normal for each corner.
    pub fn at(&self, positions: &[[f32; 3]]) -> Vec<[f32; 3]> {
        // Vertices that were at one place but are not welded may have parted.
        let place = |corner: u32| positions[self.corners[corner as usize].0 as usize];
        let sum_of = |corner: u32| {
            let first = self.corners[corner as usize].2;
            (if place(first) == place(corner) { first } else { corner }) as usize
        };
        let mut sums = vec![Vec3::ZERO; self.corners.len()];
        for triangle in &self.triangles {
            if let Some((frame, _)) = frame(self.points(triangle.map(|(corner, _)| corner), positions)) {
                triangle.iter().for_each(|&(corner, normal)| sums[sum_of(corner)] += frame * normal);
            }
        }
        let normal = |(corner, &(_, rest, _)): (u32, &(u32, Vec3, u32))| {
            sums[sum_of(corner)].normalize_or(rest.normalize_or(Vec3::Y)).into()
        };
        (0..).zip(&self.corners).map(normal).collect()
    }
}

impl Appearance {
    /// Gives each corner that has no normal one from the mesh's `positions`: smooth, except where faces meet at over 37°.
    ///
    /// # Panics
    ///
    /// If a corner's vertex is not among `positions`.
    #[must_use]
    pub fn with_default_normals(&self, positions: &[[f32; 3]]) -> Self {
        let vertex_of = |corner: u32| self.corners[corner as usize].vertex as usize;
        let area = |triangle: &[u32; 3]| {
            let [a, b, c] = triangle.map(|corner| Vec3::from(positions[vertex_of(corner)]));
            (b - a).cross(c - a)
        };
        let areas: Vec<Vec3> = self.faces().map(|face| face.triangles.iter().map(area).sum()).collect();
        let mut around = vec![Vec::new(); positions.len()];
        for (face, &area) in self.faces().zip(&areas) {
            face.corners.iter().for_each(|&corner| around[vertex_of(corner)].push(area));
        }
        let (mut result, mut known) = (self.without_faces(), HashMap::new());
        result.names.clone_from(&self.names);
        for (face, area) in self.faces().zip(areas) {
            let own = area.normalize_or(Vec3::Y);
            result.copy_face(face, face.labels, |result, index| {
                let mut corner: Corner = self.corners[index as usize];
                if corner.normal == [0.0; 3] {
                    let others = around[vertex_of(index)].iter().take(MAX_SMOOTHED_FACES);
                    let smooth = others.filter(|other| other.dot(own) > CREASE_COSINE * other.length());
                    corner.normal = smooth.sum::<Vec3>().normalize_or(own).into();
                }
                *known.entry((index, corner.normal.map(f32::to_bits))).or_insert_with(|| result.add_corner(corner))
            });
        }
        result
    }
}
