//! A cloth's guide, regions, pressure and tethers in a snapshot.

use super::format::{BindingRecord, CharacterRecord, FollowRecord, Reader, RegionRecord, Writer, damaged};
use super::skeleton::{read_skin, write_skin};
use crate::compute::layout::SurfaceBinding;
use crate::compute::{BufferId, Buffers};
use crate::error::Result;
use crate::fabric::Fabric;
use crate::forces::region_moduli;
use crate::handle::{ClothId, ColliderId, PinId, Slots};
use crate::objects::{Change, Cloth, ClothDef, Collider, Follower, Guide, Leash, Objects, OwnerMotion, Pin, Skeleton};
use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

/// All but a cloth's bindings, which the GPU has.
pub(super) struct CharacterToSave {
    start: Writer,
    /// Empty unless the cloth is bound to a surface.
    pub bound_vertices: Range<u32>,
    collider_inputs: Vec<u32>,
}

impl CharacterToSave {
    pub fn new(cloth: &Cloth, colliders: &Slots<Collider>) -> Self {
        let (def, owner) = (&cloth.def, &cloth.owner_motion);
        let mut saved = Self { start: Writer::default(), bound_vertices: 0..0, collider_inputs: Vec::new() };
        let writer = &mut saved.start;
        writer.list([CharacterRecord {
            inertia: def.inertia,
            tether_slack: def.tether_slack.unwrap_or(-1.0),
            pressure: def.pressure,
            age: cloth.age,
            velocity: owner.velocity.into(),
            spin: owner.spin.into(),
        }]);
        writer.list(cloth.region_fabrics.iter().map(
            |(&region, &Fabric { density, stretch, shear, bend, poisson, .. })| RegionRecord {
                region,
                density,
                stretch,
                shear,
                bend,
                poisson,
            },
        ));
        let Some(Follower { guide, leash, pin, is_active }) = &cloth.follower else {
            writer.list::<FollowRecord>([]);
            return saved;
        };
        let (skin, collider) = match guide {
            Guide::Skin(skeleton, skin) => (Some((*skeleton, &**skin)), None),
            Guide::Surface(collider) => (None, Some(collider.0)),
        };
        writer.list([FollowRecord {
            pin: pin.0.slot,
            collider: collider.map_or(0, |key| key.slot),
            is_active: (*is_active).into(),
            backstop_radius: leash.backstop_radius,
            backstop_in_front: leash.backstop_in_front.into(),
        }]);
        write_skin(writer, skin);
        [&leash.max_distance, &leash.backstop, &leash.blend]
            .iter()
            .for_each(|values| writer.list(values.iter().copied()));
        if let Some(collider) = collider.and_then(|key| colliders.get(key).ok()).filter(|_| *is_active) {
            (saved.bound_vertices, saved.collider_inputs) = (cloth.vertices(), collider.geometry.input_indices.clone());
        }
        saved
    }

    pub fn write(&self, writer: &mut Writer, inputs: &[u32], bindings: &[SurfaceBinding]) {
        writer.append(&self.start);
        writer.list(inputs.iter().zip(bindings).map(
            |(&vertex, &SurfaceBinding { corners, side, barycentric, offset, .. })| BindingRecord {
                vertex,
                corners: corners.map(|corner| self.collider_inputs[corner as usize]),
                side,
                barycentric,
                offset,
            },
        ));
    }
}

pub(super) struct SavedCharacter {
    def: ClothDef,
    age: f64,
    owner_motion: OwnerMotion,
    pub regions: BTreeMap<u32, Fabric>,
    follower: Option<Follower>,
    bindings: Vec<SurfaceBinding>,
}

/// The snapshot's objects that a guide may name, which are to take the place of the world's own.
pub(super) struct Owners<'a> {
    pub pins: &'a Slots<Pin>,
    pub colliders: &'a Slots<Collider>,
    pub skeletons: &'a Slots<Skeleton>,
}

