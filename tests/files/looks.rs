//! Materials, textures, normals and colours as the readers give them, and the untidy OBJ and PLY files that have them.

use serde_json::json;
use toile::appearance::{AlphaMode, Appearance, Image, Material, TextureSlot, Wrap};
use toile::{FileSource, Mesh, Scene};

use crate::gltf_builder::GltfBuilder;
use crate::images::{GREEN, MAGENTA, encode_png, halves};

/// Two quads side by side, 1 m each.
const VERTICES: &str = "v 0 0 0\nv 1 0 0\nv 2 0 0\nv 0 1 0\nv 1 1 0\nv 2 1 0\n";
pub const AWNING: &str = "mtllib m.mtl\nv 0 0 0\nv 1 0 0\nv 2 0 0\nv 0 1 0\nv 1 1 0\nv 2 1 0\nvt 0.5 0.25\nvn 0 0.6 0.8\n\
    o Awning\nusemtl Canvas\nf 1/1/1 2/1/1 5/1/1 4/1/1\nusemtl Lace #2\nf 2/1/1 3/1/1 6/1/1 5/1/1\n";
pub const MTL: &str = "# Two materials\nnewmtl Canvas\nKd 0.8 0.25 0.125 # red\nNs 250\nKs 0.5 0.5 0.5\nd 0.5\n\n\
    newmtl Lace #2\nKd 0 0 0\nPr 0.75\nNs 10\nmap_Kd -s 2 4 1 -o 0.5 0 -clamp on a print.png\nmap_d mask.png\nmap_Bump -bm 0.5 a print.png\n";
pub const JPEGS: [&[u8]; 4] = [
    include_bytes!("images/baseline.jpg"),
    include_bytes!("images/progressive.jpg"),
    include_bytes!("images/cmyk.jpg"),
    include_bytes!("images/grey.jpg"),
];

pub fn textures() -> FileSource {
    let mask = halves([255; 4], [0, 0, 0, 255]);
    FileSource::empty().with_file("a print.png", halves(GREEN, MAGENTA)).with_file("mask.png", mask)
}

fn read(name: &str, contents: impl AsRef<[u8]>, files: &FileSource) -> Scene {
    Scene::from_bytes(name, contents, files).unwrap()
}

fn mesh(name: &str, contents: impl AsRef<[u8]>, group: Option<&str>) -> Mesh {
    Mesh::from_bytes(name, contents, group, &FileSource::empty()).unwrap()
}

fn look(scene: &Scene) -> &Appearance {
    scene.cloth_appearance(0).unwrap()
}

fn texels(material: &Material) -> Vec<[u8; 4]> {
    material.textures[&TextureSlot::BaseColour].image.decode().unwrap().rgba
}

#[track_caller]
fn assert_near<const N: usize>(found: [f32; N], expected: [f32; N]) {
    assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-3), "{found:?} is not {expected:?}");
}

#[track_caller]
fn assert_one_warning(scene: &Scene, words: &str) {
    assert!(matches!(scene.warnings(), [only] if only.contains(words)), "{words}: {:?}", scene.warnings());
}

#[test]
fn an_obj_file_has_its_polygons_normals_and_materials() {
    let scene = read("m.obj", AWNING, &textures().with_file("m.mtl", MTL));
    assert_eq!((scene.warnings(), scene.files().len()), (&[][..], 4));
    let faces: Vec<_> = look(&scene).faces().map(|face| (face.corners.len(), face.material)).collect();
    assert_eq!(faces, [(4, Some(0)), (4, Some(1))]);
    look(&scene).corners().iter().for_each(|corner| assert_near(corner.normal, [0.0, 0.6, 0.8]));

    let [canvas, lace] = look(&scene).materials() else { panic!() };
    assert_eq!(
        (canvas.base_colour, canvas.roughness, canvas.alpha_mode),
        ([0.8, 0.25, 0.125, 0.5], 0.5, AlphaMode::Blend)
    );
    assert_eq!((&lace.name[..], lace.base_colour, lace.roughness, lace.normal_scale), ("Lace #2", [1.0; 4], 0.75, 0.5));
    let print = &lace.textures[&TextureSlot::BaseColour];
    assert_eq!((print.locate(look(&scene).corners()[0].texcoords), print.wrap), ([1.5, 1.0], [Wrap::Clamp; 2]));
    assert_eq!((texels(lace)[0], texels(lace)[255], lace.alpha_mode), (GREEN, [220, 0, 220, 0], AlphaMode::Blend));
}

