//! All objects of one world.

use super::changes::{Change, Changes};
use super::cloth::Cloth;
use super::cloth_def::ClothDef;
use super::collider::Collider;
use super::constraint::Constraint;
use super::emitter::Emitter;
use super::environment::Environment;
use super::guide::Follower;
use super::pin::{Pin, pin_tag};
use super::render_mesh::RenderMeshInstance;
use super::skeleton::Skeleton;
use crate::compute::layout::{CONSTRAINT_ORIENTATION, ConstraintEntry};
use crate::elements::ClothMetrics;
use crate::error::Result;
use crate::handle::{ClothId, ColliderId, EmitterId, Key, ObjectId, Slots};

pub(crate) struct Objects {
    pub cloths: Slots<Cloth>,
    pub pins: Slots<Pin>,
    pub colliders: Slots<Collider>,
    pub skeletons: Slots<Skeleton>,
    pub render_meshes: Slots<RenderMeshInstance>,
    pub constraints: Slots<Constraint>,
    pub emitters: Slots<Emitter>,
    pub environment: Environment,
    pub changes: Changes,
}

impl Default for Objects {
    fn default() -> Self {
        Self {
            cloths: Slots::new("cloth", 65_535),
            pins: Slots::new("pin", 65_535),
            colliders: Slots::new("collider", 4096),
            skeletons: Slots::new("skeleton", 65_535),
            render_meshes: Slots::new("render mesh", 65_535),
            constraints: Slots::new("constraint", 65_535),
            emitters: Slots::new("emitter", 4096),
            environment: Environment::default(),
            changes: Changes::default(),
        }
    }
}

impl Objects {
    /// Each cloth's metrics, in this world, and one for all its rigid bodies.
    pub fn metrics(&self) -> impl Iterator<Item = ClothMetrics> + Clone {
        let defs = self.cloths.values().map(|cloth| &cloth.def);
        let has_contact = !self.colliders.is_empty() || ClothDef::any_collides(defs);
        let bodies = self.colliders.values().any(|collider| collider.body.is_some()).then_some(ClothMetrics::BODIES);
        self.cloths.values().map(move |cloth| ClothMetrics { has_contact, ..cloth.metrics }).chain(bodies)
    }

    /// For each simulated vertex of a cloth, the latest pin that holds it.
    pub fn latest_pins(&self, id: ClothId, cloth: &Cloth) -> Vec<Option<Key>> {
        let mut pins: Vec<_> = self.pins.iter().filter(|(_, pin)| pin.cloth == id && pin.timing.is_holding).collect();
        pins.sort_by_key(|(key, _)| key.generation);
        let mut latest = vec![None; cloth.vertices().len()];
        for (key, pin) in pins {
            pin.vertices.iter().for_each(|&vertex| latest[vertex as usize] = Some(key));
        }
        latest
    }

    /// The tags of [`Objects::latest_pins`], or zero. A vertex on a body has none, since it stays in the solve.
    pub fn pin_tags(&self, id: ClothId, cloth: &Cloth) -> Vec<u32> {
        let is_kinematic = |key: &Key| self.pins.get(*key).is_ok_and(|pin| pin.body.is_none());
        self.latest_pins(id, cloth).into_iter().map(|key| key.filter(is_kinematic).map_or(0, pin_tag)).collect()
    }

    /// Has pins take hold and let go, for the frame of `elapsed` seconds from `now`.
    pub fn time_pins(&mut self, now: f64, elapsed: f64) {
        for pin in self.pins.values_mut() {
            self.changes.record_if(pin.timing.update(now, elapsed), Change::Pins(pin.cloth));
        }
    }

    pub fn followers(&self) -> impl Iterator<Item = (ClothId, &Cloth, &Follower)> {
        self.cloths.iter().filter_map(|(key, cloth)| Some((ClothId(key), cloth, cloth.follower.as_ref()?)))
    }

