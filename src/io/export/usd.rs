//! The USD text writer: a `Mesh` prim for each object, whose points have a time sample for each frame.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{self, Write};

use super::aabb::aabb;
use super::cache_def::{CacheDef, Object};
use super::encoder::Encoder;
use super::error::{ExportError, Result};
use super::names::{UniqueNames, identifier};
use super::pose_track::PoseTrack;
use super::sample::Sample;
use super::spool::Spool;
use super::surface::Surface;
use super::texture_files::TextureFiles;
use super::usd_material::{TEXCOORD_PRIMVARS, write_material};
use crate::appearance::Corner;

const BINDING_API: &str = "(prepend apiSchemas = [\"MaterialBindingAPI\"])";

struct Prim {
    name: String,
    surface: Surface,
    poses: PoseTrack,
    points: Points,
}

enum Points {
    /// Those of a rigid object's first frame.
    Constant(Vec<[f32; 3]>),
    /// The index of the first among a spooled frame's.
    Spooled(usize),
}

/// The file lists all frames of one object before the next object, so frames are spooled.
pub(super) struct UsdaEncoder {
    prims: Vec<Prim>,
    frames: Frames,
    /// The text of the scope that holds the materials, and each one's path.
    materials: (String, Vec<String>),
    textures: TextureFiles,
}

/// The positions of all objects that deform, frame after frame.
struct Frames {
    spool: Spool,
    vertices_per_frame: usize,
    count: u32,
}

impl UsdaEncoder {
    pub fn new(def: &CacheDef) -> Result<Self> {
        let spool = Spool::new(def.spool_folder.as_deref()).map_err(ExportError::io)?;
        let (mut frames, mut names) = (Frames { spool, vertices_per_frame: 0, count: 0 }, UniqueNames::default());
        let (surfaces, materials) = Surface::all(def);
        let prim = |(object, surface): (&Object, Surface)| {
            let first = frames.vertices_per_frame;
            frames.vertices_per_frame += if object.is_rigid { 0 } else { object.vertex_count() };
            let points = if object.is_rigid { Points::Constant(Vec::new()) } else { Points::Spooled(first) };
            Prim { name: names.claim(&identifier(&object.name)), surface, poses: PoseTrack::default(), points }
        };
        let prims = def.objects.iter().zip(surfaces).map(prim).collect();

        let (scope, mut names) = (names.claim("materials"), UniqueNames::default());
        let (mut textures, mut text, mut paths) = (TextureFiles::new(&def.name, &materials), String::new(), Vec::new());
        for material in &materials {
            let path = format!("/toile/{scope}/{}", names.claim(&identifier(&material.name)));
            write_material(&mut text, &path, material, &mut textures).expect("a string takes every write");
            paths.push(path);
        }
        let text = if text.is_empty() { text } else { format!("    def Scope \"{scope}\"\n    {{\n{text}    }}\n") };
        Ok(Self { prims, frames, materials: (text, paths), textures })
    }
}

impl Frames {
    /// Writes an attribute whose `value` in each frame is computed from an object's points in that frame.
    fn write(
        &mut self,
        out: &mut dyn Write,
        attribute: &str,
        (points, count): (&Points, usize),
        value: impl Fn(&[[f32; 3]]) -> Vec<[f32; 3]>,
    ) -> io::Result<()> {
        let first = match points {
            Points::Constant(points) => return writeln!(out, "        {attribute} = {}", tuples(value(points))),
            Points::Spooled(first) => *first as u64,
        };
        writeln!(out, "        {attribute}.timeSamples = {{")?;
        let mut points = vec![[0.0; 3]; count];
        for frame in 0..self.count {
            let first_vertex = u64::from(frame) * self.vertices_per_frame as u64 + first;
            self.spool.read_at(first_vertex * size_of::<[f32; 3]>() as u64, bytemuck::cast_slice_mut(&mut points))?;
            writeln!(out, "            {frame}: {},", tuples(value(&points)))?;
        }
        writeln!(out, "        }}")
    }
}

