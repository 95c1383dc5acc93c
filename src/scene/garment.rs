//! A `[[cloth]]` that is a `pattern`: meshes it, and arranges its panels round what the scene has so far.

use glam::DVec3;

use super::definition::{SceneCharacter, SceneCloth, SceneCollider};
use super::fields::{Fields, LayerBits};
use super::pattern::Overrides;
use super::reader::Reader;
use crate::error::{Error, Result, check_range};
use crate::mesh::{TriangleBvh, to_f64};
use crate::objects::Shape;
use crate::pattern::{Pattern, Surroundings};
use crate::pose::Pose;

/// The objects that a cloth is read after.
pub(super) struct Others<'a> {
    pub cloths: &'a [SceneCloth],
    pub colliders: &'a [SceneCollider],
    pub characters: &'a [SceneCharacter],
}

/// A mesh collider or a character, in world space at the start.
pub(super) struct Body<'a> {
    pub positions: Vec<DVec3>,
    pub triangles: &'a [[u32; 3]],
}

impl<'a> Others<'a> {
    /// The hard bodies that a cloth with these collision layers and mask meets.
    pub fn bodies(&self, [layers, mask]: [u32; 2]) -> impl Iterator<Item = Body<'a>> {
        let colliders = self.colliders.iter().map(|collider| (&collider.def, None));
        let characters = self.characters.iter().map(|character| (&character.collider.def, Some(character)));
        colliders.chain(characters).filter_map(move |(def, character)| {
            let Shape::Mesh(mesh) = &def.shape else { return None };
            let posed =
                || to_f64(mesh.mesh().positions()).into_iter().map(|position| def.pose.transform(position)).collect();
            (layers & def.mask != 0 && def.layers & mask != 0 && def.softness.is_none()).then(|| Body {
                positions: character.map_or_else(posed, SceneCharacter::skinned_at_start),
                triangles: mesh.mesh().triangles(),
            })
        })
    }

    fn surroundings(&self, pose: &Pose, filter: [u32; 2]) -> Surroundings {
        let mut surroundings = Surroundings::default();
        for body in self.bodies(filter) {
            let local: Vec<_> = body.positions.iter().map(|&position| pose.untransform(position)).collect();
            surroundings.bodies.push(TriangleBvh::new(&local, body.triangles));
        }
        for cloth in
            self.cloths.iter().filter(|cloth| filter[0] & cloth.def.mask != 0 && cloth.def.layers & filter[1] != 0)
        {
            for mut panel in cloth.placed_panels.iter().cloned() {
                panel.outward = pose.rotation.inverse() * cloth.def.pose.rotation * panel.outward;
                panel.transform(|position| pose.untransform(cloth.def.pose.transform(position)));
                surroundings.inner.push((panel, cloth.mesh.sewing_plan().map_or(0.0, |plan| plan.delay)));
            }
        }
        surroundings
    }
}

impl Reader {
    pub(super) fn garment(
        &mut self,
        fields: &Fields<'_>,
        scale: [f32; 3],
        pose: &Pose,
        others: Others<'_>,
    ) -> Result<Pattern> {
        let folder = self.folder.clone();
        let fabric = fields.item("fabric").map(|fabric| self.fabric(fabric, &folder, 0)).transpose()?;
        fields.refuse(&["group", "warp", "region"], "a pattern's panels decide that")?;
        if scale != [scale[0]; 3] || !(1e-3..=1e3).contains(&scale[0]) {
            return fields.locate(Err(Error::invalid(
                "scale",
                format!("is {scale:?}, but a pattern takes one number from 0.001 to 1000"),
            )));
        }
        let edge_length = fields.get("edge_length")?;
        fields.locate(edge_length.map_or(Ok(()), |length| check_range("edge_length", length, 1e-4, 100.0, "m")))?;
        let builder = self.pattern(fields.one_of(&["pattern"])?, Overrides { fabric, edge_length })?;
        let vertices = fields.locate(builder.vertex_count())?;
        self.check_size(fields, vertices, vertices)?;
        let filter = [fields.or("layers", LayerBits(1))?.0, fields.or("mask", LayerBits(u32::MAX))?.0];
        let pattern = fields.locate(builder.finish(scale[0].into(), &others.surroundings(pose, filter)))?;
        self.warnings.extend_from_slice(pattern.warnings());
        Ok(pattern)
    }
}
