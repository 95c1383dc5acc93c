//! Adding, changing and removing cloths.

use std::collections::BTreeMap;
use std::ops::Range;

use super::load::Loads;
use super::wear::{Driven, Follower};
use super::{ClothId, World};
use crate::error::{Error, Result, check_range, check_vector};
use crate::fabric::{Fabric, Model};
use crate::mesh::{ClothMesh, Tether};
use crate::pose::Pose;
use crate::compute::layout::ClothSetup;
use crate::solve::{Allocation, Bending, ClothMetrics, ClothTables, ClothMaterial, BufferId};

/// How a cloth starts. The default is cotton, at rest, where its mesh is.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ClothDef {
    /// What it is made of.
    pub fabric: Fabric,
    /// How its fabric is made into forces.
    pub model: Model,
    /// Places the mesh in the world.
    pub pose: Pose,
    /// In m/s.
    pub velocity: [f32; 3],
    /// About its centre of mass, in degrees a second about each world axis.
    pub angular_velocity: [f32; 3],
    /// Whether it is kept from passing through itself. True by default.
    pub self_collision: bool,
    /// A bit for each collision layer that it is on; the first alone by default. Two things collide
    /// if each is on a layer of the other's `mask`.
    pub layers: u32,
    /// A bit for each layer that it collides with; all by default.
    pub mask: u32,
    /// The share that it feels of its owner's acceleration, and of its travel through the air: 1 by
    /// default, and 0 to be carried along undisturbed. The owner is its [guide's](World::follow), or else its oldest pin.
    pub inertia: f32,
    /// With a slack, a tether keeps each vertex within its distance along the cloth from the nearest
    /// held vertex, and this share more. None by default.
    pub tether_slack: Option<f32>,
    /// The pressure in its closed pieces above the air's, in pascals. It comes on over the cloth's first half second.
    pub pressure: f32,
}

impl Default for ClothDef {
    fn default() -> Self {
        Self {
            fabric: Fabric::default(),
            model: Model::default(),
            pose: Pose::default(),
            velocity: [0.0; 3],
            angular_velocity: [0.0; 3],
            self_collision: true,
            layers: 1,
            mask: u32::MAX,
            inertia: 1.0,
            tether_slack: None,
            pressure: 0.0,
        }
    }
}

impl ClothDef {
    /// A cloth of this fabric.
    pub fn new(fabric: Fabric) -> Self {
        Self { fabric, ..Self::default() }
    }

    /// The same, placed at `pose`.
    #[must_use]
    pub fn with_pose(self, pose: Pose) -> Self {
        Self { pose, ..self }
    }

    /// Whether any two of them collide.
    pub(crate) fn any_meet<'a>(defs: impl Iterator<Item = &'a Self>) -> bool {
        let (mut layers, mut masks, mut meet) = (0, 0, false);
        for def in defs {
            meet |= def.layers & masks != 0 && def.mask & layers != 0;
            (layers, masks) = (layers | def.layers, masks | def.mask);
        }
        meet
    }

    /// Whether any of them collides with itself or another.
    pub(crate) fn any_touch<'a>(defs: impl Iterator<Item = &'a Self> + Clone) -> bool {
        defs.clone().any(|def| def.self_collision) || Self::any_meet(defs)
    }

    fn check_body(&self) -> Result<()> {
        let fabric = &self.fabric;
        let misfits = [
            ("model", self.model != Model::default()),
            ("pressure", self.pressure != 0.0),
            ("tether_slack", self.tether_slack.is_some()),
            ("fabric", fabric.has_history_or_curves() || fabric.poisson != 0.0 || fabric.strain_limit.is_some()),
        ];
        let cause = "asks for more than a rope or jelly has, which is plain springs with mass, damping and friction";
        misfits.iter().find(|(_, is_given)| *is_given).map_or(Ok(()), |(name, _)| Err(Error::invalid(name, cause)))
    }

    pub(crate) fn check(&self, mesh: &ClothMesh) -> Result<()> {
        check_range("inertia", self.inertia, 0.0, 1.0, "")?;
        check_range("tether_slack", self.tether_slack.unwrap_or(0.0), 0.0, 10.0, "")?;
        check_range("pressure", self.pressure, -1e6, 1e6, "Pa")?;
        if self.pressure != 0.0 && !mesh.is_closed() {
            return Err(Error::invalid(
                "pressure",
                "needs a closed piece, but this cloth has a border in each; close its holes",
            ));
        }
        if mesh.rest().mass_spring.is_some() {
            self.check_body()?;
        }
        self.fabric.check().and(self.model.check(&self.fabric, mesh.is_sewn()))?;
        self.pose.check()?;
        check_vector("velocity", self.velocity, 1e4, "m/s")?;
        check_vector("angular_velocity", self.angular_velocity, 1e5, "degrees a second")
    }
}

