//! Vertex animation textures: a still GLB file whose second texture coordinates point at each vertex's texel, and
//! images that hold every frame's offsets and normals. `docs/games.md` has the layout and a shader.

use std::io::{self, Write};

use glam::{Quat, Vec3};
use serde_json::{Value, json};

use super::document::{Document, VERTEX_BUFFER};
use super::materials::Materials;
use super::split_mesh::SplitMesh;
use crate::export::aabb::aabb;
use crate::export::cache_def::CacheDef;
use crate::export::encoder::Encoder;
use crate::export::error::{ExportError, Result};
use crate::export::exr::write_exr;
use crate::export::names::file_stem;
use crate::export::sample::Sample;
use crate::export::spool::Spool;
use crate::export::surface::Surface;

/// Phones commonly take textures of 4096 a side, and desktop GPUs of 16384.
const MAX_WIDTH: usize = 4096;
const MAX_HEIGHT: usize = 16_384;

pub(crate) struct VatEncoder {
    meshes: Vec<SplitMesh>,
    materials: Materials,
    document: Document,
    /// The attributes of each mesh in the first frame.
    shapes: Vec<Value>,
    /// The positions of all meshes in the first frame.
    base: Vec<[f32; 3]>,
    /// The bounds of all frames.
    bounds: Option<[[f32; 3]; 2]>,
    /// The rows of the offsets' image, and those of the normals'.
    spools: [Spool; 2],
    width: usize,
    rows_per_frame: usize,
    frame_count: u32,
    stem: String,
}

impl VatEncoder {
    pub fn new(def: &CacheDef) -> Result<Self> {
        let (document, (surfaces, materials)) = (Document::new(def)?, Surface::all(def));
        let meshes: Vec<_> =
            def.objects.iter().zip(surfaces).map(|(object, surface)| SplitMesh::new(object, surface)).collect();
        let vertex_count: usize = meshes.iter().map(SplitMesh::vertex_count).sum();
        let rows_per_frame = vertex_count.div_ceil(MAX_WIDTH);
        let spool = || Spool::new(def.spool_folder.as_deref()).map_err(ExportError::io);
        Ok(Self {
            meshes,
            materials: Materials::new(materials, [0, 2]),
            document,
            shapes: Vec::new(),
            base: Vec::new(),
            bounds: None,
            spools: [spool()?, spool()?],
            width: vertex_count.div_ceil(rows_per_frame),
            rows_per_frame,
            frame_count: 0,
            stem: file_stem(&def.name),
        })
    }

    fn size(&self) -> [u32; 2] {
        [self.width as u32, self.rows_per_frame as u32 * self.frame_count]
    }

    fn write_normals(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let [width, height] = self.size();
        let mut encoder = png::Encoder::new(out, width, height);
        encoder.set_color(png::ColorType::Rgb);
        let mut writer = encoder.write_header()?;
        let mut rows = writer.stream_writer()?;
        self.spools[1].copy_to(&mut rows)?;
        rows.finish()?;
        Ok(writer.finish()?)
    }
}

impl Encoder for VatEncoder {
    fn max_frames(&self) -> u32 {
        (MAX_HEIGHT / self.rows_per_frame) as u32
    }

    fn write_frame(&mut self, _: &mut dyn Write, _: &CacheDef, samples: &[Sample<'_>]) -> io::Result<()> {
        let (mut positions, mut normals) = (Vec::new(), Vec::new());
        for (mesh, sample) in self.meshes.iter().zip(samples) {
            let ([_, local], rotation) = (mesh.shape(sample), Quat::from_array(sample.pose.rotation()));
            let turned = local.into_iter().map(|normal| (rotation * Vec3::from(normal)).into()).collect();
            let shape = [mesh.gather(&sample.placed_positions()), turned];
            self.shapes.extend((self.frame_count == 0).then(|| self.document.add_shape(&shape)));
            positions.extend_from_slice(&shape[0]);
            normals.extend(shape[1].iter().map(|normal| normal.map(|x| (127.5 * x + 128.0) as u8)));
        }
        if self.frame_count == 0 {
            self.base.clone_from(&positions);
        }
        let bounds = aabb(&positions);
        self.bounds = Some(aabb([bounds, self.bounds.unwrap_or(bounds)].as_flattened()));
        let offset = |(&position, &base): (&[f32; 3], &[f32; 3])| (Vec3::from(position) - Vec3::from(base)).to_array();
        let mut offsets: Vec<_> = positions.iter().zip(&self.base).map(offset).collect();
        offsets.resize(self.width * self.rows_per_frame, [0.0; 3]);
        normals.resize(offsets.len(), [128; 3]);
        self.frame_count += 1;
        self.spools[0].append(bytemuck::cast_slice(&offsets))?;
        self.spools[1].append(normals.as_flattened())
    }

    fn finish(&mut self, out: &mut dyn Write, def: &CacheDef) -> io::Result<()> {
        let ([width, height], document, mut texels) = (self.size(), &mut self.document, 0..);
        for ((mesh, object), attributes) in self.meshes.iter().zip(&def.objects).zip(&mut self.shapes) {
            let centre = |texel: u32| {
                [((texel % width) as f32 + 0.5) / width as f32, ((texel / width) as f32 + 0.5) / height as f32]
            };
            let centres: Vec<_> = texels.by_ref().take(mesh.vertex_count()).map(centre).collect();
            attributes["TEXCOORD_1"] = document.add_floats(&centres, VERTEX_BUFFER).into();
            // glTF allows no gap in the sets.
            if mesh.surface.appearance.texcoord_sets == 0 {
                attributes["TEXCOORD_0"] = attributes["TEXCOORD_1"].clone();
            }
            let primitives = mesh.add_primitives(document, &mut self.materials);
            let mesh = mesh.add_mesh(document, object, &primitives, attributes, &[]);
            document.add_root(json!({ "name": object.name, "mesh": mesh }));
        }
        document.write(out)
    }

    fn side_files(&self) -> Vec<String> {
        ["positions.exr", "normals.png", "vat.json"].map(|ending| format!("{}.{ending}", self.stem)).into()
    }

    fn write_side_file(&mut self, index: usize, out: &mut dyn Write, def: &CacheDef) -> io::Result<()> {
        let ([width, height], files) = (self.size(), self.side_files());
        match index {
            0 => write_exr(out, [width, height], |y, row| {
                self.spools[0].read_at(u64::from(y) * size_of_val(row) as u64, bytemuck::cast_slice_mut(row))
            }),
            1 => self.write_normals(out),
            _ => {
                let [min, max] = self.bounds.unwrap_or_default();
                let layout = json!({
                    "positions": files[0], "normals": files[1], "width": width, "height": height,
                    "frames": self.frame_count, "fps": (1e3 / f64::from(def.frame_time)).round() / 1e3,
                    "rows_per_frame": self.rows_per_frame, "min": min, "max": max,
                });
                writeln!(out, "{layout:#}")
            }
        }
    }
}
