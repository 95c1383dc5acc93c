//! A sewing pattern, in a file of its own or in a scene. `docs/sewing.md` describes the format.

use std::path::Path;

use super::document::{Item, Override, Value};
use super::fields::OneOrMore;
use super::json_override;
use super::panel::{KEYS, read_panel, with_inherited};
use super::reader::{Reader, check_version};
use crate::error::{Place, Result, check_range};
use crate::fabric::Fabric;
use crate::io::{FileSource, Specification, has_extension};
use crate::mesh::Mesh;
use crate::pattern::{
    EdgeRef, FieldPath, PathStep, Pattern, PatternBuilder, PatternDef, SeamDef, SeamDirection, Surroundings,
};

impl Pattern {
    /// Reads a pattern file, or a GarmentCode specification if the name ends in `.json`.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        read_pattern(FileSource::disk(), path.as_ref(), &Surroundings::default())
    }

    /// As [`Pattern::load`], for sewing on a body as [`Pattern::new_on`] describes.
    pub fn load_on(path: impl AsRef<Path>, body: &Mesh) -> Result<Self> {
        read_pattern(FileSource::disk(), path.as_ref(), &Surroundings::of_body(body))
    }

    /// As [`Pattern::load`], from a file's text or bytes. Errors cite `name`. Fabric files are looked up in `files`,
    /// relative to `name`.
    pub fn from_bytes(name: impl AsRef<Path>, contents: impl AsRef<[u8]>, files: &FileSource) -> Result<Self> {
        read_pattern(files.clone().with_file(&name, contents), name.as_ref(), &Surroundings::default())
    }
}

fn read_pattern(files: FileSource, path: &Path, surroundings: &Surroundings) -> Result<Pattern> {
    let place = Place::whole(path.display());
    let builder = Reader::new(files).pattern_file(path, &place, &[], Overrides::default())?;
    FieldPath::root(&|_| place.clone()).locate(builder.finish(1.0, surroundings))
}

/// The keys of a scene's cloth that replace the pattern's own.
#[derive(Clone, Copy, Default)]
pub(super) struct Overrides {
    pub fabric: Option<Fabric>,
    pub edge_length: Option<f64>,
}

impl Reader {
    /// Reads a cloth's `pattern`, and checks it as far as that needs no mesh.
    pub(super) fn pattern(&mut self, item: &Item, overrides: Overrides) -> Result<PatternBuilder> {
        let folder = self.folder.clone();
        match &item.value {
            Value::Table(_) => self.pattern_table(item, &folder, overrides),
            Value::String(name) => {
                self.pattern_file(&self.files.resolve(&folder, name), &item.place, &item.overrides, overrides)
            }
            _ => Err(item.mismatch("a .toml or .json file's path, or a table")),
        }
    }

    /// `edits` are applied to the file's contents.
    fn pattern_file(
        &mut self,
        path: &Path,
        named_at: &Place,
        edits: &[Override],
        overrides: Overrides,
    ) -> Result<PatternBuilder> {
        self.paths_read.push(path.into());
        if has_extension(path, "json") {
            return self.specification(path, named_at, edits, overrides);
        }
        let mut document = self.document(path, named_at)?;
        edits.iter().try_for_each(|edit| document.apply(edit))?;
        self.pattern_table(&document, path.parent().unwrap_or(path), overrides)
    }

