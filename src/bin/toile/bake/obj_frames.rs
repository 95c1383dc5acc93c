//! The sink for `.obj`: a file for the last frame or for each frame, with the colliders if asked.

use glam::{Quat, Vec3};
use toile::Mesh;
use toile::export::{CacheDef, CacheWriter, Format, Object};

use super::cache::export_failure;
use super::sink::{Frame, Sink};
use crate::destination::{Destination, StagedFile};
use crate::failure::Outcome;
use crate::view::{Aabb, PosedCollider, collider_mesh};

pub struct ObjSink {
    destination: Destination,
    cloths: CacheDef,
    with_colliders: bool,
    staged: Vec<StagedFile>,
}

impl ObjSink {
    pub fn new(destination: &Destination, cloths: CacheDef, with_colliders: bool) -> Self {
        Self { destination: destination.clone(), cloths, with_colliders, staged: Vec::new() }
    }
}

/// A collider's triangles, without texture coordinates, and its vertices in world space.
/// A plane becomes a square that is wide enough to lie under all of `cloth`.
fn world_space_mesh(collider: &PosedCollider, cloth: Aabb) -> toile::Result<(Mesh, Vec<[f32; 3]>)> {
    let PosedCollider { def, skinned } = collider;
    let (translation, rotation) = (Vec3::from(def.pose.position()), Quat::from_array(def.pose.rotation()));
    let mesh = collider_mesh(&def.shape, 2.0 * (cloth.radius() + cloth.centre().distance(translation)));
    let local = skinned.as_deref().unwrap_or(mesh.positions());
    let positions = local.iter().map(|&point| (translation + rotation * Vec3::from(point)).into()).collect();
    Ok((Mesh::new(mesh.positions().to_vec(), mesh.triangles().to_vec())?, positions))
}

impl Sink for ObjSink {
    fn needs_frame(&self, _: u32, is_last: bool) -> bool {
        is_last || self.destination.is_sequence()
    }

    fn add(&mut self, frame: &Frame) -> Outcome {
        let (mut def, mut collider_positions) = (self.cloths.clone(), Vec::new());
        if self.with_colliders {
            let cloth = Aabb::of(frame.positions.iter().flatten());
            for (index, collider) in frame.colliders.iter().enumerate() {
                let (mesh, positions) = world_space_mesh(collider, cloth)?;
                def.objects.push(Object::new(format!("collider_{index}"), mesh));
                collider_positions.push(positions);
            }
        }
        let (file, staged) = self.destination.create(frame.index)?;
        let written = CacheWriter::new(file, Format::Obj, def).and_then(|mut writer| {
            writer.write_frame(frame.positions.iter().chain(&collider_positions))?;
            writer.finish()
        });
        written.map_err(|error| export_failure(staged.path(), error))?;
        self.staged.push(staged);
        Ok(())
    }

    fn finish(self: Box<Self>) -> Outcome<Vec<StagedFile>> {
        Ok(self.staged)
    }
}
