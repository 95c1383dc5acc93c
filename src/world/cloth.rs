//! Adding, changing and removing cloths.

use super::parts::World;
use crate::character::{self, Addition};
use crate::collision;
use crate::compute::{BufferId, check_cloth_size};
use crate::elements::ClothRecords;
use crate::error::Result;
use crate::fabric::{Fabric, Model};
use crate::forces::{region_moduli, rest_scale, sealed_air};
use crate::handle::ClothId;
use crate::mesh::{ClothMesh, Mesh};
use crate::objects::{Change, Cloth, ClothDef};

impl World {
    /// Refuses at once a mesh that is too large for the device, which [`ClothMesh::new`] would take long to prepare.
    pub fn check_size(&self, mesh: &Mesh) -> Result<()> {
        check_cloth_size(&self.compute.device.limits(), mesh.positions().len(), mesh.triangles().len())
    }

    /// Adds a cloth whose rest shape is `mesh`.
    pub fn add_cloth(&mut self, mesh: &ClothMesh, def: &ClothDef) -> Result<ClothId> {
        self.compute.check().and(def.check(mesh))?;
        let (objects, buffers) = (&mut self.objects, &mut self.compute.buffers);
        if def.tether_slack.is_some() {
            character::check_capacity(
                objects,
                buffers,
                Addition { limited_vertices: mesh.positions().len(), ..Default::default() },
            )?;
        }
        if mesh.is_sewn() {
            let sewn = objects.cloths.values().map(|cloth| &cloth.mesh).chain([mesh]).filter(|mesh| mesh.is_sewn());
            let corners = sewn.map(|mesh| 3 * mesh.triangles().len()).sum();
            buffers.check_list(BufferId::SewnCorners, corners, "corners of sewn triangles")?;
        }
        collision::check_capacity(objects, &objects.colliders, buffers, [mesh.leaf_count(), mesh.positions().len()])?;
        let id = ClothId(objects.cloths.insert(|| {
            let reserved = buffers.allocate(&ClothRecords::reserved_counts(mesh))?;
            let table = def.sealed.then(|| sealed_air::allocate(mesh, buffers)).transpose();
            let sealed_table = table.inspect_err(|_| buffers.release(&reserved))?;
            Ok(Cloth { sealed_table, ..Cloth::new(mesh, def, reserved) })
        })?);
        objects.environment.origin.get_or_insert(def.pose.position);
        objects.changes.record(Change::ClothAdded(id));
        Ok(id)
    }

    /// Removes a cloth, its pins, its constraints and its render meshes. Its GPU memory is kept for the next cloths.
    pub fn remove_cloth(&mut self, cloth: ClothId) -> Result<()> {
        self.objects.remove_cloth(cloth, &mut self.compute.buffers)
    }

    /// The cloths in the world, in the order in which they were added.
    pub fn cloths(&self) -> impl Iterator<Item = ClothId> + use<> {
        self.objects.cloths.keys_oldest_first().map(ClothId)
    }

    /// A cloth's settings as they are now, with the pose and velocities that it was added with.
    pub fn cloth(&self, cloth: ClothId) -> Result<ClothDef> {
        Ok(self.objects.cloths.get(cloth.0)?.def)
    }

    /// The mesh that a cloth was made from.
    pub fn mesh(&self, cloth: ClothId) -> Result<&ClothMesh> {
        Ok(&self.objects.cloths.get(cloth.0)?.welded_mesh)
    }

    /// What a cloth is made of.
    pub fn fabric(&self, cloth: ClothId) -> Result<Fabric> {
        Ok(self.cloth(cloth)?.fabric)
    }

    /// Changes what a cloth is made of, keeping its shape and velocity.
    pub fn set_fabric(&mut self, cloth: ClothId, fabric: Fabric) -> Result<()> {
        let model = self.model(cloth)?;
        self.objects.cloths.get_mut(cloth.0)?.set_material(cloth, model, fabric, &mut self.objects.changes)
    }

    /// A cloth's model.
    pub fn model(&self, cloth: ClothId) -> Result<Model> {
        Ok(self.cloth(cloth)?.model)
    }

