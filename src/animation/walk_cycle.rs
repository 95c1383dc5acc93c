//! The mannequin's walk, on the spot.

use std::f32::consts::TAU;

use glam::{EulerRot, Quat, Vec3, vec3};

use super::mannequin::joint;
use super::{Channel, Clip, Interpolation, Posture, Property, Rig};

/// Of two steps, in seconds.
const PERIOD: f32 = 1.2;
const KEYS: usize = 72;
/// The heel and the toe, from the ankle.
const SOLE: [Vec3; 2] = [vec3(0.0, -0.083, -0.01), vec3(0.0, -0.083, 0.14)];

/// A smooth peak of height 1, once a cycle.
fn peak(phase: f32, at: f32, sharpness: f32) -> f32 {
    (sharpness * ((TAU * (phase - at)).cos() - 1.0)).exp()
}

/// `phase` is 0 as the left heel lands.
fn posture(rig: &Rig, phase: f32) -> Posture {
    let mut posture = rig.rest.clone();
    let mut turn = |name: &str, side: usize, degrees: [f32; 3]| {
        let [x, y, z] = degrees.map(f32::to_radians);
        joint(rig, name, side)
            .into_iter()
            .for_each(|node| posture.transforms[node].rotation = Quat::from_euler(EulerRot::YXZ, y, x, z));
    };
    let stride = (TAU * phase).cos();
    turn("pelvis", 0, [0.0, -4.0 * stride, 1.5 * (TAU * phase).sin()]);
    turn("spine", 0, [2.0, 3.5 * stride, -1.5 * (TAU * phase).sin()]);
    turn("chest", 0, [0.0, 3.5 * stride, 0.0]);
    turn("head", 0, [-2.0, -3.0 * stride, 0.0]);
    for (side, outwards) in [(0, 1.0), (1, -1.0)] {
        let phase = phase + 0.5 * side as f32;
        let swing = (TAU * (phase + 0.05)).cos();
        turn("hip", side, [-7.0 - 18.0 * swing, 0.0, -outwards]);
        turn("knee", side, [3.0 + 12.0 * peak(phase, 0.15, 4.0) + 50.0 * peak(phase, 0.72, 2.5), 0.0, 0.0]);
        turn("ankle", side, [14.0 * peak(phase, 0.62, 6.0) - 9.0 * peak(phase, 0.42, 3.0), 0.0, 0.0]);
        turn("shoulder", side, [16.0 * swing, 0.0, -13.0 * outwards]);
        turn("elbow", side, [8.0 * swing - 18.0, 0.0, -3.0 * outwards]);
    }
    // The lower foot is on the floor. A soft minimum hands the weight over without a jolt.
    let nodes = rig.node_matrices(&posture);
    let ankles = [0, 1].into_iter().filter_map(|side| joint(rig, "ankle", side));
    let heights = ankles.flat_map(|ankle| SOLE.map(|point| nodes[ankle].transform_point3(point).y));
    posture.transforms[0].translation.y += 0.01 * heights.map(|height| (-height / 0.01).exp()).sum::<f32>().ln();
    posture
}

pub(super) fn walk(rig: &Rig) -> Clip {
    let phases = (0..=KEYS).map(|key| key as f32 / KEYS as f32);
    let postures: Vec<_> = phases.clone().map(|phase| posture(rig, phase)).collect();
    let times: Vec<_> = phases.map(|phase| PERIOD * phase).collect();
    let channel = |property, width, values| Channel {
        property,
        interpolation: Interpolation::Linear,
        times: times.clone(),
        values,
        width,
    };
    let turns = (0..rig.nodes.len()).map(|node| {
        channel(
            Property::Rotation(node),
            4,
            postures.iter().flat_map(|posture| posture.transforms[node].rotation.to_array()).collect(),
        )
    });
    let bob = postures.iter().flat_map(|posture| posture.transforms[0].translation.to_array()).collect();
    Clip { name: Some("walk".into()), channels: turns.chain([channel(Property::Translation(0), 3, bob)]).collect() }
}
