//! Finds and checks the files that a mesh's look needs: MTL files and images. A fault in one is a warning.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::mtl;
use super::polygons::Polygons;
use super::source::FileSource;
use super::text::decode;
use crate::appearance::{AlphaMode, Appearance, Image, Material, Pixels, Texture, TextureSlot};
use crate::error::Place;

const MAX_MTL_BYTES: u64 = 16 << 20;
const MAX_IMAGE_BYTES: u64 = 256 << 20;
/// An OBJ file may name this many MTL files.
const MAX_LIBRARIES: usize = 256;
/// The texels that are decoded for one mesh: those of 32 images of 4096². A PNG file expands a thousandfold, so
/// without a limit a small mesh file could take minutes.
const MAX_MESH_TEXELS: u64 = 1 << 29;
/// What looking for an image counts as, so that a mesh has at most 4096.
const TEXELS_PER_IMAGE: u64 = 1 << 17;

/// An embedded image's identity, or 0 and an external one's path.
type ImageKey = (usize, Option<String>);

/// Reads the files beside one mesh file.
pub(crate) struct LookLoader<'a> {
    files: &'a FileSource,
    mesh_path: &'a Path,
    paths_read: &'a mut Vec<PathBuf>,
    warnings: &'a mut Vec<String>,
    /// Each image as checked, and whether it is grey. `None` if it is missing or broken.
    images: HashMap<ImageKey, Option<(Image, bool)>>,
    /// By the identities of a base colour and an opacity map, and the map's channel: the two as one image.
    merged: HashMap<(Option<usize>, usize, usize), Option<Image>>,
    texels_left: u64,
}

impl<'a> LookLoader<'a> {
    pub fn new(
        files: &'a FileSource,
        mesh_path: &'a Path,
        paths_read: &'a mut Vec<PathBuf>,
        warnings: &'a mut Vec<String>,
    ) -> Self {
        Self {
            files,
            mesh_path,
            paths_read,
            warnings,
            images: HashMap::new(),
            merged: HashMap::new(),
            texels_left: MAX_MESH_TEXELS,
        }
    }

    /// A file may be read for a cloth and for its character, and still warns once.
    fn warn(&mut self, warning: String) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    fn place(&self) -> Place {
        Place::whole(self.mesh_path.display())
    }

    /// A path as written, or else its file name in the usual folders: exporters write their own machine's paths.
    fn find(&self, written: &str) -> Option<PathBuf> {
        let folder = self.mesh_path.parent().unwrap_or(Path::new(""));
        let name = written.rsplit(['/', '\\']).next().unwrap_or_default();
        let embedded = format!("{}.fbm/{name}", self.mesh_path.file_stem().unwrap_or_default().to_string_lossy());
        let candidates = [written, name, &format!("textures/{name}"), &embedded];
        let mut paths = candidates.into_iter().map(|candidate| self.files.resolve(folder, candidate));
        paths.find(|path| !name.is_empty() && self.files.exists(path))
    }

    /// Reads the materials that an OBJ file's faces use from its MTL files.
    pub fn read_materials(&mut self, obj: &mut Polygons) {
        if obj.material_indices.is_empty() || obj.material_libraries.is_empty() {
            return;
        }
        let mut libraries: Vec<(usize, &str)> = Vec::new();
        for (line, written) in obj.material_libraries.iter().map(|(line, names)| (*line, names.trim_matches('"'))) {
            if libraries.len() > MAX_LIBRARIES || libraries.iter().any(|&(_, known)| known == written) {
                continue;
            }
            // The line is one name with spaces in it, or several names.
            let is_list = written.split_whitespace().all(|name| name.contains('.')) && self.find(written).is_none();
            let names = if is_list { written.split_whitespace().collect() } else { vec![written] };
            libraries.extend(names.into_iter().map(|name| (line, name)));
        }
        let mut has_all_libraries = true;
        for &(line, written) in libraries.iter().take(MAX_LIBRARIES) {
            let named_at = self.place().on_line(line);
            let beside = self.mesh_path.with_extension("mtl");
            let Some(path) = self.find(written).or(self.files.exists(&beside).then_some(beside)) else {
                let cause = format!("its materials are left out, as {written:?} is missing; put it beside the mesh");
                self.warn(named_at.warning(cause));
                has_all_libraries = false;
                continue;
            };
            if self.paths_read.last() == Some(&path) {
                continue;
            }
            let warning = match self.files.read_limited(&path, MAX_MTL_BYTES, &named_at) {
                Ok(bytes) => {
                    let folder = &written[..written.rfind(['/', '\\']).map_or(0, |slash| slash + 1)];
                    let file = Place::whole(path.display());
                    mtl::parse(&decode(&bytes), &file, folder, &obj.material_indices, &mut obj.materials)
                }
                Err(error) => Some(error.to_string()),
            };
            warning.into_iter().for_each(|warning| self.warn(warning));
            self.paths_read.push(path);
        }
        let undefined = obj.material_indices.iter().filter(|&(_, &index)| obj.materials[index as usize].is_none());
        if let Some(name) = undefined.map(|(name, _)| name).min().filter(|_| has_all_libraries) {
            self.warn(self.place().warning(format!("material {name:?} is in no `mtllib`; export the materials again")));
        }
    }

