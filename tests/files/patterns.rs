//! A pattern built in code gives the mesh of the equal file, and is checked as that file is.

use toile::{
    BandDef, DartDef, EdgeCurve, EdgeDef, EdgeRef, Error, Fabric, FileSource, HoleDef, PanelDef, Pattern, PatternDef,
    Pose, SeamDef, SeamDirection,
};

const FILE: &str = "edge_length = 0.04
fabric = 'silk'
seam = [
    { sew = 'front.left', to = 'back.left' },
    { sew = ['front.right', 'front.hem'], to = ['back.right', 'back.hem'], flip = true },
]
[[panel]]
name = 'front'
outline = [
    { at = [-0.3, 0], edge = 'hem', curve = [[0, -0.1]] },
    { at = [0.3, 0], edge = 'left', curve = [[0.33, 0.2], [0.2, 0.4]] },
    { at = [0.2, 0.6], edge = 'waist' },
    { at = [-0.2, 0.6], edge = 'right' },
]
holes = [
    { centre = [0.1, 0.2], radius = 0.04, edge = 'eyelet' },
    { outline = [[-0.15, 0.1], [-0.05, 0.1], [-0.1, 0.2]] },
]
darts = [{ edge = 'waist', at = 0.3, width = 0.04, length = 0.15 }]
bands = [{ edge = 'waist' }]
translate = [0, 1, 0.25]
[[panel]]
name = 'back'
like = 'front'
mirror = true
grain = 30
fabric = 'denim'
rest_scale = [0.9, 1]
wrap = [0.3, 0.2]
rotate = [0, 180, 0]
translate = [0, 1, 0]
";

fn definition() -> PatternDef {
    let outline = vec![
        EdgeDef::new([-0.3, 0.0]).with_name("hem").with_curve(EdgeCurve::Quadratic([0.0, -0.1])),
        EdgeDef::new([0.3, 0.0]).with_name("left").with_curve(EdgeCurve::Cubic([0.33, 0.2], [0.2, 0.4])),
        EdgeDef::new([0.2, 0.6]).with_name("waist"),
        EdgeDef::new([-0.2, 0.6]).with_name("right"),
    ];
    let mut front = PanelDef::new("front", outline).with_pose(Pose::at([0.0, 1.0, 0.25]));
    front.holes = vec![
        HoleDef::Circle { centre: [0.1, 0.2], radius: 0.04, name: Some("eyelet".into()) },
        HoleDef::Outline([[-0.15, 0.1], [-0.05, 0.1], [-0.1, 0.2]].map(EdgeDef::new).into()),
    ];
    front.darts.push(DartDef::new("waist", 0.04, 0.15));
    front.darts[0].at = 0.3;
    front.bands.push(BandDef::new("waist"));

    let mut back = front.clone().with_pose(Pose::at([0.0, 1.0, 0.0]).with_angles([0.0, 180.0, 0.0]));
    (back.name, back.mirror, back.grain) = ("back".into(), true, 30.0);
    (back.fabric, back.rest_scale, back.wrap) = (Fabric::preset("denim"), [0.9, 1.0], Some([0.3, 0.2]));

    let run = |panel| ["right", "hem"].map(|edge| EdgeRef::new(panel, edge));
    let mut flipped = SeamDef::new(run("front"), run("back"));
    flipped.direction = SeamDirection::Flipped;
    let seams = vec![SeamDef::new([EdgeRef::new("front", "left")], [EdgeRef::new("back", "left")]), flipped];
    let mut def = PatternDef::new(vec![front, back], seams);
    (def.edge_length, def.fabric) = (0.04, Fabric::preset("silk").unwrap());
    def
}

fn read(text: &str) -> toile::Result<Pattern> {
    Pattern::from_bytes("p.toml", text, &FileSource::empty())
}

