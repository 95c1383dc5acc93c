//! Errors name the file, the line and the cause, and leave existing files untouched.

use crate::{Folder, NO_ADAPTER};

/// Bakes with no adapter, which proves that the error comes before any GPU work.
#[track_caller]
fn assert_refused(files: &[(&str, &str)], arguments: &str, expected: &[&str]) {
    let folder = Folder::with(&[files, &[("old.pc2", "precious")]].concat());
    let before = folder.names();
    let finished = folder.run_with(NO_ADAPTER, &format!("bake {arguments} -o old.pc2"));
    assert_eq!(finished.status, 2, "{}", finished.stderr);
    assert!(expected.iter().all(|part| finished.stderr.contains(part)), "{expected:?} in {}", finished.stderr);
    assert_eq!((folder.text("old.pc2").as_str(), folder.names()), ("precious", before));
}

#[test]
fn an_error_in_a_scene_names_its_line() {
    let cases: &[(&str, &[&str])] = &[
        ("fabrik = 'silk'", &["s.toml:3", "did you mean `fabric`"]),
        ("fabric = 'coton'", &["s.toml:3", "did you mean `cotton`"]),
        ("[cloth.fabric]\ndensity = -1", &["s.toml:4", "`density` is -1"]),
        ("fabric = { stretch = nan }", &["s.toml:3", "`stretch` has NaN"]),
        ("fabric = 'gone.toml'", &["s.toml:3", "gone.toml"]),
        ("scale = 0", &["s.toml:3", "`scale`"]),
        ("translate = [1, 2]", &["s.toml:3", "a list of 3"]),
        ("mesh = 'm.obj'", &["s.toml:3", "exactly one of"]),
        ("velocity = [1, 2, 3]]", &["s.toml:3", "not valid TOML"]),
        ("[[cloth.pin]]\nvertices = [16]", &["s.toml:4", "vertex 16", "0 to 15"]),
        ("[[cloth.pin]]\nbox = [[5, 5, 5], [6, 6, 6]]", &["s.toml:4", "selects no vertex"]),
        ("[[cloth.pin]]\nvertices = [0]\nkeys = [{ time = 2 }, { time = 1 }]", &["s.toml:5", "in order"]),
        ("[[collider]]\nshape = 'sphere'\nradius = 0", &["s.toml:5", "`radius`"]),
        ("[[collider]]\nshape = 'plane'\nradius = 1", &["s.toml:5", "unknown key `radius`"]),
        ("[[collider]]\nshap = 'plane'", &["s.toml:4", "did you mean `shape`"]),
        ("[[collider]]\nshape = 'torus'\ntube = 2", &["s.toml:5", "`tube`", "no more than `radius`"]),
        ("[[collider]]\nshape = 'cylinder'\nscale = [1, 1, 2]", &["s.toml:5", "x and z"]),
        ("[[collider]]\nmesh = 'gone.obj'", &["s.toml:4", "gone.obj"]),
        ("[[collider]]\nshape = 'box'\nsoft = { depth = 0 }", &["s.toml:5", "`depth`"]),
        ("layers = [1, 32]", &["s.toml:3", "from 0 to 31"]),
        ("[solver]\nsubsteps = 0", &["s.toml:4", "`substeps`"]),
        ("[solver]\nintegrator = 'leapfrog'", &["s.toml:4", "bdf2"]),
    ];
    for (fault, expected) in cases {
        assert_refused(
            &[("s.toml", &format!("[[cloth]]\ngrid = {{ vertices = [4, 4] }}\n{fault}\n"))],
            "s.toml",
            expected,
        );
    }
    assert_refused(&[("s.toml", "version = 2\nnovelty = 1")], "s.toml", &["s.toml:1", "newer Toile"]);
    assert_refused(&[("s.toml", "")], "s.toml", &["no `[[cloth]]`"]);
    assert_refused(&[("f.toml", "")], "hang --set cloth.0.fabric=f.toml", &["f.toml", "empty"]);
    assert_refused(&[("f.toml", "base = 'f.toml'")], "hang --set cloth.0.fabric=f.toml", &["f.toml:1", "without end"]);
}

#[test]
fn an_error_in_a_mesh_names_its_line() {
    let cases: &[(&str, &[&str])] = &[
        ("f 1 2 4", &["m.obj:4", "vertex 4"]),
        ("f 0 1 2", &["m.obj:4", "counts from 1"]),
        ("f 1 2", &["m.obj:4", "at least 3"]),
        ("v 1 nan 0", &["m.obj:4", "nan"]),
        ("v 1 2", &["m.obj:4", "needs 3"]),
        ("", &["m.obj", "no faces"]),
        ("f 1 1 2", &["m.obj", "no face with any area"]),
    ];
    for (fault, expected) in cases {
        assert_refused(&[("m.obj", &format!("v 0 0 0\nv 1 0 0\nv 0 0 1\n{fault}"))], "m.obj", expected);
    }
}

#[test]
fn an_error_on_the_command_line_is_named() {
    let cases: &[(&str, &[&str])] = &[
        ("gone.toml", &["gone.toml"]),
        ("hung", &["did you mean `hang`"]),
        ("hang --set cloth.3.fabric=silk", &["--set cloth.3.fabric=silk", "a list of 1"]),
        ("hang --set solver.substep=2", &["did you mean `substeps`"]),
        ("hang --set cloth.0.grid.vertices=[100000,100000]", &["over the limit"]),
        ("hang -o a.xyz", &["a.xyz", ".pc2"]),
        ("hang -o gone/a.png", &["gone"]),
        ("hang -o old.pc2", &["two outputs"]),
    ];
    cases.iter().for_each(|(arguments, expected)| assert_refused(&[], arguments, expected));
    assert_refused(&[("m.obj", "v 0 0 0\nv 1 0 0\nv 0 0 1\nf 1 2 3")], "m.obj -o ./m.obj", &["own input files"]);
}

#[test]
fn having_no_adapter_says_what_to_install() {
    let folder = Folder::with(&[]);
    for arguments in ["devices", "bake hang -o a.pc2"] {
        let finished = folder.run_with(NO_ADAPTER, arguments);
        assert!(finished.status == 1 && finished.stderr.contains("mesa-vulkan-drivers"), "{}", finished.stderr);
    }
    assert!(folder.names().is_empty());
}

#[test]
fn check_warns_of_wrong_units_aliased_rotation_and_a_start_inside_a_collider() {
    let cases = [
        ("cloth.0.fabric.density=220", "not g/m²"),
        ("cloth.0.pin.0.keys=[{time=0.1,rotate=[0,2160,0]}]", "360° a frame"),
        ("collider=[{shape='plane',translate=[0,2,0]}]", "4096 vertex(es) inside collider 0"),
    ];
    for (setting, warning) in cases {
        assert!(
            Folder::with(&[]).succeed(&format!("check hang --set {setting}")).stderr.contains(warning),
            "{setting}"
        );
    }
}
