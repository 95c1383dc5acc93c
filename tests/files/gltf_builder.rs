//! Builds small glTF files.

use serde_json::{Value, json};
use toile::{FileSource, Result, Scene};

pub struct GltfBuilder {
    pub json: Value,
    blob: Vec<u8>,
}

/// Positions, texture coordinates and faces.
type Quads = (Vec<[f32; 3]>, Vec<[f32; 2]>, Vec<[usize; 4]>);

/// A square of `side`² vertices and 1 m, upright in the xy plane from `corner`. Its texture's u runs along x.
pub fn square(corner: [f32; 3], side: usize) -> Quads {
    let texcoords: Vec<_> =
        (0..side * side).map(|k| [k % side, k / side].map(|k| k as f32 / (side - 1) as f32)).collect();
    let positions = texcoords.iter().map(|[u, v]| [corner[0] + u, corner[1] + v, corner[2]]).collect();
    let firsts = (0..side * (side - 1)).filter(|k| k % side < side - 1);
    (positions, texcoords, firsts.map(|a| [a, a + 1, a + side + 1, a + side]).collect())
}

impl GltfBuilder {
    pub fn new() -> Self {
        Self { json: json!({ "asset": { "version": "2.0" } }), blob: Vec::new() }
    }

    /// A rig whose node 0 is a bone at the origin, with a skinned square for each name, 0.5 m apart along z.
    pub fn character(bone: &str, meshes: &[&str]) -> Self {
        let mut file = Self::new();
        file.add("nodes", json!({ "name": bone }));
        file.add("skins", json!({ "joints": [0] }));
        for (index, name) in meshes.iter().enumerate() {
            let side = 2 + index;
            let mut primitive = file.square([0.0, 0.0, 0.5 * index as f32], side);
            primitive["attributes"]["JOINTS_0"] = file.accessor(&vec![[0.0; 4]; side * side]);
            primitive["attributes"]["WEIGHTS_0"] = file.accessor(&vec![[1.0, 0.0, 0.0, 0.0]; side * side]);
            file.object(name, &[primitive])["skin"] = json!(0);
        }
        file
    }

    pub fn add(&mut self, list: &str, entry: Value) -> usize {
        let list = self.json.as_object_mut().unwrap().entry(list).or_insert(json!([])).as_array_mut().unwrap();
        list.push(entry);
        list.len() - 1
    }

    fn stored(&mut self, bytes: &[u8], component: u32, width: usize) -> Value {
        let view =
            self.add("bufferViews", json!({ "buffer": 0, "byteOffset": self.blob.len(), "byteLength": bytes.len() }));
        self.blob.extend(bytes);
        let kind = ["SCALAR", "VEC2", "VEC3", "VEC4"][width - 1];
        let count = bytes.len() / 4 / width;
        self.add("accessors", json!({ "bufferView": view, "componentType": component, "type": kind, "count": count }))
            .into()
    }

    pub fn accessor<const N: usize>(&mut self, elements: &[[f32; N]]) -> Value {
        self.stored(bytemuck::cast_slice(elements.as_flattened()), 5126, N)
    }

    /// A [`square`] as a primitive.
    pub fn square(&mut self, corner: [f32; 3], side: usize) -> Value {
        let (positions, texcoords, quads) = square(corner, side);
        let indices: Vec<_> = quads.iter().flat_map(|&[a, b, c, d]| [a, b, c, a, c, d]).map(|k| k as u32).collect();
        let texcoords: Vec<_> = texcoords.iter().map(|&[u, v]| [u, 1.0 - v]).collect();
        json!({
            "attributes": { "POSITION": self.accessor(&positions), "TEXCOORD_0": self.accessor(&texcoords) },
            "indices": self.stored(bytemuck::cast_slice(&indices), 5125, 1),
        })
    }

    /// Adds a node with a mesh, and returns the node.
    pub fn object(&mut self, name: &str, primitives: &[Value]) -> &mut Value {
        let mesh = self.add("meshes", json!({ "primitives": primitives }));
        let node = self.add("nodes", json!({ "name": name, "mesh": mesh }));
        &mut self.json["nodes"][node]
    }

    /// Adds a clip of 1 s, with evenly spaced keys on one property of a node.
    pub fn clip<const N: usize>(&mut self, name: &str, node: usize, path: &str, keys: &[[f32; N]]) {
        let times: Vec<_> = (0..keys.len()).map(|key| [key as f32 / (keys.len() - 1) as f32]).collect();
        let sampler = json!({ "input": self.accessor(&times), "output": self.accessor(keys) });
        let channel = json!({ "sampler": 0, "target": { "node": node, "path": path } });
        self.add("animations", json!({ "name": name, "samplers": [sampler], "channels": [channel] }));
    }

    pub fn glb(&self) -> Vec<u8> {
        let mut json = self.json.clone();
        json["buffers"] = json!([{ "byteLength": self.blob.len() }]);
        join_glb(&json, &self.blob)
    }

    /// Reads a scene in which this file is `a.glb`.
    pub fn scene(&self, text: &str) -> Result<Scene> {
        Scene::from_bytes("s.toml", text, &FileSource::empty().with_file("a.glb", self.glb()))
    }
}

pub fn join_glb(json: &Value, blob: &[u8]) -> Vec<u8> {
    let chunk = |kind: &[u8], mut bytes: Vec<u8>, padding| {
        bytes.resize(bytes.len().next_multiple_of(4), padding);
        [&(bytes.len() as u32).to_le_bytes(), kind, &bytes].concat()
    };
    let chunks = [chunk(b"JSON", json.to_string().into(), b' '), chunk(b"BIN\0", blob.into(), 0)].concat();
    [&b"glTF\x02\0\0\0"[..], &(12 + chunks.len() as u32).to_le_bytes(), &chunks].concat()
}

pub fn split_glb(glb: &[u8]) -> (Value, Vec<u8>) {
    let end = 20 + u32::from_le_bytes(glb[12..16].try_into().unwrap()) as usize;
    (serde_json::from_slice(&glb[20..end]).unwrap(), glb[end + 8..].into())
}
