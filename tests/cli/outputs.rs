//! What a bake writes.

use crate::{Folder, NO_ADAPTER};

const TWO_CLOTHS: &str = "
frames = 3
[[cloth]]
grid = { vertices = [3, 2], size = [2, 1] }
translate = [0, 5, 0]
[[cloth]]
grid = { vertices = [2, 2], size = [1, 1] }
scale = 2
rotate = [90, 90, 0]
translate = [10, 5, 0]
[[collider]]
shape = 'box'
size = [2, 2, 2]
keys = [{ time = 0.05, translate = [0, -3, 0] }]
";

fn obj_vertices(text: &str) -> Vec<[f32; 3]> {
    let coordinates =
        |line: &str| line.split(' ').map(|word| word.parse().unwrap()).collect::<Vec<_>>().try_into().unwrap();
    text.lines().filter_map(|line| line.strip_prefix("v ")).map(coordinates).collect()
}

#[test]
fn caches_and_meshes_hold_every_cloth_in_input_order() {
    let folder = Folder::with(&[("s.toml", TWO_CLOTHS)]);
    folder.succeed("bake s.toml -o a.pc2 -o last.OBJ -o f####.obj");
    assert_eq!(folder.names(), ["a.pc2", "f0000.obj", "f0001.obj", "f0002.obj", "f0003.obj", "last.OBJ", "s.toml"]);
    let samples = folder.samples("a.pc2");
    assert_eq!((samples.len(), samples[0].len()), (4, 10));
    for (vertex, expected) in
        [(0, [-1.0, 5.0, -0.5]), (5, [1.0, 5.0, 0.5]), (6, [10.0, 6.0, 1.0]), (7, [10.0, 6.0, -1.0])]
    {
        assert!(
            glam::Vec3::from(samples[0][vertex]).distance(expected.into()) < 1e-6,
            "{vertex}: {:?}",
            samples[0][vertex]
        );
    }
    assert_eq!(obj_vertices(&folder.text("f0001.obj")), samples[1]);
    assert_eq!(obj_vertices(&folder.text("last.OBJ")), samples[3]);
    assert!(folder.text("last.OBJ").contains("o cloth_1\n") && !folder.text("last.OBJ").contains("collider"));
    assert!(folder.succeed("check last.OBJ").stdout.contains("10 vertices, 6 triangles"));
}

#[test]
fn colliders_are_written_as_posed() {
    let folder = Folder::with(&[("s.toml", TWO_CLOTHS)]);
    folder.succeed("bake s.toml -o a.obj --with-colliders");
    let corners = obj_vertices(folder.text("a.obj").split_once("o collider_0\n").unwrap().1);
    assert_eq!(corners.len(), 8);
    assert!(corners.iter().all(|[x, y, _]| x.abs() == 1.0 && (y + 3.0).abs() == 1.0), "{corners:?}");
}

#[test]
fn the_report_has_the_cost_and_the_warnings() {
    let folder = Folder::with(&[]);
    folder.succeed("bake hang --frames 2 --report r.json --set solver={substeps=2,max_iterations=2}");
    folder.succeed("bake hang --frames 2 --report more.json --set solver={substeps=2,max_iterations=3}");
    let [report, more] =
        ["r.json", "more.json"].map(|name| serde_json::from_str::<serde_json::Value>(&folder.text(name)).unwrap());
    let figure = |key: &str| report[key].as_f64().unwrap();
    assert_eq!(["vertices", "triangles", "frames", "cg_iterations_per_frame"].map(figure), [4096.0, 7938.0, 2.0, 4.0]);
    assert!(figure("ms_per_frame") > 0.0 && figure("unconverged_steps") > 0.0 && report["adapter"].is_string());
    assert!(figure("gpu_bytes") < 1500.0 * 4096.0);
    let added = more["dispatches_per_frame"].as_f64().unwrap() - figure("dispatches_per_frame");
    // Where the cores of a CPU adapter share a solve, an iteration adds none.
    assert!(
        figure("dispatches_per_frame") > 0.0 && (0.0..=2.0 * 3.0).contains(&added),
        "at most three an iteration: {added}"
    );
    assert!(report["warnings"][0].as_str().unwrap().contains("ran out of its 2 iterations"));
}

#[test]
fn pictures_show_lit_cloth_and_the_animation_keeps_time() {
    let folder = Folder::with(&[]);
    folder.succeed("bake drape --frames 30 --set cloth.0.grid.vertices=[16,16] -o a.png -o a.gif --size 160x120");
    let mut reader = png::Decoder::new(std::io::Cursor::new(folder.read("a.png"))).read_info().unwrap();
    let mut pixels = vec![0; 3 * 160 * 120];
    reader.next_frame(&mut pixels).unwrap();
    let reds: Vec<u8> =
        pixels.chunks(3).filter(|pixel| pixel[0] > pixel[1].saturating_add(40)).map(|pixel| pixel[0]).collect();
    assert!(reds.len() > 160 * 120 / 20);
    assert!(reds.iter().max().unwrap() - reds.iter().min().unwrap() > 60, "light and shade");

    let frames = gif::Decoder::new(std::io::Cursor::new(folder.read("a.gif"))).unwrap().into_iter();
    let delays: Vec<u16> = frames.map(|frame| frame.unwrap().delay).collect();
    assert_eq!((delays.len(), delays.iter().sum::<u16>()), (16, 53));
}

#[test]
fn both_launch_shapes_give_the_same_motion() {
    // Twelve frames reach the first contact, and end before buckling has magnified the round-off.
    let folder = Folder::with(&[]);
    let [wide, serial] = ["wide", "serial"].map(|shape| {
        let arguments =
            "bake drape --frames 12 --set cloth.0.grid.vertices=[19,19] --set solver.tolerance=0.001 -o a.pc2";
        assert_eq!(folder.run_with(&[("TOILE_LAUNCH_SHAPE", shape)], arguments).status, 0);
        folder.samples("a.pc2").pop().unwrap()
    });
    assert!(wide.as_flattened().iter().zip(serial.as_flattened()).all(|(wide, serial)| (wide - serial).abs() < 1e-4));
}

#[test]
fn every_built_in_scene_is_listed_and_prints_as_a_file_that_needs_no_gpu_to_check() {
    let folder = Folder::with(&[]);
    let listing = folder.succeed("scenes").stdout;
    for (name, _) in toile::Scene::BUILT_IN {
        assert!(listing.lines().any(|line| line.starts_with(name)));
        let copy = Folder::with(&[("s.toml", &folder.succeed(&format!("scenes {name}")).stdout)]);
        assert_eq!(copy.run_with(NO_ADAPTER, "check s.toml").stdout, folder.succeed(&format!("check {name}")).stdout);
    }
}
