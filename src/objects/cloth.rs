//! A cloth in a world.

use std::collections::BTreeMap;
use std::ops::Range;

use glam::{DVec3, Vec3};

use super::changes::{Change, Changes};
use super::cloth_def::ClothDef;
use super::guide::Follower;
use crate::compute::Allocation;
use crate::elements::{Bending, ClothMaterial, ClothMetrics, ClothRecords};
use crate::error::{Result, check_range};
use crate::fabric::{Fabric, Model};
use crate::handle::ClothId;
use crate::mesh::ClothMesh;
use crate::pose::Pose;
use crate::tuning::forces::{INITIAL_SEWING_STIFFNESS, SEWING_STIFFENING_TIME, SEWING_TIME};

/// The host's forces and impulses that wait for the next step, by simulated vertex.
#[derive(Clone, Debug, Default)]
pub(crate) struct Loads {
    pub forces: BTreeMap<u32, Vec3>,
    pub impulses: BTreeMap<u32, Vec3>,
}

/// How a cloth's owner moved in the last frame that had substeps, in m/s and in radians a second.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct OwnerMotion {
    pub velocity: DVec3,
    pub spin: DVec3,
}

impl OwnerMotion {
    fn at_start(def: &ClothDef) -> Self {
        Self { velocity: def.velocity.map(f64::from).into(), spin: DVec3::ZERO }
    }
}

/// The factor on a region's rest length along warp and weft.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RestScale {
    /// What the host wants at the end of the next frame.
    pub target: [f32; 2],
    /// At the end of the last substep.
    pub reached: [f32; 2],
}

pub(crate) struct Cloth {
    /// The mesh that is simulated now: `welded_mesh`, or a garment's open panels.
    pub mesh: ClothMesh,
    /// The mesh that the host gave.
    pub welded_mesh: ClothMesh,
    pub is_open: bool,
    pub def: ClothDef,
    pub region_fabrics: BTreeMap<u32, Fabric>,
    /// By region.
    pub rest_scales: BTreeMap<u32, RestScale>,
    /// The part of `reserved` that `mesh` fills.
    pub allocation: Allocation,
    pub reserved: Allocation,
    /// The tiles that hold the table of its closed pieces, once it has been sealed.
    pub sealed_table: Option<Allocation>,
    /// The age until which a sealed cloth is filled to its pressure.
    pub filled_at: f64,
    pub metrics: ClothMetrics,
    /// By vertex: the area of the cloth's own fabric that has that vertex's mass.
    pub mass_areas: Vec<f32>,
    pub loads: Loads,
    pub follower: Option<Follower>,
    pub owner_motion: OwnerMotion,
    /// The seconds that the cloth has been simulated for.
    pub age: f64,
    /// The start and end of a teleport that the GPU has yet to make.
    pub teleport: Option<[Pose; 2]>,
    pub is_paused: bool,
}

impl Cloth {
    pub fn new(mesh: &ClothMesh, def: &ClothDef, reserved: Allocation) -> Self {
        let (welded_mesh, is_open, mesh) = (mesh.clone(), mesh.open().is_some(), mesh.open().unwrap_or(mesh));
        let (region_fabrics, open_size) = (BTreeMap::new(), is_open.then(|| mesh.rest().size()));
        let material = ClothMaterial {
            rest: mesh.rest(),
            model: def.model,
            fabric: &def.fabric,
            regions: &region_fabrics,
            open_size,
        };
        Self {
            mesh: mesh.clone(),
            welded_mesh,
            is_open,
            def: *def,
            allocation: reserved.prefix(&ClothRecords::counts(mesh)),
            reserved,
            sealed_table: None,
            filled_at: 0.0,
            rest_scales: BTreeMap::new(),
            metrics: ClothMetrics::new(&material),
            mass_areas: material.mass_areas(),
            region_fabrics,
            loads: Loads::default(),
            follower: None,
            owner_motion: OwnerMotion::at_start(def),
            age: 0.0,
            teleport: None,
            is_paused: false,
        }
    }

