//! A GLB file that plays its frames: a morph target for each frame of an object that deforms, a skin for a character,
//! and keys for a pose that changes.

use std::io::{self, Write};

use glam::Vec3;
use serde_json::{Value, json};

use super::clip::Clip;
use super::document::Document;
use super::materials::Materials;
#[cfg(feature = "scene")]
use super::skin::Skins;
use super::split_mesh::SplitMesh;
use crate::export::cache_def::{CacheDef, Object};
use crate::export::encoder::Encoder;
use crate::export::error::Result;
use crate::export::names::UniqueNames;
use crate::export::pose_track::PoseTrack;
use crate::export::sample::Sample;
use crate::export::surface::Surface;

/// The limit of Bevy, and the layers that WebGL 2 promises for the texture in which three.js keeps them.
const MAX_MORPH_TARGETS: usize = 256;
/// Readers load every frame at once, and Blender makes a curve for each.
const MAX_FRAMES: u64 = 10_001;
/// Under the container's limit of 4 GiB, with room for the JSON and the images.
const MAX_BYTES: u64 = 4_000_000_000;
/// An upper bound on the JSON that one primitive adds in one frame.
const JSON_BYTES_PER_SAMPLE: u64 = 600;

/// Positions and normals.
type Shape = [Vec<[f32; 3]>; 2];

struct AnimatedMesh {
    mesh: SplitMesh,
    /// Whether its frames become morph targets.
    morphs: bool,
    poses: PoseTrack,
    /// Runs of frames, each with a mesh and node of its own: the attributes of its first frame, then its morph targets.
    /// A run starts with the last frame of the run before.
    segments: Vec<Vec<Value>>,
    /// The first frame of the last run, which its morph targets are relative to.
    base: Shape,
    latest: Shape,
}

impl AnimatedMesh {
    fn add_shape(&mut self, document: &mut Document, shape: Shape) {
        if self.segments.last().is_some_and(|segment| segment.len() > MAX_MORPH_TARGETS) {
            self.base = std::mem::take(&mut self.latest);
            self.segments.push(vec![document.add_shape(&self.base)]);
        }
        let Some(segment) = self.segments.last_mut() else {
            self.segments.push(vec![document.add_shape(&shape)]);
            self.base = shape;
            return;
        };
        let offset = |(&vector, &base): (&[f32; 3], &[f32; 3])| (Vec3::from(vector) - Vec3::from(base)).into();
        segment.push(document.add_shape(&[0, 1].map(|k| shape[k].iter().zip(&self.base[k]).map(offset).collect())));
        self.latest = shape;
    }
}

pub(crate) struct GlbEncoder {
    meshes: Vec<AnimatedMesh>,
    materials: Materials,
    #[cfg(feature = "scene")]
    skins: Skins,
    document: Document,
    frame_count: u32,
}

impl GlbEncoder {
    pub fn new(def: &CacheDef) -> Result<Self> {
        let (document, (surfaces, materials)) = (Document::new(def)?, Surface::all(def));
        #[cfg(feature = "scene")]
        let skins = Skins::new(def, MAX_MORPH_TARGETS);
        let animated = |(object, surface): (&Object, _)| {
            #[cfg(feature = "scene")]
            let morphs = !object.is_rigid && !skins.moves(object);
            #[cfg(not(feature = "scene"))]
            let morphs = !object.is_rigid;
            let (poses, segments, base, latest) = Default::default();
            AnimatedMesh { mesh: SplitMesh::new(object, surface), morphs, poses, segments, base, latest }
        };
        Ok(Self {
            meshes: def.objects.iter().zip(surfaces).map(animated).collect(),
            materials: Materials::new(materials, [0, 1]),
            #[cfg(feature = "scene")]
            skins,
            document,
            frame_count: 0,
        })
    }
}

impl Encoder for GlbEncoder {
    fn max_frames(&self) -> u32 {
        let sample_bytes = |AnimatedMesh { mesh, .. }: &AnimatedMesh| {
            24 * mesh.vertex_count() as u64 + JSON_BYTES_PER_SAMPLE * mesh.primitive_count() as u64
        };
        let frame_bytes: u64 = self.meshes.iter().filter(|animated| animated.morphs).map(sample_bytes).sum();
        // The indices and the texture coordinates are given the room of two frames, and each run repeats a frame.
        let frames = (MAX_BYTES / frame_bytes.max(1)).saturating_sub(2);
        (frames - frames / MAX_MORPH_TARGETS as u64).clamp(1, MAX_FRAMES) as u32
    }

    fn write_frame(&mut self, _: &mut dyn Write, def: &CacheDef, samples: &[Sample<'_>]) -> io::Result<()> {
        for ((animated, object), sample) in self.meshes.iter_mut().zip(&def.objects).zip(samples) {
            animated.poses.push(sample.pose);
            if animated.morphs || (object.is_rigid && self.frame_count == 0) {
                animated.add_shape(&mut self.document, animated.mesh.shape(sample));
            }
        }
        self.frame_count += 1;
        self.document.flush()
    }

    fn finish(&mut self, out: &mut dyn Write, def: &CacheDef) -> io::Result<()> {
        let (document, mut clip) = (&mut self.document, Clip::new(def.frame_time, self.frame_count));
        // Bevy finds the nodes of a clip by their names.
        let mut names = UniqueNames::default();
        let node_names: Vec<_> = def.objects.iter().map(|object| names.claim(&object.name)).collect();
        for ((animated, object), name) in self.meshes.iter().zip(&def.objects).zip(&node_names) {
            let AnimatedMesh { mesh, poses, segments, .. } = animated;
            let primitives = mesh.add_primitives(document, &mut self.materials);
            for (first, segment) in (0..).step_by(MAX_MORPH_TARGETS).zip(segments) {
                let mesh = mesh.add_mesh(document, object, &primitives, &segment[0], &segment[1..]);
                let name = if first == 0 { name.clone() } else { names.claim(&format!("{name}_from_{first}")) };
                let node = document.add_root(json!({ "name": name, "mesh": mesh }));
                if segment.len() > 1 {
                    clip.play_targets(document, node, first, segment.len() as u32 - 1);
                }
                clip.set_pose(document, node, poses);
            }
            #[cfg(feature = "scene")]
            if self.skins.moves(object) {
                let node = document.add_root(json!({ "name": name }));
                let skin = self.skins.add_skin(document, &mut clip, object, poses, &mut names);
                let (attributes, targets) = self.skins.add_vertices(document, &mut clip, object, mesh, node);
                let mesh = mesh.add_mesh(document, object, &primitives, &attributes, &targets);
                let node = document.node_mut(node);
                (node["mesh"], node["skin"]) = (mesh.into(), skin.into());
            }
        }
        clip.finish(document);
        document.write(out)
    }
}
