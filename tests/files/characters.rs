//! A glTF file's skins and clips, read without a scene.

use glam::{Mat4, Vec3};
use toile::{Character, ColliderDef, ColliderMesh, FileSource, Playback, Scene, Shape, Skin, World};

use crate::support::GPU;

const RIGGED: &[u8] = include_bytes!("../fixtures/rigged.gltf");

/// A triangle on a node that slides 4 m along x in 2 s, with its numbers in an external buffer.
const SLIDER: &str = r#"{
    "asset": {"version": "2.0"},
    "nodes": [{"name": "base", "translation": [0, 1, 0], "children": [1]}, {"name": "hat", "mesh": 0}],
    "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
    "animations": [{
        "samplers": [{"input": 1, "output": 2}],
        "channels": [{"sampler": 0, "target": {"node": 1, "path": "translation"}}]
    }],
    "accessors": [
        {"bufferView": 0, "componentType": 5126, "type": "VEC3", "count": 3},
        {"bufferView": 0, "byteOffset": 36, "componentType": 5126, "type": "SCALAR", "count": 2},
        {"bufferView": 0, "byteOffset": 44, "componentType": 5126, "type": "VEC3", "count": 2}
    ],
    "bufferViews": [{"buffer": 0, "byteLength": 68}],
    "buffers": [{"byteLength": 68, "uri": "slider%20data.bin"}]
}"#;
const TRIANGLE: [[f32; 3]; 3] = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 0.0, 1.0]];

fn slider() -> Character {
    let numbers = [TRIANGLE.as_flattened(), &[0.0, 2.0], &[0.0, 0.0, 0.0, 4.0, 0.0, 0.0]].concat();
    let files = FileSource::empty().with_file("models/slider data.bin", bytemuck::cast_slice::<f32, u8>(&numbers));
    Character::from_bytes("models/slider.gltf", SLIDER, &files).unwrap()
}

#[test]
fn a_clip_gives_joint_matrices_at_any_time() {
    let character = slider();
    assert_eq!((character.clips().len(), character.clips()[0].name(), character.clips()[0].duration()), (1, None, 2.0));
    let hat = character.joint_named("HAT").unwrap();
    let body = character.body().unwrap();
    assert_eq!(body.skin, Skin::rigid(TRIANGLE.into(), hat).unwrap());
    assert_eq!(body.mesh.positions(), TRIANGLE.map(|[x, y, z]| [x, y + 1.0, z]));
    for (seconds, x) in [(-1.0, 0.0), (0.5, 1.0), (2.0, 4.0), (1e300, 4.0)] {
        let joint = character.pose_at(0, seconds).unwrap().joints[hat as usize];
        assert_eq!(joint, Mat4::from_translation(Vec3::new(x, 1.0, 0.0)).to_cols_array(), "at {seconds} s");
    }
    assert_eq!(character.rest_pose(), character.pose_at(0, 0.0).unwrap());
}

#[test]
fn scaling_applies_to_meshes_and_poses_alike() {
    let character = slider().scaled([0.5; 3]).unwrap();
    let joint = Mat4::from_cols_array(&character.rest_pose().joints[1]);
    let skinned = TRIANGLE.map(|position| joint.transform_point3(position.into()).to_array());
    assert_eq!(skinned[1], [0.5, 0.5, 0.0]);
    assert_eq!(character.select(&["base"]).unwrap().mesh.positions(), skinned);
}

#[test]
fn a_file_gives_its_names_and_morph_weights() {
    let character = Character::load(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/rigged.gltf")).unwrap();
    assert_eq!(character.mesh_names().collect::<Vec<_>>(), ["flag"]);
    assert_eq!(character.select(&["flag"]).unwrap(), character.body().unwrap());
    let clip = &character.clips()[0];
    assert_eq!(clip.name(), Some("wave"));
    assert_eq!(character.rest_pose().morph_weights, [0.5]);
    // The fixture's weight channel has its keys' times as its values.
    assert_eq!(character.pose_at(0, clip.duration().into()).unwrap().morph_weights, [clip.duration()]);
}

#[test]
fn bad_files_and_arguments_are_refused() {
    let from_text = |text: &str| Character::from_bytes("c.gltf", text, &FileSource::empty()).map(drop);
    let cases = [
        (from_text("v 0 0 0"), "c.gltf: this is not valid glTF 2"),
        (from_text(SLIDER), "c.gltf: cannot read slider data.bin"),
        (slider().select(&["hut"]).map(drop), "did you mean `hat`"),
        (slider().pose_at(1, 0.0).map(drop), "`clip` is 1, but there are 1 clips"),
        (slider().pose_at(0, f64::NAN).map(drop), "`seconds` is NaN"),
        (slider().scaled([1.0, 0.0, 1.0]).map(drop), "`scale` is 0"),
    ];
    for (result, words) in cases {
        let message = result.unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
    assert_eq!(slider().joint_named("tail"), None);
}

#[test]
fn a_host_skins_a_collider_exactly_as_a_scene_does() {
    let skinned = |world: &World| world.skinned_positions(world.colliders().next().unwrap()).unwrap().unwrap();
    let text = "character = [{ mesh = 'c.gltf', clip = 'wave', start = -0.25, scale = 2 }]
        cloth = [{ mesh = './C.gltf', follow = { max_distance = 0.1 } }]";
    let scene = Scene::from_bytes("s.toml", text, &FileSource::empty().with_file("c.gltf", RIGGED)).unwrap();
    let playback = Playback::new(&scene, &GPU.device, &GPU.queue).unwrap();

    let character = Character::from_bytes("c.gltf", RIGGED, &FileSource::empty()).unwrap().scaled([2.0; 3]).unwrap();
    let (body, pose) = (character.body().unwrap(), character.pose_at(0, 0.25).unwrap());
    let mut world = World::new(&GPU.device, &GPU.queue);
    let skeleton = world.add_skeleton(&pose.clone().into()).unwrap();
    let collider = world.add_collider(&ColliderDef::new(Shape::Mesh(ColliderMesh::new(&body.mesh).unwrap()))).unwrap();
    world.skin_collider(collider, skeleton, &body.skin).unwrap();
    world.pose_joints(skeleton, &pose.joints, &pose.morph_weights).unwrap();
    assert_eq!(skinned(&world), skinned(playback.world()));
    assert_ne!(skinned(&world), body.mesh.positions());
}
