//! Animation clips, sampled as glTF defines.

use std::fmt;

use glam::{Quat, Vec3};

use super::pose::LocalPose;

/// An animation clip of a [`Character`](crate::Character).
#[derive(Clone)]
pub struct Clip {
    pub(crate) name: Option<String>,
    pub(crate) channels: Vec<Channel>,
}

/// What a channel animates, with the index of the node, or of the first morph weight.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Property {
    Translation(usize),
    Rotation(usize),
    Scale(usize),
    MorphWeights(usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Interpolation {
    Step,
    Linear,
    /// A cubic Hermite spline. Each key has an in-tangent, a value and an out-tangent.
    Cubic,
}

#[derive(Clone, Debug)]
pub(crate) struct Channel {
    pub property: Property,
    pub interpolation: Interpolation,
    /// The keys' times in seconds: at least one, in ascending order.
    pub times: Vec<f32>,
    /// The keys' values, with `width` numbers in each.
    pub values: Vec<f32>,
    pub width: usize,
}

impl Clip {
    /// The clip's name, if the file gives one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The time of the clip's last key, in seconds.
    pub fn duration(&self) -> f32 {
        self.channels.iter().filter_map(|channel| channel.times.last().copied()).fold(0.0, f32::max)
    }

    /// The pose at a time. Properties that the clip does not animate keep their values from `rest`.
    pub(crate) fn sample(&self, time: f32, rest: &LocalPose) -> LocalPose {
        let mut pose = rest.clone();
        for channel in &self.channels {
            let value = channel.sample(time);
            match channel.property {
                Property::Translation(node) => pose.transforms[node].translation = Vec3::from_slice(&value),
                Property::Rotation(node) => pose.transforms[node].rotation = unit_rotation(&value),
                Property::Scale(node) => pose.transforms[node].scale = Vec3::from_slice(&value),
                Property::MorphWeights(first) => pose.morph_weights[first..][..value.len()].copy_from_slice(&value),
            }
        }
        pose
    }
}

impl fmt::Debug for Clip {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Clip").field("name", &self.name).field("duration", &self.duration()).finish()
    }
}

fn unit_rotation(value: &[f32]) -> Quat {
    Some(Quat::from_slice(value).normalize()).filter(|rotation| rotation.is_finite()).unwrap_or_default()
}

impl Channel {
    fn sample(&self, time: f32) -> Vec<f32> {
        let next = self.times.partition_point(|&key| key <= time);
        let [before, after] = [next.saturating_sub(1), next.min(self.times.len() - 1)];
        let span = self.times[after] - self.times[before];
        let t = if span > 0.0 { (time - self.times[before]) / span } else { 0.0 };
        let value = |index: usize| &self.values[index * self.width..][..self.width];
        let sum = |terms: &[(usize, f32)]| {
            (0..self.width)
                .map(|component| terms.iter().map(|&(index, weight)| weight * value(index)[component]).sum())
                .collect()
        };
        match (self.interpolation, self.property) {
            (Interpolation::Step, _) => value(before).to_vec(),
            (Interpolation::Linear, Property::Rotation(_)) => {
                unit_rotation(value(before)).slerp(unit_rotation(value(after)), t).to_array().into()
            }
            (Interpolation::Linear, _) => sum(&[(before, 1.0 - t), (after, t)]),
            (Interpolation::Cubic, _) => {
                let smoothstep = t * t * (3.0 - 2.0 * t);
                let [out_tangent, in_tangent] = [1.0 - t, -t].map(|factor| span * t * (1.0 - t) * factor);
                sum(&[
                    (3 * before + 1, 1.0 - smoothstep),
                    (3 * before + 2, out_tangent),
                    (3 * after + 1, smoothstep),
                    (3 * after, in_tangent),
                ])
            }
        }
    }
}
