//! The image files that OBJ and USD refer to, which lie beside the cache.

use std::io::{self, Write};

use super::names::{UniqueNames, file_name_part, file_stem};
use crate::appearance::{Image, Material, Pixels};

pub(super) struct TextureFiles {
    /// Every image of the cache's materials, with its file's name up to the extension.
    stems: Vec<(Image, String)>,
    /// The files that were asked for: a name, an image, and the one channel of it that the file holds, if so.
    files: Vec<(String, Image, Option<usize>)>,
}

impl TextureFiles {
    /// The names depend on the materials alone, so an OBJ and a USD file of one cache share their textures.
    pub fn new(cache_name: &str, materials: &[Material]) -> Self {
        let (mut stems, mut names) = (Vec::<(Image, String)>::new(), UniqueNames::ignoring_case());
        for image in materials.iter().flat_map(|material| material.textures.values()).map(|texture| &texture.image) {
            if stems.iter().all(|(known, _)| known != image) {
                let name = names.claim(&file_name_part(image.name()));
                stems.push((image.clone(), format!("{}_{name}", file_stem(cache_name))));
            }
        }
        Self { stems, files: Vec::new() }
    }

    /// Asks for a file of one of the materials' images, or of one channel of it, and gives the file's name.
    pub fn add(&mut self, image: &Image, channel: Option<usize>) -> String {
        let (_, stem) = self.stems.iter().find(|(known, _)| known == image).expect("every image has a stem");
        let name = match channel {
            Some(channel) => format!("{stem}.{}.png", ["r", "g", "b", "a"][channel]),
            None => format!("{stem}.{}", if image.is_jpeg() { "jpg" } else { "png" }),
        };
        if self.files.iter().all(|file| file.0 != name) {
            self.files.push((name.clone(), image.clone(), channel));
        }
        name
    }

    pub fn names(&self) -> impl Iterator<Item = String> {
        self.files.iter().map(|file| file.0.clone())
    }

    pub fn write(&self, index: usize, out: &mut dyn Write) -> io::Result<()> {
        let (_, image, channel) = &self.files[index];
        let Some(channel) = *channel else { return out.write_all(image.bytes()) };
        let pixels = image.decode().map_err(io::Error::other)?;
        // Some readers take an opacity map's alpha, and others its grey.
        let source = Some((&pixels, channel));
        out.write_all(Pixels::pack([source, source, source, source.filter(|_| channel == 3)]).encode("").bytes())
    }
}
