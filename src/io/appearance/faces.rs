//! A mesh's faces as the artist made them, with the attributes of their corners.

use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use glam::{Affine3A, Mat3A, Vec3, Vec3A};

use super::material::Material;
use crate::mesh::{Mesh, Skin};

/// A vertex as some faces see it. A vertex on a texture seam or a hard edge has several corners.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Corner {
    /// An index into the mesh's positions.
    pub vertex: u32,
    /// Two sets, as authored: before any texture's transform, and with v running up the image.
    pub texcoords: [[f32; 2]; 2],
    /// A unit vector in the rest shape, or zero if the file has none.
    pub normal: [f32; 3],
    /// Linear RGBA, which multiplies the base colour. White if the file has none.
    pub colour: [f32; 4],
}

impl Corner {
    pub(crate) fn new(vertex: u32) -> Self {
        Self { vertex, texcoords: [[0.0; 2]; 2], normal: [0.0; 3], colour: [1.0; 4] }
    }

    /// Equal for equal corners.
    pub(crate) fn key(&self) -> [u32; 12] {
        let numbers = self.texcoords.as_flattened().iter().chain(&self.normal).chain(&self.colour);
        let mut key = [self.vertex; 12];
        key[1..].iter_mut().zip(numbers).for_each(|(word, number)| *word = (number + 0.0).to_bits());
        key
    }
}

/// What a face belongs to.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Labels {
    /// An index into [`Appearance::materials`]. While a file is read, it is an index into the file's materials.
    pub material: Option<u32>,
    /// The object or node, from [`Appearance::add_name`].
    pub object: Option<u32>,
    /// An OBJ group inside the object, from [`Appearance::add_name`].
    pub group: Option<u32>,
}

impl Labels {
    pub fn of(material: Option<u32>) -> Self {
        Self { material, ..Self::default() }
    }
}

/// A polygon of an [`Appearance`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Face<'a> {
    /// Indices into [`Appearance::corners`], anticlockwise.
    pub corners: &'a [u32],
    /// The polygon's triangles, as indices into [`Appearance::corners`].
    pub triangles: &'a [[u32; 3]],
    /// An index into [`Appearance::materials`].
    pub material: Option<u32>,
    pub(crate) labels: Labels,
}

/// The polygons, corner attributes, materials and names of a mesh. It has no positions, and refers to the mesh's by index.
#[derive(Clone, Default, PartialEq)]
pub struct Appearance {
    pub(crate) corners: Vec<Corner>,
    /// How many of each corner's sets of texture coordinates the file has: 0, 1 or 2.
    pub(crate) texcoord_sets: usize,
    pub(crate) materials: Vec<Material>,
    pub(super) names: Vec<Arc<str>>,
    /// Each face's number of corners, and its labels.
    faces: Vec<(u32, Labels)>,
    /// The corners of each face in turn.
    loops: Vec<u32>,
    /// The triangles of each face in turn: two fewer than it has corners.
    triangles: Vec<[u32; 3]>,
}

impl Appearance {
    /// A mesh's triangles and texture coordinates, with no material.
    pub fn new(mesh: &Mesh) -> Self {
        let texcoords = mesh.corner_texcoords();
        let mut appearance = Self { texcoord_sets: texcoords.is_some().into(), ..Self::default() };
        let mut known = HashMap::new();
        for (index, triangle) in mesh.triangles().iter().enumerate() {
            let corners = [0, 1, 2].map(|k| {
                let texcoord = texcoords.map_or([0.0; 2], |all| all[index][k]);
                *known.entry((triangle[k], texcoord.map(f32::to_bits))).or_insert_with(|| {
                    appearance.add_corner(Corner { texcoords: [texcoord, [0.0; 2]], ..Corner::new(triangle[k]) })
                })
            });
            appearance.add_triangle(corners, Labels::default());
        }
        appearance
    }

    /// Gives every face this material.
    #[must_use]
    pub fn with_material(mut self, material: Material) -> Self {
        self.faces.iter_mut().for_each(|(_, labels)| labels.material = Some(0));
        Self { materials: vec![material], ..self }
    }

    /// Makes every material double-sided.
    #[must_use]
    pub fn double_sided(mut self) -> Self {
        self.materials.iter_mut().for_each(|material| material.double_sided = true);
        self
    }

    /// The corners that the faces index.
    pub fn corners(&self) -> &[Corner] {
        &self.corners
    }

    /// The materials that the faces index.
    pub fn materials(&self) -> &[Material] {
        &self.materials
    }

