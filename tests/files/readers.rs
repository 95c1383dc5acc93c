//! Untidy files give the clean file's result, and broken or huge ones a refusal.

use toile::{Mesh, Result, Scene};

use crate::forms::{RawMesh, encode_randomly};

fn load(name: &str, bytes: &[u8]) -> Result<Mesh> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), bytes).unwrap();
    Mesh::load(folder.path().join(name), None)
}

#[test]
fn any_mesh_comes_back_from_any_format_however_it_is_saved() {
    for seed in 0..300 {
        let mut random = fastrand::Rng::with_seed(seed);
        let raw = RawMesh::random(&mut random);
        for (extension, bytes) in raw.files(&mut random) {
            let mesh = load(&format!("m.{extension}"), &bytes).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
            let read = RawMesh { positions: mesh.positions().to_vec(), triangles: mesh.triangles().to_vec() };
            assert!(read.corners().eq(raw.corners()), "seed {seed}, {extension}");
            assert!(
                extension.eq_ignore_ascii_case("stl") || read.positions == raw.positions,
                "seed {seed}, {extension}"
            );
        }
    }
}

#[test]
fn a_ply_or_stl_file_that_is_cut_short_says_so() {
    let mut random = fastrand::Rng::with_seed(1);
    for (extension, bytes) in RawMesh::random(&mut random).files(&mut random).into_iter().skip(1) {
        let refusal = load(&format!("m.{extension}"), &bytes[..bytes.len() - 24]).unwrap_err().to_string();
        assert!(refusal.contains("cut short") && refusal.contains(extension), "{refusal}");
    }
}

#[test]
fn sizes_past_their_limits_are_refused_before_they_are_read() {
    let header = b"ply\nformat ascii 1.0\nelement vertex 4000000000\nproperty float x\nend_header\n";
    assert!(load("m.ply", header).unwrap_err().to_string().contains("over the limit"));
    let folder = tempfile::tempdir().unwrap();
    for (name, size) in [("m.obj", 3 << 30), ("s.toml", 1 << 30)] {
        std::fs::File::create(folder.path().join(name)).unwrap().set_len(size).unwrap();
        assert!(Scene::load(folder.path().join(name)).unwrap_err().to_string().contains("over the limit"));
    }
}

#[test]
fn a_scene_finds_its_mesh_in_any_letter_case_and_hints_at_z_up_and_centimetres() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("Mes étoffes")).unwrap();
    std::fs::write(folder.path().join("Mes étoffes/Jupe.OBJ"), "v -20 -10 50\nv 20 -10 50\nv 0 10 100\nf 1 2 3")
        .unwrap();
    for seed in 0..20 {
        let text = "[[cloth]]\nmesh =\u{a0}'mes Étoffes\\jupe.obj'\nfabric = 'SILK'\n";
        std::fs::write(folder.path().join("s.TOML"), encode_randomly(text, &mut fastrand::Rng::with_seed(seed)))
            .unwrap();
        let warnings = Scene::load(folder.path().join("s.TOML")).unwrap().warnings().concat();
        assert!(warnings.contains("centimetres") && warnings.contains("z up"), "{warnings}");
    }
}

#[test]
fn paths_in_double_quotes_and_likely_slips_of_size_and_axis_are_explained() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("sub")).unwrap();
    std::fs::write(folder.path().join("sub/new.obj"), "v -0.3 -0.1 -0.7\nv 0.3 -0.1 -0.7\nv 0 0.1 0.7\nf 1 2 3")
        .unwrap();
    let messages = |text: &str| {
        std::fs::write(folder.path().join("s.toml"), text).unwrap();
        Scene::load(folder.path().join("s.toml"))
            .map_or_else(|error| error.to_string(), |scene| scene.warnings().concat())
    };
    let cloth = r#"cloth = [{ mesh = "sub\new.obj" }]"#;
    assert_eq!(messages(cloth), "");
    assert!(messages(&cloth.replace("new", "old")).contains("single quotes"));
    assert!(messages("cloth = [{ grid = {}, scale = 1e-5 }]").contains("check its `scale`"));
    let warnings =
        messages(&format!("{cloth}\ncollider = [{{ mesh = 'sub/new.obj', rotate = [-90, 0, 0], scale = 100 }}]"));
    assert!(warnings.contains("z up") && warnings.contains("`collider.0.scale`"), "{warnings}");
}
