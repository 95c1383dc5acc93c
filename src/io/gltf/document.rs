//! A glTF or GLB file's JSON and buffers, and the numbers that its accessors name.

use std::path::{Path, PathBuf};

use base64::Engine;
use gltf::json::accessor::{ComponentType, GenericComponentType, IndexComponentType};
use gltf::json::validation::{Checked, USize64};
use gltf::json::{Accessor, Index, Root, Value, buffer, root::Get};

use crate::error::{Error, Place, Result};
use crate::io::source::FileSource;
use crate::io::text::decode;

/// Extensions that the geometry depends on and that this reader lacks. Other extensions only change appearance.
const UNSUPPORTED_EXTENSIONS: [(&str, &str); 4] = [
    ("KHR_draco_mesh_compression", "Draco compression"),
    ("EXT_meshopt_compression", "meshopt compression"),
    ("KHR_meshopt_compression", "meshopt compression"),
    ("EXT_mesh_gpu_instancing", "GPU instancing"),
];
/// A file's accessors may yield this many numbers, plus four for each byte of its buffers. Accessors can be shared
/// or sparse, so without a limit a small file could exhaust memory.
const BASE_NUMBER_LIMIT: usize = 30_000_000;

pub(super) struct Document {
    pub root: Root,
    pub place: Place,
    /// The paths of the external buffers.
    pub buffer_files: Vec<PathBuf>,
    buffers: Vec<Vec<u8>>,
    numbers_left: std::cell::Cell<usize>,
}

impl Document {
    pub fn load(files: &FileSource, path: &Path, named_at: &Place) -> Result<Self> {
        let (bytes, place) = (files.read(path, named_at)?, Place::whole(path.display()));
        let (json, mut blob) = if bytes.starts_with(b"glTF") {
            let length =
                bytes.get(8..).and_then(<[u8]>::first_chunk).map_or(0, |&length| u32::from_le_bytes(length) as usize);
            let whole = bytes.get(..length).filter(|whole| whole.len() >= 20);
            let whole = whole.ok_or_else(|| place.error("this GLB file is cut short; copy or export it again"))?;
            let glb = gltf::Glb::from_slice(whole)
                .map_err(|error| place.error(format!("this is no glTF 2 binary: {error}; export it again")))?;
            (decode(&glb.json), glb.bin.map(|blob| blob.into_owned()))
        } else {
            (decode(&bytes), None)
        };
        let root = parse(json.trim_end_matches('\0'), &place)?;

        let (mut buffers, mut buffer_files) = (Vec::new(), Vec::new());
        for (index, buffer) in root.buffers.iter().enumerate() {
            buffers.push(match buffer.uri.as_deref() {
                None => blob.take().unwrap_or_default(),
                Some(uri) if uri.starts_with("data:") => {
                    let decoded = uri
                        .split_once(";base64,")
                        .and_then(|(_, text)| base64::prelude::BASE64_STANDARD.decode(text).ok());
                    decoded.ok_or_else(|| {
                        place.error(format!("buffer {index} is not valid base64; export the file again"))
                    })?
                }
                Some(uri) => {
                    let name = percent_encoding::percent_decode_str(uri).decode_utf8_lossy().replace('\\', "/");
                    buffer_files.push(path.with_file_name(name));
                    files.read(&buffer_files[buffer_files.len() - 1], &place)?.into_owned()
                }
            });
        }
        let numbers_left = (BASE_NUMBER_LIMIT + 4 * buffers.iter().map(Vec::len).sum::<usize>()).into();
        Ok(Self { root, place, buffer_files, buffers, numbers_left })
    }

    pub fn malformed(&self, cause: impl std::fmt::Display) -> Error {
        self.place.error(format!("{cause}; export the file again"))
    }

    pub fn get<T>(&self, index: Index<T>, kind: &str) -> Result<&T>
    where
        Root: Get<T>,
    {
        self.root.get(index).ok_or_else(|| self.malformed(format!("it names {kind} {index}, which it does not have")))
    }

