//! glTF and GLB files, read without renumbering their vertices. Nodes follow each other in the file's order.

#[cfg(feature = "gltf-compression")]
mod compression;
mod document;
mod instances;
mod json;
mod material;
mod node_mesh;
mod nodes;

use std::path::Path;

use super::node_mesh::NodeMesh;
use super::scene_graph::SceneGraph;
use super::source::FileSource;
use crate::error::{Place, Result};
use crate::mesh::check_vertex_count;
use document::Document;
use instances::read_instances;
use nodes::Nodes;

pub(super) fn load(files: &FileSource, path: &Path, named_at: &Place) -> Result<SceneGraph> {
    let document = Document::load(files, path, named_at)?;
    let mut nodes = Nodes::read(&document)?;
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
        let Some(mesh) = NodeMesh::read(&document, &nodes, node)? else { continue };
        let copies = match read_instances(&document, node)?.filter(|_| !mesh.is_skinned) {
            Some(instances) => {
                let numbers = instances.len().saturating_mul(mesh.size() / size_of::<f32>());
                document.reserve_numbers(numbers, format!("the instancing of node {node}"))?;
                instances.into_iter().map(|transform| mesh.instance(&mut nodes.rig, transform)).collect()
            }
            None => vec![mesh],
        };
        count += copies.iter().map(|mesh| mesh.vertices.len() as u64).sum::<u64>();
        check_vertex_count(count).map_err(|error| document.place.error(error))?;
        meshes.extend(copies);
    }
    let mut graph = SceneGraph::new(nodes.rig, meshes, &document.place)?;
    graph.materials = material::read_materials(&document);
    graph.buffer_files = document.buffer_files;
    Ok(graph)
}
