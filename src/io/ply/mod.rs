//! PLY files, text and binary, with their vertex colours and texture coordinates.

mod header;

use super::numbers::{coordinate, number};
use super::polygons::Polygons;
use super::text::decode;
use crate::appearance::{Image, Material, Texture, TextureSlot};
use crate::error::{Place, Result};
use crate::mesh::check_vertex_count;
use header::{Element, Encoding, ScalarType};

const HEADER_END: &str = "end_header";
type ParseResult<T> = std::result::Result<T, String>;

/// A cursor over the numbers after the header.
struct Body<'a> {
    encoding: Encoding,
    bytes: &'a [u8],
    words: Box<dyn Iterator<Item = (usize, &'a str)> + 'a>,
    line: Option<usize>,
}

impl Body<'_> {
    fn next(&mut self, kind: ScalarType) -> ParseResult<f64> {
        let truncated = || "the file ends; is it cut short?".to_owned();
        if self.encoding == Encoding::Text {
            let (line, word) = self.words.next().ok_or_else(truncated)?;
            self.line = Some(line);
            return number(word).ok_or_else(|| format!("{word:?} is not a number; export the mesh again"));
        }
        let (ScalarType::Signed(size) | ScalarType::Unsigned(size) | ScalarType::Float(size)) = kind;
        let bytes = self.bytes.split_off(..size).ok_or_else(truncated)?.iter();
        let join = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits = if self.encoding == Encoding::BigEndian { bytes.fold(0, join) } else { bytes.rev().fold(0, join) };
        Ok(match kind {
            ScalarType::Signed(_) => ((bits << (64 - 8 * size)) as i64 >> (64 - 8 * size)) as f64,
            ScalarType::Unsigned(_) => bits as f64,
            ScalarType::Float(4) => f32::from_bits(bits as u32).into(),
            ScalarType::Float(_) => f64::from_bits(bits),
        })
    }

    /// Reads one row of an element into a list of numbers for each property.
    fn read_row(&mut self, element: &Element, row: &mut [Vec<f64>]) -> ParseResult<()> {
        for (property, values) in element.properties.iter().zip(row) {
            values.clear();
            for _ in 0..property.length.map_or(Ok(1), |kind| self.next(kind).and_then(to_index))? {
                values.push(self.next(property.kind)?);
            }
        }
        Ok(())
    }
}

fn to_index(value: f64) -> ParseResult<usize> {
    let is_whole = f64::from(value as u32) == value;
    is_whole.then_some(value as usize).ok_or_else(|| format!("{value} is no count or index; export the mesh again"))
}

pub(super) fn parse(bytes: &[u8], file: &Place) -> Result<Polygons> {
    // The search for the header's end fails in a UTF-16 text file, which is then decoded whole.
    let starts_line =
        |at: usize| matches!(bytes[..at].iter().rev().find(|byte| !b" \t".contains(byte)), Some(b'\n' | b'\r'));
    let end = bytes
        .windows(HEADER_END.len())
        .enumerate()
        .position(|(at, window)| window.eq_ignore_ascii_case(HEADER_END.as_bytes()) && starts_line(at));
    let (head, rest) = bytes.split_at(end.unwrap_or(bytes.len()));
    let head = decode(head);
    let head: Vec<_> = head.lines().take_while(|line| !line.trim().eq_ignore_ascii_case(HEADER_END)).collect();
    let (encoding, elements) = header::parse(&head.join("\n"), file)?;
    let text = if encoding == Encoding::Text { decode(bytes) } else { String::new() };
    let lines = (1..).zip(text.lines()).skip_while(|(_, line)| !line.trim().eq_ignore_ascii_case(HEADER_END)).skip(1);
    let words = lines.flat_map(|(line, words)| words.split_whitespace().map(move |word| (line, word)));
    let rest = rest.get(HEADER_END.len()..).unwrap_or_default();
    let has_line_feeds = bytes[..end.unwrap_or(0)].contains(&b'\n');
    let mut body = Body { encoding, bytes: after_line_end(rest, has_line_feeds), words: Box::new(words), line: None };

    let mut ply = Polygons::default();
    if let Some(material) = head.iter().find_map(|line| texture_comment(line)) {
        ply.use_material(&material.name);
        ply.materials = vec![Some(material)];
    }
    for element in elements.iter().filter(|element| !element.properties.is_empty()) {
        if element.name == "vertex" {
            check_vertex_count(element.count as u64).map_err(|error| file.error(error))?;
        }
        let mut row = vec![Vec::new(); element.properties.len()];
        for index in 0..element.count {
            let added = body.read_row(element, &mut row).and_then(|()| match element.name.as_str() {
                "vertex" => add_vertex(&mut ply, element, &row),
                "face" => add_face(&mut ply, element, &row, body.line),
                _ => Ok(()),
            });
            let place = || Place { line: body.line, ..file.clone() };
            added.map_err(|cause| place().error(format!("in {} {index}, counted from 0: {cause}", element.name)))?;
        }
    }
    ply.check_indices(file).map(|()| ply)
}

