//! What a glTF or FBX file holds: a hierarchy of nodes with its clips, and the meshes on those nodes.

use std::path::PathBuf;

use super::node_mesh::NodeMesh;
use super::paint::Paint;
use super::submesh::Submesh;
use crate::animation::Rig;
use crate::appearance::{Appearance, Face, Material, TextureSlot};
use crate::error::{Error, Place, Result, suggest};
use crate::mesh::{Mesh, MorphDelta, Skin, check_vertex_count};

#[derive(Clone)]
pub(crate) struct SceneGraph {
    pub rig: Rig,
    /// The paths of the external buffers.
    pub buffer_files: Vec<PathBuf>,
    pub(super) materials: Vec<Material>,
    meshes: Vec<NodeMesh>,
}

/// What a name in `group` stands for.
enum Group {
    /// A node with its descendants.
    Node(usize),
    Mesh(String),
    Material(String),
}

impl SceneGraph {
    /// The file's vertices are those of `meshes`, in turn.
    pub(super) fn new(rig: Rig, mut meshes: Vec<NodeMesh>, file: &Place) -> Result<Self> {
        let mut count = 0;
        for mesh in &mut meshes {
            mesh.first_vertex = count;
            count += mesh.vertices.len();
        }
        check_vertex_count(count as u64).map_err(|error| file.error(error))?;
        if meshes.iter().all(|mesh| mesh.appearance.triangles().is_empty()) {
            return Err(file.error("there are no triangles in its scene; export it with its meshes"));
        }
        Ok(Self { rig, buffer_files: Vec::new(), materials: Vec::new(), meshes })
    }

    pub fn mesh_names(&self) -> impl Iterator<Item = &str> {
        self.meshes.iter().filter_map(|mesh| self.rig.nodes[mesh.node].name.as_deref().or(mesh.mesh_name.as_deref()))
    }

    fn group(&self, name: &str) -> Result<Group> {
        let mesh =
            || self.meshes.iter().filter_map(|mesh| mesh.mesh_name.as_ref()).find(|own| own.eq_ignore_ascii_case(name));
        let faces = || self.meshes.iter().flat_map(|mesh| mesh.appearance.faces());
        let materials = || faces().filter_map(|face| self.material_name(face));
        let material = || materials().filter(|own| own.eq_ignore_ascii_case(name)).min_by_key(|&own| own != name);
        let group = self.group_node(name).map(Group::Node).or_else(|| mesh().cloned().map(Group::Mesh));
        group.or_else(|| material().map(|name| Group::Material(name.into()))).ok_or_else(|| {
            let advice = suggest(name, self.mesh_names().chain(materials().filter(|name| !name.is_empty())));
            Error::invalid("group", format!("is \"{name}\", which is no node with a mesh, and no material; {advice}"))
        })
    }

    fn material_name(&self, face: Face<'_>) -> Option<&str> {
        Some(&self.materials.get(face.material? as usize)?.name)
    }

    /// The node that a group's name means: one that has a mesh, or else one that has a mesh below it.
    fn group_node(&self, name: &str) -> Option<usize> {
        let holds_mesh =
            |&node: &usize| self.meshes.iter().any(|mesh| self.rig.ancestors(mesh.node).any(|above| above == node));
        let rank = |&node: &usize| {
            (self.rig.nodes[node].name.as_deref() != Some(name), self.meshes.iter().all(|mesh| mesh.node != node))
        };
        self.rig.nodes_named(name).into_iter().filter(holds_mesh).min_by_key(rank)
    }

    /// The skinned meshes, which leaves out rigid props; or all meshes, if none is skinned.
    pub fn body(&self) -> Result<Submesh> {
        let has_skin = self.meshes.iter().any(|mesh| mesh.is_skinned);
        self.merge(self.meshes.iter().filter(|mesh| mesh.is_skinned || !has_skin))
    }

    /// A channel of the colours of some of the file's vertices, which are in ascending order.
    pub fn paint(&self, vertices: &[usize], channel: usize, set: Option<&str>) -> Result<Paint> {
        let (mut paint, mut rest) = (Paint::default(), vertices);
        for mesh in &self.meshes {
            let own;
            (own, rest) =
                rest.split_at(rest.partition_point(|&vertex| vertex < mesh.first_vertex + mesh.vertices.len()));
            if !own.is_empty() {
                let own: Vec<_> = own.iter().map(|vertex| vertex - mesh.first_vertex).collect();
                paint.extend(&mesh.colour_sets, &own, channel, set)?;
            }
        }
        Ok(paint)
    }

