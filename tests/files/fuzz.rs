//! Each parser on damaged files: it gives a result or an error, and never panics.
//! With `TOILE_FUZZ_SECONDS`, each test runs for that long.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use toile::{FileSource, Playback, Scene};

use crate::forms::RawMesh;
use crate::support::GPU;
use crate::support::specification::SKIRT;

const QUICK_CASES: u64 = 400;
const WORDS: &[&str] = &[
    "0",
    "-1",
    "1",
    "2",
    "3",
    "7",
    "0.5",
    "1e-9",
    "1e-38",
    "1e9",
    "3e38",
    "-3e38",
    "nan",
    "inf",
    "4294967295",
    "18446744073709551615",
    "[]",
    "{}",
    "\"\"",
    "true",
    "[0,0,0]",
    "null",
    "é",
];

fn mutate(bytes: &mut Vec<u8>, random: &mut fastrand::Rng) {
    let at = random.usize(..bytes.len().max(1)).min(bytes.len());
    let end = (at + random.usize(1..40)).min(bytes.len());
    let is_digit = |byte: &u8| byte.is_ascii_digit() || b".-".contains(byte);
    let next = |from: usize, test: &dyn Fn(&u8) -> bool| {
        from + bytes[from..].iter().position(test).unwrap_or(bytes.len() - from)
    };
    let (range, new): (_, Vec<u8>) = match random.u8(..12) {
        0 => (at..bytes.len(), Vec::new()),
        1 => (at..end, Vec::new()),
        2 => (at..at, bytes[at..end].to_vec()),
        3 | 4 => (at..end.min(at + 1), vec![random.u8(..)]),
        5 => (
            at & !3..end.min((at & !3) + 4),
            [f32::NAN, 3e38, -1.0, 0.0, 1e-40][random.usize(..5)].to_le_bytes().into(),
        ),
        6 => {
            let start = next(at, &|byte| *byte == b'\n');
            (start..next((start + 1).min(bytes.len()), &|byte| *byte == b'\n'), Vec::new())
        }
        _ => {
            let start = next(at, &is_digit);
            (start..next(start, &|byte| !is_digit(byte)), WORDS[random.usize(..WORDS.len())].into())
        }
    };
    bytes.splice(range, new);
}

/// Mutates samples and feeds them to `read`, which returns whether it accepted the bytes.
fn fuzz(sample: impl Fn(&mut fastrand::Rng) -> Vec<u8>, mut read: impl FnMut(&[u8]) -> bool) {
    let seconds = std::env::var("TOILE_FUZZ_SECONDS").map_or(0, |seconds| seconds.parse().unwrap());
    let (deadline, mut outcomes, mut panics) = (Instant::now() + Duration::from_secs(seconds), [0; 2], Vec::new());
    for seed in (0..).take_while(|&seed| seed < QUICK_CASES || Instant::now() < deadline) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut bytes = sample(&mut random);
        (0..random.u8(1..4)).for_each(|_| mutate(&mut bytes, &mut random));
        match catch_unwind(AssertUnwindSafe(|| read(&bytes))) {
            Ok(is_accepted) => outcomes[usize::from(is_accepted)] += 1,
            Err(_) => panics.push(seed),
        }
    }
    println!("{} refused, {} taken", outcomes[0], outcomes[1]);
    assert!(panics.is_empty() && !outcomes.contains(&0), "{outcomes:?}; these seeds panic: {panics:?}");
}

fn fuzz_file(name: &str, sample: impl Fn(&mut fastrand::Rng) -> Vec<u8>) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    fuzz(sample, |bytes| {
        std::fs::write(&path, bytes).unwrap();
        Scene::load(&path).is_ok_and(|scene| !scene.to_string().is_empty())
    });
}

fn fuzz_mesh(extension: &str) {
    fuzz_file(&format!("m.{extension}"), |random| {
        let mut files = RawMesh::random(random).files(random);
        files.retain(|file| file.0.eq_ignore_ascii_case(extension));
        files.swap_remove(random.usize(..files.len())).1
    });
}

#[test]
fn obj() {
    fuzz_mesh("obj");
}

#[test]
fn ply() {
    fuzz_mesh("ply");
}

#[test]
fn stl() {
    fuzz_mesh("stl");
}

#[test]
fn gltf() {
    let folder = tempfile::tempdir().unwrap();
    let scene =
        "character = [{ mesh = 'm.gltf', clip = 0 }]\ncloth = [{ mesh = 'm.gltf', follow = { character = 0 } }]";
    std::fs::write(folder.path().join("s.toml"), scene).unwrap();
    let read = |bytes: &[u8]| {
        std::fs::write(folder.path().join("m.gltf"), bytes).unwrap();
        Scene::load(folder.path().join("s.toml")).is_ok_and(|scene| !scene.to_string().is_empty())
    };
    assert!(read(include_bytes!("../fixtures/rigged.gltf")));
    fuzz(|_| include_bytes!("../fixtures/rigged.gltf").into(), read);
}

