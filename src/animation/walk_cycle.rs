//! The mannequin's walk, on the spot.

use std::f32::consts::TAU;

use glam::{EulerRot, Quat, Vec3, vec3};

use super::clip::{Channel, Clip, Interpolation, Property};
use super::mannequin_joints::joint;
use super::pose::LocalPose;
use super::rig::Rig;
use crate::tuning::animation::FOOT_BLEND_HEIGHT;

/// The duration of one cycle of two steps, in seconds.
const PERIOD: f32 = 1.2;
const KEY_COUNT: usize = 72;
/// The heel and the toe, relative to the ankle, in metres.
const SOLE: [Vec3; 2] = [vec3(0.0, -0.083, -0.01), vec3(0.0, -0.083, 0.14)];

/// A smooth peak of height 1, once a cycle.
fn peak(phase: f32, at: f32, sharpness: f32) -> f32 {
    (sharpness * ((TAU * (phase - at)).cos() - 1.0)).exp()
}

/// The pose at a phase of the cycle, from 0 to 1. The left heel lands at phase 0.
fn pose(rig: &Rig, phase: f32) -> LocalPose {
    let mut pose = rig.rest.clone();
    let mut rotate = |name: &str, side: usize, degrees: [f32; 3]| {
        let [x, y, z] = degrees.map(f32::to_radians);
        joint(rig, name, side)
            .into_iter()
            .for_each(|node| pose.transforms[node].rotation = Quat::from_euler(EulerRot::YXZ, y, x, z));
    };
    let stride = (TAU * phase).cos();
    rotate("pelvis", 0, [0.0, -4.0 * stride, 1.5 * (TAU * phase).sin()]);
    rotate("spine", 0, [2.0, 3.5 * stride, -1.5 * (TAU * phase).sin()]);
    rotate("chest", 0, [0.0, 3.5 * stride, 0.0]);
    rotate("head", 0, [-2.0, -3.0 * stride, 0.0]);
    for (side, outwards) in [(0, 1.0), (1, -1.0)] {
        let phase = phase + 0.5 * side as f32;
        let swing = (TAU * (phase + 0.05)).cos();
        rotate("hip", side, [-7.0 - 18.0 * swing, 0.0, -outwards]);
        rotate("knee", side, [3.0 + 12.0 * peak(phase, 0.15, 4.0) + 50.0 * peak(phase, 0.72, 2.5), 0.0, 0.0]);
        rotate("ankle", side, [14.0 * peak(phase, 0.62, 6.0) - 9.0 * peak(phase, 0.42, 3.0), 0.0, 0.0]);
        rotate("shoulder", side, [16.0 * swing, 0.0, -13.0 * outwards]);
        rotate("elbow", side, [8.0 * swing - 18.0, 0.0, -3.0 * outwards]);
    }
    // The pelvis moves so that the lower foot is on the floor. A soft minimum (log-sum-exp) keeps that motion smooth.
    let nodes = rig.node_matrices(&pose);
    let ankles = [0, 1].into_iter().filter_map(|side| joint(rig, "ankle", side));
    let heights = ankles.flat_map(|ankle| SOLE.map(|point| nodes[ankle].transform_point3(point).y));
    pose.transforms[0].translation.y +=
        FOOT_BLEND_HEIGHT * heights.map(|height| (-height / FOOT_BLEND_HEIGHT).exp()).sum::<f32>().ln();
    pose
}

pub(super) fn walk_cycle(rig: &Rig) -> Clip {
    let phases = (0..=KEY_COUNT).map(|key| key as f32 / KEY_COUNT as f32);
    let postures: Vec<_> = phases.clone().map(|phase| pose(rig, phase)).collect();
    let times: Vec<_> = phases.map(|phase| PERIOD * phase).collect();
    let channel = |property, width, values| Channel {
        property,
        interpolation: Interpolation::Linear,
        times: times.clone(),
        values,
        width,
    };
    let rotations = (0..rig.nodes.len()).map(|node| {
        channel(
            Property::Rotation(node),
            4,
            postures.iter().flat_map(|pose| pose.transforms[node].rotation.to_array()).collect(),
        )
    });
    let bob = postures.iter().flat_map(|pose| pose.transforms[0].translation.to_array()).collect();
    Clip { name: Some("walk".into()), channels: rotations.chain([channel(Property::Translation(0), 3, bob)]).collect() }
}
