//! Builds small FBX files, as text or binary.

use crate::gltf_builder::square;

/// FBX's unit of time, in a second.
const TICKS: f64 = 46_186_158_000.0;

#[derive(Clone)]
pub enum Field {
    Integer(i64),
    Number(f64),
    Text(String),
    Bytes(Vec<u8>),
    Integers(Vec<i64>),
    Numbers(Vec<f64>),
    /// A deflated array of doubles that claims this count. Only a binary file can hold it.
    Deflated(u32, Vec<u8>),
}

use Field::{Bytes, Deflated, Integer, Integers, Number, Numbers, Text};

#[derive(Clone)]
pub struct Record(pub &'static str, pub Vec<Field>, pub Vec<Record>);

pub fn leaf(name: &'static str, field: Field) -> Record {
    Record(name, vec![field], Vec::new())
}

pub fn text(name: &'static str, value: &str) -> Record {
    leaf(name, Text(value.into()))
}

pub fn properties(values: &[(&str, &[f64])]) -> Record {
    let property = |&(name, numbers): &(&str, &[f64])| {
        let kind = if numbers.len() == 3 { "Vector3D" } else { "double" };
        let head = [name, kind, "", "A"].map(|word| Text(word.into()));
        Record("P", head.into_iter().chain(numbers.iter().copied().map(Number)).collect(), Vec::new())
    };
    Record("Properties70", Vec::new(), values.iter().map(property).collect())
}

/// A layer of a mesh, with a value for each control point or polygon.
pub fn layer(kind: &'static str, name: &str, mapping: &str, values: Record) -> Record {
    let reference = if kind == "LayerElementMaterial" { "IndexToDirect" } else { "Direct" };
    let head =
        [text("Name", name), text("MappingInformationType", mapping), text("ReferenceInformationType", reference)];
    Record(kind, vec![Integer(0)], head.into_iter().chain([values]).collect())
}

pub struct FbxBuilder {
    settings: Record,
    pub objects: Vec<Record>,
    connections: Vec<Record>,
}

impl FbxBuilder {
    /// A right-handed file whose unit is so many centimetres.
    pub fn new(unit: f64, is_z_up: bool) -> Self {
        let [up, front, front_sign] = if is_z_up { [2.0, 1.0, -1.0] } else { [1.0, 2.0, 1.0] };
        let settings = properties(&[
            ("UpAxis", &[up]),
            ("UpAxisSign", &[1.0]),
            ("FrontAxis", &[front]),
            ("FrontAxisSign", &[front_sign]),
            ("CoordAxis", &[0.0]),
            ("CoordAxisSign", &[1.0]),
            ("UnitScaleFactor", &[unit]),
        ]);
        Self { settings, objects: Vec::new(), connections: Vec::new() }
    }

    /// Adds an object, connected to `parent`, and returns its id. The root's id is 0.
    pub fn add(&mut self, [kind, name, subtype]: [&'static str; 3], parent: Option<i64>, contents: Vec<Record>) -> i64 {
        let id = self.objects.len() as i64 + 1;
        self.objects.push(Record(
            kind,
            vec![Integer(id), Text(format!("{kind}::{name}")), Text(subtype.into())],
            contents,
        ));
        parent.into_iter().for_each(|parent| self.connect(id, parent, None));
        id
    }

    pub fn contents(&mut self, id: i64) -> &mut Vec<Record> {
        &mut self.objects[id as usize - 1].2
    }

    pub fn connect(&mut self, child: i64, parent: i64, property: Option<&str>) {
        let ends = [Text(if property.is_some() { "OP" } else { "OO" }.into()), Integer(child), Integer(parent)];
        let fields = ends.into_iter().chain(property.map(|property| Text(property.into())));
        self.connections.push(Record("C", fields.collect(), Vec::new()));
    }

    pub fn bone(&mut self, name: &'static str, parent: i64, values: &[(&str, &[f64])]) -> i64 {
        let bone = self.add(["Model", name, "LimbNode"], Some(parent), vec![properties(values)]);
        self.add(["NodeAttribute", name, "LimbNode"], Some(bone), Vec::new());
        bone
    }

    /// A node with a [`square`] of quads, whose points `place` moves. Returns the node and its geometry.
    pub fn square(&mut self, name: &'static str, side: usize, place: impl Fn([f64; 3]) -> [f64; 3]) -> [i64; 2] {
        let (positions, texcoords, quads) = square([0.0; 3], side);
        let node = self.add(["Model", name, "Mesh"], Some(0), Vec::new());
        let corners = quads.iter().map(|quad| quad.map(|k| k as i64)).flat_map(|[a, b, c, d]| [a, b, c, !d]);
        let texcoords = Numbers(texcoords.as_flattened().iter().map(|&x| x.into()).collect());
        let contents = vec![
            leaf("Vertices", Numbers(positions.iter().flat_map(|point| place(point.map(f64::from))).collect())),
            leaf("PolygonVertexIndex", Integers(corners.collect())),
            layer("LayerElementUV", "map", "ByVertice", leaf("UV", texcoords)),
        ];
        [node, self.add(["Geometry", "Plane", "Mesh"], Some(node), contents)]
    }

    /// Binds a geometry to bones, each with where it stood and the weight of every vertex.
    pub fn skin(&mut self, geometry: i64, bones: &[(i64, [f64; 3], Vec<f64>)]) {
        let skin = self.add(["Deformer", "", "Skin"], Some(geometry), Vec::new());
        for (bone, at, weights) in bones {
            let matrix = |sign: f64| {
                Numbers(glam::DMat4::from_translation(sign * glam::DVec3::from(*at)).to_cols_array().into())
            };
            let contents = vec![
                leaf("Indexes", Integers((0..weights.len() as i64).collect())),
                leaf("Weights", Numbers(weights.clone())),
                leaf("Transform", matrix(-1.0)),
                leaf("TransformLink", matrix(1.0)),
            ];
            let cluster = self.add(["Deformer", "", "Cluster"], Some(skin), contents);
            self.connect(*bone, cluster, None);
        }
    }

    /// Adds a clip over a span of seconds, with linear keys on one component of an object's property.
    pub fn clip(
        &mut self,
        name: &'static str,
        span: [f64; 2],
        object: i64,
        [property, axis]: [&str; 2],
        keys: &[[f64; 2]],
    ) {
        let [start, stop] = span.map(|seconds| [seconds * TICKS]);
        let stack = self.add(
            ["AnimationStack", name, ""],
            None,
            vec![properties(&[("LocalStart", &start), ("LocalStop", &stop)])],
        );
        let layer = self.add(["AnimationLayer", "", ""], Some(stack), Vec::new());
        let node = self.add(["AnimationCurveNode", "", ""], Some(layer), Vec::new());
        self.connect(node, object, Some(property));
        let contents = vec![
            leaf("KeyTime", Integers(keys.iter().map(|[time, _]| (time * TICKS) as i64).collect())),
            leaf("KeyValueFloat", Numbers(keys.iter().map(|&[_, value]| value).collect())),
            leaf("KeyAttrFlags", Integers(vec![4])),
            leaf("KeyAttrDataFloat", Numbers(vec![0.0; 4])),
            leaf("KeyAttrRefCount", Integers(vec![keys.len() as i64])),
        ];
        let curve = self.add(["AnimationCurve", "", ""], None, contents);
        self.connect(curve, node, Some(axis));
    }

    fn records(&self) -> [Record; 4] {
        [
            Record("FBXHeaderExtension", Vec::new(), vec![leaf("FBXVersion", Integer(7400))]),
            Record("GlobalSettings", Vec::new(), vec![self.settings.clone()]),
            Record("Objects", Vec::new(), self.objects.clone()),
            Record("Connections", Vec::new(), self.connections.clone()),
        ]
    }

    pub fn text(&self) -> Vec<u8> {
        format!("; FBX 7.4.0 project file\n{}", self.records().iter().map(as_text).collect::<String>()).into()
    }

    pub fn binary(&self) -> Vec<u8> {
        let mut bytes = [&b"Kaydara FBX Binary  \0\x1a\0"[..], &7400_u32.to_le_bytes()].concat();
        self.records().iter().for_each(|record| write_binary(record, &mut bytes));
        [bytes, vec![0; 13]].concat()
    }
}

fn as_text(Record(name, fields, children): &Record) -> String {
    let array = |count: usize, list: String| format!("*{count} {{\na: {}\n}}", list.trim_matches(['[', ']']));
    let field = |field: &Field| match field {
        Integer(number) => number.to_string(),
        Number(number) => number.to_string(),
        Text(text) => format!("\"{text}\""),
        Bytes(bytes) => format!(", \"{}\"", base64::Engine::encode(&base64::prelude::BASE64_STANDARD, bytes)),
        Integers(numbers) => array(numbers.len(), format!("{numbers:?}")),
        Numbers(numbers) => array(numbers.len(), format!("{numbers:?}")),
        Deflated(..) => unreachable!("text is never deflated"),
    };
    let block = format!(" {{\n{}}}", children.iter().map(as_text).collect::<String>());
    let has_block = !children.is_empty() || fields.is_empty();
    format!(
        "{name}: {}{}\n",
        fields.iter().map(field).collect::<Vec<_>>().join(", "),
        if has_block { &block } else { "" }
    )
}

fn write_binary(Record(name, fields, children): &Record, out: &mut Vec<u8>) {
    let sized = |code: u8, head: &[u32], bytes: &[u8]| {
        [&[code], bytemuck::cast_slice(head), &(bytes.len() as u32).to_le_bytes(), bytes].concat()
    };
    let field = |field: &Field| match field {
        Integer(number) => [&b"L"[..], &number.to_le_bytes()].concat(),
        Number(number) => [&b"D"[..], &number.to_le_bytes()].concat(),
        Text(text) => sized(
            b'S',
            &[],
            text.split_once("::").map_or(text.clone(), |(kind, name)| format!("{name}\0\x01{kind}")).as_bytes(),
        ),
        Bytes(bytes) => sized(b'R', &[], bytes),
        Integers(numbers) => sized(b'l', &[numbers.len() as u32, 0], bytemuck::cast_slice(numbers)),
        Numbers(numbers) => sized(b'd', &[numbers.len() as u32, 0], bytemuck::cast_slice(numbers)),
        Deflated(count, bytes) => sized(b'd', &[*count, 1], bytes),
    };
    let (start, values) = (out.len(), fields.iter().flat_map(field).collect::<Vec<_>>());
    out.extend(
        [
            bytemuck::cast_slice(&[0, fields.len() as u32, values.len() as u32]),
            &[name.len() as u8],
            name.as_bytes(),
            &values,
        ]
        .concat(),
    );
    children.iter().for_each(|child| write_binary(child, out));
    out.extend(if children.is_empty() { &[][..] } else { &[0; 13] });
    let end = out.len() as u32;
    out[start..start + 4].copy_from_slice(&end.to_le_bytes());
}