/// What follows the rest of the header's last line, which may end otherwise than the lines before it. Only where those
/// end in a lone CR can an LF after this one's CR be data.
fn after_line_end(rest: &[u8], has_line_feeds: bool) -> &[u8] {
    let rest = &rest[rest.iter().take_while(|byte| b" \t".contains(byte)).count()..];
    let endings: &[&[u8]] = if has_line_feeds { &[b"\r\r\n", b"\r\n", b"\n", b"\r"] } else { &[b"\r", b"\n"] };
    endings.iter().find_map(|ending| rest.strip_prefix(*ending)).unwrap_or(rest)
}

/// The material of a `comment TextureFile NAME`, as MeshLab and scanners write it.
fn texture_comment(line: &str) -> Option<Material> {
    let (key, path) = line.trim().strip_prefix("comment")?.trim_start().split_once(char::is_whitespace)?;
    let texture = key.eq_ignore_ascii_case("texturefile").then(|| Texture::new(Image::external(path.trim())))?;
    Some(Material::new("texture").with_texture(TextureSlot::BaseColour, texture))
}

fn column(element: &Element, names: &[&str]) -> Option<usize> {
    element.properties.iter().position(|property| names.contains(&property.name.as_str()))
}

fn add_vertex(ply: &mut Polygons, element: &Element, row: &[Vec<f64>]) -> ParseResult<()> {
    let value = |names: &[&str]| row[column(element, names)?].first().copied();
    let [x, y, z] =
        ["x", "y", "z"].map(|axis| value(&[axis]).ok_or_else(|| format!("it has no `{axis}`")).and_then(coordinate));
    ply.positions.push([x?, y?, z?]);
    if let (Some(u), Some(v)) = (value(&["s", "u", "texture_u"]), value(&["t", "v", "texture_v"])) {
        ply.texcoords.push([coordinate(u)?, coordinate(v)?]);
    }
    if let [Some(x), Some(y), Some(z)] = ["nx", "ny", "nz"].map(|axis| value(&[axis])) {
        ply.normals.push([x as f32, y as f32, z as f32]);
    }
    let channel = |names: &[&str]| {
        let full = match element.properties[column(element, names)?].kind {
            ScalarType::Float(_) => 1.0,
            ScalarType::Signed(size) | ScalarType::Unsigned(size) => 256_f64.powi(size as i32) - 1.0,
        };
        coordinate(value(names)? / full).ok()
    };
    let [red, green, blue] =
        [["red", "diffuse_red"], ["green", "diffuse_green"], ["blue", "diffuse_blue"]].map(|names| channel(&names));
    ply.colours.push((|| Some([red?, green?, blue?, channel(&["alpha"]).unwrap_or(1.0)]))());
    Ok(())
}

fn add_face(ply: &mut Polygons, element: &Element, row: &[Vec<f64>], line: Option<usize>) -> ParseResult<()> {
    let vertices = &row[column(element, &["vertex_indices", "vertex_index"]).ok_or("it has no `vertex_indices`")?];
    let corner_texcoords = column(element, &["texcoord"]).map_or(&[][..], |column| row[column].as_chunks::<2>().0);
    let mut corners = Vec::new();
    for (corner, &vertex) in vertices.iter().enumerate() {
        let vertex = to_index(vertex)?;
        let mut texcoord = (vertex < ply.texcoords.len()).then_some(vertex);
        if let Some(&[u, v]) = corner_texcoords.get(corner) {
            texcoord = Some(ply.texcoords.len());
            ply.texcoords.push([coordinate(u)?, coordinate(v)?]);
        }
        corners.push((vertex, texcoord));
    }
    ply.add_element(&corners, true, line)?;
    let has_normal = |vertex: &usize| *vertex < ply.normals.len();
    ply.set_normals(&Vec::from_iter(corners.iter().map(|&(vertex, _)| Some(vertex).filter(has_normal))));
    Ok(())
}
