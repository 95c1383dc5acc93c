//! Fills a panel with nearly equilateral triangles.

use std::collections::HashSet;

use glam::DVec2;
use spade::handles::FixedVertexHandle;
use spade::{ConstrainedDelaunayTriangulation, Point2, RefinementParameters, Triangulation};

use super::polyline::passes;
use crate::mesh::TriangleBvh;

/// Inner vertices keep this share of the edge length from the border.
const MARGIN: f64 = 0.55;

type Triangles = ConstrainedDelaunayTriangulation<Point2<f64>>;

/// The rings' points come first, in their order. None if the rings touch each other.
pub(super) fn triangulate(rings: &[Vec<DVec2>], grain: DVec2, edge_length: f64) -> Option<(Vec<DVec2>, Vec<[u32; 3]>)> {
    let border = rings.concat();
    let mut sides: Vec<[usize; 2]> = Vec::new();
    for ring in rings {
        let first = sides.len();
        sides.extend((0..ring.len()).map(|rank| [first + rank, first + (rank + 1) % ring.len()]));
    }
    let vertex = |point: DVec2| spade::mitigate_underflow(Point2::new(point.x, point.y));
    let points: Vec<_> =
        border.iter().copied().chain(lattice(&border, &sides, grain, edge_length)).map(vertex).collect();
    let mut mesh = Triangles::bulk_load_cdt(points.clone(), Vec::new()).ok()?;
    mesh.vertices().map(|vertex| vertex.position()).eq(points).then_some(())?;
    for [a, b] in sides.iter().map(|side| side.map(FixedVertexHandle::from_index)) {
        (mesh.try_add_constraint(a, b).len() == 1).then_some(())?;
    }

    // An inner edge from border to border would be shared with the panel that both its ends are sewn to.
    let sides: HashSet<_> = sides.into_iter().flat_map(|[a, b]| [[a, b], [b, a]]).collect();
    let point_of = |mesh: &Triangles, vertex: usize| {
        DVec2::from(<[f64; 2]>::from(mesh.vertex(FixedVertexHandle::from_index(vertex)).position()))
    };
    for [a, b] in inner_faces(&mut mesh).into_iter().flat_map(|[a, b, c]| [[a, b], [b, c], [c, a]]) {
        if a < b && b < border.len() && !sides.contains(&[a, b]) {
            mesh.insert(vertex(border[a].midpoint(border[b]))).ok()?;
        }
    }
    let triangles: Vec<_> = inner_faces(&mut mesh).iter().map(|face| face.map(|vertex| vertex as u32)).collect();
    let points: Vec<_> = (0..mesh.num_vertices()).map(|vertex| point_of(&mesh, vertex)).collect();
    let has_area = |triangle: &[u32; 3]| {
        let [a, b, c] = triangle.map(|vertex| points[vertex as usize]);
        (b - a).perp_dot(c - a) > 1e-4 * a.distance_squared(b).max(a.distance_squared(c))
    };
    (!triangles.is_empty() && triangles.iter().all(has_area)).then_some((points, triangles))
}

fn inner_faces(mesh: &mut Triangles) -> Vec<[usize; 3]> {
    let only_sorting =
        RefinementParameters::new().exclude_outer_faces(true).keep_constraint_edges().with_max_additional_vertices(0);
    let outer: HashSet<_> = mesh.refine(only_sorting).excluded_faces.into_iter().collect();
    mesh.inner_faces()
        .filter(|face| !outer.contains(&face.fix()))
        .map(|face| face.vertices().map(|vertex| vertex.index()))
        .collect()
}

/// Its rows run along the warp, so that cloth folds freely along the grain, as it mostly hangs.
fn lattice(border: &[DVec2], sides: &[[usize; 2]], grain: DVec2, edge_length: f64) -> Vec<DVec2> {
    let turned: Vec<_> = border.iter().map(|&point| DVec2::new(grain.dot(point), grain.perp_dot(point))).collect();
    let lines: Vec<_> = sides.iter().map(|&[a, b]| [a as u32, b as u32, b as u32]).collect();
    let search = TriangleBvh::new(&turned.iter().map(|point| point.extend(0.0)).collect::<Vec<_>>(), &lines);
    let [low, high] = [f64::min, f64::max].map(|pick| turned.iter().map(|point| point.y).fold(turned[0].y, pick));
    let rows = ((high - low) / (edge_length * 0.75_f64.sqrt())).round();
    let mut points = Vec::new();
    let mut sides_by_row = vec![Vec::new(); rows as usize + 1];
    for ends in sides.iter().map(|side| side.map(|vertex| turned[vertex])) {
        let [a, b] = ends.map(|end| ((end.y - low) / (high - low) * rows).round() as usize);
        sides_by_row[a.min(b)..=a.max(b)].iter_mut().for_each(|row| row.push(ends));
    }
    for row in 1..rows as u32 {
        let (y, stagger) = (low + (high - low) * f64::from(row) / rows, 0.5 * f64::from(row % 2));
        for [start, end] in passes(sides_by_row[row as usize].iter().copied(), y).as_chunks().0 {
            let columns = (start / edge_length).floor() as i64..=(end / edge_length).ceil() as i64;
            let inside =
                columns.map(|column| (column as f64 + stagger) * edge_length).filter(|x| (start..end).contains(&x));
            points.extend(
                inside
                    .map(|x| DVec2::new(x, y))
                    .filter(|point| search.closest_point(point.extend(0.0)).distance >= MARGIN * edge_length),
            );
        }
    }
    points.into_iter().map(|point| grain.rotate(point)).collect()
}
