//! The public face: cloths, pins, colliders and air, behind handles.

mod air;
mod clock;
mod cloth;
mod collider;
mod constraint;
mod contact;
mod core;
mod deform;
mod emitter;
mod export;
mod flush;
mod force;
mod handle;
mod load;
mod method;
mod output;
mod pin;
mod query;
mod region;
mod render;
mod shape;
mod sleep;
mod snapshot;
mod statistics;
mod step;
mod tessellate;
mod tidings;
mod track;
mod wear;

pub use air::Air;
pub use cloth::ClothDef;
pub use collider::{ColliderDef, Friction, Softness};
pub use constraint::{ConstraintDef, Hold};
pub use contact::ContactStatistics;
pub use emitter::{EmitterDef, Spray};
pub use export::VertexLayout;
pub use force::Wrench;
pub use handle::{ClothId, ColliderId, ConstraintId, EmitterId, PinId, RenderMeshId, SkeletonId};
pub use output::{Drawable, VertexBuffers};
pub use pin::PinDef;
pub use query::{Bounds, Hit};
pub use shape::Shape;
pub use statistics::{KernelTime, Statistics, Workload};
pub use wear::{Guide, Leash, SkeletonDef};

use glam::DVec3;

use crate::error::{Result, check_vector};
use crate::solve::{LaunchShape, Plan, Schedule, Solver, Storage, cuts_loops_short};
use clock::Clock;
use handle::Slots;

pub(crate) const EARTH_GRAVITY: [f32; 3] = [0.0, -9.81, 0.0];

/// Cloths, with the pins, colliders, gravity and air that act on them, on one device.
///
/// A world never submits, polls or waits. Changes are noted on the CPU, and reach the GPU through
/// the next method that takes an encoder; submit every such encoder, in order.
pub struct World {
    device: wgpu::Device,
    queue: wgpu::Queue,
    pub(crate) storage: Storage,
    pub(crate) schedule: Schedule,
    cloths: Slots<cloth::Cloth>,
    pins: Slots<pin::Pin>,
    colliders: Slots<collider::Collider>,
    skeletons: Slots<wear::Skeleton>,
    riders: Slots<render::Rider>,
    constraints: Slots<constraint::Constraint>,
    emitters: Slots<emitter::Emitter>,
    grain_arena: crate::gpu::Arena,
    contacts: contact::Contacts,
    methods: method::Methods,
    weighing: force::Weighing,
    gravity: [f32; 3],
    air: Air,
    solver: Solver,
    plan: Plan,
    clock: Clock,
    /// Gusts are laid out from the first cloth's place, so that a scene is the same anywhere.
    gust_origin: Option<DVec3>,
    /// Cloths or render meshes were added or removed since the last flush.
    tiles_outdated: bool,
    /// Those of skinning, leashes, pressure, sewing and constraints.
    lists_outdated: bool,
    is_settling: bool,
    tidings: tidings::Tidings,
    /// As the last substep had them; None after any change to a cloth.
    last_surroundings: Option<sleep::Surroundings>,
    cuts_loops_short: bool,
}

impl World {
    /// An empty world with Earth's gravity and still air. The device needs no optional feature,
    /// and only wgpu's default limits.
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        Self::with_shape(device, queue, LaunchShape::of(device))
    }

    pub(crate) fn with_shape(device: &wgpu::Device, queue: &wgpu::Queue, shape: LaunchShape) -> Self {
        let solver = Solver::default();
        Self {
            device: device.clone(),
            queue: queue.clone(),
            storage: Storage::new(device, queue),
            schedule: Schedule::new(device, shape),
            cloths: Slots::new("cloth", 65_535),
            pins: Slots::new("pin", 65_535),
            colliders: Slots::new("collider", 4096),
            skeletons: Slots::new("skeleton", 65_535),
            riders: Slots::new("render mesh", 65_535),
            constraints: Slots::new("constraint", 65_535),
            emitters: Slots::new("emitter", 4096),
            grain_arena: Default::default(),
            contacts: contact::Contacts::new(device),
            methods: method::Methods::default(),
            weighing: force::Weighing::default(),
            gravity: EARTH_GRAVITY,
            air: Air::default(),
            solver,
            plan: Plan::new(&solver, std::iter::empty()),
            clock: Clock::default(),
            gust_origin: None,
            tiles_outdated: false,
            lists_outdated: false,
            is_settling: false,
            tidings: Default::default(),
            last_surroundings: None,
            cuts_loops_short: cuts_loops_short(device),
        }
    }

    /// Gravity, in m/s².
    pub fn gravity(&self) -> [f32; 3] {
        self.gravity
    }

    /// Sets gravity, in m/s². It starts as `[0, -9.81, 0]`.
    pub fn set_gravity(&mut self, gravity: [f32; 3]) -> Result<()> {
        check_gravity(gravity)?;
        self.gravity = gravity;
        Ok(())
    }

    /// The air and its wind.
    pub fn air(&self) -> Air {
        self.air
    }

    /// Sets the air and its wind.
    pub fn set_air(&mut self, air: Air) -> Result<()> {
        air.check()?;
        self.air = air;
        Ok(())
    }

    /// The solver's settings, as they were set. [`World::workload`] has what was chosen for the rest.
    pub fn solver(&self) -> Solver {
        self.solver
    }

    /// Sets the solver's settings. An integrator that cannot step the world's cloths is refused with the
    /// reason, here and in [`World::step`].
    pub fn set_solver(&mut self, solver: Solver) -> Result<()> {
        solver.check().and(Plan::check(&solver, self.cloths.iter().map(|(_, cloth)| cloth.scale)))?;
        self.solver = solver;
        Ok(())
    }

    /// The time that the cloth shows, in seconds since the start or the last reset.
    pub fn time(&self) -> f64 {
        self.clock.time
    }

    /// Puts all that is in the world back where it was added, and the time back to zero.
    /// Fabrics, gravity, air and the solver stay as they were last set.
    pub fn reset(&mut self) {
        self.clock = Clock::default();
        self.tidings = Default::default();
        self.cloths.iter_mut().for_each(|(_, cloth)| cloth.restart());
        self.pins.iter_mut().for_each(|(_, pin)| pin.track.restart());
        self.colliders.iter_mut().for_each(|(_, collider)| collider.restart());
        self.constraints.iter_mut().for_each(|(_, constraint)| constraint.track.restart());
        for (_, emitter) in self.emitters.iter_mut() {
            emitter.track.restart();
            emitter.restarts = true;
        }
        self.weighing = force::Weighing::default();
        (self.contacts.suspects_all, self.contacts.counts_outdated) = (true, true);
        (self.contacts.tree, self.lists_outdated) = (None, true);
        self.skeletons.iter_mut().for_each(|(_, skeleton)| skeleton.restart());
        for pin in self.followers().map(|(_, _, follower)| follower.pin).collect::<Vec<_>>() {
            self.pins.get_mut(pin.0).into_iter().for_each(|pin| pin.vertices.clear());
        }
    }
}

pub(crate) fn check_gravity(gravity: [f32; 3]) -> Result<()> {
    check_vector("gravity", gravity, 1e4, "m/s²")
}

impl std::fmt::Debug for World {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("World")
            .field("time", &self.time())
            .field("cloths", &self.cloths.iter().count())
            .finish_non_exhaustive()
    }
}
