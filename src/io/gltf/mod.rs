//! glTF and GLB files, read without renumbering their vertices. Nodes follow each other in the file's order.

mod document;
mod node_mesh;
mod nodes;

use std::path::{Path, PathBuf};

use super::{Place, Selection, suggest};
use crate::animation::Rig;
use crate::error::{Error, Result};
use crate::mesh::{Mesh, MorphDelta, Skin, check_vertex_count};
use document::Document;
use node_mesh::Part;
use nodes::Nodes;

pub(crate) struct Gltf {
    pub rig: Rig,
    pub buffer_files: Vec<PathBuf>,
    /// Each with the index of its first vertex among all.
    parts: Vec<(usize, Part)>,
}

impl Gltf {
    pub fn load(path: &Path, named_at: &Place) -> Result<Self> {
        let document = Document::load(path, named_at)?;
        let nodes = Nodes::read(&document)?;
        let scene =
            document.root.scene.map(|scene| document.get(scene, "scene")).transpose()?.or(document.root.scenes.first());
        let mut is_shown = vec![scene.is_none(); nodes.rig.nodes.len()];
        for &root in scene.iter().flat_map(|scene| &scene.nodes) {
            document.get(root, "node").map(|_| is_shown[root.value()] = true)?;
        }
        for &node in &nodes.rig.order {
            is_shown[node] |= nodes.rig.nodes[node].parent.is_some_and(|parent| is_shown[parent]);
        }
        let (mut parts, mut count) = (Vec::new(), 0);
        for node in (0..is_shown.len()).filter(|&node| is_shown[node]) {
            if let Some(part) = Part::read(&document, &nodes, node)? {
                count += part.vertices.len();
                check_vertex_count(count as u64).map_err(|error| document.place.error(error))?;
                parts.push((count - part.vertices.len(), part));
            }
        }
        if parts.iter().all(|(_, part)| part.triangles.is_empty()) {
            return Err(document.place.error("there are no triangles in its scene; export it with its meshes"));
        }
        Ok(Self { rig: nodes.rig, buffer_files: document.files, parts })
    }

    /// A name is a node, with all below it, or else a mesh.
    fn parts_named(&self, groups: &[String]) -> Result<Vec<&(usize, Part)>> {
        let mut is_chosen = vec![false; self.parts.len()];
        for group in groups {
            let node = self.rig.node_named(group);
            let is_named = |(_, part): &(usize, Part)| match node {
                Some(node) => self.rig.lineage(part.node).any(|above| above == node),
                None => part.mesh_name.as_ref().is_some_and(|name| name.eq_ignore_ascii_case(group)),
            };
            if !self.parts.iter().any(is_named) {
                let names = self
                    .parts
                    .iter()
                    .filter_map(|(_, part)| self.rig.nodes[part.node].name.as_deref().or(part.mesh_name.as_deref()));
                return Err(Error::invalid(
                    "group",
                    format!("is \"{group}\", which is no node with a mesh; {}", suggest(group, names)),
                ));
            }
            is_chosen.iter_mut().zip(&self.parts).for_each(|(is_chosen, part)| *is_chosen |= is_named(part));
        }
        Ok(self
            .parts
            .iter()
            .zip(is_chosen)
            .filter_map(|(part, is_chosen)| (is_chosen || groups.is_empty()).then_some(part))
            .collect())
    }

    pub fn vertices_of(&self, groups: &[String]) -> Result<Vec<usize>> {
        Ok(self
            .parts_named(groups)?
            .into_iter()
            .flat_map(|(first, part)| *first..first + part.vertices.len())
            .collect())
    }

    /// The named nodes' meshes, or all, as the nodes stand at rest.
    pub fn select(&self, groups: &[String]) -> Result<Selection> {
        self.merge(&self.parts_named(groups)?)
    }

    /// The skinned meshes, without the props that they hold; or all, if none is skinned.
    pub fn select_body(&self) -> Result<Selection> {
        let skinned: Vec<_> = self.parts.iter().filter(|(_, part)| part.is_skinned).collect();
        if skinned.is_empty() { self.select(&[]) } else { self.merge(&skinned) }
    }

    fn merge(&self, parts: &[&(usize, Part)]) -> Result<Selection> {
        let joints = self.rig.joint_matrices(&self.rig.rest);
        let (mut vertices, mut triangles, mut morphs) = (Vec::new(), Vec::new(), Vec::new());
        for (_, part) in parts {
            let first = vertices.len() as u32;
            let is_mirrored =
                |vertex: u32| joints[part.vertices[vertex as usize].joints[0] as usize].matrix3.determinant() < 0.0;
            let outwards = part.triangles.iter().map(|&[a, b, c]| if is_mirrored(a) { [a, c, b] } else { [a, b, c] });
            triangles.extend(outwards.map(|triangle| triangle.map(|vertex| first + vertex)));
            morphs.extend(part.morphs.iter().map(|&morph| MorphDelta { vertex: first + morph.vertex, ..morph }));
            vertices.extend_from_slice(&part.vertices);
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
        Ok(Selection {
            mesh,
            file_vertices: parts.iter().flat_map(|(first, part)| *first..first + part.vertices.len()).collect(),
            colours: vertices.iter().map(|vertex| vertex.colour).collect(),
            skin: Some(skin),
        })
    }
}