    pub fn records(&self) -> ClothRecords<'_> {
        ClothRecords { mesh: &self.mesh, allocation: &self.allocation }
    }

    pub fn material(&self) -> ClothMaterial<'_> {
        let ClothDef { model, fabric, .. } = &self.def;
        let open_size = self.is_open.then(|| self.mesh.rest().size());
        ClothMaterial { rest: self.mesh.rest(), model: *model, fabric, regions: &self.region_fabrics, open_size }
    }

    /// The fabric that is simulated now, where no region has its own.
    pub fn fabric(&self) -> Fabric {
        if !self.is_open {
            return self.def.fabric;
        }
        let fabric = self.material().region_fabric(u32::MAX);
        let factor =
            INITIAL_SEWING_STIFFNESS.powf(1.0 - (self.sewing_age() / SEWING_STIFFENING_TIME).clamp(0.0, 1.0)) as f32;
        Fabric { stretch: fabric.stretch.map(|own| factor * own), shear: factor * fabric.shear, ..fabric }
    }

    /// By triangle: whether all its vertices are pinned.
    pub fn clamped_triangles(&self, pin_tags: &[u32]) -> Vec<bool> {
        let is_clamped = |triangle: &[u32; 3]| triangle.iter().all(|&vertex| pin_tags[vertex as usize] != 0);
        self.mesh.rest().triangles.iter().map(is_clamped).collect()
    }

    pub fn bending(&self, clamped: &[bool]) -> Bending {
        let material = self.material();
        let moduli =
            material.by_triangle(|fabric| if material.has_membrane() { fabric.bending_moduli() } else { [0.0; 2] });
        Bending::new(&self.bending_rest(), |triangle| moduli[triangle], &self.mass_areas, clamped)
    }

    /// The indices of its vertices in the world's buffers.
    pub fn vertices(&self) -> Range<u32> {
        let first = self.allocation.first_vertex();
        first..first + self.mesh.rest().positions.len() as u32
    }

    /// Its collision layers and mask. A paused cloth collides with nothing.
    pub fn collision_filter(&self) -> [u32; 2] {
        if self.is_paused { [0; 2] } else { [self.def.layers, self.def.mask] }
    }

    /// The seconds since its sewing began, which are negative while it waits for the garments under it.
    pub fn sewing_age(&self) -> f64 {
        self.age - self.welded_mesh.sewing_plan().map_or(0.0, |plan| plan.delay)
    }

    /// The age at which a garment's seams have closed.
    pub fn sewn_at(&self) -> f64 {
        SEWING_TIME + self.welded_mesh.sewing_plan().map_or(0.0, |plan| plan.delay)
    }

    /// Chooses a garment's open panels or its welded mesh, and returns whether that is a change. All that holds indices
    /// of its simulated vertices is the caller's to bring up to date.
    pub fn select_mesh(&mut self, is_open: bool) -> bool {
        let Some(open) = self.welded_mesh.open().filter(|_| is_open != self.is_open) else { return false };
        (self.mesh, self.is_open) = (if is_open { open } else { &self.welded_mesh }.clone(), is_open);
        self.allocation = self.reserved.prefix(&ClothRecords::counts(&self.mesh));
        self.update_mass();
        true
    }

    /// True for a cloth that has no seams, too.
    pub fn is_sewn_up(&self) -> bool {
        !self.mesh.is_sewn() || self.sewing_age() >= SEWING_TIME
    }

    pub fn restart(&mut self, id: ClothId, changes: &mut Changes) {
        (self.owner_motion, self.age) = (OwnerMotion::at_start(&self.def), 0.0);
        (self.teleport, self.loads, self.filled_at) = (None, Loads::default(), 0.0);
        self.rest_scales.values_mut().for_each(|scale| scale.reached = scale.target);
        self.follower.iter_mut().for_each(|follower| follower.is_active = false);
        changes.record(Change::ClothRestarted(id));
    }

    pub fn set_material(&mut self, id: ClothId, model: Model, fabric: Fabric, changes: &mut Changes) -> Result<()> {
        if (model, fabric) == (self.def.model, self.def.fabric) {
            return Ok(());
        }
        ClothDef { model, fabric, ..self.def }.check(&self.welded_mesh)?;
        let bends_otherwise = (model, fabric.bending_moduli()) != (self.def.model, self.def.fabric.bending_moduli());
        changes.record_if(bends_otherwise, Change::Bending(id));
        changes.record_if(!self.region_fabrics.is_empty(), Change::Regions(id));
        changes.record(Change::Material);
        (self.def.model, self.def.fabric) = (model, fabric);
        self.update_mass();
        Ok(())
    }

    pub fn check_region_fabrics(&self, fabrics: &BTreeMap<u32, Fabric>) -> Result<()> {
        let material = ClothMaterial { regions: fabrics, open_size: None, ..self.material() };
        let last = material.region_count() - 1;
        fabrics
            .iter()
            .try_for_each(|(&region, fabric)| check_range("region", region, 0, last, "").and(fabric.check()))?;
        fabrics.keys().try_for_each(|&region| {
            let fabric = material.region_fabric(region);
            fabric.check().and(self.def.model.check(&fabric, false))
        })
    }

    pub fn set_region_fabrics(&mut self, id: ClothId, fabrics: BTreeMap<u32, Fabric>, changes: &mut Changes) {
        if !(fabrics.is_empty() && self.region_fabrics.is_empty()) {
            self.region_fabrics = fabrics;
            self.update_mass();
            changes.record(Change::Regions(id));
        }
    }

    pub fn set_paused(&mut self, id: ClothId, is_paused: bool, changes: &mut Changes) {
        let change = if is_paused { Change::ClothPaused } else { Change::ClothResumed(id) };
        changes.record_if(std::mem::replace(&mut self.is_paused, is_paused) != is_paused, change);
    }

    fn update_mass(&mut self) {
        (self.metrics, self.mass_areas) = (ClothMetrics::new(&self.material()), self.material().mass_areas());
    }
}
