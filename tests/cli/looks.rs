//! Materials, names, polygons and bodies in a bake's outputs.

use glam::Vec3;
use serde_json::json;

use crate::Folder;
use crate::glb::Glb;
use crate::gltf_builder::GltfBuilder;
use crate::images::{GREEN, MAGENTA, halves};

/// Two upright quads, one over the other, with the image's top at the top.
const BANNER: &str = "mtllib banner.mtl\no Banner\nv 0 0 0\nv 1 0 0\nv 0 0.5 0\nv 1 0.5 0\nv 0 1 0\nv 1 1 0\n\
    vt 0 0\nvt 1 0\nvt 0 0.5\nvt 1 0.5\nvt 0 1\nvt 1 1\nvn 0 0 1\nusemtl Print\nf 1/1/1 2/2/1 4/4/1 3/3/1\nf 3/3/1 4/4/1 6/6/1 5/5/1\n";

fn write(folder: &Folder, name: &str, bytes: impl AsRef<[u8]>) {
    std::fs::write(folder.0.path().join(name), bytes).unwrap();
}

fn banner() -> Folder {
    let scene = "frames = 2\ncloth = [{ mesh = 'banner.obj', pin = [{ vertices = [4, 5] }] }]";
    let folder =
        Folder::with(&[("s.toml", scene), ("banner.obj", BANNER), ("banner.mtl", "newmtl Print\nmap_Kd print.png")]);
    write(&folder, "print.png", halves(GREEN, MAGENTA));
    folder
}

fn statements<'a>(text: &'a str, keyword: &str) -> Vec<&'a str> {
    text.lines().filter_map(|line| line.strip_prefix(keyword)?.strip_prefix(' ')).collect()
}

/// The indices of a picture's pixels that pass a test.
fn pixels(folder: &Folder, name: &str, test: impl Fn([u32; 3]) -> bool) -> Vec<usize> {
    let rgba = toile::appearance::Image::new(name, folder.read(name)).unwrap().decode().unwrap().rgba;
    (0..rgba.len()).filter(|&index| test([0, 1, 2].map(|channel| rgba[index][channel].into()))).collect()
}

fn is_green([red, green, blue]: [u32; 3]) -> bool {
    green > 2 * red.max(blue)
}

fn is_magenta([red, green, blue]: [u32; 3]) -> bool {
    red.min(blue) > 2 * green
}

#[test]
fn a_textured_obj_comes_out_as_itself() {
    let (folder, print) = (banner(), halves(GREEN, MAGENTA));
    for (flag, name, corners, counts) in [("--keep-source", "Banner", 4, "[4, 4]"), ("", "cloth_0", 3, "[3, 3, 3, 3]")]
    {
        folder.succeed(&format!("bake s.toml -o out.obj -o out.usda -o out.glb {flag}"));
        let (obj, usd, glb) = (folder.text("out.obj"), folder.text("out.usda"), Glb::parse(&folder.read("out.glb")));
        let named = ["mtllib", "o", "usemtl"].map(|keyword| statements(&obj, keyword));
        assert_eq!(named, [["out.mtl"], [name], ["Print"]]);
        assert!(statements(&obj, "f").iter().all(|face| face.matches('/').count() == 2 * corners), "{obj}");
        assert_eq!(folder.read(statements(&folder.text("out.mtl"), "map_Kd")[0]), print);
        for fact in [
            &format!("def Mesh \"{name}\""),
            &format!("faceVertexCounts = {counts}"),
            "normals.timeSamples",
            "binding = </toile/materials/Print>",
            "@./out_print.png@",
        ] {
            assert!(usd.contains(fact), "{fact}: {usd}");
        }
        assert_eq!((&glb.json["nodes"][0]["name"], &glb.json["materials"][0]["name"]), (&json!(name), &json!("Print")));
        assert_eq!(glb.view::<u8>(&glb.json["images"][0]["bufferView"]), print);
    }
}

