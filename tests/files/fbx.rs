//! FBX files: units, axes, pivots, skins, clips, paint and materials, each in text and in binary.

use glam::{DVec3, Mat4, Vec2, Vec3};
use toile::appearance::TextureSlot;
use toile::{Character, FileSource, Mesh, Result, Scene};

use crate::fbx_builder::{FbxBuilder, Field, layer, leaf, properties, text};
use crate::forms::encode_randomly;
use crate::gltf_builder::square;
use crate::support::run;

fn mesh(bytes: &[u8]) -> Result<Mesh> {
    Mesh::from_bytes("a.fbx", bytes, None, &FileSource::empty())
}

#[track_caller]
fn assert_near(found: &[[f32; 3]], expected: impl IntoIterator<Item = [f32; 3]>) {
    let expected: Vec<_> = expected.into_iter().collect();
    let is_near = |(a, b): (&[f32; 3], &[f32; 3])| Vec3::from(*a).abs_diff_eq((*b).into(), 1e-5);
    assert!(found.len() == expected.len() && found.iter().zip(&expected).all(is_near), "{found:?} is not {expected:?}");
}

/// In centimetres: a body and a painted cape on the bone `Cape`, which was bound 1 m up and is saved turned and 0.3 m
/// aside. The clip runs from 1 s to 2 s, in which the bone's parent slides 0.6 m along z; its keys reach further.
pub fn character() -> FbxBuilder {
    let mut file = FbxBuilder::new(1.0, false);
    let root = file.bone("Root", 0, &[]);
    let bone =
        file.bone("Cape", root, &[("Lcl Translation", &[30.0, 100.0, 0.0]), ("Lcl Rotation", &[0.0, 0.0, 90.0])]);
    let [_, body] = file.square("Body", 2, |[x, y, _]| [100.0 * x, 100.0 * y, -50.0]);
    let [_, cape] = file.square("Cape", 3, |point| point.map(|x| 100.0 * x));
    file.skin(body, &[(root, [0.0; 3], vec![1.0; 4])]);
    file.skin(cape, &[(bone, [0.0, 100.0, 0.0], vec![1.0; 9])]);
    for (index, (name, top)) in (0..).zip([("Tint", 1.0), ("Paint", 0.0)]) {
        let greys = (0..9).flat_map(|vertex| [if vertex < 6 { 1.0 } else { top }; 4]).collect();
        let mut colours = layer("LayerElementColor", name, "ByVertice", leaf("Colors", Field::Numbers(greys)));
        colours.1 = vec![Field::Integer(index)];
        file.contents(cape).push(colours);
    }
    file.clip("Rig|Slide", [1.0, 2.0], root, ["Lcl Translation", "d|Z"], &[[0.0, -60.0], [3.0, 120.0]]);
    file
}

#[test]
fn any_unit_and_up_axis_come_out_in_metres_with_y_up() {
    for (unit, is_z_up) in [(1.0, false), (100.0, true), (2.54, true), (0.1, false)] {
        let mut file = FbxBuilder::new(unit, is_z_up);
        let in_file = |[x, y, z]: [f64; 3]| if is_z_up { [x, -z, y] } else { [x, y, z] }.map(|x| x * 100.0 / unit);
        let [node, _] = file.square("Flag", 3, in_file);
        file.contents(node).push(properties(&[("Lcl Translation", &in_file([1.0, 2.0, 3.0]))]));
        let saved = |seed| encode_randomly(str::from_utf8(&file.text()).unwrap(), &mut fastrand::Rng::with_seed(seed));
        for bytes in (0..8).map(saved).chain([file.binary()]) {
            let flag = mesh(&bytes).unwrap();
            assert_near(flag.positions(), square([1.0, 2.0, 3.0], 3).0);
            assert_eq!(flag.triangles()[..2], [[0, 1, 4], [0, 4, 3]]);
            assert_eq!(flag.corner_texcoords().unwrap()[0], [[0.0, 0.0], [0.5, 0.0], [0.5, 0.5]]);
        }
    }
}

#[test]
fn pivots_geometric_transforms_and_shared_meshes_are_followed() {
    let mut file = FbxBuilder::new(100.0, false);
    let [node, geometry] = file.square("Door", 2, |point| point);
    let turn: [(_, &[f64]); 2] = [("RotationPivot", &[1.0, 0.0, 0.0]), ("Lcl Rotation", &[0.0, 0.0, 90.0])];
    file.contents(node).push(properties(&[turn[0], turn[1], ("GeometricTranslation", &[0.0, 0.0, 2.0])]));
    let child = file.add(["Model", "Copy", "Mesh"], Some(node), Vec::new());
    file.connect(geometry, child, None);
    let turned = |z| square([0.0; 3], 2).0.into_iter().map(move |[x, y, _]| [1.0 - y, x - 1.0, z]);
    assert_near(mesh(&file.binary()).unwrap().positions(), turned(2.0).chain(turned(0.0)));
}

