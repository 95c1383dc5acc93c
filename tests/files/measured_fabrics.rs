//! U3M materials, on measurements that are generated from a known fabric.

use std::f64::consts::{FRAC_PI_2, PI};

use toile::{Fabric, FileSource, Scene};

use crate::support::assert_within;

const STRETCH: [f64; 2] = [900.0, 2600.0];
const BEND: [f64; 2] = [8e-6, 15e-6];
const SHEAR: f64 = 6.0;
const LOCKING_ANGLE: f64 = 9.0;
const LOCKING_RATIO: f64 = 18.0;

/// A test of a strip 4 cm wide, from passes of samples of strain and of tension in N/m.
fn test(name: &str, length: f64, passes: &[Vec<[f64; 2]>]) -> String {
    let sample = |&[strain, tension]: &[f64; 2]| [length * (1.0 + strain), tension * 0.04 / 9.80665e-3];
    let passes: Vec<Vec<f64>> = passes.iter().map(|pass| pass.iter().flat_map(sample).collect()).collect();
    format!(r#""{name}": {{ "length": {length}, "width": 4, "samplesTree": {passes:?} }}"#)
}

/// Tests along a thread. Yarn friction and curl shift the buckling loads, as in a real test.
fn thread_tests(axis: usize) -> String {
    let stretched = (-5..30).map(|step| [f64::from(step) / STRETCH[axis], f64::from(step).max(0.0)]).collect();
    let elastica = |step: u32| {
        let m = 0.02 * f64::from(step);
        let roots = (0..400).map(|node| (1.0 - m * ((f64::from(node) + 0.5) * PI / 800.0).sin().powi(2)).sqrt());
        let [first, second] =
            [roots.clone().map(f64::recip).sum::<f64>(), roots.sum()].map(|sum| sum * FRAC_PI_2 / 400.0);
        [-2.0 * (1.0 - second / first), -BEND[axis] * (4.0 * first / 0.02).powi(2)]
    };
    let pass = |factor: f64| (2..20).map(elastica).map(|[strain, load]| [strain, factor * load]).collect::<Vec<_>>();
    let cycle = |curl: f64| [pass(curl + 0.1), pass(curl - 0.1).into_iter().rev().collect()];
    [test("S2", 8.0, &[stretched]), test("D1", 2.0, &cycle(1.2)), test("U1", 2.0, &cycle(0.8))].join(",\n")
}

fn bias_test() -> String {
    let sample = |step: u32| {
        let factor = 1.0 + 0.002 * f64::from(step);
        let shear = factor * factor - 1.0;
        let locked = (LOCKING_RATIO - 1.0) * (shear - LOCKING_ANGLE.to_radians().sin()).max(0.0);
        let tension = 2.0 * factor * SHEAR * (shear + locked);
        [factor - 1.0 + tension * (1.0 / STRETCH[0] + 1.0 / STRETCH[1]) / 4.0, tension]
    };
    test("S2", 8.0, &[(0..70).map(sample).collect()])
}

fn measurements(strips: &str, custom: &str) -> String {
    let all = [('L', thread_tests(0)), ('W', thread_tests(1)), ('B', bias_test())];
    let kept = all.iter().filter(|(name, _)| strips.contains(*name));
    let strips: String = kept.map(|(name, tests)| format!("\"{name}\": {{\n{tests}\n}},\n")).collect();
    format!(r#"{{ "schema": "1.1", "custom": {custom}, "raw_data": {{ {strips} "M": 140 }} }}"#)
}

fn scene(measurements: &str) -> toile::Result<Scene> {
    let material = r#"{ "schema": "1.1", "material": { "physics": { "devices": { "fab": "lab/twill.json" } } } }"#;
    let files = FileSource::empty().with_file("a/twill.u3m", material).with_file("a/lab/twill.json", measurements);
    Scene::from_bytes("scene.toml", "cloth = [{ grid = {}, fabric = 'a/twill.u3m' }]", &files)
}

fn fabric(measurements: &str) -> Fabric {
    Fabric::from_bytes("twill.json", measurements, &FileSource::empty()).unwrap()
}

#[test]
fn measurements_give_back_the_fabric_that_they_were_made_from() {
    let text = measurements("LWB", "null");
    for found in [fabric(&text), fabric(&text.replace("\"M\": 140", "\"M\": \"140.0\"").replace(": 4,", ": \"4\","))] {
        let pairs = [(found.density, 0.14)].into_iter().chain(found.stretch.into_iter().zip(STRETCH));
        pairs
            .chain(found.bend.into_iter().zip(BEND))
            .for_each(|(found, known)| assert_within(found.into(), known, 0.005));
        // The small-strain formula leaves out that the trellis's diagonal lengthens.
        assert_within(found.shear.into(), SHEAR, 0.1);
        assert_within(found.locking_angle.unwrap().into(), LOCKING_ANGLE, 0.02);
        assert_within((found.locking_ratio * found.shear).into(), LOCKING_RATIO * SHEAR, 0.01);
    }
    let scene = scene(&text).unwrap();
    assert!(
        scene.warnings().is_empty() && scene.to_string().contains("stretch 900 N/m along the warp, 2600 N/m"),
        "{scene}"
    );
}

#[test]
fn a_missing_test_is_made_up_for_with_a_warning() {
    let fitted = r#"{ "browzwear": { "bend": { "width": "120" }, "stretch": { "width": 700 } } }"#;
    let (text, bare) = (measurements("L", fitted), measurements("LB", "null"));
    let [with_fits, without] = [&text, &bare].map(|text| fabric(text));
    assert_eq!((with_fits.stretch[1], with_fits.bend[1], with_fits.locking_angle), (700.0, 12e-6, None));
    assert_eq!((without.stretch[1], without.bend[1]), (without.stretch[0], without.bend[0]));
    let warnings = scene(&text).unwrap().warnings().join("\n");
    assert!(
        ["twill.json", "weft's `stretch`", "weft's `bend`", "`shear`"].iter().all(|part| warnings.contains(part)),
        "{warnings}"
    );
}

#[test]
fn a_file_that_is_no_measurement_is_refused_by_name() {
    let whole = measurements("LWB", "null");
    let cases = [
        (r#"{ "pattern": {} }"#.to_owned(), "is no fabric measurement"),
        ("[1, 2]".into(), "is no fabric measurement"),
        (whole[..2000].into(), "not valid JSON"),
        (whole.replace("\"M\": 140", "\"M\": \"heavy\""), "`raw_data.M`"),
        (whole.replacen("[[", "[[1, ", 1), "`raw_data.L.S2`"),
        (whole.replace("\"length\": 8,", ""), "lacks the strip's `length`"),
    ];
    for (text, cause) in cases {
        let error = scene(&text).unwrap_err().to_string();
        assert!(error.contains("twill.json") && error.contains(cause), "{error}");
    }
    let error = Fabric::from_bytes("old.u3m", r#"{ "material": {} }"#, &FileSource::empty()).unwrap_err().to_string();
    assert!(error.contains("old.u3m") && error.contains("names no measurements"), "{error}");
}
