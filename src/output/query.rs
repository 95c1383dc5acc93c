//! Questions that a kernel answers: bounds and ray picks.

use std::ops::Range;

use glam::Vec3;

use super::{ClothId, World};
use crate::error::{Error, Result, check_vector};
use crate::gpu::Readback;
use crate::pose::REACH;
use crate::compute::layout::{QueryResult, NONE, QueryRequest, TILE_RESULTS};
use crate::solve::{KernelId, BufferId};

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

impl World {
    /// Runs a kernel over these entries of the tile list, and returns the bytes of its answers.
    pub(super) fn ask(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        stage: KernelId,
        tiles: Range<u32>,
        request: QueryRequest,
    ) -> Range<u64> {
        let count = TILE_RESULTS * tiles.len() as u32;
        self.buffers.fit(encoder, BufferId::Results, count);
        self.buffers.replace(encoder, BufferId::Request, &[QueryRequest { first_tile: tiles.start, count, ..request }]);
        self.schedule.item_count = count;
        self.record_alone(encoder, stage);
        BufferId::Results.bytes(&(0..count))
    }

    /// Reads back the box round a cloth, as the last step showed it.
    pub fn read_bounds(&mut self, encoder: &mut wgpu::CommandEncoder, cloth: ClothId) -> Result<Readback<Bounds>> {
        self.vertex_buffers(cloth)?;
        self.flush(encoder);
        let bytes =
            self.ask(encoder, KernelId::Aabb, self.cloths.get(cloth.0)?.listed_tiles.clone(), QueryRequest::default());
        Ok(Readback::record(
            &self.device,
            encoder,
            self.buffers.buffer(BufferId::Results),
            bytes,
            |answers: Vec<QueryResult>| Bounds {
                min: answers.iter().map(|answer| Vec3::from(answer.first)).fold(Vec3::MAX, Vec3::min).into(),
                max: answers.iter().map(|answer| Vec3::from(answer.second)).fold(Vec3::MIN, Vec3::max).into(),
            },
        ))
    }

    /// Casts a ray from `start`, in metres, at both sides of every cloth, as a step of 0 would show them now.
    pub fn pick(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        start: [f32; 3],
        direction: [f32; 3],
    ) -> Result<Readback<Option<Hit>>> {
        check_vector("start", start, REACH, "m")?;
        let direction = Vec3::from(direction)
            .try_normalize()
            .ok_or_else(|| Error::invalid("direction", "must be finite and not zero"))?;
        self.flush(encoder);
        let request = QueryRequest { ray_start: start, ray_direction: direction.into(), ..QueryRequest::default() };
        let bytes = self.ask(encoder, KernelId::Raycast, 0..self.schedule.tile_count, request);
        let cloths: Vec<_> =
            self.cloths.iter().map(|(key, cloth)| (key, cloth.mesh.clone(), cloth.at.first_vertex())).collect();
        Ok(Readback::record(
            &self.device,
            encoder,
            self.buffers.buffer(BufferId::Results),
            bytes,
            move |answers: Vec<QueryResult>| {
                let hits = answers.iter().filter(|answer| answer.vertex != NONE);
                let nearest = hits.min_by(|a, b| a.first[0].total_cmp(&b.first[0]))?;
                let (key, mesh, first_vertex) = cloths.iter().find(|(key, ..)| key.slot == nearest.cloth)?;
                Some(Hit {
                    cloth: ClothId(*key),
                    distance: nearest.first[0],
                    position: (Vec3::from(start) + nearest.first[0] * direction).into(),
                    vertex: mesh.rest().input_indices[(nearest.vertex - first_vertex) as usize],
                    vertex_position: nearest.second,
                })
            },
        ))
    }
}
