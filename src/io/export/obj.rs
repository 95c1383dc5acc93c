//! The Wavefront OBJ writer: one frame, with an `o` group for each object.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::io::{self, Write};

use super::cache_def::{CacheDef, Object};
use super::encoder::Encoder;
use super::sample::Sample;

pub(super) struct ObjEncoder;

impl Encoder for ObjEncoder {
    fn max_frames(&self) -> u32 {
        1
    }

    fn write_frame(&mut self, out: &mut dyn Write, def: &CacheDef, samples: &[Sample<'_>]) -> io::Result<()> {
        let mut written = Counts::default();
        let mut objects = def.objects.iter().zip(samples);
        objects.try_for_each(|(object, sample)| write_object(out, object, sample.positions, &mut written))
    }

    fn finish(&mut self, _: &mut dyn Write, _: &CacheDef) -> io::Result<()> {
        Ok(())
    }
}

/// The `v` and `vt` lines so far. OBJ's indices count from 1 through the whole file.
#[derive(Default)]
struct Counts {
    vertices: usize,
    texcoords: usize,
}

fn write_object(out: &mut dyn Write, object: &Object, positions: &[[f32; 3]], written: &mut Counts) -> io::Result<()> {
    // A line break ends the name, `#` starts a comment, and `\` continues a line.
    let is_reserved = |c: char| c.is_control() || (c.is_whitespace() && c != ' ') || c == '#' || c == '\\';
    writeln!(out, "o {}", object.name.replace(is_reserved, "_"))?;
    for [x, y, z] in positions {
        writeln!(out, "v {x} {y} {z}")?;
    }
    let texcoords = object.mesh.corner_texcoords();
    let mut texcoord_indices = HashMap::new();
    for [u, v] in texcoords.unwrap_or_default().as_flattened() {
        if let Entry::Vacant(entry) = texcoord_indices.entry([u.to_bits(), v.to_bits()]) {
            written.texcoords += 1;
            entry.insert(written.texcoords);
            writeln!(out, "vt {u} {v}")?;
        }
    }
    let mut groups = object.groups.iter().filter(|group| !group.triangles.is_empty()).peekable();
    for (face, triangle) in object.mesh.triangles().iter().enumerate() {
        if groups.next_if(|group| group.triangles.end as usize == face).is_some()
            && groups.peek().is_none_or(|next| next.triangles.start as usize != face)
        {
            writeln!(out, "g")?;
        }
        if let Some(group) = groups.peek().filter(|group| group.triangles.start as usize == face) {
            // A space would start another group's name.
            writeln!(out, "g {}", group.name.replace(|c| c == ' ' || is_reserved(c), "_"))?;
        }
        write!(out, "f")?;
        for (corner, &vertex) in triangle.iter().enumerate() {
            write!(out, " {}", written.vertices + vertex as usize + 1)?;
            if let Some(texcoords) = texcoords {
                write!(out, "/{}", texcoord_indices[&texcoords[face][corner].map(f32::to_bits)])?;
            }
        }
        writeln!(out)?;
    }
    written.vertices += positions.len();
    Ok(())
}
