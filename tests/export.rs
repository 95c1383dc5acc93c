//! The cache writers, through the public API. These tests need no GPU.

#[path = "support/glb.rs"]
mod glb;
#[path = "support/images.rs"]
mod images;
#[path = "export/looks.rs"]
mod looks;

use std::io::{self, ErrorKind, Write};
use std::path::Path;

use glb::Glb;
use toile::Mesh;
use toile::export::{CacheDef, CacheFile, CacheWriter, ExportError, Format, Object, PointCacheReader, Sample};

type Frame = Vec<Vec<[f32; 3]>>;

const FORMATS: [(Format, &str); 5] =
    [(Format::Glb, "glb"), (Format::Usda, "usda"), (Format::Obj, "obj"), (Format::Pc2, "pc2"), (Format::Mdd, "mdd")];

/// A square that faces +z, with a texture seam at vertex 0, and a triangle with no texture coordinates.
fn def() -> CacheDef {
    let corners = vec![[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [1.0, 1.0, 0.0], [0.0, 1.0, 0.0]];
    let texcoords = vec![[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0]], [[0.5, 0.25], [1.0, 1.0], [0.0, 1.0]]];
    let triangle = Mesh::new(corners[..3].to_vec(), vec![[0, 1, 2]]).unwrap();
    let square = Mesh::new(corners, vec![[0, 1, 2], [0, 2, 3]]).unwrap().with_corner_texcoords(texcoords).unwrap();
    CacheDef::new([Object::new("square", square), Object::new("triangle", triangle)], 0.25)
}

/// The objects of `def`, moved along z by the frame number.
fn frame(index: u32) -> Frame {
    let moved = |object: &Object| object.mesh.positions().iter().map(|&[x, y, _]| [x, y, index as f32]).collect();
    def().objects.iter().map(moved).collect()
}

fn encode(format: Format, def: CacheDef, frames: u32) -> Vec<u8> {
    let mut cache = CacheWriter::new(Vec::new(), format, def).unwrap();
    (0..frames).for_each(|index| cache.write_frame(&frame(index)).unwrap());
    cache.finish().unwrap()
}

fn text(format: Format, def: CacheDef, frames: u32) -> String {
    String::from_utf8(encode(format, def, frames)).unwrap()
}

fn file_names(folder: &Path) -> Vec<String> {
    folder.read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
}

#[track_caller]
fn assert_invalid<T>(result: Result<T, ExportError>, expected: &str) {
    let error = result.err().expect("an error");
    assert!(matches!(error, ExportError::Invalid { .. }) && error.to_string().contains(expected), "{error}");
}

#[test]
fn gltf_splits_seams_and_plays_one_morph_target_in_each_frame() {
    let glb = Glb::parse(&encode(Format::Glb, def(), 3));
    let square = &glb.json["meshes"][0]["primitives"][0];
    let rest = &frame(0)[0];
    assert_eq!(glb.read::<[f32; 3]>(&square["attributes"]["POSITION"]), [&rest[..], &rest[..1]].concat());
    assert_eq!(glb.read::<u32>(&square["indices"]), [0, 1, 2, 4, 2, 3]);
    assert_eq!(glb.read::<[f32; 2]>(&square["attributes"]["TEXCOORD_0"])[4], [0.5, 0.75]);
    assert_eq!(glb.read::<[f32; 3]>(&square["targets"][1]["POSITION"]), [[0.0, 0.0, 2.0]; 5]);
    assert_eq!(glb.accessor(&square["attributes"]["POSITION"])["max"], serde_json::json!([1.0, 1.0, 0.0]));
    assert_eq!(glb.json["nodes"][1]["name"], "triangle");

    let sampler = &glb.json["animations"][0]["samplers"][0];
    assert_eq!(glb.read::<f32>(&sampler["input"]), [0.0, 0.25, 0.5]);
    // Three frames of two weights each: [0, 0], [1, 0], [0, 1].
    assert_eq!(glb.read::<f32>(&sampler["output"]), [0.0, 0.0, 1.0, 0.0, 0.0, 1.0]);
    assert!(Glb::parse(&encode(Format::Glb, def(), 1)).json.get("animations").is_none());
}

