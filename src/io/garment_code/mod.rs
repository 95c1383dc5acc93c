//! GarmentCode's pattern specifications (Korosteleva and Sorkine-Hornung 2023).

mod panel;
mod short_edges;

use std::path::Path;

use serde_json::Value;

use super::json::read_json;
use super::source::FileSource;
use crate::error::{Place, Result, suggest};
use crate::pattern::{EdgeRef, PanelDef, PatternDef, SeamDef, SeamDirection};

const EXPECTED: &str = "a GarmentCode specification is";

/// A specification's panels and stitches. An edge's name is its index in the file.
pub(crate) struct Specification {
    pub def: PatternDef,
    /// Each seam's index among the file's stitches.
    pub stitch_indices: Vec<usize>,
}

/// Whether a JSON file is meant as a pattern, and not as a fabric's measurements.
pub(crate) fn is_specification(files: &FileSource, path: &Path) -> bool {
    read_json(files, path, &Place::whole(""), EXPECTED).is_ok_and(|root| root.get("pattern").is_some())
}

impl Specification {
    /// Edges far shorter than `edge_length` are left out. A file that cannot be read is reported at `named_at`.
    /// `edit` may change the JSON first.
    pub fn load(
        files: &FileSource,
        path: &Path,
        named_at: &Place,
        edge_length: f64,
        edit: impl FnOnce(&mut Value) -> Result<()>,
    ) -> Result<Self> {
        let (mut root, place) = (read_json(files, path, named_at, EXPECTED)?, Place::whole(path.display()));
        edit(&mut root)?;
        let listed = root["pattern"]["panels"].as_object().filter(|panels| !panels.is_empty()).ok_or_else(|| {
            place.error(
                "this JSON is not a GarmentCode specification, since it has no panel under `pattern.panels`; \
                 give the file whose name ends in `_specification.json`",
            )
        })?;
        let units = read_units(&root["properties"]).map_err(|cause| place.error(cause))?;
        // The file's order is not kept by the parser, so the panels follow `panel_order`, and then their names.
        let order = root["pattern"]["panel_order"].as_array().map_or(&[][..], Vec::as_slice);
        let mut listed: Vec<_> = listed.iter().collect();
        listed.sort_by_cached_key(|(name, _)| order.iter().position(|entry| entry == *name).unwrap_or(usize::MAX));
        let panels = listed.into_iter().map(|(name, panel)| {
            panel::read_panel(name, panel, units).map_err(|cause| place.error(format!("in panel `{name}`, {cause}")))
        });
        let panels = panels.collect::<Result<Vec<_>>>()?;

        let stitches = match &root["pattern"]["stitches"] {
            Value::Null => &[][..],
            Value::Array(stitches) => stitches,
            _ => return Err(place.error("`pattern.stitches` is not a list; make it one")),
        };
        let seams = stitches.iter().enumerate().map(|(index, stitch)| {
            read_stitch(stitch, &panels).map_err(|cause| place.error(format!("stitch {index} {cause}")))
        });
        let seams = seams.collect::<Result<Vec<_>>>()?;
        let mut def = PatternDef { edge_length, is_roughly_placed: true, ..PatternDef::new(panels, seams) };
        let stitch_indices = short_edges::collapse(&mut def);
        Ok(Self { def, stitch_indices })
    }
}

/// The file's units in a metre.
fn read_units(properties: &Value) -> std::result::Result<f64, String> {
    if properties.get("curvature_coords").is_some_and(|kind| kind != "relative") {
        return Err("`properties.curvature_coords` is not \"relative\"; save the pattern with GarmentCode again".into());
    }
    let Some(units) = properties.get("units_in_meter") else { return Ok(100.0) };
    let valid = units.as_f64().filter(|units| (1e-3..=1e6).contains(units));
    valid.ok_or_else(|| {
        format!("`properties.units_in_meter` is {units}, but must be a positive number: 100 for centimetres")
    })
}

fn read_stitch(stitch: &Value, panels: &[PanelDef]) -> std::result::Result<SeamDef, String> {
    let (sides, direction) = match stitch.as_array().map(Vec::as_slice) {
        Some([first, second]) => ([first, second], SeamDirection::EndToStart),
        Some([first, second, tag]) if tag == "right_wrong" => ([first, second], SeamDirection::StartToStart),
        _ => return Err("must be a list of two `{ panel, edge }`, and then \"right_wrong\" or nothing".into()),
    };
    let [first, second] = sides.map(|side| {
        let (Some(name), edge) = (side["panel"].as_str(), &side["edge"]) else {
            return Err("has a side that names no `panel`; give it a `panel` and an `edge`".to_owned());
        };
        let Some(panel) = panels.iter().find(|panel| panel.name == name) else {
            let advice = suggest(name, panels.iter().map(|panel| panel.name.as_str()));
            return Err(format!("names edge {edge} of panel `{name}`, but there is no such panel; {advice}"));
        };
        let count = panel.outline.len();
        let index = (0..count).find(|&index| edge.as_f64() == Some(index as f64)).ok_or_else(|| {
            format!(
                "names edge {edge} of panel `{name}`, which is missing; that panel's edges run from 0 to {}",
                count - 1
            )
        })?;
        Ok(EdgeRef::new(name, index.to_string()))
    });
    Ok(SeamDef { direction, ..SeamDef::new([first?], [second?]) })
}
