//! A cloth's `[cloth.follow]`.

use std::sync::Arc;

use glam::{Affine3A, DVec3, Mat4};

use super::character::SceneCharacter;
use super::cloth::{Origin, SceneCloth};
use super::collider::SceneCollider;
use super::document::Item;
use super::fields::Fields;
use super::vertex_map::read_map;
use crate::error::Result;
use crate::io::{MeshFile, suggest};
use crate::mesh::{TriangleBvh, barycentric_point, to_f64, vertex_normals};
use crate::{Leash, Shape, Skin};

#[derive(Clone, Copy, PartialEq)]
enum Way {
    Skin,
    Joint,
    Surface,
}

#[derive(Clone, Debug)]
pub(super) enum SceneGuide {
    /// On this character.
    Skin(usize, Arc<Skin>),
    /// Among the colliders, and then the characters.
    Surface(usize),
}

/// A `follow` table that has been read as far as it can be without its cloth.
pub(super) struct Follow<'a> {
    fields: Fields<'a>,
    way: Way,
    /// None if it follows a collider.
    character: Option<usize>,
    surface: usize,
}

impl<'a> Follow<'a> {
    pub fn read(
        item: &'a Item,
        origin: Option<&Origin>,
        colliders: &[SceneCollider],
        characters: &[SceneCharacter],
    ) -> Result<Self> {
        let fields = item.fields(&[
            "character",
            "collider",
            "by",
            "joint",
            "max_distance",
            "backstop",
            "backstop_radius",
            "blend",
        ])?;
        if let Some(collider) = fields.item("collider") {
            fields.refuse(&["character", "joint"], "it follows a `collider`'s surface")?;
            fields.item("by").map(|way| way.choose(&[("surface", ())])).transpose()?;
            let surface = collider.index(colliders.len(), "colliders")?;
            if !matches!(colliders[surface].def.shape, Shape::Mesh(_)) {
                return Err(collider
                    .place
                    .error("only a collider with a `mesh` can be followed; pin the cloth instead"));
            }
            return Ok(Self { fields, way: Way::Surface, character: None, surface });
        }
        if characters.is_empty() {
            return Err(item.place.error("there is no `[[character]]` to follow; add one, or name a `collider`"));
        }
        let character = fields.item("character").map_or(Ok(0), |item| item.index(characters.len(), "characters"))?;
        let is_part_of_it = origin.is_some_and(|origin| origin.is_file_of(&characters[character]));
        let way = match fields.item("by") {
            Some(way) => way.choose(&[("skin", Way::Skin), ("joint", Way::Joint), ("surface", Way::Surface)])?,
            None if fields.item("joint").is_some() => Way::Joint,
            None if is_part_of_it => Way::Skin,
            None => Way::Surface,
        };
        if way != Way::Joint {
            fields.refuse(&["joint"], "`by` is not \"joint\"")?;
        }
        Ok(Self { fields, way, character: Some(character), surface: colliders.len() + character })
    }

    /// The character whose placement the cloth takes.
    pub fn placed_as(&self) -> Option<usize> {
        self.character.filter(|_| self.way == Way::Skin)
    }

    pub fn finish(
        self,
        cloth: &SceneCloth,
        origin: Option<&Origin>,
        characters: &mut [SceneCharacter],
    ) -> Result<(SceneGuide, Leash)> {
        let positions: Vec<_> = cloth.placed_positions().collect();
        let colours = origin.map_or(&[][..], |origin| &origin.selection.colours);
        let map = |key| self.fields.item(key).map_or(Ok(Vec::new()), |item| read_map(item, &positions, colours));
        let mut leash = Leash {
            max_distance: map("max_distance")?,
            backstop: map("backstop")?,
            blend: map("blend")?,
            ..Leash::default()
        };
        if leash.backstop.is_empty() {
            self.fields.refuse(&["backstop_radius"], "there is no `backstop`")?;
        }
        leash.backstop_radius = self.fields.or("backstop_radius", leash.backstop_radius)?;
        self.fields.blame(leash.check(&cloth.mesh))?;
        let Some(index) = self.character.filter(|_| self.way != Way::Surface) else {
            return Ok((SceneGuide::Surface(self.surface), leash));
        };
        if cloth.mesh.is_sewn() {
            return Err(self
                .fields
                .table
                .place
                .error("a pattern has no shape until it is sewn, so it can follow only `by = \"surface\"`"));
        }
        let character = &mut characters[index];
        let skin = if self.way == Way::Joint {
            self.rigid_child(&positions, character)?
        } else {
            self.own_skin(origin, character)?
        };
        let is_mirrored = self.way == Way::Skin && character.actor.scale.iter().product::<f32>() < 0.0;
        leash.backstop_in_front = !leash.backstop.is_empty() && faces_body(cloth, &positions, character) != is_mirrored;
        Ok((SceneGuide::Skin(index, skin.into()), leash))
    }

    fn rigid_child(&self, positions: &[DVec3], character: &SceneCharacter) -> Result<Skin> {
        let (rig, item) = (&character.actor.rig, self.fields.one_of(&["joint"])?);
        let name: String = item.read()?;
        let unknown = || {
            item.place.error(format!(
                "`joint` is {name:?}, which is no node of this character; {}",
                suggest(&name, rig.node_names())
            ))
        };
        let joint = rig.node_named(&name).ok_or_else(unknown)?;
        let into_joint =
            Affine3A::from_mat4(Mat4::from_cols_array(&character.actor.stance(f64::NEG_INFINITY).joints[joint]))
                .inverse();
        let local = positions.iter().map(|&position| {
            into_joint.transform_point3(character.collider.def.pose.untransform(position).as_vec3()).into()
        });
        self.fields.blame(Skin::rigid(local.collect(), joint as u32))
    }

    fn own_skin(&self, origin: Option<&Origin>, character: &mut SceneCharacter) -> Result<Skin> {
        let place = &self.fields.table.place;
        let Some((origin, MeshFile::Gltf(file), Some(skin))) =
            origin.map(|origin| (origin, &origin.file, &origin.selection.skin))
        else {
            return Err(
                place.error("only a cloth from a .glb or .gltf file has a skin; follow by \"joint\" or \"surface\"")
            );
        };
        if origin.is_file_of(character) {
            return Ok(skin.clone());
        }
        let rig = &mut character.actor.rig;
        rig.adopt(&file.rig, skin).map_err(|name| {
            place.error(format!(
                "the cloth is skinned to `{name}`, which the character does not have; {}",
                suggest(&name, rig.node_names())
            ))
        })
    }
}

/// Whether most of the cloth's normals point to the character at rest, which is where its backstop belongs.
fn faces_body(cloth: &SceneCloth, positions: &[DVec3], character: &SceneCharacter) -> bool {
    let Some(body) = character.collider.def.shape.surface() else { return false };
    let points: Vec<_> =
        to_f64(body.positions()).into_iter().map(|point| character.collider.def.pose.transform(point)).collect();
    let search = TriangleBvh::new(&points, body.triangles());
    let normals = vertex_normals(positions, cloth.mesh.triangles().iter().copied());
    let towards_body = positions.iter().zip(normals).map(|(&position, normal)| {
        let closest = search.closest_point(position);
        normal.dot(
            (barycentric_point(
                body.triangles()[closest.triangle].map(|vertex| points[vertex as usize]),
                closest.barycentric,
            ) - position)
                .normalize_or_zero(),
        )
    });
    towards_body.sum::<f64>() > 0.0
}
