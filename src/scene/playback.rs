//! Runs a scene: builds its world, and applies its keyframes and clips before each step.

use std::ops::Range;

use super::definition::{Scene, SceneCollider, SceneGuide};
use super::instantiate::add_cloth_with_regions;
use super::keyed_settings::KeyedSettings;
use crate::animation::{Animator, JointPose, KeyedPose};
use crate::error::{Error, Result};
use crate::gpu::{Gpu, wait_for};
use crate::tuning::scene::SETTLE_FRAME_TOLERANCE;
use crate::{
    ClothId, ColliderId, ConstraintDef, ConstraintId, EmitterId, Guide, Hold, PinId, SkeletonDef, SkeletonId, World,
};

/// A scene's [`World`], with the keys and clips that move its pins, colliders and characters.
#[derive(Debug)]
pub struct Playback {
    world: World,
    gpu: Gpu,
    settle: f32,
    is_damped: bool,
    /// The frames of settling that are yet to be recorded.
    unsettled_frames: u32,
    settings: KeyedSettings,
    /// Each with the times at which it holds.
    pins: Vec<(ClothId, PinId, KeyedPose, Range<f64>)>,
    colliders: Vec<(ColliderId, KeyedPose)>,
    constraints: Vec<(ConstraintId, KeyedPose)>,
    emitters: Vec<(EmitterId, KeyedPose)>,
    characters: Vec<(SkeletonId, KeyedPose, Animator)>,
}

impl Playback {
    /// Builds a world from a scene. Its cloths and colliders are in the scene's order, with the
    /// characters after the other colliders. If the scene has a time to `settle`, this submits that
    /// work, and waits for it, except in a browser.
    pub fn new(scene: &Scene, device: &wgpu::Device, queue: &wgpu::Queue) -> Result<Self> {
        let mut playback = Self::unsettled(scene, device, queue)?;
        playback.settle().map(|()| playback)
    }

    /// As [`Playback::new`], but it compiles and submits nothing. The host can [warm up](World::warm_up) the world, and
    /// then spread the settling over its frames with [`Playback::settle_frame`].
    pub fn unsettled(scene: &Scene, device: &wgpu::Device, queue: &wgpu::Queue) -> Result<Self> {
        let mut world = World::new(device, queue);
        world
            .set_gravity(scene.gravity.sample(0.0))
            .and(world.set_air(scene.air))
            .and(world.set_solver(scene.solver))?;
        let add =
            |collider: &SceneCollider| world.add_collider(&collider.def).map_err(|error| collider.place.error(error));
        let collider_ids: Vec<_> = scene.all_colliders().map(add).collect::<Result<_>>()?;
        let colliders = collider_ids.iter().zip(&scene.colliders).filter(|(_, collider)| collider.keys.is_animated());
        let colliders = colliders.map(|(&id, collider)| (id, collider.keys.clone())).collect();

        let mut characters = Vec::new();
        for (character, &collider) in scene.characters.iter().zip(&collider_ids[scene.colliders.len()..]) {
            let def = SkeletonDef { pose: character.collider.def.pose, ..character.animator.joint_pose(0.0).into() };
            let skeleton = world
                .add_skeleton(&def)
                .and_then(|skeleton| world.skin_collider(collider, skeleton, &character.skin).map(|()| skeleton));
            let skeleton = skeleton.map_err(|error| character.collider.place.error(error))?;
            characters.push((skeleton, character.collider.keys.clone(), character.animator.clone()));
        }
        let (mut ids, mut pins, mut constraints) = (Vec::new(), Vec::new(), Vec::new());
        for cloth in &scene.cloths {
            let locate = |error| cloth.place.error(error);
            let id = add_cloth_with_regions(&mut world, &cloth.mesh, &cloth.fabrics, &cloth.def).map_err(locate)?;
            cloth.render_mesh.as_ref().map(|mesh| world.add_render_mesh(id, mesh)).transpose().map_err(locate)?;
            if let Some((guide, leash)) = &cloth.follow {
                let guide = match guide {
                    SceneGuide::Skin(character, skin) => Guide::Skin(characters[*character].0, skin.clone()),
                    SceneGuide::Surface(collider) => Guide::Surface(collider_ids[*collider]),
                };
                world.follow(id, &guide, leash).map_err(locate)?;
            }
            for ((pin, keys), body) in cloth.pins.iter().zip(&cloth.pin_bodies) {
                let pin = &body.map_or_else(|| pin.clone(), |body| pin.clone().on_body(collider_ids[body]));
                pins.push((id, world.add_pin(id, pin)?, keys.clone(), pin.start..pin.end.unwrap_or(f64::INFINITY)));
            }
            ids.push(id);
            for constraint in &cloth.constraints {
                let to_points = constraint.targets.clone().map(|(index, vertices)| Hold::Points(ids[index], vertices));
                let def = constraint.def.clone();
                let def = ConstraintDef { hold: to_points.unwrap_or(def.hold), ..def };
                constraints.push((world.add_constraint(id, &def).map_err(locate)?, constraint.keys.clone()));
            }
        }
        let emitters = scene.emitters.iter().map(|(def, keys)| Ok((world.add_emitter(def)?, keys.clone())));
        let mut emitters: Vec<_> = emitters.collect::<Result<_>>()?;
        emitters.retain(|(_, keys)| keys.is_animated());
        constraints.retain(|(_, keys)| keys.is_animated());
        pins.retain(|(_, _, keys, _)| keys.is_animated());
        let settings = KeyedSettings::new(scene, &ids);
        settings.apply(&mut world, 0.0, 0.0)?;
        let gpu = Gpu { device: device.clone(), queue: queue.clone() };
        let (settle, unsettled_frames) = (scene.settle, settling_frames(scene.settle, &world));
        Ok(Self {
            world,
            gpu,
            settle,
            is_damped: scene.is_damped,
            unsettled_frames,
            settings,
            pins,
            colliders,
            constraints,
            emitters,
            characters,
        })
    }

