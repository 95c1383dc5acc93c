//! Picks vertices of a cloth, for a pin or a constraint.

use glam::DVec3;

use super::definition::SceneCloth;
use super::fields::Fields;
use super::reader::MeshSource;
use crate::error::Result;
use crate::tuning::scene::BOX_TOLERANCE;

/// Reads a table's `vertices`, `near`, `box` or `group` as input vertex indices, keeping the order of a list.
pub(super) fn select(fields: &Fields<'_>, cloth: &SceneCloth, mesh_source: Option<&MeshSource>) -> Result<Vec<u32>> {
    let selector = fields.one_of(&["vertices", "near", "box", "group"])?;
    let simulated_indices = &cloth.mesh.rest().simulated_indices;
    let simulated =
        (0..).zip(cloth.placed_positions()).filter(|&(vertex, _)| simulated_indices[vertex as usize].is_some());
    let vertices: Vec<u32> = match (selector.key.as_str(), mesh_source) {
        ("vertices", _) => selector.read()?,
        ("near", _) => {
            let nearest = |point: [f64; 3]| {
                let distance = |position: DVec3| position.distance_squared(point.into());
                simulated.clone().min_by(|a, b| distance(a.1).total_cmp(&distance(b.1))).map(|(vertex, _)| vertex)
            };
            if selector.read::<[f64; 3]>().is_ok() {
                return Err(selector.place.error("`near` is a list of points; write even one as [[x, y, z]]"));
            }
            selector.read::<Vec<_>>()?.into_iter().filter_map(nearest).collect()
        }
        ("box", _) => {
            let [a, b] = selector.read::<[[f64; 3]; 2]>()?.map(DVec3::from);
            let [low, high] = cloth.bounds();
            let tolerance = BOX_TOLERANCE * (high - low).length();
            let is_inside = |position: DVec3| position.clamp(a.min(b), a.max(b)).distance(position) <= tolerance;
            simulated.filter(|&(_, position)| is_inside(position)).map(|(vertex, _)| vertex).collect()
        }
        (_, Some(mesh_source)) => {
            let in_file = fields.locate(mesh_source.file.vertices_of(&fields.groups()?))?;
            in_file
                .iter()
                .filter_map(|vertex| mesh_source.submesh.file_vertices.binary_search(vertex).ok())
                .map(|vertex| vertex as u32)
                .collect()
        }
        (_, None) => {
            return Err(selector.place.error("only a `mesh` has groups; select by `vertices`, `near` or `box`"));
        }
    };
    if vertices.is_empty() {
        return Err(selector.place.error(format!(
            "this `{}` selects no vertex; {}",
            selector.key,
            cloth.describe_bounds()
        )));
    }
    Ok(vertices)
}
