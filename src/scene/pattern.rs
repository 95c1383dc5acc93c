//! A sewing pattern, in a file of its own or in a scene. `docs/sewing.md` describes the format.

use std::path::Path;

use super::document::{Item, Value};
use super::fields::OneOrMore;
use super::panel::{KEYS, read_panel, unknown_edge, with_inherited};
use super::reader::{Reader, check_version};
use crate::error::{Result, check_range};
use crate::io::{Place, find_file, read_text, suggest};
use crate::pattern::{EdgeId, Panel, Seam, sew};
use crate::{ClothDef, ClothId, ClothMesh, Fabric, World};

/// Flat panels, meshed, placed round a body and joined at their seams. In a world they draw
/// together over the cloth's first 0.8 s, and then take on their weight.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub(super) mesh: ClothMesh,
    /// By region; the first covers the largest panel.
    pub(super) fabrics: Vec<Fabric>,
}

impl Pattern {
    /// Reads a pattern file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Reader::default().pattern_file(path, &Place::whole(path.display()), None, 1.0)
    }

    /// Each panel's vertices in turn, as placed. Texture coordinates are the flat panels, in metres.
    pub fn mesh(&self) -> &ClothMesh {
        &self.mesh
    }

    /// Adds it to a world, with its panels' fabrics in place of that of `def`.
    pub fn add_to(&self, world: &mut World, def: &ClothDef) -> Result<ClothId> {
        let cloth = world.add_cloth(&self.mesh, &ClothDef { fabric: self.fabrics[0], ..*def })?;
        let mut others = (0..).zip(&self.fabrics).skip(1);
        match others.try_for_each(|(region, &fabric)| world.set_region_fabric(cloth, region, fabric)) {
            Ok(()) => Ok(cloth),
            Err(error) => world.remove_cloth(cloth).and(Err(error)),
        }
    }
}

impl Reader {
    /// `fabric` takes the place of the pattern's own, for the panels that name none.
    pub(super) fn pattern(&mut self, item: &Item, fabric: Option<Fabric>, scale: f64) -> Result<Pattern> {
        let folder = self.folder.clone();
        match &item.value {
            Value::Table(_) => self.pattern_table(item, &folder, fabric, scale),
            Value::Text(name) => self.pattern_file(&find_file(&folder, name), &item.place, fabric, scale),
            _ => Err(item.mismatch("a .toml file's path, or a table")),
        }
    }

    fn pattern_file(&mut self, path: &Path, named_at: &Place, fabric: Option<Fabric>, scale: f64) -> Result<Pattern> {
        let table = Item::parse(&read_text(path, named_at)?, &Place::whole(path.display()))?;
        self.files.push(path.into());
        self.pattern_table(&table, path.parent().unwrap_or(path), fabric, scale)
    }

    fn pattern_table(&mut self, table: &Item, folder: &Path, fabric: Option<Fabric>, scale: f64) -> Result<Pattern> {
        check_version(&table.any_fields()?)?;
        let fields = table.fields(&["version", "edge_length", "fabric", "panel", "seam"])?;
        let edge_length = fields.or("edge_length", 0.025)?;
        fields.blame(check_range("edge_length", edge_length, 1e-4, 100.0, "m"))?;
        let mut read_fabric =
            |item: Option<&Item>, default| item.map_or(Ok(default), |item| self.fabric(item, folder, 0));
        let fabric = fabric.unwrap_or(read_fabric(fields.item("fabric"), Fabric::default())?);

        let (mut tables, mut panels, mut panel_fabrics) = (Vec::new(), Vec::<Panel>::new(), Vec::new());
        for item in fields.list("panel")? {
            let whole = with_inherited(item, &tables)?;
            let panel = read_panel(&whole.fields(KEYS)?)?;
            if panel.name.contains('.') || panels.iter().any(|earlier| earlier.name == panel.name) {
                return Err(item
                    .place
                    .error(format!("the name `{}` is taken, or has a dot in it; choose another", panel.name)));
            }
            panel_fabrics.push(read_fabric(whole.any_fields()?.item("fabric"), fabric)?);
            panels.push(panel);
            tables.push(whole);
        }
        let largest = (0..panels.len()).max_by(|&a, &b| panels[a].area().total_cmp(&panels[b].area()));
        let largest = largest.ok_or_else(|| {
            table.place.error("this pattern has no `[[panel]]`; `toile scenes dress` prints one to start from")
        })?;
        let mut fabrics = vec![panel_fabrics[largest]];
        for (panel, fabric) in panels.iter_mut().zip(panel_fabrics) {
            if !fabrics.contains(&fabric) {
                fabrics.push(fabric);
            }
            panel.region = fabrics.iter().take_while(|&&known| known != fabric).count() as u32;
        }
        let seams: Vec<_> = fields.list("seam")?.iter().map(|seam| read_seam(seam, &panels)).collect::<Result<_>>()?;
        Ok(Pattern { mesh: fields.blame(sew(&panels, &seams, edge_length, scale))?, fabrics })
    }
}

fn read_seam(item: &Item, panels: &[Panel]) -> Result<Seam> {
    let fields = item.fields(&["sew", "to", "flip"])?;
    let side = |key| -> Result<Vec<_>> {
        let OneOrMore(names) = fields.require(key)?;
        names.iter().map(|name| pieces_of(fields.item(key).unwrap_or(item), name, panels)).collect()
    };
    Ok(Seam { place: item.place.clone(), sides: [side("sew")?, side("to")?], is_flipped: fields.or("flip", false)? })
}

/// `name` is a panel's, a dot, and an edge's.
fn pieces_of(item: &Item, name: &str, panels: &[Panel]) -> Result<Vec<EdgeId>> {
    let (panel_name, edge_name) =
        name.split_once('.').ok_or_else(|| item.mismatch("a panel and its edge, like \"front.waist\""))?;
    let Some(index) = panels.iter().position(|panel| panel.name == panel_name) else {
        let advice = suggest(panel_name, panels.iter().map(|panel| panel.name.as_str()));
        return Err(item
            .place
            .error(format!("this seam names `{name}`, but there is no panel `{panel_name}`; {advice}")));
    };
    let rings = panels[index].rings.iter().enumerate();
    let edges =
        rings.flat_map(|(ring, edges)| edges.iter().enumerate().map(move |(rank, edge)| ((index, ring, rank), edge)));
    let pieces: Vec<_> = edges.filter(|(_, edge)| edge.name.as_deref() == Some(edge_name)).map(|(id, _)| id).collect();
    if pieces.is_empty() { Err(unknown_edge(item, &panels[index], edge_name)) } else { Ok(pieces) }
}
