//! A small, curved, irregular cloth whose buffers a test can write and read between kernels.

use std::sync::LazyLock;

use bytemuck::Pod;
use glam::{DMat3, DVec3, Mat3, Vec3};

use super::oracle::{Matrix, Oracle};
use crate::compute::layout::{Block, FarEntry, Particle, Row, SCRATCH_FIELDS, TILE_VERTICES};
use crate::compute::tests::constant;
use crate::compute::{BufferId, Compute, KernelId, LaunchShape};
use crate::{Air, ClothDef, ClothId, ClothMesh, Fabric, Gpu, Mesh, Readback, Solver, World};

pub(super) static GPU: LazyLock<Gpu> = LazyLock::new(|| Gpu::new().unwrap());

pub(super) const SHAPES: [LaunchShape; 2] = [LaunchShape::Wide, LaunchShape::Serial];
/// The first substep is backward Euler, so this is h.
pub(super) const STEP_SIZE: f64 = 1.0 / 64.0;

pub(super) struct Fixture {
    pub world: World,
    pub cloth: ClothId,
    /// In the simulated order, as all else here.
    pub oracle: Oracle,
    has_springs: bool,
    random: fastrand::Rng,
}

impl Fixture {
    pub fn new(shape: LaunchShape, fabric: Fabric, solver: Solver) -> Self {
        // Two tiles, a ragged last cluster and three levels.
        let grid = Mesh::grid([14, 11], [0.65, 0.5]).unwrap();
        let mut random = fastrand::Rng::with_seed(7);
        let positions = grid.positions().iter().map(|&[x, _, z]| {
            let [x, z] = [x, z].map(|coordinate| coordinate + 0.025 * (random.f32() - 0.5));
            [x, 0.5 * x * x - 0.4 * x * z, z]
        });
        let mesh = ClothMesh::new(&Mesh::new(positions.collect(), grid.triangles().to_vec()).unwrap()).unwrap();
        let mut world = World::with_shape(&GPU.device, &GPU.queue, shape);
        world.set_air(Air::VACUUM).unwrap();
        world.set_solver(Solver { frame_time: STEP_SIZE as f32, substeps: Some(1), ..solver }).unwrap();
        let cloth = world.add_cloth(&mesh, &ClothDef::new(fabric)).unwrap();
        Self {
            world,
            cloth,
            oracle: Oracle::new(&mesh.rest().positions, &mesh.rest().triangles, fabric),
            has_springs: false,
            random,
        }
    }

    pub fn noise(&mut self, size: f64) -> Vec<DVec3> {
        let mut draw = || size * (2.0 * self.random.f64() - 1.0);
        (0..self.oracle.rest.len()).map(|_| DVec3::new(draw(), draw(), draw())).collect()
    }

    /// Begins a substep from the rest shape scaled, roughened and moving. Returns the velocities.
    pub fn disturb(&mut self, scale: f64, roughness: f64, speed: f64) -> Vec<DVec3> {
        GPU.run(|encoder| {
            let (stepper, mut parts) = self.world.split();
            stepper.begin_frame(encoder, &mut parts, STEP_SIZE as f32, crate::step::StepKind::Plain)
        })
        .unwrap();
        let (offsets, velocities) = (self.noise(roughness), self.noise(speed));
        let mut particles: Vec<Particle> = self.read(BufferId::Particles);
        for (vertex, rest) in self.oracle.rest.iter().enumerate() {
            particles[vertex].position = (rest * scale + offsets[vertex]).as_vec3().into();
            particles[vertex].velocity = velocities[vertex].as_vec3().into();
        }
        self.overwrite(BufferId::Particles, &particles);
        velocities
    }

    pub fn run(&mut self, kernels: impl IntoIterator<Item = KernelId>) {
        let Compute { dispatcher, buffers, .. } = &mut self.world.compute;
        let dispatches: Vec<_> = kernels.into_iter().map(|kernel| (kernel, 0)).collect();
        GPU.run(|encoder| {
            dispatcher.record(encoder, buffers, &dispatches, 1);
            Ok(())
        })
        .unwrap();
    }

    /// Lets the hinges' splits relax fully first, as they do over a few substeps.
    pub fn assemble(&mut self) {
        let relax = std::iter::repeat_n([KernelId::HingeAngles, KernelId::HingeMoments], 300).flatten();
        self.run([KernelId::Predict].into_iter().chain(relax).chain([KernelId::AssembleFused, KernelId::PcgInit]));
    }

