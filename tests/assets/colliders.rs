//! Cloth against artists' bodies and props.

use crate::data::data_file;
use crate::support::{Recording, scene_from};

#[test]
fn a_suit_that_starts_in_its_body_is_outside_within_a_second() {
    let (suit, body) = (data_file("cloth/mh_tshirt_trousers.obj"), data_file("colliders/mh_body.obj"));
    let scene = format!(
        "frames = 62\ncloth = [{{ mesh = '{}', scale = 0.1 }}]\ncollider = [{{ mesh = '{}', group = 'body', scale = 0.1 }}]",
        suit.display(),
        body.display()
    );
    let mut recording = Recording::of(&scene_from(&scene, &[]));
    assert!(recording.frames[0].crossings() > 500);
    recording.assert_uncrossed_from(60, "suit");
    assert!(recording.max_speed(0) < 2.5, "{}", recording.max_speed(0));
}

fn drop_on_props(vertices: u32, frames: u32) {
    for (name, top, floor) in [("colliders/spot.obj", 1.1, -0.74), ("colliders/kaykit_chair.obj", 1.35, 0.0)] {
        let path = data_file(name);
        let scene = format!(
            "frames = {frames}
            cloth = [{{ grid = {{ vertices = [{vertices}, {vertices}], size = [1.8, 1.8] }}, translate = [0, {top}, 0] }}]
            collider = [{{ mesh = '{}' }}, {{ shape = 'plane', translate = [0, {floor}, 0] }}]",
            path.display()
        );
        let mut recording = Recording::of(&scene_from(&scene, &[]));
        recording.assert_uncrossed_from(0, name);
        assert!(recording.last().iter().any(|position| position.y > floor + 0.8), "{name}");
    }
}

#[test]
fn sheets_drape_over_artists_props() {
    drop_on_props(20, 50);
}

#[test]
#[ignore = "takes minutes"]
fn sheets_drape_over_artists_props_at_full_size() {
    drop_on_props(64, 120);
}
