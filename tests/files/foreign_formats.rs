//! Files in formats that Toile does not read, and files with the wrong extension.

use toile::{FileSource, Mesh, Scene};

use crate::gltf_builder::GltfBuilder;

#[test]
fn a_format_that_is_not_read_is_named_once_with_the_way_to_convert_it() {
    let cases: [(&str, &[u8], &str); 7] = [
        ("a.abc", b"Ogawa\xff\0\x01", "Alembic"),
        ("a.USDA", b"#usda 1.0\n(\n)", "USD"),
        ("a.usdz", b"PK\x03\x04", "USD"),
        ("a.blend", b"\x28\xb5\x2f\xfd", "Blender file"),
        ("a.zprj", b"", "Marvelous Designer"),
        ("a.obj", b"PXR-USDC\0", "USD"),
        ("a.toml", b"Ogawa\xff\0\x01", "Alembic"),
    ];
    for (name, bytes, format) in cases {
        let files = FileSource::empty().with_file(name, bytes);
        let in_scene = |list| Scene::from_bytes("s", format!("{list} = [{{ mesh = '{name}' }}]"), &files);
        let results = [
            (Scene::from_bytes(name, bytes, &files), ".glb or .obj"),
            (in_scene("collider"), ".glb or .obj"),
            (in_scene("character"), ".glb or .fbx"),
        ];
        for (result, choices) in results {
            let refusal = result.unwrap_err().to_string();
            assert!(refusal.contains(format) && refusal.ends_with(choices), "{refusal}");
            assert_eq!(refusal.matches(name).count(), 1, "{refusal}");
        }
    }
}

#[test]
fn a_file_is_read_by_its_contents_and_a_git_lfs_pointer_is_explained() {
    let glb = GltfBuilder::character("Hips", &["Body"]).glb();
    for name in ["a.obj", "a.fbx", "download"] {
        assert_eq!(Mesh::from_bytes(name, &glb, None, &FileSource::empty()).unwrap().positions().len(), 4);
    }
    let pointer = "version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 12\n";
    let refusal = Mesh::from_bytes("a.glb", pointer, None, &FileSource::empty()).unwrap_err().to_string();
    assert!(refusal.contains("git lfs pull"), "{refusal}");
}
