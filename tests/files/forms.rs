//! One mesh, written in each format and in the ways that programs differ.

pub struct RawMesh {
    pub positions: Vec<[f32; 3]>,
    pub triangles: Vec<[u32; 3]>,
}

impl RawMesh {
    pub fn random(random: &mut fastrand::Rng) -> Self {
        let count = random.u32(3..12);
        let positions = (0..count).map(|_| [(); 3].map(|()| (random.f32() - 0.5) * 10_f32.powi(random.i32(-5..3))));
        let positions = positions.collect();
        Self { positions, triangles: (0..random.usize(1..9)).map(|_| [(); 3].map(|()| random.u32(..count))).collect() }
    }

    pub fn corners(&self) -> impl Iterator<Item = [[f32; 3]; 3]> {
        self.triangles.iter().map(|triangle| triangle.map(|vertex| self.positions[vertex as usize]))
    }

    /// The mesh as a file of each format, with the file's extension.
    pub fn files(&self, random: &mut fastrand::Rng) -> Vec<(&'static str, Vec<u8>)> {
        let texts = [("obj", self.obj(random)), ("PLY", self.text_ply(random)), ("stl", self.text_stl(random))];
        let texts = texts.map(|(extension, text)| (extension, encode_randomly(&text, random)));
        let binaries = [("ply", self.binary_ply(random.bool())), ("STL", self.binary_stl())];
        texts.into_iter().chain(binaries).collect()
    }

    fn obj(&self, random: &mut fastrand::Rng) -> String {
        let mut text = "# étoffe\nmtllib gone.mtl\no a name\nvt 0 0\nvn 0 1 0\n".to_owned();
        self.positions.iter().for_each(|&position| text += &format!("v {} 1 0 0\n", format_position(position, random)));
        for triangle in &self.triangles {
            let back = if random.bool() { self.positions.len() as i64 } else { -1 };
            let tail = ["", "/1", "//1", "/1/1"][random.usize(..4)];
            let [a, b, c] = triangle.map(|vertex| format!("{}{tail}", i64::from(vertex) - back));
            text += &format!("f {a}\t{b} \\\n {c}\n");
        }
        text
    }

    fn ply_header(&self, format: &str) -> String {
        let (vertices, faces) = (self.positions.len(), self.triangles.len());
        format!(
            "ply\nformat {format} 1.0\ncomment étoffe\nelement vertex {vertices}\nproperty float x\nproperty float32 y\n\
             property double z\nproperty short other\nelement face {faces}\nproperty list uchar int vertex_indices\nend_header\n"
        )
    }

    fn text_ply(&self, random: &mut fastrand::Rng) -> String {
        let vertices = self.positions.iter().map(|&position| format!("{} -7\n", format_position(position, random)));
        let faces = self.triangles.iter().map(|[a, b, c]| format!("3 {a} {b} {c}\n"));
        self.ply_header("ascii") + &vertices.chain(faces).collect::<String>()
    }

    fn binary_ply(&self, is_big: bool) -> Vec<u8> {
        let mut bytes = self.ply_header(if is_big { "binary_big_endian" } else { "binary_little_endian" }).into_bytes();
        let mut add = |little: &[u8]| if is_big { bytes.extend(little.iter().rev()) } else { bytes.extend(little) };
        for &[x, y, z] in &self.positions {
            [&x.to_le_bytes()[..], &y.to_le_bytes(), &f64::from(z).to_le_bytes(), &[0xf9, 0xff]]
                .into_iter()
                .for_each(&mut add);
        }
        for triangle in &self.triangles {
            add(&[3]);
            triangle.iter().for_each(|vertex| add(&vertex.to_le_bytes()));
        }
        bytes
    }

    fn text_stl(&self, random: &mut fastrand::Rng) -> String {
        let facets = self.corners().map(|corners| {
            let vertices = corners.map(|corner| format!("  vertex {}\n", format_position(corner, random))).concat();
            format!("facet normal 0 0 0\n outer loop\n{vertices} endloop\nendfacet\n")
        });
        format!("solid étoffe\n{}endsolid\n", facets.collect::<String>())
    }

    fn binary_stl(&self) -> Vec<u8> {
        let header =
            [format!("{:80}", "solid in name only").as_bytes(), &(self.triangles.len() as u32).to_le_bytes()].concat();
        let facet = |corners: [[f32; 3]; 3]| [&[0; 12][..], bytemuck::cast_slice(&corners), &[0; 2]].concat();
        header.into_iter().chain(self.corners().flat_map(facet)).collect()
    }
}

fn format_position(position: [f32; 3], random: &mut fastrand::Rng) -> String {
    let text = position
        .map(|x| if random.bool() { format!("{x}") } else { format!("{x:E}") })
        .join([" ", "\t"][random.usize(..2)]);
    if random.bool() { text.replace('.', ",") } else { text }
}

/// Encodes text in a random encoding, with random line ends, and perhaps without the final line end.
pub fn encode_randomly(text: &str, random: &mut fastrand::Rng) -> Vec<u8> {
    let text =
        if random.bool() { text.trim_end() } else { text }.replace('\n', ["\n", "\r\n", "\r"][random.usize(..3)]);
    let marked = format!("\u{feff}{text}");
    match random.u8(..5) {
        0 => text.into(),
        1 => marked.into(),
        2 => text.chars().map(|letter| letter as u8).collect(),
        3 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        _ => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    }
}