#[test]
fn pictures_draw_textures_opacity_and_vertex_colours() {
    let (folder, draw) = (banner(), "bake s.toml -o a.png --frames 0 --size 128x128");
    folder.succeed(draw);
    let [green, magenta] = [is_green, is_magenta].map(|test| pixels(&folder, "a.png", test));
    assert!(green.len() > 1000 && magenta.len() > 1000 && green[green.len() / 2] < magenta[0]);

    write(&folder, "banner.mtl", "newmtl Print\nmap_Kd print.png\nmap_d print.png");
    write(&folder, "print.png", halves(GREEN, [220, 0, 220, 0]));
    folder.succeed(draw);
    assert!(pixels(&folder, "a.png", is_green).len() > 1000 && pixels(&folder, "a.png", is_magenta).is_empty());

    write(&folder, "c.obj", "v 0 0 0 0 1 0\nv 1 0 0 0 1 0\nv 0 1 0 0 1 0\nf 1 2 3");
    folder.succeed("bake c.obj -o a.png -o a.obj -o a.usda -o a.glb --frames 0 --size 128x128");
    assert!(pixels(&folder, "a.png", is_green).len() > 1000);
    assert_eq!(statements(&folder.text("a.obj"), "v")[0], "0 0 0 0.0000 1.0000 0.0000");
    assert!(folder.text("a.usda").contains("displayColor = [(0, 1, 0), (0, 1, 0), (0, 1, 0)]"));
    let glb = Glb::parse(&folder.read("a.glb"));
    assert_eq!(
        glb.read::<[f32; 4]>(&glb.json["meshes"][0]["primitives"][0]["attributes"]["COLOR_0"]),
        [[0.0, 1.0, 0.0, 1.0]; 3]
    );
}

#[test]
fn a_broken_texture_warns_and_no_side_file_replaces_an_input() {
    let folder = banner();
    let refused =
        folder.run_with(&[], "bake s.toml -o banner.pc2 -o banner_.obj -o banner.usda -o banner__print.png --frames 0");
    assert!(refused.status == 2 && refused.stderr.contains("two outputs"), "{}", refused.stderr);
    write(&folder, "b.obj", BANNER);
    std::fs::remove_file(folder.0.path().join("banner.obj")).unwrap();
    let before = folder.names();
    let refused = folder.run_with(&[], "bake b.obj -o banner.obj --frames 0");
    assert!(
        refused.status == 2 && refused.stderr.contains("banner.mtl") && folder.names() == before,
        "{}",
        refused.stderr
    );

    write(&folder, "print.png", &halves(GREEN, MAGENTA)[..60]);
    let finished =
        folder.succeed("bake b.obj -o banner####.obj -o a.glb -o a.png --frames 0 --size 32x32 --report r.json");
    assert!(finished.stderr.contains("\"print.png\" is left out") && folder.text("r.json").contains("is damaged"));
    assert!(
        folder.text("banner_frames.mtl").contains("newmtl Print")
            && !folder.text("banner_frames.mtl").contains("map_Kd")
    );
}

