//! Pins that take hold and let go, and settings that have keys.

use glam::{DQuat, DVec3};
use toile::{Playback, Scene};

use crate::support::irregular::{irregular_sheet, obj_text};
use crate::support::{GPU, Recording, assert_within, farthest_apart, positions, scene_from};

const FRAME: f32 = 1.0 / 60.0;
const FREE_SHEET: &str = "
    gravity = [0, 0, 0]
    air.density = 0
    cloth = [{ grid = { vertices = [5, 5], size = [0.4, 0.4] } }]";

fn centre(points: &[DVec3]) -> DVec3 {
    points.iter().sum::<DVec3>() / points.len() as f64
}

fn is_asleep(recording: &mut Recording) -> bool {
    let world = recording.playback.world_mut();
    let cloth = world.cloths().next().unwrap();
    GPU.run(|encoder| world.read_is_asleep(encoder, cloth)).unwrap().wait().unwrap()
}

fn on_irregular_sheet(text: &str, overrides: &[&str]) -> Scene {
    let sheet = obj_text(&irregular_sheet([10, 10], [0.5, 0.5], f64::MIN, 3));
    let files = toile::FileSource::default().with_file("sheet.obj", sheet);
    Scene::from_bytes_with("scene.toml", text, &files, overrides).unwrap()
}

#[test]
fn a_sheet_is_picked_up_from_the_floor_by_a_corner_carried_and_dropped() {
    let scene = on_irregular_sheet(
        "
        collider = [{ shape = 'plane' }]
        [[cloth]]
        mesh = 'sheet.obj'
        translate = [0, 0.03, 0]
        [[cloth.pin]]
        vertices = [0]
        start = 1.5
        end = 3.5
        keys = [{ time = 2.3, translate = [0, 1, 0] }, { time = 3.1, translate = [1, 1, 0] }]",
        &[],
    );
    let mut recording = Recording::start(&scene, |_| {});
    recording.record(89, FRAME);
    assert!(is_asleep(&mut recording));
    recording.record(211, FRAME);
    let heights = |frame| recording.cloth(frame).iter().map(|point| point.y);
    assert!(heights(90).all(|height| height < 0.005));
    for (frame, offset) in [(114, [0.0, 0.5, 0.0]), (138, [0.0, 1.0, 0.0]), (210, [1.0, 1.0, 0.0])] {
        assert!(recording.cloth(frame)[0].distance(recording.cloth(90)[0] + DVec3::from(offset)) < 1e-4);
    }
    assert!(heights(210).all(|height| height > 0.15) && recording.cloth(213)[0].y < 0.995);
    let landing = centre(recording.last());
    assert!(landing.y < 0.06 && landing.x > 0.4, "{landing}");
    recording.assert_uncrossed_from(0, "carried sheet");
}

#[test]
fn a_late_pin_turns_its_vertices_about_where_they_are_and_goes_with_a_teleport() {
    let keys = "[{time=1,rotate=[0,90,0]},{time=1.1,rotate=[0,180,0],teleport=true}]";
    let pin = format!("cloth.0.pin=[{{box=[[-1,-1,-1],[1,1,1]],start=0.5,keys={keys}}}]");
    let recording = Recording::of(&scene_from(FREE_SHEET, &["cloth.0.velocity=[4,0,0]", &pin, "frames=70"]));
    let (caught, pivot) = (recording.cloth(30), centre(recording.cloth(30)));
    assert_within(pivot.x, 2.0, 1e-3);
    let turned = |point: &DVec3| pivot + DQuat::from_rotation_y(90_f64.to_radians()) * (*point - pivot);
    assert!(farthest_apart(recording.cloth(60), &caught.iter().map(turned).collect::<Vec<_>>()) < 1e-4);
    let [diagonal, at_first] = [70, 30].map(|frame| recording.cloth(frame)[24] - recording.cloth(frame)[0]);
    assert!(diagonal.distance(-at_first) < 1e-4 && farthest_apart(recording.cloth(66), recording.last()) < 1e-4);
}

#[test]
fn a_pin_that_lets_go_wakes_its_cloth_and_holds_again_after_a_restart() {
    let pin = "cloth.0.pin=[{box=[[-1,-1,-1],[1,1,1]],end=2}]";
    let mut recording = Recording::start(&scene_from(FREE_SHEET, &[pin, "gravity=[0,-10,0]"]), |_| {});
    recording.record(120, FRAME);
    assert!(is_asleep(&mut recording) && centre(recording.last()).y == 0.0);
    recording.record(30, FRAME);
    assert_within(centre(recording.last()).y, -1.25, 0.03);
    recording.playback.restart().unwrap();
    recording.record(5, FRAME);
    assert_eq!(centre(recording.last()).y, 0.0);
}