    /// As [`Fixture::assemble`], by the general kernels.
    pub fn assemble_general(&mut self, has_springs: bool) {
        use KernelId::*;
        self.has_springs = has_springs;
        let relax = std::iter::repeat_n([HingeAnglesGeneral, HingeMoments], 300).flatten();
        let kernels = [Predict, EvaluationPoint, Corotation]
            .into_iter()
            .chain(relax)
            .chain([MembraneGeneral])
            .chain(has_springs.then_some(SpringForces));
        self.run(kernels.chain([AssembleGeneral, PcgInit]));
    }

    pub fn read<T: Pod>(&self, id: BufferId) -> Vec<T> {
        let buffer = self.world.compute.buffers.buffer(id);
        let pending =
            GPU.run(|encoder| Ok(Readback::record(&GPU.device, encoder, buffer, 0..buffer.size(), |records| records)));
        pending.unwrap().wait().unwrap()
    }

    pub fn overwrite<T: Pod>(&self, id: BufferId, records: &[T]) {
        GPU.queue.write_buffer(self.world.compute.buffers.buffer(id), 0, bytemuck::cast_slice(records));
    }

    fn slots(&self, field: u32) -> impl Iterator<Item = usize> {
        let slot = move |vertex: u32| {
            (vertex / TILE_VERTICES * SCRATCH_FIELDS + field) * TILE_VERTICES + vertex % TILE_VERTICES
        };
        (0..self.oracle.rest.len() as u32).map(move |vertex| slot(vertex) as usize)
    }

    pub fn field(&self, name: &str) -> Vec<DVec3> {
        let scratch: Vec<[f32; 4]> = self.read(BufferId::Scratch);
        self.slots(constant(name)).map(|slot| Vec3::from_slice(&scratch[slot]).as_dvec3()).collect()
    }

    /// A · `vector`, by the product kernel.
    pub fn multiply(&mut self, vector: &[DVec3]) -> Vec<DVec3> {
        let mut scratch: Vec<[f32; 4]> = self.read(BufferId::Scratch);
        self.slots(constant("PRECONDITIONED_RESIDUAL"))
            .zip(vector)
            .for_each(|(slot, value)| scratch[slot] = value.as_vec3().extend(0.0).into());
        self.overwrite(BufferId::Scratch, &scratch);
        self.run([KernelId::Spmv].into_iter().chain(self.has_springs.then_some(KernelId::SpmvSprings)));
        self.field("PRODUCT")
    }

    /// The assembled matrix, dense, for a cloth in a vacuum with bending in its matrix.
    pub fn matrix(&self, damping: f64) -> Matrix {
        let (rows, blocks, far): (Vec<Row>, Vec<Block>, Vec<FarEntry>) =
            (self.read(BufferId::Rows), self.read(BufferId::Blocks), self.read(BufferId::FarEntries));
        let masses = self.oracle.masses();
        let mut matrix = vec![vec![0.0; 3 * masses.len()]; 3 * masses.len()];
        for (vertex, (row, &mass)) in rows.iter().zip(&masses).enumerate() {
            let near = blocks[row.first_corner as usize..row.corner_end as usize].iter();
            let near = near.map(|block| {
                (block.last[1], Mat3::from_cols_slice(bytemuck::cast_slice(bytemuck::bytes_of(block))).as_dmat3())
            });
            let far = far[row.first_far as usize..row.far_end as usize].iter();
            let far = far.map(|entry| {
                (
                    entry.pair[0],
                    DMat3::IDENTITY * (STEP_SIZE * (STEP_SIZE + damping) * f64::from(f32::from_bits(entry.pair[1]))),
                )
            });
            for (column, block) in near.chain(far) {
                for (i, j) in (0..9).map(|entry| (entry / 3, entry % 3)) {
                    matrix[3 * vertex + i][3 * column as usize + j] += block.col(j)[i];
                    matrix[3 * vertex + i][3 * vertex + j] -= block.col(j)[i];
                }
            }
            (3 * vertex..3 * vertex + 3).for_each(|k| matrix[k][k] += mass);
        }
        matrix
    }
}
