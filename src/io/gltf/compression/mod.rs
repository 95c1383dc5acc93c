//! Decompresses a glTF file's meshes. It adds plain buffers and points the JSON at them, so that the rest of the
//! reader sees an uncompressed file.

mod draco;
mod meshopt;
mod unpacked;

use serde_json::Value;

use unpacked::Unpacked;

/// The error is the cause, with its remedy.
pub(super) fn decompress(json: &mut Value, buffers: &mut Vec<Vec<u8>>) -> Result<(), String> {
    let mut unpacked = Unpacked::new(buffers);
    meshopt::decode_views(json, &mut unpacked)?;
    draco::decode_primitives(json, &mut unpacked)
}
