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
