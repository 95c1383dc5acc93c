//! The mesh of one node of an FBX file: its polygons, colours, skin and blend shapes.

use std::collections::HashMap;

use glam::{DVec3, Vec4};

use super::allowance::Allowance;
use super::convert::{index, matrix, name, vector};
use crate::animation::Rig;
use crate::appearance::{Corner, Labels, srgb_to_linear};
use crate::error::Result;
use crate::io::node_mesh::{NodeMesh, Vertex};
use crate::io::paint::ColourSet;
use crate::io::triangulate::{MAX_CORNERS, triangulate};
use crate::mesh::MorphDelta;

/// Adds the joints that the mesh needs to the rig.
pub(super) fn read(node: &ufbx::Node, mesh: &ufbx::Mesh, rig: &mut Rig, allowance: &Allowance<'_>) -> Result<NodeMesh> {
    allowance.reserve(mesh.vertices.len(), size_of::<Vertex>())?;
    allowance.reserve(mesh.num_indices, size_of::<Corner>())?;
    allowance
        .reserve(mesh.color_sets.len().saturating_mul(mesh.num_indices + mesh.vertices.len()), size_of::<Vec4>())?;
    // A geometric transform moves a node's mesh, and not its children.
    let joint = if node.has_geometry_transform {
        rig.joints.push((index(&node.element), matrix(&node.geometry_to_node)));
        rig.joints.len() - 1
    } else {
        index(&node.element)
    };
    let vertex = |&position: &ufbx::Vec3| Vertex {
        position: vector(position).into(),
        joints: [joint as u32; 4],
        weights: [1.0, 0.0, 0.0, 0.0],
    };
    let mut node_mesh = NodeMesh {
        node: index(&node.element),
        mesh_name: name(&mesh.element),
        vertices: mesh.vertices.iter().map(vertex).collect(),
        colour_sets: mesh.color_sets.iter().map(|set| read_colours(mesh, set)).collect(),
        morphs: read_blend_shapes(mesh, allowance)?,
        ..NodeMesh::default()
    };
    if let Some(skin) = mesh.skin_deformers.iter().find(|skin| !skin.weights.is_empty()) {
        allowance.reserve(skin.clusters.len(), size_of_val(&rig.joints[0]))?;
        node_mesh.is_skinned = true;
        read_skin(skin, &mut node_mesh.vertices, rig);
    }
    read_faces(node, mesh, &mut node_mesh, allowance)?;
    Ok(node_mesh)
}

fn read_skin(skin: &ufbx::SkinDeformer, vertices: &mut [Vertex], rig: &mut Rig) {
    let first_joint = rig.joints.len() as u32;
    rig.joints.extend(skin.clusters.iter().map(|cluster| {
        (cluster.bone_node.as_ref().map_or(0, |bone| index(&bone.element)), matrix(&cluster.geometry_to_bone))
    }));
    for (vertex, range) in vertices.iter_mut().zip(&skin.vertices) {
        // `ufbx` sorts a vertex's weights, the largest first.
        let weights = &skin.weights.as_ref()[range.weight_begin as usize..][..range.num_weights as usize];
        for (rank, weight) in weights.iter().take(4).enumerate() {
            (vertex.joints[rank], vertex.weights[rank]) = (first_joint + weight.cluster_index, weight.weight as f32);
        }
    }
}

/// Each channel's final shape. Its in-between shapes are left out.
fn read_blend_shapes(mesh: &ufbx::Mesh, allowance: &Allowance<'_>) -> Result<Vec<MorphDelta>> {
    let mut morphs = Vec::new();
    for channel in mesh.blend_deformers.iter().flat_map(|deformer| &deformer.channels) {
        let count = channel.target_shape.as_ref().map_or(0, |shape| shape.num_offsets);
        allowance.reserve(1 + count, size_of::<MorphDelta>())?;
        let offsets =
            channel.target_shape.iter().flat_map(|shape| shape.offset_vertices.iter().zip(&shape.position_offsets));
        morphs.extend(offsets.filter(|&(&vertex, _)| (vertex as usize) < mesh.vertices.len()).map(
            |(&vertex, &offset)| MorphDelta { vertex, target: channel.element.typed_id, offset: vector(offset).into() },
        ));
    }
    Ok(morphs)
}