#[test]
fn keyed_gravity_and_wind_wake_a_sheet_and_move_it_as_their_keys_say() {
    let gravity = "gravity=[{time=2,value=[0,0,0]},{time=3,value=[6,0,0]}]";
    let mut recording = Recording::start(&scene_from(FREE_SHEET, &[gravity]), |_| {});
    recording.record(119, FRAME);
    assert!(is_asleep(&mut recording));
    recording.record(91, FRAME);
    // x = t³ while it rises, and then 1 + 3 t + 3 t². BDF2 takes a force at a substep's end, so the sheet lags half a substep.
    assert_within(centre(recording.cloth(180)).x, 1.0, 0.01);
    assert_within(centre(recording.last()).x, 3.25, 0.01);

    let air = "air={gust=0,wind=[{time=2,value=[0,0,0]},{time=2.2,value=[0,3,0]}]}";
    let recording = Recording::of(&scene_from(FREE_SHEET, &[air, "frames=240"]));
    assert_eq!(centre(recording.cloth(120)).y, 0.0);
    assert_within(60.0 * (centre(recording.last()).y - centre(recording.cloth(239)).y), 3.0, 0.1);
}

#[test]
fn a_keyed_rest_scale_wakes_a_sheet_and_gives_it_that_size_in_each_model() {
    let region =
        "cloth.0.region=[{box=[[-1,-1,-1],[1,1,1]],rest_scale=[{time=1.5,value=1},{time=2,value=[0.5,1.25]}]}]";
    let text = "gravity = [0, 0, 0] \n frames = 150 \n cloth = [{ mesh = 'sheet.obj', fabric = { base = 'cotton', bend = 1e-3 } }]";
    for method in ["cloth.0.model=continuum", "cloth.0.model=metric"] {
        let recording = Recording::of(&on_irregular_sheet(text, &[region, method]));
        let size = |frame, corner: usize| recording.cloth(frame)[corner].distance(recording.cloth(frame)[0]);
        for (frame, expected) in [(90, [0.5, 0.5]), (105, [0.375, 0.5625]), (150, [0.25, 0.625])] {
            assert_within(size(frame, 9), expected[0], 0.03);
            assert_within(size(frame, 90), expected[1], 0.03);
        }
    }
}

#[test]
fn a_region_with_keys_keeps_its_fabric_and_the_cloth_its_mass() {
    let text = "
        frames = 60
        damped = true
        [[cloth]]
        grid = { vertices = [3, 9], size = [0.1, 0.8] }
        rotate = [90, 0, 0]
        fabric = { base = 'cotton', stretch = 100, density = 0.2 }
        pin = [{ box = [[-1, 0.39, -1], [1, 1, 1]] }]
        region = [
            { box = [[-1, -1, -1], [1, -0.2, 1]], fabric = { base = 'cotton', stretch = 1e4, density = 2 } },
            { box = [[-1, -1, -1], [1, 0, 1]], rest_scale = [{ value = 1 }, { time = 0.3, value = [1, 0.5] }] },
        ]";
    let recording = Recording::of(&scene_from(text, &[]));
    let height = |row: usize| recording.last()[3 * row + 1].y;
    // The upper half bears the lower half, and on average half of itself.
    let load = 9.81 * (0.2 * 2.0 + 0.2 * 0.2 + 0.2 * 0.2);
    assert_within(height(0) - height(4) - 0.4, 0.4 * load / 100.0, 0.05);
    assert_within(height(6) - height(8), 0.1, 0.01);
    assert_within(height(4) - height(6), 0.1 * (1.0 + 9.81 * 0.42 / 100.0), 0.01);
}

fn save(playback: &mut Playback) -> Vec<u8> {
    GPU.run(|encoder| Ok(playback.world_mut().read_snapshot(encoder))).unwrap().wait().unwrap()
}

