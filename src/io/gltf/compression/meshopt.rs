//! `EXT_meshopt_compression` and `KHR_meshopt_compression`, which compress buffer views.

use meshoptimizer_rs::{Workspace, codec};
use serde_json::Value;

use super::unpacked::{Unpacked, whole_number};
use crate::io::gltf::json::{entries_mut, meshopt_extension};

pub(super) fn decode_views(json: &mut Value, unpacked: &mut Unpacked<'_>) -> Result<(), String> {
    for (index, view) in entries_mut(json, "bufferViews").enumerate() {
        let Some(extension) = meshopt_extension(view) else { continue };
        let damaged = |cause: &str| {
            format!("the meshopt data of buffer view {index} is damaged ({cause}); export the file again")
        };
        let [Some(count), Some(stride)] = ["count", "byteStride"].map(|key| whole_number(&extension[key])) else {
            return Err(damaged("it needs a `count` and a `byteStride`"));
        };
        unpacked.reserve(count, stride)?;
        let packed = unpacked.slice(extension).ok_or_else(|| damaged("it reaches past the end of its buffer"))?;
        let bytes = decode(extension, count, stride, packed).map_err(|cause| damaged(&cause))?;
        let stride = view.get("byteStride").cloned();
        *view = unpacked.add(bytes);
        stride.into_iter().for_each(|stride| view["byteStride"] = stride);
    }
    Ok(())
}

fn decode(extension: &Value, count: usize, stride: usize, packed: &[u8]) -> Result<Vec<u8>, String> {
    let workspace = &mut Workspace::default();
    let decoded = match extension["mode"].as_str() {
        Some("ATTRIBUTES") => codec::decode_vertex_buffer(count, stride, packed, workspace),
        Some("TRIANGLES") => codec::decode_index_buffer(count, stride, packed, workspace),
        Some("INDICES") => codec::decode_index_sequence(count, stride, packed, workspace),
        _ => return Err(format!("its mode is {}", extension["mode"])),
    };
    let mut bytes = decoded.map_err(|error| error.to_string())?;
    let filtered = match extension["filter"].as_str() {
        None | Some("NONE") => Ok(()),
        Some("OCTAHEDRAL") => codec::decode_filter_oct(&mut bytes, count, stride, workspace),
        Some("QUATERNION") => codec::decode_filter_quat(&mut bytes, count, stride, workspace),
        Some("EXPONENTIAL") => codec::decode_filter_exp(&mut bytes, count, stride, workspace),
        Some("COLOR") => codec::decode_filter_color(&mut bytes, count, stride, workspace),
        Some(filter) => return Err(format!("its filter is {filter:?}")),
    };
    filtered.map(|()| bytes).map_err(|error| error.to_string())
}
