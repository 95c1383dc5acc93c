//! Binary glTF: a mesh for each cloth, with a morph target for each frame after the first, and a
//! clip that shows them in turn.

use std::collections::HashMap;
use std::io::Write;

use bytemuck::{Pod, cast_slice};
use glam::Vec3;
use serde_json::{Value, json};
use toile::Mesh;

use super::spool::Spool;
use super::{Destination, Frame, Sink, Staged};
use crate::failure::{Failure, Outcome};
use crate::view::Bounds;

/// A reader holds a weight for every target in every frame.
const MOST_FRAMES: u32 = 10_000;
/// With room for the JSON, under the format's 4 GiB.
const MOST_BYTES: u64 = 4_000_000_000;
const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const VERTEX_BUFFER: Option<u32> = Some(34962);
const INDEX_BUFFER: Option<u32> = Some(34963);

/// glTF has one texture coordinate a vertex, so one that has several is repeated after all the input's own.
struct Unwrapped {
    inputs: Vec<u32>,
    texcoords: Option<Vec<[f32; 2]>>,
    indices: Vec<u32>,
}

impl Unwrapped {
    fn new(mesh: &Mesh) -> Self {
        let (mut inputs, mut indices): (Vec<_>, _) =
            ((0..mesh.positions().len() as u32).collect(), mesh.triangles().as_flattened().to_vec());
        let texcoords = mesh.corner_texcoords().map(|corners| {
            let (mut texcoords, mut numbers) = (vec![None; inputs.len()], HashMap::new());
            for (index, &[u, v]) in indices.iter_mut().zip(corners.as_flattened()) {
                *index = *numbers.entry((*index, u.to_bits(), v.to_bits())).or_insert_with(|| {
                    let mut number = *index as usize;
                    if texcoords[number].is_some() {
                        number = inputs.len();
                        inputs.push(*index);
                        texcoords.push(None);
                    }
                    // glTF's v runs down the picture.
                    texcoords[number] = Some([u, 1.0 - v]);
                    number as u32
                });
            }
            texcoords.into_iter().map(Option::unwrap_or_default).collect()
        });
        Self { inputs, texcoords, indices }
    }
}

/// The JSON's lists, and the bytes that they describe.
#[derive(Default)]
struct Contents {
    views: Vec<Value>,
    accessors: Vec<Value>,
    /// Those that have not been spooled.
    bytes: Vec<u8>,
    length: usize,
}

impl Contents {
    fn view<T: Pod>(&mut self, data: &[T], target: Option<u32>) -> usize {
        let mut view = json!({ "buffer": 0, "byteOffset": self.length, "byteLength": size_of_val(data) });
        target.into_iter().for_each(|target| view["target"] = target.into());
        self.views.push(view);
        self.bytes.extend(cast_slice(data));
        self.length += size_of_val(data);
        self.views.len() - 1
    }

    fn accessor(&mut self, accessor: Value) -> usize {
        self.accessors.push(accessor);
        self.accessors.len() - 1
    }

    fn vectors(&mut self, vectors: &[[f32; 3]]) -> usize {
        let (view, Bounds { low, high }) = (self.view(vectors, VERTEX_BUFFER), Bounds::of(vectors));
        let [low, high] = [low, high].map(|corner| corner.to_array());
        self.accessor(json!({ "bufferView": view, "componentType": FLOAT, "type": "VEC3", "count": vectors.len(), "min": low, "max": high }))
    }

    /// A sampler that gives each target the weight 1 in its own frame. The other weights are zero, and not stored.
    fn one_by_one(&mut self, frames: u32, frame_time: f32) -> Value {
        let times: Vec<_> = (0..=frames).map(|frame| frame as f32 * frame_time).collect();
        let view = self.view(&times, None);
        let input = self.accessor(json!({
            "bufferView": view, "componentType": FLOAT, "type": "SCALAR", "count": times.len(), "min": [0], "max": [times[frames as usize]],
        }));
        let places = self.view(&(1..=frames).map(|frame| frame * frames + frame - 1).collect::<Vec<_>>(), None);
        let ones = self.view(&vec![1_f32; frames as usize], None);
        let output = self.accessor(json!({
            "componentType": FLOAT, "type": "SCALAR", "count": (frames + 1) * frames,
            "sparse": { "count": frames, "indices": { "bufferView": places, "componentType": UNSIGNED_INT }, "values": { "bufferView": ones } },
        }));
        json!({ "input": input, "output": output, "interpolation": "LINEAR" })
    }
}

pub struct Glb {
    destination: Destination,
    meshes: Vec<Unwrapped>,
    frame_time: f32,
    contents: Contents,
    /// By cloth: its positions and normals in frame 0, and each frame's accessors.
    starts: Vec<[Vec<[f32; 3]>; 2]>,
    attributes: Vec<Vec<Value>>,
    spool: Spool,
}

