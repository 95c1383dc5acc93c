//! What a scene holds once it has been read: its settings, cloths, colliders, characters and emitters.

use std::path::PathBuf;
use std::sync::Arc;

use glam::{DVec3, Vec3};

use super::fields::PerAxis;
use crate::animation::{Animator, KeyedPose, Keyframes};
use crate::appearance::Appearance;
use crate::elements::{ClothMaterial, ClothMetrics};
use crate::error::Place;
use crate::fabric::Fabric;
use crate::mesh::{ClothMesh, RenderMesh, Skin, aabb, to_f64};
use crate::objects::{Air, ClothDef, ColliderDef, ConstraintDef, EmitterDef, Leash, PinDef};
use crate::pattern::PlacedPanel;
use crate::settings::Solver;

/// A scene that has been read and checked, with its meshes prepared. Reading one needs no GPU;
/// [`Playback`] runs it. Its `Display` describes it.
#[derive(Clone, Debug)]
pub struct Scene {
    pub(super) frames: u32,
    /// Seconds of simulation before frame 0.
    pub(super) settle: f32,
    /// Whether the drag of settling goes on through the frames.
    pub(super) is_damped: bool,
    pub(super) gravity: Keyframes<[f32; 3]>,
    /// At the start.
    pub(super) air: Air,
    pub(super) wind: Keyframes<[f32; 3]>,
    pub(super) solver: Solver,
    pub(super) cloths: Vec<SceneCloth>,
    pub(super) colliders: Vec<SceneCollider>,
    pub(super) characters: Vec<SceneCharacter>,
    pub(super) emitters: Vec<(EmitterDef, KeyedPose)>,
    pub(super) files: Vec<PathBuf>,
    pub(super) warnings: Vec<String>,
    /// What was derived from each measured fabric.
    pub(super) measured_fabrics: Vec<String>,
}

impl Scene {
    /// The colliders, then the characters.
    pub(super) fn all_colliders(&self) -> impl Iterator<Item = &SceneCollider> {
        self.colliders.iter().chain(self.characters.iter().map(|character| &character.collider))
    }

    /// How many frames a bake runs for.
    pub fn frames(&self) -> u32 {
        self.frames
    }

    /// The length of a frame, in seconds.
    pub fn frame_time(&self) -> f32 {
        self.solver.frame_time
    }

    /// Whether its keys change gravity as it runs.
    pub fn has_keyed_gravity(&self) -> bool {
        self.gravity.is_animated()
    }

    /// Whether its keys change the wind as it runs.
    pub fn has_keyed_wind(&self) -> bool {
        self.wind.is_animated()
    }

    /// What was repaired or skipped, and what is likely to go wrong.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Every file that was read for it.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }
}

#[derive(Clone, Debug)]
pub(super) struct SceneCloth {
    /// The cloth's label in messages: its file, or the key that gives its shape.
    pub source: String,
    pub place: Place,
    pub mesh: ClothMesh,
    /// The fabric of each region. Region 0 has the cloth's own.
    pub fabrics: Vec<Fabric>,
    pub def: ClothDef,
    pub pressure: Keyframes<f32>,
    pub scaled_regions: Vec<ScaledRegion>,
    pub render_mesh: Option<RenderMesh>,
    /// That of the render mesh, if there is one.
    pub appearance: Option<Arc<Appearance>>,
    /// A garment's panels where sewing starts, in the cloth's own coordinates.
    pub placed_panels: Vec<PlacedPanel>,
    pub pins: Vec<(PinDef, KeyedPose)>,
    /// By pin: the index of the collider that it belongs to.
    pub pin_bodies: Vec<Option<usize>>,
    pub constraints: Vec<SceneConstraint>,
    pub follow: Option<(SceneGuide, Leash)>,
}

impl SceneCloth {
    /// The input vertices in world space, at the start.
    pub fn placed_positions(&self) -> impl Iterator<Item = DVec3> + Clone {
        to_f64(self.mesh.positions()).into_iter().map(|position| self.def.pose.transform(position))
    }

    pub fn scale(&self) -> ClothMetrics {
        let regions = (0..).zip(self.fabrics.iter().copied()).skip(1).collect();
        ClothMetrics::new(&ClothMaterial {
            rest: self.mesh.rest(),
            model: self.def.model,
            fabric: &self.def.fabric,
            regions: &regions,
            open_size: None,
        })
    }

    pub fn bounds(&self) -> [DVec3; 2] {
        aabb(self.placed_positions())
    }

    /// The cloth's bounding box in words, for an error about a selection.
    pub fn describe_bounds(&self) -> String {
        let [low, high] = self.bounds();
        format!("as placed, the cloth reaches from {low:.4} to {high:.4}")
    }
}

/// A region of a cloth's mesh whose `rest_scale` has keys. The mesh has the scale of time 0.
#[derive(Clone, Debug)]
pub(super) struct ScaledRegion {
    pub region: u32,
    pub keys: Keyframes<PerAxis<2>>,
}

impl ScaledRegion {
    /// The factor on the mesh's own rest length.
    pub fn factor_at(&self, time: f64) -> [f32; 2] {
        let [PerAxis(first), PerAxis(now)] = [0.0, time].map(|time| self.keys.sample(time));
        [0, 1].map(|axis| now[axis] / first[axis])
    }
}

#[derive(Clone, Debug)]
pub(super) struct SceneConstraint {
    pub def: ConstraintDef,
    /// The index of a cloth in the scene, and the vertices of that cloth to attach to. They replace `def.hold`, which
    /// needs a handle that exists only in a world.
    pub targets: Option<(usize, Vec<u32>)>,
    pub keys: KeyedPose,
}

#[derive(Clone, Debug)]
pub(super) enum SceneGuide {
    /// The index of a character, and the cloth's skin on that character's rig.
    Skin(usize, Arc<Skin>),
    /// An index into [`Scene::all_colliders`].
    Surface(usize),
}

#[derive(Clone, Debug)]
pub(super) struct SceneCollider {
    pub def: ColliderDef,
    pub keys: KeyedPose,
    pub place: Place,
    pub appearance: Option<Arc<Appearance>>,
}

#[derive(Clone, Debug)]
pub(super) struct SceneCharacter {
    /// The character's file. The mannequin has none.
    pub path: Option<PathBuf>,
    pub collider: SceneCollider,
    pub skin: Skin,
    pub animator: Animator,
}

impl SceneCharacter {
    /// The character's skinned vertices at time 0, in world space.
    pub fn skinned_at_start(&self) -> Vec<DVec3> {
        let (pose, scale) = (self.animator.local_pose(0.0), Vec3::from(self.animator.scale).as_dvec3());
        let skinned = self.skin.posed(&self.animator.rig.joint_matrices(&pose), &pose.morph_weights);
        skinned.into_iter().map(|position| self.collider.def.pose.transform(scale * position)).collect()
    }
}
