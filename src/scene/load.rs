//! The ways to get a scene: from a file, from bytes, by a built-in name, or from a bare mesh.

use std::path::Path;

use super::definition::{Scene, SceneCollider};
use super::document::{Item, Value};
use super::fabric::is_measured_fabric;
use super::reader::Reader;
use crate::animation::KeyedPose;
use crate::error::{Place, Result, suggest};
use crate::io::{FileSource, MeshFile, has_extension, is_specification};
use crate::objects::{ColliderDef, Shape};
use crate::pose::Pose;
use crate::tuning::scene::{FLOOR_GAP, MAX_DROP_HEIGHT, MAX_FLOOR_GAP, MIN_DROP_HEIGHT};

macro_rules! built_in {
    ($($name:literal),*) => { &[$(($name, include_str!(concat!("../../scenes/", $name, ".toml")))),*] };
}

/// The scene that shows a bare measured fabric.
const SWATCH: &str = "
    cloth = [{ grid = { vertices = [48, 48], size = [0.7, 0.7] }, translate = [0, 0.11, 0] }]
    collider = [{ shape = 'sphere', radius = 0.1, friction = 0.8 }]";

/// The scene that sews a bare pattern. Its frames are a limit for a bake that ends at rest.
fn garment_scene(pattern: &Path) -> Result<Item> {
    let place = Place::whole(pattern.display());
    let mut root = Item::parse("frames = 600\ndamped = true", &place)?;
    *root.at("cloth.0.pattern", &place)? =
        Item::new("pattern", Value::String(pattern.to_string_lossy().into()), &place);
    Ok(root)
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
        "balloon",
        "hammock",
        "parachute",
        "tablecloth-trick",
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

    /// Reads a TOML file, a built-in scene by its name, a bare mesh file or GarmentCode specification, which is dropped on a floor, or a measured
    /// fabric, which is draped over a ball.
    pub fn load(source: impl AsRef<Path>) -> Result<Self> {
        Self::load_with(source, &[""; 0])
    }

    /// As [`Scene::load`], with overrides of the form `cloth.0.grid.vertices=[128,128]`.
    pub fn load_with(source: impl AsRef<Path>, overrides: &[impl AsRef<str>]) -> Result<Self> {
        Self::from_source(Reader::new(FileSource::disk()), source.as_ref(), overrides)
    }

    /// As [`Scene::load_with`], for a device with these limits. A cloth that is too large for it is refused at once,
    /// before its mesh is prepared.
    pub fn load_for(limits: &wgpu::Limits, source: impl AsRef<Path>, overrides: &[impl AsRef<str>]) -> Result<Self> {
        let reader = Reader { limits: Some(limits.clone()), ..Reader::new(FileSource::disk()) };
        Self::from_source(reader, source.as_ref(), overrides)
    }

    /// A scene that sews a pattern file or a GarmentCode specification on a body: a mesh file, or `mannequin`. It has the
    /// pattern as `cloth.0` and the body as `collider.0` or `character.0`, for `overrides` as in [`Scene::load_with`].
    pub fn dressing(pattern: impl AsRef<Path>, body: impl AsRef<Path>, overrides: &[impl AsRef<str>]) -> Result<Self> {
        let mut root = garment_scene(pattern.as_ref())?;
        let (body, place) = (body.as_ref().to_string_lossy(), Place::whole(body.as_ref().display()));
        let (list, key) = if body == "mannequin" { ("character", "shape") } else { ("collider", "mesh") };
        *root.at(&format!("{list}.0"), &place)? =
            Item::new(list, Value::Table(vec![Item::new(key, Value::String(body.into()), &place)]), &place);
        Self::from_document(Reader::new(FileSource::disk()), root, overrides, false)
    }

    fn from_source(reader: Reader, path: &Path, overrides: &[impl AsRef<str>]) -> Result<Self> {
        let name = path.to_string_lossy();
        let place = Place::whole(&name);
        if let Some((_, text)) = Self::BUILT_IN.iter().find(|(known, _)| known.eq_ignore_ascii_case(&name)) {
            return Self::from_document(reader, Item::parse(text, &place)?, overrides, false);
        }
        if path.extension().is_none() && !reader.files.exists(path) {
            let advice = suggest(&name, Self::BUILT_IN.iter().map(|(known, _)| *known));
            return Err(place.error(format!("there is no such file or built-in scene; {advice}")));
        }
        Self::from_file(reader, path, overrides)
    }

    /// Reads a scene from TOML text or bytes, or from a bare mesh if `name` has a mesh's extension. Errors cite
    /// `name`. The files that the scene refers to are looked up in `files`, relative to `name`.
    pub fn from_bytes(name: impl AsRef<Path>, contents: impl AsRef<[u8]>, files: &FileSource) -> Result<Self> {
        Self::from_bytes_with(name, contents, files, &[""; 0])
    }

    /// As [`Scene::from_bytes`], with the overrides that [`Scene::load_with`] takes.
    pub fn from_bytes_with(
        name: impl AsRef<Path>,
        contents: impl AsRef<[u8]>,
        files: &FileSource,
        overrides: &[impl AsRef<str>],
    ) -> Result<Self> {
        Self::from_file(Reader::new(files.clone().with_file(&name, contents)), name.as_ref(), overrides)
    }

    fn from_file(mut reader: Reader, path: &Path, overrides: &[impl AsRef<str>]) -> Result<Self> {
        let name = path.to_string_lossy();
        let place = Place::whole(&name);
        let is_bare_mesh = MeshFile::is_mesh(&reader.files, path);
        let is_bare_pattern = has_extension(path, "json") && is_specification(&reader.files, path);
        let root = if is_bare_pattern {
            garment_scene(path)?
        } else if is_bare_mesh {
            let mesh = Item::new("mesh", Value::String(name.to_string()), &place);
            let cloth = Item::new("cloth", Value::Table(vec![mesh]), &place);
            Item::new("", Value::Table(vec![Item::new("cloth", Value::List(vec![cloth]), &place)]), &place)
        } else if is_measured_fabric(path) {
            let mut swatch = Item::parse(SWATCH, &place)?;
            *swatch.at("cloth.0.fabric", &place)? = Item::new("fabric", Value::String(name.to_string()), &place);
            swatch
        } else {
            reader.folder = path.parent().unwrap_or(path).into();
            reader.paths_read.push(path.into());
            reader.document(path, &place)?
        };
        Self::from_document(reader, root, overrides, is_bare_mesh || is_bare_pattern)
    }

    fn from_document(reader: Reader, mut root: Item, overrides: &[impl AsRef<str>], needs_floor: bool) -> Result<Self> {
        for assignment in overrides {
            root.set(assignment.as_ref())?;
        }
        let mut scene = reader.scene(&root)?;
        if needs_floor {
            scene.add_floor();
        }
        scene.add_warnings();
        Ok(scene)
    }

    /// Adds a floor under a bare mesh: at y = 0 if that is a short fall, and otherwise a little below the mesh.
    fn add_floor(&mut self) {
        let [low, high] = self.cloths[0].bounds();
        let size = (high - low).max_element();
        let height = if (MIN_DROP_HEIGHT * size..MAX_DROP_HEIGHT).contains(&low.y) {
            0.0
        } else {
            low.y - (FLOOR_GAP * size).min(MAX_FLOOR_GAP)
        };
        let pose = Pose::at_f64([0.0, height, 0.0]);
        self.colliders.push(SceneCollider {
            def: ColliderDef::new(Shape::Plane).with_pose(pose),
            keys: KeyedPose::new(pose),
            place: self.cloths[0].place.clone(),
            appearance: None,
        });
    }
}
