//! The glTF writer, in the binary container (GLB): a mesh for each object, a morph target for each frame after
//! the first, and one animation clip that plays the targets in turn.

use std::collections::HashMap;
use std::io::{self, Write};

use bytemuck::{Pod, cast_slice};
use glam::Vec3;
use serde_json::{Value, json};

use super::aabb::aabb;
use super::cache_def::{CacheDef, FaceGroup};
use super::encoder::Encoder;
use super::error::{ExportError, Result};
use super::sample::Sample;
use super::spool::Spool;
use crate::mesh::{Mesh, to_f64, vertex_normals};

/// A reader holds a weight for every morph target in every frame, so its memory grows with the square of this.
const MAX_MORPH_TARGETS: u64 = 10_000;
/// Under the container's limit of 4 GiB, with room for the JSON.
const MAX_BYTES: u64 = 4_000_000_000;
/// An upper bound on the JSON that one object adds in one frame.
const JSON_BYTES_PER_SAMPLE: u64 = 600;
/// The file's header, and the headers of the JSON and binary chunks.
const HEADER_BYTES: u64 = 28;

// The specification's codes for component types and buffer view targets.
const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const VERTEX_BUFFER: Option<u32> = Some(34962);
const INDEX_BUFFER: Option<u32> = Some(34963);

/// A mesh split along its texture seams, since glTF has one texture coordinate for each vertex.
/// The duplicated vertices follow all of the input's own.
struct SplitMesh {
    /// The input vertex that each vertex copies.
    input_indices: Vec<u32>,
    texcoords: Option<Vec<[f32; 2]>>,
    indices: Vec<u32>,
}

impl SplitMesh {
    fn new(mesh: &Mesh) -> Self {
        let mut input_indices: Vec<_> = (0..mesh.positions().len() as u32).collect();
        let mut indices = mesh.triangles().as_flattened().to_vec();
        let texcoords = mesh.corner_texcoords().map(|corners| {
            let (mut texcoords, mut split_indices) = (vec![None; input_indices.len()], HashMap::new());
            for (index, &[u, v]) in indices.iter_mut().zip(corners.as_flattened()) {
                *index = *split_indices.entry((*index, u.to_bits(), v.to_bits())).or_insert_with(|| {
                    let mut vertex = *index as usize;
                    if texcoords[vertex].is_some() {
                        vertex = input_indices.len();
                        input_indices.push(*index);
                        texcoords.push(None);
                    }
                    // glTF's v runs down the image.
                    texcoords[vertex] = Some([u, 1.0 - v]);
                    vertex as u32
                });
            }
            texcoords.into_iter().map(Option::unwrap_or_default).collect()
        });
        Self { input_indices, texcoords, indices }
    }

    /// Expands a vector for each input vertex to a vector for each split vertex.
    fn gather(&self, vectors: &[[f32; 3]]) -> Vec<[f32; 3]> {
        self.input_indices.iter().map(|&input| vectors[input as usize]).collect()
    }
}

/// The binary chunk, with the buffer views and accessors that describe it.
#[derive(Default)]
struct Buffer {
    views: Vec<Value>,
    accessors: Vec<Value>,
    /// The end of the chunk, which has not been spooled yet.
    pending: Vec<u8>,
    /// Of the whole chunk, in bytes.
    length: u64,
}

impl Buffer {
    fn add_view<T: Pod>(&mut self, data: &[T], target: Option<u32>) -> usize {
        let mut view = json!({ "buffer": 0, "byteOffset": self.length, "byteLength": size_of_val(data) });
        if let Some(target) = target {
            view["target"] = target.into();
        }
        self.views.push(view);
        self.pending.extend(cast_slice(data));
        self.length += size_of_val(data) as u64;
        self.views.len() - 1
    }

    fn add_accessor(&mut self, accessor: Value) -> usize {
        self.accessors.push(accessor);
        self.accessors.len() - 1
    }

    fn add_vectors(&mut self, vectors: &[[f32; 3]]) -> usize {
        let (view, [min, max]) = (self.add_view(vectors, VERTEX_BUFFER), aabb(vectors));
        self.add_accessor(json!({
            "bufferView": view, "componentType": FLOAT, "type": "VEC3", "count": vectors.len(), "min": min, "max": max,
        }))
    }

