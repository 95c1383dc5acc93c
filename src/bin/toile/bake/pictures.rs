//! PNG and GIF. Frames are spooled to disk and drawn at the end, when the whole motion can be framed.

use std::io::{self, Write};

use clap::Args;
use toile::wgpu::{self, util::DeviceExt};
use toile::{Gpu, Pose, World};

use super::animation::Animation;
use super::spool::Spool;
use super::{Destination, Format, Frame, Sink, Staged, progress_bar};
use crate::failure::{Failure, Outcome};
use crate::view::{Bounds, Camera, ClothVertices, Look, Models, Posed, Renderer, posed_colliders};

/// Viewers slow down a GIF that is faster than 50 frames a second.
const MOST_GIF_FPS: f32 = 30.5;

#[derive(Args, Clone)]
#[group(id = "pictures")]
pub struct Options {
    /// The pictures' size in pixels [default: 960x720, and 640x480 for a .gif]
    #[arg(long, value_name = "WIDTHxHEIGHT", value_parser = parse_size)]
    size: Option<[u32; 2]>,
    /// Where the camera is, in degrees: round from +z towards +x, and above the horizon [default: 30,20]
    #[arg(long, value_name = "AZIMUTH,ELEVATION", value_parser = parse_angles, allow_hyphen_values = true)]
    camera: Option<[f32; 2]>,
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

pub struct Pictures {
    destination: Destination,
    options: Options,
    gpu: Gpu,
    models: Models,
    frame_time: f32,
    /// Every how many frames a picture is taken, if of more than the last.
    stride: Option<u32>,
    /// For each picture: each cloth's positions and normals, then each collider's pose and skinned vertices.
    spool: Spool,
    /// As they start.
    colliders: Vec<Posed>,
    shots: Vec<(u32, Bounds)>,
}

impl Pictures {
    pub fn new(destination: &Destination, options: &Options, gpu: &Gpu, world: &World) -> Outcome<Self> {
        let frame_time = world.solver().frame_time;
        let stride = match destination.format {
            Format::Gif => Some((1.0 / (frame_time * MOST_GIF_FPS)).ceil() as u32),
            _ => destination.is_sequence().then_some(1),
        };
        Ok(Self {
            destination: destination.clone(),
            options: options.clone(),
            gpu: gpu.clone(),
            models: Models::new(&gpu.device, world)?,
            frame_time,
            stride,
            spool: Spool::beside(destination)?,
            colliders: posed_colliders(world)?,
            shots: Vec::new(),
        })
    }

    /// One still camera sees all of the motion, unless the cloth travels so far that it must be followed.
    fn view_of(&self) -> impl Fn(Bounds) -> Bounds + use<> {
        let all = self.shots.iter().fold(Bounds::EMPTY, |all, shot| all.join(shot.1));
        let largest = self.shots.iter().map(|shot| shot.1.radius()).fold(0.0, f32::max);
        move |shot| if all.radius() > 4.0 * largest { Bounds::around(shot.centre(), 0.7 * largest) } else { all }
    }

    /// Rows of RGBA pixels.
    fn draw(&self, renderer: &Renderer, shot: usize, view: Bounds) -> Outcome<Vec<u8>> {
        let vertex_bytes: Vec<u64> = self.models.vertex_counts().map(|count| 12 * count as u64).collect();
        let numbers: Vec<f32> =
            self.spool.read(shot).map_err(|error| Failure::writing(self.destination.path(), error))?;
        let (of_cloths, mut rest) = numbers.split_at(2 * vertex_bytes.iter().sum::<u64>() as usize / size_of::<f32>());
        let contents = bytemuck::cast_slice(of_cloths);
        let usage = wgpu::BufferUsages::VERTEX;
        let buffer =
            self.gpu.device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label: None, contents, usage });
        let mut end = 0;
        let mut next = |size: u64| {
            end += size;
            buffer.slice(end - size..end)
        };
        let cloths: Vec<_> = vertex_bytes
            .iter()
            .map(|&size| ClothVertices { positions: next(size), normals: next(size), pressures: None })
            .collect();
        let mut colliders = self.colliders.clone();
        let mut fill =
            |numbers: &mut [f32]| numbers.copy_from_slice(rest.split_off(..numbers.len()).unwrap_or_default());
        for Posed { def, skinned } in &mut colliders {
            let (mut position, mut rotation) = ([0.0; 3], [0.0; 4]);
            [&mut position[..], &mut rotation, skinned.as_deref_mut().unwrap_or_default().as_flattened_mut()]
                .into_iter()
                .for_each(&mut fill);
            def.pose = Pose::at(position).with_rotation(rotation);
        }

        let mut camera = self.options.camera.map_or_else(Camera::default, Camera::from_angles);
        camera.frame(view, renderer.aspect());
        self.gpu.run(|encoder| {
            renderer.draw(encoder, &camera, &self.models, &cloths, &colliders, Look::default());
            Ok(())
        })?;
        renderer.read_pixels()
    }
}

impl Sink for Pictures {
    fn wants(&self, index: u32, is_last: bool) -> bool {
        is_last || self.stride.is_some_and(|stride| index.is_multiple_of(stride))
    }

    fn add(&mut self, frame: &Frame) -> Outcome {
        let vectors = frame.positions.iter().zip(&frame.normals).flat_map(|(positions, normals)| [positions, normals]);
        let mut numbers: Vec<f32> = vectors.flatten().flatten().copied().collect();
        for Posed { def, skinned } in &frame.colliders {
            numbers.extend(
                def.pose.position().iter().chain(&def.pose.rotation()).chain(skinned.iter().flatten().flatten()),
            );
        }
        self.spool.push(&numbers)?;
        let colliders = self.models.collider_bounds().zip(frame.colliders.iter().map(|collider| collider.def.pose));
        self.shots.push((frame.index, Bounds::of(frame.positions.iter().flatten()).with_nearby(colliders)));
        Ok(())
    }

    fn finish(self: Box<Self>) -> Outcome<Vec<Staged>> {
        let is_gif = self.destination.format == Format::Gif;
        let size = self.options.size.unwrap_or(if is_gif { [640, 480] } else { [960, 720] });
        let renderer = Renderer::new(&self.gpu, size);
        let view_of = self.view_of();
        let draw = |shot: usize| self.draw(&renderer, shot, view_of(self.shots[shot].1));
        let progress = progress_bar("drawing", self.shots.len() as u64);
        let shots = progress.wrap_iter(self.shots.iter().map(|shot| shot.0).enumerate());

        let mut staged = Vec::new();
        if is_gif {
            let samples = (0..5).map(|part| draw(part * (self.shots.len() - 1) / 4)).collect::<Outcome<Vec<_>>>()?;
            let mut animation = Animation::new(&self.destination, size, &samples.concat())?;
            for (shot, index) in shots {
                let next = self.shots.get(shot + 1).map_or(index + self.stride.unwrap_or(1), |next| next.0);
                animation.add(&draw(shot)?, f64::from(next) * f64::from(self.frame_time))?;
            }
            staged.push(animation.finish()?);
        } else {
            for (shot, index) in shots {
                let pixels = draw(shot)?;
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
