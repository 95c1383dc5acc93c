//! A PLY file's header: its elements, and the types of their properties.

use crate::error::Result;
use crate::io::Place;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Encoding {
    Text,
    LittleEndian,
    BigEndian,
}

/// With its bytes.
#[derive(Clone, Copy)]
pub(super) enum Kind {
    Signed(usize),
    Unsigned(usize),
    Float(usize),
}

pub(super) struct Property {
    pub name: String,
    /// The type of a list's length.
    pub length: Option<Kind>,
    pub kind: Kind,
}

pub(super) struct Element {
    pub name: String,
    pub count: usize,
    pub properties: Vec<Property>,
}

fn kind(name: &str) -> Option<Kind> {
    Some(match name {
        "char" | "int8" => Kind::Signed(1),
        "short" | "int16" => Kind::Signed(2),
        "int" | "int32" => Kind::Signed(4),
        "uchar" | "uint8" => Kind::Unsigned(1),
        "ushort" | "uint16" => Kind::Unsigned(2),
        "uint" | "uint32" => Kind::Unsigned(4),
        "float" | "float32" => Kind::Float(4),
        "double" | "float64" => Kind::Float(8),
        _ => return None,
    })
}

pub(super) fn parse(text: &str, file: &Place) -> Result<(Encoding, Vec<Element>)> {
    let (mut encoding, mut elements) = (None, Vec::<Element>::new());
    for (line, statement) in (1..).zip(text.to_ascii_lowercase().lines()) {
        let mut add = |name: &str, length, own: &str| {
            elements.last_mut()?.properties.push(Property { name: name.into(), length, kind: kind(own)? });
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
            ["property", "list", length, own, name] => kind(length).and_then(|length| add(name, Some(length), own)),
            ["property", own, name] => add(name, None, own),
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
