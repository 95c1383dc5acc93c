//! Fills a panel with nearly equilateral triangles: a constrained Delaunay triangulation of a triangular lattice.

use std::collections::HashSet;

use glam::DVec2;
use spade::handles::FixedVertexHandle;
use spade::{ConstrainedDelaunayTriangulation, Point2, RefinementParameters, Triangulation};

use super::polyline::scanline_crossings;
use crate::mesh::TriangleBvh;
use crate::tuning::pattern::{BOUNDARY_MARGIN, MIN_TRIANGLE_ASPECT};

type Cdt = ConstrainedDelaunayTriangulation<Point2<f64>>;

/// Returns the vertices, starting with the rings' points in order, and the triangles. Gives `None` if the rings
/// touch or a triangle is degenerate.
pub(super) fn triangulate(rings: &[Vec<DVec2>], grain: DVec2, edge_length: f64) -> Option<(Vec<DVec2>, Vec<[u32; 3]>)> {
    let boundary = rings.concat();
    let mut segments: Vec<[usize; 2]> = Vec::new();
    for ring in rings {
        let first = segments.len();
        segments.extend((0..ring.len()).map(|index| [first + index, first + (index + 1) % ring.len()]));
    }
    let vertex = |point: DVec2| spade::mitigate_underflow(Point2::new(point.x, point.y));
    let points: Vec<_> =
        boundary.iter().copied().chain(lattice(&boundary, &segments, grain, edge_length)).map(vertex).collect();
    let mut mesh = Cdt::bulk_load_cdt(points.clone(), Vec::new()).ok()?;
    mesh.vertices().map(|vertex| vertex.position()).eq(points).then_some(())?;
    for [a, b] in segments.iter().map(|side| side.map(FixedVertexHandle::from_index)) {
        (mesh.try_add_constraint(a, b).len() == 1).then_some(())?;
    }

    // An interior edge between two boundary vertices is split. Otherwise the panel that both of its ends are sewn to
    // could have the same edge, which would be non-manifold.
    let segments: HashSet<_> = segments.into_iter().flat_map(|[a, b]| [[a, b], [b, a]]).collect();
    let point_of = |mesh: &Cdt, vertex: usize| {
        DVec2::from(<[f64; 2]>::from(mesh.vertex(FixedVertexHandle::from_index(vertex)).position()))
    };
    for [a, b] in inner_faces(&mut mesh).into_iter().flat_map(|[a, b, c]| [[a, b], [b, c], [c, a]]) {
        if a < b && b < boundary.len() && !segments.contains(&[a, b]) {
            mesh.insert(vertex(boundary[a].midpoint(boundary[b]))).ok()?;
        }
    }
    let triangles: Vec<_> = inner_faces(&mut mesh).iter().map(|face| face.map(|vertex| vertex as u32)).collect();
    let points: Vec<_> = (0..mesh.num_vertices()).map(|vertex| point_of(&mesh, vertex)).collect();
    let has_area = |triangle: &[u32; 3]| {
        let [a, b, c] = triangle.map(|vertex| points[vertex as usize]);
        (b - a).perp_dot(c - a) > MIN_TRIANGLE_ASPECT * a.distance_squared(b).max(a.distance_squared(c))
    };
    (!triangles.is_empty() && triangles.iter().all(has_area)).then_some((points, triangles))
}

fn inner_faces(mesh: &mut Cdt) -> Vec<[usize; 3]> {
    let classify_only =
        RefinementParameters::new().exclude_outer_faces(true).keep_constraint_edges().with_max_additional_vertices(0);
    let outer: HashSet<_> = mesh.refine(classify_only).excluded_faces.into_iter().collect();
    mesh.inner_faces()
        .filter(|face| !outer.contains(&face.fix()))
        .map(|face| face.vertices().map(|vertex| vertex.index()))
        .collect()
}

/// The interior points of a triangular lattice. Its rows run along the warp, so that hanging cloth folds freely
/// along the grain.
fn lattice(boundary: &[DVec2], segments: &[[usize; 2]], grain: DVec2, edge_length: f64) -> Vec<DVec2> {
    let rotated: Vec<_> = boundary.iter().map(|&point| DVec2::new(grain.dot(point), grain.perp_dot(point))).collect();
    let lines: Vec<_> = segments.iter().map(|&[a, b]| [a as u32, b as u32, b as u32]).collect();
    let bvh = TriangleBvh::new(&rotated.iter().map(|point| point.extend(0.0)).collect::<Vec<_>>(), &lines);
    let [low, high] = [f64::min, f64::max].map(|pick| rotated.iter().map(|point| point.y).fold(rotated[0].y, pick));
    let rows = ((high - low) / (edge_length * 0.75_f64.sqrt())).round();
    let mut points = Vec::new();
    let mut segments_by_row = vec![Vec::new(); rows as usize + 1];
    for ends in segments.iter().map(|side| side.map(|vertex| rotated[vertex])) {
        let [a, b] = ends.map(|end| ((end.y - low) / (high - low) * rows).round() as usize);
        segments_by_row[a.min(b)..=a.max(b)].iter_mut().for_each(|row| row.push(ends));
    }
    for row in 1..rows as u32 {
        let (y, stagger) = (low + (high - low) * f64::from(row) / rows, 0.5 * f64::from(row % 2));
        for [start, end] in scanline_crossings(segments_by_row[row as usize].iter().copied(), y).as_chunks().0 {
            let columns = (start / edge_length).floor() as i64..=(end / edge_length).ceil() as i64;
            let inside =
                columns.map(|column| (column as f64 + stagger) * edge_length).filter(|x| (start..end).contains(&x));
            points.extend(
                inside
                    .map(|x| DVec2::new(x, y))
                    .filter(|point| bvh.closest_point(point.extend(0.0)).distance >= BOUNDARY_MARGIN * edge_length),
            );
        }
    }
    points.into_iter().map(|point| grain.rotate(point)).collect()
}
