//! The built-in garments on the walking mannequin.

use toile::Scene;

use crate::support::Recording;

/// By this frame the seams are shut and the cloth has its weight.
const SEWN: usize = 72;

fn assert_stays_on(name: &str, overrides: &[&str]) {
    let mut recording = Recording::of(&Scene::load_with(name, overrides).unwrap());
    recording.assert_uncrossed_from(SEWN, name);
    let world = recording.playback.world();
    let mut first = 0;
    for count in world.cloths().map(|cloth| world.mesh(cloth).unwrap().positions().len()) {
        let top = |frame: usize| {
            recording.cloth(frame)[first..first + count].iter().map(|position| position.y).fold(0.0, f64::max)
        };
        // The walk itself lowers the body by up to 5 cm.
        assert!((SEWN..recording.frames.len()).all(|frame| top(frame) > top(SEWN) - 0.08), "{name}");
        first += count;
    }
    assert!(recording.max_speed(0) < 5.0, "{name}: {}", recording.max_speed(0));
}

#[test]
fn the_dress_is_sewn_and_walks() {
    assert_stays_on("dress", &["frames=140"]);
}

#[test]
fn a_coarser_sweater_and_trousers_are_sewn_and_walk() {
    assert_stays_on(
        "sweater-trousers",
        &["frames=140", "cloth.0.pattern.edge_length=0.03", "cloth.1.pattern.edge_length=0.035"],
    );
}

#[test]
#[ignore = "takes minutes"]
fn every_garment_walks_for_ten_seconds() {
    ["dress", "cape", "sweater-trousers"].iter().for_each(|name| assert_stays_on(name, &["frames=720"]));
}