#[test]
fn textures_are_found_where_exporters_leave_them() {
    for (library, written, stored) in [
        ("m.mtl", r"C:\Users\artist\Print.PNG", "print.png"),
        ("m.mtl", "/home/artist/print.png", "textures/print.png"),
        ("m.mtl", r#""..\art\print.png""#, "../art/print.png"),
        ("looks/all of them.mtl", "maps/print.png", "looks/maps/print.png"),
    ] {
        let files = FileSource::empty()
            .with_file(format!("scene/{library}"), format!("newmtl Canvas\nmap_Kd {written}\nnewmtl Lace #2"))
            .with_file(format!("scene/{stored}"), halves(GREEN, MAGENTA));
        let scene = read("scene/m.obj", AWNING.replace("m.mtl", library), &files);
        assert_eq!((scene.warnings(), texels(&look(&scene).materials()[0])[0]), (&[][..], GREEN), "{written}");
    }
    let two = FileSource::empty().with_file("a.mtl", "newmtl Canvas").with_file("b.mtl", "newmtl Lace #2");
    assert_eq!(look(&read("m.obj", AWNING.replace("m.mtl", "a.mtl b.mtl"), &two)).materials().len(), 2);
}

/// A PNG or JPEG file whose header claims this many texels a side.
fn claiming(side: u16, is_png: bool) -> Vec<u8> {
    let mut bytes = Vec::new();
    if is_png {
        let mut writer = png::Encoder::new(&mut bytes, side.into(), side.into()).write_header().unwrap();
        writer.write_chunk(png::chunk::IDAT, &[0x78, 0x9c]).unwrap();
    } else {
        bytes.extend(JPEGS[0]);
        let frame = bytes.windows(2).position(|marker| marker == b"\xff\xc0").unwrap();
        bytes[frame + 5..][..4].copy_from_slice([side.to_be_bytes(); 2].as_flattened());
    }
    bytes
}

#[test]
fn a_missing_broken_or_huge_texture_is_a_warning_and_the_colours_stay() {
    let whole = halves(GREEN, MAGENTA);
    let files = FileSource::empty()
        .with_file("m.mtl", "newmtl Canvas\nKd 0.5 0.5 0.5\nmap_Kd t.png\nnewmtl Lace #2\nmap_Kd t.png");
    for (bytes, words) in [
        (None, "is missing"),
        (Some(Vec::new()), "is empty"),
        (Some(b"II*\0 a TIFF file".to_vec()), "is no PNG or JPEG"),
        (Some(whole[..whole.len() - 30].into()), "is damaged"),
        (Some(JPEGS[0][..JPEGS[0].len() - 8].into()), "cut short"),
        (Some(claiming(60_000, true)), "60000×60000"),
        (Some(claiming(60_000, false)), "60000×60000"),
        (Some(claiming(8000, false)), "cut short"),
    ] {
        let scene =
            read("m.obj", AWNING, &bytes.iter().fold(files.clone(), |files, bytes| files.with_file("t.png", bytes)));
        assert_one_warning(&scene, words);
        let canvas = &look(&scene).materials()[0];
        assert!(scene.warnings()[0].contains("t.png") && canvas.textures.is_empty() && canvas.base_colour[0] == 0.5);
    }
    assert_one_warning(&read("m.obj", AWNING, &FileSource::empty()), "\"m.mtl\" is missing");
    assert_one_warning(
        &read("m.obj", AWNING, &FileSource::empty().with_file("m.mtl", "newmtl Canvas")),
        "\"Lace #2\" is in no",
    );
    let heights = textures().with_file("m.mtl", "newmtl Canvas\nbump mask.png\nnewmtl Lace #2");
    assert_one_warning(&read("m.obj", AWNING, &heights), "holds heights");
}

#[test]
fn the_images_of_one_mesh_have_a_limit_in_all() {
    let (mut obj, mut mtl, mut files) = (format!("mtllib m.mtl\n{VERTICES}"), String::new(), FileSource::empty());
    for index in 0..20 {
        obj += &format!("usemtl {index}\nf 1 2 5\n");
        mtl += &format!("newmtl {index}\nmap_Kd {index}.png\n");
        files = files.with_file(format!("{index}.png"), claiming(8192, true));
    }
    let scene = read("m.obj", obj, &files.with_file("m.mtl", mtl));
    let count = |words| scene.warnings().iter().filter(|warning| warning.contains(words)).count();
    assert_eq!((count("is damaged"), count("limit of texels")), (8, 1));
}

#[test]
fn every_kind_of_png_and_jpeg_decodes() {
    use png::{BitDepth, ColorType};
    let ends = |bytes: &[u8]| {
        let rgba = Image::new("a", bytes).unwrap().decode().unwrap().rgba;
        [rgba[0], rgba[rgba.len() - 1]]
    };
    for (colour, depth, data, expected) in [
        (ColorType::Grayscale, BitDepth::One, &[0x40][..], [[0, 0, 0, 255], [255; 4]]),
        (ColorType::GrayscaleAlpha, BitDepth::Eight, &[1, 2, 3, 4], [[1, 1, 1, 2], [3, 3, 3, 4]]),
        (ColorType::Indexed, BitDepth::Four, &[0x01], [GREEN, MAGENTA]),
        (ColorType::Rgb, BitDepth::Sixteen, &[0, 0, 200, 0, 0, 0, 220, 0, 0, 0, 220, 0], [GREEN, MAGENTA]),
    ] {
        assert_eq!(ends(&encode_png([2, 1], colour, depth, data)), expected);
    }
    let greys = [[117, 117, 117, 255], [91, 91, 91, 255]];
    for (bytes, expected) in JPEGS.into_iter().zip([[GREEN, MAGENTA], [GREEN, MAGENTA], [GREEN, MAGENTA], greys]) {
        let found = ends(bytes);
        assert!(found.as_flattened().iter().zip(expected.as_flattened()).all(|(a, b)| a.abs_diff(*b) < 6), "{found:?}");
    }
}

#[test]
fn a_gltf_file_has_its_materials_and_its_normals_in_the_rest_pose() {
    let mut file = GltfBuilder::new();
    let mut primitive = file.square([0.0; 3], 2);
    primitive["attributes"]["NORMAL"] = file.accessor(&[[0.6, 0.0, 0.8]; 4]);
    primitive["attributes"]["COLOR_0"] = file.accessor(&[[0.5, 0.25, 1.0]; 4]);
    primitive["material"] = json!(1);
    // Mirrored and stretched along x.
    file.object("Cape", &[primitive])["scale"] = json!([-2, 1, 1]);
    let turned = json!({ "KHR_texture_transform": { "rotation": std::f64::consts::FRAC_PI_2, "offset": [0.25, 0] } });
    file.json["images"] = json!([{ "uri": "a%20print.png" }, { "uri": "unused and missing.png" }]);
    file.json["textures"] = json!([{ "source": 0 }, { "source": 1 }]);
    file.json["materials"] = json!([
        { "normalTexture": { "index": 1 } },
        { "name": "Silk", "alphaMode": "MASK", "pbrMetallicRoughness": { "baseColorTexture": { "index": 0, "extensions": turned } } },
    ]);
    let scene = read("a.glb", file.glb(), &textures());
    let ([silk], corner) = (look(&scene).materials(), look(&scene).corners()[0]) else { panic!() };
    assert_eq!(
        (scene.warnings(), &silk.name[..], silk.alpha_mode, texels(silk)[0]),
        (&[][..], "Silk", AlphaMode::Mask(0.5), GREEN)
    );
    assert_near(corner.normal, glam::Vec3::new(-0.3, 0.0, 0.8).normalize().into());
    assert_eq!(corner.colour, [0.5, 0.25, 1.0, 1.0]);
    // glTF turns its (0, 1) to (1, 0), and then adds the offset. That is the top of the image.
    assert_near(silk.textures[&TextureSlot::BaseColour].locate(corner.texcoords), [1.25, 1.0]);
    let triangles: Vec<_> = look(&scene).faces().map(|face| face.triangles[0]).collect();
    assert_eq!(triangles, mesh("a.glb", file.glb(), None).triangles());
}

#[test]
fn a_material_is_a_group_unless_an_object_has_its_name() {
    let right = [[1.0, 0.0, 0.0], [2.0, 0.0, 0.0], [1.0, 1.0, 0.0], [2.0, 1.0, 0.0]];
    assert_eq!(mesh("m.obj", AWNING, Some("lace #2")).positions(), right);
    assert_eq!(mesh("m.obj", AWNING.replace("Canvas", "Awning"), Some("Awning")).triangles().len(), 4);

    let mut file = GltfBuilder::new();
    file.json["materials"] = json!([{ "name": "Canvas" }, { "name": "Lace" }, { "name": "Pole" }]);
    let mut primitives = [0.0, 1.0, 5.0].map(|x| file.square([x, 0.0, 0.0], 2));
    primitives.iter_mut().zip(0..).for_each(|(primitive, material)| primitive["material"] = json!(material));
    file.object("Awning", &primitives);
    file.object("Pole", &primitives[..1]);
    assert_eq!(mesh("a.glb", file.glb(), Some("Lace")).positions(), right);
    assert_eq!(mesh("a.glb", file.glb(), Some("Canvas")).triangles().len(), 4);
    assert_eq!(mesh("a.glb", file.glb(), Some("Pole")).positions()[0], [0.0; 3]);
    let scene = file
        .scene("cloth = [{ mesh = 'a.glb', group = ['Lace', 'Pole'], weld = false, pin = [{ group = 'Lace' }] }]")
        .unwrap();
    assert!(["8 vertices", "4 pinned"].iter().all(|fact| scene.to_string().contains(fact)), "{scene}");
    let refusal = file.scene("cloth = [{ mesh = 'a.glb', group = 'Lacy' }]").unwrap_err().to_string();
    assert!(refusal.contains("did you mean `Lace`"), "{refusal}");
}

#[test]
fn indices_of_absent_texture_coordinates_and_normals_are_ignored() {
    for faces in
        ["f 1/1/1 2/2/2 5/5/5", "f 1/-1/-1 2/-1/-1 5/-1/-1", "f 1/0/0 2/0/0 5/0/0", "vn nan nan nan\nf 1//1 2//1 5//7"]
    {
        let text = format!("{VERTICES}{faces}");
        assert_eq!(mesh("m.obj", &text, None), mesh("m.obj", format!("{VERTICES}f 1 2 5"), None), "{faces}");
        assert!(!look(&read("m.obj", text, &FileSource::empty())).has_normals());
    }
}

#[test]
fn faces_of_under_three_corners_are_dropped_and_counted() {
    let obj = format!("{VERTICES}f 1 2 5 4\nf 1 2\nf 2 3 6 5\nf 3\n");
    let header = "ply\nformat ascii 1.0\nelement vertex 6\nproperty float x\nproperty float y\nproperty float z\n\
        element face 4\nproperty list uchar int vertex_indices\nend_header\n";
    let ply = format!("{header}{}4 0 1 4 3\n2 0 1\n4 1 2 5 4\n0\n", VERTICES.replace("v ", ""));
    for (name, text) in [("m.obj", obj), ("m.ply", ply)] {
        let scene = read(name, text, &FileSource::empty());
        assert_one_warning(&scene, "dropped 2 face(s)");
        assert!(scene.to_string().contains("6 vertices, 4 triangles"), "{scene}");
    }
}

#[test]
fn a_hash_in_a_name_is_no_comment() {
    for (statement, name) in [
        ("o Panel#2", "Panel#2"),
        ("g Panel#2", "Panel#2"),
        ("o Panel #2", "Panel #2"),
        ("usemtl Material #25", "Material #25"),
        ("o Right # the second", "Right"),
        ("o Right #second", "Right"),
    ] {
        let text = format!("{VERTICES}o Panel#1\nf 1 2 5 4#first\n{statement}\nf 2 3 6 5 # second \\\n");
        let mesh = mesh("m.obj", text, Some(name));
        assert_eq!((mesh.positions().len(), mesh.positions()[0]), (4, [1.0, 0.0, 0.0]), "{statement}");
    }
}

#[test]
fn a_binary_ply_header_may_mix_its_line_ends() {
    // The data starts with the byte of a line feed.
    let first = f32::from_le_bytes([b'\n', b'\r', 0, 0x3f]);
    let vertices = [[first, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
    let header = "ply\nformat binary_little_endian 1.0\ncomment no end_header yet\ncomment TextureFile a print.png\n\
        element vertex 3\nproperty float x\nproperty float y\nproperty float z\nproperty float nx\nproperty float ny\n\
        property float nz\nproperty uchar red\nproperty uchar green\nproperty uchar blue\n\
        element face 1\nproperty list uchar uchar vertex_indices\nend_header";
    let rows =
        vertices.map(|position| [bytemuck::cast_slice(&[position, [0.0, 0.0, -2.0]]), &[255_u8, 128, 0][..]].concat());
    for (others, last) in
        [("\n", "\n"), ("\n", "\r\n"), ("\r\n", "\n"), ("\r\n", "\r\n"), ("\r", "\r"), ("\n", " \r\n")]
    {
        let bytes = [header.replace('\n', others).as_bytes(), last.as_bytes(), &rows.concat(), &[3, 0, 1, 2]].concat();
        assert_eq!(mesh("m.ply", &bytes, None).positions(), vertices, "{others:?} {last:?}");
        let scene = read("m.ply", bytes, &textures());
        assert_eq!(
            (look(&scene).corners()[0].normal, texels(&look(&scene).materials()[0])[0]),
            ([0.0, 0.0, -1.0], GREEN)
        );
        assert_near(look(&scene).corners()[0].colour, [1.0, 0.216, 0.0, 1.0]);
    }
}

#[test]
fn a_look_follows_repair_and_refinement() {
    // The first face is wound against the others, and the last repeats one.
    let faces = "vt 0 0\nvt 1 0\nvt 2 0\nvt 0 1\nvt 1 1\nvt 2 1\nvn 0 0 1\nvn 0 0 -1\nusemtl Canvas\nf 1/1/2 4/4/2 5/5/2\nf 1/1/1 2/2/1 5/5/1\n\
        usemtl Lace #2\nf 2/2/1 3/3/1 6/6/1 5/5/1\nf 2/2/1 3/3/1 6/6/1\n";
    let files = textures().with_file("m.mtl", MTL).with_file("m.obj", format!("mtllib m.mtl\n{VERTICES}{faces}"));
    let scene = read("s.toml", "cloth = [{ mesh = 'm.obj', refine = 3 }]", &files);
    let (corners, mut counts) = (look(&scene).corners(), [0; 2]);
    for face in look(&scene).faces() {
        let [a, b, c] = face.triangles[0].map(|corner| corners[corner as usize]);
        let [pa, pb, pc] = [a, b, c].map(|corner| glam::Vec2::from(corner.texcoords[0]));
        assert_near([(pb - pa).perp_dot(pc - pa) * a.normal[2]], [1.0 / 9.0]);
        assert_eq!(face.material, Some(u32::from((pa + pb + pc).x > 3.0)));
        counts[face.material.unwrap() as usize] += 1;
    }
    assert_eq!(counts, [18, 18]);
}
