//! Gathers. The longer side of a seam lies in pleats that are finer than the mesh, so near the seam its rest length is
//! that of the shorter side. Otherwise the membrane, which resists being crushed, would stretch the shorter side.

use std::collections::HashMap;

use glam::DVec2;

use crate::mesh::TriangleBvh;
use crate::tuning::pattern::{GATHER_EASE, GATHER_WIDTH};

/// The scale of the rest length of a panel's edges, for those that it changes. `gathered` lists boundary edges, each
/// with its partner's length over its own.
pub(super) fn edge_scales(
    points: &[DVec2],
    triangles: &[[u32; 3]],
    gathered: &[([u32; 2], f64)],
    edge_length: f64,
) -> HashMap<[u32; 2], f32> {
    let gathered: Vec<_> = gathered.iter().filter(|(_, ratio)| *ratio < GATHER_EASE).collect();
    if gathered.is_empty() {
        return HashMap::new();
    }
    let lines: Vec<_> = gathered.iter().map(|&&([a, b], _)| [a, b, b]).collect();
    let bvh = TriangleBvh::new(&points.iter().map(|point| point.extend(0.0)).collect::<Vec<_>>(), &lines);
    let direction = |[a, b]: [u32; 2]| (points[b as usize] - points[a as usize]).normalize_or_zero();
    let edges = triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
    let scales = edges.filter_map(|[a, b]| {
        let closest = bvh.closest_point(points[a as usize].midpoint(points[b as usize]).extend(0.0));
        let (&(seam, ratio), fade) = (gathered[closest.triangle], closest.distance / (GATHER_WIDTH * edge_length));
        let along = (ratio / GATHER_EASE) * (1.0 - fade) + fade;
        let squared_cosine = direction(seam).dot(direction([a, b])).powi(2);
        (fade < 1.0).then(|| ([a.min(b), a.max(b)], (1.0 + (along * along - 1.0) * squared_cosine).sqrt() as f32))
    });
    scales.collect()
}