    /// An accessor's numbers, and how many make an element. Normalised integers become fractions.
    pub fn numbers(&self, index: Index<Accessor>) -> Result<(Vec<f64>, usize)> {
        let accessor = self.get(index, "accessor")?;
        let malformed = |cause: &str| self.malformed(format!("accessor {index} {cause}"));
        let (Checked::Valid(GenericComponentType(component)), Checked::Valid(shape)) =
            (accessor.component_type, accessor.type_)
        else {
            return Err(malformed("has an unknown type"));
        };
        let (count, width) = (size(accessor.count), shape.multiplicity());
        let left = self.numbers_left.get().checked_sub(count.saturating_mul(width));
        self.numbers_left.set(
            left.ok_or_else(|| malformed("takes the file over its limit of numbers; use fewer vertices or keys"))?,
        );
        let read = |view, offset, component, [count, width]: [usize; 2]| {
            self.read_view(view, offset, component, count, width)
                .ok_or_else(|| malformed("reaches past the end of its buffer"))
        };
        let mut numbers = match accessor.buffer_view {
            Some(view) => read(view, accessor.byte_offset.unwrap_or_default(), component, [count, width])?,
            None => vec![0.0; count * width],
        };
        if let Some(sparse) = &accessor.sparse {
            let Checked::Valid(IndexComponentType(index_type)) = sparse.indices.component_type else {
                return Err(malformed("has an unknown type"));
            };
            let indices =
                read(sparse.indices.buffer_view, sparse.indices.byte_offset, index_type, [size(sparse.count), 1])?;
            let values =
                read(sparse.values.buffer_view, sparse.values.byte_offset, component, [size(sparse.count), width])?;
            for (&target, value) in indices.iter().zip(values.chunks(width)) {
                let element = numbers.chunks_mut(width).nth(target as usize);
                element.ok_or_else(|| malformed("has a sparse index out of range"))?.copy_from_slice(value);
            }
        }
        if let Some(offset) = numbers.iter().position(|number| !number.is_finite()) {
            return Err(malformed(&format!("has {} in element {}", numbers[offset], offset / width)));
        }
        if accessor.normalized && component != ComponentType::F32 {
            let bits =
                8 * component.size() as i32 - i32::from(matches!(component, ComponentType::I8 | ComponentType::I16));
            numbers.iter_mut().for_each(|number| *number = (*number / (2_f64.powi(bits) - 1.0)).max(-1.0));
        }
        Ok((numbers, width))
    }

    /// An accessor's elements, which must have `N` numbers each.
    pub fn vectors<const N: usize>(&self, index: Index<Accessor>) -> Result<Vec<[f32; N]>> {
        let (numbers, width) = self.numbers(index)?;
        if width != N {
            return Err(self.malformed(format!("accessor {index} has {width} numbers an element where {N} are needed")));
        }
        Ok(numbers.as_chunks::<N>().0.iter().map(|element| element.map(|number| number as f32)).collect())
    }

    fn read_view(
        &self,
        view: Index<buffer::View>,
        offset: USize64,
        component: ComponentType,
        count: usize,
        width: usize,
    ) -> Option<Vec<f64>> {
        let view = self.root.get(view)?;
        let bytes = self.buffers.get(view.buffer.value())?.get(size(view.byte_offset.unwrap_or_default())..)?;
        let bytes = bytes.get(..size(view.byte_length))?.get(size(offset)..)?;
        let length = width * component.size();
        let stride = view.byte_stride.map_or(0, |stride| stride.0).max(length);
        if count > 0 && (count - 1).checked_mul(stride)?.checked_add(length)? > bytes.len() {
            return None;
        }
        let number = |bytes: &[u8]| match (component, bytes) {
            (ComponentType::I8, &[byte]) => f64::from(byte as i8),
            (ComponentType::I16, &[a, b]) => i16::from_le_bytes([a, b]).into(),
            (ComponentType::F32, &[a, b, c, d]) => f32::from_le_bytes([a, b, c, d]).into(),
            _ => bytes.iter().rev().fold(0.0, |high, &byte| 256.0 * high + f64::from(byte)),
        };
        Some(
            bytes
                .chunks(stride)
                .take(count)
                .flat_map(|element| element[..length].chunks(component.size()))
                .map(number)
                .collect(),
        )
    }
}

fn size(value: USize64) -> usize {
    value.0.try_into().unwrap_or(usize::MAX)
}

/// Parses by way of plain JSON, to accept forms that glTF allows and the `gltf` crate refuses.
fn parse(json: &str, place: &Place) -> Result<Root> {
    let invalid = |error| place.error(format!("this is not valid glTF 2: {error}; export it again"));
    let mut document: Value = json.parse().map_err(invalid)?;
    let required =
        |extension: &str| document["extensionsRequired"].as_array().is_some_and(|all| all.contains(&extension.into()));
    if let Some((_, name)) = UNSUPPORTED_EXTENSIONS.iter().find(|(extension, _)| required(extension)) {
        return Err(place.error(format!("its meshes have {name}, which Toile does not read; export it without")));
    }
    fn entries<'a>(owner: &'a mut Value, key: &str) -> impl Iterator<Item = &'a mut Value> {
        owner.get_mut(key).and_then(Value::as_array_mut).into_iter().flatten()
    }
    for scene in entries(&mut document, "scenes").filter_map(Value::as_object_mut) {
        scene.entry("nodes").or_insert(Value::Array(Vec::new()));
    }
    for channels in entries(&mut document, "animations").filter_map(|clip| clip.get_mut("channels")?.as_array_mut()) {
        channels.retain(|channel| channel["target"].get("node").is_some());
    }
    normalise_integers(&mut document);
    gltf::json::deserialize::from_value(document).map_err(invalid)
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