/// FBX stores a colour for each corner, as it was picked. A vertex takes the mean of its corners'.
fn read_colours(mesh: &ufbx::Mesh, set: &ufbx::ColorSet) -> ColourSet {
    let mut sums = vec![(Vec4::ZERO, 0.0); mesh.vertices.len()];
    for (corner, &vertex) in mesh.vertex_indices.iter().enumerate() {
        if let Some(colour) = colour_of(&set.vertex_color, corner) {
            let (sum, count) = &mut sums[vertex as usize];
            (*sum, *count) = (*sum + colour, *count + 1.0);
        }
    }
    // A vertex that no face uses is not simulated, and needs no paint.
    let mean = |&(sum, count): &(Vec4, f32)| Some(if count > 0.0 { sum / count } else { Vec4::ONE }.into());
    ColourSet { name: set.name.to_string(), colours: sums.iter().map(mean).collect() }
}

fn colour_of(colours: &ufbx::VertexVec4, corner: usize) -> Option<Vec4> {
    let ufbx::Vec4 { x, y, z, w } = *colours.values.get(*colours.indices.get(corner)? as usize)?;
    Some(Vec4::from([x, y, z, w].map(|number| number as f32))).filter(|colour| colour.is_finite())
}

fn read_faces(node: &ufbx::Node, mesh: &ufbx::Mesh, node_mesh: &mut NodeMesh, allowance: &Allowance<'_>) -> Result<()> {
    let object = name(&node.element).map(|name| node_mesh.appearance.add_name(name));
    node_mesh.appearance.texcoord_sets = mesh.uv_sets.len().min(2);
    let mut known = HashMap::new();
    for (face_index, face) in mesh.faces.iter().enumerate().filter(|(_, face)| face.num_indices >= 3) {
        let (first, count) = (face.index_begin as usize, face.num_indices as usize);
        if count > MAX_CORNERS {
            let cause = format!("has a face with {count} corners, over the limit of {MAX_CORNERS}; export triangles");
            return Err(allowance.file.error(format!("mesh {:?} {cause}", node.element.name)));
        }
        // Ear clipping takes quadratic time.
        allowance.reserve(count * count / 16, 1)?;
        let material = node.materials.get(mesh.face_material.get(face_index).map_or(0, |&slot| slot as usize));
        let corners: Vec<_> =
            (first..first + count).map(|corner| read_corner(mesh, corner, material.is_none())).collect();
        let position = |corner: &Corner| node_mesh.vertices[corner.vertex as usize].position.map(f64::from);
        let points: Vec<_> = corners.iter().map(position).map(DVec3::from).collect();
        if !points.iter().all(|point| point.is_finite()) {
            return Err(allowance
                .file
                .error(format!("mesh {:?} has a vertex that is no number; export it again", node.element.name)));
        }
        let triangles = triangulate(&points);
        let appearance = &mut node_mesh.appearance;
        let indices: Vec<_> = corners
            .iter()
            .map(|&corner| *known.entry(corner.key()).or_insert_with(|| appearance.add_corner(corner)))
            .collect();
        let labels = Labels { material: material.map(|material| material.element.typed_id), object, group: None };
        appearance.add_face(&indices, &triangles, labels);
    }
    Ok(())
}

/// No FBX material shows vertex colours, so they are part of the look only of a face that has none.
fn read_corner(mesh: &ufbx::Mesh, corner: usize, shows_colour: bool) -> Corner {
    let texcoord = |set: usize| {
        let texcoords = &mesh.uv_sets.get(set)?.vertex_uv;
        texcoords.values.get(*texcoords.indices.get(corner)? as usize).map(|uv| [uv.x as f32, uv.y as f32])
    };
    let normals = &mesh.vertex_normal;
    let normal = normals.indices.get(corner).and_then(|&index| normals.values.get(index as usize));
    let colour = colour_of(&mesh.vertex_color, corner).filter(|_| shows_colour).unwrap_or(Vec4::ONE);
    Corner {
        vertex: mesh.vertex_indices[corner],
        colour: colour.truncate().map(srgb_to_linear).extend(colour.w).into(),
        texcoords: [0, 1].map(|set| texcoord(set).unwrap_or_default()),
        normal: normal.map_or([0.0; 3], |&normal| vector(normal).into()),
    }
}