impl Glb {
    pub fn new(destination: &Destination, meshes: &[Mesh], frames: u32, frame_time: f32) -> Outcome<Self> {
        let meshes: Vec<_> = meshes.iter().map(Unwrapped::new).collect();
        let frame_bytes: u64 = meshes.iter().map(|mesh| 24 * mesh.inputs.len() as u64 + 600).sum();
        let most = u64::from(MOST_FRAMES).min((MOST_BYTES / frame_bytes).saturating_sub(3));
        if u64::from(frames) > most {
            let path = destination.path().display();
            return Err(Failure::bad_input(format!(
                "{path}: a .glb holds at most {most} frames of this scene; bake fewer, or write a .usda or .pc2"
            )));
        }
        let (attributes, spool) = (vec![Vec::new(); meshes.len()], Spool::beside(destination)?);
        Ok(Self {
            destination: destination.clone(),
            meshes,
            frame_time,
            contents: Contents::default(),
            starts: Vec::new(),
            attributes,
            spool,
        })
    }

    fn describe(&mut self) -> Value {
        let contents = &mut self.contents;
        let frames = self.attributes[0].len() as u32 - 1;
        let (mut meshes, mut nodes, mut channels) = (Vec::new(), Vec::new(), Vec::new());
        for (index, (mesh, attributes)) in self.meshes.iter().zip(&self.attributes).enumerate() {
            let view = contents.view(&mesh.indices, INDEX_BUFFER);
            let indices = contents.accessor(json!({ "bufferView": view, "componentType": UNSIGNED_INT, "type": "SCALAR", "count": mesh.indices.len() }));
            let mut primitive = json!({ "attributes": attributes[0], "indices": indices, "material": 0 });
            if let Some(texcoords) = &mesh.texcoords {
                let view = contents.view(texcoords, VERTEX_BUFFER);
                let accessor =
                    json!({ "bufferView": view, "componentType": FLOAT, "type": "VEC2", "count": texcoords.len() });
                primitive["attributes"]["TEXCOORD_0"] = contents.accessor(accessor).into();
            }
            if frames > 0 {
                primitive["targets"] = attributes[1..].into();
            }
            meshes.push(json!({ "name": format!("cloth_{index}"), "primitives": [primitive] }));
            nodes.push(json!({ "name": format!("cloth_{index}"), "mesh": index }));
            channels.push(json!({ "sampler": 0, "target": { "node": index, "path": "weights" } }));
        }
        let sampler = (frames > 0).then(|| contents.one_by_one(frames, self.frame_time));
        let mut document = json!({
            "asset": { "version": "2.0", "generator": "Toile" },
            "scene": 0,
            "scenes": [{ "nodes": (0..nodes.len()).collect::<Vec<_>>() }],
            "nodes": nodes,
            "meshes": meshes,
            "materials": [{ "name": "cloth", "doubleSided": true, "pbrMetallicRoughness": { "metallicFactor": 0 } }],
            "accessors": contents.accessors,
            "bufferViews": contents.views,
            "buffers": [{ "byteLength": contents.length }],
        });
        if let Some(sampler) = sampler {
            document["animations"] = json!([{ "name": "cloth", "samplers": [sampler], "channels": channels }]);
        }
        document
    }
}

impl Sink for Glb {
    fn add(&mut self, frame: &Frame) -> Outcome {
        for (cloth, mesh) in self.meshes.iter().enumerate() {
            let spread =
                |vectors: &Vec<[f32; 3]>| mesh.inputs.iter().map(|&input| vectors[input as usize]).collect::<Vec<_>>();
            let mut vectors = [&frame.positions[cloth], &frame.normals[cloth]].map(spread);
            match self.starts.get(cloth) {
                Some(start) => {
                    let pairs = vectors.iter_mut().flatten().zip(start.iter().flatten());
                    pairs.for_each(|(vector, &start)| *vector = (Vec3::from(*vector) - Vec3::from(start)).into());
                }
                None => self.starts.push(vectors.clone()),
            }
            let [positions, normals] = vectors.map(|vectors| self.contents.vectors(&vectors));
            self.attributes[cloth].push(json!({ "POSITION": positions, "NORMAL": normals }));
        }
        self.spool.push(&std::mem::take(&mut self.contents.bytes))
    }

    fn finish(mut self: Box<Self>) -> Outcome<Vec<Staged>> {
        let mut json = self.describe().to_string().into_bytes();
        json.resize(json.len().next_multiple_of(4), b' ');
        let word = |length: usize| (length as u32).to_le_bytes();
        let staged = self.destination.write(0, |file| {
            let header = [*b"glTF", word(2), word(28 + json.len() + self.contents.length), word(json.len()), *b"JSON"];
            file.write_all(&[header.as_flattened(), &json, &word(self.contents.length), b"BIN\0"].concat())?;
            (0..self.attributes[0].len()).try_for_each(|frame| file.write_all(&self.spool.read::<u8>(frame)?))?;
            file.write_all(&self.contents.bytes)
        })?;
        Ok(vec![staged])
    }
}
