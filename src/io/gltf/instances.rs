//! `EXT_mesh_gpu_instancing`: the transforms at which a node's mesh is repeated.

use glam::{Affine3A, Quat, Vec3};
use gltf::json::Index;

use super::document::Document;
use crate::error::Result;

/// Each instance's transform in its node's frame, or `None` if the node has no instances.
pub(super) fn read_instances(document: &Document, node: usize) -> Result<Option<Vec<Affine3A>>> {
    let attributes = &document.json["nodes"][node]["extensions"]["EXT_mesh_gpu_instancing"]["attributes"];
    let accessor = |name: &str| attributes[name].as_u64().map(|index| Index::new(index.try_into().unwrap_or(u32::MAX)));
    let translations = accessor("TRANSLATION").map(|index| document.vectors::<3>(index)).transpose()?;
    let rotations = accessor("ROTATION").map(|index| document.vectors::<4>(index)).transpose()?;
    let scales = accessor("SCALE").map(|index| document.vectors::<3>(index)).transpose()?;
    let counts = [translations.as_ref().map(Vec::len), rotations.as_ref().map(Vec::len), scales.as_ref().map(Vec::len)];
    let Some(count) = counts.into_iter().flatten().next() else { return Ok(None) };
    if counts.into_iter().flatten().any(|other| other != count) {
        return Err(document.malformed(format!("the instances of node {node} differ in their counts of transforms")));
    }
    document.reserve_numbers(count.saturating_mul(size_of::<Affine3A>()), format!("the instancing of node {node}"))?;
    let transform = |instance: usize| {
        let rotation = rotations.as_ref().map(|all| Quat::from_array(all[instance]).normalize());
        Affine3A::from_scale_rotation_translation(
            scales.as_ref().map_or(Vec3::ONE, |all| all[instance].into()),
            rotation.filter(|unit| unit.is_finite()).unwrap_or_default(),
            translations.as_ref().map_or(Vec3::ZERO, |all| all[instance].into()),
        )
    };
    Ok(Some((0..count).map(transform).collect()))
}
