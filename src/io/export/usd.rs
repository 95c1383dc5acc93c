//! The USD text writer: a `Mesh` prim for each object, whose points have a time sample for each frame.

use std::collections::HashSet;
use std::fmt::Display;
use std::io::{self, Write};
use std::ops::Range;

use super::aabb::aabb;
use super::cache_def::{CacheDef, FaceGroup, Object};
use super::encoder::Encoder;
use super::error::{ExportError, Result};
use super::sample::Sample;
use super::spool::Spool;
use crate::mesh::Mesh;

/// The file lists all frames of one object before the next object, so frames are spooled.
pub(super) struct UsdaEncoder {
    /// The positions of all objects, frame after frame.
    spool: Spool,
    vertices_per_frame: usize,
    frame_count: u32,
}

impl UsdaEncoder {
    pub fn new(def: &CacheDef) -> Result<Self> {
        let spool = Spool::new(def.spool_folder.as_deref()).map_err(ExportError::io)?;
        Ok(Self { spool, vertices_per_frame: def.objects.iter().map(Object::vertex_count).sum(), frame_count: 0 })
    }

    /// Writes an attribute whose `value` in each frame is computed from a range of that frame's positions.
    fn write_time_samples(
        &mut self,
        out: &mut dyn Write,
        attribute: &str,
        vertices: &Range<usize>,
        value: fn(Vec<[f32; 3]>) -> Vec<[f32; 3]>,
    ) -> io::Result<()> {
        writeln!(out, "        {attribute}.timeSamples = {{")?;
        for frame in 0..self.frame_count {
            let first_vertex = u64::from(frame) * self.vertices_per_frame as u64 + vertices.start as u64;
            let mut points = vec![[0.0; 3]; vertices.len()];
            self.spool.read_at(first_vertex * size_of::<[f32; 3]>() as u64, bytemuck::cast_slice_mut(&mut points))?;
            let tuples = list(value(points).iter().map(|[x, y, z]| format!("({x}, {y}, {z})")));
            writeln!(out, "            {frame}: {tuples},")?;
        }
        writeln!(out, "        }}")
    }
}

impl Encoder for UsdaEncoder {
    fn write_frame(&mut self, _: &mut dyn Write, _: &CacheDef, samples: &[Sample<'_>]) -> io::Result<()> {
        self.frame_count += 1;
        samples.iter().try_for_each(|sample| self.spool.append(bytemuck::cast_slice(sample.positions)))
    }

    fn finish(&mut self, out: &mut dyn Write, def: &CacheDef) -> io::Result<()> {
        let (last, fps) = (self.frame_count - 1, (1e3 / def.frame_time).round() / 1e3);
        writeln!(out, "#usda 1.0\n(\n    defaultPrim = \"toile\"\n    metersPerUnit = 1\n    upAxis = \"Y\"")?;
        writeln!(out, "    startTimeCode = 0\n    endTimeCode = {last}")?;
        writeln!(out, "    framesPerSecond = {fps}\n    timeCodesPerSecond = {fps}\n)")?;
        writeln!(out, "\ndef Xform \"toile\"\n{{")?;
        let (mut vertices, mut prim_names) = (0..0, HashSet::new());
        for object in &def.objects {
            vertices = vertices.end..vertices.end + object.vertex_count();
            writeln!(out, "    def Mesh \"{}\"\n    {{", unique_identifier(&object.name, &mut prim_names))?;
            write_topology(out, &object.mesh)?;
            self.write_time_samples(out, "float3[] extent", &vertices, |points| aabb(&points).into())?;
            self.write_time_samples(out, "point3f[] points", &vertices, |points| points)?;
            write_groups(out, &object.groups)?;
            writeln!(out, "    }}")?;
        }
        writeln!(out, "}}")
    }
}

fn write_topology(out: &mut dyn Write, mesh: &Mesh) -> io::Result<()> {
    writeln!(out, "        uniform bool doubleSided = 1\n        uniform token subdivisionScheme = \"none\"")?;
    writeln!(out, "        int[] faceVertexCounts = {}", list(mesh.triangles().iter().map(|_| 3)))?;
    writeln!(out, "        int[] faceVertexIndices = {}", list(mesh.triangles().as_flattened()))?;
    if let Some(texcoords) = mesh.corner_texcoords() {
        let pairs = list(texcoords.as_flattened().iter().map(|[u, v]| format!("({u}, {v})")));
        writeln!(out, "        texCoord2f[] primvars:st = {pairs} (")?;
        writeln!(out, "            interpolation = \"faceVarying\"\n        )")?;
    }
    Ok(())
}

fn write_groups(out: &mut dyn Write, groups: &[FaceGroup]) -> io::Result<()> {
    let mut prim_names = HashSet::new();
    for group in groups {
        writeln!(out, "        def GeomSubset \"{}\"\n        {{", unique_identifier(&group.name, &mut prim_names))?;
        writeln!(
            out,
            "            uniform token elementType = \"face\"\n            uniform token familyName = \"groups\""
        )?;
        writeln!(out, "            int[] indices = {}\n        }}", list(group.triangles.clone()))?;
    }
    Ok(())
}

/// A prim's name must be an identifier, and differ from the names of its siblings, which are in `taken`.
fn unique_identifier(name: &str, taken: &mut HashSet<String>) -> String {
    let prefix = if name.is_empty() || name.starts_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
    let stem = format!("{prefix}{}", name.replace(|c: char| !c.is_ascii_alphanumeric(), "_"));
    let (mut identifier, mut suffix) = (stem.clone(), 0);
    while !taken.insert(identifier.clone()) {
        suffix += 1;
        identifier = format!("{stem}_{suffix}");
    }
    identifier
}

fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    format!("[{}]", items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", "))
}