    /// The entries of all constraints, oldest first, with the vertices and slots that they have in the world's buffers. The
    /// constraints of a paused cloth are left out.
    pub fn constraint_entries(&self) -> impl Iterator<Item = ConstraintEntry> {
        let running = |id: ClothId| self.cloths.get(id.0).ok().filter(|cloth| !cloth.is_paused);
        let placed = self.constraints.oldest_first().into_iter().filter_map(move |(key, constraint)| {
            let [own, other] = constraint.cloths.map(|id| running(id).map(|cloth| cloth.allocation.first_vertex()));
            let (own, other) = own.zip(other)?;
            Some(constraint.entries.iter().map(move |entry| ConstraintEntry {
                vertex: own + entry.vertex,
                other: other + entry.other,
                cloth: constraint.cloths[0].0.slot,
                motion_slot: key.slot,
                ..*entry
            }))
        });
        placed.flatten()
    }

    /// Those of [`Objects::constraint_entries`] that join two vertices.
    pub fn vertex_pairs(&self) -> impl Iterator<Item = ConstraintEntry> {
        self.constraint_entries().filter(|entry| entry.kind >= CONSTRAINT_ORIENTATION && entry.vertex != entry.other)
    }

    /// The cloths that have a refined render mesh.
    pub fn refined_cloths(&self) -> impl Iterator<Item = ClothId> {
        let refined = self.render_meshes.values().filter(|instance| instance.mesh.refinement().is_some());
        refined.map(|instance| instance.cloth)
    }

    /// Ends a frame for all that the host moves. Its substeps, if it has any, end `frames_ahead` past it.
    pub fn advance_motions(&mut self, frames_ahead: Option<f64>) {
        self.pins.values_mut().for_each(|pin| pin.motion.advance(frames_ahead));
        self.colliders.values_mut().for_each(|collider| collider.motion.advance(frames_ahead));
        self.skeletons.values_mut().for_each(|skeleton| skeleton.advance(frames_ahead));
        self.constraints.values_mut().for_each(|constraint| constraint.motion.advance(frames_ahead));
        self.emitters.values_mut().for_each(|emitter| emitter.motion.advance(frames_ahead));
    }

    /// Puts every object back where it was added.
    pub fn restart(&mut self) {
        for (key, cloth) in self.cloths.iter_mut() {
            cloth.restart(ClothId(key), &mut self.changes);
            if let Some(pin) = cloth.follower.as_ref().and_then(|follower| self.pins.get_mut(follower.pin.0).ok()) {
                pin.vertices.clear();
            }
        }
        self.cloths.keys_where(|_| true).into_iter().for_each(|key| self.reopen(ClothId(key)));
        for (key, collider) in self.colliders.iter_mut() {
            collider.restart();
            self.changes.record(Change::ColliderShaped(ColliderId(key)));
        }
        for (key, emitter) in self.emitters.iter_mut() {
            emitter.motion.restart();
            self.changes.record(Change::EmitterRestarted(EmitterId(key)));
        }
        self.pins.values_mut().for_each(|pin| pin.motion.restart());
        self.time_pins(0.0, 0.0);
        self.constraints.values_mut().for_each(|constraint| constraint.motion.restart());
        self.skeletons.values_mut().for_each(Skeleton::restart);
        self.changes.record(Change::Everything);
    }

    pub fn user_data(&self, id: ObjectId) -> Result<u64> {
        match id {
            ObjectId::Cloth(id) => self.cloths.user_data(id.0),
            ObjectId::Pin(id) => self.pins.user_data(id.0),
            ObjectId::Collider(id) => self.colliders.user_data(id.0),
            ObjectId::Skeleton(id) => self.skeletons.user_data(id.0),
            ObjectId::RenderMesh(id) => self.render_meshes.user_data(id.0),
            ObjectId::Constraint(id) => self.constraints.user_data(id.0),
            ObjectId::Emitter(id) => self.emitters.user_data(id.0),
        }
    }

    pub fn set_user_data(&mut self, id: ObjectId, data: u64) -> Result<()> {
        match id {
            ObjectId::Cloth(id) => self.cloths.set_user_data(id.0, data),
            ObjectId::Pin(id) => self.pins.set_user_data(id.0, data),
            ObjectId::Collider(id) => self.colliders.set_user_data(id.0, data),
            ObjectId::Skeleton(id) => self.skeletons.set_user_data(id.0, data),
            ObjectId::RenderMesh(id) => self.render_meshes.set_user_data(id.0, data),
            ObjectId::Constraint(id) => self.constraints.set_user_data(id.0, data),
            ObjectId::Emitter(id) => self.emitters.set_user_data(id.0, data),
        }
    }
}
