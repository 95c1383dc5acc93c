//! Long bakes, vertex animation textures, normals and materials.

use std::collections::BTreeMap;

use glam::{Quat, Vec3};
use toile::appearance::{Appearance, Image, Material, Texture, TextureSlot};
use toile::export::{CacheDef, CacheFile, CacheWriter, Format, Object, Sample};
use toile::{Mesh, Pose};

use crate::glb::{Glb, entries};
use crate::images::{GREEN, MAGENTA, halves};

/// Different for every vertex and frame.
fn waving(mesh: &Mesh, frame: u32) -> Vec<[f32; 3]> {
    mesh.positions().iter().map(|&[x, _, z]| [x, (9.0 * x + 5.0 * z + 0.37 * frame as f32).sin(), z]).collect()
}

#[test]
fn a_long_glb_keeps_to_the_engines_limits_and_plays_every_frame() {
    let mesh = Mesh::grid([3, 2], [1.0; 2]).unwrap();
    for (frames, meshes) in [(257, 1), (258, 2), (513, 2), (600, 3)] {
        let def = CacheDef::new([Object::new("flag", mesh.clone())], 1.0 / 60.0);
        let mut cache = CacheWriter::new(Vec::new(), Format::Glb, def).unwrap();
        (0..frames).for_each(|frame| cache.write_frame([&waving(&mesh, frame)]).unwrap());
        let glb = Glb::parse(&cache.finish().unwrap());
        assert_eq!(entries(&glb.json["meshes"]).count(), meshes);
        assert!(entries(&glb.json["meshes"]).all(|mesh| entries(&mesh["primitives"][0]["targets"]).count() <= 256));
        assert!(entries(&glb.json["accessors"]).all(|accessor| accessor.get("sparse").is_none()));
        for half_frames in 0..2 * frames - 1 {
            let [(_, shown)] = &glb.shown(half_frames as f32 / 120.0)[..] else { panic!("{half_frames} half frames") };
            let [before, after] = [half_frames / 2, half_frames.div_ceil(2)].map(|frame| waving(&mesh, frame));
            let expected = before.into_iter().zip(after).map(|(a, b)| Vec3::from(a).midpoint(b.into()));
            assert!(shown.iter().zip(expected).all(|(found, own)| found.distance(own) < 1e-4), "{half_frames}");
        }
    }
}

#[test]
fn vertex_animation_textures_hold_every_frame_at_the_second_texture_coordinates() {
    // Too many vertices for one row, and a second object that only its pose moves.
    let (sheet, card) = (Mesh::grid([71, 59], [1.0; 2]).unwrap(), Mesh::grid([2, 2], [1.0; 2]).unwrap());
    let folder = tempfile::tempdir().unwrap();
    let def = CacheDef::new([Object::new("sheet", sheet.clone()), Object::new("card", card.clone())], 0.25);
    let mut cache = CacheFile::create_as(folder.path().join("a.glb"), Format::Vat, def).unwrap();
    for frame in 0..3 {
        let turned =
            Sample::new(card.positions()).with_pose(Pose::default().with_angles([45.0 * frame as f32, 0.0, 0.0]));
        cache.write_frame([Sample::new(&waving(&sheet, frame)), turned]).unwrap();
    }
    cache.finish().unwrap();

    let read = |name: &str| std::fs::read(folder.path().join(name)).unwrap();
    let layout: serde_json::Value = serde_json::from_slice(&read("a.vat.json")).unwrap();
    let [width, height, frames] = ["width", "height", "frames"].map(|key| layout[key].as_u64().unwrap() as usize);
    assert_eq!((height, frames, layout["fps"].as_f64()), (6, 3, Some(4.0)));
    let (glb, exr) = (Glb::parse(&read("a.glb")), read(layout["positions"].as_str().unwrap()));
    let normals = Image::new("", read(layout["normals"].as_str().unwrap())).unwrap().decode().unwrap().rgba;
    // Each scan line has its number and length, and then its blue, green and red.
    let lines: Vec<f32> = bytemuck::pod_collect_to_vec(&exr[exr.len() - height * (8 + 12 * width)..]);
    let in_frame = |mesh: usize, frame: u32| {
        let attributes = &glb.json["meshes"][mesh]["primitives"][0]["attributes"];
        let vertices = glb
            .read::<[f32; 3]>(&attributes["POSITION"])
            .into_iter()
            .zip(glb.read::<[f32; 2]>(&attributes["TEXCOORD_1"]));
        let animated = vertices.map(|(position, [u, v])| {
            let [x, y] = [u * width as f32, (v + frame as f32 / 3.0) * height as f32].map(|at| at as usize);
            let offset = Vec3::from([2, 1, 0].map(|plane| lines[y * (2 + 3 * width) + 2 + plane * width + x]));
            (Vec3::from(position) + offset, Vec3::from_slice(&normals[y * width + x].map(f32::from)) / 127.5 - 1.0)
        });
        animated.collect::<Vec<_>>()
    };
    for frame in 0..3 {
        assert!(
            in_frame(0, frame)
                .iter()
                .zip(waving(&sheet, frame))
                .all(|((found, _), own)| found.distance(own.into()) < 1e-6)
        );
        let turn = Quat::from_rotation_x((45.0 * frame as f32).to_radians());
        for ((position, normal), &rest) in in_frame(1, frame).into_iter().zip(card.positions()) {
            assert!(position.distance(turn * Vec3::from(rest)) < 1e-6 && normal.distance(turn * Vec3::Y) < 0.01);
        }
    }
}

