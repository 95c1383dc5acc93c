//! Adding, changing and removing cloths.

use super::load::Loads;
use super::{ClothId, World};
use crate::error::{Result, check_vector};
use crate::fabric::Fabric;
use crate::mesh::ClothMesh;
use crate::pose::Pose;
use crate::solve::layout::ClothSetup;
use crate::solve::{Allotment, ClothScale, ClothTables};

/// How a cloth starts. The default is cotton, at rest, where its mesh is.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ClothDef {
    /// What it is made of.
    pub fabric: Fabric,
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
}

impl Default for ClothDef {
    fn default() -> Self {
        Self {
            fabric: Fabric::default(),
            pose: Pose::default(),
            velocity: [0.0; 3],
            angular_velocity: [0.0; 3],
            self_collision: true,
            layers: 1,
            mask: u32::MAX,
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

    pub(crate) fn check(&self) -> Result<()> {
        self.fabric.check()?;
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
    pub at: Allotment,
    pub scale: ClothScale,
    pub outdated: Outdated,
    /// The triangles whose vertices are all pinned.
    pub clamped: Vec<bool>,
    pub bending_rate_by_density: f32,
    /// As the GPU has it.
    pub setup: ClothSetup,
    /// Its entries in the list of all tiles.
    pub listed_tiles: std::ops::Range<u32>,
    pub published: bool,
    pub loads: Loads,
}

impl Cloth {
    pub fn tables(&self) -> ClothTables<'_> {
        ClothTables { mesh: &self.mesh, at: &self.at }
    }

    pub fn restart(&mut self) {
        self.loads = Loads::default();
        self.outdated.particles = true;
        self.outdated.pins = true;
    }
}

impl World {
    /// Adds a cloth whose rest shape is `mesh`.
    pub fn add_cloth(&mut self, mesh: &ClothMesh, def: &ClothDef) -> Result<ClothId> {
        def.check()?;
        self.check_contact_room(&self.colliders, [mesh.triangles().len(), mesh.positions().len()])?;
        let key = self.cloths.insert(|| {
            Ok(Cloth {
                mesh: mesh.clone(),
                def: *def,
                at: self.storage.allot(&ClothTables::counts(mesh))?,
                scale: ClothScale::new(mesh.rest(), &def.fabric),
                outdated: Outdated { topology: true, particles: true, pins: true, bending: true },
                clamped: Vec::new(),
                bending_rate_by_density: 0.0,
                setup: ClothSetup::default(),
                listed_tiles: 0..0,
                published: false,
                loads: Loads::default(),
            })
        })?;
        self.gust_origin.get_or_insert(def.pose.position);
        self.tiles_outdated = true;
        Ok(ClothId(key))
    }

    /// Removes a cloth, its pins and its render meshes. Its GPU memory is kept for the next cloths.
    pub fn remove_cloth(&mut self, cloth: ClothId) -> Result<()> {
        let removed = self.cloths.remove(cloth.0)?;
        self.storage.release(&removed.at);
        let pins: Vec<_> = self.pins.iter().filter(|(_, pin)| pin.cloth == cloth).map(|(key, _)| key).collect();
        for key in pins {
            self.pins.remove(key)?;
        }
        for mesh in self.render_meshes(cloth).map(|(mesh, _)| mesh).collect::<Vec<_>>() {
            self.remove_render_mesh(mesh)?;
        }
        self.tiles_outdated = true;
        Ok(())
    }

    /// The cloths in the world, in the order in which they were added.
    pub fn cloths(&self) -> impl Iterator<Item = ClothId> {
        self.cloths.oldest_first().into_iter().map(|(key, _)| ClothId(key))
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
        fabric.check()?;
        let cloth = self.cloths.get_mut(cloth.0)?;
        if fabric != cloth.def.fabric {
            cloth.outdated.bending |= fabric.bend != cloth.def.fabric.bend;
            cloth.scale = ClothScale::new(cloth.mesh.rest(), &fabric);
            cloth.def.fabric = fabric;
        }
        Ok(())
    }
}
