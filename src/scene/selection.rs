//! Picks vertices of a cloth, for a pin or a constraint.

use glam::DVec3;

use super::definition::SceneCloth;
use super::fields::Fields;
use super::reader::MeshSource;
use crate::error::Result;
use crate::tuning::scene::{BOX_TOLERANCE, MAX_NEAR_FRACTION};

/// Reads a table's `vertices`, `near`, `box` or `group` as input vertex indices, keeping the order of a list. A
/// `near` point that is far from the cloth gets a warning.
pub(super) fn select(
    fields: &Fields<'_>,
    cloth: &SceneCloth,
    mesh_source: Option<&MeshSource>,
    warnings: &mut Vec<String>,
) -> Result<Vec<u32>> {
    let selector = fields.one_of(&["vertices", "near", "box", "group"])?;
    let simulated_indices = &cloth.mesh.rest().simulated_indices;
    let simulated =
        (0..).zip(cloth.placed_positions()).filter(|&(vertex, _)| simulated_indices[vertex as usize].is_some());
    let vertices: Vec<u32> = match (selector.key.as_str(), mesh_source) {
        ("vertices", _) => selector.read()?,
        ("near", _) => {
            let nearest = |point: [f64; 3]| {
                let distance = |position: DVec3| position.distance_squared(point.into());
                simulated.clone().min_by(|a, b| distance(a.1).total_cmp(&distance(b.1)))
            };
            if selector.read::<[f64; 3]>().is_ok() {
                return Err(selector.place.error("`near` is a list of points; write even one as [[x, y, z]]"));
            }
            let points = selector.read::<Vec<[f64; 3]>>()?.into_iter();
            let found: Vec<_> = points.filter_map(|point| Some((DVec3::from(point), nearest(point)?))).collect();
            warnings.extend(far_point_warning(&found, cloth).map(|cause| selector.place.warning(cause)));
            found.iter().map(|&(_, (vertex, _))| vertex).collect()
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

/// Describes the first point that is far from its nearest vertex, which `found` gives with that vertex's position.
fn far_point_warning(found: &[(DVec3, (u32, DVec3))], cloth: &SceneCloth) -> Option<String> {
    let (rest, [low, high]) = (cloth.mesh.rest(), cloth.bounds());
    // On a coarse mesh, a point of the cloth itself may be most of an edge from any vertex.
    let longest_edge = |vertex: u32| {
        let own = rest.simulated_indices[vertex as usize]? as usize;
        let spokes = rest.adjacency.spokes[rest.adjacency.spoke_range(own)].iter();
        spokes.map(|spoke| rest.positions[spoke.neighbour as usize].distance(rest.positions[own])).reduce(f64::max)
    };
    let mut far = found.iter().filter(|(point, (vertex, position))| {
        point.distance(*position) > (MAX_NEAR_FRACTION * low.distance(high)).max(longest_edge(*vertex).unwrap_or(0.0))
    });
    let (point, (vertex, position)) = far.next()?;
    let others = match far.count() {
        0 => String::new(),
        count => format!(", and {count} more of its points are far too"),
    };
    Some(format!(
        "`near` has the point {point}, which is {:.3} m from the nearest vertex, {vertex} at {position:.4}{others}. \
         Points are in metres, after the cloth's `scale`, `rotate` and `translate`; {}",
        point.distance(*position),
        cloth.describe_bounds()
    ))
}
