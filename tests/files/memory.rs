//! Scenes, meshes, patterns and fabrics from text or bytes, with their references resolved by a `FileSource`.

use std::path::{Path, PathBuf};

use toile::{Error, Fabric, FileSource, Mesh, Pattern, Scene};

use crate::forms::{RawMesh, encode_randomly};

const SQUARE: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 0\ng first\nf 1 2 3\ng second\nf 2 4 3";

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)
}

fn fixture_bytes(name: &str) -> Vec<u8> {
    std::fs::read(fixture(name)).unwrap()
}

#[test]
fn a_mesh_from_bytes_equals_its_file_in_every_format() {
    let folder = tempfile::tempdir().unwrap();
    let mut random = fastrand::Rng::with_seed(3);
    let mut files = RawMesh::random(&mut random).files(&mut random);
    files.push(("gltf", fixture_bytes("rigged.gltf")));
    for (extension, bytes) in files {
        let name = format!("m.{extension}");
        std::fs::write(folder.path().join(&name), &bytes).unwrap();
        let mesh = Mesh::from_bytes(&name, &bytes, None, &FileSource::empty()).unwrap();
        assert_eq!(mesh, Mesh::load(folder.path().join(&name), None).unwrap(), "{name}");
    }
    let group = Mesh::from_bytes("m.obj", SQUARE, Some("second"), &FileSource::empty()).unwrap();
    assert_eq!(group.positions(), [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [1.0, 1.0, 0.0]]);
}

#[test]
fn a_scene_and_all_that_it_names_come_from_memory() {
    let files = ["fabric-1.toml", "pattern-1.toml", "rigged.gltf"]
        .iter()
        .fold(FileSource::empty(), |files, name| files.with_file(format!("level/{name}"), fixture_bytes(name)));
    let text = fixture_bytes("scene-1.toml");
    let scene = Scene::from_bytes("level/scene.toml", &text, &files).unwrap();
    assert_eq!(scene.to_string(), Scene::load(fixture("scene-1.toml")).unwrap().to_string());
    assert_eq!(scene.files().len(), 4);
    assert_eq!(Scene::from_bytes_with("level/scene.toml", &text, &files, &["frames=17"]).unwrap().frames(), 17);

    let bare = Scene::from_bytes("flag.obj", SQUARE, &FileSource::empty()).unwrap();
    assert!(bare.to_string().contains("collider 0: Plane"), "{bare}");
}

#[test]
fn paths_in_memory_resolve_as_paths_on_disk_do() {
    let files = FileSource::empty().with_file("Meshes/New.obj", SQUARE);
    for (seed, path) in (0..).zip(["'../Meshes/New.obj'", r"'.\..\meshes\NEW.OBJ'", r#""../meshes\new.obj""#]) {
        let text = encode_randomly(&format!("cloth = [{{ mesh = {path} }}]"), &mut fastrand::Rng::with_seed(seed));
        let scene = Scene::from_bytes("scenes/s.toml", text, &files).unwrap();
        assert!(scene.to_string().contains("4 vertices"), "{path}");
    }
}

#[test]
fn only_a_disk_source_reads_the_disk_and_memory_comes_first() {
    let folder = tempfile::tempdir().unwrap();
    let [name, base] = ["f.toml", "base.toml"].map(|name| folder.path().join(name));
    std::fs::write(&base, "density = 0.5").unwrap();
    let density =
        |files: FileSource| Fabric::from_bytes(&name, "base = 'base.toml'", &files).map(|fabric| fabric.density);
    assert_eq!(density(FileSource::disk()).unwrap(), 0.5);
    assert_eq!(density(FileSource::disk().with_file(&base, "density = 0.25")).unwrap(), 0.25);
    assert!(density(FileSource::empty()).unwrap_err().to_string().contains("not among the files in memory"));
}

#[test]
fn errors_name_the_input_and_its_line() {
    let files = FileSource::empty().with_file("skirt.obj", "v 0 0 0\nv 1 x 0");
    let cases = [
        (Scene::from_bytes("s.toml", "\nframs = 3", &files).map(drop), "s.toml", "did you mean `frames`"),
        (Scene::from_bytes("s.toml", "[[cloth]]\nmesh = 'skrit.obj'", &files).map(drop), "s.toml", "mean `skirt.obj`"),
        (Scene::from_bytes("s.toml", "[[cloth]]\nmesh = 'skirt.obj'", &files).map(drop), "skirt.obj", "not a number"),
        (Mesh::from_bytes("m.obj", "v 0 0 0\nf 1 2 3", None, &files).map(drop), "m.obj", "names vertex 2"),
        (Fabric::from_bytes("f.toml", "\ndensity = -1", &files).map(drop), "f.toml", "`density` is -1"),
        (Fabric::from_bytes("f.toml", "\nbase = 'f.toml'", &files).map(drop), "f.toml", "without end"),
        (Pattern::from_bytes("p.toml", "\nedge_length = 0", &files).map(drop), "p.toml", "`edge_length` is 0"),
    ];
    for (result, name, words) in cases {
        let Err(Error::Input { origin, line, cause, .. }) = result else { panic!("{words}: {result:?}") };
        assert!(origin == name && line == Some(2) && cause.contains(words), "{origin}:{line:?}: {cause}");
    }
    let unknown = Mesh::from_bytes("download", SQUARE, None, &files).unwrap_err().to_string();
    assert!(unknown.contains("download is not an .obj"), "{unknown}");
}

#[test]
fn a_fabric_comes_from_a_file_or_from_text() {
    let fabric = Fabric::load(fixture("fabric-1.toml")).unwrap();
    assert_eq!((fabric.density, fabric.stretch, fabric.strain_limit), (0.3, [900.0, 700.0], Some(0.2)));
    assert_eq!(Fabric::from_bytes("f", fixture_bytes("fabric-1.toml"), &FileSource::empty()).unwrap(), fabric);
    assert_eq!(Fabric::from_bytes("f", "base = 'silk'", &FileSource::empty()).ok(), Fabric::preset("silk"));
    assert!(Fabric::load(fixture("absent.toml")).unwrap_err().to_string().contains("cannot read"));
}
