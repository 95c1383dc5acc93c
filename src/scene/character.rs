//! A scene's `[[character]]`: a skinned collider that plays a clip.

use std::path::PathBuf;

use super::clip::{clip_warning, read_animator};
use super::collider::read_collider_keys;
use super::definition::SceneCharacter;
use super::document::Item;
use super::fields::Fields;
use super::reader::Reader;
use super::transform::read_transform;
use crate::animation::{Rig, mannequin};
use crate::appearance::Appearance;
use crate::error::Result;
use crate::io::{MeshFile, Submesh};
use crate::mesh::{ColliderMesh, Mesh, Skin};
use crate::objects::Shape;

const KEYS: &[&str] = &[
    "mesh",
    "shape",
    "group",
    "clip",
    "start",
    "ease",
    "speed",
    "loop",
    "scale",
    "rotate",
    "translate",
    "friction",
    "soft",
    "layers",
    "mask",
    "keys",
];

/// A character's collision mesh, before it is scaled.
struct Body {
    mesh: Mesh,
    skin: Skin,
    rig: Rig,
    /// The file, and the look of the mesh. The mannequin has neither.
    source: Option<(PathBuf, Appearance)>,
    /// Whether the mesh is only a copy of the cloth that the rig drives.
    is_cloth: bool,
}

impl Reader {
    /// Reads the character with this index.
    pub(super) fn character(&mut self, item: &Item, index: usize) -> Result<SceneCharacter> {
        let fields = item.fields(KEYS)?;
        let (scale, pose) = read_transform(&fields)?;
        let origin = fields.one_of(&["mesh", "shape"])?;
        let Body { mesh, skin, rig, source, is_cloth } = if origin.key == "shape" {
            origin.choose(&[("mannequin", ())]).and(fields.refuse(&["group"], "the mannequin is in one piece"))?;
            let (mesh, skin, rig) = mannequin()?;
            Body { mesh, skin, rig, source: None, is_cloth: false }
        } else {
            self.body(&fields, origin, index)?
        };
        let shape = Shape::Mesh(fields.locate(mesh.scaled(scale).and_then(|mesh| ColliderMesh::new(&mesh)))?);
        let mut collider = read_collider_keys(&fields, shape, pose)?;
        if is_cloth {
            collider.def.mask = 0;
        }
        let name: String = origin.read()?;
        let animator = read_animator(&fields, &name, rig, scale)?;
        let path = source.map(|(path, appearance)| {
            collider.appearance = Some(self.look(&path, appearance, scale));
            self.warnings.extend(clip_warning(&fields, &name, &animator, &skin));
            path
        });
        Ok(SceneCharacter { path, collider, skin, animator })
    }

    /// The part of the file that `mesh` names which is the character's, and no cloth's.
    fn body(&mut self, fields: &Fields<'_>, mesh: &Item, index: usize) -> Result<Body> {
        let (path, file) = self.mesh_file(mesh, true)?;
        let MeshFile::Graph(graph) = &file else { unreachable!("a file with a rig is a scene graph") };
        let (groups, copies) = (fields.groups()?, self.own_copies(fields, Some(index), &path, &file));
        let whole = fields.locate(if groups.is_empty() { graph.body() } else { graph.select(&groups) })?;
        let mut rest = copies.remove_from(&whole);
        // A body of rigid parts may wear the file's only skinned mesh.
        if rest.is_none() && groups.is_empty() {
            rest = copies.remove_from(&fields.locate(graph.select(&groups))?);
        }
        if rest.is_none() {
            self.warn_of_coincidence(fields, &copies);
        }
        let is_cloth = rest.is_none() && copies.is_skinned;
        let Submesh { mesh, skin, appearance, .. } = rest.unwrap_or(whole);
        let skin = skin.expect("every part of a scene graph has a skin");
        Ok(Body { mesh, skin, rig: graph.rig.clone(), source: Some((path, appearance)), is_cloth })
    }
}
