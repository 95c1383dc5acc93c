//! A GLB file as it is built: its JSON, and its binary chunk.

use std::collections::BTreeMap;
use std::io::{self, Write};

use bytemuck::{Pod, cast_slice};
use serde_json::{Value, json};

use crate::export::aabb::aabb;
use crate::export::cache_def::CacheDef;
use crate::export::error::{ExportError, Result};
use crate::export::spool::Spool;

/// The file's header, and the headers of the JSON and binary chunks.
const HEADER_BYTES: u64 = 28;

// The specification's codes for component types and buffer view targets.
pub(super) const FLOAT: u32 = 5126;
pub(super) const UNSIGNED_INT: u32 = 5125;
pub(super) const VERTEX_BUFFER: Option<u32> = Some(34962);
pub(super) const INDEX_BUFFER: Option<u32> = Some(34963);

/// The JSON comes first in the file and describes all of the binary chunk, so that chunk is spooled.
pub(super) struct Document {
    /// The top-level lists, such as `nodes`.
    lists: BTreeMap<&'static str, Vec<Value>>,
    /// The scene's nodes.
    pub roots: Vec<usize>,
    spool: Spool,
    /// The end of the chunk, which has not been spooled yet.
    pending: Vec<u8>,
    /// Of the whole chunk, in bytes.
    length: u64,
}

impl Document {
    pub fn new(def: &CacheDef) -> Result<Self> {
        if let Some(object) = def.objects.iter().find(|object| object.triangle_count() == 0) {
            let cause = format!("of {:?} has no triangles, which a .glb needs; write a .pc2 or .mdd", object.name);
            return Err(ExportError::invalid("mesh", cause));
        }
        let spool = Spool::new(def.spool_folder.as_deref()).map_err(ExportError::io)?;
        Ok(Self { lists: BTreeMap::new(), roots: Vec::new(), spool, pending: Vec::new(), length: 0 })
    }

    /// Appends to a top-level list, and gives the entry's index.
    pub fn add(&mut self, list: &'static str, entry: impl Into<Value>) -> usize {
        let list = self.lists.entry(list).or_default();
        list.push(entry.into());
        list.len() - 1
    }

    /// As [`Document::add`], unless the list has an equal entry.
    pub fn add_once(&mut self, list: &'static str, entry: impl Into<Value>) -> usize {
        let entry = entry.into();
        let known = self.lists.get(list).and_then(|list| list.iter().position(|known| *known == entry));
        known.unwrap_or_else(|| self.add(list, entry))
    }

    pub fn node_mut(&mut self, node: usize) -> &mut Value {
        &mut self.lists.entry("nodes").or_default()[node]
    }

    pub fn add_root(&mut self, node: Value) -> usize {
        let node = self.add("nodes", node);
        self.roots.push(node);
        node
    }

    pub fn add_view(&mut self, bytes: &[u8], target: Option<u32>) -> usize {
        let mut view = json!({ "buffer": 0, "byteOffset": self.length, "byteLength": bytes.len() });
        if let Some(target) = target {
            view["target"] = target.into();
        }
        let padded = bytes.len().next_multiple_of(4);
        self.pending.extend(bytes.iter().chain(&[0; 3][..padded - bytes.len()]));
        self.length += padded as u64;
        self.add("bufferViews", view)
    }

    /// The JSON of an accessor whose elements have `N` components.
    pub fn accessor<T: Pod, const N: usize>(&mut self, data: &[[T; N]], component: u32, target: Option<u32>) -> Value {
        let shape = match N {
            1 => "SCALAR".into(),
            16 => "MAT4".into(),
            _ => format!("VEC{N}"),
        };
        let view = self.add_view(cast_slice(data.as_flattened()), target);
        json!({ "bufferView": view, "componentType": component, "type": shape, "count": data.len() })
    }

    pub fn add_floats<const N: usize>(&mut self, data: &[[f32; N]], target: Option<u32>) -> usize {
        let accessor = self.accessor(data, FLOAT, target);
        self.add("accessors", accessor)
    }

    /// A vertex attribute, with its bounds.
    pub fn add_vectors(&mut self, vectors: &[[f32; 3]]) -> usize {
        let (mut accessor, [min, max]) = (self.accessor(vectors, FLOAT, VERTEX_BUFFER), aabb(vectors));
        (accessor["min"], accessor["max"]) = (json!(min), json!(max));
        self.add("accessors", accessor)
    }

    /// The attributes of positions and normals.
    pub fn add_shape(&mut self, [positions, normals]: &[Vec<[f32; 3]>; 2]) -> Value {
        json!({ "POSITION": self.add_vectors(positions), "NORMAL": self.add_vectors(normals) })
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.spool.append(&std::mem::take(&mut self.pending))
    }

    pub fn write(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let mut document = json!({
            "asset": { "version": "2.0", "generator": "Toile" },
            "scene": 0,
            "scenes": [{ "nodes": self.roots }],
            "buffers": [{ "byteLength": self.length }],
        });
        std::mem::take(&mut self.lists).into_iter().for_each(|(key, list)| document[key] = list.into());
        let mut json = document.to_string().into_bytes();
        json.resize(json.len().next_multiple_of(4), b' ');
        let file_length = HEADER_BYTES + json.len() as u64 + self.length;
        if file_length > u32::MAX.into() {
            let cause = "a .glb holds at most 4 GiB; write a .usda or .pc2";
            return Err(io::Error::new(io::ErrorKind::FileTooLarge, cause));
        }
        let word = |value: u64| (value as u32).to_le_bytes();
        out.write_all([*b"glTF", word(2), word(file_length), word(json.len() as u64), *b"JSON"].as_flattened())?;
        out.write_all(&json)?;
        out.write_all([word(self.length), *b"BIN\0"].as_flattened())?;
        self.spool.copy_to(out)?;
        out.write_all(&self.pending)
    }
}