impl Encoder for UsdaEncoder {
    fn write_frame(&mut self, _: &mut dyn Write, _: &CacheDef, samples: &[Sample<'_>]) -> io::Result<()> {
        self.frames.count += 1;
        for (prim, sample) in self.prims.iter_mut().zip(samples) {
            prim.poses.push(sample.pose);
            match &mut prim.points {
                Points::Constant(points) if points.is_empty() => points.extend(sample.positions),
                Points::Constant(_) => {}
                Points::Spooled(_) => self.frames.spool.append(bytemuck::cast_slice(sample.positions))?,
            }
        }
        Ok(())
    }

    fn finish(&mut self, out: &mut dyn Write, def: &CacheDef) -> io::Result<()> {
        let (last, fps) = (self.frames.count - 1, (1e3 / def.frame_time).round() / 1e3);
        writeln!(out, "#usda 1.0\n(\n    defaultPrim = \"toile\"\n    metersPerUnit = 1\n    upAxis = \"Y\"")?;
        writeln!(out, "    startTimeCode = 0\n    endTimeCode = {last}")?;
        writeln!(out, "    framesPerSecond = {fps}\n    timeCodesPerSecond = {fps}\n)")?;
        writeln!(out, "\ndef Xform \"toile\"\n{{")?;
        for (object, Prim { name, surface, poses, points }) in def.objects.iter().zip(&self.prims) {
            let mut subsets = BTreeMap::<_, Vec<_>>::new();
            for (index, face) in surface.appearance.faces().enumerate() {
                subsets.entry(surface.material_of(&face).map(|at| &self.materials.1[at])).or_default().push(index);
            }
            let only_material = subsets.keys().next().copied().flatten().filter(|_| subsets.len() == 1);
            let api = only_material.map(|_| format!(" {BINDING_API}")).unwrap_or_default();
            writeln!(out, "    def Mesh \"{name}\"{api}\n    {{")?;
            write_topology(out, surface, object.vertex_count())?;
            write_poses(out, poses)?;
            let points = (points, object.vertex_count());
            self.frames.write(out, "float3[] extent", points, |points| aabb(points).into())?;
            self.frames.write(out, "point3f[] points", points, <[_]>::to_vec)?;
            if let Some(field) = &surface.normals {
                let (interpolation, corners) = primvar_corners(surface, object.vertex_count(), |corner| corner.normal);
                writeln!(out, "        normal3f[] normals (interpolation = \"{interpolation}\")")?;
                self.frames.write(out, "normal3f[] normals", points, |points| {
                    let normals = field.at(points);
                    corners.iter().map(|corner| corner.map_or([0.0, 1.0, 0.0], |corner| normals[corner])).collect()
                })?;
            }
            match only_material {
                Some(path) => writeln!(out, "        rel material:binding = <{path}>")?,
                None if subsets.len() > 1 => {
                    writeln!(out, "        uniform token subsetFamily:materialBind:familyType = \"nonOverlapping\"")?;
                }
                None => {}
            }
            let mut names = UniqueNames::default();
            write_groups(out, object, surface, &mut names)?;
            for (path, faces) in subsets.iter().filter(|_| only_material.is_none()) {
                let Some(path) = path else { continue };
                write_subset(out, &names.claim(path.rsplit('/').next().unwrap_or_default()), Some(path), faces)?;
            }
            writeln!(out, "    }}")?;
        }
        writeln!(out, "{}}}", self.materials.0)
    }

    fn side_files(&self) -> Vec<String> {
        self.textures.names().collect()
    }

    fn write_side_file(&mut self, index: usize, out: &mut dyn Write, _: &CacheDef) -> io::Result<()> {
        self.textures.write(index, out)
    }
}

fn write_topology(out: &mut dyn Write, surface: &Surface, vertex_count: usize) -> io::Result<()> {
    let appearance = &surface.appearance;
    let corners =
        || appearance.faces().flat_map(|face| face.corners).map(|&corner| appearance.corners()[corner as usize]);
    writeln!(out, "        uniform bool doubleSided = 1\n        uniform token subdivisionScheme = \"none\"")?;
    writeln!(out, "        int[] faceVertexCounts = {}", list(appearance.faces().map(|face| face.corners.len())))?;
    writeln!(out, "        int[] faceVertexIndices = {}", list(corners().map(|corner| corner.vertex)))?;
    let mut primvar = |declaration: &str, values: String, interpolation: &str| {
        writeln!(out, "        {declaration} = {values} (\n            interpolation = \"{interpolation}\"\n        )")
    };
    for (set, name) in TEXCOORD_PRIMVARS.iter().enumerate().take(appearance.texcoord_sets) {
        let pairs = list(corners().map(|corner| corner.texcoords[set]).map(|[u, v]| format!("({u}, {v})")));
        primvar(&format!("texCoord2f[] primvars:{name}"), pairs, "faceVarying")?;
    }
    if appearance.has_colours() {
        let (interpolation, corners) = primvar_corners(surface, vertex_count, |corner| corner.colour);
        let colours =
            corners.iter().map(|corner| corner.map_or([1.0; 4], |corner| appearance.corners()[corner].colour));
        let rgb = colours.clone().map(|[red, green, blue, _]| [red, green, blue]);
        primvar("color3f[] primvars:displayColor", tuples(rgb), interpolation)?;
        if colours.clone().any(|colour| colour[3] < 1.0) {
            primvar("float[] primvars:displayOpacity", list(colours.map(|colour| colour[3])), interpolation)?;
        }
    }
    Ok(())
}

/// A primvar's interpolation, and the corner that gives each of its elements: one for each vertex if that is enough.
fn primvar_corners<T: PartialEq>(
    surface: &Surface,
    vertex_count: usize,
    value: impl Fn(&Corner) -> T,
) -> (&'static str, Vec<Option<usize>>) {
    let (corners, firsts) = (surface.appearance.corners(), surface.first_corners(vertex_count));
    let loops = surface.appearance.faces().flat_map(|face| face.corners).map(|&corner| corner as usize);
    let first_value = |corner: &Corner| firsts[corner.vertex as usize].map(|first| value(&corners[first]));
    if loops.clone().all(|corner| first_value(&corners[corner]) == Some(value(&corners[corner]))) {
        return ("vertex", firsts);
    }
    ("faceVarying", loops.map(Some).collect())
}

fn write_poses(out: &mut dyn Write, track: &PoseTrack) -> io::Result<()> {
    if track.is_identity() {
        return Ok(());
    }
    let mut write = |attribute: &str, values: Vec<String>| {
        if let [only] = &values[..] {
            return writeln!(out, "        {attribute} = {only}");
        }
        writeln!(out, "        {attribute}.timeSamples = {{")?;
        values.iter().enumerate().try_for_each(|(frame, value)| writeln!(out, "            {frame}: {value},"))?;
        writeln!(out, "        }}")
    };
    write(
        "float3 xformOp:translate",
        track.translations().iter().map(|[x, y, z]| format!("({x}, {y}, {z})")).collect(),
    )?;
    write(
        "quatf xformOp:orient",
        track.rotations().iter().map(|[x, y, z, w]| format!("({w}, {x}, {y}, {z})")).collect(),
    )?;
    writeln!(out, "        uniform token[] xformOpOrder = [\"xformOp:translate\", \"xformOp:orient\"]")
}

fn write_groups(out: &mut dyn Write, object: &Object, surface: &Surface, names: &mut UniqueNames) -> io::Result<()> {
    let mut members = vec![Vec::new(); object.groups.len()];
    for (face, (_, group)) in surface.grouped_faces(object).enumerate() {
        group.into_iter().for_each(|group| members[group].push(face));
    }
    let mut groups = object.groups.iter().zip(&members);
    groups.try_for_each(|(group, faces)| write_subset(out, &names.claim(&identifier(&group.name)), None, faces))
}

/// The faces of a material, given by its path, or of a group.
fn write_subset(out: &mut dyn Write, name: &str, material: Option<&str>, faces: &[usize]) -> io::Result<()> {
    let (api, family) = material.map_or((String::new(), "groups"), |_| (format!(" {BINDING_API}"), "materialBind"));
    writeln!(
        out,
        "        def GeomSubset \"{name}\"{api}\n        {{\n            uniform token elementType = \"face\""
    )?;
    writeln!(out, "            uniform token familyName = \"{family}\"")?;
    material.into_iter().try_for_each(|path| writeln!(out, "            rel material:binding = <{path}>"))?;
    writeln!(out, "            int[] indices = {}\n        }}", list(faces))
}

fn tuples(vectors: impl IntoIterator<Item = [f32; 3]>) -> String {
    list(vectors.into_iter().map(|[x, y, z]| format!("({x}, {y}, {z})")))
}

fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    format!("[{}]", items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", "))
}
