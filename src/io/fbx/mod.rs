//! FBX files, binary or text, through `ufbx`. They are converted to metres with y up. A mesh's vertices are its
//! control points, and meshes follow each other in the file's order.

mod allowance;
mod clips;
mod convert;
mod material;
mod node_mesh;
mod nodes;

use ufbx::{CoordinateAxes, InheritModeHandling, LoadOpts};

use super::scene_graph::SceneGraph;
use super::text::decode;
use crate::error::{Place, Result};
use allowance::Allowance;

pub(super) fn parse(bytes: &[u8], file: &Place) -> Result<SceneGraph> {
    let allowance = Allowance::new(bytes.len(), file);
    let options = LoadOpts {
        temp_allocator: allowance.allocator(),
        result_allocator: allowance.allocator(),
        file_format: ufbx::FileFormat::Fbx,
        index_error_handling: ufbx::IndexErrorHandling::AbortLoading,
        target_axes: CoordinateAxes::right_handed_y_up(),
        target_unit_meters: 1.0,
        // A rig's nodes inherit their parents' whole transforms, which Maya's joints need not.
        inherit_mode_handling: InheritModeHandling::HelperNodes,
        use_blender_pbr_material: true,
        clean_skin_weights: true,
        skip_mesh_parts: true,
        node_depth_limit: nodes::MAX_DEPTH,
        ..LoadOpts::default()
    };
    let text = (!bytes.starts_with(b"Kaydara")).then(|| decode(bytes));
    let scene = ufbx::load_memory(text.as_ref().map_or(bytes, String::as_bytes), options)
        .map_err(|error| allowance.explain(&error))?;

    let mut rig = nodes::read_rig(&scene);
    let saved = rig.rest.transforms.clone();
    rig.clips = clips::read_clips(&scene, &allowance)?;
    // An animated file is saved in whichever frame the artist was looking at. Any other is posed on purpose.
    if !rig.clips.is_empty() {
        nodes::move_to_bind_pose(&scene, &mut rig);
        clips::hold_saved_pose(&mut rig, &saved, &allowance)?;
    }
    let mut mesh_nodes: Vec<_> =
        scene.nodes.iter().filter_map(|node| Some((&**node, &**node.mesh.as_ref()?))).collect();
    mesh_nodes.sort_by_key(|(node, _)| node.element.element_id);
    let meshes = mesh_nodes.into_iter().map(|(node, mesh)| node_mesh::read(node, mesh, &mut rig, &allowance));
    let meshes = meshes.collect::<Result<_>>()?;
    let mut graph = SceneGraph::new(rig, meshes, file)?;
    graph.materials = material::read_materials(&scene);
    Ok(graph)
}
