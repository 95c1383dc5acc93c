//! What the sinks that use `toile::export` share: the meshes to write, and the wording of errors.

use std::path::Path;

use toile::World;
use toile::export::{CacheDef, ExportError, FaceGroup, Object};

use crate::failure::{Failure, Outcome};
use crate::view::{drawable_meshes, drawable_panels};

/// An object `cloth_N` for each of the world's `drawables`.
pub fn cloth_cache_def(world: &World) -> Outcome<CacheDef> {
    let meshes = drawable_meshes(world)?.into_iter().zip(drawable_panels(world)?).enumerate();
    let objects = meshes.map(|(index, (mesh, panels))| {
        let groups = panels.iter().map(|panel| FaceGroup::new(&panel.name, panel.triangles.clone()));
        Object::new(format!("cloth_{index}"), mesh).with_groups(groups)
    });
    Ok(CacheDef::new(objects, world.solver().frame_time))
}

/// The command's error for a failure to write the cache at `path`.
pub fn export_failure(path: &Path, error: ExportError) -> Failure {
    match error {
        ExportError::Io { error, .. } => Failure::writing(path, error),
        // `--frames` does not count frame 0. No other format's limit is within that flag's range.
        ExportError::TooManyFrames { max_frames, .. } => Failure::bad_input(format!(
            "{}: a .glb holds at most {} frames of this scene; bake fewer, or write a .usda or .pc2",
            path.display(),
            max_frames - 1
        )),
        other => Failure::writing(path, other),
    }
}