#[test]
fn an_animated_character_rests_in_its_bind_pose_and_plays_its_clip_s_own_span() {
    for bytes in [character().text(), character().binary()] {
        let files = FileSource::empty().with_file("a.fbx", &bytes);
        let rigged = Character::from_bytes("a.fbx", &bytes, &files).unwrap();
        assert_near(rigged.select(&["Cape"]).unwrap().mesh.positions(), square([0.0; 3], 3).0);
        assert_eq!((rigged.clips().len(), rigged.clips()[0].duration()), (1, 1.0));
        let bone = rigged.pose_at(0, 0.5).unwrap().joints[rigged.joint_named("Cape").unwrap() as usize];
        assert_near(&[Mat4::from_cols_array(&bone).w_axis.truncate().into()], [[0.3, 1.0, 0.3]]);

        let scene = |max_distance| {
            let text = format!(
                "frames = 10\ncharacter = [{{ mesh = 'a.fbx', clip = 'Slide', loop = false }}]
                cloth = [{{ mesh = 'a.fbx', group = 'Cape', follow.max_distance = {max_distance} }}]"
            );
            Scene::from_bytes("s.toml", text, &files).unwrap()
        };
        assert!(scene("{ colour = 'red' }").to_string().contains(" 3 pinned"));
        assert!(scene("{ colour = 'red', set = 'Tint' }").to_string().contains(" 0 pinned"));
        // The clip leaves the bone as it was saved, so the corner 1 m below it is now 1 m beside it.
        assert!(run(&scene("0")).frames[10][0].distance(DVec3::new(1.3, 1.0, 0.1)) < 1e-4);
    }
}

#[test]
fn a_skeleton_that_was_scaled_after_it_was_bound_rests_at_its_new_size() {
    let mut file = character();
    file.contents(1)[0] = properties(&[("Lcl Scaling", &[2.0; 3])]);
    let cape = Mesh::from_bytes("a.fbx", file.binary(), Some("Cape"), &FileSource::empty()).unwrap();
    assert_near(cape.positions(), square([0.0; 3], 3).0.into_iter().map(|point| point.map(|x| 2.0 * x)));
}

#[test]
fn segment_scale_compensation_moves_a_child_without_scaling_it() {
    let mut file = FbxBuilder::new(100.0, false);
    let parent = file.bone("Arm", 0, &[("Lcl Scaling", &[2.0, 3.0, 1.0])]);
    let child = file.bone("Hand", parent, &[("InheritType", &[2.0]), ("Lcl Translation", &[1.0, 1.0, 0.0])]);
    let [_, geometry] = file.square("Flag", 2, |point| point);
    let held = file.add(["Model", "Held", "Mesh"], Some(child), Vec::new());
    file.connect(geometry, held, None);
    let held = Mesh::from_bytes("a.fbx", file.binary(), Some("Held"), &FileSource::empty()).unwrap();
    assert_near(held.positions(), square([2.0, 3.0, 0.0], 2).0);
}

#[test]
fn a_still_character_keeps_the_pose_that_it_was_saved_in() {
    let mut file = character();
    file.objects.retain(|object| !object.0.starts_with("AnimationCurve"));
    let still = Character::from_bytes("a.fbx", file.binary(), &FileSource::empty()).unwrap();
    assert!(still.clips().is_empty());
    assert_near(&still.select(&["Cape"]).unwrap().mesh.positions()[..1], [[1.3, 1.0, 0.0]]);
}

#[test]
fn blend_shapes_are_morph_targets() {
    let mut file = FbxBuilder::new(1.0, false);
    let [_, geometry] = file.square("Belly", 2, |point| point.map(|x| 100.0 * x));
    let deformer = file.add(["Deformer", "", "BlendShape"], Some(geometry), Vec::new());
    let weights = vec![leaf("DeformPercent", Field::Number(25.0)), leaf("FullWeights", Field::Numbers(vec![100.0]))];
    let channel = file.add(["Deformer", "Full", "BlendShapeChannel"], Some(deformer), weights);
    let offsets =
        vec![leaf("Indexes", Field::Integers(vec![3])), leaf("Vertices", Field::Numbers(vec![0.0, 0.0, 40.0]))];
    file.add(["Geometry", "Full", "Shape"], Some(channel), offsets);
    file.clip("Eat", [0.0, 1.0], channel, ["DeformPercent", "d|DeformPercent"], &[[0.0, 0.0], [1.0, 100.0]]);
    let belly = Character::from_bytes("a.fbx", file.binary(), &FileSource::empty()).unwrap();
    assert_near(&belly.body().unwrap().mesh.positions()[3..], [[1.0, 1.0, 0.1]]);
    assert_eq!(belly.pose_at(0, 0.5).unwrap().morph_weights, [0.5]);
}

