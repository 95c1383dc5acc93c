//! Wavefront OBJ: the simulated triangles on the input's own vertices.

use std::collections::HashMap;
use std::io::{self, Write};

use glam::{Quat, Vec3};
use toile::Mesh;

use super::{Destination, Frame, Sink, Staged};
use crate::failure::Outcome;
use crate::view::{Bounds, Posed, solid};

pub struct Obj {
    destination: Destination,
    meshes: Vec<Mesh>,
    with_colliders: bool,
    staged: Vec<Staged>,
}

impl Obj {
    pub fn new(destination: &Destination, meshes: &[Mesh], with_colliders: bool) -> Self {
        Self { destination: destination.clone(), meshes: meshes.to_vec(), with_colliders, staged: Vec::new() }
    }

    fn write(&self, file: &mut impl Write, frame: &Frame) -> io::Result<()> {
        let mut objects = Objects { file, vertices: 0, texcoords: 0 };
        for (index, (mesh, positions)) in self.meshes.iter().zip(&frame.positions).enumerate() {
            objects.write(&format!("cloth_{index}"), positions, mesh.triangles(), mesh.corner_texcoords())?;
        }
        let cloth = Bounds::of(frame.positions.iter().flatten());
        for (index, Posed { def: collider, skinned }) in
            frame.colliders.iter().enumerate().filter(|_| self.with_colliders)
        {
            let (position, rotation) =
                (Vec3::from(collider.pose.position()), Quat::from_array(collider.pose.rotation()));
            let solid = solid(&collider.shape, 2.0 * (cloth.radius() + cloth.centre().distance(position)));
            let posed: Vec<_> = skinned
                .as_deref()
                .unwrap_or(solid.positions())
                .iter()
                .map(|&point| (position + rotation * Vec3::from(point)).into())
                .collect();
            objects.write(&format!("collider_{index}"), &posed, solid.triangles(), None)?;
        }
        Ok(())
    }
}

/// Indices run on from one object to the next.
struct Objects<'a, W> {
    file: &'a mut W,
    vertices: usize,
    texcoords: usize,
}

impl<W: Write> Objects<'_, W> {
    fn write(
        &mut self,
        name: &str,
        positions: &[[f32; 3]],
        triangles: &[[u32; 3]],
        texcoords: Option<&[[[f32; 2]; 3]]>,
    ) -> io::Result<()> {
        writeln!(self.file, "o {name}")?;
        for [x, y, z] in positions {
            writeln!(self.file, "v {x} {y} {z}")?;
        }
        let mut numbers = HashMap::new();
        for [u, v] in texcoords.unwrap_or_default().as_flattened() {
            if let std::collections::hash_map::Entry::Vacant(new) = numbers.entry([u.to_bits(), v.to_bits()]) {
                self.texcoords += 1;
                new.insert(self.texcoords);
                writeln!(self.file, "vt {u} {v}")?;
            }
        }
        for (face, triangle) in triangles.iter().enumerate() {
            write!(self.file, "f")?;
            for (corner, &vertex) in triangle.iter().enumerate() {
                write!(self.file, " {}", self.vertices + vertex as usize + 1)?;
                if let Some(texcoords) = texcoords {
                    write!(self.file, "/{}", numbers[&texcoords[face][corner].map(f32::to_bits)])?;
                }
            }
            writeln!(self.file)?;
        }
        self.vertices += positions.len();
        Ok(())
    }
}

impl Sink for Obj {
    fn wants(&self, _: u32, is_last: bool) -> bool {
        is_last || self.destination.is_sequence()
    }

    fn add(&mut self, frame: &Frame) -> Outcome {
        let staged = self.destination.write(frame.index, |file| self.write(file, frame))?;
        self.staged.push(staged);
        Ok(())
    }

    fn finish(self: Box<Self>) -> Outcome<Vec<Staged>> {
        Ok(self.staged)
    }
}
