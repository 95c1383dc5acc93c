//! Fabric files, and a scene's `fabric`: a preset's name, a file's path, or a table.

use std::collections::BTreeSet;
use std::path::Path;

use super::document::{Item, Value};
use super::fields::{FromItem, PerAxis};
use super::reader::{Reader, check_version};
use crate::error::{Place, Result};
use crate::fabric::{Curve, Fabric};
use crate::io::{FileSource, MeasuredFabric, has_extension};

const KEYS: &[&str] = &[
    "version",
    "base",
    "density",
    "stretch",
    "shear",
    "locking_angle",
    "locking_ratio",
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

impl Fabric {
    /// Reads a fabric file in TOML, a U3M material (`.u3m`), or that material's measurements (`.json`). A TOML file's
    /// `base` is a preset's name, or a path relative to the file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        read_fabric(FileSource::disk(), path.as_ref())
    }

    /// As [`Fabric::load`], from a file's text or bytes. Errors cite `name`. Any file that it names is looked up in
    /// `files`, relative to `name`.
    pub fn from_bytes(name: impl AsRef<Path>, contents: impl AsRef<[u8]>, files: &FileSource) -> Result<Self> {
        read_fabric(files.clone().with_file(&name, contents), name.as_ref())
    }
}

pub(super) fn is_measured_fabric(path: &Path) -> bool {
    has_extension(path, "u3m") || has_extension(path, "json")
}

fn read_fabric(files: FileSource, path: &Path) -> Result<Fabric> {
    Reader::new(files).fabric_file(path, &Place::whole(path.display()), 0)
}

impl Reader {
    /// Reads a `fabric` or `base` key. Paths are relative to `folder`. `depth` counts the fabric files that led to
    /// this key, to stop a cycle.
    pub(super) fn fabric(&mut self, item: &Item, folder: &Path, depth: usize) -> Result<Fabric> {
        let name = match &item.value {
            Value::Table(_) => return self.fabric_table(item, folder, depth),
            Value::String(name) => name,
            _ => return Err(item.mismatch("a preset's name, a table, or the path of a .toml, .u3m or .json file")),
        };
        let path = self.files.resolve(folder, name);
        if has_extension(&path, "u3ma") {
            return Err(item.place.error(format!("{name} is a zip archive; unpack it, and name the .u3m file in it")));
        }
        if !has_extension(&path, "toml") && !is_measured_fabric(&path) {
            return item.choose(Fabric::PRESETS);
        }
        if depth == MAX_NESTED_FILES {
            return Err(item.place.error("fabric files name each other as `base` without end; base one on a preset"));
        }
        self.fabric_file(&path, &item.place, depth)
    }

    fn fabric_file(&mut self, path: &Path, named_at: &Place, depth: usize) -> Result<Fabric> {
        if is_measured_fabric(path) {
            return self.measured_fabric(path, named_at);
        }
        let table = self.document(path, named_at)?;
        if matches!(&table.value, Value::Table(keys) if keys.is_empty()) {
            return Err(table.place.error("this fabric file is empty; give it at least a `base`, such as \"cotton\""));
        }
        let fabric = self.fabric_table(&table, path.parent().unwrap_or(path), depth + 1);
        self.paths_read.push(path.into());
        fabric
    }

    fn measured_fabric(&mut self, path: &Path, named_at: &Place) -> Result<Fabric> {
        let measured = MeasuredFabric::load(&self.files, path, named_at)?;
        let description = describe_measured(path, &measured);
        if !self.measured_fabrics.contains(&description) {
            self.measured_fabrics.push(description);
            self.warnings.extend(measured.warnings);
            self.paths_read.extend(BTreeSet::from([path.into(), measured.path]));
        }
        Ok(measured.fabric)
    }

    fn fabric_table(&mut self, table: &Item, folder: &Path, depth: usize) -> Result<Fabric> {
        let fields = table.fields(KEYS)?;
        check_version(&fields)?;
        let base = fields.item("base").map_or(Ok(Fabric::default()), |base| self.fabric(base, folder, depth))?;
        self.has_thickness |= fields.item("thickness").is_some();
        let fabric = Fabric {
            density: fields.or("density", base.density)?,
            stretch: fields.or("stretch", PerAxis(base.stretch))?.0,
            shear: fields.or("shear", base.shear)?,
            // The base's angle was measured with the base's stiffness.
            locking_angle: fields
                .get("locking_angle")?
                .or(base.locking_angle.filter(|_| fields.item("shear").is_none())),
            locking_ratio: fields.or("locking_ratio", base.locking_ratio)?,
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
        fields.locate(fabric.check())?;
        Ok(fabric)
    }
}

/// What was derived, under the keys of a fabric file.
fn describe_measured(path: &Path, measured: &MeasuredFabric) -> String {
    let Fabric { density, stretch: [warp, weft], shear, locking_angle, locking_ratio, bend, .. } = measured.fabric;
    let [warp_bend, weft_bend] = bend.map(|bend| 1e6 * bend);
    let locking = locking_angle.map_or("no locking".into(), |angle| {
        format!("locking_angle {angle:.1} degrees, locking_ratio {locking_ratio:.1}")
    });
    let thickness = measured.thickness.map_or(String::new(), |metres| format!(", {:.3} mm thick", 1e3 * metres));
    format!(
        "{}: density {density:.4} kg/m²{thickness}\n  stretch {warp:.0} N/m along the warp, {weft:.0} N/m along the weft\n  \
         shear {shear:.2} N/m, {locking}\n  bend {warp_bend:.2} µN·m along the warp, {weft_bend:.2} µN·m along the weft",
        path.display()
    )
}

impl FromItem for Curve {
    fn from_item(item: &Item) -> Result<Self> {
        Self::new(&item.read::<Vec<_>>()?).map_err(|error| item.place.error(format!("in `{}`, the {error}", item.key)))
    }
}