#[test]
fn a_pattern_built_in_code_equals_its_file() {
    let (built, read) = (Pattern::new(&definition()).unwrap(), read(FILE).unwrap());
    assert!(built.mesh().triangles().len() > 500);
    assert_eq!(built.mesh().positions(), read.mesh().positions());
    assert_eq!(built.mesh().triangles(), read.mesh().triangles());
    assert_eq!(built.mesh().corner_texcoords(), read.mesh().corner_texcoords());
    assert_eq!(built.mesh().area(), read.mesh().area());
    // `Debug` shows the regions' fabrics.
    assert_eq!(format!("{built:?}"), format!("{read:?}"));
}

type Change = fn(&mut PatternDef);

/// The origin and cause of the error that a change to the definition gives.
fn refusal(change: Change) -> (String, String) {
    let mut def = definition();
    change(&mut def);
    match Pattern::new(&def) {
        Err(Error::Input { origin, cause, .. }) => (origin, cause),
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_fault_has_one_cause_and_names_the_field_in_code_or_the_line_in_a_file() {
    let cases: [(Change, &str, [&str; 2], usize); 8] = [
        (|def| def.edge_length = 0.0, "edge_length", ["edge_length = 0.04", "edge_length = 0"], 1),
        (|def| def.seams[1].second[1].edge = "ham".into(), "seams[1].second[1]", ["back.hem", "back.ham"], 5),
        (|def| def.seams[1].first[0].edge = "left".into(), "seams[1]", ["front.right", "front.left"], 5),
        (|def| def.panels[0].outline[2].start[1] = 6e3, "panels[0].outline[2]", ["[0.2, 0.6]", "[0.2, 6e3]"], 12),
        (|def| def.panels[0].darts[0].width = 0.0, "panels[0].darts[0].width", ["width = 0.04", "width = 0"], 19),
        (|def| def.panels[0].darts[0].at = 1.0, "panels[0].darts[0]", ["at = 0.3", "at = 1"], 19),
        (|def| def.panels[1].wrap = Some([0.0, 0.2]), "panels[1].wrap", ["[0.3, 0.2]", "[0, 0.2]"], 29),
        (|def| def.panels[1].name = "front".into(), "panels[1]", ["name = 'back'", "name = 'front'"], 22),
    ];
    for (change, field, [old, new], line) in cases {
        let (origin, cause) = refusal(change);
        assert_eq!(origin, format!("PatternDef.{field}"));
        assert_eq!(read(&FILE.replace(old, new)).unwrap_err().to_string(), format!("p.toml:{line}: {cause}"));
    }
}

#[test]
fn values_that_no_file_can_hold_are_refused() {
    let cases: [(Change, &str); 12] = [
        (|def| def.panels.clear(), "no panel"),
        (|def| def.panels[0].outline.clear(), "2 to 1000 points"),
        (|def| def.seams[0].first.clear(), "no edge"),
        (|def| def.edge_length = f64::NAN, "`edge_length` is NaN"),
        (|def| def.fabric.density = f32::NAN, "`density` is NaN"),
        (|def| def.panels[1].fabric.as_mut().unwrap().density = -1.0, "`density` is -1"),
        (|def| def.panels[0].grain = f64::INFINITY, "`grain` is inf"),
        (|def| def.panels[0].rest_scale[0] = f32::NAN, "`rest_scale` is NaN"),
        (|def| def.panels[0].darts[0].at = f64::NAN, "`at` is NaN"),
        (|def| def.panels[0].outline[0].start[1] = f64::NAN, "not within 1000 m"),
        (|def| def.panels[0].outline[0].curve = EdgeCurve::Quadratic([f64::NAN; 2]), "not within 1000 m"),
        (|def| def.panels[0].pose = Pose::default().with_rotation([0.0; 4]), "`rotation`"),
    ];
    for (change, words) in cases {
        let (origin, cause) = refusal(change);
        assert!(origin.starts_with("PatternDef") && cause.contains(words), "{origin}: {cause}");
    }
}