    /// Changes a cloth's model, keeping its shape and velocity.
    pub fn set_model(&mut self, cloth: ClothId, model: Model) -> Result<()> {
        let fabric = self.fabric(cloth)?;
        self.objects.cloths.get_mut(cloth.0)?.set_material(cloth, model, fabric, &mut self.objects.changes)
    }

    /// Gives one of the mesh's [regions](crate::Mesh::with_regions) its own density, stretch, shear,
    /// shear locking, bend and poisson. All else stays as in the cloth's fabric.
    pub fn set_region_fabric(&mut self, cloth: ClothId, region: u32, fabric: Fabric) -> Result<()> {
        let mut fabrics = self.objects.cloths.get(cloth.0)?.region_fabrics.clone();
        fabrics.insert(region, fabric);
        region_moduli::check(&self.objects, cloth, &fabrics)?;
        self.objects.cloths.get_mut(cloth.0)?.set_region_fabrics(cloth, fabrics, &mut self.objects.changes);
        Ok(())
    }

    /// Scales the rest length of one of the mesh's [regions](crate::Mesh::with_regions) along warp and weft, over the next
    /// step. The scale multiplies the [mesh's own](crate::Mesh::with_rest_scales), and the cloth keeps its mass. A mesh
    /// with no regions is all region 0. A pattern, rope or jelly is refused.
    pub fn set_rest_scale(&mut self, cloth: ClothId, region: u32, scale: [f32; 2]) -> Result<()> {
        let own = self.objects.cloths.get(cloth.0)?;
        own.check_rest_scale(region, scale)?;
        rest_scale::check_capacity(&self.objects, cloth, &self.compute.buffers)?;
        self.objects.cloths.get_mut(cloth.0)?.set_rest_scale(cloth, region, scale, &mut self.objects.changes);
        Ok(())
    }

    /// What [`World::set_rest_scale`] last set for a region, or else 1.
    pub fn rest_scale(&self, cloth: ClothId, region: u32) -> Result<[f32; 2]> {
        Ok(self.objects.cloths.get(cloth.0)?.rest_scale(region))
    }

    /// Sets [`ClothDef::inertia`].
    pub fn set_inertia(&mut self, cloth: ClothId, inertia: f32) -> Result<()> {
        let cloth = self.objects.cloths.get_mut(cloth.0)?;
        ClothDef { inertia, ..cloth.def }.check(&cloth.welded_mesh).map(|()| cloth.def.inertia = inertia)
    }

    /// Sets [`ClothDef::pressure`]. A change fills or empties a sealed cloth to the new pressure for 0.4 s, and then it
    /// keeps its air again.
    pub fn set_pressure(&mut self, cloth: ClothId, pressure: f32) -> Result<()> {
        self.objects.cloths.get_mut(cloth.0)?.set_pressure(pressure, &mut self.objects.changes)
    }

    /// Sets [`ClothDef::sealed`]. The cloth keeps the air that it has now, at its `pressure`.
    pub fn set_sealed(&mut self, cloth: ClothId, sealed: bool) -> Result<()> {
        let own = self.objects.cloths.get_mut(cloth.0)?;
        ClothDef { sealed, ..own.def }.check(&own.welded_mesh)?;
        if sealed && own.sealed_table.is_none() {
            own.sealed_table = Some(sealed_air::allocate(&own.welded_mesh, &mut self.compute.buffers)?);
        }
        self.objects.changes.record_if(std::mem::replace(&mut own.def.sealed, sealed) != sealed, Change::Sealed(cloth));
        Ok(())
    }

    /// Sets [`ClothDef::layers`] and [`ClothDef::mask`].
    pub fn set_cloth_layers(&mut self, cloth: ClothId, layers: u32, mask: u32) -> Result<()> {
        let def = &mut self.objects.cloths.get_mut(cloth.0)?.def;
        self.objects.changes.record_if((def.layers, def.mask) != (layers, mask), Change::ContactSettings);
        (def.layers, def.mask) = (layers, mask);
        Ok(())
    }

    /// Sets [`ClothDef::self_collision`].
    pub fn set_self_collision(&mut self, cloth: ClothId, self_collision: bool) -> Result<()> {
        let def = &mut self.objects.cloths.get_mut(cloth.0)?.def;
        self.objects.changes.record_if(def.self_collision != self_collision, Change::ContactSettings);
        def.self_collision = self_collision;
        Ok(())
    }
}
