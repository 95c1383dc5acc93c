//! What artists' character files hold that a scene could misread: shared names, colour sets, and clips.

use glam::DVec3;
use serde_json::json;
use toile::{Character, FileSource, Playback, Scene};

use crate::gltf_builder::GltfBuilder;
use crate::support::{GPU, run};

const STILL: [f32; 3] = [0.0; 3];
const CAPED: &str =
    "cloth = [{ mesh = 'a.glb', group = 'Cape', follow.max_distance = 0 }]\n[[character]]\nmesh = 'a.glb'\n";

fn warnings(file: &GltfBuilder, character_keys: &str) -> String {
    file.scene(&format!("{CAPED}{character_keys}")).unwrap().warnings().concat()
}

/// How far each vertex of the first cloth has moved by the last frame.
fn displacements(scene: &Scene) -> Vec<DVec3> {
    let frames = run(scene).frames;
    frames[0].iter().zip(frames.last().unwrap()).map(|(first, last)| last - first).collect()
}

/// The size of each mesh collider and then each character, as the scene's summary gives them.
fn body_sizes(scene: &Scene) -> Vec<usize> {
    scene.to_string().split("Mesh(").skip(1).map(|rest| rest.split(' ').next().unwrap().parse().unwrap()).collect()
}

#[test]
fn a_cloth_s_own_copy_is_left_out_of_the_body() {
    // The meshes have 4, 9 and 16 vertices.
    let mut file = GltfBuilder::character("Hips", &["Body", "Cape", "Lace"]);
    file.json["meshes"][2]["primitives"][0]["material"] = file.add("materials", json!({ "name": "Tulle" })).into();
    file.add("nodes", json!({ "name": "Rig", "children": [0, 1, 2, 3] }));
    let cases: [(_, _, &[usize]); 9] = [
        ("group = 'Cape', follow = {}", "character = [{ mesh = 'a.glb' }]", &[20]),
        ("group = 'Cape'", "character = [{ mesh = './A.glb', group = 'Rig' }]", &[20]),
        ("group = 'Tulle', follow = {}", "character = [{ mesh = 'a.glb' }]", &[13]),
        ("group = 'Cape', render = { mesh = 'a.glb', group = 'Cape' }", "character = [{ mesh = 'a.glb' }]", &[20]),
        ("group = 'Cape', follow.character = 1", "character = [{ mesh = 'a.glb' }, { mesh = 'a.glb' }]", &[29, 20]),
        ("group = 'Cape', translate = [0, 3, 0]", "collider = [{ mesh = 'a.glb' }]", &[20]),
        ("group = 'Cape'", "collider = [{ mesh = 'a.glb', group = ['Body', 'Cape'] }]", &[4]),
        ("group = 'Cape', translate = [0, 3, 0]", "collider = [{ mesh = 'a.glb', group = ['Body', 'Cape'] }]", &[13]),
        ("translate = [0, 3, 0]", "collider = [{ mesh = 'a.glb' }]", &[29]),
    ];
    for (cloth, bodies, sizes) in cases {
        let scene = file.scene(&format!("cloth = [{{ mesh = 'a.glb', {cloth} }}]\n{bodies}")).unwrap();
        assert_eq!((&body_sizes(&scene)[..], scene.warnings()), (sizes, &[][..]), "{cloth}; {bodies}");
    }
    let twins = file.scene("cloth = [{ mesh = 'a.glb' }]\ncollider = [{ mesh = 'a.glb' }]").unwrap();
    assert!(twins.warnings().concat().contains("the same faces as a cloth"));

    let obj = "v 0 0 0\nv 1 0 0\nv 0 0 1\nv 1 1 1\no Table\nf 1 2 3\no Runner\nf 2 4 3";
    let text = "cloth = [{ mesh = 'a.obj', group = 'Runner' }]\ncollider = [{ mesh = 'a.obj' }]";
    assert_eq!(
        body_sizes(&Scene::from_bytes("s.toml", text, &FileSource::empty().with_file("a.obj", obj)).unwrap()),
        [3]
    );
}

#[test]
fn a_rig_whose_only_skinned_mesh_is_the_cloth_collides_with_its_rigid_parts_or_not_at_all() {
    let mut file = GltfBuilder::character("Hips", &["Cape"]);
    let text = "cloth = [{ mesh = 'a.glb', group = 'Cape', follow = {} }]\ncharacter = [{ mesh = 'a.glb' }]";
    let playback = Playback::new(&file.scene(text).unwrap(), &GPU.device, &GPU.queue).unwrap();
    let world = playback.world();
    assert_eq!(world.collider(world.colliders().next().unwrap()).unwrap().mask, 0);
    let armour = file.square([0.0, 0.0, -0.5], 5);
    file.object("Armour", &[armour]);
    assert_eq!(body_sizes(&file.scene(text).unwrap()), [25]);
}