/// What the GPU has yet to be told about a cloth.
#[derive(Clone, Copy, Default)]
pub(super) struct Outdated {
    pub topology: bool,
    pub particles: bool,
    pub pins: bool,
    pub bending: bool,
}

pub(super) struct Cloth {
    pub mesh: ClothMesh,
    pub def: ClothDef,
    pub at: Allocation,
    pub scale: ClothMetrics,
    pub outdated: Outdated,
    /// The triangles whose vertices are all pinned.
    pub clamped: Vec<bool>,
    pub bending_rate_by_density: f32,
    /// Which stand-in for bending its tables hold.
    pub stand_in: u32,
    /// As the GPU has it.
    pub setup: ClothSetup,
    /// Its entries in the list of all tiles.
    pub listed_tiles: Range<u32>,
    pub published: bool,
    /// A constraint turns it, or joins its vertices to others.
    pub is_oriented: bool,
    pub is_tied: bool,
    pub loads: Loads,
    pub region_fabrics: BTreeMap<u32, Fabric>,
    pub first_region: Option<u32>,
    /// By vertex: the area of its own fabric that has that vertex's mass.
    pub mass_areas: Vec<f32>,
    /// Its part of the table of memories, if its fabric has any.
    pub internal_state: Range<u32>,
    pub follower: Option<Follower>,
    pub tethers: Vec<Option<Tether>>,
    pub driven: Driven,
    /// A teleport that the GPU has yet to make.
    pub jump: Option<[Pose; 2]>,
}

impl Cloth {
    pub fn tables(&self) -> ClothTables<'_> {
        ClothTables { mesh: &self.mesh, at: &self.at }
    }

    pub fn material(&self) -> ClothMaterial<'_> {
        ClothMaterial {
            rest: self.mesh.rest(),
            model: self.def.model,
            fabric: &self.def.fabric,
            regions: &self.region_fabrics,
        }
    }

    pub fn bending(&self) -> Bending {
        let material = self.material();
        let moduli = material.by_triangle(|fabric| if material.has_plates() { fabric.bending_moduli() } else { [0.0; 2] });
        Bending::new(material.rest, |triangle| moduli[triangle], &self.mass_areas, &self.clamped)
    }

    /// After its model or any of its fabrics has changed.
    pub fn weigh(&mut self) {
        (self.scale, self.mass_areas) = (ClothMetrics::new(&self.material()), self.material().mass_areas());
    }

    /// Its particles' indices.
    pub fn vertices(&self) -> Range<u32> {
        self.at.first_vertex()..self.at.first_vertex() + self.mesh.rest().positions.len() as u32
    }

    pub fn restart(&mut self) {
        (self.driven, self.jump) = (Driven::new(&self.def), None);
        self.follower.iter_mut().for_each(|follower| follower.is_active = false);
        self.loads = Loads::default();
        self.outdated.particles = true;
        self.outdated.pins = true;
    }
}

