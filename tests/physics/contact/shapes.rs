//! Each shape against its own equation, coarse cloth on corners, and collision layers.

use glam::DVec3;
use toile::Scene;

use crate::support::{Recording, assert_within, scene_from, square};

#[test]
fn cloth_rests_half_its_thickness_outside_each_curved_shape() {
    // Each implicit function is negative inside, and is not the function that the engine uses.
    type Implicit = fn(DVec3) -> f64;
    let shapes: [(&str, Implicit); 4] = [
        ("shape='cylinder',radius=0.2,length=0.3", |p| (p.x.hypot(p.z) - 0.2).max(p.y.abs() - 0.15)),
        ("shape='ellipsoid',radii=[0.3,0.15,0.2]", |p| (p / DVec3::new(0.3, 0.15, 0.2)).length_squared() - 1.0),
        ("shape='torus',radius=0.2,tube=0.08", |p| {
            (p.length_squared() + 0.0336).powi(2) - 0.16 * (p.x * p.x + p.z * p.z)
        }),
        ("shape='hyperboloid',radius=0.1,end_radius=0.2,length=0.6,rotate=[0,0,90]", |p| {
            (p.y * p.y + p.z * p.z - 0.01 - p.x * p.x / 3.0).max(p.x.abs() - 0.3)
        }),
    ];
    for (shape, implicit) in shapes {
        let scene = format!(
            "frames = 40\ncloth = [{{ grid = {{ vertices = [21, 21], size = [0.5, 0.5] }}, translate = [0, 0.22, 0] }}]\n\
             collider = [{{ {shape} }}]"
        );
        let mut recording = Recording::of(&scene_from(&scene, &[]));
        recording.assert_uncrossed_from(0, shape);
        let distance = |&p: &DVec3| {
            let slope = DVec3::AXES.map(|axis| (implicit(p + 1e-6 * axis) - implicit(p - 1e-6 * axis)) / 2e-6);
            implicit(p) / DVec3::from(slope).length()
        };
        assert_within(recording.last().iter().map(distance).fold(f64::MAX, f64::min), 0.001, 0.05);
    }
}

#[test]
fn four_vertices_rest_on_a_box_that_none_of_them_touches() {
    let scene = "
        frames = 60
        cloth = [{ grid = { vertices = [2, 2], size = [1, 1] }, translate = [0.02, 0.5, 0.03] }]
        collider = [{ shape = 'box', size = [0.5, 0.5, 0.5] }]";
    let mut recording = Recording::of(&scene_from(scene, &[]));
    recording.assert_uncrossed_from(0, "four vertices");
    assert!(
        recording.last().iter().all(|position| (0.25..0.252).contains(&position.y)) && recording.max_speed(40) < 1e-3
    );
}

#[test]
fn four_hundred_vertices_hang_over_a_sharp_table_as_2500_do() {
    let [coarse, fine] = [20, 50].map(|count| {
        let table = "collider=[{shape='box',size=[0.9,0.04,0.9],translate=[0,0.55,0]}]";
        let mut recording = Recording::of(&Scene::load_with("drape", &[&square(count), table, "frames=70"]).unwrap());
        recording.assert_uncrossed_from(0, "table");
        let count = count as usize;
        let mean_height = |vertex: usize| (50..=70).map(|frame| recording.cloth(frame)[vertex].y).sum::<f64>() / 21.0;
        // The middles of two sides of the hem, which hang 0.25 m below the top.
        [count / 2, count * (count / 2)].map(mean_height)
    });
    for (coarse, fine) in coarse.into_iter().zip(fine) {
        assert!((fine - 0.32).abs() < 0.04 && (coarse - fine).abs() < 0.04, "{coarse}, {fine}");
    }
}

#[test]
fn things_collide_only_if_each_is_on_a_layer_of_the_others_mask() {
    let scene = "
        frames = 30
        cloth = [
            { grid = { vertices = [5, 5], size = [0.3, 0.3] }, translate = [0, 0.1, 0], fabric.thickness = 0.01 },
            { grid = { vertices = [4, 4], size = [0.4, 0.4] }, translate = [0, 0.05, 0], fabric.thickness = 0.01 },
        ]
        collider = [{ shape = 'box', translate = [0, -0.5, 0], layers = [3] }, { shape = 'plane', translate = [0, -0.2, 0] }]";
    for (change, expected) in [
        ("cloth.0.layers=5", [0.015, 0.005]),
        ("cloth.0.mask=[3]", [0.005, 0.005]),
        ("cloth.1.mask=0", [0.005, -0.195]),
        ("collider.0.mask=[1,2]", [-0.185, -0.195]),
    ] {
        let recording = Recording::of(&scene_from(scene, &[change]));
        let heights = [12, 30].map(|vertex| recording.last()[vertex].y);
        assert!((0..2).all(|cloth| (heights[cloth] - expected[cloth]).abs() < 3e-4), "{change}: {heights:?}");
    }
}