/// Damages the JSON or the binary chunk of some GLB files, and keeps their headers right.
#[cfg(feature = "gltf-compression")]
fn fuzz_glb(samples: [&[u8]; 2]) {
    use crate::gltf_builder::{join_glb, split_glb};
    let parts = samples.map(split_glb);
    let read = |glb: Vec<u8>| {
        toile::Character::from_bytes("a.glb", glb, &FileSource::empty()).and_then(|file| file.body()).is_ok()
    };
    for (json, blob) in &parts {
        // The streams keep their places, so that the damage reaches the decoders.
        let padded = |damaged: &[u8]| [damaged, blob.get(damaged.len()..).unwrap_or_default()].concat();
        fuzz(|_| blob.clone(), |damaged| read(join_glb(json, &padded(damaged))));
        fuzz(
            |_| json.to_string().into(),
            |text| serde_json::from_slice(text).is_ok_and(|json| read(join_glb(&json, blob))),
        );
    }
}

#[test]
#[cfg(feature = "gltf-compression")]
fn draco() {
    fuzz_glb(crate::gltf_extensions::DRACO);
}

#[test]
#[cfg(feature = "gltf-compression")]
fn meshopt() {
    fuzz_glb(crate::gltf_extensions::MESHOPT);
}

#[cfg(feature = "fbx")]
fn fuzz_fbx(encode: fn(&crate::fbx_builder::FbxBuilder) -> Vec<u8>) {
    let samples = [crate::fbx::character(), crate::fbx::awning(Some(b"no image"))].map(|file| encode(&file));
    let worn = "character = [{ mesh = 'a.fbx', clip = 0 }]\ncloth = [{ mesh = 'a.fbx', group = 'Cape', follow = {} }]";
    let read = |bytes: &[u8]| {
        let files = FileSource::empty().with_file("a.fbx", bytes);
        let scene = Scene::from_bytes("s.toml", worn, &files).or_else(|_| Scene::from_bytes("a.fbx", bytes, &files));
        scene.is_ok_and(|scene| !scene.to_string().is_empty())
    };
    fuzz(|random| samples[random.usize(..2)].clone(), read);
}

#[test]
#[cfg(feature = "fbx")]
fn fbx_text() {
    fuzz_fbx(|file| file.text());
}

#[test]
#[cfg(feature = "fbx")]
fn fbx_binary() {
    fuzz_fbx(|file| file.binary());
}

/// Reads a textured mesh, and writes it in every format that has materials.
fn read_and_write(name: &str, files: &FileSource) -> bool {
    let Ok(scene) = Scene::from_bytes("s.toml", format!("cloth = [{{ mesh = '{name}' }}]"), files) else {
        return false;
    };
    #[cfg(feature = "export")]
    {
        use toile::export::{CacheDef, CacheWriter, Format, Object};
        let look = scene.cloth_appearance(0).unwrap();
        let count = look.corners().iter().map(|corner| corner.vertex + 1).max().unwrap();
        let mesh = toile::Mesh::new((0..count).map(|k| [k as f32, (k * k) as f32, 0.0]).collect(), Vec::new()).unwrap();
        let objects = Object::new("a", mesh).with_appearance(look.clone()).source_objects();
        for format in [Format::Glb, Format::Usda, Format::Obj, Format::Vat] {
            let def = CacheDef::new(objects.iter().map(|(object, _)| object.clone()), 1.0);
            let mut cache = CacheWriter::new(std::io::sink(), format, def).unwrap();
            cache.write_frame(objects.iter().map(|(object, _)| object.mesh.positions())).unwrap();
            cache.finish_with_side_files(|_| Ok(std::io::sink())).unwrap();
        }
    }
    scene.warnings().is_empty()
}

#[test]
fn obj_with_its_mtl() {
    use crate::looks::{AWNING, MTL, textures};
    let files = textures().with_file("m.obj", AWNING).with_file("m.mtl", MTL);
    for (name, sample) in [("m.mtl", MTL), ("m.obj", AWNING)] {
        fuzz(|_| sample.into(), |bytes| read_and_write("m.obj", &files.clone().with_file(name, bytes)));
    }
}