#[test]
fn gltf_holds_the_characters_and_colliders_as_they_move() {
    let mut file = GltfBuilder::character("Hips", &["Body", "Cape"]);
    file.clip("Turn", 0, "rotation", &[[0.0, 0.0, 0.0, 1.0], [0.0, 1.0, 0.0, 0.0]]);
    // A rigid prop on the bone, with a morph target.
    let mut hat = file.square([0.0, 1.0, 0.0], 2);
    hat["targets"] = json!([{ "POSITION": file.accessor(&[[0.0, 0.5, 0.0]; 4]) }]);
    let node = file.object("Hat", &[hat]);
    (node["translation"], node["weights"]) = (json!([0, 0.25, 0]), json!([0.5]));
    file.json["nodes"][0]["children"] = json!([3]);
    let scene = "frames = 4\ncloth = [{ mesh = 'a.glb', group = 'Cape', follow.max_distance = 0.1 }]
        character = [{ mesh = 'a.glb', group = ['Body', 'Hat'], clip = 'Turn', loop = false, speed = 5, scale = [-1, 2, 1], keys = [{ time = 0 }, { time = 1, translate = [3, 0, 0] }] }]
        collider = [{ shape = 'box', translate = [9, 0, 0], keys = [{ time = 0 }, { time = 1, rotate = [0, 0, 900] }] }]";
    let folder = Folder::with(&[("s.toml", scene)]);
    write(&folder, "a.glb", file.glb());
    for (flag, names) in
        [("--keep-source", &["Cape", "collider_0", "Body", "Hat"][..]), ("", &["cloth_0", "collider_0", "collider_1"])]
    {
        folder.succeed(&format!("bake s.toml -o out.glb -o out.usda -o out####.obj --with-colliders {flag}"));
        let glb = Glb::parse(&folder.read("out.glb"));
        assert_eq!(glb.json["skins"].as_array().unwrap().len(), 1);
        for frame in 0..=4 {
            let (obj, shown) = (folder.text(&format!("out{frame:04}.obj")), glb.shown(frame as f32 / 60.0));
            assert_eq!(statements(&obj, "o"), names);
            assert!(shown.iter().map(|(name, _)| name).eq(names));
            for (text, (name, found)) in obj.split("\no ").skip(usize::from(obj.starts_with("mtllib"))).zip(shown) {
                let point =
                    |line: &&str| Vec3::from_slice(&Vec::from_iter(line.split(' ').map(|x| x.parse().unwrap())));
                let own = statements(text, "v");
                assert!(
                    own.iter().map(point).zip(found).all(|(own, found)| own.distance(found) < 1e-4),
                    "{name} in {frame}"
                );
            }
        }
        let usd = folder.text("out.usda");
        assert!(
            names.iter().all(|name| usd.contains(&format!("def Mesh \"{name}\"")))
                && usd.contains("orient.timeSamples")
        );
    }
}

#[test]
fn a_files_names_stay_text_and_lead_out_of_no_folder() {
    let name = "../\"a\"\nv 9 9 9 @#\\\u{2028}/";
    let mut file = GltfBuilder::new();
    let mut primitive = file.square([0.0; 3], 2);
    primitive["material"] = json!(0);
    file.object(name, &[primitive]);
    use base64::Engine;
    let uri = format!("data:image/png;base64,{}", base64::prelude::BASE64_STANDARD.encode(halves(GREEN, MAGENTA)));
    file.json["images"] = json!([{ "name": name.repeat(40), "uri": uri }]);
    file.json["textures"] = json!([{ "source": 0 }, { "source": 1 }]);
    file.add("images", json!({ "uri": name }));
    let textured = json!({ "baseColorTexture": { "index": 0 } });
    file.json["materials"] =
        json!([{ "name": name, "pbrMetallicRoughness": textured, "normalTexture": { "index": 1 } }]);
    let folder = Folder::with(&[]);
    write(&folder, "a.glb", file.glb());
    std::fs::create_dir(folder.0.path().join("out")).unwrap();
    folder.succeed("bake a.glb --frames 0 --keep-source -o out/b.obj -o out/b.usda -o out/b.glb --vat out/c.glb --report out/r.json");
    assert_eq!(folder.names(), ["a.glb", "out"]);

    let (obj, mtl, usd) = (folder.text("out/b.obj"), folder.text("out/b.mtl"), folder.text("out/b.usda"));
    assert_eq!((statements(&obj, "v").len(), statements(&mtl, "v").len()), (4, 0));
    let again = toile::Scene::load(folder.0.path().join("out/b.obj")).unwrap();
    assert!(again.warnings().is_empty() && again.cloth_appearance(0).unwrap().materials()[0].textures.len() == 1);
    let texture = statements(&mtl, "map_Kd")[0];
    assert!(!texture.contains(['/', '\\', ' ']) && usd.contains(&format!("@./{texture}@\n")), "{texture}");
    assert!(
        usd.contains("def Mesh \"____a__v_9_9_9______\" (") && usd.contains("def Material \"____a__v_9_9_9______\"\n"),
        "{usd}"
    );
    let glb = Glb::parse(&folder.read("out/b.glb"));
    assert!(glb.json["nodes"][0]["name"] == name && glb.json["materials"][0]["name"] == name);
    let report: serde_json::Value = serde_json::from_slice(&folder.read("out/r.json")).unwrap();
    assert!(report["warnings"][0].as_str().unwrap().contains("is missing"));
}
