//! A cloth's records, with the indices that they have in the world's shared buffers.

use std::collections::BTreeMap;

use glam::{DVec3, Vec3};

use super::bending::{Bending, near_coupling};
use crate::compute::layout::{
    Block, Corner, FarEntry, HINGE_WORDS, Hinge, NONE, OutputVertex, Particle, REGION_SHIFT, Row, ScaledCorner,
    SewnCorner, TILE_VERTICES, Tile,
};
use crate::compute::{Allocation, Counts};
use crate::mesh::{ClothMesh, RestShape, next_edge};
use crate::pose::Pose;

pub(crate) struct ClothRecords<'a> {
    pub mesh: &'a ClothMesh,
    pub allocation: &'a Allocation,
}

impl ClothRecords<'_> {
    pub fn counts(mesh: &ClothMesh) -> Counts {
        let rest = mesh.rest();
        let hinges = rest.adjacency.hinges.len() as u32;
        Counts {
            tiles: (rest.positions.len() as u32).div_ceil(TILE_VERTICES),
            corners: rest.adjacency.spokes.len() as u32,
            // Border edges read the extra hinge, whose moment stays zero.
            hinges: hinges + 1,
            outputs: mesh.positions().len() as u32,
        }
    }

    /// Room for a garment both open and welded.
    pub fn reserved_counts(mesh: &ClothMesh) -> Counts {
        let [own, open] = [mesh, mesh.open().unwrap_or(mesh)].map(Self::counts);
        Counts {
            tiles: own.tiles.max(open.tiles),
            corners: own.corners.max(open.corners),
            hinges: own.hinges.max(open.hinges),
            ..own
        }
    }

    fn rest(&self) -> &RestShape {
        self.mesh.rest()
    }

    fn hinge_index(&self, hinge: Option<u32>) -> u32 {
        hinge.map_or(self.allocation.hinges.end - 1, |hinge| self.allocation.hinges.start + hinge)
    }

    /// Hinges and outputs are split evenly among the tiles.
    pub fn tiles(&self, cloth: u32) -> impl Iterator<Item = Tile> {
        let allocation = self.allocation;
        let count = allocation.tiles.len() as u64;
        let vertex_end = allocation.first_vertex() + self.rest().positions.len() as u32;
        (0..count).map(move |tile| {
            let split =
                |first: u32, total: usize| [tile, tile + 1].map(|rank| first + (rank * total as u64 / count) as u32);
            let [first_hinge, hinge_end] = split(allocation.hinges.start, allocation.hinges.len() - 1);
            let [first_output, output_end] = split(allocation.outputs.start, allocation.outputs.len());
            let first_vertex = allocation.first_vertex() + tile as u32 * TILE_VERTICES;
            let vertex_end = vertex_end.min(first_vertex + TILE_VERTICES);
            Tile { cloth, first_vertex, vertex_end, first_hinge, hinge_end, first_output, output_end }
        })
    }

    /// Each hinge is a far entry of both its tips. Returns where each vertex's entries start.
    fn far_starts(&self) -> Vec<u32> {
        let adjacency = &self.rest().adjacency;
        let mut starts = vec![0];
        for vertex in 0..self.rest().positions.len() {
            let edges = adjacency.spokes[adjacency.spoke_range(vertex)].iter().filter_map(|spoke| spoke.edge);
            let rim_hinges = edges.filter(|&edge| adjacency.hinge_of[next_edge(edge) as usize].is_some());
            starts.push(starts[vertex] + rim_hinges.count() as u32);
        }
        starts
    }

    pub fn rows(&self, pin_tags: &[u32], mass_areas: &[f32]) -> Vec<Row> {
        let spoke_starts = &self.rest().adjacency.spoke_starts;
        let far_starts = self.far_starts();
        let row = |(vertex, (&area, &pin_tag)): (usize, _)| Row {
            first_corner: self.allocation.corners.start + spoke_starts[vertex],
            corner_end: self.allocation.corners.start + spoke_starts[vertex + 1],
            first_far: 2 * self.allocation.hinges.start + far_starts[vertex],
            far_end: 2 * self.allocation.hinges.start + far_starts[vertex + 1],
            area,
            mass_area: mass_areas[vertex],
            pin_tag,
        };
        self.rest().vertex_areas.iter().zip(pin_tags).enumerate().map(row).collect()
    }

    /// The corners and far entries, with bending's constant Jacobian. `is_near` keeps that to the mesh's edges.
    pub fn couplings(&self, bending: &Bending, is_near: bool) -> (Vec<Corner>, Vec<FarEntry>) {
        let adjacency = &self.rest().adjacency;
        let mut corners = self.corners();
        let mut far_entries = vec![FarEntry::default(); 2 * bending.hinges.len()];
        let mut far_ends = self.far_starts();
        for (hinge, stencil) in bending.hinges.iter().zip(&bending.stencils) {
            for (i, j) in (0..4).flat_map(|i| (0..4).map(move |j| (i, j))).filter(|(i, j)| i != j) {
                let (row, column) = (hinge.vertices[i] as usize, hinge.vertices[j]);
                let bending = if is_near { near_coupling(stencil, i, j) } else { stencil[i] * stencil[j] };
                if i >= 2 && j >= 2 {
                    far_entries[far_ends[row] as usize] =
                        FarEntry { pair: [self.allocation.first_vertex() + column, bending.to_bits()] };
                    far_ends[row] += 1;
                } else if let Some(spoke) =
                    adjacency.spoke_range(row).find(|&spoke| adjacency.spokes[spoke].neighbour == column)
                {
                    corners[spoke].bending += bending;
                }
            }
        }
        (corners, far_entries)
    }

    fn corners(&self) -> Vec<Corner> {
        let rest = self.rest();
        let corners = rest.adjacency.spokes.iter().map(|spoke| {
            let gradient = |offset: usize| {
                spoke.edge.map_or([0.0; 2], |edge| {
                    rest.material_triangles[edge as usize / 3].gradient(edge as usize % 3 + offset).into()
                })
            };
            Corner {
                gradient: gradient(1),
                next_gradient: gradient(2),
                neighbour: self.allocation.first_vertex() + spoke.neighbour,
                spoke_hinge: self.hinge_index(spoke.hinge),
                rim_hinge: self
                    .hinge_index(spoke.edge.and_then(|edge| rest.adjacency.hinge_of[next_edge(edge) as usize]))
                    | spoke.edge.map_or(0, |edge| u32::from(rest.regions[edge as usize / 3]) << REGION_SHIFT),
                bending: 0.0,
            }
        });
        corners.collect()
    }

    pub fn sewn_corners(&self, cloth: u32) -> impl Iterator<Item = SewnCorner> {
        let rest = self.rest();
        let corners = self.allocation.corners.clone().zip(self.corners()).zip(&rest.adjacency.spokes);
        corners.filter_map(move |((corner, Corner { gradient, next_gradient, .. }), spoke)| {
            let metric = *rest.initial_metrics.get(spoke.edge? as usize / 3)?;
            Some(SewnCorner { metric, corner, gradient, next_gradient, cloth, ..SewnCorner::default() })
        })
    }

    /// The corners of the regions in `indices`, which gives each one's place among the world's rest scales.
    pub fn scaled_corners(&self, indices: &BTreeMap<u32, u32>) -> Vec<ScaledCorner> {
        let rest = self.rest();
        let corners = self.allocation.corners.clone().zip(self.corners()).zip(&rest.adjacency.spokes);
        let scaled = corners.filter_map(|((corner, Corner { gradient, next_gradient, .. }), spoke)| {
            let region = *indices.get(&rest.regions[spoke.edge? as usize / 3].into())?;
            Some(ScaledCorner { gradient, next_gradient, corner, region })
        });
        scaled.collect()
    }

    pub fn blocks(&self) -> Vec<Block> {
        let spokes = self.rest().adjacency.spokes.iter();
        spokes
            .map(|spoke| Block { pairs: [0.0; 8], last: [0, self.allocation.first_vertex() + spoke.neighbour] })
            .collect()
    }

    pub fn hinges(&self, bending: &Bending) -> Vec<Hinge> {
        let placed = |hinge: &Hinge| Hinge {
            vertices: hinge.vertices.map(|vertex| self.allocation.first_vertex() + vertex),
            others: hinge.others.map(|angle| HINGE_WORDS * self.allocation.hinges.start + angle),
            ..*hinge
        };
        bending.hinges.iter().map(placed).collect()
    }

    pub fn outputs(&self, pose: &Pose) -> Vec<OutputVertex> {
        let rest = self.rest();
        // Each side of a texture seam takes its tangent from a triangle of its own.
        let mut own_edges = vec![None; self.mesh.positions().len()];
        for (edge, &input) in (0..).zip(self.mesh.triangles().as_flattened()) {
            own_edges[input as usize] = Some(edge);
        }
        let inputs = self.mesh.positions().iter().map(|&position| Vec3::from(position).as_dvec3());
        let outputs = inputs.zip(&rest.simulated_indices).zip(own_edges).map(|((position, &source), own_edge)| {
            let Some(source) = source else {
                let offset = pose.transform(position).as_vec3().into();
                return OutputVertex { offset, source: NONE, handedness: 1.0, ..OutputVertex::default() };
            };
            let mut spokes = rest.adjacency.spoke_range(source as usize);
            let first = spokes.start;
            let spoke = spokes
                .find(|&spoke| own_edge.is_some() && rest.adjacency.spokes[spoke].edge == own_edge)
                .unwrap_or(first);
            OutputVertex {
                offset: (pose.rotation * (position - rest.positions[source as usize])).as_vec3().into(),
                source: self.allocation.first_vertex() + source,
                corner: self.allocation.corners.start + spoke as u32,
                handedness: own_edge.map_or(1.0, |edge| rest.material_triangles[edge as usize / 3].handedness),
                ..OutputVertex::default()
            }
        });
        outputs.collect()
    }

    /// The particles at these places, and the origin that they are relative to.
    pub fn particles(
        &self,
        positions: &[DVec3],
        pose: &Pose,
        velocity: [f32; 3],
        spin: [f32; 3],
    ) -> (Vec<Particle>, [f32; 3]) {
        let rest = self.rest();
        let weighted = positions.iter().zip(&rest.vertex_areas).map(|(&position, &area)| position * f64::from(area));
        let centre = pose.transform(weighted.sum::<DVec3>() / f64::from(self.mesh.area()));
        let origin = centre.round().as_vec3();
        let particles = positions.iter().map(|&position| {
            let position = pose.transform(position);
            Particle {
                position: (position - origin.as_dvec3()).as_vec3().into(),
                velocity: (Vec3::from(velocity) + Vec3::from(spin).cross((position - centre).as_vec3())).into(),
                ..Particle::default()
            }
        });
        (particles.collect(), origin.into())
    }
}
