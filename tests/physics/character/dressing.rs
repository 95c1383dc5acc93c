//! Garments are sewn round the mannequin from open panels, with contact on.

use glam::DVec3;
use toile::{PinDef, Scene, World};

use crate::support::{GPU, Recording, assert_within, positions, scene_from};

/// The first frame in which the seams are welded.
const WELDED: usize = 50;

fn pattern(name: &str) -> String {
    format!("{}/examples/patterns/{name}.toml", env!("CARGO_MANIFEST_DIR"))
}

fn dressing(name: &str, overrides: &[&str]) -> Scene {
    Scene::dressing(pattern(name), "mannequin", &[&["cloth.0.edge_length=0.035"], overrides].concat()).unwrap()
}

fn snapshot(world: &mut World) -> Vec<u8> {
    GPU.run(|encoder| Ok(world.read_snapshot(encoder))).unwrap().wait().unwrap()
}

#[test]
fn a_gathered_skirt_and_trousers_never_cross_and_stay_on_with_their_seams_shut() {
    for name in ["tiered-skirt", "trousers"] {
        let mut recording = Recording::of(&dressing(name, &["frames=100"]));
        recording.assert_uncrossed_from(0, name);
        assert!(recording.last().iter().any(|position| position.y > 1.03), "{name}");
        let world = recording.playback.world();
        let mesh = world.mesh(world.cloths().next().unwrap()).unwrap();
        let places: std::collections::HashSet<_> =
            recording.cloth(WELDED).iter().map(|position| position.to_array().map(f64::to_bits)).collect();
        assert_eq!(places.len(), mesh.positions().len() - mesh.repairs().welded_vertices, "{name}");
    }
}

#[test]
fn a_shirt_that_is_placed_too_low_ends_on_the_shoulders_with_its_sleeves_on_the_arms() {
    let mut recording = Recording::of(&dressing("t-shirt", &["frames=90", "cloth.0.translate=[0,-0.07,0]"]));
    recording.assert_uncrossed_from(80, "shirt");
    let world = recording.playback.world();
    for panel in world.mesh(world.cloths().next().unwrap()).unwrap().panels() {
        let own = &recording.last()[panel.vertices.start as usize..panel.vertices.end as usize];
        assert!(own.iter().any(|position| position.y > 1.42), "{}", panel.name);
    }
}

#[test]
fn a_later_garment_ends_outside_an_earlier_one() {
    let [trousers, shirt] = ["trousers", "t-shirt"].map(pattern);
    let scene = format!(
        "frames = 120
        character = [{{ shape = 'mannequin' }}]
        cloth = [{{ pattern = '{trousers}', edge_length = 0.04 }}, {{ pattern = '{shirt}', edge_length = 0.04 }}]"
    );
    let mut recording = Recording::of(&scene_from(&scene, &[]));
    recording.assert_uncrossed_from(110, "layers");
    let world = recording.playback.world();
    let [inner, outer] = [0, 1].map(|index| {
        let all = positions(world, world.cloths().nth(index).unwrap());
        let band: Vec<_> = all.into_iter().filter(|position| (0.98..1.04).contains(&position.y)).collect();
        band.iter().map(|position| position.x.hypot(position.z)).sum::<f64>() / band.len() as f64
    });
    assert!(outer > inner + 0.002, "{inner} {outer}");
}

#[test]
fn a_snapshot_from_either_side_of_the_weld_resumes_exactly_and_a_reset_opens_the_seams() {
    let mut recording = Recording::start(&dressing("trousers", &["cloth.0.edge_length=0.06"]), |_| {});
    let mut snapshots = Vec::new();
    for frames in [40, 12, 4] {
        recording.record(frames, 1.0 / 60.0);
        snapshots.push(snapshot(recording.playback.world_mut()));
    }
    // Each is restored into a world that is in the other state.
    for (index, frame) in [(0, 40), (1, 52)] {
        GPU.run(|encoder| recording.playback.world_mut().restore(encoder, &snapshots[index])).unwrap();
        recording.record(4, 1.0 / 60.0);
        assert_eq!(recording.last(), recording.cloth(frame + 4));
    }
    recording.playback.restart().unwrap();
    recording.record(1, 0.0);
    assert_eq!(recording.last(), recording.cloth(0));
}

const BANNER: &str = "
    [[cloth]]
    pattern.seam = [{ sew = 'band.foot', to = 'skirt.head' }]
    pattern.panel = [
        { name = 'band', outline = [{ at = [-0.15, 0], edge = 'foot' }, [0.15, 0], [0.15, 0.08], [-0.15, 0.08]] },
        { name = 'skirt', outline = [[-0.4, -0.4], [0.4, -0.4], { at = [0.4, -0.1], edge = 'head' }, [-0.4, -0.1]] },
    ]";

#[test]
fn a_gather_takes_the_length_of_the_shorter_side() {
    let recording = Recording::of(&scene_from(BANNER, &["frames=70", "gravity=[0,0,0]"]));
    let mut foot: Vec<_> =
        recording.cloth(0).iter().zip(recording.last()).filter(|(placed, _)| placed.y.abs() < 1e-6).collect();
    foot.sort_by(|a, b| a.0.x.total_cmp(&b.0.x));
    assert_within(foot.windows(2).map(|pair| pair[0].1.distance(*pair[1].1)).sum(), 0.3, 0.02);
}

#[test]
fn a_pin_holds_through_the_weld_whether_or_not_it_is_on_a_seam() {
    // The band's first vertex is at the end of the seam.
    for on_seam in [true, false] {
        let mut held = (0, DVec3::ZERO);
        let mut recording = Recording::start(&scene_from(BANNER, &[]), |world| {
            let cloth = world.cloths().next().unwrap();
            let rest = world.mesh(cloth).unwrap().positions();
            let vertex = if on_seam { 0 } else { rest.iter().position(|position| position[1] > 0.079).unwrap() };
            held = (vertex, glam::Vec3::from(rest[vertex]).as_dvec3());
            world.add_pin(cloth, &PinDef::new([vertex as u32])).unwrap();
        });
        recording.record(90, 1.0 / 60.0);
        assert!((0..=90).all(|frame| recording.cloth(frame)[held.0].distance(held.1) < 1e-5), "on a seam: {on_seam}");
        assert!(recording.last().iter().any(|position| position.y < -0.4));
    }
}
