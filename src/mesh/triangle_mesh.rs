//! The input mesh: indexed triangles with optional texture coordinates and per-triangle attributes.

use glam::Vec3;

use crate::error::{Error, Result, check_range, check_vector};
use crate::tuning::shared::MAX_COORDINATE;

/// The limit on one mesh's vertices, which is the number that one dispatch can cover.
pub(crate) const MAX_VERTICES: usize = 8_000_000;

/// The limit on one mesh's regions, each of which can have its own fabric.
const MAX_REGIONS: u32 = 64;

/// A triangle mesh as an artist or a program made it, with any defects that it has.
/// [`ClothMesh::new`] prepares it for simulation.
#[derive(Clone, Debug, PartialEq)]
pub struct Mesh {
    pub(crate) positions: Vec<[f32; 3]>,
    pub(super) triangles: Vec<[u32; 3]>,
    /// For each corner of each triangle.
    pub(super) texcoords: Option<Vec<[[f32; 2]; 3]>>,
    /// A unit warp direction that overrides the texture's u.
    pub(super) warp: Option<Vec3>,
    /// For each triangle, or empty if all are in region 0.
    pub(super) regions: Vec<u32>,
    /// For each triangle, or empty if none is scaled.
    pub(super) rest_scales: Vec<[f32; 2]>,
    /// Whether coincident vertices are joined.
    pub(super) welds: bool,
}

impl Mesh {
    /// A mesh from positions in metres, and triangles that index them from 0.
    pub fn new(positions: Vec<[f32; 3]>, triangles: Vec<[u32; 3]>) -> Result<Self> {
        let count = positions.len();
        check_vertex_count(count as u64)?;
        let is_within_limit = |position: &[f32; 3]| position.iter().all(|x| x.abs() <= MAX_COORDINATE);
        if let Some(vertex) = positions.iter().position(|position| !is_within_limit(position)) {
            let position = positions[vertex];
            let cause = format!(
                "has vertex {vertex} at {position:?}, but coordinates must be numbers within ±{MAX_COORDINATE} m"
            );
            return Err(Error::invalid("mesh", cause));
        }
        let in_range = |triangle: &[u32; 3]| triangle.iter().all(|&index| (index as usize) < count);
        if let Some(face) = triangles.iter().position(|triangle| !in_range(triangle)) {
            let triangle = triangles[face];
            let cause =
                format!("has triangle {face} with indices {triangle:?}, but only {count} vertices, counted from 0");
            return Err(Error::invalid("mesh", cause));
        }
        Ok(Self {
            positions,
            triangles,
            texcoords: None,
            warp: None,
            regions: Vec::new(),
            rest_scales: Vec::new(),
            welds: true,
        })
    }

    /// A sheet of `[nu, nv]` vertices and `[width, depth]` metres, centred in the xz plane.
    /// Vertex `j * nu + i` is the i-th along x and the j-th along z. Warp runs along x.
    pub fn grid(vertices: [u32; 2], size: [f32; 2]) -> Result<Self> {
        let [nu, nv] = vertices;
        if nu < 2 || nv < 2 {
            let cause = format!("is {vertices:?}, but a grid needs at least 2 each way");
            return Err(Error::invalid("vertices", cause));
        }
        check_vertex_count(u64::from(nu) * u64::from(nv))?;
        for side in size {
            check_range("size", side, 1e-4, 1e5, "m")?;
        }
        let fractions =
            |index: u32| [f64::from(index % nu) / f64::from(nu - 1), f64::from(index / nu) / f64::from(nv - 1)];
        let positions = (0..nu * nv)
            .map(fractions)
            .map(|[u, v]| [(u - 0.5) * f64::from(size[0]), 0.0, (v - 0.5) * f64::from(size[1])].map(|x| x as f32));
        let cells = (0..nv - 1).flat_map(|j| (0..nu - 1).map(move |i| j * nu + i));
        let triangles = cells.flat_map(|a| [[a, a + nu + 1, a + 1], [a, a + nu, a + nu + 1]]);
        let texcoords: Vec<_> = (0..nu * nv).map(|index| fractions(index).map(|x| x as f32)).collect();
        Self::new(positions.collect(), triangles.collect())?.with_texcoords(&texcoords)
    }

    /// Adds one texture coordinate for each vertex. The warp then follows the texture's u.
    pub fn with_texcoords(self, texcoords: &[[f32; 2]]) -> Result<Self> {
        check_count("texcoords", texcoords.len(), self.positions.len(), "vertices")?;
        let corners = self.triangles.iter().map(|triangle| triangle.map(|index| texcoords[index as usize]));
        let corners = corners.collect();
        self.with_corner_texcoords(corners)
    }