    /// An animation sampler that gives each morph target the weight 1 in its own frame. The accessor is sparse,
    /// because all other weights are zero.
    fn add_weight_sampler(&mut self, targets: u32, frame_time: f32) -> Value {
        let times: Vec<_> = (0..=targets).map(|frame| frame as f32 * frame_time).collect();
        let view = self.add_view(&times, None);
        let input = self.add_accessor(json!({
            "bufferView": view, "componentType": FLOAT, "type": "SCALAR", "count": times.len(),
            "min": [0], "max": [times[targets as usize]],
        }));
        let indices = self.add_view(&Vec::from_iter((1..=targets).map(|frame| frame * targets + frame - 1)), None);
        let ones = self.add_view(&vec![1_f32; targets as usize], None);
        let output = self.add_accessor(json!({
            "componentType": FLOAT, "type": "SCALAR", "count": (targets + 1) * targets,
            "sparse": {
                "count": targets,
                "indices": { "bufferView": indices, "componentType": UNSIGNED_INT },
                "values": { "bufferView": ones },
            },
        }));
        json!({ "input": input, "output": output, "interpolation": "LINEAR" })
    }
}

struct AnimatedMesh {
    mesh: SplitMesh,
    /// The positions and normals of the first frame, which morph targets are relative to.
    base: Option<[Vec<[f32; 3]>; 2]>,
    /// The accessors of each frame's positions and normals.
    attributes: Vec<Value>,
}

/// The JSON comes first in the file and describes every frame, so frames are spooled.
pub(super) struct GlbEncoder {
    meshes: Vec<AnimatedMesh>,
    buffer: Buffer,
    spool: Spool,
}

impl GlbEncoder {
    pub fn new(def: &CacheDef) -> Result<Self> {
        if let Some(object) = def.objects.iter().find(|object| object.mesh.triangles().is_empty()) {
            let cause = format!("of {:?} has no triangles, which a .glb needs; write a .pc2 or .mdd", object.name);
            return Err(ExportError::invalid("mesh", cause));
        }
        let animated = |mesh| AnimatedMesh { mesh: SplitMesh::new(mesh), base: None, attributes: Vec::new() };
        Ok(Self {
            meshes: def.objects.iter().map(|object| animated(&object.mesh)).collect(),
            buffer: Buffer::default(),
            spool: Spool::new(def.spool_folder.as_deref()).map_err(ExportError::io)?,
        })
    }

    /// Builds the JSON, and adds the indices, texture coordinates and animation to the buffer.
    fn document(&mut self, def: &CacheDef) -> Value {
        let buffer = &mut self.buffer;
        let targets = self.meshes[0].attributes.len() as u32 - 1;
        let (mut meshes, mut nodes, mut channels) = (Vec::new(), Vec::new(), Vec::new());
        for (index, (AnimatedMesh { mesh, attributes, .. }, object)) in self.meshes.iter().zip(&def.objects).enumerate()
        {
            let view = buffer.add_view(&mesh.indices, INDEX_BUFFER);
            let indices = buffer.add_accessor(json!({
                "bufferView": view, "componentType": UNSIGNED_INT, "type": "SCALAR", "count": mesh.indices.len(),
            }));
            let mut primitive = json!({ "attributes": attributes[0], "indices": indices, "material": 0 });
            if let Some(texcoords) = &mesh.texcoords {
                let view = buffer.add_view(texcoords, VERTEX_BUFFER);
                let accessor =
                    json!({ "bufferView": view, "componentType": FLOAT, "type": "VEC2", "count": texcoords.len() });
                primitive["attributes"]["TEXCOORD_0"] = buffer.add_accessor(accessor).into();
            }
            if targets > 0 {
                primitive["targets"] = attributes[1..].into();
            }
            meshes.push(json!({ "name": object.name, "primitives": [primitive] }));
            if !object.groups.is_empty() {
                let groups = object.groups.iter().map(|FaceGroup { name, triangles }| {
                    json!({ "name": name, "firstTriangle": triangles.start, "triangleCount": triangles.len() })
                });
                meshes[index]["extras"] = json!({ "groups": groups.collect::<Vec<_>>() });
            }
            nodes.push(json!({ "name": object.name, "mesh": index }));
            channels.push(json!({ "sampler": 0, "target": { "node": index, "path": "weights" } }));
        }
        let sampler = (targets > 0).then(|| buffer.add_weight_sampler(targets, def.frame_time));
        let mut document = json!({
            "asset": { "version": "2.0", "generator": "Toile" },
            "scene": 0,
            "scenes": [{ "nodes": (0..nodes.len()).collect::<Vec<_>>() }],
            "nodes": nodes,
            "meshes": meshes,
            "materials": [{ "name": "cloth", "doubleSided": true, "pbrMetallicRoughness": { "metallicFactor": 0 } }],
            "accessors": buffer.accessors,
            "bufferViews": buffer.views,
            "buffers": [{ "byteLength": buffer.length }],
        });
        if let Some(sampler) = sampler {
            document["animations"] = json!([{ "name": "cloth", "samplers": [sampler], "channels": channels }]);
        }
        document
    }
}