    /// The named parts, or all, in the rest pose. A name is a node with its descendants, or else a mesh, or else a material.
    pub fn select(&self, names: &[impl AsRef<str>]) -> Result<Submesh> {
        let groups: Vec<_> = names.iter().map(|name| self.group(name.as_ref())).collect::<Result<_>>()?;
        let is_whole = |mesh: &NodeMesh| {
            groups.is_empty()
                || groups.iter().any(|group| match group {
                    Group::Node(node) => self.rig.ancestors(mesh.node).any(|ancestor| ancestor == *node),
                    Group::Mesh(name) => mesh.mesh_name.as_ref().is_some_and(|own| own.eq_ignore_ascii_case(name)),
                    Group::Material(_) => false,
                })
        };
        let is_named = |material: Option<&str>| {
            groups.iter().any(|group| matches!(group, Group::Material(name) if Some(&**name) == material))
        };
        let has_part = |mesh: &NodeMesh| mesh.appearance.faces().any(|face| is_named(self.material_name(face)));
        let meshes: Vec<_> = self
            .meshes
            .iter()
            .map(|mesh| (mesh, is_whole(mesh)))
            .filter(|&(mesh, is_whole)| is_whole || has_part(mesh))
            .collect();
        let merged = self.merge(meshes.iter().map(|&(mesh, _)| mesh))?;
        if meshes.iter().all(|&(_, is_whole)| is_whole) {
            return Ok(merged);
        }
        let mut kept = meshes.iter().flat_map(|&(mesh, is_whole)| {
            mesh.appearance.faces().map(move |face| is_whole || is_named(self.material_name(face)))
        });
        Ok(merged.with_faces(|_, _| kept.next() == Some(true)))
    }

    /// Joins meshes into one in the rest pose, with its skin.
    fn merge<'a>(&self, meshes: impl Iterator<Item = &'a NodeMesh>) -> Result<Submesh> {
        let (mut vertices, mut file_vertices, mut morphs) = (Vec::new(), Vec::new(), Vec::new());
        let mut appearance = Appearance::default();
        for mesh in meshes {
            let first = vertices.len() as u32;
            appearance.append(&mesh.appearance, first);
            morphs.extend(mesh.morphs.iter().map(|&morph| MorphDelta { vertex: first + morph.vertex, ..morph }));
            vertices.extend_from_slice(&mesh.vertices);
            file_vertices.extend(mesh.first_vertex..mesh.first_vertex + mesh.vertices.len());
        }
        let (positions, (indices, weights)) =
            vertices.iter().map(|vertex| (vertex.position, (vertex.joints, vertex.weights))).unzip();
        let skin = Skin::new(positions, indices, weights)?.with_morphs(morphs)?;
        let joints = self.rig.joint_matrices(&self.rig.rest);
        // Posing reverses the winding of the faces that a transform mirrors.
        appearance.pose(&skin, &joints);
        appearance.take_materials(|index| self.materials.get(index).cloned());
        let at_rest = skin.posed(&joints, &self.rig.rest.morph_weights);
        let triangles =
            appearance.triangles().iter().map(|corners| corners.map(|k| appearance.corners()[k as usize].vertex));
        let mut mesh =
            Mesh::new(at_rest.iter().map(|position| position.as_vec3().into()).collect(), triangles.collect())?;
        if appearance.texcoord_sets > 0 {
            mesh = mesh.with_corner_texcoords(places_on_textures(&appearance))?;
        }
        Ok(Submesh { mesh, file_vertices, skin: Some(skin), appearance })
    }
}

/// Where each triangle's corners lie on its material's first texture, so that the warp follows the weave in the picture.
fn places_on_textures(appearance: &Appearance) -> Vec<[[f32; 2]; 3]> {
    let places = appearance.faces().flat_map(|face| {
        let textures = face.material.iter().flat_map(|&material| &appearance.materials()[material as usize].textures);
        // Occlusion is often baked on a layout of its own.
        let texture = textures.filter(|(slot, _)| **slot != TextureSlot::Occlusion).map(|(_, texture)| texture).next();
        let place = move |corner: u32| {
            let texcoords = appearance.corners()[corner as usize].texcoords;
            texture.map_or(texcoords[0], |texture| texture.locate(texcoords))
        };
        face.triangles.iter().map(move |triangle| triangle.map(place))
    });
    places.collect()
}
