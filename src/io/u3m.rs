//! Measured fabrics: a U3M 1.1 material, and the file of Browzwear's Fabric Analyzer (FAB) that it names.

use std::path::{Path, PathBuf};

use serde_json::Value;

use super::json::read_json;
use super::source::FileSource;
use crate::error::{Place, Result};
use crate::fabric::{Fabric, StripTest, shear_from_bias};

const NEWTONS_PER_GRAM_FORCE: f64 = 9.806_65e-3;
const EXPECTED: &str = "a U3M material and its measurements are";

pub(crate) struct MeasuredFabric {
    pub fabric: Fabric,
    /// The measurements' file.
    pub path: PathBuf,
    /// The real fabric's, in metres, if it was measured.
    pub thickness: Option<f64>,
    /// One for each value whose test is missing.
    pub warnings: Vec<String>,
}

impl MeasuredFabric {
    /// Reads a material or its measurements. A file that cannot be read is reported at `named_at`.
    pub fn load(files: &FileSource, path: &Path, named_at: &Place) -> Result<Self> {
        let (mut path, mut root) = (path.to_owned(), read_json(files, path, named_at, EXPECTED)?);
        if root["material"].is_object() {
            let material = Place::whole(path.display());
            let name =
                root["material"]["physics"]["devices"]["fab"].as_str().filter(|name| !["", "null"].contains(name));
            let name = name.ok_or_else(|| {
                material.error(
                    "this U3M material names no measurements in `material.physics.devices.fab`; export it as U3M 1.1 \
                     with its physics, or use a preset",
                )
            })?;
            path = files.resolve(path.parent().unwrap_or(&path), name);
            root = read_json(files, &path, &material, EXPECTED)?;
        }
        let mut reader = Measurements { root: &root, place: Place::whole(path.display()), warnings: Vec::new() };
        let (fabric, thickness) = (reader.fabric()?, reader.thickness());
        let fabric = Fabric { thickness: fabric.thickness.max(thickness.unwrap_or(0.0) as f32), ..fabric };
        fabric.check().map_err(|error| reader.place.error(format!("these measurements give no fabric: {error}")))?;
        Ok(Self { fabric, thickness, warnings: reader.warnings, path })
    }
}

/// Writers give a number either as such or as a string.
fn number(value: &Value) -> Option<f64> {
    value.as_f64().or_else(|| value.as_str()?.trim().parse().ok()).filter(|number: &f64| number.is_finite())
}

fn is_absent(value: &Value) -> bool {
    value.is_null() || value.as_array().is_some_and(Vec::is_empty) || value.as_str() == Some("")
}

struct Measurements<'a> {
    root: &'a Value,
    place: Place,
    warnings: Vec<String>,
}

