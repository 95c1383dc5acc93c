//! A cloth's `[cloth.follow]`: its skinning targets, max distance and backstop.

use glam::{Affine3A, DVec3, Mat4};

use super::definition::{SceneCharacter, SceneCloth, SceneCollider, SceneGuide};
use super::document::Item;
use super::fields::Fields;
use super::reader::MeshSource;
use super::vertex_map::read_vertex_map;
use crate::error::{Result, suggest};
use crate::io::MeshFile;
use crate::mesh::{Skin, TriangleBvh, barycentric_point, to_f64, vertex_normals};
use crate::objects::{Leash, Shape};

#[derive(Clone, Copy, PartialEq)]
enum FollowMode {
    Skin,
    Joint,
    Surface,
}

/// The part of a `follow` table that is read before the cloth's mesh, since it can decide the cloth's transform.
pub(super) struct Follow<'a> {
    fields: Fields<'a>,
    mode: FollowMode,
    /// The index of the character that is followed, or `None` for a collider.
    character: Option<usize>,
    /// The followed surface's index among the colliders and then the characters.
    surface: usize,
    /// Whether the cloth's mesh is in the character's own file, and so shares its rig.
    is_from_character_file: bool,
}

impl<'a> Follow<'a> {
    pub fn read(
        item: &'a Item,
        is_from_file_of: impl Fn(&SceneCharacter) -> bool,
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
            fields.item("by").map(|mode| mode.choose(&[("surface", ())])).transpose()?;
            let surface = collider.index(colliders.len(), "colliders")?;
            if colliders[surface].def.mass.is_some() {
                return Err(collider
                    .place
                    .error("a collider with a `mass` cannot be followed; give a pin this `collider` instead"));
            }
            if !matches!(colliders[surface].def.shape, Shape::Mesh(_)) {
                return Err(collider
                    .place
                    .error("only a collider with a `mesh` can be followed; pin the cloth instead"));
            }
            return Ok(Self {
                fields,
                mode: FollowMode::Surface,
                character: None,
                surface,
                is_from_character_file: false,
            });
        }
        if characters.is_empty() {
            return Err(item.place.error("there is no `[[character]]` to follow; add one, or name a `collider`"));
        }
        let character = fields.item("character").map_or(Ok(0), |item| item.index(characters.len(), "characters"))?;
        let is_from_character_file = is_from_file_of(&characters[character]);
        let mode = match fields.item("by") {
            Some(mode) => mode.choose(&[
                ("skin", FollowMode::Skin),
                ("joint", FollowMode::Joint),
                ("surface", FollowMode::Surface),
            ])?,
            None if fields.item("joint").is_some() => FollowMode::Joint,
            None if is_from_character_file => FollowMode::Skin,
            None => FollowMode::Surface,
        };
        if mode != FollowMode::Joint {
            fields.refuse(&["joint"], "`by` is not \"joint\"")?;
        }
        Ok(Self {
            fields,
            mode,
            character: Some(character),
            surface: colliders.len() + character,
            is_from_character_file,
        })
    }

    /// The character whose transform the cloth takes, if the cloth follows by its skin.
    pub fn transform_source(&self) -> Option<usize> {
        self.character.filter(|_| self.mode == FollowMode::Skin)
    }

    /// Reads the rest of the table, which needs the placed cloth.
    pub fn finish(
        self,
        cloth: &SceneCloth,
        mesh_source: Option<&MeshSource>,
        characters: &mut [SceneCharacter],
        warnings: &mut Vec<String>,
    ) -> Result<(SceneGuide, Leash)> {
        let positions: Vec<_> = cloth.placed_positions().collect();
        let mut map = |key| {
            self.fields
                .item(key)
                .map_or(Ok(Vec::new()), |item| read_vertex_map(item, &positions, mesh_source, warnings))
        };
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
        self.fields.locate(leash.check(&cloth.mesh))?;
        let Some(index) = self.character.filter(|_| self.mode != FollowMode::Surface) else {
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
        let skin = if self.mode == FollowMode::Joint {
            self.rigid_child(&positions, character)?
        } else {
            self.file_skin(mesh_source, character)?
        };
        let is_mirrored = self.mode == FollowMode::Skin && character.animator.scale.iter().product::<f32>() < 0.0;
        leash.backstop_in_front = !leash.backstop.is_empty() && faces_body(cloth, &positions, character) != is_mirrored;
        Ok((SceneGuide::Skin(index, skin.into()), leash))
    }

    /// A skin that makes the cloth, as placed, a rigid child of `joint` in the rest pose.
    fn rigid_child(&self, positions: &[DVec3], character: &SceneCharacter) -> Result<Skin> {
        let (rig, item) = (&character.animator.rig, self.fields.one_of(&["joint"])?);
        let name: String = item.read()?;
        let unknown = || {
            item.place.error(format!(
                "`joint` is {name:?}, which is no node of this character; {}",
                suggest(&name, rig.node_names())
            ))
        };
        let joint = rig.node_named(&name).ok_or_else(unknown)?;
        let into_joint =
            Affine3A::from_mat4(Mat4::from_cols_array(&character.animator.rest_pose().joints[joint])).inverse();
        let local = positions.iter().map(|&position| {
            into_joint.transform_point3(character.collider.def.pose.untransform(position).as_vec3()).into()
        });
        self.fields.locate(Skin::rigid(local.collect(), joint as u32))
    }

    /// The skin from the cloth's file, retargeted to the character's rig if their files differ.
    fn file_skin(&self, mesh_source: Option<&MeshSource>, character: &mut SceneCharacter) -> Result<Skin> {
        let place = &self.fields.table.place;
        let Some((MeshFile::Graph(file), Some(skin))) =
            mesh_source.map(|mesh_source| (&mesh_source.file, &mesh_source.submesh.skin))
        else {
            return Err(place.error(
                "only a cloth from a .glb, .gltf, .vrm or .fbx file has a skin; follow by \"joint\" or \"surface\"",
            ));
        };
        if self.is_from_character_file {
            return Ok(skin.clone());
        }
        let rig = &mut character.animator.rig;
        rig.retarget(&file.rig, skin).map_err(|name| {
            place.error(format!(
                "the cloth is skinned to `{name}`, which the character does not have; {}",
                suggest(&name, rig.node_names())
            ))
        })
    }
}

/// Whether the cloth's normals mostly point towards the character at rest. The backstop belongs on the body's side.
fn faces_body(cloth: &SceneCloth, positions: &[DVec3], character: &SceneCharacter) -> bool {
    let Some(body) = character.collider.def.shape.surface() else { return false };
    let points: Vec<_> =
        to_f64(body.positions()).into_iter().map(|point| character.collider.def.pose.transform(point)).collect();
    let bvh = TriangleBvh::new(&points, body.triangles());
    let normals = vertex_normals(positions, cloth.mesh.triangles().iter().copied());
    let towards_body = positions.iter().zip(normals).map(|(&position, normal)| {
        let closest = bvh.closest_point(position);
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
