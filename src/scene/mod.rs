//! Scene files. `docs/scenes.md` describes the format.

mod character;
mod checks;
mod cloth;
mod collider;
mod constraint;
mod document;
mod emitter;
mod fabric;
mod fields;
mod follow;
mod garment_checks;
mod panel;
mod pattern;
mod pin;
mod playback;
mod reader;
mod region;
mod rope_jelly;
mod selection;
mod transform;
mod vertex_map;

pub use pattern::Pattern;
pub use playback::Playback;

use std::path::{Path, PathBuf};

use crate::error::Result;
use crate::io::{Place, has_extension, read_text, suggest};
use crate::{Air, ColliderDef, Pose, Shape, Solver};
use collider::SceneCollider;
use document::{Item, Value};
use reader::Reader;
use transform::Keys;

macro_rules! built_in {
    ($($name:literal),*) => { &[$(($name, include_str!(concat!("../../scenes/", $name, ".toml")))),*] };
}

/// Files that are surely meshes, whether or not this version reads them.
const MESH_EXTENSIONS: &[&str] = &["obj", "ply", "stl", "glb", "gltf", "fbx"];

/// A scene that has been read and checked, with its meshes prepared. Reading one needs no GPU;
/// [`Playback`] runs it. Its `Display` describes it.
#[derive(Clone, Debug)]
pub struct Scene {
    frames: u32,
    /// In seconds.
    settle: f32,
    gravity: [f32; 3],
    air: Air,
    solver: Solver,
    cloths: Vec<cloth::SceneCloth>,
    colliders: Vec<SceneCollider>,
    characters: Vec<character::SceneCharacter>,
    emitters: Vec<(crate::EmitterDef, Keys)>,
    files: Vec<PathBuf>,
    warnings: Vec<String>,
}

impl Scene {
    /// The built-in scenes: each one's name, and its TOML, which starts with a comment that describes it.
    pub const BUILT_IN: &[(&str, &str)] = built_in![
        "tablecloth",
        "flag",
        "curtain",
        "dress",
        "sweater-trousers",
        "cape",
        "cushion",
        "drape",
        "pile",
        "twist",
        "torus",
        "spinning-ball",
        "layers",
        "box-corner",
        "three-corners",
        "four-corners",
        "centre",
        "ellipsoid",
        "paper",
        "constraints",
        "rope",
        "jelly",
        "particles",
        "hang",
        "stretch",
        "cantilever"
    ];

    /// Reads a TOML file, a built-in scene by its name, or a bare mesh file, which is dropped on a floor.
    pub fn load(source: impl AsRef<Path>) -> Result<Self> {
        Self::load_with(source, &[""; 0])
    }

    /// As [`Scene::load`], with overrides of the form `cloth.0.grid.vertices=[128,128]`.
    pub fn load_with(source: impl AsRef<Path>, overrides: &[impl AsRef<str>]) -> Result<Self> {
        let path = source.as_ref();
        let name = path.to_string_lossy();
        let place = Place::whole(&name);
        let mut reader = Reader::default();
        let is_bare_mesh = MESH_EXTENSIONS.iter().any(|extension| has_extension(path, extension));
        let built_in = Self::BUILT_IN.iter().find(|(known, _)| known.eq_ignore_ascii_case(&name));

        let mut root = if let Some((_, text)) = built_in {
            Item::parse(text, &place)?
        } else if is_bare_mesh {
            let mesh = Item::new("mesh", Value::Text(name.to_string()), &place);
            let cloth = Item::new("cloth", Value::Table(vec![mesh]), &place);
            Item::new("", Value::Table(vec![Item::new("cloth", Value::List(vec![cloth]), &place)]), &place)
        } else if path.extension().is_none() && !path.exists() {
            let advice = suggest(&name, Self::BUILT_IN.iter().map(|(known, _)| *known));
            return Err(place.error(format!("there is no such file or built-in scene; {advice}")));
        } else {
            reader.folder = path.parent().unwrap_or(path).into();
            reader.files.push(path.into());
            Item::parse(&read_text(path, &place)?, &place)?
        };
        for assignment in overrides {
            root.set(assignment.as_ref())?;
        }
        let mut scene = reader.scene(&root)?;
        if is_bare_mesh {
            scene.add_floor();
        }
        scene.foresee_trouble();
        Ok(scene)
    }

    /// At y = 0 if that is a short fall; otherwise a little below the cloth, which stays where it is.
    fn add_floor(&mut self) {
        let [low, high] = self.cloths[0].bounds();
        let size = (high - low).max_element();
        let height = if (0.01 * size..5.0).contains(&low.y) { 0.0 } else { low.y - (0.2 * size).min(1.0) };
        let pose = Pose::at_f64([0.0, height, 0.0]);
        self.colliders.push(SceneCollider {
            def: ColliderDef::new(Shape::Plane).with_pose(pose),
            keys: Keys::still(pose),
            place: self.cloths[0].place.clone(),
        });
    }

    /// The colliders, then the characters.
    fn solids(&self) -> impl Iterator<Item = &SceneCollider> {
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

    /// What was repaired or skipped, and what is likely to go wrong.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Every file that was read for it.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }
}
