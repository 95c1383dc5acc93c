//! Small samples, pulled and folded.

use std::f64::consts::TAU;

use toile::Pose;

use crate::support::{Recording, scene_from};

/// A square metre that weighs next to nothing, held along x = -½, to be pulled along its warp.
pub const SAMPLE: &str = "
    gravity = [0, 0, 0]
    air.density = 0
    solver.substeps = 1
    [[cloth]]
    grid.vertices = [2, 2]
    self_collision = false
    fabric = { density = 0.0001, stretch = 100, damping = 0 }
    pin = [{ vertices = [0, 2] }]";

/// Pulls with this tension for a frame, and returns the strain.
pub fn pull(recording: &mut Recording, tension: f64, frame_time: f64) -> f64 {
    let world = recording.playback.world_mut();
    let cloth = world.cloths().next().unwrap();
    [1, 3].iter().for_each(|&vertex| world.apply_force(cloth, vertex, [tension as f32 / 2.0, 0.0, 0.0]).unwrap());
    recording.record(1, frame_time as f32);
    recording.last()[1].x - 0.5
}

/// One load cycle of a sample whose `hysteresis` is 0.1: its loss factor, and its strains and tensions.
pub fn load_cycle(frequency: f64) -> (f64, Vec<(f64, f64)>) {
    // So stiff in bending that it does not wrinkle while it is compressed.
    let settings = ["cloth.0.fabric.hysteresis=0.1", "cloth.0.fabric.bend=0.1", &format!("fps={}", 32.0 * frequency)];
    let mut recording = Recording::start(&scene_from(SAMPLE, &settings), |_| {});
    let (mut in_phase, mut quadrature, mut points) = (0.0, 0.0, Vec::new());
    for frame in 0..96 {
        let phase = TAU * f64::from(frame) / 32.0;
        let strain = pull(&mut recording, 0.2 * phase.sin(), 1.0 / (32.0 * frequency));
        if frame >= 64 {
            (in_phase, quadrature) = (in_phase + strain * phase.sin(), quadrature - strain * phase.cos());
            points.push((strain, 0.2 * phase.sin()));
        }
    }
    (quadrature / in_phase, points)
}

pub const STRIP: &str = "
    gravity = [0, 0, 0]
    [[cloth]]
    grid = { vertices = [7, 2], size = [0.3, 0.05] }
    self_collision = false
    fabric = { base = 'paper', bend = 0.01, stretch = 3000, shear = 1000, damping = 0.03 }
    pin = [{ box = [[-1, -1, -1], [-0.04, 1, 1]] }]";

/// The angle that a strip is left at, after its free half has been rotated by 90° and let go.
pub fn angle_after_folding(settings: &[&str]) -> f64 {
    let mut recording = Recording::start(&scene_from(STRIP, settings), |_| {});
    let world = recording.playback.world_mut();
    let hand = world.add_pin(world.cloths().next().unwrap(), &toile::PinDef::new([4, 5, 6, 11, 12, 13])).unwrap();
    for step in 1..=10 {
        recording
            .playback
            .world_mut()
            .move_pin(hand, Pose::default().with_angles([0.0, 0.0, 9.0 * step as f32]))
            .unwrap();
        recording.record(1, 1.0 / 60.0);
    }
    recording.playback.world_mut().remove_pin(hand).unwrap();
    recording.record(40, 1.0 / 60.0);
    let end = recording.last()[6] - recording.last()[5];
    end.y.atan2(end.x).to_degrees()
}
