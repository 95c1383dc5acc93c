//! Emitters of free particles, which bounce off colliders and meet nothing else.

use std::ops::Range;

use super::track::{KinematicTarget, placement};
use super::{EmitterId, World};
use crate::error::{Result, check_range};
use crate::compute::layout::{self, ParticleRef, VertexRange, SPRAY_EXPLOSION, SPRAY_FOUNTAIN, SPRAY_HEMISPHERE, SPRAY_WATERFALL};
use crate::solve::{Allocation, Counts, BufferId};
use crate::{Mesh, Pose};

const MOST_PARTICLES: u32 = 1_000_000;

/// How particles leave an emitter, in its own axes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Spray {
    /// Up along y, from a disc of radius `size`.
    #[default]
    Fountain,
    /// Along z, from an edge that reaches `size` each way along x.
    Waterfall,
    /// Outwards, from the upper half of a sphere of radius `size`.
    Hemisphere,
    /// Outwards from all of that sphere, all at once, and again after each lifetime.
    Explosion,
}

impl Spray {
    /// Every spray, with the name that scene files use.
    pub const NAMES: &[(&str, Self)] = &[
        ("fountain", Self::Fountain),
        ("waterfall", Self::Waterfall),
        ("hemisphere", Self::Hemisphere),
        ("explosion", Self::Explosion),
    ];
}

/// A source of free particles. They feel gravity and colliders, but not air, cloth or each other.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct EmitterDef {
    /// How they leave it.
    pub spray: Spray,
    /// Where it is.
    pub pose: Pose,
    /// How many are alive at once; 500 by default.
    pub count: u32,
    /// After this many seconds a particle is born again; 2 by default.
    pub lifetime: f32,
    /// At birth, in m/s; 3 by default.
    pub speed: f32,
    /// As a share of the speed, 0.15 by default: the most that a fountain or waterfall adds sideways,
    /// or by which the others' speeds differ.
    pub spread: f32,
    /// Of the source, in metres; 0.02 by default.
    pub size: f32,
    /// Of a particle, in metres; 0.01 by default.
    pub radius: f32,
    /// The share of its speed towards a collider that a particle leaves with; 0.5 by default.
    pub bounce: f32,
    /// The coefficient of friction on any collider; 0.2 by default.
    pub friction: f32,
    /// The same seed gives the same particles.
    pub seed: u32,
    /// A bit for each layer whose colliders they meet; all by default.
    pub mask: u32,
}

impl Default for EmitterDef {
    fn default() -> Self {
        Self {
            spray: Spray::default(),
            pose: Pose::default(),
            count: 500,
            lifetime: 2.0,
            speed: 3.0,
            spread: 0.15,
            size: 0.02,
            radius: 0.01,
            bounce: 0.5,
            friction: 0.2,
            seed: 0,
            mask: u32::MAX,
        }
    }
}

impl EmitterDef {
    /// The defaults, with this spray.
    pub fn new(spray: Spray) -> Self {
        Self { spray, ..Self::default() }
    }

    pub(crate) fn check(&self) -> Result<()> {
        check_range("count", self.count, 1, MOST_PARTICLES, "")?;
        check_range("lifetime", self.lifetime, 1e-3, 1e4, "s")?;
        check_range("speed", self.speed, 0.0, 1e4, "m/s")?;
        check_range("spread", self.spread, 0.0, 10.0, "")?;
        check_range("size", self.size, 0.0, 1e4, "m")?;
        check_range("radius", self.radius, 0.0, 100.0, "m")?;
        check_range("bounce", self.bounce, 0.0, 1.0, "")?;
        check_range("friction", self.friction, 0.0, 100.0, "")?;
        self.pose.check()
    }
}

pub(super) struct Emitter {
    pub def: EmitterDef,
    pub track: KinematicTarget,
    pub at: Allocation,
    pub free_particles: Range<u32>,
    /// Its particles are to be unborn.
    pub restarts: bool,
    pub published: bool,
}

impl Emitter {
    fn record(&self) -> layout::Emitter {
        let EmitterDef { spray, count, lifetime, speed, spread, size, radius, bounce, friction, seed, mask, pose } =
            self.def;
        layout::Emitter {
            motion: self.track.motion(),
            origin: placement(&pose).whole,
            spray: match spray {
                Spray::Fountain => SPRAY_FOUNTAIN,
                Spray::Waterfall => SPRAY_WATERFALL,
                Spray::Hemisphere => SPRAY_HEMISPHERE,
                Spray::Explosion => SPRAY_EXPLOSION,
            },
            mesh: VertexRange { first_output: self.at.outputs.start, count: self.at.outputs.len() as u32 },
            first_particle: self.free_particles.start,
            count,
            lifetime,
            speed,
            spread,
            size,
            radius,
            bounce,
            friction,
            seed,
            mask,
            ..Default::default()
        }
    }
}

