//! `KHR_draco_mesh_compression`, which compresses primitives.

use std::collections::HashMap;

use draco_core::{DataType, DecodeLimits, DecoderBuffer, ErrorKind, Mesh, MeshDecoder, PointAttribute, PointIndex};
use serde_json::{Value, json};

use super::unpacked::{Unpacked, whole_number};
use crate::io::gltf::json::{DRACO, entries_mut};

/// The bytes of a triangle's indices.
const TRIANGLE_SIZE: usize = 12;

pub(super) fn decode_primitives(json: &mut Value, unpacked: &mut Unpacked<'_>) -> Result<(), String> {
    let Some(mut meshes) = json.get_mut("meshes").map(Value::take) else { return Ok(()) };
    // Meshes that differ only in their material share a stream.
    let mut decoded = HashMap::new();
    for (index, mesh) in meshes.as_array_mut().into_iter().flatten().enumerate() {
        for primitive in entries_mut(mesh, "primitives") {
            let Some(extension) = primitive["extensions"].get(DRACO) else { continue };
            let key = format!("{extension}{}", primitive["attributes"]);
            if !decoded.contains_key(&key) {
                decoded.insert(key.clone(), decode(json, extension, &primitive["attributes"], index, unpacked)?);
            }
            (primitive["indices"], primitive["attributes"]) = decoded[&key].clone();
            primitive["mode"] = json!(4);
        }
    }
    json["meshes"] = meshes;
    Ok(())
}

/// Decodes a primitive into new accessors, and returns its `indices` and `attributes`.
fn decode(
    json: &mut Value,
    extension: &Value,
    attributes: &Value,
    mesh_index: usize,
    unpacked: &mut Unpacked<'_>,
) -> Result<(Value, Value), String> {
    let damaged =
        |cause: &str| format!("the Draco data of mesh {mesh_index} is damaged ({cause}); export the file again");
    let packed = whole_number(&extension["bufferView"]).and_then(|view| unpacked.slice(&json["bufferViews"][view]));
    let packed = packed.ok_or_else(|| damaged("it reaches past the end of its buffer"))?;
    let limits = DecodeLimits::default()
        .with_max_faces((unpacked.bytes_left() / TRIANGLE_SIZE) as u64)
        .with_max_decoded_bytes(unpacked.bytes_left() as u64);
    let mut mesh = Mesh::new();
    MeshDecoder::new().decode(&mut DecoderBuffer::new(packed).with_limits(limits), &mut mesh).map_err(|error| {
        if error.kind() == ErrorKind::LimitExceeded { Unpacked::too_large() } else { damaged(&error.to_string()) }
    })?;
    // Attributes that the primitive does not name took time to decode, so they count too.
    let point_size = (0..mesh.num_attributes()).map(|id| element_size(mesh.attribute(id))).sum();
    unpacked.reserve(mesh.num_points(), point_size)?;
    unpacked.reserve(mesh.num_faces(), TRIANGLE_SIZE)?;

    let mut attributes = attributes.as_object().cloned().ok_or_else(|| damaged("its primitive has no attributes"))?;
    for (name, index) in &mut attributes {
        let Some(id) = extension["attributes"][name].as_u64() else { continue };
        let unreadable = || damaged(&format!("it has no readable {name}"));
        let attribute = id.try_into().ok().and_then(|id| mesh.attribute_by_unique_id(id)).ok_or_else(unreadable)?;
        unpacked.reserve(mesh.num_points(), element_size(attribute))?;
        let is_normalised = whole_number(index).is_some_and(|index| json["accessors"][index]["normalized"] == true);
        let kind = ["SCALAR", "VEC2", "VEC3", "VEC4"].get(usize::from(attribute.num_components()).wrapping_sub(1));
        let accessor = json!({
            "componentType": component_type(attribute.data_type()).ok_or_else(unreadable)?,
            "type": kind.ok_or_else(unreadable)?,
            "count": mesh.num_points(),
            "normalized": is_normalised,
        });
        let view = unpacked.add(in_point_order(attribute, mesh.num_points()).ok_or_else(unreadable)?);
        *index = add_accessor(json, accessor, view);
    }
    let indices = mesh.faces().as_flattened().iter().flat_map(|point| point.0.to_le_bytes()).collect();
    let accessor = json!({ "componentType": 5125, "type": "SCALAR", "count": 3 * mesh.num_faces() });
    Ok((add_accessor(json, accessor, unpacked.add(indices)), attributes.into()))
}

fn element_size(attribute: &PointAttribute) -> usize {
    usize::from(attribute.num_components()) * attribute.data_type().byte_length()
}

/// Draco stores each distinct value once, and glTF one for each point.
fn in_point_order(attribute: &PointAttribute, points: usize) -> Option<Vec<u8>> {
    let (size, stride) = (element_size(attribute), attribute.byte_stride() as usize);
    let mut bytes = Vec::with_capacity(points * size);
    for point in 0..points as u32 {
        let start = (attribute.mapped_index(PointIndex(point)).0 as usize).checked_mul(stride)?;
        bytes.extend(attribute.buffer().data().get(start..)?.get(..size)?);
    }
    Some(bytes)
}

fn component_type(data_type: DataType) -> Option<u32> {
    match data_type {
        DataType::Int8 => Some(5120),
        DataType::Uint8 => Some(5121),
        DataType::Int16 => Some(5122),
        DataType::Uint16 => Some(5123),
        DataType::Uint32 => Some(5125),
        DataType::Float32 => Some(5126),
        _ => None,
    }
}

/// Adds an accessor and its buffer view, and returns the accessor's index.
fn add_accessor(json: &mut Value, mut accessor: Value, view: Value) -> Value {
    let mut push = |key: &str, entry| {
        let list = json[key].as_array_mut()?;
        list.push(entry);
        Some(list.len() - 1)
    };
    accessor["bufferView"] = push("bufferViews", view).into();
    push("accessors", accessor).into()
}