fn stored_scene(overrides: &[&str]) -> Playback {
    let scene = Scene::load_with(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/snapshot-7.toml"), overrides);
    Playback::new(&scene.unwrap(), &GPU.device, &GPU.queue).unwrap()
}

fn play(playback: &mut Playback, frames: u32) -> Vec<DVec3> {
    (0..frames).for_each(|_| GPU.run(|encoder| playback.step(encoder, 0.019)).unwrap());
    playback.world().cloths().flat_map(|cloth| positions(playback.world(), cloth)).collect()
}

#[test]
fn a_directed_scene_goes_on_bit_for_bit_from_a_snapshot_of_any_moment() {
    let mut whole = stored_scene(&[]);
    let snapshots = [2, 6, 12, 16].map(|frames| {
        play(&mut whole, frames);
        save(&mut whole)
    });
    let expected = play(&mut whole, 14);
    for (snapshot, frames_left) in snapshots.iter().zip([48, 42, 30, 14]) {
        for playback in [&mut whole, &mut stored_scene(&[])] {
            GPU.run(|encoder| playback.world_mut().restore(encoder, snapshot)).unwrap();
            assert!(save(playback) == *snapshot && play(playback, frames_left) == expected, "{frames_left}");
        }
    }
}

#[test]
fn a_snapshot_of_format_7_opens_whole() {
    let stored = include_bytes!("../fixtures/snapshot-7.bin");
    let mut playback = stored_scene(&["cloth.0.sealed=false", "cloth.1.pin=[]"]);
    let world = playback.world_mut();
    GPU.run(|encoder| world.restore(encoder, stored)).unwrap();
    let [balloon, sheet] = world.cloths().collect::<Vec<_>>()[..] else { panic!("the scene has two cloths") };
    let times: Vec<_> = world.pins().map(|pin| world.pin(pin).unwrap().1).map(|def| (def.start, def.end)).collect();
    assert_eq!(times, [(0.0, Some(0.1)), (0.2, Some(0.8))]);
    assert!(world.cloth(balloon).unwrap().sealed && world.pinned_vertices(sheet).unwrap() == [12, 15]);
    assert_within(world.rest_scale(sheet, 1).unwrap()[0].into(), 0.76, 1e-4);
    assert!(save(&mut playback)[12..].starts_with(&stored[12..stored.len() - 8]));
}

#[test]
fn a_world_that_no_longer_uses_any_of_this_has_the_dispatches_of_a_plain_one() {
    let dispatches = |playback: &mut Playback| {
        play(playback, 8);
        let before = playback.world().workload().dispatches;
        GPU.run(|encoder| playback.step(encoder, FRAME)).unwrap();
        playback.world().workload().dispatches - before
    };
    let start =
        |overrides: &[&str]| Playback::new(&scene_from(FREE_SHEET, overrides), &GPU.device, &GPU.queue).unwrap();
    let (gravity, pin) = ("gravity=[0,-9,0]", "cloth.0.pin=[{vertices=[0]}]");
    let plain = dispatches(&mut start(&[gravity, pin]));
    // Keys and a pin's times need no kernel of their own.
    let keyed = ["gravity=[{value=[0,-9,0]},{time=9,value=[0,0,0]}]", "cloth.0.pin=[{vertices=[0],start=0.05,end=9}]"];
    assert_eq!(dispatches(&mut start(&keyed)), plain);

    let mut emptied = start(&[gravity, pin]);
    let world = emptied.world_mut();
    let mut def = toile::ClothDef::default();
    (def.sealed, def.pose) = (true, toile::Pose::at([3.0, 0.0, 0.0]));
    let added = world.add_cloth(&toile::ClothMesh::new(&crate::support::ball::ball(0.2, 3)).unwrap(), &def).unwrap();
    world.set_rest_scale(added, 0, [0.9; 2]).unwrap();
    assert!(dispatches(&mut emptied) > plain);
    emptied.world_mut().remove_cloth(added).unwrap();
    emptied.restart().unwrap();
    assert_eq!(dispatches(&mut emptied), plain);
}

#[test]
fn bad_keys_and_times_are_refused_by_name() {
    let region = |scale: &str| format!("cloth.0.region=[{{box=[[-1,-1,-1],[1,1,1]],rest_scale={scale}}}]");
    for (assignment, cause) in [
        ("gravity=[{time=2,value=[0,0,0]},{time=1,value=[0,1,0]}]", "`gravity` has the `time` 1, before 2"),
        ("air.wind=[{time=2,value=[0,0,0]},{time=1,value=[0,1,0]}]", "`wind` has the `time` 1, before 2"),
        ("cloth.0.pressure=[{time=2,value=0},{time=1,value=0}]", "`pressure` has the `time` 1, before 2"),
        (&region("[{time=2,value=1},{time=1,value=2}]"), "`rest_scale` has the `time` 1, before 2"),
        (&region("[{value=1},{time=1,value=0}]"), "`rest_scale` is 0"),
        ("cloth.0.pressure=[{value=0},{time=1,value=50}]", "`pressure` needs a closed piece"),
        ("air.wind=[{value=[0,0,0]},{time=1,value=[1e9,0,0]}]", "`wind` is 1000000000"),
        ("air.wind=[{time=1,value=6}]", "`wind` has 6 where it needs a list of 3"),
        ("air.wind=[{time=1}]", "needs `value`"),
        ("gravity=[[0,0,0],{time=1,value=[0,0,0]}]", "needs a key like"),
        ("gravity={time=1,value=[0,0,0]}", "keys in brackets"),
        ("cloth.0.pin=[{vertices=[0],start=2,end=1}]", "`end` is 1 s, before the pin's `start` at 2 s"),
        ("cloth.0.pin=[{vertices=[0],start=-1}]", "`start` is -1"),
    ] {
        let message = Scene::load_with("hang", &[assignment]).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
