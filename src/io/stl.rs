//! STL files, text and binary. Each triangle has three vertices of its own.

use super::numbers::{coordinate, numbers};
use super::polygons::Polygons;
use super::text::decode;
use crate::error::{Place, Result};
use crate::mesh::check_vertex_count;

const HEADER_BYTES: usize = 84;
const FACET_BYTES: usize = 50;

pub(super) fn parse(bytes: &[u8], file: &Place) -> Result<Polygons> {
    let (header, facets) = bytes.split_at_checked(HEADER_BYTES).unwrap_or((&[], bytes));
    let count = header.last_chunk().map(|&count| u32::from_le_bytes(count) as usize);
    // Binary files may start with "solid" too, so the file's length decides between binary and text.
    let text = (count.and_then(|count| count.checked_mul(FACET_BYTES)) != Some(facets.len())).then(|| decode(bytes));
    let mut stl = match (text.filter(|text| !text.contains('\0')), count) {
        (Some(text), _) => parse_text(&text, file)?,
        (None, Some(count)) if facets.len() / FACET_BYTES >= count => {
            parse_binary(&facets[..count * FACET_BYTES], file)?
        }
        _ => {
            let (count, held) = (count.unwrap_or(1), facets.len() / FACET_BYTES);
            return Err(
                file.error(format!("it should have {count} triangles, but ends after {held}; is the file cut short?"))
            );
        }
    };
    stl.check_indices(file).map(|()| stl)
}

fn add_facet(stl: &mut Polygons, first: usize, line: Option<usize>) -> std::result::Result<(), String> {
    stl.colours.resize(stl.positions.len(), None);
    stl.add_element(&(first..stl.positions.len()).map(|vertex| (vertex, None)).collect::<Vec<_>>(), true, line)
}

fn parse_binary(facets: &[u8], file: &Place) -> Result<Polygons> {
    check_vertex_count(3 * (facets.len() / FACET_BYTES) as u64).map_err(|error| file.error(error))?;
    let mut stl = Polygons::default();
    for (index, facet) in facets.chunks(FACET_BYTES).enumerate() {
        let error_here = |cause| file.error(format!("in triangle {index}, counted from 0: {cause}"));
        for corner in facet[12..48].as_chunks::<4>().0.as_chunks::<3>().0 {
            let [x, y, z] = corner.map(|bytes| coordinate(f32::from_le_bytes(bytes).into()).map_err(error_here));
            stl.positions.push([x?, y?, z?]);
        }
        add_facet(&mut stl, 3 * index, None).map_err(error_here)?;
    }
    Ok(stl)
}

/// Parses a text STL file, with a group for each `solid`.
fn parse_text(text: &str, file: &Place) -> Result<Polygons> {
    let (mut stl, mut solid, mut first) = (Polygons::default(), None, 0);
    for (line, statement) in (1..).zip(text.lines().map(str::trim)) {
        let (keyword, rest) = statement.split_once(char::is_whitespace).unwrap_or((statement, ""));
        let error_here = |cause| file.on_line(line).error(cause);
        match keyword.to_ascii_lowercase().as_str() {
            "solid" => solid = Some(rest.trim()),
            "vertex" => stl.positions.push(numbers(rest, 3).map_err(error_here)?),
            "endloop" => {
                add_facet(&mut stl, first, Some(line)).map_err(error_here)?;
                stl.add_to_group(solid.unwrap_or_default());
                first = stl.positions.len();
            }
            "endsolid" => solid = None,
            _ => {}
        }
    }
    if solid.is_some() || first != stl.positions.len() {
        return Err(file.on_line(text.lines().count()).error("it ends before its `endsolid`; is the file cut short?"));
    }
    Ok(stl)
}
