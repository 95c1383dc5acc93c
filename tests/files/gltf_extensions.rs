//! glTF files with compression, texture transforms and instancing, and VRM files.

use glam::{Mat4, Vec2, Vec3};
use serde_json::{Value, json};
use toile::{Character, FileSource, Mesh, Result, Scene};

use crate::gltf_builder::{GltfBuilder, join_glb, split_glb};

const PLAIN: &[u8] = include_bytes!("compressed/plain.glb");
pub const MESHOPT: [&[u8]; 2] =
    [include_bytes!("compressed/meshopt-ext.glb"), include_bytes!("compressed/meshopt-khr.glb")];
pub const DRACO: [&[u8]; 2] =
    [include_bytes!("compressed/draco-edgebreaker.glb"), include_bytes!("compressed/draco-sequential.glb")];

fn mesh(glb: &[u8]) -> Result<Mesh> {
    Mesh::from_bytes("a.glb", glb, None, &FileSource::empty())
}

/// Each triangle's centroid, area vector and mean texture coordinates, which no reordering of vertices changes.
fn triangles(mesh: &Mesh) -> Vec<[Vec3; 3]> {
    let summary = |(triangle, texcoords): (&[u32; 3], &[[f32; 2]; 3])| {
        let [a, b, c] = triangle.map(|vertex| Vec3::from(mesh.positions()[vertex as usize]));
        [(a + b + c) / 3.0, (b - a).cross(c - a), (texcoords.map(Vec2::from).iter().sum::<Vec2>() / 3.0).extend(0.0)]
    };
    mesh.triangles().iter().zip(mesh.corner_texcoords().unwrap()).map(summary).collect()
}

#[test]
fn a_compressed_character_has_the_plain_one_s_triangles_paint_and_motion() {
    let read = |glb| {
        let character = Character::from_bytes("a.glb", glb, &FileSource::empty()).unwrap();
        let lower = character.pose_at(0, 0.4).unwrap().joints[character.joint_named("Lower").unwrap() as usize];
        let text = "frames = 12\ncharacter = [{ mesh = 'a.glb', clip = 0, mask = [] }]
            cloth = [{ mesh = 'a.glb', self_collision = false, follow.max_distance = { colour = 'red', range = [0, 0.001] } }]";
        let scene = Scene::from_bytes("s.toml", text, &FileSource::empty().with_file("a.glb", glb)).unwrap();
        assert!(scene.to_string().contains(" 7 pinned"), "{scene}");
        (triangles(&character.body().unwrap().mesh), Mat4::from_cols_array(&lower), crate::support::run(&scene).frames)
    };
    let (plain, joint, frames) = read(PLAIN);
    let quantised = &include_bytes!("compressed/quantised.glb")[..];
    for (index, glb) in MESHOPT.into_iter().chain(DRACO).chain([quantised]).enumerate() {
        let (own, own_joint, own_frames) = read(glb);
        assert_eq!(own.len(), plain.len());
        let is_like = |a: &[Vec3; 3], b: &[Vec3; 3]| (0..3).all(|k| a[k].distance(b[k]) < 5e-4);
        assert!(plain.iter().all(|a| own.iter().any(|b| is_like(a, b))), "sample {index}");
        assert!(own_joint.abs_diff_eq(joint, 2e-3), "sample {index}");
        assert!(frames[12].iter().all(|a| own_frames[12].iter().any(|b| a.distance(*b) < 3e-3)), "sample {index}");
    }
}

#[test]
fn compressed_data_that_claims_a_huge_size_or_is_used_over_and_over_is_refused() {
    let refusal = |json: &Value, blob: &[u8]| mesh(&join_glb(json, blob)).unwrap_err().to_string();
    let (mut json, blob) = split_glb(MESHOPT[0]);
    json["bufferViews"][1]["extensions"]["EXT_meshopt_compression"]["count"] = json!(4_000_000_000_u32);
    assert!(refusal(&json, &blob).contains("expand past the limit"));

    // An EdgeBreaker stream has, from byte 12 and as varints, its counts of vertices, faces, attributes, symbols and splits.
    let (mut json, mut blob) = split_glb(DRACO[0]);
    let view = json["meshes"][0]["primitives"][0]["extensions"]["KHR_draco_mesh_compression"]["bufferView"].as_u64();
    let view = &mut json["bufferViews"][view.unwrap() as usize];
    let start = view["byteOffset"].as_u64().unwrap_or(0) as usize;
    assert_eq!((&blob[start..start + 5], blob[start + 13]), (&b"DRACO"[..], 72));
    let huge = &[0xff, 0xff, 0xff, 0x7f][..];
    blob[start + 12..start + 26].copy_from_slice(&[huge, huge, &[0], huge, &[0]].concat());
    assert!(refusal(&json, &blob).contains("expand past the limit"), "{}", refusal(&json, &blob));

    // Zeros compress to almost nothing: each block of 256 elements takes 4 bytes a channel. Each view is 1 MiB.
    let blob = [vec![0xa0], vec![0; 1024 * 4 * 4 + 32]].concat();
    let extension =
        json!({ "buffer": 0, "byteLength": blob.len(), "byteStride": 4, "count": 1 << 18, "mode": "ATTRIBUTES" });
    let view = json!({ "buffer": 1, "byteLength": 1 << 20, "extensions": { "EXT_meshopt_compression": extension } });
    let json = json!({ "asset": { "version": "2.0" }, "buffers": [{ "byteLength": blob.len() }], "bufferViews": vec![view; 9999] });
    assert!(refusal(&json, &blob).contains("expand past the limit"), "{}", refusal(&json, &blob));
}

