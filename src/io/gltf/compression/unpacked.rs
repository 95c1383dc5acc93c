//! A glTF file's buffers while it is decompressed, with the limit on how far it may expand.

use serde_json::{Value, json};

/// A file may expand to this many bytes, plus [`MAX_EXPANSION`] for each of its own. A regular grid shrinks several
/// hundred times, so no ratio alone tells a real file from one that is made to exhaust memory.
const BASE_BYTE_LIMIT: usize = 64 << 20;
const MAX_EXPANSION: usize = 32;

pub(super) struct Unpacked<'a> {
    buffers: &'a mut Vec<Vec<u8>>,
    bytes_left: usize,
}

impl<'a> Unpacked<'a> {
    pub fn new(buffers: &'a mut Vec<Vec<u8>>) -> Self {
        let packed: usize = buffers.iter().map(Vec::len).sum();
        Self { buffers, bytes_left: packed.saturating_mul(MAX_EXPANSION).saturating_add(BASE_BYTE_LIMIT) }
    }

    pub fn bytes_left(&self) -> usize {
        self.bytes_left
    }

    /// Takes room for `count` elements from the limit. Call it before they are allocated.
    pub fn reserve(&mut self, count: usize, element_size: usize) -> Result<(), String> {
        self.bytes_left =
            self.bytes_left.checked_sub(count.saturating_mul(element_size)).ok_or_else(Self::too_large)?;
        Ok(())
    }

    pub fn too_large() -> String {
        format!(
            "its compressed meshes expand past the limit of {} MiB plus {MAX_EXPANSION} times their size; use fewer \
             vertices, or export it without compression",
            BASE_BYTE_LIMIT >> 20
        )
    }

    /// The bytes that an object's `buffer`, `byteOffset` and `byteLength` name.
    pub fn slice(&self, range: &Value) -> Option<&[u8]> {
        let buffer = self.buffers.get(whole_number(&range["buffer"])?)?;
        buffer.get(whole_number(&range["byteOffset"]).unwrap_or(0)..)?.get(..whole_number(&range["byteLength"])?)
    }

    /// Adds a buffer, and returns a buffer view of all of it.
    pub fn add(&mut self, bytes: Vec<u8>) -> Value {
        let view = json!({ "buffer": self.buffers.len(), "byteLength": bytes.len() });
        self.buffers.push(bytes);
        view
    }
}

pub(super) fn whole_number(value: &Value) -> Option<usize> {
    value.as_u64().map(|number| number.try_into().unwrap_or(usize::MAX))
}
