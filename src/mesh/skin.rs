//! Skinning data: joint weights and morph targets, and linear blend skinning on the CPU.

use glam::{Affine3A, DVec3, Vec3, Vec4};

use crate::error::{Error, Result, check_range, check_vector};
use crate::tuning::shared::MAX_COORDINATE;

/// Linear blend skinning, as in glTF: a vertex takes its morph targets' offsets, and then the
/// weighted mean of four joints' matrices. A skin has an entry for each of a mesh's input vertices.
#[derive(Clone, Debug, PartialEq)]
pub struct Skin {
    pub(crate) positions: Vec<[f32; 3]>,
    pub(crate) joints: Vec<[u32; 4]>,
    pub(crate) weights: Vec<[f32; 4]>,
    /// The non-zero morph target offsets, sorted by vertex.
    pub(crate) morphs: Vec<MorphDelta>,
}

/// One vertex's offset in one morph target.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct MorphDelta {
    pub vertex: u32,
    pub target: u32,
    pub offset: [f32; 3],
}

impl Skin {
    /// A skin from bind-pose `positions`, which the joints' matrices multiply. Each vertex's weights are normalised.
    pub fn new(positions: Vec<[f32; 3]>, mut joints: Vec<[u32; 4]>, mut weights: Vec<[f32; 4]>) -> Result<Self> {
        check_entries("joints", joints.len(), positions.len())?;
        check_entries("weights", weights.len(), positions.len())?;
        positions.iter().try_for_each(|&position| check_vector("positions", position, MAX_COORDINATE, ""))?;
        for (vertex, (joints, weights)) in joints.iter_mut().zip(&mut weights).enumerate() {
            let given = Vec4::from(*weights);
            if !(given.is_finite() && given.min_element() >= 0.0 && given.element_sum().is_normal()) {
                let cause = format!("are {weights:?} at vertex {vertex}, but must not be negative, nor all zero");
                return Err(Error::invalid("weights", cause));
            }
            *weights = (given / given.element_sum()).into();
            // Exporters leave arbitrary joint indices where the weight is zero.
            *joints = [0, 1, 2, 3].map(|k| if weights[k] > 0.0 { joints[k] } else { 0 });
        }
        Ok(Self { positions, joints, weights, morphs: Vec::new() })
    }

    /// A skin that follows one joint rigidly.
    pub fn rigid(positions: Vec<[f32; 3]>, joint: u32) -> Result<Self> {
        let count = positions.len();
        Self::new(positions, vec![[joint, 0, 0, 0]; count], vec![[1.0, 0.0, 0.0, 0.0]; count])
    }

    /// Adds a morph target: an offset for each vertex, scaled by the skeleton's morph weight number `target`.
    pub fn with_morph_target(self, target: u32, offsets: &[[f32; 3]]) -> Result<Self> {
        check_entries("offsets", offsets.len(), self.positions.len())?;
        self.with_morphs((0..).zip(offsets).map(|(vertex, &offset)| MorphDelta { vertex, target, offset }))
    }

    pub(crate) fn with_morphs(mut self, morphs: impl IntoIterator<Item = MorphDelta>) -> Result<Self> {
        self.morphs.extend(morphs.into_iter().filter(|morph| morph.offset != [0.0; 3]));
        self.morphs.iter().try_for_each(|morph| check_vector("offsets", morph.offset, MAX_COORDINATE, ""))?;
        self.morphs.sort_by_key(|morph| morph.vertex);
        Ok(self)
    }

    /// The skin of some of the vertices.
    #[cfg(feature = "scene")]
    pub(crate) fn subset(&self, vertices: &[u32]) -> Self {
        let entry = |&vertex: &u32| {
            let vertex = vertex as usize;
            (self.positions[vertex], (self.joints[vertex], self.weights[vertex]))
        };
        let (positions, (joints, weights)) = vertices.iter().map(entry).unzip();
        let morphs = (0..)
            .zip(vertices)
            .flat_map(|(vertex, &old)| self.morphs_of(old).iter().map(move |&morph| MorphDelta { vertex, ..morph }));
        Self { positions, joints, weights, morphs: morphs.collect() }
    }

    pub(crate) fn morphs_of(&self, vertex: u32) -> &[MorphDelta] {
        let [first, end] = [vertex, vertex + 1].map(|limit| self.morphs.partition_point(|morph| morph.vertex < limit));
        &self.morphs[first..end]
    }

    /// Checks the skin against a mesh's vertex count and a skeleton's counts of joints and morph targets.
    pub(crate) fn check(&self, vertices: usize, joints: usize, targets: usize) -> Result<()> {
        check_entries("skin", self.positions.len(), vertices)?;
        let highest_joint = self.joints.as_flattened().iter().max().map_or(-1, |&joint| i64::from(joint));
        check_range("skin", highest_joint, -1, joints as i64 - 1, "in its highest joint, for this skeleton")?;
        let highest_target = self.morphs.iter().map(|morph| i64::from(morph.target)).max().unwrap_or(-1);
        check_range("skin", highest_target, -1, targets as i64 - 1, "in its highest morph target, for this skeleton")
    }

    /// The vertices after morphing and skinning. The skin must have passed `check` for this skeleton.
    pub(crate) fn posed(&self, joints: &[Affine3A], morph_weights: &[f32]) -> Vec<DVec3> {
        let mut morphed: Vec<_> = self.positions.iter().copied().map(Vec3::from).collect();
        for morph in &self.morphs {
            morphed[morph.vertex as usize] += morph_weights[morph.target as usize] * Vec3::from(morph.offset);
        }
        let skinned = |(position, (indices, weights)): (Vec3, (&[u32; 4], &[f32; 4]))| {
            (0..4).map(|k| weights[k] * joints[indices[k] as usize].transform_point3(position)).sum::<Vec3>().as_dvec3()
        };
        morphed.into_iter().zip(self.joints.iter().zip(&self.weights)).map(skinned).collect()
    }
}

/// Checks that the argument `name` has one entry for each vertex.
pub(crate) fn check_entries(name: &'static str, given: usize, vertices: usize) -> Result<()> {
    if given != vertices {
        return Err(Error::invalid(name, format!("has {given} entries, but there are {vertices} vertices")));
    }
    Ok(())
}
