//! A glTF file's plain JSON: the forms in it that the `gltf` crate refuses, and the extensions that it does not know.

use serde_json::Value;

pub(super) const DRACO: &str = "KHR_draco_mesh_compression";
pub(super) const MESHOPT: [&str; 2] = ["EXT_meshopt_compression", "KHR_meshopt_compression"];

/// The meshopt extension of a buffer or a buffer view.
pub(super) fn meshopt_extension(owner: &Value) -> Option<&Value> {
    MESHOPT.iter().find_map(|name| owner["extensions"].get(name))
}

/// The entries of a list, which may be absent.
pub(super) fn entries_mut<'a>(owner: &'a mut Value, key: &str) -> impl Iterator<Item = &'a mut Value> + use<'a> {
    owner.get_mut(key).and_then(Value::as_array_mut).into_iter().flatten()
}

/// Rewrites the forms that glTF allows, or that exporters write, and that the `gltf` crate refuses.
pub(super) fn normalise(document: &mut Value) {
    for scene in entries_mut(document, "scenes").filter_map(Value::as_object_mut) {
        scene.entry("nodes").or_insert(Value::Array(Vec::new()));
    }
    for channels in entries_mut(document, "animations").filter_map(|clip| clip.get_mut("channels")?.as_array_mut()) {
        channels.retain(|channel| channel["target"].get("node").is_some());
    }
    normalise_integers(document);
    remove_absent_indices(document);
}

/// Turns numbers such as 3.0 into integers, since glTF allows an index to be written so.
fn normalise_integers(value: &mut Value) {
    match value {
        Value::Array(entries) => entries.iter_mut().for_each(normalise_integers),
        Value::Object(entries) => entries.values_mut().for_each(normalise_integers),
        _ => value
            .as_f64()
            .filter(|&number| f64::from(number as u32) == number)
            .into_iter()
            .for_each(|number| *value = (number as u32).into()),
    }
}

/// Early VRM exporters write -1 for an index that is absent.
fn remove_absent_indices(document: &mut Value) {
    let remove = |owner: &mut Value| {
        owner.as_object_mut().into_iter().for_each(|keys| keys.retain(|_, index| index.as_i64() != Some(-1)));
    };
    for key in ["nodes", "skins", "accessors"] {
        entries_mut(document, key).for_each(remove);
    }
    for primitive in entries_mut(document, "meshes").flat_map(|mesh| entries_mut(mesh, "primitives")) {
        remove(primitive);
        primitive.get_mut("attributes").into_iter().for_each(remove);
        entries_mut(primitive, "targets").for_each(remove);
    }
}
