//! glTF files, characters and patterns: what is read, and what is refused.

use serde_json::{Value, json};

use super::{Folder, NO_ADAPTER};

/// An unindexed, quantised strip in a mirroring node, whose parent a clip lifts.
fn flag() -> (Value, Vec<u8>) {
    let positions: [i16; 16] = [0, 0, 0, 0, 32767, 0, 0, 0, 0, 0, 32767, 0, 0, 0, 0, 0];
    let keys: [f32; 8] = [0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 6.0, 0.0];
    let bytes = [
        bytemuck::cast_slice(&positions),
        bytemuck::cast_slice(&keys),
        &[3, 0, 0, 0],
        bytemuck::cast_slice(&[32767_i16, 0, 32767, 0]),
        &[0, 0, 0, 255].repeat(2),
        &[255; 8],
    ]
    .concat();
    let view = |start: usize, length: usize| json!({ "buffer": 0, "byteOffset": start, "byteLength": length });
    let document = json!({
        "asset": { "version": "2.0" },
        "extensionsRequired": ["KHR_mesh_quantization"],
        "nodes": [{ "name": "pole", "children": [1], "translation": [5, 0, 0] }, { "name": "flag", "mesh": 0, "scale": [-2, 1, 1] }],
        "meshes": [{ "primitives": [{ "attributes": { "POSITION": 0, "COLOR_0": 3 }, "mode": 5 }] }],
        "animations": [{ "name": "hoist", "samplers": [{ "input": 1, "output": 2 }], "channels": [{ "sampler": 0, "target": { "node": 0, "path": "translation" } }] }],
        "accessors": [
            { "bufferView": 0, "componentType": 5122, "normalized": true, "type": "VEC3", "count": 4,
              "sparse": { "count": 1, "indices": { "bufferView": 2, "componentType": 5121 }, "values": { "bufferView": 3 } } },
            { "bufferView": 1, "componentType": 5126, "type": "SCALAR", "count": 2 },
            { "bufferView": 1, "byteOffset": 8, "componentType": 5126, "type": "VEC3", "count": 2 },
            { "bufferView": 4, "componentType": 5121, "normalized": true, "type": "VEC4", "count": 4 },
        ],
        "bufferViews": [{ "buffer": 0, "byteLength": 32, "byteStride": 8 }, view(32, 32), view(64, 4), view(68, 8), view(76, 16)],
        "buffers": [{ "uri": "my%20flag.bin", "byteLength": bytes.len() }],
    });
    (document, bytes)
}

const HOIST: &str = "
    character = [{ mesh = 'flag.gltf', clip = 'hoist', mask = [] }]
    cloth = [{ mesh = 'flag.gltf', group = 'flag', follow.max_distance = { colour = 'red', range = [0, 9] } }]";

fn folder_with(document: &Value, bytes: &[u8]) -> Folder {
    let folder = Folder::with(&[("flag.gltf", &document.to_string()), ("scene.toml", HOIST)]);
    std::fs::write(folder.0.path().join("my flag.bin"), bytes).unwrap();
    folder
}

#[test]
fn vertex_colours_set_the_max_distance_of_a_rigid_child() {
    let (document, bytes) = flag();
    let folder = folder_with(&document, &bytes);
    folder.succeed("bake flag.gltf --frames 0 -o rest.pc2");
    assert_eq!(folder.samples("rest.pc2")[0], [[5.0, 0.0, 0.0], [3.0, 0.0, 0.0], [5.0, 0.0, 1.0], [3.0, 0.0, 1.0]]);
    folder.succeed("bake scene.toml --frames 5 -o a.pc2 -o a.obj --with-colliders");
    let last = &folder.samples("a.pc2")[5];
    assert!((last[1][1] - 0.5).abs() < 1e-5 && last[1][0] == -2.0 && last[3][1] < 0.3, "{last:?}");
    assert!(folder.text("a.obj").split("o collider_0").nth(1).unwrap().contains("v -2 0.5"));
}

#[track_caller]
fn assert_refused(folder: &Folder, arguments: &str, causes: &[&str]) {
    let finished = folder.run_with(NO_ADAPTER, &format!("bake {arguments} -o a.pc2"));
    assert!(
        finished.status == 2 && causes.iter().all(|cause| finished.stderr.contains(cause)),
        "{arguments}: {}",
        finished.stderr
    );
}

#[test]
fn an_unknown_clip_node_or_joint_is_refused_with_the_known_names() {
    let (document, bytes) = flag();
    let folder = folder_with(&document, &bytes);
    assert_refused(&folder, "scene.toml --set character.0.clip=hoisted", &["\"hoisted\"", "did you mean `hoist`"]);
    assert_refused(&folder, "scene.toml --set cloth.0.group=banner", &["\"banner\"", "choices are: flag"]);
    assert_refused(&folder, "scene.toml --set cloth.0.follow.joint=mast", &["\"mast\"", "choices are: pole, flag"]);
    assert_refused(&folder, "scene.toml --set cloth.0.scale=2", &["placed with its character"]);
}

#[test]
fn a_broken_gltf_file_is_refused_with_its_cause() {
    for (pointer, value, cause) in [
        ("/accessors/0/count", json!(5), "accessor 0 reaches past"),
        ("/accessors/3/count", json!(3), "one element for each vertex"),
        ("/nodes/1/mesh", json!(7), "names mesh 7"),
        ("/nodes/0/children", json!([0, 1]), "its own ancestor"),
        ("/accessors/2/count", json!(1), "clip \"hoist\""),
        ("/buffers/0/uri", json!("gone.bin"), "gone.bin"),
    ] {
        let (mut document, bytes) = flag();
        *document.pointer_mut(pointer).unwrap() = value;
        assert_refused(&folder_with(&document, &bytes), "scene.toml", &["flag.gltf", cause]);
    }
}

#[test]
fn a_broken_pattern_is_refused_with_its_panel_and_its_edges() {
    let folder = Folder::with(&[]);
    for (change, causes) in [
        ("panel.2.outline.1.at=[-0.3,0.1]", &["`front_skirt`", "crosses itself", "left_side, waist, right_side"][..]),
        (
            "seam.0.to=back.rigth_side",
            &["`back` has no edge `rigth_side`", "did you mean `right_side`", "waist, left_side"],
        ),
        ("seam.0.to=bakc.waist", &["no panel `bakc`", "front, back, front_skirt"]),
        ("seam.0.to=front.waist", &["`front.waist` is sewn twice"]),
        ("panel.0.darts.0.at=0.69", &["`front.waist` overlap"]),
        ("panel.0.holes=[{centre=[1,1],radius=0.1}]", &["hole", "not in the cloth"]),
        ("edge_length=0.0002", &["over the limit"]),
    ] {
        assert_refused(&folder, &format!("dress --set cloth.0.pattern.{change}"), causes);
    }
}