#[test]
fn texture_coordinates_are_those_that_each_material_s_texture_sees() {
    let mut file = GltfBuilder::new();
    let mut plain = file.square([0.0; 3], 2);
    plain["attributes"]["TEXCOORD_1"] = file.accessor(&[[0.25, 0.5]; 4]);
    let turn = json!({ "offset": [0.1, 0.2], "rotation": std::f64::consts::FRAC_PI_2, "scale": [2, 3] });
    let materials = [
        json!({ "pbrMetallicRoughness": { "baseColorTexture": { "index": 0, "extensions": { "KHR_texture_transform": turn } } } }),
        json!({ "normalTexture": { "index": 0, "texCoord": 1 } }),
    ];
    let mut primitives = [(); 3].map(|()| plain.clone());
    for (primitive, material) in primitives[1..].iter_mut().zip(materials) {
        primitive["material"] = file.add("materials", material).into();
    }
    file.add("textures", json!({}));
    file.object("Strip", &primitives);
    let mesh = mesh(&file.glb()).unwrap();
    assert_eq!(mesh.positions().len(), 4);
    // By the extension's matrix, (u, v) goes to (0.1 + 3 v, 0.2 - 2 u) with v down. The corner at x = 1 has (1, 1).
    for (triangle, expected) in [(0, [1.0, 0.0]), (2, [3.1, 1.0 + 1.8]), (4, [0.25, 0.5])] {
        let texcoord = Vec2::from(mesh.corner_texcoords().unwrap()[triangle][1]);
        assert!(texcoord.abs_diff_eq(expected.into(), 1e-5), "triangle {triangle}: {texcoord}");
    }
}

#[test]
fn each_instance_is_a_copy_in_its_node_s_frame() {
    let mut file = GltfBuilder::new();
    let primitive = file.square([0.0; 3], 2);
    let attributes = json!({
        "TRANSLATION": file.accessor(&[[0.0; 3], [5.0, 0.0, 0.0], [0.0, 5.0, 0.0]]),
        "ROTATION": file.accessor(&[[0.0, 0.0, 0.0, 1.0], [0.0, 0.0, 1.0, 0.0], [0.0, 0.0, 0.0, 1.0]]),
        "SCALE": file.accessor(&[[1.0; 3], [1.0; 3], [-3.0, 1.0, 1.0]]),
    });
    let node = file.object("Shelves", &[primitive]);
    (node["scale"], node["extensions"]) =
        (json!([2, 2, 2]), json!({ "EXT_mesh_gpu_instancing": { "attributes": attributes } }));
    let shelves = Mesh::from_bytes("a.glb", file.glb(), Some("Shelves"), &FileSource::empty()).unwrap();
    let far_corners: Vec<_> = shelves.positions().chunks(4).map(|corners| corners[3]).collect();
    assert_eq!(far_corners, [[2.0, 2.0, 0.0], [8.0, -2.0, 0.0], [-6.0, 12.0, 0.0]]);
    assert!(triangles(&shelves).iter().all(|[_, area, _]| area.z > 0.0));

    // An accessor with no buffer view is zeros, and takes no room in the file.
    let zeros = file.add("accessors", json!({ "componentType": 5126, "type": "VEC3", "count": 400_000 }));
    file.json["nodes"][0]["extensions"]["EXT_mesh_gpu_instancing"]["attributes"] = json!({ "TRANSLATION": zeros });
    assert!(mesh(&file.glb()).unwrap_err().to_string().contains("instancing of node 0 takes the file over its limit"));
}

#[test]
fn a_vrm_file_is_read_as_the_glb_that_it_is() {
    let mut file = GltfBuilder::character("Hips", &["Body", "Cape"]);
    let plain = mesh(&file.glb()).unwrap();
    file.json["extensions"] = json!({ "VRM": { "specVersion": "0.0" } });
    file.json["nodes"][0]["mesh"] = json!(-1);
    file.json["meshes"][0]["primitives"][0]["attributes"]["TANGENT"] = json!(-1);
    let files = FileSource::empty().with_file("a.VRM", file.glb());
    assert_eq!(Mesh::from_bytes("a.VRM", file.glb(), None, &files).unwrap(), plain);
    assert!(Scene::from_bytes("a.VRM", file.glb(), &files).unwrap().to_string().contains("13 vertices"));
    let text =
        "character = [{ mesh = 'a.VRM', group = 'Body' }]\ncloth = [{ mesh = 'a.VRM', group = 'Cape', follow = {} }]";
    assert!(Scene::from_bytes("s.toml", text, &files).unwrap().to_string().contains("Mesh(4 vertices"));
}
