//! The Wavefront OBJ writer: one frame, with an `o` group for each object, and an MTL file if any has a material.

use std::collections::HashMap;
use std::io::{self, Write};

use super::cache_def::{CacheDef, Object};
use super::encoder::Encoder;
use super::mtl::{mapped_texture, write_material};
use super::names::{UniqueNames, file_stem, obj_name};
use super::sample::Sample;
use super::surface::Surface;
use super::texture_files::TextureFiles;
use crate::appearance::{Face, Material, linear_to_srgb};

pub(super) struct ObjEncoder {
    surfaces: Vec<Surface>,
    /// Each material's name, and then that of the plain one for the faces that have none.
    material_names: Vec<String>,
    /// The MTL file's name and text, if there are materials.
    library: Option<(String, String)>,
    textures: TextureFiles,
}

/// What the file has so far. OBJ's indices count from 1 through the whole file, and a `usemtl` outlasts its object.
#[derive(Default)]
struct Written {
    vertices: usize,
    texcoords: usize,
    normals: usize,
    material: Option<usize>,
}

impl ObjEncoder {
    pub fn new(def: &CacheDef) -> Self {
        let (surfaces, mut materials) = Surface::all(def);
        let mut textures = TextureFiles::new(&def.name, &materials);
        let mut faces = surfaces.iter().flat_map(|surface| surface.appearance.faces());
        if !materials.is_empty() && faces.any(|face| face.material.is_none()) {
            materials.push(Material::new("plain"));
        }
        drop(faces);
        let (mut names, mut text) = (UniqueNames::default(), String::new());
        let material_names: Vec<_> = materials.iter().map(|material| names.claim(&obj_name(&material.name))).collect();
        for (name, material) in material_names.iter().zip(&materials) {
            write_material(&mut text, name, material, &mut textures).expect("a string takes every write");
        }
        let library = (!materials.is_empty()).then(|| (format!("{}.mtl", file_stem(&def.name)), text));
        Self { surfaces, material_names, library, textures }
    }

    fn write_object(
        &self,
        out: &mut dyn Write,
        (object, surface): (&Object, &Surface),
        positions: &[[f32; 3]],
        written: &mut Written,
    ) -> io::Result<()> {
        writeln!(out, "o {}", obj_name(&object.name))?;
        write_vertices(out, surface, positions)?;
        let appearance = &surface.appearance;
        let loops =
            || appearance.faces().flat_map(|face| face.corners.iter().map(move |&corner| (face, corner as usize)));
        let texcoord = |(face, corner): (Face<'_>, usize)| {
            let texture = face.material.and_then(|material| mapped_texture(&appearance.materials()[material as usize]));
            let texcoords = appearance.corners()[corner].texcoords;
            texture.map_or(texcoords[0], |texture| texture.locate(texcoords))
        };
        let texcoords = loops().map(texcoord).take_while(|_| appearance.texcoord_sets > 0);
        let mut texcoords = write_distinct(out, "vt", texcoords, &mut written.texcoords)?.into_iter();
        let normals = surface.normals.as_ref().map(|field| field.at(positions)).unwrap_or_default();
        let normals = loops().map_while(|(_, corner)| normals.get(corner).copied());
        let mut normals = write_distinct(out, "vn", normals, &mut written.normals)?.into_iter();

        let (mut current_group, mut is_first) = (None, true);
        for (face, group) in surface.grouped_faces(object) {
            if group != std::mem::replace(&mut current_group, group) {
                // A space would start another group's name.
                let name = group.map(|group| format!(" {}", obj_name(&object.groups[group].name).replace(' ', "_")));
                writeln!(out, "g{}", name.unwrap_or_default())?;
            }
            let material = surface.material_of(&face).or(self.material_names.len().checked_sub(1));
            if let Some(index) = material.filter(|_| is_first || material != written.material) {
                writeln!(out, "usemtl {}", self.material_names[index])?;
            }
            (written.material, is_first) = (material, false);
            write!(out, "f")?;
            for &corner in face.corners {
                let vertex = written.vertices + appearance.corners()[corner as usize].vertex as usize + 1;
                match (texcoords.next(), normals.next()) {
                    (None, None) => write!(out, " {vertex}"),
                    (Some(texcoord), None) => write!(out, " {vertex}/{texcoord}"),
                    (None, Some(normal)) => write!(out, " {vertex}//{normal}"),
                    (Some(texcoord), Some(normal)) => write!(out, " {vertex}/{texcoord}/{normal}"),
                }?;
            }
            writeln!(out)?;
        }
        written.vertices += positions.len();
        Ok(())
    }
}

impl Encoder for ObjEncoder {
    fn max_frames(&self) -> u32 {
        1
    }

    fn write_frame(&mut self, out: &mut dyn Write, def: &CacheDef, samples: &[Sample<'_>]) -> io::Result<()> {
        if let Some((name, _)) = &self.library {
            writeln!(out, "mtllib {name}")?;
        }
        let mut written = Written::default();
        let mut objects = def.objects.iter().zip(&self.surfaces).zip(samples);
        objects
            .try_for_each(|(object, sample)| self.write_object(out, object, &sample.placed_positions(), &mut written))
    }

    fn finish(&mut self, _: &mut dyn Write, _: &CacheDef) -> io::Result<()> {
        Ok(())
    }

    fn side_files(&self) -> Vec<String> {
        self.library.iter().map(|(name, _)| name.clone()).chain(self.textures.names()).collect()
    }

    fn write_side_file(&mut self, index: usize, out: &mut dyn Write, _: &CacheDef) -> io::Result<()> {
        match &self.library {
            Some((_, text)) if index == 0 => out.write_all(text.as_bytes()),
            _ => self.textures.write(index - 1, out),
        }
    }
}

/// A colour follows its position, in sRGB.
fn write_vertices(out: &mut dyn Write, surface: &Surface, positions: &[[f32; 3]]) -> io::Result<()> {
    if !surface.appearance.has_colours() {
        return positions.iter().try_for_each(|[x, y, z]| writeln!(out, "v {x} {y} {z}"));
    }
    positions.iter().zip(surface.first_corners(positions.len())).try_for_each(|([x, y, z], corner)| {
        let colour = corner.map_or([1.0; 4], |corner| surface.appearance.corners()[corner].colour);
        let [red, green, blue, _] = colour.map(linear_to_srgb);
        writeln!(out, "v {x} {y} {z} {red:.4} {green:.4} {blue:.4}")
    })
}

/// Writes a statement for each distinct vector, and gives the index of every vector.
fn write_distinct<const N: usize>(
    out: &mut dyn Write,
    keyword: &str,
    vectors: impl Iterator<Item = [f32; N]>,
    count: &mut usize,
) -> io::Result<Vec<usize>> {
    let (mut known, mut indices) = (HashMap::new(), Vec::new());
    for vector in vectors {
        let index = *known.entry(vector.map(f32::to_bits)).or_insert(*count + 1);
        if index > *count {
            *count = index;
            writeln!(out, "{keyword} {}", vector.map(|x| x.to_string()).join(" "))?;
        }
        indices.push(index);
    }
    Ok(indices)
}
