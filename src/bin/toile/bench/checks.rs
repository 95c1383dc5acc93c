//! The bar of quality that each case must meet for its time to count.

use super::cases::{Case, Variant};
use super::measure::Measurement;

/// In metres, from the converged path of `hang`.
const MAX_PATH_ERROR: f64 = 0.05;
const MAX_MEAN_STRAIN: f64 = 0.003;
/// In metres: the final height of the centre of mass of `drape` at `quality = "film"`, and how far a run may be from it.
const DRAPE_HEIGHT: [f64; 2] = [0.152, 0.015];
const MAX_UNCONVERGED_FRACTION: f64 = 0.05;

/// Adds the case's measures of quality to its report, and returns what is wrong with it.
pub fn check(case: Case, measurement: &mut Measurement) -> Vec<String> {
    let Measurement { report, run, repeats } = measurement;
    let number = |key: &str| report.json[key].as_f64().unwrap_or_default();
    let unconverged = number("unconverged_steps") / (number("frames") * number("substeps"));
    let mut measures = vec![("unconverged_fraction", unconverged, MAX_UNCONVERGED_FRACTION)];
    match (case.scene, case.variant) {
        // A draft promises no accuracy.
        (_, Variant::Set("solver.quality=draft")) => measures.push(("path_error", run.path_error(), f64::INFINITY)),
        ("hang", _) => {
            measures.push(("path_error", run.path_error(), MAX_PATH_ERROR));
            measures.push(("mean_strain", run.mean_strain(1..), MAX_MEAN_STRAIN));
        }
        ("drape", _) => {
            let ([height, tolerance], last) = (DRAPE_HEIGHT, run.frames.len() - 1);
            measures.push(("mean_stretch", run.mean_of_strains(1.., |strain| strain.max(0.0)), MAX_MEAN_STRAIN));
            measures.push(("height_error", (run.centre(last).y - height).abs(), tolerance));
        }
        _ => {}
    }
    let mut faults = Vec::new();
    faults.extend((number("crossings") > 0.0).then(|| "it ends crossed".to_owned()));
    faults.extend((!*repeats).then(|| "a second run differs".to_owned()));
    faults.extend((!run.frames.iter().flatten().all(|position| position.is_finite())).then(|| "it has NaN".to_owned()));
    faults.extend(report.warnings.iter().filter(|warning| warning.contains(" overflowed ")).cloned());
    for (key, value, max) in measures {
        faults.extend((value > max).then(|| format!("{key} is {value:.4}, over {max}")));
        report.json[key] = value.into();
    }
    faults
}
