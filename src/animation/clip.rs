//! Animation clips, sampled as glTF defines.

use glam::{Quat, Vec3};

use super::Posture;

#[derive(Clone, Debug)]
pub(crate) struct Clip {
    pub name: Option<String>,
    pub channels: Vec<Channel>,
}

/// With its node, or with its first morph weight.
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
    /// Each key has a tangent in, a value and a tangent out.
    Cubic,
}

#[derive(Clone, Debug)]
pub(crate) struct Channel {
    pub property: Property,
    pub interpolation: Interpolation,
    /// In order, and at least one.
    pub times: Vec<f32>,
    /// `width` numbers a value.
    pub values: Vec<f32>,
    pub width: usize,
}

impl Clip {
    pub fn duration(&self) -> f32 {
        self.channels.iter().filter_map(|channel| channel.times.last().copied()).fold(0.0, f32::max)
    }

    pub fn apply(&self, time: f32, posture: &mut Posture) {
        for channel in &self.channels {
            let value = channel.sample(time);
            match channel.property {
                Property::Translation(node) => posture.transforms[node].translation = Vec3::from_slice(&value),
                Property::Rotation(node) => posture.transforms[node].rotation = unit_rotation(&value),
                Property::Scale(node) => posture.transforms[node].scale = Vec3::from_slice(&value),
                Property::MorphWeights(first) => posture.morph_weights[first..][..value.len()].copy_from_slice(&value),
            }
        }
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
            (0..self.width).map(|part| terms.iter().map(|&(index, weight)| weight * value(index)[part]).sum()).collect()
        };
        match (self.interpolation, self.property) {
            (Interpolation::Step, _) => value(before).to_vec(),
            (Interpolation::Linear, Property::Rotation(_)) => {
                unit_rotation(value(before)).slerp(unit_rotation(value(after)), t).to_array().into()
            }
            (Interpolation::Linear, _) => sum(&[(before, 1.0 - t), (after, t)]),
            (Interpolation::Cubic, _) => {
                let rise = t * t * (3.0 - 2.0 * t);
                let [leaving, arriving] = [1.0 - t, -t].map(|lean| span * t * (1.0 - t) * lean);
                sum(&[
                    (3 * before + 1, 1.0 - rise),
                    (3 * before + 2, leaving),
                    (3 * after + 1, rise),
                    (3 * after, arriving),
                ])
            }
        }
    }
}