    /// The polygons, in the file's order.
    pub fn faces(&self) -> impl Iterator<Item = Face<'_>> + Clone {
        self.faces.iter().scan((&self.loops[..], &self.triangles[..]), |(loops, triangles), &(sides, labels)| {
            let (corners, triangles) = (loops.split_off(..sides as usize)?, triangles.split_off(..sides as usize - 2)?);
            Some(Face { corners, triangles, material: labels.material, labels })
        })
    }

    /// Whether any corner has a normal.
    pub fn has_normals(&self) -> bool {
        self.corners.iter().any(|corner| corner.normal != [0.0; 3])
    }

    /// Whether any corner has another colour than white.
    pub fn has_colours(&self) -> bool {
        self.corners.iter().any(|corner| corner.colour != [1.0; 4])
    }

    pub(crate) fn triangles(&self) -> &[[u32; 3]] {
        &self.triangles
    }

    pub(crate) fn name(&self, index: Option<u32>) -> Option<&str> {
        Some(&self.names[index? as usize])
    }

    /// Stores the name of an object or a group, for [`Labels`].
    pub(crate) fn add_name(&mut self, name: impl Into<Arc<str>>) -> u32 {
        self.names.push(name.into());
        self.names.len() as u32 - 1
    }

    /// Gives an object to each face that has none: its group, as Maya's OBJ files name their objects, or else `name`.
    pub(crate) fn name_unnamed(&mut self, name: &str) {
        let name = self.add_name(name);
        for (_, labels) in self.faces.iter_mut().filter(|(_, labels)| labels.object.is_none()) {
            labels.object = labels.group.take().or(Some(name));
        }
    }

    /// Stores a corner, with its normal made a unit vector, and returns its index.
    pub(crate) fn add_corner(&mut self, corner: Corner) -> u32 {
        let finite = |number: f32| if number.is_finite() { number } else { 0.0 };
        self.corners.push(Corner {
            vertex: corner.vertex,
            texcoords: corner.texcoords.map(|texcoord| texcoord.map(finite)),
            normal: Vec3::from(corner.normal).normalize_or_zero().into(),
            colour: corner.colour.map(|channel| finite(channel).clamp(0.0, 1.0)),
        });
        self.corners.len() as u32 - 1
    }

    /// Adds a polygon of at least three corners. `triangles` index `corners`, and are two fewer.
    pub(crate) fn add_face(&mut self, corners: &[u32], triangles: &[[usize; 3]], labels: Labels) {
        assert_eq!(triangles.len() + 2, corners.len(), "a polygon has two more corners than triangles");
        self.faces.push((corners.len() as u32, labels));
        self.loops.extend(corners);
        self.triangles.extend(triangles.iter().map(|triangle| triangle.map(|k| corners[k])));
    }

    pub(crate) fn add_triangle(&mut self, corners: [u32; 3], labels: Labels) {
        self.add_face(&corners, &[[0, 1, 2]], labels);
    }

    /// Adds a face of another appearance, with other indices for its corners.
    pub(super) fn copy_face(&mut self, face: Face<'_>, labels: Labels, mut corner: impl FnMut(&mut Self, u32) -> u32) {
        self.faces.push((face.corners.len() as u32, labels));
        for &index in face.corners {
            let index = corner(self, index);
            self.loops.push(index);
        }
        for triangle in face.triangles {
            let triangle = triangle.map(|index| corner(self, index));
            self.triangles.push(triangle);
        }
    }

    /// Adds another mesh of the same file, whose vertices start at `first_vertex`.
    pub(crate) fn append(&mut self, other: &Self, first_vertex: u32) {
        let (first_corner, first_name) = (self.corners.len() as u32, self.names.len() as u32);
        self.corners
            .extend(other.corners.iter().map(|corner| Corner { vertex: first_vertex + corner.vertex, ..*corner }));
        self.names.extend_from_slice(&other.names);
        self.texcoord_sets = self.texcoord_sets.max(other.texcoord_sets);
        for face in other.faces() {
            let [object, group] = [face.labels.object, face.labels.group].map(|name| Some(first_name + name?));
            self.copy_face(face, Labels { object, group, ..face.labels }, |_, corner| first_corner + corner);
        }
    }

    /// Takes the materials that the faces use from those of their file, and renumbers them in order of use.
    pub(crate) fn take_materials(&mut self, of_file: impl Fn(usize) -> Option<Material>) {
        let (mut materials, mut indices) = (Vec::new(), HashMap::new());
        for (_, labels) in &mut self.faces {
            labels.material = labels.material.and_then(|index| {
                *indices.entry(index).or_insert_with(|| {
                    materials.push(of_file(index as usize)?);
                    Some(materials.len() as u32 - 1)
                })
            });
        }
        self.materials = materials;
    }

    /// Follows [`Mesh::scaled`].
    pub(crate) fn scaled(mut self, scale: [f32; 3]) -> Self {
        if scale != [1.0; 3] {
            self.transform(|_| Mat3A::from_diagonal(scale.into()));
        }
        self
    }

    /// Moves the normals from the bind pose to the pose of these joint matrices.
    pub(crate) fn pose(&mut self, skin: &Skin, joints: &[Affine3A]) {
        self.transform(|vertex| {
            let (indices, weights) = (skin.joints[vertex as usize], skin.weights[vertex as usize]);
            (0..4).map(|k| weights[k] * joints[indices[k] as usize].matrix3).sum()
        });
    }

    /// Applies each vertex's matrix to its normals. A face that is mirrored is wound the other way.
    fn transform(&mut self, matrix_of: impl Fn(u32) -> Mat3A) {
        for corner in &mut self.corners {
            let matrix = matrix_of(corner.vertex);
            let Mat3A { x_axis: x, y_axis: y, z_axis: z } = matrix;
            let cofactors = Mat3A::from_cols(y.cross(z), z.cross(x), x.cross(y));
            let normal = matrix.determinant().signum() * (cofactors * Vec3A::from(corner.normal));
            corner.normal = normal.normalize_or_zero().into();
        }
        let (mut first_corner, mut first_triangle) = (0, 0);
        for sides in self.faces.iter().map(|&(sides, _)| sides as usize) {
            if matrix_of(self.corners[self.loops[first_corner] as usize].vertex).determinant() < 0.0 {
                self.loops[first_corner + 1..][..sides - 1].reverse();
                self.triangles[first_triangle..][..sides - 2].iter_mut().for_each(|triangle| triangle.swap(1, 2));
            }
            (first_corner, first_triangle) = (first_corner + sides, first_triangle + sides - 2);
        }
    }
}

impl fmt::Debug for Appearance {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let materials: Vec<_> = self.materials.iter().map(|material| &material.name).collect();
        write!(out, "Appearance({} faces, materials {materials:?})", self.faces.len())
    }
}
