//! A PLY file's header: its elements, and the types of their properties.

use crate::error::{Place, Result};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Encoding {
    Text,
    LittleEndian,
    BigEndian,
}

/// A property's scalar type, with its size in bytes.
#[derive(Clone, Copy)]
pub(super) enum ScalarType {
    Signed(usize),
    Unsigned(usize),
    Float(usize),
}

pub(super) struct Property {
    pub name: String,
    /// The type of the length prefix, if the property is a list.
    pub length: Option<ScalarType>,
    pub kind: ScalarType,
}

pub(super) struct Element {
    pub name: String,
    pub count: usize,
    pub properties: Vec<Property>,
}

fn kind(name: &str) -> Option<ScalarType> {
    Some(match name {
        "char" | "int8" => ScalarType::Signed(1),
        "short" | "int16" => ScalarType::Signed(2),
        "int" | "int32" => ScalarType::Signed(4),
        "uchar" | "uint8" => ScalarType::Unsigned(1),
        "ushort" | "uint16" => ScalarType::Unsigned(2),
        "uint" | "uint32" => ScalarType::Unsigned(4),
        "float" | "float32" => ScalarType::Float(4),
        "double" | "float64" => ScalarType::Float(8),
        _ => return None,
    })
}

pub(super) fn parse(text: &str, file: &Place) -> Result<(Encoding, Vec<Element>)> {
    let (mut encoding, mut elements) = (None, Vec::<Element>::new());
    for (line, statement) in (1..).zip(text.to_ascii_lowercase().lines()) {
        let mut add = |name: &str, length, type_name: &str| {
            elements.last_mut()?.properties.push(Property { name: name.into(), length, kind: kind(type_name)? });
            Some(())
        };
        let understood = match statement.split_whitespace().collect::<Vec<_>>()[..] {
            ["format", name, ..] => {
                let names = ["ascii", "binary_little_endian", "binary_big_endian"];
                let encodings = [Encoding::Text, Encoding::LittleEndian, Encoding::BigEndian];
                encoding = names.iter().position(|known| *known == name).map(|index| encodings[index]);
                encoding.map(drop)
            }
            ["element", name, count] => count
                .parse()
                .ok()
                .map(|count| elements.push(Element { name: name.into(), count, properties: Vec::new() })),
            ["property", "list", length, type_name, name] => {
                kind(length).and_then(|length| add(name, Some(length), type_name))
            }
            ["property", type_name, name] => add(name, None, type_name),
            ["element" | "property", ..] => None,
            _ => Some(()),
        };
        let excerpt = || statement.chars().take(60).collect::<String>();
        understood
            .ok_or_else(|| file.on_line(line).error(format!("`{}` is not PLY; export the mesh again", excerpt())))?;
    }
    let encoding = encoding.ok_or_else(|| file.error("it has no PLY header with a `format`; export the mesh again"))?;
    Ok((encoding, elements))
}
