//! The sink for `.png` and `.gif`.
//! Frames are spooled to disk and drawn at the end, when the camera can frame the whole motion.

use std::io::{self, Write};

use clap::Args;
use toile::wgpu::{self, util::DeviceExt};
use toile::{Gpu, Pose, Scene, World};

use super::gif::GifWriter;
use super::read_pixels::read_pixels;
use super::sink::{Frame, Sink};
use super::spool::Spool;
use crate::destination::{Destination, OutputKind, StagedFile};
use crate::failure::Outcome;
use crate::progress::progress_bar;
use crate::view::{
    Aabb, Camera, ClothVertices, Colouring, FOLLOW_RATIO, MeshCache, PosedCollider, RenderOptions, Renderer,
    posed_colliders,
};

/// Frames are skipped down to this rate, because viewers slow a GIF that is faster than 50 frames a second.
const MAX_GIF_FPS: f32 = 30.5;

#[derive(Args, Clone)]
pub struct ImageOptions {
    /// The pictures' size in pixels [default: 960x720, and 640x480 for a .gif]
    #[arg(long, value_name = "WIDTHxHEIGHT", value_parser = parse_size)]
    size: Option<[u32; 2]>,
    /// Where the camera is, in degrees: round from +z towards +x, and above the horizon [default: 30,20]
    #[arg(long, value_name = "AZIMUTH,ELEVATION", value_parser = parse_angles, allow_hyphen_values = true)]
    camera: Option<[f32; 2]>,
    /// What the cloth's colour shows: strain from blue to red at 5 %, pressure from blue at 1 Pa to red at 100, crossings in red, or the components of `solver.decomposition`
    #[arg(long, alias = "color", value_name = "fabric|strain|pressure|crossings|components", default_value = "fabric", value_parser = parse_colouring)]
    pub colour: Colouring,
}

fn parse_colouring(text: &str) -> Result<Colouring, &'static str> {
    match text {
        "fabric" => Ok(Colouring::Fabric),
        "strain" => Ok(Colouring::Strain),
        "pressure" => Ok(Colouring::Pressure),
        "crossings" => Ok(Colouring::Crossings),
        "components" => Ok(Colouring::Components),
        _ => Err("the choices are: fabric, strain, pressure, crossings, components"),
    }
}

fn parse_pair<T: std::str::FromStr>(text: &str, separator: char) -> Option<[T; 2]> {
    let (first, second) = text.split_once(separator)?;
    Some([first.trim().parse().ok()?, second.trim().parse().ok()?])
}

fn parse_size(text: &str) -> Result<[u32; 2], &'static str> {
    let size = parse_pair(text, 'x').filter(|size| size.iter().all(|side| (16..=4096).contains(side)));
    size.ok_or("write it like 1280x720, with sides from 16 to 4096")
}

fn parse_angles(text: &str) -> Result<[f32; 2], &'static str> {
    let angles =
        parse_pair::<f32>(text, ',').filter(|[azimuth, elevation]| azimuth.is_finite() && elevation.abs() <= 90.0);
    angles.ok_or("write it like 30,20, with an elevation from -90 to 90")
}

pub struct ImageSink {
    destination: Destination,
    options: ImageOptions,
    gpu: Gpu,
    meshes: MeshCache,
    frame_time: f32,
    /// The number of frames from one image to the next. `None` draws only the last frame.
    stride: Option<u32>,
    /// For each image: each cloth's positions, normals and values, then each collider's pose and skinned vertices.
    spool: Spool,
    /// The colliders in their initial state. Each image overwrites the poses and skinned vertices.
    colliders: Vec<PosedCollider>,
    /// Each image's frame index, and the bounds of its subject.
    images: Vec<(u32, Aabb)>,
}

impl ImageSink {
    pub fn new(
        destination: &Destination,
        options: &ImageOptions,
        gpu: &Gpu,
        scene: &Scene,
        world: &World,
    ) -> Outcome<Self> {
        let frame_time = world.solver().frame_time;
        let stride = match destination.kind {
            OutputKind::Gif => Some((1.0 / (frame_time * MAX_GIF_FPS)).ceil() as u32),
            _ => destination.is_sequence().then_some(1),
        };
        Ok(Self {
            destination: destination.clone(),
            options: options.clone(),
            gpu: gpu.clone(),
            meshes: MeshCache::new(gpu, scene, world)?,
            frame_time,
            stride,
            spool: Spool::beside(destination)?,
            colliders: posed_colliders(world)?,
            images: Vec::new(),
        })
    }

    /// Maps an image's own bounds to the bounds that the camera frames: the whole motion, or a box that follows
    /// the cloth if the cloth travels far.
    fn framing(&self) -> impl Fn(Aabb) -> Aabb + use<> {
        let all = self.images.iter().fold(Aabb::EMPTY, |all, image| all.union(image.1));
        let largest = self.images.iter().map(|image| image.1.radius()).fold(0.0, f32::max);
        move |image| {
            if all.radius() > FOLLOW_RATIO * largest { Aabb::around(image.centre(), 0.7 * largest) } else { all }
        }
    }