#[test]
fn a_group_is_the_mesh_and_a_joint_the_bone_that_share_a_name() {
    let mut bone_first = GltfBuilder::character("Cape", &["Body", "Cape"]);
    // The bone also carries a prop.
    let prop = bone_first.square(STILL, 5);
    bone_first.object("Clasp", &[prop]);
    bone_first.json["nodes"][0]["children"] = json!([3]);
    let mut mesh_first = GltfBuilder::character("Cape", &["Body", "Cape"]);
    mesh_first.json["nodes"].as_array_mut().unwrap().swap(0, 2);
    mesh_first.json["skins"][0]["joints"] = json!([2]);
    for (file, bone) in [(bone_first, 0), (mesh_first, 2)] {
        let character = Character::from_bytes("a.glb", file.glb(), &FileSource::empty()).unwrap();
        for name in ["Cape", "cape"] {
            assert_eq!(character.select(&[name]).unwrap().mesh.positions().len(), 9);
            assert_eq!(character.joint_named(name), Some(bone));
        }
    }
}

#[test]
fn a_garment_from_another_file_follows_the_bone_and_not_the_mesh_of_that_name() {
    let mut body = GltfBuilder::character("Body", &["Body"]);
    body.json["nodes"].as_array_mut().unwrap().swap(0, 1);
    body.json["skins"][0]["joints"] = json!([1]);
    body.clip("Sway", 1, "translation", &[STILL, [0.6, 0.0, 0.0], STILL]);
    let garment = GltfBuilder::character("Body", &["Belt", "Cape"]);
    let files = FileSource::empty().with_file("body.glb", body.glb()).with_file("cape.glb", garment.glb());
    for by in ["by = 'skin'", "joint = 'Body'"] {
        let text = format!(
            "frames = 5\ncharacter = [{{ mesh = 'body.glb', clip = 0 }}]
            cloth = [{{ mesh = 'cape.glb', group = 'Cape', follow = {{ {by}, max_distance = 0 }} }}]"
        );
        let moves = displacements(&Scene::from_bytes("s.toml", text, &files).unwrap());
        assert!(moves.iter().all(|moved| moved.distance(0.1 * DVec3::X) < 1e-4), "{by}: {moves:?}");
    }
}

#[test]
fn a_clip_that_is_not_chosen_is_named_and_one_that_is_absent_is_explained() {
    let mut file = GltfBuilder::character("Hips", &["Body", "Cape"]);
    assert_eq!(warnings(&file, ""), "");
    for clip in ["0", "'Walk'"] {
        let refusal = file.scene(&format!("{CAPED}clip = {clip}")).unwrap_err().to_string();
        assert!(refusal.contains("a.glb has no animation; export it with one"), "{refusal}");
    }
    file.clip("Rig|Sway", 0, "translation", &[STILL, [0.1, 0.0, 0.0], STILL]);
    file.clip("Hop", 0, "translation", &[STILL, [0.0, 0.1, 0.0], STILL]);
    let warning = warnings(&file, "");
    assert!(["`clip`", "Sway", "Hop"].iter().all(|word| warning.contains(word)), "{warning}");
    for chosen in ["clip = false", "clip = 1", "clip = 'sway'", "clip = 'Rig|Sway'"] {
        assert_eq!(warnings(&file, chosen), "", "{chosen}");
    }
}

#[test]
fn only_a_clip_that_jumps_when_it_loops_gets_a_warning() {
    let mut file = GltfBuilder::character("Hips", &["Body", "Cape"]);
    file.clip("Walk", 0, "translation", &[STILL, [0.0, 0.0, 0.5]]);
    file.clip("Turn", 0, "rotation", &[[0.0, 0.0, 0.0, 1.0], [0.0, 0.6, 0.0, 0.8]]);
    // A fast cycle of 30 frames that leaves out its closing frame.
    let circle: Vec<_> = (0..30).map(|k| (k as f32 * 12.0).to_radians().sin_cos()).map(|(x, z)| [x, 0.0, z]).collect();
    file.clip("Circle", 0, "translation", &circle);
    let walk = warnings(&file, "clip = 'Walk'\nspeed = 2");
    assert!(
        ["Walk", "root motion", "0.50 m", "0.50 s", "`loop = false`"].iter().all(|word| walk.contains(word)),
        "{walk}"
    );
    assert!(warnings(&file, "clip = 'Turn'").contains("is no cycle"));
    for quiet in ["clip = 'Walk'\nloop = false", "clip = 'Walk'\nspeed = 0", "clip = 'Circle'"] {
        assert_eq!(warnings(&file, quiet), "", "{quiet}");
    }
}