impl Measurements<'_> {
    /// The positive number at a path of keys, if there is anything there.
    fn positive(&self, keys: &[&str]) -> Result<Option<f64>> {
        let value = keys.iter().fold(self.root, |value, key| &value[key]);
        match number(value) {
            Some(number) if number >= 0.0 => Ok(Some(number).filter(|&number| number > 0.0)),
            _ if is_absent(value) => Ok(None),
            _ => Err(self.place.error(format!("`{}` is {value}, but must be a positive number", keys.join(".")))),
        }
    }

    fn test(&self, strip: &str, name: &str) -> Result<Option<StripTest>> {
        let passes = &self.root["raw_data"][strip][name]["samplesTree"];
        if is_absent(passes) {
            return Ok(None);
        }
        let error =
            |cause: &str| self.place.error(format!("the test `raw_data.{strip}.{name}` {cause}; export it again"));
        let width =
            self.positive(&["raw_data", strip, name, "width"])?.or(self.positive(&["raw_data", strip, "width"])?);
        let length = self.positive(&["raw_data", strip, name, "length"])?;
        let (length, width) = length.zip(width).ok_or_else(|| error("lacks the strip's `length` or `width`"))?;
        // The file has centimetres and gram-force.
        let sample = |[distance, force]: &[Value; 2]| {
            Some([number(distance)? / length - 1.0, number(force)? * NEWTONS_PER_GRAM_FORCE / (0.01 * width)])
        };
        let pass = |pass: &Value| match pass.as_array()?.as_chunks() {
            (pairs, []) => pairs.iter().map(sample).collect(),
            _ => None,
        };
        let passes = passes.as_array().and_then(|passes| passes.iter().map(pass).collect());
        let passes =
            passes.ok_or_else(|| error("has a `samplesTree` that is not lists of distances and forces in turn"))?;
        Ok(Some(StripTest { length: 0.01 * length, passes }))
    }

    /// The long strip is preferred, since the clamps disturb it less.
    fn stretch(&self, strip: &str) -> Result<Option<f64>> {
        Ok([self.test(strip, "S2")?, self.test(strip, "S1")?].iter().flatten().find_map(StripTest::tensile_stiffness))
    }

    /// The mean of buckling up and down leaves out the strip's curl and weight.
    fn bend(&self, strip: &str) -> Result<Option<f64>> {
        let tests = [self.test(strip, "D1")?, self.test(strip, "U1")?];
        let found: Vec<_> = tests.iter().flatten().filter_map(StripTest::bending_stiffness).collect();
        Ok((!found.is_empty()).then(|| found.iter().sum::<f64>() / found.len() as f64))
    }

    /// A value that the tester's maker has fitted, times the size of its unit.
    fn fitted(&self, keys: &[&str], unit: f64) -> Result<Option<f64>> {
        Ok(self.positive(&[&["custom", "browzwear"], keys].concat())?.map(|value| value * unit))
    }

    /// The measured value, or else with a warning the first of its substitutes that there is.
    fn choose(&mut self, name: &str, measured: Option<f64>, [fitted, other]: [Option<f64>; 2], preset: f32) -> f64 {
        let (value, source) = match (measured, fitted, other) {
            (Some(value), ..) => return value,
            (_, Some(value), _) => (value, "the maker's fitted value"),
            (.., Some(value)) => (value, "the other thread's value"),
            _ => (preset.into(), "cotton's value"),
        };
        self.warnings.push(self.place.warning(format!("no usable test gives the {name}, so it has {source}")));
        value
    }

    fn along_threads(
        &mut self,
        name: &str,
        measured: [Option<f64>; 2],
        unit: f64,
        preset: [f32; 2],
    ) -> Result<[f64; 2]> {
        let fitted = [self.fitted(&[name, "length"], unit)?, self.fitted(&[name, "width"], unit)?];
        Ok([(0, "warp"), (1, "weft")].map(|(axis, thread)| {
            self.choose(
                &format!("{thread}'s `{name}`"),
                measured[axis],
                [fitted[axis], measured[1 - axis]],
                preset[axis],
            )
        }))
    }

    fn fabric(&mut self) -> Result<Fabric> {
        let base = Fabric::COTTON;
        let weight = self.positive(&["raw_data", "M"])?.map(|grams| 1e-3 * grams);
        let fitted_weight = self.fitted(&["mass"], 1e-3)?;
        let (stretch, bend) = ([self.stretch("L")?, self.stretch("W")?], [self.bend("L")?, self.bend("W")?]);
        // A short strip's clamps hold every thread, so it does not shear.
        let bias_test = self.test("B", "S2")?;
        let bias = bias_test.as_ref().and_then(StripTest::initial_stiffness);
        if [[weight, fitted_weight], stretch, bend, [bias; 2]] == [[None; 2]; 4] {
            return Err(self.place.error(
                "this is no fabric measurement: it has no `raw_data` with a weight or a test; give a U3M 1.1 material \
                 with physics, or the `.json` that it names",
            ));
        }
        let density = self.choose("`density`", weight, [fitted_weight, None], base.density);
        let stretch = self.along_threads("stretch", stretch, 1.0, base.stretch)?;
        // The maker's bending is in dyn·cm.
        let bend = self.along_threads("bend", bend, 1e-7, base.bend)?;
        let [shear, fitted_shear] =
            [bias, self.fitted(&["shear"], 1.0)?].map(|bias| bias.map(|bias| shear_from_bias(stretch, bias)));
        let shear = self.choose("`shear`", shear, [fitted_shear, None], base.shear);
        let locking = bias_test.and_then(|test| test.locking(stretch, shear));
        Ok(Fabric {
            density: density as f32,
            stretch: stretch.map(|value| value as f32),
            shear: shear as f32,
            locking_angle: locking.map(|[angle, _]| angle as f32),
            locking_ratio: locking.map_or(base.locking_ratio, |[_, ratio]| ratio as f32),
            bend: bend.map(|value| value as f32),
            ..base
        })
    }

    /// The least distance among the thickness test's single samples, or else the maker's value in millimetres.
    fn thickness(&self) -> Option<f64> {
        let passes = self.root["raw_data"]["T"]["samplesTree"].as_array().into_iter().flatten();
        let singles = passes.filter(|pass| pass[2].is_null()).filter_map(|pass| number(&pass[0]));
        let measured =
            singles.filter(|&distance| distance > 0.0).reduce(f64::min).map(|centimetres| 0.01 * centimetres);
        measured.or_else(|| self.fitted(&["thickness"], 1e-3).ok()?)
    }
}
