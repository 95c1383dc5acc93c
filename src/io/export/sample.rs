//! One object's vertex data in one frame, and the checks on a frame.

use std::borrow::Cow;

use glam::Vec3;

use super::cache_def::Object;
use super::error::{ExportError, Result};
use crate::pose::Pose;

/// glTF stores differences between frames, which must stay finite in `f32` too.
const MAX_COORDINATE: f32 = 1e38;

/// One object's vertices in one frame. A slice or `Vec` of positions converts into it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sample<'a> {
    /// In metres with y up, one for each vertex of the object's mesh.
    pub positions: &'a [[f32; 3]],
    /// Unit vectors, one for each vertex. glTF stores them for an object whose appearance has none; without these
    /// it gets the area-weighted normals of the mesh's triangles.
    pub normals: Option<&'a [[f32; 3]]>,
    /// Places the positions and normals in the world. glTF and USD store it as a transform, and the others apply it.
    pub pose: Pose,
}

impl<'a> Sample<'a> {
    /// A sample of positions alone.
    pub fn new(positions: &'a [[f32; 3]]) -> Self {
        Self { positions, normals: None, pose: Pose::default() }
    }

    /// Sets [`Sample::normals`].
    pub fn with_normals(self, normals: &'a [[f32; 3]]) -> Self {
        Self { normals: Some(normals), ..self }
    }

    /// Sets [`Sample::pose`].
    pub fn with_pose(self, pose: Pose) -> Self {
        Self { pose, ..self }
    }

    /// The positions in the world.
    pub(super) fn placed_positions(&self) -> Cow<'a, [[f32; 3]]> {
        if self.pose == Pose::default() {
            return self.positions.into();
        }
        self.positions
            .iter()
            .map(|&position| self.pose.transform(Vec3::from(position).into()).as_vec3().to_array())
            .collect()
    }
}

impl<'a> From<&'a [[f32; 3]]> for Sample<'a> {
    fn from(positions: &'a [[f32; 3]]) -> Self {
        Self::new(positions)
    }
}

impl<'a> From<&'a Vec<[f32; 3]>> for Sample<'a> {
    fn from(positions: &'a Vec<[f32; 3]>) -> Self {
        Self::new(positions)
    }
}

/// Checks that frame number `frame` has a finite vector for each vertex of each object.
pub(super) fn check_frame(frame: u32, objects: &[Object], samples: &[Sample<'_>]) -> Result<()> {
    if samples.len() != objects.len() {
        let (given, wanted) = (samples.len(), objects.len());
        let cause = format!("of frame {frame} are {given}, but the cache has {wanted} object(s); give one for each");
        return Err(ExportError::invalid("samples", cause));
    }
    for (index, (object, sample)) in objects.iter().zip(samples).enumerate() {
        let pose = sample.pose.position().into_iter().chain(sample.pose.rotation());
        if !pose.into_iter().all(|x| x.abs() <= MAX_COORDINATE) {
            let cause = format!("of object {index} ({:?}) in frame {frame} must be finite numbers", object.name);
            return Err(ExportError::invalid("pose", cause));
        }
        for (name, vectors) in [("positions", Some(sample.positions)), ("normals", sample.normals)] {
            if let Some(fault) = vectors.and_then(|vectors| find_fault(vectors, object.vertex_count())) {
                let cause = format!("of object {index} ({:?}) in frame {frame} {fault}", object.name);
                return Err(ExportError::invalid(name, cause));
            }
        }
    }
    Ok(())
}

fn find_fault(vectors: &[[f32; 3]], vertex_count: usize) -> Option<String> {
    if vectors.len() != vertex_count {
        return Some(format!("have {} entries, but the mesh has {vertex_count} vertices", vectors.len()));
    }
    let vertex = vectors.iter().position(|vector| !vector.iter().all(|x| x.abs() <= MAX_COORDINATE))?;
    Some(format!("have {:?} at vertex {vertex}, but must be numbers within ±{MAX_COORDINATE:e}", vectors[vertex]))
}