impl Encoder for GlbEncoder {
    fn max_frames(&self) -> u32 {
        let sample_bytes =
            |animated: &AnimatedMesh| 24 * animated.mesh.input_indices.len() as u64 + JSON_BYTES_PER_SAMPLE;
        let frame_bytes: u64 = self.meshes.iter().map(sample_bytes).sum();
        // The first frame, the indices and the texture coordinates are given the room of three frames.
        1 + MAX_MORPH_TARGETS.min((MAX_BYTES / frame_bytes).saturating_sub(3)) as u32
    }

    fn write_frame(&mut self, _: &mut dyn Write, def: &CacheDef, samples: &[Sample<'_>]) -> io::Result<()> {
        for ((animated, object), sample) in self.meshes.iter_mut().zip(&def.objects).zip(samples) {
            let normals = match sample.normals {
                Some(normals) => animated.mesh.gather(normals),
                None => animated.mesh.gather(&unit_normals(sample.positions, object.mesh.triangles())),
            };
            let mut vectors = [animated.mesh.gather(sample.positions), normals];
            match &animated.base {
                Some(base) => {
                    let pairs = vectors.iter_mut().flatten().zip(base.iter().flatten());
                    pairs.for_each(|(vector, &base)| *vector = (Vec3::from(*vector) - Vec3::from(base)).into());
                }
                None => animated.base = Some(vectors.clone()),
            }
            let [positions, normals] = vectors.map(|vectors| self.buffer.add_vectors(&vectors));
            animated.attributes.push(json!({ "POSITION": positions, "NORMAL": normals }));
        }
        self.spool.append(&std::mem::take(&mut self.buffer.pending))
    }

    fn finish(&mut self, out: &mut dyn Write, def: &CacheDef) -> io::Result<()> {
        let mut json = self.document(def).to_string().into_bytes();
        json.resize(json.len().next_multiple_of(4), b' ');
        let (json_length, buffer_length) = (json.len() as u64, self.buffer.length);
        let file_length = HEADER_BYTES + json_length + buffer_length;
        if file_length > u32::MAX.into() {
            return Err(io::Error::new(
                io::ErrorKind::FileTooLarge,
                "a .glb holds at most 4 GiB; write a .usda or .pc2",
            ));
        }
        let word = |value: u64| (value as u32).to_le_bytes();
        out.write_all([*b"glTF", word(2), word(file_length), word(json_length), *b"JSON"].as_flattened())?;
        out.write_all(&json)?;
        out.write_all([word(buffer_length), *b"BIN\0"].as_flattened())?;
        self.spool.copy_to(out)?;
        out.write_all(&self.buffer.pending)
    }
}

/// Area-weighted vertex normals. glTF requires unit length, so a vertex with no face gets +y.
fn unit_normals(positions: &[[f32; 3]], triangles: &[[u32; 3]]) -> Vec<[f32; 3]> {
    let normals = vertex_normals(&to_f64(positions), triangles.iter().copied());
    normals.into_iter().map(|normal| normal.as_vec3().normalize_or(Vec3::Y).into()).collect()
}
