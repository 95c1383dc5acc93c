//! A scene's `fabric`: a preset's name, a file's path, or a table.

use std::path::Path;

use super::document::{Item, Value};
use super::fields::{FromItem, PerAxis};
use super::reader::{Reader, check_version};
use crate::error::Result;
use crate::fabric::{Curve, Fabric};
use crate::io::{Place, find_file, has_extension, read_text};

const KEYS: &[&str] = &[
    "version",
    "base",
    "density",
    "stretch",
    "shear",
    "bend",
    "poisson",
    "damping",
    "thickness",
    "friction",
    "warp_curve",
    "weft_curve",
    "shear_curve",
    "bend_curve",
    "hysteresis",
    "yield_curvature",
    "strain_limit",
];
const MAX_NESTED_FILES: usize = 8;

impl Reader {
    /// Paths are relative to `folder`; `depth` counts the fabric files on the way here.
    pub(super) fn fabric(&mut self, item: &Item, folder: &Path, depth: usize) -> Result<Fabric> {
        let name = match &item.value {
            Value::Table(_) => return self.fabric_table(item, folder, depth),
            Value::Text(name) => name,
            _ => return Err(item.mismatch("a preset's name, a .toml file's path or a table")),
        };
        let path = find_file(folder, name);
        if !has_extension(&path, "toml") {
            return item.choose(Fabric::PRESETS);
        }
        if depth == MAX_NESTED_FILES {
            return Err(item.place.error("fabric files name each other as `base` without end; base one on a preset"));
        }
        let table = Item::parse(&read_text(&path, &item.place)?, &Place::whole(path.display()))?;
        if matches!(&table.value, Value::Table(keys) if keys.is_empty()) {
            return Err(table.place.error("this fabric file is empty; give it at least a `base`, such as \"cotton\""));
        }
        let fabric = self.fabric_table(&table, path.parent().unwrap_or(folder), depth + 1);
        self.files.push(path);
        fabric
    }

    fn fabric_table(&mut self, table: &Item, folder: &Path, depth: usize) -> Result<Fabric> {
        let fields = table.fields(KEYS)?;
        check_version(&fields)?;
        let base = fields.item("base").map_or(Ok(Fabric::default()), |base| self.fabric(base, folder, depth))?;
        let fabric = Fabric {
            density: fields.or("density", base.density)?,
            stretch: fields.or("stretch", PerAxis(base.stretch))?.0,
            shear: fields.or("shear", base.shear)?,
            bend: fields.or("bend", PerAxis(base.bend))?.0,
            poisson: fields.or("poisson", base.poisson)?,
            damping: fields.or("damping", base.damping)?,
            thickness: fields.or("thickness", base.thickness)?,
            friction: fields.or("friction", base.friction)?,
            stretch_curves: [
                fields.get("warp_curve")?.or(base.stretch_curves[0]),
                fields.get("weft_curve")?.or(base.stretch_curves[1]),
            ],
            shear_curve: fields.get("shear_curve")?.or(base.shear_curve),
            bend_curve: fields.get("bend_curve")?.or(base.bend_curve),
            hysteresis: fields.or("hysteresis", base.hysteresis)?,
            yield_curvature: fields.get("yield_curvature")?.or(base.yield_curvature),
            strain_limit: fields.get("strain_limit")?.or(base.strain_limit),
        };
        fields.blame(fabric.check())?;
        Ok(fabric)
    }
}

impl FromItem for Curve {
    fn from_item(item: &Item) -> Result<Self> {
        Self::new(&item.read::<Vec<_>>()?).map_err(|error| item.place.error(format!("in `{}`, the {error}", item.key)))
    }
}