#[test]
fn normals_turn_with_their_faces_and_hard_edges_stay_hard() {
    // Two faces at a right angle, on an edge along z.
    let rest = vec![[0.0, 0.0, 0.0], [0.0, 0.0, 1.0], [1.0, 0.0, 0.0], [0.0, -2.0, 0.0]];
    let mesh = Mesh::new(rest.clone(), vec![[0, 1, 2], [1, 0, 3]]).unwrap();
    let look = Appearance::new(&mesh).with_default_normals(&rest);
    let def = CacheDef::new([Object::new("fold", mesh).with_appearance(look)], 1.0);
    let mut cache = CacheWriter::new(Vec::new(), Format::Obj, def).unwrap();
    cache.write_frame([&[rest[0], rest[1], [0.0, 3.0, 0.0], rest[3]][..]]).unwrap();
    let obj = String::from_utf8(cache.finish().unwrap()).unwrap().replace("-0", "0");
    assert!(obj.lines().filter(|line| line.starts_with("vn")).all(|line| line == "vn -1 0 0"), "{obj}");

    let turn = Quat::from_axis_angle(Vec3::new(1.0, 2.0, 3.0).normalize(), 2.0);
    let mesh = Mesh::new(rest.clone(), vec![[0, 1, 2], [1, 0, 3]]).unwrap();
    let def = CacheDef::new(
        [Object::new("fold", mesh.clone()).with_appearance(Appearance::new(&mesh).with_default_normals(&rest))],
        1.0,
    );
    let mut cache = CacheWriter::new(Vec::new(), Format::Glb, def).unwrap();
    cache.write_frame([&Vec::from_iter(rest.iter().map(|&point| (turn * Vec3::from(point)).to_array()))]).unwrap();
    let glb = Glb::parse(&cache.finish().unwrap());
    let primitive = &glb.json["meshes"][0]["primitives"][0];
    let normals = glb.read::<[f32; 3]>(&primitive["attributes"]["NORMAL"]);
    for (corner, vertex) in glb.read::<u32>(&primitive["indices"]).into_iter().enumerate() {
        assert!(Vec3::from(normals[vertex as usize]).distance(turn * [Vec3::Y, Vec3::NEG_X][corner / 3]) < 1e-6);
    }
}

#[test]
fn a_pose_turns_the_normals_of_an_obj_file() {
    let mesh = Mesh::grid([2, 2], [1.0; 2]).unwrap();
    let look = Appearance::new(&mesh).with_default_normals(mesh.positions());
    let def = CacheDef::new([Object::new("card", mesh.clone()).with_appearance(look)], 1.0);
    let mut cache = CacheWriter::new(Vec::new(), Format::Obj, def).unwrap();
    cache
        .write_frame([Sample::new(mesh.positions()).with_pose(Pose::default().with_rotation([1.0, 0.0, 0.0, 0.0]))])
        .unwrap();
    assert!(String::from_utf8(cache.finish().unwrap()).unwrap().replace("-0", "0").contains("vn 0 -1 0\n"));
}

#[test]
fn separate_maps_are_packed_for_gltf_and_namesakes_keep_their_own_files() {
    let texture = |upper, lower| Texture::new(Image::new("Map", halves(upper, lower)).unwrap());
    let mut material = Material::new("Satin")
        .with_texture(TextureSlot::Roughness, texture([10; 4], [20; 4]))
        .with_texture(TextureSlot::Metallic, texture([30; 4], [40; 4]));
    material.metallic = 0.5;
    let namesake = Material::new("Satin").with_texture(TextureSlot::BaseColour, texture(GREEN, MAGENTA));
    // With no metalness, this map does nothing, and gets no file.
    let namesake = namesake.with_texture(TextureSlot::Metallic, texture([50; 4], [60; 4]));
    let mesh = Mesh::grid([2, 2], [1.0; 2]).unwrap();
    let object =
        |material| Object::new("a", mesh.clone()).with_appearance(Appearance::new(&mesh).with_material(material));
    let def = CacheDef::new([object(material), object(namesake), Object::new("bare", mesh.clone())], 1.0);
    let folder = tempfile::tempdir().unwrap();
    for name in ["a b.glb", "a b.obj"] {
        let mut cache = CacheFile::create(folder.path().join(name), def.clone()).unwrap();
        cache.write_frame([mesh.positions(); 3]).unwrap();
        cache.finish().unwrap();
    }
    let read = |name: String| (name.clone(), std::fs::read(folder.path().join(name)).unwrap());
    let files: BTreeMap<_, _> = crate::file_names(folder.path()).into_iter().map(read).collect();
    assert!(files.keys().eq(["a b.glb", "a b.obj", "a_b.mtl", "a_b_Map.png", "a_b_Map_1.png", "a_b_Map_2.png"]));
    let obj = String::from_utf8_lossy(&files["a b.obj"]);
    assert!(obj.lines().filter_map(|line| line.strip_prefix("usemtl ")).eq(["Satin", "Satin_1", "plain"]));
    assert_eq!(files["a_b_Map_2.png"], halves(GREEN, MAGENTA));

    let glb = Glb::parse(&files["a b.glb"]);
    let packed = Image::new("", glb.view::<u8>(&glb.json["images"][0]["bufferView"])).unwrap().decode().unwrap().rgba;
    assert_eq!((&packed[0][1..3], &packed[255][1..3]), (&[10, 30][..], &[20, 40][..]));
}
