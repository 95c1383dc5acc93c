//! A glTF or GLB file's JSON and buffers, and the numbers that its accessors name.

use std::path::{Path, PathBuf};

use base64::Engine;
use gltf::json::accessor::{ComponentType, GenericComponentType, IndexComponentType};
use gltf::json::validation::{Checked, USize64};
use gltf::json::{Accessor, Index, Root, Value, buffer, root::Get};

#[cfg(feature = "gltf-compression")]
use super::compression::decompress;
use super::json::{entries_mut, meshopt_extension, normalise};
use crate::error::{Error, Place, Result};
use crate::io::source::FileSource;
use crate::io::text::decode;

/// A file's accessors may yield this many numbers, plus four for each byte of its buffers as stored.
/// Accessors can be shared
/// or sparse, so without a limit a small file could exhaust memory.
const BASE_NUMBER_LIMIT: usize = 30_000_000;

pub(super) struct Document {
    pub root: Root,
    /// The same as plain JSON, for extensions. It has no `buffers`.
    pub json: Value,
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
        let invalid = |error| place.error(format!("this is not valid glTF 2: {error}; export it again"));
        let mut json: Value = json.trim_end_matches('\0').parse().map_err(invalid)?;
        normalise(&mut json);

        let (mut buffers, mut buffer_files) = (Vec::new(), Vec::new());
        for (index, buffer) in entries_mut(&mut json, "buffers").enumerate() {
            let is_fallback = meshopt_extension(buffer).is_some_and(|extension| extension["fallback"] == true);
            buffers.push(match buffer["uri"].as_str() {
                _ if is_fallback && cfg!(feature = "gltf-compression") => Vec::new(),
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
        let numbers_left = BASE_NUMBER_LIMIT + 4 * buffers.iter().map(Vec::len).sum::<usize>();
        decompress(&mut json, &mut buffers).map_err(|cause| place.error(cause))?;
        json.as_object_mut().map(|keys| keys.remove("buffers"));
        let root = gltf::json::deserialize::from_value(json.clone()).map_err(invalid)?;
        Ok(Self { root, json, place, buffer_files, buffers, numbers_left: numbers_left.into() })
    }

    /// Counts numbers against the file's limit, before they are allocated. `owner` is what yields them.
    pub fn reserve_numbers(&self, count: usize, owner: impl std::fmt::Display) -> Result<()> {
        let over = || {
            self.place.error(format!("{owner} takes the file over its limit of numbers; use fewer vertices or keys"))
        };
        self.numbers_left.set(self.numbers_left.get().checked_sub(count).ok_or_else(over)?);
        Ok(())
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
        self.reserve_numbers(count.saturating_mul(width), format_args!("accessor {index}"))?;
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

    /// The length of all buffers.
    pub fn buffer_bytes(&self) -> usize {
        self.buffers.iter().map(Vec::len).sum()
    }

    pub fn view_bytes(&self, index: usize) -> Option<&[u8]> {
        let view = self.root.buffer_views.get(index)?;
        let bytes = self.buffers.get(view.buffer.value())?.get(size(view.byte_offset.unwrap_or_default())..)?;
        bytes.get(..size(view.byte_length))
    }

    fn read_view(
        &self,
        view: Index<buffer::View>,
        offset: USize64,
        component: ComponentType,
        count: usize,
        width: usize,
    ) -> Option<Vec<f64>> {
        let (bytes, view) = (self.view_bytes(view.value())?.get(size(offset)..)?, self.root.get(view)?);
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

/// Refuses a file that has no uncompressed copy of its meshes.
#[cfg(not(feature = "gltf-compression"))]
fn decompress(json: &mut Value, _: &mut Vec<Vec<u8>>) -> std::result::Result<(), String> {
    use super::json::{DRACO, MESHOPT};
    let is_compression = |name: &&mut Value| **name == DRACO || MESHOPT.iter().any(|meshopt| **name == *meshopt);
    entries_mut(json, "extensionsRequired").find(is_compression).map_or(Ok(()), |name| {
        Err(format!("it needs {name}; build Toile with its `gltf-compression` feature, or export it without"))
    })
}
