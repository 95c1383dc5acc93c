//! Queries that a kernel answers: bounding boxes and raycasts.

use std::ops::Range;

use glam::Vec3;

use crate::compute::layout::{NONE, QueryRequest, QueryResult, SubstepUniforms, TILE_RESULTS};
use crate::compute::{BufferId, Compute, KernelId};
use crate::gpu::Readback;
use crate::handle::ClothId;
use crate::objects::Objects;

/// A box along the world's axes, in metres.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bounds {
    /// The least of each coordinate.
    pub min: [f32; 3],
    /// The greatest of each coordinate.
    pub max: [f32; 3],
}

/// Where a ray meets cloth.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hit {
    /// The cloth that it meets first.
    pub cloth: ClothId,
    /// From the ray's start, in metres.
    pub distance: f32,
    /// The point that it meets, in metres.
    pub position: [f32; 3],
    /// The input's vertex that is nearest the point, of the triangle that it meets.
    pub vertex: u32,
    /// Where that vertex is, in metres.
    pub vertex_position: [f32; 3],
}

/// Runs kernels over these entries of the tile list, and returns the range of their partial results.
pub(super) fn run_query(
    encoder: &mut wgpu::CommandEncoder,
    compute: &mut Compute,
    kernels: &[KernelId],
    tiles: Range<u32>,
    request: QueryRequest,
    uniforms: SubstepUniforms,
) -> Range<u32> {
    let count = TILE_RESULTS * tiles.len() as u32;
    compute.buffers.fit(encoder, BufferId::Results, count);
    compute.buffers.replace(
        encoder,
        BufferId::QueryRequest,
        &[QueryRequest { first_tile: tiles.start, count, ..request }],
    );
    compute.dispatcher.grid.items = count;
    compute.run(encoder, kernels, uniforms);
    0..count
}

pub(crate) fn read_bounds(
    encoder: &mut wgpu::CommandEncoder,
    compute: &mut Compute,
    tiles: Range<u32>,
) -> Readback<Bounds> {
    let results = run_query(encoder, compute, &[KernelId::Aabb], tiles, Default::default(), Default::default());
    compute.read(encoder, BufferId::Results, &results, |results: Vec<QueryResult>| Bounds {
        min: results.iter().map(|result| Vec3::from(result.first)).fold(Vec3::MAX, Vec3::min).into(),
        max: results.iter().map(|result| Vec3::from(result.second)).fold(Vec3::MIN, Vec3::max).into(),
    })
}

/// `direction` has unit length.
pub(crate) fn raycast(
    encoder: &mut wgpu::CommandEncoder,
    objects: &Objects,
    compute: &mut Compute,
    [start, direction]: [Vec3; 2],
    uniforms: SubstepUniforms,
) -> Readback<Option<Hit>> {
    let request = QueryRequest { ray_start: start.into(), ray_direction: direction.into(), ..Default::default() };
    let results =
        run_query(encoder, compute, &[KernelId::Raycast], 0..compute.dispatcher.grid.tiles, request, uniforms);
    let cloths: Vec<_> =
        objects.cloths.iter().map(|(key, cloth)| (key, cloth.mesh.clone(), cloth.vertices().start)).collect();
    compute.read(encoder, BufferId::Results, &results, move |results: Vec<QueryResult>| {
        let hits = results.iter().filter(|result| result.vertex != NONE);
        let nearest = hits.min_by(|a, b| a.first[0].total_cmp(&b.first[0]))?;
        let (key, mesh, first_vertex) = cloths.iter().find(|(key, ..)| key.slot == nearest.cloth)?;
        Some(Hit {
            cloth: ClothId(*key),
            distance: nearest.first[0],
            position: (start + nearest.first[0] * direction).into(),
            vertex: mesh.rest().input_indices[(nearest.vertex - first_vertex) as usize],
            vertex_position: nearest.second,
        })
    })
}