#[test]
fn gltf_materials() {
    use serde_json::json;
    let mut file = crate::gltf_builder::GltfBuilder::new();
    let mut primitive = file.square([0.0; 3], 2);
    primitive["material"] = json!(0);
    file.object("Cape", &[primitive]);
    let texture = json!({ "index": 0, "texCoord": 1, "extensions": { "KHR_texture_transform": { "scale": [2, 3], "rotation": 1 } } });
    file.json["images"] = json!([{ "uri": "a print.png" }, { "bufferView": 0 }]);
    file.json["samplers"] = json!([{ "wrapS": 33071 }]);
    file.json["textures"] = json!([{ "source": 0, "sampler": 0 }, { "source": 1 }]);
    file.json["materials"] = json!([{
        "pbrMetallicRoughness": { "baseColorFactor": [1, 0.5, 0, 1], "baseColorTexture": texture, "metallicRoughnessTexture": { "index": 0 } },
        "alphaMode": "MASK", "alphaCutoff": 0.25, "normalTexture": { "index": 0, "scale": 2 },
        "extensions": { "KHR_materials_sheen": { "sheenRoughnessFactor": 0.5, "sheenColorTexture": texture } },
    }]);
    let ((json, blob), files) = (crate::gltf_builder::split_glb(&file.glb()), crate::looks::textures());
    let read =
        |json| read_and_write("a.glb", &files.clone().with_file("a.glb", crate::gltf_builder::join_glb(&json, &blob)));
    fuzz(|_| json.to_string().into(), |text| serde_json::from_slice(text).is_ok_and(read));
}

#[test]
fn images() {
    use crate::images::{GREEN, MAGENTA, encode_png, halves};
    let decodes = |bytes: &[u8]| toile::appearance::Image::new("a", bytes).is_ok();
    fuzz(|random| crate::looks::JPEGS[random.usize(..4)].into(), decodes);

    // The checksums are mended, so that the damage reaches the decoder.
    let mended = |bytes: &[u8]| {
        let (mut bytes, mut at) = (bytes.to_vec(), 8);
        while let Some(length) = bytes.get(at..at + 4).map(|word| u32::from_be_bytes(word.try_into().unwrap()) as usize)
            && at + length + 12 <= bytes.len()
        {
            let shift = |sum: u32, _| (sum >> 1) ^ ((sum & 1) * 0xedb8_8320);
            let sum =
                !bytes[at + 4..at + length + 8].iter().fold(!0, |sum, &byte| (0..8).fold(sum ^ u32::from(byte), shift));
            bytes[at + length + 8..][..4].copy_from_slice(&sum.to_be_bytes());
            at += length + 12;
        }
        bytes
    };
    let samples =
        [halves(GREEN, MAGENTA), encode_png([4, 2], png::ColorType::Indexed, png::BitDepth::Two, &[0x11, 0x44])];
    fuzz(|random| samples[random.usize(..2)].clone(), |bytes| decodes(&mended(bytes)));
}

#[test]
fn scenes_with_their_fabrics_and_patterns() {
    // The mannequin is slow to make, and reads nothing.
    let quick: Vec<_> = Scene::BUILT_IN.iter().filter(|(_, text)| !text.contains("[[character]]")).collect();
    fuzz_file("s.toml", |random| quick[random.usize(..quick.len())].1.into());
}

#[test]
fn garment_code_specifications() {
    let coarse = ["cloth.0.edge_length=0.1"];
    fuzz(|_| SKIRT.into(), |bytes| Scene::from_bytes_with("p.json", bytes, &FileSource::empty(), &coarse).is_ok());
}

#[test]
fn snapshots() {
    let scene = crate::support::scene_from(
        "collider = [{ shape = 'sphere' }]
        emitter = [{ count = 2 }]
        [[cloth]]
        grid.vertices = [2, 2]
        fabric = { hysteresis = 0.1, warp_curve = [[0.1, 9]] }
        pin = [{ vertices = [0] }]
        constraint = [{ vertices = [1, 2], hold = 'orientation' }]",
        &[],
    );
    let mut playback = Playback::new(&scene, &GPU.device, &GPU.queue).unwrap();
    let world = playback.world_mut();
    let whole = GPU.run(|encoder| Ok(world.read_snapshot(encoder))).unwrap().wait().unwrap();
    let read = |body: &[u8]| {
        let sum = body
            .iter()
            .fold(0xcbf2_9ce4_8422_2325_u64, |sum, &byte| (sum ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
        let bytes = [body, &sum.to_le_bytes()].concat();
        GPU.run(|encoder| world.restore(encoder, &bytes).and(world.step(encoder, 0.0))).is_ok()
    };
    fuzz(|_| whole[..whole.len() - 8].into(), read);
}