    /// Adds texture coordinates for the three corners of each triangle, as OBJ files hold them.
    pub fn with_corner_texcoords(self, texcoords: Vec<[[f32; 2]; 3]>) -> Result<Self> {
        check_count("texcoords", texcoords.len(), self.triangles.len(), "triangles")?;
        for &value in texcoords.as_flattened().as_flattened() {
            check_range("texcoords", value, -MAX_COORDINATE, MAX_COORDINATE, "")?;
        }
        Ok(Self { texcoords: Some(texcoords), ..self })
    }

    /// Lays the warp along a direction, projected on each face, instead of along the texture's u.
    /// A mesh with neither a direction nor texture coordinates has its warp along x.
    pub fn with_warp(self, direction: [f32; 3]) -> Result<Self> {
        let Some(warp) = Vec3::from(direction).try_normalize() else {
            let cause = format!("is {direction:?}, but must be a direction: finite and not zero");
            return Err(Error::invalid("warp", cause));
        };
        Ok(Self { warp: Some(warp), ..self })
    }

    /// Puts each triangle in a region, from 0 to 63, which can be given a fabric of its own.
    pub fn with_regions(self, regions: Vec<u32>) -> Result<Self> {
        check_count("regions", regions.len(), self.triangles.len(), "triangles")?;
        regions.iter().try_for_each(|&region| check_range("regions", region, 0, MAX_REGIONS - 1, ""))?;
        Ok(Self { regions, ..self })
    }

    /// Scales each triangle's rest length along `[warp, weft]`. A scale under 1 makes the triangle
    /// contract, as an elastic band does.
    pub fn with_rest_scales(self, rest_scales: Vec<[f32; 2]>) -> Result<Self> {
        check_count("rest_scale", rest_scales.len(), self.triangles.len(), "triangles")?;
        rest_scales.as_flattened().iter().try_for_each(|&scale| check_range("rest_scale", scale, 0.1, 10.0, ""))?;
        Ok(Self { rest_scales, ..self })
    }

    /// Sets whether a cloth's vertices at one place are joined, as they are by default. Without welding, pieces that
    /// only touch stay apart, and so do the two sides of a texture seam at which the vertices are split.
    #[must_use]
    pub fn with_weld(self, welds: bool) -> Self {
        Self { welds, ..self }
    }

    /// Scales about the origin along each axis. Mirroring also reverses the winding, so normals still point outwards.
    pub fn scaled(mut self, scale: [f32; 3]) -> Result<Self> {
        check_vector("scale", scale, 1e6, "")?;
        if scale.iter().any(|factor| factor.abs() < 1e-6) {
            return Err(Error::invalid(
                "scale",
                format!("is {scale:?}, but each factor's size must be at least 0.000001"),
            ));
        }
        let scale = Vec3::from(scale);
        for position in &mut self.positions {
            *position = (Vec3::from(*position) * scale).into();
        }
        if scale.element_product() < 0.0 {
            self.triangles.iter_mut().for_each(|triangle| triangle.swap(1, 2));
            self.texcoords.iter_mut().flatten().for_each(|corners| corners.swap(1, 2));
        }
        let warp = self.warp.map(|warp| (warp * scale).normalize());
        let Self { positions, triangles, .. } = Self::new(self.positions, self.triangles)?;
        Ok(Self { positions, triangles, warp, ..self })
    }

    /// Some of the triangles of a mesh from a file. `vertices` are those that they use, in ascending order.
    #[cfg(feature = "scene")]
    pub(crate) fn subset(&self, vertices: &[u32], triangles: &[usize]) -> Self {
        let new_index = |vertex: u32| vertices.partition_point(|&other| other < vertex) as u32;
        Self {
            positions: vertices.iter().map(|&vertex| self.positions[vertex as usize]).collect(),
            triangles: triangles.iter().map(|&triangle| self.triangles[triangle].map(new_index)).collect(),
            texcoords: self.texcoords.as_ref().map(|all| triangles.iter().map(|&triangle| all[triangle]).collect()),
            regions: Vec::new(),
            rest_scales: Vec::new(),
            ..*self
        }
    }

    /// The vertices, in metres.
    pub fn positions(&self) -> &[[f32; 3]] {
        &self.positions
    }

    /// The triangles, as indices into [`Mesh::positions`].
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.triangles
    }

    /// The texture coordinates of each triangle's corners, if the mesh has any.
    pub fn corner_texcoords(&self) -> Option<&[[[f32; 2]; 3]]> {
        self.texcoords.as_deref()
    }
}

pub(crate) fn check_vertex_count(count: u64) -> Result<()> {
    if count > MAX_VERTICES as u64 {
        let cause = format!("a mesh of {count} vertices is over the limit of {MAX_VERTICES}; use a coarser one");
        return Err(Error::TooLarge(cause));
    }
    Ok(())
}

fn check_count(name: &'static str, given: usize, wanted: usize, of: &str) -> Result<()> {
    if given != wanted {
        return Err(Error::invalid(name, format!("has {given} entries, but the mesh has {wanted} {of}")));
    }
    Ok(())
}