#[test]
fn gltf_stores_the_given_normals_or_computes_unit_ones() {
    let (frame, given) = (frame(0), [[1.0, 0.0, 0.0]; 3]);
    let mut cache = CacheWriter::new(Vec::new(), Format::Glb, def()).unwrap();
    cache.write_frame([Sample::new(&frame[0]), Sample::new(&frame[1]).with_normals(&given)]).unwrap();
    cache.write_frame([&vec![[0.0; 3]; 4], &frame[1]]).unwrap();
    let glb = Glb::parse(&cache.finish().unwrap());
    let [square, triangle] = [0, 1].map(|mesh| &glb.json["meshes"][mesh]["primitives"][0]);
    assert_eq!(glb.read::<[f32; 3]>(&square["attributes"]["NORMAL"]), [[0.0, 0.0, 1.0]; 5]);
    assert_eq!(glb.read::<[f32; 3]>(&triangle["attributes"]["NORMAL"]), given);
    // The collapsed square has no normal of its own, and gets +y.
    assert_eq!(glb.read::<[f32; 3]>(&square["targets"][0]["NORMAL"]), [[0.0, 1.0, -1.0]; 5]);
}

#[test]
fn usd_has_each_objects_points_and_extent_in_each_frame() {
    let usd = text(Format::Usda, def(), 3);
    let (square, triangle) = usd.split_once("def Mesh \"triangle\"").unwrap();
    assert!(square.contains("endTimeCode = 2\n") && square.contains("timeCodesPerSecond = 4\n"));
    assert!(square.contains("faceVertexIndices = [0, 1, 2, 0, 2, 3]") && square.contains("(0.5, 0.25)"));
    assert!(square.contains("1: [(0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)],"));
    assert!(
        triangle.contains("2: [(0, 0, 2), (1, 0, 2), (1, 1, 2)],") && triangle.contains("2: [(0, 0, 2), (1, 1, 2)],")
    );
    assert!(!triangle.contains("primvars:st"));
}

#[test]
fn obj_indices_run_on_from_one_object_to_the_next() {
    let expected = "o square\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0.5 0.25\nvt 0 1\n\
                    f 1/1 2/2 3/3\nf 1/4 3/3 4/5\no triangle\nv 0 0 0\nv 1 0 0\nv 1 1 0\nf 5 6 7\n";
    assert_eq!(text(Format::Obj, def(), 1), expected);
}

#[test]
fn point_caches_have_their_documented_layout_whether_streamed_or_spooled() {
    let coordinates = [frame(0).concat(), frame(1).concat()].concat().into_flattened();
    let bits = || coordinates.iter().map(|x| x.to_bits());
    let pc2 = [1, 7, 0, 1_f32.to_bits(), 2].into_iter().chain(bits()).flat_map(u32::to_le_bytes);
    let pc2: Vec<_> = b"POINTCACHE2\0".iter().copied().chain(pc2).collect();
    let mdd: Vec<_> = [2, 7, 0, 0.25_f32.to_bits()].into_iter().chain(bits()).flat_map(u32::to_be_bytes).collect();
    for (format, expected) in [(Format::Pc2, pc2), (Format::Mdd, mdd)] {
        assert_eq!(encode(format, def(), 2), expected);
        assert_eq!(encode(format, def().with_frame_count(2), 2), expected);
    }
}

