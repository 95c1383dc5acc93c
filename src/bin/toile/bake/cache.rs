//! What the sinks that use `toile::export` share: the objects to write, their side files, and the wording of errors.

use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;

use glam::Vec3;
use toile::appearance::{Appearance, Material};
use toile::export::{CacheDef, CacheWriter, ExportError, FaceGroup, Format, Object, Sample};
use toile::{Mesh, Scene, Shape, World};

use super::options::Options;
use super::sink::Frame;
use crate::destination::{Destination, StagedFile};
use crate::failure::{Failure, Outcome};
use crate::view::{Aabb, COLLIDER_COLOUR, collider_mesh, drawable_meshes, drawable_panels};

/// An object `cloth_N` for each of the world's `drawables`, with no appearance.
pub fn cloth_cache_def(world: &World) -> Outcome<CacheDef> {
    let meshes = drawable_meshes(world)?.into_iter().zip(drawable_panels(world)?).enumerate();
    let objects = meshes.map(|(index, (mesh, panels))| {
        let groups = panels.iter().map(|panel| FaceGroup::new(&panel.name, panel.triangles.clone()));
        Object::new(format!("cloth_{index}"), mesh).with_groups(groups)
    });
    Ok(CacheDef::new(objects, world.solver().frame_time))
}

#[derive(Clone, Copy)]
enum Source {
    Drawable(usize),
    Collider(usize),
}

/// The objects of a mesh format, and where a frame has the vertices of each.
pub struct Contents {
    pub def: CacheDef,
    sources: Vec<(Source, Range<usize>)>,
}

impl Contents {
    pub fn new(
        destination: &Destination,
        format: Format,
        options: &Options,
        scene: &Scene,
        world: &World,
    ) -> Outcome<Self> {
        let mut def =
            cloth_cache_def(world)?.with_name(destination.side_file_stem()).with_spool_folder(destination.folder());
        let dress = |object: &mut Object, look: Option<&Appearance>| {
            let as_simulated = |look: &Appearance| look.on_triangles(object.mesh.triangles());
            object.appearance = look.map(|look| if options.keep_source { look.clone() } else { as_simulated(look) });
        };
        let mut wholes = Vec::new();
        for (index, mut object) in def.objects.drain(..).enumerate() {
            dress(&mut object, scene.cloth_appearance(index));
            // Repair drops the second layer of faces with which a single-sided material shows its back.
            object.appearance =
                object.appearance.map(|look| if options.keep_source { look } else { look.double_sided() });
            wholes.push((Source::Drawable(index), object));
        }
        let mut looks = wholes.iter().filter_map(|(_, object)| object.appearance.as_ref());
        let has_materials = looks.any(|look| !look.materials().is_empty());
        for (index, collider) in world.colliders().enumerate().filter(|_| options.with_colliders) {
            let mesh = collider_mesh(&world.collider(collider)?.shape, 1.0);
            let bare = Mesh::new(mesh.positions().to_vec(), mesh.triangles().to_vec())?;
            let mut object = Object::new(format!("collider_{index}"), bare);
            dress(&mut object, scene.collider_appearance(index));
            object.armature = scene.armature(index);
            object.is_rigid = object.armature.is_none();
            // An OBJ file gets no MTL file for this alone.
            if format != Format::Obj || has_materials {
                object.appearance = Some(shaded(object.appearance.take(), &object.mesh));
            }
            wholes.push((Source::Collider(index), object));
        }
        let mut sources = Vec::new();
        for (source, whole) in wholes {
            let all = 0..whole.mesh.positions().len();
            for (object, vertices) in if options.keep_source { whole.source_objects() } else { vec![(whole, all)] } {
                def.objects.push(object);
                sources.push((source, vertices));
            }
        }
        Ok(Self { def, sources })
    }

    /// A plane becomes a square that is wide enough to lie under all of the frame's cloth.
    pub fn write_frame(&self, writer: &mut CacheWriter<impl Write>, frame: &Frame) -> Result<(), ExportError> {
        let cloth = Aabb::of(frame.positions.iter().flatten());
        let planes = frame.colliders.iter().map(|collider| {
            let reach = cloth.radius() + cloth.centre().distance(Vec3::from(collider.def.pose.position()));
            (collider.def.shape == Shape::Plane).then(|| collider_mesh(&Shape::Plane, 2.0 * reach))
        });
        let planes: Vec<_> = planes.collect();
        writer.write_frame(self.sources.iter().zip(&self.def.objects).map(|((source, vertices), object)| {
            match *source {
                Source::Drawable(index) => Sample::new(&frame.positions[index][vertices.clone()])
                    .with_normals(&frame.normals[index][vertices.clone()]),
                Source::Collider(index) => {
                    let collider = &frame.colliders[index];
                    let skinned = collider.skinned.as_ref().map(|all| &all[vertices.clone()]);
                    let still = planes[index].as_ref().unwrap_or(&object.mesh).positions();
                    Sample::new(skinned.unwrap_or(still)).with_pose(collider.def.pose)
                }
            }
        }))
    }
}

/// Gives a collider the hard edges and the colour that pictures give it, where it has none of its own.
fn shaded(look: Option<Appearance>, mesh: &Mesh) -> Appearance {
    let look = look.unwrap_or_else(|| Appearance::new(mesh)).with_default_normals(mesh.positions());
    if !look.materials().is_empty() || look.has_colours() {
        return look;
    }
    let mut material = Material::new("collider");
    material.base_colour[..3].copy_from_slice(&COLLIDER_COLOUR);
    look.with_material(material)
}

/// Completes a cache, and stages its side files.
pub fn finish_with_side_files<W: Write>(
    writer: CacheWriter<W>,
    destination: &Destination,
) -> Outcome<(W, Vec<StagedFile>)> {
    let (mut staged, mut failure) = (Vec::new(), None);
    let out = writer.finish_with_side_files(|name| match destination.side_file(name).create(0) {
        Ok((file, temporary)) => {
            staged.push(temporary);
            Ok(file)
        }
        Err(error) => {
            failure = Some(error);
            Err(io::ErrorKind::Other.into())
        }
    });
    let out = out.map_err(|error| failure.unwrap_or_else(|| export_failure(destination.path(), error)))?;
    Ok((out, staged))
}

/// The command's error for a failure to write the cache at `path`.
pub fn export_failure(path: &Path, error: ExportError) -> Failure {
    match error {
        ExportError::Io { error, .. } => Failure::writing(path, error),
        // `--frames` does not count frame 0. Only the limits of glTF files are within that flag's range.
        ExportError::TooManyFrames { max_frames, .. } => Failure::bad_input(format!(
            "{}: a .glb holds at most {} frames of this scene; bake fewer, or write a .usda or .pc2",
            path.display(),
            max_frames - 1
        )),
        other => Failure::writing(path, other),
    }
}
