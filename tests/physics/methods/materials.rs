//! Measured curves, hysteresis, creases and the strain limit.

use std::f64::consts::TAU;

use toile::{Fabric, Model, Pose};

use crate::support::{Film, GPU, Sheet, assert_within, farthest_apart, run, scene_from};

/// A square metre that weighs next to nothing, held along x = -½, to be pulled along its warp.
const SAMPLE: &str = "
    gravity = [0, 0, 0]
    air.density = 0
    solver.substeps = 1
    [[cloth]]
    grid.vertices = [2, 2]
    self_collision = false
    fabric = { density = 0.0001, stretch = 100, damping = 0 }
    pin = [{ vertices = [0, 2] }]";

/// Pulls with this tension for a frame, and returns the strain.
fn pull(film: &mut Film, tension: f64, frame_time: f64) -> f64 {
    let world = film.playback.world_mut();
    let cloth = world.cloths().next().unwrap();
    [1, 3].iter().for_each(|&vertex| world.apply_force(cloth, vertex, [tension as f32 / 2.0, 0.0, 0.0]).unwrap());
    film.roll(1, frame_time as f32);
    film.last()[1].x - 0.5
}

#[test]
fn a_sample_follows_its_measured_curve_and_goes_on_past_it() {
    let mut film =
        Film::start(&scene_from(SAMPLE, &["cloth.0.fabric.warp_curve=[[0.02,1],[0.05,10],[0.06,30]]"]), |_| {});
    for (tension, strain) in [(0.5, 0.01), (4.0, 0.03), (20.0, 0.055), (50.0, 0.07), (0.5, 0.01)] {
        assert_within((0..10).map(|_| pull(&mut film, tension, 1.0 / 60.0)).last().unwrap(), strain, 0.01);
    }
}

#[test]
fn a_load_cycle_loses_the_same_share_at_any_frequency() {
    for frequency in [0.2, 1.0, 5.0] {
        let mut film = Film::start(
            &scene_from(SAMPLE, &["cloth.0.fabric.hysteresis=0.1", &format!("fps={}", 32.0 * frequency)]),
            |_| {},
        );
        let (mut along, mut behind) = (0.0, 0.0);
        for frame in 0..96 {
            let phase = TAU * f64::from(frame) / 32.0;
            let strain = pull(&mut film, 0.2 * phase.sin(), 1.0 / (32.0 * frequency));
            if frame >= 64 {
                (along, behind) = (along + strain * phase.sin(), behind - strain * phase.cos());
            }
        }
        println!("{frequency} Hz: {}", behind / along);
        assert_within(behind / along, 0.1, 0.35);
    }
}

const STRIP: &str = "
    gravity = [0, 0, 0]
    [[cloth]]
    grid = { vertices = [7, 2], size = [0.3, 0.05] }
    self_collision = false
    fabric = { base = 'paper', bend = 0.01, stretch = 3000, shear = 1000, damping = 0.03 }
    pin = [{ box = [[-1, -1, -1], [-0.04, 1, 1]] }]";

/// The angle that a strip is left at, after its free half has been turned by 90° and let go.
fn angle_after_folding(settings: &[&str]) -> f64 {
    let mut film = Film::start(&scene_from(STRIP, settings), |_| {});
    let world = film.playback.world_mut();
    let hand = world.add_pin(world.cloths().next().unwrap(), &toile::PinDef::new([4, 5, 6, 11, 12, 13])).unwrap();
    for step in 1..=10 {
        film.playback.world_mut().move_pin(hand, Pose::default().with_angles([0.0, 0.0, 9.0 * step as f32])).unwrap();
        film.roll(1, 1.0 / 60.0);
    }
    film.playback.world_mut().remove_pin(hand).unwrap();
    film.roll(40, 1.0 / 60.0);
    let end = film.last()[6] - film.last()[5];
    end.y.atan2(end.x).to_degrees()
}

#[test]
fn a_crease_stays_where_an_elastic_strip_springs_back() {
    let [elastic, creased] = [&[][..], &["cloth.0.fabric.yield_curvature=4"]].map(angle_after_folding);
    // The fold gives back the angle that it can hold elastically: 4 /m over the 5 cm of its triangles.
    assert!(elastic.abs() < 2.0 && (creased - (90.0 - 0.2_f64.to_degrees())).abs() < 8.0, "{elastic}, {creased}");
}

#[test]
fn a_straight_bend_or_shear_curve_is_its_slope_and_a_flatter_end_gives_more() {
    let sag = |settings: &[&str]| {
        run(&scene_from(
            STRIP,
            &[&["gravity=[0,-60,60]", "settle=0.7", "frames=0", "cloth.0.fabric.shear=40"], settings].concat(),
        ))
        .frames
        .remove(0)
    };
    let linear = sag(&[]);
    assert!(
        farthest_apart(
            &linear,
            &sag(&["cloth.0.fabric.bend_curve=[[10,0.1]]", "cloth.0.fabric.shear_curve=[[0.5,20]]"])
        ) < 2e-4
    );
    assert!(sag(&["cloth.0.fabric.bend_curve=[[1,0.01],[11,0.03]]"])[6].y < 1.5 * linear[6].y);
    assert!(sag(&["cloth.0.fabric.shear_curve=[[0.001,0.04],[0.101,1.04]]"])[6].z > 1.5 * linear[6].z);
}

#[test]
fn a_strain_limit_holds_rubber_to_it_in_any_model() {
    for model in ["continuum", "springs"] {
        let settings = [
            "cloth.0.grid.vertices=[9,9]",
            "frames=40",
            "cloth.0.fabric={stretch=5,shear=2,strain_limit=0.1}",
            &format!("cloth.0.model={model}"),
        ];
        let run = run(&toile::Scene::load_with("hang", &settings).unwrap());
        let stretch =
            |frame: usize, [a, b]: [u32; 2]| run.frames[frame][a as usize].distance(run.frames[frame][b as usize]);
        let edges = run.mesh.triangles().iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
        let most = edges
            .map(|edge| (0..=40).map(|frame| stretch(frame, edge)).fold(0.0, f64::max) / stretch(0, edge))
            .fold(0.0, f64::max);
        assert!((1.09..1.13).contains(&most), "{model}: {most}");
    }
}

#[test]
fn a_snapshot_has_the_model_the_material_and_its_memory() {
    let mut sheet = Sheet::hung();
    let mut fabric = Fabric::KNIT;
    (fabric.hysteresis, fabric.yield_curvature, fabric.shear_curve) =
        (0.1, Some(2.0), toile::Curve::new(&[[0.1, 2.0]]).ok());
    sheet.world.set_fabric(sheet.cloth, fabric).and(sheet.world.set_model(sheet.cloth, Model::Metric)).unwrap();
    sheet.run(10);
    let snapshot = GPU.run(|encoder| Ok(sheet.world.read_snapshot(encoder))).unwrap().wait().unwrap();
    let mut other = Sheet::hung();
    GPU.run(|encoder| other.world.restore(encoder, &snapshot)).unwrap();
    [&mut sheet, &mut other].into_iter().for_each(|sheet| sheet.run(5));
    assert!(sheet.positions() == other.positions() && other.world.fabric(other.cloth).unwrap() == fabric);
}