#[test]
fn point_caches_read_back_and_damaged_ones_are_errors() {
    let read_all = |bytes: &[u8], format| -> io::Result<Vec<_>> {
        let mut reader = PointCacheReader::new(bytes, format)?;
        std::iter::from_fn(|| reader.read_frame().transpose()).collect()
    };
    for format in [Format::Pc2, Format::Mdd] {
        let mut bytes = encode(format, def(), 2);
        let reader = PointCacheReader::new(&bytes[..], format).unwrap();
        assert_eq!((reader.vertex_count(), reader.frame_count()), (7, 2));
        assert_eq!(read_all(&bytes, format).unwrap(), [frame(0).concat(), frame(1).concat()]);
        for length in 0..bytes.len() {
            assert_eq!(read_all(&bytes[..length], format).unwrap_err().kind(), ErrorKind::UnexpectedEof);
        }
        bytes.last_chunk_mut::<4>().unwrap().fill(0xff);
        assert!(read_all(&bytes, format).unwrap_err().to_string().contains("vertex 6 of its frame 1"));
    }
    let huge = [1, u32::MAX, 0].map(u32::to_be_bytes);
    assert_eq!(read_all(huge.as_flattened(), Format::Mdd).unwrap_err().kind(), ErrorKind::UnexpectedEof);
    assert_eq!(read_all(&[0; 64], Format::Pc2).unwrap_err().kind(), ErrorKind::InvalidData);
    assert_eq!(read_all(&[0; 64], Format::Obj).unwrap_err().kind(), ErrorKind::InvalidInput);
}

#[test]
fn any_name_stays_text_in_every_format() {
    let name = "2 \"a\"\nv 9/#\\";
    let mut def = def();
    def.objects.iter_mut().for_each(|object| object.name = name.into());
    assert_eq!(Glb::parse(&encode(Format::Glb, def.clone(), 1)).json["meshes"][1]["name"], name);
    assert!(text(Format::Obj, def.clone(), 1).starts_with("o 2 \"a\"_v 9/__\nv 0 0 0\n"));
    let usd = text(Format::Usda, def, 1);
    assert!(usd.contains("def Mesh \"_2__a__v_9___\"\n") && usd.contains("def Mesh \"_2__a__v_9____1\"\n"), "{usd}");
}

#[test]
fn a_file_has_the_bytes_of_a_stream_and_replaces_an_older_file_only_when_finished() {
    for (format, extension) in FORMATS {
        let folder = tempfile::tempdir().unwrap();
        let name = format!("a.{}", extension.to_uppercase());
        let (path, frames) = (folder.path().join(&name), if format == Format::Obj { 1 } else { 3 });
        std::fs::write(&path, "older").unwrap();
        let start = || {
            let mut cache = CacheFile::create(&path, def()).unwrap();
            (0..frames).for_each(|index| cache.write_frame(&frame(index)).unwrap());
            cache
        };
        drop(start());
        assert_eq!(std::fs::read(&path).unwrap(), b"older");
        start().finish().unwrap();
        assert_eq!(std::fs::read(&path).unwrap(), encode(format, def(), frames));
        assert_eq!(file_names(folder.path()), [name]);
    }
}

#[cfg(unix)]
#[test]
fn a_file_is_written_through_a_symbolic_link() {
    let folder = tempfile::tempdir().unwrap();
    let [target, link] = ["target", "link.obj"].map(|name| folder.path().join(name));
    std::fs::write(&target, "older").unwrap();
    std::os::unix::fs::symlink(&target, &link).unwrap();
    let mut cache = CacheFile::create(&link, def()).unwrap();
    cache.write_frame(&frame(0)).unwrap();
    cache.finish().unwrap();
    assert!(link.is_symlink() && std::fs::read(target).unwrap().starts_with(b"o square"));
}

#[test]
fn a_bad_frame_is_refused_and_leaves_the_writer_usable() {
    for (format, _) in FORMATS {
        let mut cache = CacheWriter::new(Vec::new(), format, def()).unwrap();
        let good = frame(0);
        assert_invalid(cache.write_frame(&good[..1]), "has 2 object(s)");
        assert_invalid(cache.write_frame([&good[0], &good[0]]), "have 4 entries, but the mesh has 3 vertices");
        for value in [f32::NAN, f32::INFINITY, f32::MIN] {
            let mut bad = frame(0);
            bad[1][2][0] = value;
            assert_invalid(cache.write_frame(&bad), "`positions` of object 1 (\"triangle\") in frame 0");
            let samples = [Sample::new(&good[0]), Sample::new(&good[1]).with_normals(&bad[1])];
            assert_invalid(cache.write_frame(samples), "`normals`");
        }
        cache.write_frame(&good).unwrap();
        assert_eq!(cache.finish().unwrap(), encode(format, def(), 1));
    }
}