    fn specification(
        &mut self,
        path: &Path,
        named_at: &Place,
        edits: &[Override],
        overrides: Overrides,
    ) -> Result<PatternBuilder> {
        // A specification has none of these keys of a pattern file, so their overrides make a table of their own.
        let (own, of_file): (Vec<_>, Vec<_>) =
            edits.iter().partition(|edit| ["edge_length", "fabric", "rough"].contains(&&*edit.steps[0]));
        let mut table = Item::new("pattern", Value::Table(Vec::new()), named_at);
        own.into_iter().try_for_each(|edit| table.apply(edit))?;
        let (fields, default) = (table.any_fields()?, PatternDef::default());
        let edge_length = overrides.edge_length.unwrap_or(fields.or("edge_length", default.edge_length)?);
        fields.locate(check_range("edge_length", edge_length, 1e-4, 100.0, "m"))?;
        let fabric =
            fields.item("fabric").map(|item| self.fabric(item, path.parent().unwrap_or(path), 0)).transpose()?;
        let edit = |root: &mut _| of_file.iter().try_for_each(|edit| json_override::apply(root, edit));
        let Specification { mut def, stitch_indices } =
            Specification::load(&self.files, path, named_at, edge_length, edit)?;
        def.fabric = overrides.fabric.or(fabric).unwrap_or(default.fabric);
        def.is_roughly_placed = fields.or("rough", def.is_roughly_placed)?;
        let locate = |steps: &[PathStep]| match *steps {
            [PathStep::Field("panels"), PathStep::Index(index), ..] => {
                Place::whole(format!("{}, panel `{}`", path.display(), def.panels[index].name))
            }
            [PathStep::Field("seams"), PathStep::Index(index), ..] => {
                Place::whole(format!("{}, stitch {}", path.display(), stitch_indices[index]))
            }
            _ => Place::whole(path.display()),
        };
        PatternBuilder::of(&def, &FieldPath::root(&locate))
    }

    fn pattern_table(&mut self, table: &Item, folder: &Path, overrides: Overrides) -> Result<PatternBuilder> {
        check_version(&table.any_fields()?)?;
        let fields = table.fields(&["version", "edge_length", "fabric", "rough", "panel", "seam"])?;
        let default = PatternDef::default();
        let edge_length = overrides.edge_length.unwrap_or(fields.or("edge_length", default.edge_length)?);
        let mut read_fabric = |item: Option<&Item>| item.map(|item| self.fabric(item, folder, 0)).transpose();
        let fabric = overrides.fabric.or(read_fabric(fields.item("fabric"))?).unwrap_or(default.fabric);
        let mut builder = fields.locate(PatternBuilder::new(edge_length, fabric))?;
        builder.is_roughly_placed = fields.or("rough", default.is_roughly_placed)?;

        let mut panels = Vec::new();
        for item in fields.list("panel")? {
            let panel = with_inherited(item, &panels)?;
            let fields = panel.fields(KEYS)?;
            let mut def = read_panel(&fields)?;
            def.fabric = read_fabric(fields.item("fabric"))?;
            builder.add_panel(&def, &FieldPath::root(&|steps| place_of(&panel, steps)))?;
            panels.push(panel);
        }
        if panels.is_empty() {
            return Err(table
                .place
                .error("this pattern has no `[[panel]]`; `toile scenes dress` prints one to start from"));
        }
        for seam in fields.list("seam")? {
            builder.add_seam(&read_seam(seam)?, &FieldPath::root(&|steps| place_of(seam, steps)))?;
        }
        if overrides.edge_length.is_none() {
            fields.locate(builder.vertex_count())?;
        }
        Ok(builder)
    }
}

/// The place in a file of a definition's field, or of the closest enclosing value that the file spells out.
fn place_of(item: &Item, steps: &[PathStep]) -> Place {
    let child = match (steps.first(), &item.value) {
        (Some(&PathStep::Field(field)), Value::Table(items)) => {
            let key = match field {
                "first" => "sew",
                "second" => "to",
                "held_edges" => "hold",
                same => same,
            };
            items.iter().find(|item| item.key == key)
        }
        (Some(&PathStep::Index(index)), Value::List(items)) => items.get(index),
        _ => None,
    };
    child.map_or_else(|| item.place.clone(), |child| place_of(child, &steps[1..]))
}

fn read_seam(item: &Item) -> Result<SeamDef> {
    let fields = item.fields(&["sew", "to", "flip"])?;
    let side = |key| -> Result<Vec<_>> {
        let side = fields.one_of(&[key])?;
        let edge = |name: &String| {
            let edge = name.split_once('.').map(|(panel, edge)| EdgeRef::new(panel, edge));
            edge.ok_or_else(|| side.mismatch("a panel and its edge, like \"front.waist\""))
        };
        side.read::<OneOrMore>()?.0.iter().map(edge).collect()
    };
    let (first, second) = (side("sew")?, side("to")?);
    let direction = if fields.or("flip", false)? { SeamDirection::Flipped } else { SeamDirection::Nearest };
    Ok(SeamDef { first, second, direction })
}