impl World {
    /// Adds an emitter. Its particles are drawn and read as a cloth's vertices are, with [`World::particle_mesh`].
    pub fn add_emitter(&mut self, def: &EmitterDef) -> Result<EmitterId> {
        def.check()?;
        let end = self.grain_arena.find(def.count) + def.count;
        self.buffers.check_list(BufferId::FreeParticles, end as usize, "free particles")?;
        let key = self.emitters.insert(|| {
            let at = self.buffers.allot(&Counts { tiles: 0, corners: 0, hinges: 0, outputs: 6 * def.count })?;
            let (track, free_particles) = (KinematicTarget::new(def.pose), self.grain_arena.take(def.count));
            Ok(Emitter { def: *def, track, at, free_particles, restarts: true, published: false })
        })?;
        self.tiles_outdated = true;
        Ok(EmitterId(key))
    }

    /// Moves an emitter to `pose` over the next step. Particles in flight are left as they are.
    pub fn move_emitter(&mut self, emitter: EmitterId, pose: Pose) -> Result<()> {
        pose.check()?;
        self.emitters.get_mut(emitter.0)?.track.target = pose;
        Ok(())
    }

    /// Removes an emitter and its particles.
    pub fn remove_emitter(&mut self, emitter: EmitterId) -> Result<()> {
        let removed = self.emitters.remove(emitter.0)?;
        self.buffers.release(&removed.at);
        self.grain_arena.release(&removed.free_particles);
        self.tiles_outdated = true;
        Ok(())
    }

    /// The emitters in the world, in the order in which they were added.
    pub fn emitters(&self) -> impl Iterator<Item = EmitterId> + use<> {
        self.emitters.oldest_first().into_iter().map(|(key, _)| EmitterId(key)).collect::<Vec<_>>().into_iter()
    }

    /// What an emitter's vertices are drawn with: an octahedron for each particle. Particle i has the
    /// vertices from 6i on, and lies midway between the first two. One that is not yet born has no size.
    pub fn particle_mesh(&self, emitter: EmitterId) -> Result<Mesh> {
        let EmitterDef { count, radius, .. } = self.emitters.get(emitter.0)?.def;
        let corners = glam::Vec3::AXES.map(|axis| [radius * axis, -radius * axis].map(<[f32; 3]>::from));
        let faces = [[0, 2, 4], [2, 1, 4], [1, 3, 4], [3, 0, 4], [2, 0, 5], [1, 2, 5], [3, 1, 5], [0, 3, 5]];
        let triangles = (0..count).flat_map(|particle| faces.map(|face| face.map(|corner| 6 * particle + corner)));
        Mesh::new(corners.as_flattened().repeat(count as usize), triangles.collect())
    }

    pub(super) fn list_particles(&mut self, encoder: &mut wgpu::CommandEncoder) {
        self.buffers.fit(encoder, BufferId::FreeParticles, self.grain_arena.end());
        let particle_refs = self
            .emitters
            .iter()
            .flat_map(|(key, emitter)| (0..emitter.def.count).map(move |index| ParticleRef { emitter: key.slot, index }));
        self.buffers.replace_list(encoder, BufferId::ParticleRefs, particle_refs.collect());
    }

    pub(super) fn restart_particles(&mut self, encoder: &mut wgpu::CommandEncoder) {
        for (_, emitter) in self.emitters.iter_mut() {
            if std::mem::take(&mut emitter.restarts) {
                self.buffers.clear(encoder, BufferId::FreeParticles, &emitter.free_particles);
            }
        }
    }

    pub(super) fn advance_emitters(&mut self, encoder: &mut wgpu::CommandEncoder, frames_ahead: Option<f64>) {
        self.emitters.iter_mut().for_each(|(_, emitter)| emitter.track.advance(frames_ahead));
        let records = self.emitters.slots().map(|emitter| emitter.map(Emitter::record).unwrap_or_default());
        self.buffers.replace(encoder, BufferId::Emitters, &records.collect::<Vec<_>>());
    }
}
