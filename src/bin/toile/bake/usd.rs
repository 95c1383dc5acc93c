//! USD as text: a mesh for each cloth, whose points have a sample a frame.

use std::fmt::Display;
use std::io::{self, Write};
use std::ops::Range;

use toile::Mesh;

use super::spool::Spool;
use super::{Destination, Frame, Sink, Staged};
use crate::failure::Outcome;
use crate::view::Bounds;

pub struct Usd {
    destination: Destination,
    meshes: Vec<Mesh>,
    frame_time: f32,
    /// All cloths' positions in each frame.
    spool: Spool,
    samples: usize,
}

impl Usd {
    pub fn new(destination: &Destination, meshes: &[Mesh], frame_time: f32) -> Outcome<Self> {
        let spool = Spool::beside(destination)?;
        Ok(Self { destination: destination.clone(), meshes: meshes.to_vec(), frame_time, spool, samples: 0 })
    }

    fn write(&self, file: &mut impl Write) -> io::Result<()> {
        let (last, fps) = (self.samples - 1, (1e3 / self.frame_time).round() / 1e3);
        writeln!(file, "#usda 1.0\n(\n    defaultPrim = \"toile\"\n    metersPerUnit = 1\n    upAxis = \"Y\"")?;
        writeln!(
            file,
            "    startTimeCode = 0\n    endTimeCode = {last}\n    framesPerSecond = {fps}\n    timeCodesPerSecond = {fps}\n)"
        )?;
        writeln!(file, "\ndef Xform \"toile\"\n{{")?;
        let mut vertices = 0..0;
        for (index, mesh) in self.meshes.iter().enumerate() {
            vertices = vertices.end..vertices.end + mesh.positions().len();
            writeln!(file, "    def Mesh \"cloth_{index}\"\n    {{")?;
            writeln!(file, "        uniform bool doubleSided = 1\n        uniform token subdivisionScheme = \"none\"")?;
            writeln!(file, "        int[] faceVertexCounts = {}", list(mesh.triangles().iter().map(|_| 3)))?;
            writeln!(file, "        int[] faceVertexIndices = {}", list(mesh.triangles().as_flattened()))?;
            if let Some(texcoords) = mesh.corner_texcoords() {
                let pairs = list(texcoords.as_flattened().iter().map(|[u, v]| format!("({u}, {v})")));
                writeln!(
                    file,
                    "        texCoord2f[] primvars:st = {pairs} (\n            interpolation = \"faceVarying\"\n        )"
                )?;
            }
            self.write_samples(file, "float3[] extent", &vertices, |points| {
                let Bounds { low, high } = Bounds::of(&points);
                vec![low.into(), high.into()]
            })?;
            self.write_samples(file, "point3f[] points", &vertices, |points| points)?;
            writeln!(file, "    }}")?;
        }
        writeln!(file, "}}")
    }

    fn write_samples(
        &self,
        file: &mut impl Write,
        attribute: &str,
        vertices: &Range<usize>,
        value: fn(Vec<[f32; 3]>) -> Vec<[f32; 3]>,
    ) -> io::Result<()> {
        writeln!(file, "        {attribute}.timeSamples = {{")?;
        for sample in 0..self.samples {
            let points = value(self.spool.read_part(sample, vertices.clone())?);
            writeln!(
                file,
                "            {sample}: {},",
                list(points.iter().map(|[x, y, z]| format!("({x}, {y}, {z})")))
            )?;
        }
        writeln!(file, "        }}")
    }
}

fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    format!("[{}]", items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", "))
}

impl Sink for Usd {
    fn add(&mut self, frame: &Frame) -> Outcome {
        self.samples += 1;
        self.spool.push(&frame.positions.concat())
    }

    fn finish(self: Box<Self>) -> Outcome<Vec<Staged>> {
        Ok(vec![self.destination.write(0, |file| self.write(file))?])
    }
}
