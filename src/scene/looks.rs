//! The appearances of a scene's cloths and colliders, which only outputs and renderers use.

use std::path::Path;
use std::sync::Arc;

use super::definition::Scene;
use super::reader::Reader;
use crate::appearance::Appearance;
#[cfg(feature = "export")]
use crate::export::Armature;
use crate::io::LookLoader;

impl Reader {
    /// Finishes the appearance of a mesh from the file at `path`: loads its textures, and scales it as the mesh is.
    pub(super) fn look(&mut self, path: &Path, mut appearance: Appearance, scale: [f32; 3]) -> Arc<Appearance> {
        LookLoader::new(&self.files, path, &mut self.paths_read, &mut self.warnings).load_textures(&mut appearance);
        appearance.name_unnamed(&path.file_stem().unwrap_or_default().to_string_lossy());
        Arc::new(appearance.scaled(scale))
    }
}

impl Scene {
    /// The look of the cloth with this index, or of its render mesh if it has one. `None` unless that is from a mesh file.
    pub fn cloth_appearance(&self, index: usize) -> Option<&Appearance> {
        self.cloths.get(index)?.appearance.as_deref()
    }

    /// The look of the collider with this index. Characters follow the other colliders, as in the scene's world.
    /// `None` unless it is from a mesh file.
    pub fn collider_appearance(&self, index: usize) -> Option<&Appearance> {
        self.all_colliders().nth(index)?.appearance.as_deref()
    }

    /// The bones and motion of the collider with this index, for a cache. `None` unless it is a character.
    #[cfg(feature = "export")]
    pub fn armature(&self, index: usize) -> Option<Armature> {
        let character = self.characters.get(index.checked_sub(self.colliders.len())?)?;
        Some(Armature::new(character.animator.clone(), character.skin.clone()))
    }
}
