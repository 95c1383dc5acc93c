//! Cloth that starts crossed, or is forced through something, comes out calmly.

use super::{mesh_shape, replace_collider};
use crate::support::ball::ball;
use crate::support::{Film, data_file, scene_from};

#[test]
fn a_suit_that_starts_in_its_body_is_outside_within_a_second() {
    let (Some(suit), Some(body)) = (data_file("cloth/mh_tshirt_trousers.obj"), data_file("colliders/mh_body.obj"))
    else {
        return;
    };
    let scene = format!(
        "frames = 62\ncloth = [{{ mesh = '{}', scale = 0.1 }}]\ncollider = [{{ mesh = '{}', group = 'body', scale = 0.1 }}]",
        suit.display(),
        body.display()
    );
    let mut film = Film::of(&scene_from(&scene, &[]));
    assert!(film.frames[0].crossings() > 500);
    film.assert_uncrossed_from(60, "suit");
    assert!(film.top_speed(0) < 2.5, "{}", film.top_speed(0));
}

#[test]
fn sheets_that_start_crossed_or_in_one_place_come_apart() {
    let scene = "
        frames = 90
        collider = [{ shape = 'plane' }]
        cloth = [
            { grid = { vertices = [12, 12], size = [0.6, 0.6] }, translate = [0, 0.15, 0], rotate = [0, 0, 12] },
            { grid = { vertices = [10, 10], size = [0.5, 0.5] }, translate = [0.05, 0.17, 0], rotate = [0, 20, -10] },
        ]";
    let coincident = ["cloth.0.rotate=[0,0,0]", "cloth.1.rotate=[0,0,0]", "cloth.1.translate=[0,0.15,0]", "frames=40"];
    for overrides in [&[], &coincident[..]] {
        let mut film = Film::of(&scene_from(scene, overrides));
        assert!(film.frames[0].crossings() > 0 || !overrides.is_empty());
        film.assert_uncrossed_from(film.frames.len() - 10, "sheets");
        assert!(film.top_speed(0) < 2.5 && film.contact().contacts > 50);
    }
}

#[test]
fn a_sheet_that_starts_through_a_corner_climbs_off_it() {
    let scene = "
        frames = 45
        cloth = [{ grid = { vertices = [8, 8], size = [1, 1] }, translate = [0, 0.36, 0] }]
        collider = [{ shape = 'box', size = [0.5, 0.5, 0.5], rotate = [45, 0, 35.26] }]";
    let mut film = Film::of(&scene_from(scene, &[]));
    assert!(film.frames[0].crossings() > 0);
    film.assert_uncrossed_from(40, "corner");
}

#[test]
fn cloth_that_pins_drag_through_a_ball_comes_free_and_the_force_is_reported() {
    let scene = "
        [[cloth]]
        grid = { vertices = [11, 11], size = [0.5, 0.5] }
        rotate = [90, 0, 0]
        translate = [0, -0.22, -0.3]
        pin = [{ box = [[-1, 0.02, -1], [1, 1, 1]], keys = [{ time = 1, translate = [0, 0, 0.9] }] }]
        [[collider]]
        shape = 'sphere'
        radius = 0.1";
    for as_mesh in [false, true] {
        let mut film = Film::start(&scene_from(scene, &[]), |world| {
            if as_mesh {
                replace_collider(world, |def| def.shape = mesh_shape(&ball(0.1, 5)));
            }
        });
        film.roll(100, 1.0 / 60.0);
        film.assert_uncrossed_from(90, "dragged");
        assert!(film.last().iter().all(|position| position.z > 0.2), "mesh: {as_mesh}");
        assert!(film.contact().forced_steps > 0);
    }
}
