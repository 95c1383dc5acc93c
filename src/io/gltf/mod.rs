//! glTF and GLB files, read without renumbering their vertices. Nodes follow each other in the file's order.

mod document;
mod node_mesh;
mod nodes;

use std::path::{Path, PathBuf};

use super::source::FileSource;
use super::submesh::Submesh;
use crate::animation::Rig;
use crate::error::{Error, Place, Result, suggest};
use crate::mesh::{Mesh, MorphDelta, Skin, check_vertex_count};
use document::Document;
use node_mesh::NodeMesh;
use nodes::Nodes;

#[derive(Clone)]
pub(crate) struct Gltf {
    pub rig: Rig,
    /// The paths of the external buffers.
    pub buffer_files: Vec<PathBuf>,
    meshes: Vec<NodeMesh>,
}

impl Gltf {
    pub fn load(files: &FileSource, path: &Path, named_at: &Place) -> Result<Self> {
        let document = Document::load(files, path, named_at)?;
        let nodes = Nodes::read(&document)?;
        let scene =
            document.root.scene.map(|scene| document.get(scene, "scene")).transpose()?.or(document.root.scenes.first());
        let mut is_in_scene = vec![scene.is_none(); nodes.rig.nodes.len()];
        for &root in scene.iter().flat_map(|scene| &scene.nodes) {
            document.get(root, "node").map(|_| is_in_scene[root.value()] = true)?;
        }
        for &node in &nodes.rig.order {
            is_in_scene[node] |= nodes.rig.nodes[node].parent.is_some_and(|parent| is_in_scene[parent]);
        }
        let (mut meshes, mut count) = (Vec::new(), 0);
        for node in (0..is_in_scene.len()).filter(|&node| is_in_scene[node]) {
            if let Some(mesh) = NodeMesh::read(&document, &nodes, node, count)? {
                count += mesh.vertices.len();
                check_vertex_count(count as u64).map_err(|error| document.place.error(error))?;
                meshes.push(mesh);
            }
        }
        if meshes.iter().all(|mesh| mesh.triangles.is_empty()) {
            return Err(document.place.error("there are no triangles in its scene; export it with its meshes"));
        }
        Ok(Self { rig: nodes.rig, buffer_files: document.buffer_files, meshes })
    }

    pub fn mesh_names(&self) -> impl Iterator<Item = &str> {
        self.meshes.iter().filter_map(|mesh| self.rig.nodes[mesh.node].name.as_deref().or(mesh.mesh_name.as_deref()))
    }

    /// The indices of the named meshes, or of all if `groups` is empty. A name is a node with its descendants, or
    /// else a mesh.
    pub fn meshes_named(&self, groups: &[impl AsRef<str>]) -> Result<Vec<usize>> {
        let mut is_selected = vec![groups.is_empty(); self.meshes.len()];
        for group in groups.iter().map(AsRef::as_ref) {
            let node = self.rig.node_named(group);
            let is_named = |mesh: &NodeMesh| match node {
                Some(node) => self.rig.ancestors(mesh.node).any(|ancestor| ancestor == node),
                None => mesh.mesh_name.as_ref().is_some_and(|name| name.eq_ignore_ascii_case(group)),
            };
            if !self.meshes.iter().any(is_named) {
                let advice = suggest(group, self.mesh_names());
                return Err(Error::invalid("group", format!("is \"{group}\", which is no node with a mesh; {advice}")));
            }
            is_selected.iter_mut().zip(&self.meshes).for_each(|(is_selected, mesh)| *is_selected |= is_named(mesh));
        }
        Ok((0..self.meshes.len()).filter(|&mesh| is_selected[mesh]).collect())
    }

    /// The indices of the skinned meshes, which leaves out rigid props; or of all meshes, if none is skinned.
    pub fn skinned_or_all(&self) -> Vec<usize> {
        let has_skin = self.meshes.iter().any(|mesh| mesh.is_skinned);
        (0..self.meshes.len()).filter(|&mesh| self.meshes[mesh].is_skinned || !has_skin).collect()
    }

    pub fn vertices_of(&self, groups: &[String]) -> Result<Vec<usize>> {
        let meshes = self.meshes_named(groups)?.into_iter().map(|mesh| &self.meshes[mesh]);
        Ok(meshes.flat_map(|mesh| mesh.first_vertex..mesh.first_vertex + mesh.vertices.len()).collect())
    }

    /// The named meshes, or all, in the rest pose.
    pub fn select(&self, groups: &[String]) -> Result<Submesh> {
        let meshes = self.meshes_named(groups)?;
        let (mesh, skin) = self.merge(&meshes)?;
        let colours = meshes.iter().flat_map(|&mesh| &self.meshes[mesh].vertices).map(|vertex| vertex.colour).collect();
        let appearance = crate::appearance::Appearance::new(&mesh);
        Ok(Submesh { mesh, file_vertices: self.vertices_of(groups)?, colours, skin: Some(skin), appearance })
    }

    /// Joins meshes, given by index, into one mesh in the rest pose, with its skin.
    pub fn merge(&self, meshes: &[usize]) -> Result<(Mesh, Skin)> {
        let joints = self.rig.joint_matrices(&self.rig.rest);
        let (mut vertices, mut triangles, mut morphs) = (Vec::new(), Vec::new(), Vec::new());
        for mesh in meshes.iter().map(|&mesh| &self.meshes[mesh]) {
            let first = vertices.len() as u32;
            // A mirroring transform turns triangles inside out, so their winding is reversed.
            let is_mirrored =
                |vertex: u32| joints[mesh.vertices[vertex as usize].joints[0] as usize].matrix3.determinant() < 0.0;
            let outwards = mesh.triangles.iter().map(|&[a, b, c]| if is_mirrored(a) { [a, c, b] } else { [a, b, c] });
            triangles.extend(outwards.map(|triangle| triangle.map(|vertex| first + vertex)));
            morphs.extend(mesh.morphs.iter().map(|&morph| MorphDelta { vertex: first + morph.vertex, ..morph }));
            vertices.extend_from_slice(&mesh.vertices);
        }
        let (positions, (indices, weights)) =
            vertices.iter().map(|vertex| (vertex.position, (vertex.joints, vertex.weights))).unzip();
        let skin = Skin::new(positions, indices, weights)?.with_morphs(morphs)?;
        let at_rest = skin.posed(&joints, &self.rig.rest.morph_weights);
        let mut mesh = Mesh::new(at_rest.iter().map(|position| position.as_vec3().into()).collect(), triangles)?;
        if vertices.iter().any(|vertex| vertex.texcoord.is_some()) {
            mesh = mesh.with_texcoords(
                &vertices.iter().map(|vertex| vertex.texcoord.unwrap_or_default()).collect::<Vec<_>>(),
            )?;
        }
        Ok((mesh, skin))
    }
}