impl World {
    /// Adds a cloth whose rest shape is `mesh`.
    pub fn add_cloth(&mut self, mesh: &ClothMesh, def: &ClothDef) -> Result<ClothId> {
        def.check(mesh)?;
        if def.tether_slack.is_some() {
            self.check_wear_room([0, 0, mesh.positions().len()])?;
        }
        if mesh.is_sewn() {
            let sewn = self.cloths.iter().map(|(_, cloth)| &cloth.mesh).chain([mesh]).filter(|mesh| mesh.is_sewn());
            self.buffers.check_list(
                BufferId::SewnCorners,
                sewn.map(|mesh| 3 * mesh.triangles().len()).sum(),
                "corners of sewn triangles",
            )?;
        }
        self.check_contact_room(&self.colliders, [mesh.leaf_count(), mesh.positions().len()])?;
        let material = ClothMaterial { rest: mesh.rest(), model: def.model, fabric: &def.fabric, regions: &BTreeMap::new() };
        let key = self.cloths.insert(|| {
            Ok(Cloth {
                mesh: mesh.clone(),
                def: *def,
                at: self.buffers.allot(&ClothTables::counts(mesh))?,
                scale: ClothMetrics::new(&material),
                outdated: Outdated { topology: true, particles: true, pins: true, bending: true },
                clamped: Vec::new(),
                bending_rate_by_density: 0.0,
                stand_in: 0,
                setup: ClothSetup::default(),
                listed_tiles: 0..0,
                published: false,
                is_oriented: false,
                is_tied: false,
                loads: Loads::default(),
                region_fabrics: BTreeMap::new(),
                first_region: None,
                mass_areas: material.mass_areas(),
                internal_state: 0..0,
                follower: None,
                tethers: Vec::new(),
                driven: Driven::new(def),
                jump: None,
            })
        })?;
        self.gust_origin.get_or_insert(def.pose.position);
        self.tiles_outdated = true;
        Ok(ClothId(key))
    }

    /// Removes a cloth, its pins, its constraints and its render meshes. Its GPU memory is kept for the next cloths.
    pub fn remove_cloth(&mut self, cloth: ClothId) -> Result<()> {
        let removed = self.cloths.remove(cloth.0)?;
        self.buffers.release(&removed.at);
        self.methods.memory_arena.release(&removed.internal_state);
        let pins: Vec<_> = self.pins.iter().filter(|(_, pin)| pin.cloth == cloth).map(|(key, _)| key).collect();
        for key in pins {
            self.pins.remove(key)?;
        }
        let held = self.constraints.iter().filter(|(_, constraint)| constraint.cloths.contains(&cloth));
        for key in held.map(|(key, _)| key).collect::<Vec<_>>() {
            self.constraints.remove(key)?;
        }
        for mesh in self.render_meshes(cloth).map(|(mesh, _)| mesh).collect::<Vec<_>>() {
            self.remove_render_mesh(mesh)?;
        }
        self.tiles_outdated = true;
        Ok(())
    }

    /// The cloths in the world, in the order in which they were added.
    pub fn cloths(&self) -> impl Iterator<Item = ClothId> + use<> {
        self.cloths.oldest_first().into_iter().map(|(key, _)| ClothId(key)).collect::<Vec<_>>().into_iter()
    }

    /// The mesh that a cloth was made from.
    pub fn mesh(&self, cloth: ClothId) -> Result<&ClothMesh> {
        Ok(&self.cloths.get(cloth.0)?.mesh)
    }

    /// What a cloth is made of.
    pub fn fabric(&self, cloth: ClothId) -> Result<Fabric> {
        Ok(self.cloths.get(cloth.0)?.def.fabric)
    }

    /// Changes what a cloth is made of, keeping its shape and velocity.
    pub fn set_fabric(&mut self, cloth: ClothId, fabric: Fabric) -> Result<()> {
        let model = self.model(cloth)?;
        self.remake(cloth, model, fabric)
    }

    pub(super) fn remake(&mut self, id: ClothId, model: Model, fabric: Fabric) -> Result<()> {
        let cloth = self.cloths.get_mut(id.0)?;
        if (model, fabric) == (cloth.def.model, cloth.def.fabric) {
            return Ok(());
        }
        ClothDef { model, fabric, ..cloth.def }.check(&cloth.mesh)?;
        cloth.outdated.bending |=
            (model, fabric.bending_moduli()) != (cloth.def.model, cloth.def.fabric.bending_moduli());
        (cloth.def.model, cloth.def.fabric, self.methods.made_for) = (model, fabric, None);
        self.last_surroundings = None;
        cloth.weigh();
        let regions = cloth.region_fabrics.clone();
        self.replace_region_fabrics(id, regions)
    }
}