    /// Draws one image, as rows of RGBA pixels.
    fn draw(&self, renderer: &Renderer, image: usize, view: Aabb) -> Outcome<Vec<u8>> {
        let vertex_bytes: Vec<u64> = self.meshes.vertex_counts().map(|count| 4 * count as u64).collect();
        let floats = self.spool.read(image)?;
        let (cloth_floats, mut rest) = floats.split_at(7 * self.meshes.vertex_counts().sum::<usize>());
        let contents = bytemuck::cast_slice(cloth_floats);
        let usage = wgpu::BufferUsages::VERTEX | wgpu::BufferUsages::COPY_SRC;
        let buffer =
            self.gpu.device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label: None, contents, usage });
        let mut end = 0;
        let mut next = |size: u64| {
            end += size;
            buffer.slice(end - size..end)
        };
        let cloths: Vec<_> = vertex_bytes
            .iter()
            .map(|&size| ClothVertices { positions: next(3 * size), normals: next(3 * size), values: Some(next(size)) })
            .collect();
        let mut colliders = self.colliders.clone();
        let mut fill = |floats: &mut [f32]| floats.copy_from_slice(rest.split_off(..floats.len()).unwrap_or_default());
        for PosedCollider { def, skinned, .. } in &mut colliders {
            let (mut position, mut rotation) = ([0.0; 3], [0.0; 4]);
            [&mut position[..], &mut rotation, skinned.as_deref_mut().unwrap_or_default().as_flattened_mut()]
                .into_iter()
                .for_each(&mut fill);
            def.pose = Pose::at(position).with_rotation(rotation);
        }

        let mut camera = self.options.camera.map_or_else(Camera::default, Camera::from_angles);
        camera.frame(view, renderer.aspect());
        self.gpu.run(|encoder| {
            renderer.draw(
                encoder,
                &camera,
                &self.meshes,
                &cloths,
                (&colliders, None),
                RenderOptions { colouring: self.options.colour, ..Default::default() },
            );
            Ok(())
        })?;
        read_pixels(&self.gpu, renderer.image().texture())
    }
}

impl Sink for ImageSink {
    fn needs_frame(&self, index: u32, is_last: bool) -> bool {
        is_last || self.stride.is_some_and(|stride| index.is_multiple_of(stride))
    }

    fn add(&mut self, frame: &Frame) -> Outcome {
        let mut floats: Vec<f32> = Vec::new();
        for ((positions, normals), values) in frame.positions.iter().zip(&frame.normals).zip(&frame.values) {
            floats.extend(positions.iter().chain(normals).flatten().chain(values));
        }
        for PosedCollider { def, skinned, .. } in &frame.colliders {
            floats.extend(
                def.pose.position().iter().chain(&def.pose.rotation()).chain(skinned.iter().flatten().flatten()),
            );
        }
        self.spool.push(&floats)?;
        let colliders = self.meshes.collider_bounds().zip(frame.colliders.iter().map(|collider| collider.def.pose));
        self.images.push((frame.index, Aabb::of(frame.positions.iter().flatten()).with_nearby_colliders(colliders)));
        Ok(())
    }

    fn finish(self: Box<Self>) -> Outcome<Vec<StagedFile>> {
        let is_gif = self.destination.kind == OutputKind::Gif;
        let size = self.options.size.unwrap_or(if is_gif { [640, 480] } else { [960, 720] });
        let renderer = Renderer::new(&self.gpu, size);
        let framing = self.framing();
        let draw = |image: usize| self.draw(&renderer, image, framing(self.images[image].1));
        let progress = progress_bar("drawing", self.images.len() as u64, "frames");
        let images = progress.wrap_iter(self.images.iter().map(|image| image.0).enumerate());

        let mut staged = Vec::new();
        if is_gif {
            let samples = (0..5).map(|part| draw(part * (self.images.len() - 1) / 4)).collect::<Outcome<Vec<_>>>()?;
            let mut gif = GifWriter::new(&self.destination, size, &samples.concat())?;
            for (image, index) in images {
                let next = self.images.get(image + 1).map_or(index + self.stride.unwrap_or(1), |next| next.0);
                gif.add(&draw(image)?, f64::from(next) * f64::from(self.frame_time))?;
            }
            staged.push(gif.finish()?);
        } else {
            for (image, index) in images {
                let pixels = draw(image)?;
                staged.push(self.destination.write(index, |file| write_png(file, size, &pixels))?);
            }
        }
        progress.finish_and_clear();
        Ok(staged)
    }
}

fn write_png(file: impl Write, [width, height]: [u32; 2], rgba: &[u8]) -> io::Result<()> {
    let mut encoder = png::Encoder::new(file, width, height);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
    let rgb: Vec<u8> = rgba.chunks_exact(4).flat_map(|pixel| &pixel[..3]).copied().collect();
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&rgb)?;
    Ok(writer.finish()?)
}