    /// Reads and checks every texture of an appearance, and leaves out those that are missing or broken.
    pub fn load_textures(mut self, appearance: &mut Appearance) {
        // Embedded images are known by their address, so the originals must outlive the loop.
        let _originals = appearance.materials.clone();
        for material in &mut appearance.materials {
            material.textures.retain(|&slot, texture| match self.load(texture) {
                Some(is_grey) if is_grey && slot == TextureSlot::Normal => {
                    self.leave_out(&texture.image, "holds heights; bake it to a normal map");
                    false
                }
                loaded => loaded.is_some(),
            });
            material.gltf_extensions.textures.retain(|_, texture| self.load(texture).is_some());
            self.merge_opacity(material);
        }
    }

    fn leave_out(&mut self, image: &Image, cause: &str) {
        let name: String = image.name().chars().take(200).collect();
        self.warn(self.place().warning(format!("texture {name:?} is left out: it {cause}")));
    }

    /// Gives a texture its checked image, and tells whether that is grey.
    fn load(&mut self, texture: &mut Texture) -> Option<bool> {
        let path = texture.image.external_path().map(String::from);
        let key = (if path.is_some() { 0 } else { texture.image.identity() }, path);
        if !self.images.contains_key(&key) {
            self.begin_image()?;
            let checked = self.check(&texture.image).map_err(|cause| self.leave_out(&texture.image, &cause));
            self.images.insert(key.clone(), checked.ok());
        }
        let (image, is_grey) = self.images[&key].clone()?;
        texture.image = image;
        Some(is_grey)
    }

    /// Counts one more image against the mesh's limit. Gives `None`, and a warning, if the limit has been reached.
    fn begin_image(&mut self) -> Option<()> {
        let left = self.texels_left.checked_sub(TEXELS_PER_IMAGE);
        self.texels_left = left.unwrap_or(0);
        if left.is_none() {
            let cause = "some textures are left out, as it is over its limit of texels; use fewer or smaller images";
            self.warn(self.place().warning(cause));
        }
        left.map(drop)
    }

    fn check(&mut self, image: &Image) -> Result<(Image, bool), String> {
        let mut image = image.clone();
        if let Some(written) = image.external_path() {
            let path = self.find(written).ok_or("is missing; put it beside the mesh")?;
            let bytes = self.files.read_limited(&path, MAX_IMAGE_BYTES, &self.place());
            let bytes = bytes.map_err(|_| "cannot be read, or is over 256 MiB; check the file")?.into_owned();
            image = Image::embedded(path.file_stem().unwrap_or_default().to_string_lossy(), bytes);
            self.paths_read.push(path);
        }
        let is_grey = self.decode(&image)?.rgba.iter().all(|[red, green, blue, _]| red == green && green == blue);
        Ok((image, is_grey))
    }

    fn decode(&mut self, image: &Image) -> Result<Pixels, String> {
        // A damaged image is charged for the texels that it claims. Reading a byte costs less than a texel.
        let mut texels = 0;
        let pixels = image.try_decode(&mut texels);
        self.texels_left = self.texels_left.saturating_sub(texels.max(image.bytes().len() as u64));
        pixels
    }

    /// Moves an opacity map into the base colour's alpha, where glTF and USD have it.
    fn merge_opacity(&mut self, material: &mut Material) {
        let Some(opacity) = material.textures.remove(&TextureSlot::Opacity) else { return };
        let base = material.textures.get(&TextureSlot::BaseColour);
        let key = (base.map(|base| base.image.identity()), opacity.image.identity(), opacity.channel);
        if !self.merged.contains_key(&key) {
            let merged = self.with_opacity(base.map(|base| &base.image), &opacity);
            self.merged.insert(key, merged);
        }
        if let Some(image) = self.merged[&key].clone() {
            let texture = Texture { image, ..base.unwrap_or(&opacity).clone() };
            material.textures.insert(TextureSlot::BaseColour, texture);
            material.alpha_mode = AlphaMode::Blend;
        }
    }

    /// `None` if the map makes no difference, as when an exporter names an opaque base colour's image for both.
    fn with_opacity(&mut self, base: Option<&Image>, opacity: &Texture) -> Option<Image> {
        self.begin_image()?;
        let mask = self.decode(&opacity.image).ok()?;
        if base == Some(&opacity.image) {
            return (!mask.is_opaque()).then(|| opacity.image.clone());
        }
        let colours = base.map(|base| self.decode(base)).transpose().ok()?;
        let [red, green, blue] = [0, 1, 2].map(|channel| Some((colours.as_ref()?, channel)));
        let alpha = Some((&mask, if mask.is_opaque() { opacity.channel } else { 3 }));
        Some(Pixels::pack([red, green, blue, alpha]))
            .filter(|packed| !packed.is_opaque())
            .map(|packed| packed.encode(base.unwrap_or(&opacity.image).name()))
    }
}
