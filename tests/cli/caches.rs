//! MDD, USD and GLB hold the same frames as PC2. `scripts/check-readers` also opens them in other programs.

use super::Folder;

/// An OBJ square with a texture seam along its diagonal.
const SQUARE: &str =
    "v 0 0 0\nv 1 0 0\nv 1 0 1\nv 0 0 1\nvt 0 0\nvt 1 0\nvt 1 1\nvt 2 0.25\nvt 3 1\nf 1/1 2/2 3/3\nf 1/4 3/5 4/3\n";
const SCENE: &str = "
    fps = 24
    frames = 4
    cloth = [{ mesh = 'square.obj', pin = [{ vertices = [0] }] }, { grid = { vertices = [3, 2] }, translate = [3, 0, 0] }]";

fn baked() -> (Folder, Vec<Vec<[f32; 3]>>) {
    let folder = Folder::with(&[("square.obj", SQUARE), ("scene.toml", SCENE)]);
    folder.succeed("bake scene.toml -o a.pc2 -o a.mdd -o a.usda -o a.glb");
    let samples = folder.samples("a.pc2");
    (folder, samples)
}

#[test]
fn mdd_and_usd_have_every_sample() {
    let (folder, samples) = baked();
    let words: Vec<_> = folder.read("a.mdd").as_chunks().0.iter().copied().map(u32::from_be_bytes).collect();
    let numbers: Vec<_> = words[2..].iter().copied().map(f32::from_bits).collect();
    assert!(
        words[..2] == [5, 10] && (numbers[3] - 0.125).abs() < 1e-6 && numbers[5..] == *samples.concat().as_flattened()
    );

    let usd = folder.text("a.usda");
    assert!(
        usd.contains("timeCodesPerSecond = 24\n")
            && usd.contains("primvars:st = [(0, 0), (1, 0), (1, 1), (2, 0.25), (3, 1), (1, 1)]")
    );
    let last = usd.lines().rfind(|line| line.trim().starts_with("4: ")).unwrap();
    let numbers: Vec<f32> = last.split([' ', ',', '(', ')']).filter_map(|word| word.parse().ok()).collect();
    assert_eq!(numbers, samples[4][4..].as_flattened());
}

#[test]
fn a_glb_played_as_a_character_reproduces_the_bake() {
    let (folder, samples) = baked();
    let replay = "
        fps = 24
        character = [{ mesh = 'a.glb', clip = 'cloth' }]
        cloth = [{ mesh = 'a.glb', follow.max_distance = 0, mask = [], self_collision = false }]";
    std::fs::write(folder.0.path().join("replay.toml"), replay).unwrap();
    folder.succeed("bake replay.toml --frames 3 -o b.pc2 -o b.obj");
    for (sample, replayed) in samples.iter().zip(folder.samples("b.pc2")) {
        // The two vertices on the seam are repeated after their cloth's own.
        let expected = [&sample[..4], &[sample[0], sample[2]], &sample[4..]].concat();
        assert!(expected.as_flattened().iter().zip(replayed.as_flattened()).all(|(a, b)| (a - b).abs() < 1e-5));
    }
    assert!(folder.text("b.obj").contains("vt 2 0.25\n"));
}
