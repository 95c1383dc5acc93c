//! Overrides that reach into a pattern file, and the warning about a `near` point.

use toile::{FileSource, Result, Scene};

use crate::support::specification::SKIRT;

const PANEL: &str =
    "fabric = 'own.toml' \n panel = [{ name = 'front', outline = [[0, 0], [0.4, 0], [0.4, 0.2], [0, 0.2]] }]";

/// The summary of a scene with a pattern from another folder.
fn summary(name: &str, contents: &str, overrides: &[&str]) -> Result<String> {
    let files = FileSource::default()
        .with_file(format!("patterns/{name}"), contents)
        .with_file("patterns/own.toml", "density = 0.5");
    let scene = format!("cloth = [{{ pattern = 'patterns/{name}' }}]");
    Scene::from_bytes_with("scene.toml", scene, &files, overrides).map(|scene| scene.to_string())
}

#[test]
fn an_override_of_a_pattern_file_gives_what_an_edit_of_it_would() {
    let moved = PANEL.replace("name =", "translate = [0, 2, 0], name =");
    let lighter = PANEL.replace("'own.toml'", "{ base = 'own.toml', density = 0.1 }");
    for (name, original, assignment, edited) in [
        ("a.toml", PANEL, "panel.0.translate=[0,2,0]", &moved),
        ("a.toml", PANEL, "panel.front.translate=[0,2,0]", &moved),
        ("a.toml", PANEL, "fabric.density=0.1", &lighter),
        ("a.toml", PANEL, "edge_length=0.05", &format!("edge_length = 0.05 \n {PANEL}")),
        ("a.json", SKIRT, "panels.front.translation.2=40", &SKIRT.replace("[0, 110, 22]", "[0, 110, 40]")),
        (
            "a.json",
            SKIRT,
            "pattern.panels.front.translation=[0,110,40]",
            &SKIRT.replace("[0, 110, 22]", "[0, 110, 40]"),
        ),
    ] {
        let overridden = summary(name, original, &[&format!("cloth.0.pattern.{assignment}")]).unwrap();
        assert_eq!(overridden, summary(name, edited, &[]).unwrap());
        assert_ne!(overridden, summary(name, original, &[]).unwrap(), "{assignment}");
    }
    let [within, of_cloth] = ["cloth.0.pattern", "cloth.0"].map(|table| {
        summary("a.json", SKIRT, &[&format!("{table}.edge_length=0.06"), &format!("{table}.fabric=denim")]).unwrap()
    });
    assert_eq!(within, of_cloth);
}

#[test]
fn a_bad_override_of_a_pattern_file_is_named() {
    for (name, contents, assignment, cause) in [
        ("a.toml", PANEL, "edge_lenght=1", "did you mean `edge_length`"),
        ("a.toml", PANEL, "panel.frnt.mirror=true", "did you mean `front`"),
        ("a.toml", PANEL, "panel.0.grain=wide", "`grain` has \"wide\""),
        ("a.json", SKIRT, "panels.front.translate=[0,0,0]", "did you mean `translation`"),
        ("a.json", SKIRT, "stitches.9=1", "a list of 2"),
        ("a.json", SKIRT, "edge_length=0", "`edge_length` is 0"),
    ] {
        let assignment = format!("cloth.0.pattern.{assignment}");
        let message = summary(name, contents, &[&assignment]).unwrap_err().to_string();
        assert!(message.starts_with(&format!("--set {assignment}")) && message.contains(cause), "{message}");
    }
}

#[test]
fn a_near_point_gets_a_warning_only_if_it_is_far_from_the_cloth() {
    let warnings = |vertices: u32, table: &str| {
        let text = format!("[[cloth]] \n grid.vertices = [{vertices}, {vertices}] \n translate = [0, 1, 0] \n {table}");
        Scene::from_bytes("scene.toml", text, &FileSource::default()).unwrap().warnings().join("\n")
    };
    for table in ["pin = [{ near = [[0.5, 0, 0.5]] }]", "constraint = [{ hold = 'nail', near = [[0.5, 0, 0.5]] }]"] {
        let warning = warnings(11, table);
        assert!(
            warning.starts_with("scene.toml:4") && warning.contains("1.000 m from the nearest vertex, 120"),
            "{warning}"
        );
    }
    assert_eq!(warnings(11, "pin = [{ near = [[0.55, 1.05, 0.5]] }]"), "");
    assert_eq!(warnings(2, "pin = [{ near = [[0, 1, 0]] }]"), "");
}
