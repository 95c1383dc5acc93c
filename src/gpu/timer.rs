//! Times compute passes with the device's timestamps.

use super::{Readback, create_buffer};
use crate::error::{Error, Result};

const SET_QUERIES: u32 = 1024;

pub(crate) struct Timer {
    device: wgpu::Device,
    sets: Vec<wgpu::QuerySet>,
    labels: Vec<&'static str>,
}

impl Timer {
    pub fn new(device: &wgpu::Device) -> Result<Self> {
        if !device.features().contains(wgpu::Features::TIMESTAMP_QUERY) {
            return Err(Error::Device("profiling needs a device with the TIMESTAMP_QUERY feature".into()));
        }
        Ok(Self { device: device.clone(), sets: Vec::new(), labels: Vec::new() })
    }

    pub fn time_pass(&mut self, label: &'static str) -> wgpu::ComputePassTimestampWrites<'_> {
        let query = 2 * self.labels.len() as u32 % SET_QUERIES;
        if query == 0 {
            let descriptor =
                wgpu::QuerySetDescriptor { label: None, ty: wgpu::QueryType::Timestamp, count: SET_QUERIES };
            self.sets.push(self.device.create_query_set(&descriptor));
        }
        self.labels.push(label);
        wgpu::ComputePassTimestampWrites {
            query_set: &self.sets[self.sets.len() - 1],
            beginning_of_pass_write_index: Some(query),
            end_of_pass_write_index: Some(query + 1),
        }
    }

    /// `decode` gets each pass's label and its time in ticks.
    pub fn read<T>(
        self,
        encoder: &mut wgpu::CommandEncoder,
        decode: impl Fn(Vec<(&'static str, u64)>) -> T + Send + Sync + 'static,
    ) -> Readback<T> {
        let queries = 2 * self.labels.len() as u32;
        let size = 8 * u64::from(queries);
        let usage = wgpu::BufferUsages::QUERY_RESOLVE | wgpu::BufferUsages::COPY_SRC;
        let resolved = match create_buffer(&self.device, "toile timestamps", size, usage) {
            Ok(resolved) => resolved,
            Err(error) => return Readback::failed(error),
        };
        for (first, set) in (0..queries).step_by(SET_QUERIES as usize).zip(&self.sets) {
            encoder.resolve_query_set(set, 0..SET_QUERIES.min(queries - first), &resolved, 8 * u64::from(first));
        }
        let labels = self.labels;
        Readback::record(&self.device, encoder, &resolved, 0..size, move |stamps: Vec<[u64; 2]>| {
            decode(labels.iter().copied().zip(stamps.iter().map(|[start, end]| end.saturating_sub(*start))).collect())
        })
    }
}
