//! GarmentCode specifications: their curves against closed forms, their stitches, and what is said of faulty ones.

use std::f64::consts::PI;

use toile::{FileSource, Pattern, Scene};

use crate::support::assert_within;
use crate::support::specification::SKIRT;

fn read(text: &str) -> toile::Result<Pattern> {
    Pattern::from_bytes("design.json", text, &FileSource::empty())
}

#[track_caller]
fn skirt_with(old: &str, new: &str) -> String {
    assert!(SKIRT.contains(old));
    SKIRT.replacen(old, new, 1)
}

/// An anticlockwise square of 1 m, whose lower edge has this curvature.
fn square(curvature: &str, rotation: [i32; 3]) -> Pattern {
    let text = format!(
        r#"{{"pattern": {{"panels": {{"a.b": {{"rotation": {rotation:?}, "translation": [0, 0, 50],
        "vertices": [[0, 0], [100, 0], [100, 100], [0, 100]],
        "edges": [{{"endpoints": [0, 1], "curvature": {curvature}}}, {{"endpoints": [1, 2]}}, {{"endpoints": [2, 3]}}, {{"endpoints": [3, 0]}}]}}}}}}}}"#
    );
    read(&text).unwrap()
}

#[test]
fn each_kind_of_curve_encloses_its_area() {
    // A chord of one radius cuts off a sixth of a circle, less an equilateral triangle.
    let segment = PI / 6.0 - 3_f64.sqrt() / 4.0;
    for (curvature, added) in [
        (r#"{"type": "quadratic", "params": [[0.5, 0.3]]}"#, -0.3 / 3.0),
        ("[0.2, -0.3]", 0.3 / 3.0),
        (r#"{"type": "cubic", "params": [[0.33333, -0.4], [0.66667, 0.1]]}"#, (0.4 - 0.1) / 4.0),
        (r#"{"type": "circle", "params": [100, 0, 1]}"#, segment),
        (r#"{"type": "circle", "params": [100, 0, 0]}"#, -segment),
        (r#"{"type": "circle", "params": [100, true, true]}"#, PI - segment),
        (r#"{"type": "circle", "params": [49.9999, 0, 1]}"#, PI / 8.0),
    ] {
        assert_within(square(curvature, [0; 3]).mesh().area().into(), 1.0 + added, 0.001);
    }
}

#[test]
fn a_panel_is_turned_about_x_and_then_y_and_keeps_its_name() {
    let pattern = square("null", [90, 90, 0]);
    let corner = pattern.mesh().positions().iter().find(|position| position[0] > 0.999 && position[2] < -0.499);
    assert!(corner.is_some() && pattern.mesh().positions().iter().all(|position| position[1].abs() < 1e-6));
    assert_eq!(pattern.mesh().panels()[0].name, "a.b");
}

#[test]
fn stitches_run_as_stated_and_a_reversed_one_is_reported_as_twisted() {
    // The waist's ends are sewn to each other, or one of them to the hem.
    let waist_heights = |pattern: &Pattern| {
        pattern.mesh().positions().iter().filter(|position| position[1] > 1.099 && position[2].abs() < 0.01).count()
    };
    let plain = read(&skirt_with(r#""edge": 2"#, r#""edge": 2.0"#)).unwrap();
    assert_eq!((waist_heights(&plain), plain.warnings().len()), (4, 0));
    let names: Vec<_> = plain.mesh().panels().iter().map(|panel| panel.name.as_str()).collect();
    assert_eq!(names, ["front", "back"]);

    let twisted = read(&skirt_with(r#""edge": 0 }]"#, r#""edge": 0 }, "right_wrong"]"#)).unwrap();
    assert_eq!(waist_heights(&twisted), 2);
    let [warning] = twisted.warnings() else { panic!("{:?}", twisted.warnings()) };
    assert!(
        warning.starts_with("design.json, stitch 1: the seam from edge `2` of panel `front`")
            && warning.contains("twisted")
    );
}

#[test]
fn a_seam_between_wildly_different_lengths_is_reported() {
    let pattern =
        read(&skirt_with("[-30, -35], [30, -35]", "[-30, -110], [30, -35]").replace("[90, 0, 1]", "[900, 0, 1]"))
            .unwrap();
    assert!(matches!(pattern.warnings(), [warning] if warning.contains("stitch 0") && warning.contains("3.0 to 1")));
}

#[test]
fn faults_are_refused_with_their_panel_edge_and_cause() {
    for (old, new, expected) in [
        (r#""back", "edge": 2"#, r#""back", "edge": 7"#, "stitch 0 names edge 7 of panel `back`, which is missing"),
        (r#""back", "edge": 2"#, r#""bakc", "edge": 2"#, "no such panel; did you mean `back`?"),
        (r#""back", "edge": 2"#, r#""back", "edge": 0"#, "stitch 1: `back.0` is sewn twice"),
        (
            "[-30, -35], [30, -35]",
            "[30, -35], [-30, -35]",
            "in panel `front`, the outline crosses itself: edge `0` meets edge `2`",
        ),
        ("[2, 3]", "[2, 9]", "in panel `front`, the `endpoints` of edge 2"),
        ("[2, 3]", "[3, 2]", "edge 1 ends at vertex 2, but edge 2 starts at vertex 3"),
        ("[90, 0, 1]", "[9, 0, 1]", "the `curvature` of edge 1 has a radius of 9"),
        (r#""circle""#, r#""spiral""#, "the choices are: quadratic, cubic, circle"),
        (": 100 }", ": 0 }", "`properties.units_in_meter` is 0"),
        (r#""panels""#, r#""pieces""#, "not a GarmentCode specification"),
        (r#""stitches":"#, r#""stitches""#, "design.json:25: this is not valid JSON"),
    ] {
        let message = read(&skirt_with(old, new)).unwrap_err().to_string();
        assert!(message.starts_with("design.json") && message.contains(expected), "{message}");
    }
}

#[test]
fn an_edge_of_half_a_millimetre_leaves_no_sliver() {
    let text = skirt_with("[18.5, 0]]", "[18.5, 0], [18.45, 0]]");
    let pattern =
        read(&text.replacen(r#"{ "endpoints": [3, 0],"#, r#"{ "endpoints": [3, 4] }, { "endpoints": [4, 0],"#, 1))
            .unwrap();
    let corners = pattern.mesh().corner_texcoords().unwrap();
    assert!(
        corners
            .iter()
            .all(|&[a, b, c]| [(a, b), (b, c), (c, a)].iter().all(|(a, b)| (a[0] - b[0]).hypot(a[1] - b[1]) > 0.005))
    );
}

#[test]
fn a_pattern_that_does_not_fit_its_body_is_reported() {
    let warnings = |overrides: &[&str]| {
        let scene = "cloth = [{ pattern = 'skirt.json' }]\ncharacter = [{ shape = 'mannequin' }]";
        let files = FileSource::empty().with_file("skirt.json", SKIRT);
        Scene::from_bytes_with("scene.toml", scene, &files, overrides).unwrap().warnings().join("\n")
    };
    assert_eq!(warnings(&[]), "");
    for (overrides, expected) in [
        (&["character.0.scale=100"][..], "their units differ"),
        (&["character.0.scale=0.4"], "clear of the body"),
        (&["cloth.0.scale=0.5", "cloth.0.translate=[0,0.55,0]"], "is too small"),
        (&["cloth.0.scale=2.5", "cloth.0.translate=[0,-1.65,0]"], "is too large"),
    ] {
        assert!(warnings(overrides).contains(expected), "{expected}: {}", warnings(overrides));
    }
}