#[test]
fn a_bad_definition_or_a_cache_without_frames_is_refused() {
    let one = |name: &str, positions| CacheDef::new([Object::new(name, Mesh::new(positions, vec![]).unwrap())], 1.0);
    for (format, _) in FORMATS {
        let start = |def| CacheWriter::new(io::sink(), format, def);
        assert_invalid(start(CacheDef::new([], 1.0)), "`objects`");
        assert_invalid(start(one("", vec![[0.0; 3]])), "`name`");
        assert_invalid(start(one("a", vec![])), "no vertices");
        assert_invalid(start(def().with_frame_count(0)), "`frame_count`");
        for frame_time in [0.0, -1.0, f32::NAN, f32::INFINITY] {
            assert_invalid(start(CacheDef::new(def().objects, frame_time)), "`frame_time`");
        }
        assert_invalid(start(def()).unwrap().finish(), "`frames`");
    }
    assert_invalid(CacheWriter::new(io::sink(), Format::Glb, one("a", vec![[0.0; 3]])), "no triangles");
}

#[test]
fn frame_counts_are_held_to_the_format_and_to_the_definition() {
    let start = |format, count| CacheWriter::new(io::sink(), format, def().with_frame_count(count));
    assert!(start(Format::Glb, 10_001).is_ok());
    assert!(matches!(start(Format::Glb, 10_002), Err(ExportError::TooManyFrames { max_frames: 10_001, .. })));

    let mut obj = CacheWriter::new(Vec::new(), Format::Obj, def()).unwrap();
    obj.write_frame(&frame(0)).unwrap();
    assert!(matches!(obj.write_frame(&frame(1)), Err(ExportError::TooManyFrames { max_frames: 1, .. })));
    assert_eq!(obj.finish().unwrap(), encode(Format::Obj, def(), 1));

    let with_one_frame = |format, count| {
        let mut cache = start(format, count).unwrap();
        cache.write_frame(&frame(0)).unwrap();
        cache
    };
    assert_invalid(with_one_frame(Format::Pc2, 1).write_frame(&frame(1)), "`frame_count` is 1");
    assert_invalid(with_one_frame(Format::Mdd, 2).finish(), "only 1 frame(s)");
    assert!(with_one_frame(Format::Usda, 2).finish().is_ok());
}

/// An output whose first write fails, and whose later writes succeed.
#[derive(Debug, Default)]
struct FailsOnce(bool);

impl Write for FailsOnce {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if std::mem::replace(&mut self.0, true) { Ok(bytes.len()) } else { Err(ErrorKind::StorageFull.into()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_failed_write_is_an_error_and_the_cache_never_finishes() {
    for (format, _) in FORMATS {
        let mut cache = CacheWriter::new(FailsOnce::default(), format, def().with_frame_count(1)).unwrap();
        let (written, finished) = (cache.write_frame(&frame(0)), cache.finish());
        assert!(matches!(finished, Err(ExportError::Io { .. })), "{format:?}");
        let first = written.and(finished).unwrap_err();
        assert!(matches!(first, ExportError::Io { error, .. } if error.kind() == ErrorKind::StorageFull));
    }
}

#[test]
fn an_unusable_path_is_named_and_leaves_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    std::fs::create_dir(path("folder.glb")).unwrap();
    assert_invalid(CacheFile::create(path("a.fbx"), def()), "a.fbx, but must end in .glb");
    for (name, def) in [("gone/a.pc2", def()), ("folder.glb", def()), ("a.usda", def().with_spool_folder(path("gone")))]
    {
        let error = CacheFile::create(path(name), def).unwrap_err();
        assert!(matches!(error, ExportError::Io { .. }) && error.to_string().contains(name), "{error}");
    }
    assert_invalid(CacheFile::create(path("empty.mdd"), def()).unwrap().finish(), "`frames`");
    assert_eq!(file_names(folder.path()), ["folder.glb"]);
}

#[test]
fn writers_can_be_shared_between_threads() {
    fn assert_thread_safe<T: Send + Sync + 'static>() {}
    assert_thread_safe::<(CacheFile, CacheWriter<Vec<u8>>, ExportError)>();
}