    /// Records one frame of the scene's settling. Returns false, and records nothing, if none was left.
    pub fn settle_frame(&mut self, encoder: &mut wgpu::CommandEncoder) -> Result<bool> {
        let Some(left) = self.unsettled_frames.checked_sub(1) else { return Ok(false) };
        self.world.settle(encoder, self.world.solver().frame_time)?;
        self.unsettled_frames = left;
        Ok(true)
    }

    /// Resets the world, and lets it settle as [`Playback::new`] does.
    pub fn restart(&mut self) -> Result<()> {
        self.settings.apply(&mut self.world, 0.0, 0.0)?;
        self.world.reset();
        self.unsettled_frames = settling_frames(self.settle, &self.world);
        self.settle()
    }

    fn settle(&mut self) -> Result<()> {
        let gpu = self.gpu.clone();
        while self.unsettled_frames > 0 {
            gpu.submit(|encoder| self.settle_frame(encoder)).and(wait_for(&gpu.device))?;
        }
        Ok(())
    }

    /// Moves pins, colliders and characters to where their keys and clips have them `elapsed` seconds
    /// from now, and sets the keyed settings, for the world's next step.
    /// [`Playback::step`] does this itself.
    pub fn pose(&mut self, elapsed: f32) -> Result<()> {
        let world = &mut self.world;
        let now = world.time();
        let time = now + world.simulated_span(elapsed)?;
        if elapsed > 0.0 {
            self.settings.apply(world, now, time)?;
        }
        // The host may have removed a keyed object from the world.
        let unless_removed = |moved| if let Err(Error::StaleHandle(_)) = moved { Ok(()) } else { moved };
        let teleport_target = |keys: &KeyedPose| {
            keys.teleport_within(now, time).map(|[start, end]| keys.pose_at(now).transformed_by(&start, &end))
        };
        for (collider, keys) in &self.colliders {
            unless_removed(teleport_target(keys).map_or(Ok(()), |pose| world.teleport_collider(*collider, pose)))?;
            unless_removed(world.move_collider(*collider, keys.pose_at(time)))?;
        }
        for (skeleton, keys, animator) in &self.characters {
            let JointPose { joints, morph_weights } = animator.joint_pose(time);
            unless_removed(teleport_target(keys).map_or(Ok(()), |pose| world.teleport_skeleton(*skeleton, pose)))?;
            unless_removed(world.move_skeleton(*skeleton, keys.pose_at(time)).and(world.pose_joints(
                *skeleton,
                &joints,
                &morph_weights,
            )))?;
        }
        for (constraint, keys) in &self.constraints {
            unless_removed(world.move_constraint(*constraint, keys.pose_at(time)))?;
        }
        for (emitter, keys) in &self.emitters {
            unless_removed(world.move_emitter(*emitter, keys.pose_at(time)))?;
        }
        for (cloth, _, keys, _) in self.pins.iter().filter(|(.., held)| held.start < time && now < held.end) {
            // The cloth may have teleported already, with another of its pins or with the character that it follows.
            if let Some([start, end]) = keys.teleport_within(now, time).filter(|_| !world.has_pending_teleport(*cloth))
            {
                unless_removed(world.teleport_cloth(*cloth, start, end))?;
            }
        }
        for (_, pin, keys, _) in self.pins.iter().filter(|_| elapsed > 0.0) {
            unless_removed(world.move_pin(*pin, keys.pose_at(time)))?;
        }
        Ok(())
    }

    /// Records any settling that is left, poses everything, and then records a [`World::step`].
    pub fn step(&mut self, encoder: &mut wgpu::CommandEncoder, elapsed: f32) -> Result<()> {
        while self.settle_frame(encoder)? {}
        self.pose(elapsed)?;
        if self.is_damped { self.world.step_damped(encoder, elapsed) } else { self.world.step(encoder, elapsed) }
    }

    /// The world, to draw and read.
    pub fn world(&self) -> &World {
        &self.world
    }

    /// The world, to change while it runs. The keys follow its time, so a reset rewinds them too.
    pub fn world_mut(&mut self) -> &mut World {
        &mut self.world
    }
}

fn settling_frames(seconds: f32, world: &World) -> u32 {
    (seconds / world.solver().frame_time - SETTLE_FRAME_TOLERANCE).ceil() as u32
}