/// Squares of 3×3 vertices, side by side, each with these colour sets. A set is the grey of each row, as glTF stores it.
fn painted(meshes: &[&[[f32; 3]]], keys: &str) -> toile::Result<Scene> {
    let mut file = GltfBuilder::new();
    for (index, sets) in meshes.iter().enumerate() {
        let mut primitive = file.square([2.0 * index as f32, 0.0, 0.0], 3);
        for (set, rows) in sets.iter().enumerate() {
            let colours: Vec<_> = (0..9).map(|vertex| [rows[vertex / 3]; 4]).collect();
            primitive["attributes"][format!("COLOR_{set}")] = file.accessor(&colours);
        }
        file.object("Cape", &[primitive]);
    }
    let text = format!(
        "frames = 40\ngravity = [0, 0, -9.81]\ncharacter = [{{ mesh = 'body.glb', mask = [] }}]
        cloth = [{{ mesh = 'a.glb', follow = {{ joint = 'Hips', max_distance = {{ range = [0, 0.1], {keys} }} }} }}]"
    );
    let body = GltfBuilder::character("Hips", &["Body"]).glb();
    Scene::from_bytes("s.toml", text, &FileSource::empty().with_file("a.glb", file.glb()).with_file("body.glb", body))
}

#[test]
fn paint_is_found_in_any_colour_set() {
    let [white, one_row, two_rows] = [[1.0; 3], [1.0, 1.0, 0.0], [1.0, 0.0, 0.0]];
    let cases: [(&[&[[f32; 3]]], _, _); 6] = [
        (&[&[one_row]], "", 3),
        (&[&[white, one_row]], "", 3),
        (&[&[[0.5; 3], white, two_rows]], "", 6),
        (&[&[white, [0.0; 3]]], "", 9),
        (&[&[two_rows], &[white, one_row]], "", 9),
        (&[&[one_row, two_rows]], ", set = 1", 6),
    ];
    for (meshes, set, pinned) in cases {
        let scene = painted(meshes, &format!("colour = 'red'{set}")).unwrap();
        assert!(
            scene.to_string().contains(&format!(" {pinned} pinned")) && scene.warnings().is_empty(),
            "{meshes:?}: {scene}"
        );
    }
    let guess = painted(&[&[one_row, two_rows]], "colour = 'red'").unwrap();
    assert!(guess.to_string().contains(" 3 pinned") && guess.warnings()[0].contains("`set`"));
    assert!(painted(&[&[white]], "colour = 'red', set = 3").unwrap_err().to_string().contains("COLOR_0"));
    assert!(painted(&[&[]], "colour = 'red'").unwrap_err().to_string().contains("no colour"));
}

#[test]
fn paint_means_the_grey_that_the_artist_picked_and_alpha_is_linear() {
    // sRGB 128/255 is 0.2159 in linear light.
    for (channel, drop) in [("green", 0.0502), ("alpha", 0.0216)] {
        let moves = displacements(&painted(&[&[[0.2159; 3]]], &format!("colour = '{channel}'")).unwrap());
        assert!(moves.iter().all(|moved| (moved.z + drop).abs() < 1e-3), "{channel}: {moves:?}");
    }
}

#[test]
fn pieces_that_touch_stay_apart_without_welding() {
    let mut file = GltfBuilder::new();
    for (name, x) in [("Left", 0.0), ("Right", 1.0)] {
        let primitive = file.square([x, 0.0, 0.0], 3);
        file.object(name, &[primitive]);
    }
    let text =
        "frames = 12\nair.density = 0\n[[cloth]]\nmesh = 'a.glb'\nself_collision = false\npin = [{ group = 'Left' }]\n";
    assert!(file.scene(text).unwrap().to_string().contains("3 welded"));
    let apart = file.scene(&format!("{text}weld = false")).unwrap();
    assert!(apart.to_string().contains("0 welded"));
    let fall = 0.5 * 9.81 * 0.2 * 0.2;
    assert!(displacements(&apart)[9..].iter().all(|moved| moved.distance(fall * DVec3::NEG_Y) < 2e-3));
    assert!(file.scene("cloth = [{ grid = {}, weld = false }]").unwrap_err().to_string().contains("only a `mesh`"));
}