pub(super) fn read_character(
    reader: &mut Reader<'_>,
    objects: &Objects,
    id: ClothId,
    owners: &Owners<'_>,
) -> Result<SavedCharacter> {
    let cloth = objects.cloths.get(id.0)?;
    let plain = ClothDef { inertia: 1.0, tether_slack: None, pressure: 0.0, sealed: false, ..cloth.def };
    let mut saved = SavedCharacter {
        def: plain,
        age: 0.0,
        owner_motion: OwnerMotion::default(),
        regions: BTreeMap::new(),
        follower: None,
        bindings: Vec::new(),
    };
    if reader.version < 3 {
        return Ok(saved);
    }
    let CharacterRecord { inertia, tether_slack, pressure, age, velocity, spin } = reader.one()?;
    saved.def = ClothDef { inertia, tether_slack: (tether_slack >= 0.0).then_some(tether_slack), pressure, ..plain };
    saved.def.check(&cloth.welded_mesh)?;
    (saved.age, saved.owner_motion) = (age, OwnerMotion { velocity: velocity.into(), spin: spin.into() });
    for RegionRecord { region, density, stretch, shear, bend, poisson } in reader.list()? {
        saved.regions.insert(region, Fabric { density, stretch, shear, bend, poisson, ..cloth.def.fabric });
    }
    region_moduli::check(objects, id, &saved.regions)?;
    saved.follower = reader.list()?.pop().map(|record| read_follower(reader, record, id, cloth, owners)).transpose()?;

    let records: Vec<BindingRecord> = reader.list()?;
    if let Some(Follower { guide: Guide::Surface(collider), is_active: true, .. }) = &saved.follower {
        let ranks: HashMap<_, _> =
            owners.colliders.get(collider.0)?.geometry.input_indices.iter().copied().zip(0..).collect();
        saved.bindings = vec![SurfaceBinding::default(); cloth.vertices().len()];
        for BindingRecord { vertex, corners, side, barycentric, offset } in records {
            let [a, b, c] = corners.map(|corner| ranks.get(&corner).copied().ok_or_else(damaged));
            let vertex = cloth.mesh.simulated_index("snapshot", vertex)?.ok_or_else(damaged)?;
            saved.bindings[vertex as usize] =
                SurfaceBinding { corners: [a?, b?, c?], side, barycentric, offset, ..SurfaceBinding::default() };
        }
    }
    Ok(saved)
}

pub(super) fn restore_character(
    encoder: &mut wgpu::CommandEncoder,
    objects: &mut Objects,
    buffers: &mut Buffers,
    id: ClothId,
    saved: SavedCharacter,
) -> Result<()> {
    let cloth = objects.cloths.get_mut(id.0)?;
    (cloth.def, cloth.follower, cloth.teleport) = (saved.def, saved.follower, None);
    (cloth.age, cloth.owner_motion) = (saved.age, saved.owner_motion);
    objects.changes.record_if(cloth.mesh.is_sewn(), Change::Bending(id));
    if !saved.bindings.is_empty() {
        buffers.fit(encoder, BufferId::SurfaceBindings, cloth.vertices().end);
        buffers.write(encoder, BufferId::SurfaceBindings, cloth.vertices().start, &saved.bindings);
    }
    cloth.set_region_fabrics(id, saved.regions, &mut objects.changes);
    Ok(())
}

fn read_follower(
    reader: &mut Reader<'_>,
    record: FollowRecord,
    id: ClothId,
    cloth: &Cloth,
    owners: &Owners<'_>,
) -> Result<Follower> {
    let guide = match read_skin(reader, owners.skeletons, cloth.mesh.positions().len())? {
        Some((skeleton, skin)) => Guide::Skin(skeleton, skin.into()),
        None => Guide::Surface(ColliderId(owners.colliders.in_slot(record.collider).ok_or_else(damaged)?.0)),
    };
    let leash = Leash {
        max_distance: reader.list()?,
        backstop: reader.list()?,
        blend: reader.list()?,
        backstop_radius: record.backstop_radius,
        backstop_in_front: record.backstop_in_front != 0,
    };
    leash.check(&cloth.mesh)?;
    let pin = PinId(owners.pins.in_slot(record.pin).filter(|(_, pin)| pin.cloth == id).ok_or_else(damaged)?.0);
    Ok(Follower { guide, leash, pin, is_active: record.is_active != 0 })
}
