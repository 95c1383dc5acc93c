//! Leaves a cloth's own faces out of a collider or a character that is read from the same file.

use std::collections::HashSet;
use std::path::Path;

use super::document::Item;
use super::fields::Fields;
use super::reader::Reader;
use super::transform::read_transform;
use crate::io::{MeshFile, Submesh};

/// The faces of a body's file that are cloth.
#[derive(Default)]
pub(super) struct OwnCopies {
    /// As the file's vertices, in ascending order.
    triangles: HashSet<[usize; 3]>,
    /// Whether some cloth among them follows the body by its skin.
    pub is_skinned: bool,
    /// Whether some cloth among them has the body's transform, and does not follow it.
    pub is_coincident: bool,
}

impl OwnCopies {
    /// The body without them, or `None` if nothing is left.
    pub fn remove_from(&self, body: &Submesh) -> Option<Submesh> {
        let is_cloth = |corners: [u32; 3]| self.triangles.contains(&key(body, corners));
        let rest = body.with_faces(|first_triangle, _| !is_cloth(first_triangle));
        (!rest.mesh.triangles().is_empty()).then_some(rest)
    }
}

fn key(submesh: &Submesh, triangle: [u32; 3]) -> [usize; 3] {
    let mut vertices = triangle.map(|vertex| submesh.file_vertices[vertex as usize]);
    vertices.sort_unstable();
    vertices
}

impl Reader {
    /// What the scene's cloths take from `file`, which the table `body` has read at `path`. `character` is the body's
    /// index if it is a character. A fault in a cloth's table is reported when that is read.
    pub(super) fn own_copies(
        &self,
        body: &Fields<'_>,
        character: Option<usize>,
        path: &Path,
        file: &MeshFile,
    ) -> OwnCopies {
        let mut copies = OwnCopies::default();
        for cloth in self.cloth_tables.iter().filter_map(|cloth| cloth.any_fields().ok()) {
            let follow = subtable(cloth.item("follow")).filter(|follow| follow.item("collider").is_none());
            let followed = follow.as_ref().map(|follow| follow.or("character", 0_u32).unwrap_or(0) as usize);
            // Another character from the same file keeps its own garment.
            if character.zip(followed).is_some_and(|(own, followed)| own != followed) {
                continue;
            }
            let follows = followed.is_some() && character.is_some();
            let is_coincident = read_transform(&cloth).ok() == read_transform(body).ok();
            for table in [Some(&cloth), subtable(cloth.item("render")).as_ref()].into_iter().flatten() {
                let (Ok(Some(written)), Ok(groups)) = (table.get::<String>("mesh"), table.groups()) else { continue };
                // A body that names the cloth's part, and stands elsewhere, is a second use of that part.
                let is_named = body.groups().unwrap_or_default().iter().any(|group| groups.contains(group));
                let is_same_file = self.files.is_same_file(&self.files.resolve(&self.folder, &written), path);
                if !is_same_file || is_named && !follows && !is_coincident {
                    continue;
                }
                let Ok(part) = file.select(&groups) else { continue };
                copies.triangles.extend(part.mesh.triangles().iter().map(|&triangle| key(&part, triangle)));
                copies.is_skinned |= follows && follow.as_ref().is_some_and(is_by_skin);
                copies.is_coincident |= is_coincident && cloth.item("follow").is_none();
            }
        }
        copies
    }

    /// The warning about a body that is wholly a copy of a cloth, where that cloth starts.
    pub(super) fn warn_of_coincidence(&mut self, body: &Fields<'_>, copies: &OwnCopies) {
        if copies.is_coincident && body.item("mask").is_none() {
            let cause = "has the same faces as a cloth, in the same place; give each its own `group`";
            self.warnings.push(body.table.place.warning(format!("this {} {cause}", body.table.key)));
        }
    }
}

fn subtable(item: Option<&Item>) -> Option<Fields<'_>> {
    item?.any_fields().ok()
}

fn is_by_skin(follow: &Fields<'_>) -> bool {
    follow.item("joint").is_none() && follow.item("by").is_none_or(|by| by.choose(&[("skin", ())]).is_ok())
}
