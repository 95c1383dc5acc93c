//! `--on`, `--until-rest`, and what a bake says and shows of a garment.

use serde_json::Value;

use crate::Folder;
use crate::specification::SKIRT;

fn report(folder: &Folder) -> Value {
    serde_json::from_str(&folder.text("r.json")).unwrap()
}

#[test]
fn a_pattern_is_sewn_on_a_body_until_it_rests_and_its_outputs_name_its_panels() {
    let folder = Folder::with(&[("skirt.json", SKIRT)]);
    let bake = "bake skirt.json --on mannequin --set cloth.0.edge_length=0.04";
    let finished = folder.succeed(&format!("{bake} -o s.pc2 -o s.obj -o s.glb -o s.usda --report r.json"));
    assert!(!finished.stderr.contains("warning"), "{}", finished.stderr);
    let (samples, report) = (folder.samples("s.pc2"), report(&folder));
    assert!(report["at_rest"] == true && report["frames"] == samples.len() - 1 && (73..400).contains(&samples.len()));
    let [.., before, last] = &samples[..] else { unreachable!() };
    assert!(before.iter().zip(last).all(|(&a, &b)| 60.0 * glam::Vec3::from(a).distance(b.into()) <= 0.01));
    assert!(folder.names().iter().all(|name| !name.contains("snapshot")));

    let obj = folder.text("s.obj");
    assert_eq!(
        Vec::from_iter(obj.lines().filter(|line| line.starts_with(['o', 'g']))),
        ["o cloth_0", "g front", "g back"]
    );
    assert!(folder.text("s.usda").contains("def GeomSubset \"back\""));
    assert!(String::from_utf8_lossy(&folder.read("s.glb")).contains(r#"{"firstTriangle":0,"name":"front""#));
}

#[test]
fn a_garment_that_falls_off_is_reported() {
    let folder = Folder::with(&[("skirt.json", &SKIRT.replace("18.5", "29"))]);
    let finished =
        folder.succeed("bake skirt.json --on mannequin --set cloth.0.edge_length=0.06 --frames 110 --report r.json");
    assert!(
        finished.stderr.contains("cloth 0 fell off the body: its top was placed at y = 1.10"),
        "{}",
        finished.stderr
    );
    assert_eq!(report(&folder)["at_rest"], false);
}

#[test]
fn a_bake_that_ends_crossed_says_where_and_pictures_show_it() {
    let scene = "
        frames = 2
        collider = [{ shape = 'plane', translate = [0, -0.001, 0] }]
        cloth = [{ grid.vertices = [8, 8] }, { grid = { vertices = [4, 4], size = [0.2, 0.3] }, rotate = [60, 0, 0], translate = [0.25, 0.5, 0] },
            { grid = { vertices = [8, 8], size = [0.6, 0.6] }, translate = [0, 0.51, 0] }]";
    let folder = Folder::with(&[("s.toml", scene)]);
    let pictures = ["fabric", "strain", "pressure", "crossings"].map(|colour| {
        let finished = folder.succeed(&format!("bake s.toml --colour {colour} -o s.png --size 96x96"));
        assert!(
            finished.stderr.contains("still crossed in the last frame, at cloth 1, between [0.15,"),
            "{}",
            finished.stderr
        );
        let mut reader = png::Decoder::new(std::io::Cursor::new(folder.read("s.png"))).read_info().unwrap();
        let mut pixels = vec![0; 3 * 96 * 96];
        reader.next_frame(&mut pixels).unwrap();
        let count = |channel: usize| {
            pixels.chunks(3).filter(|pixel| u32::from(pixel[channel]) > 2 * u32::from(pixel[2 - channel])).count()
        };
        [count(0), count(2)]
    });
    // Only the crossed cloth is red; slack cloth is blue by strain; and the sheet on the floor is blue by its weight.
    let [_, strain, pressure, crossings] = pictures;
    assert!(crossings[0] > 0 && crossings[1] == 0 && strain[1] > 200 && pressure[1] > 0, "{pictures:?}");
}