/// An awning whose left half is plain `Canvas`. Its right half is `Lace`, with a texture that is turned and repeated.
pub fn awning(embedded: Option<&[u8]>) -> FbxBuilder {
    let mut file = FbxBuilder::new(100.0, false);
    let [node, geometry] = file.square("Awning", 3, |point| point);
    let slots = leaf("Materials", Field::Integers(vec![0, 1, 0, 1]));
    let normals = leaf("Normals", Field::Numbers([0.0, 0.6, 0.8].repeat(9)));
    file.contents(geometry).push(layer("LayerElementMaterial", "", "ByPolygon", slots));
    file.contents(geometry).push(layer("LayerElementNormal", "", "ByVertice", normals));
    let [_, lace] = ["Canvas", "Lace"].map(|name| {
        let contents = vec![text("ShadingModel", "phong"), properties(&[("DiffuseColor", &[0.5, 0.25, 0.0])])];
        file.add(["Material", name, ""], Some(node), contents)
    });
    let path = text("RelativeFilename", r"C:\art\lace.png");
    let mapping = properties(&[("Rotation", &[0.0, 0.0, 90.0]), ("Scaling", &[2.0, 2.0, 1.0])]);
    let texture = file.add(["Texture", "lace", ""], None, vec![path.clone(), mapping]);
    file.connect(texture, lace, Some("DiffuseColor"));
    if let Some(image) = embedded {
        file.add(["Video", "lace", "Clip"], Some(texture), vec![path, leaf("Content", Field::Bytes(image.into()))]);
    }
    file
}

#[test]
fn materials_quads_normals_and_textures_are_read_and_a_missing_texture_is_a_warning() {
    let mut image = Vec::new();
    png::Encoder::new(&mut image, 1, 1).write_header().unwrap().write_image_data(&[200]).unwrap();
    let beside = FileSource::empty().with_file("lace.png", &image);
    let embedded = awning(Some(&image));
    for (bytes, files) in [
        (embedded.binary(), FileSource::empty()),
        (embedded.text(), FileSource::empty()),
        (awning(None).text(), beside),
    ] {
        let scene = Scene::from_bytes("a.fbx", &bytes, &files).unwrap();
        assert_eq!(scene.warnings(), [""; 0]);
        let look = scene.cloth_appearance(0).unwrap();
        let [canvas, lace] = look.materials() else { panic!("{look:?}") };
        assert_eq!((&*canvas.name, canvas.base_colour, lace.base_colour), ("Canvas", [0.5, 0.25, 0.0, 1.0], [1.0; 4]));
        assert_eq!(lace.textures[&TextureSlot::BaseColour].image.bytes(), image);
        assert!(look.faces().map(|face| (face.corners.len(), face.material.unwrap())).eq([
            (4, 0),
            (4, 1),
            (4, 0),
            (4, 1)
        ]));
        assert_near(&[look.corners()[0].normal], [[0.0, 0.6, 0.8]]);

        let lace = Mesh::from_bytes("a.fbx", &bytes, Some("Lace"), &files).unwrap();
        assert_eq!((lace.positions().len(), lace.triangles().len()), (6, 4));
        assert!(Vec2::from(lace.corner_texcoords().unwrap()[0][2]).abs_diff_eq(Vec2::new(-1.0, 2.0), 1e-5));
    }
    let scene = Scene::from_bytes("a.fbx", awning(None).binary(), &FileSource::empty()).unwrap();
    assert!(scene.warnings().concat().contains("lace.png"));
}

#[test]
fn a_file_that_is_empty_cut_short_or_huge_is_refused() {
    let refusal = |bytes: &[u8]| mesh(bytes).unwrap_err().to_string();
    assert!(refusal(&FbxBuilder::new(1.0, false).binary()).starts_with("a.fbx: there are no triangles"));
    assert!(refusal(&character().binary()[..2000]).contains("cut short"));
    assert!(refusal(b"solid\n").contains("FBX"));

    // 3.6 GB of coordinates, which 4 MB of deflated zeros could hold.
    let mut inflating = FbxBuilder::new(1.0, false);
    let [_, geometry] = inflating.square("Huge", 2, |point| point);
    inflating.contents(geometry)[0] = leaf("Vertices", Field::Deflated(450_000_000, vec![0; 4 << 20]));
    assert!(refusal(&inflating.binary()).contains("expands past the limit"), "{}", refusal(&inflating.binary()));

    let mut repeating = FbxBuilder::new(1.0, false);
    let [_, geometry] = repeating.square("Tile", 100, |point| point);
    for _ in 0..2000 {
        let copy = repeating.add(["Model", "Tile", "Mesh"], Some(0), Vec::new());
        repeating.connect(geometry, copy, None);
    }
    assert!(refusal(&repeating.binary()).contains("expands past the limit"));
}
