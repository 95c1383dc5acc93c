//! The one animation clip of a GLB file. No sampler is sparse, as Unity's importer reads none that is.

use std::collections::HashMap;

use serde_json::{Value, json};

use super::document::{Document, FLOAT};
use crate::export::pose_track::PoseTrack;

pub(super) struct Clip {
    pub frame_time: f32,
    pub frame_count: u32,
    samplers: Vec<Value>,
    channels: Vec<Value>,
    /// The accessors of the key times that are in use, by their frames.
    inputs: HashMap<Vec<u32>, usize>,
    /// The accessors of the weights that play this many morph targets in turn.
    weights: HashMap<u32, usize>,
}

impl Clip {
    pub fn new(frame_time: f32, frame_count: u32) -> Self {
        let (samplers, channels, inputs, weights) = Default::default();
        Self { frame_time, frame_count, samplers, channels, inputs, weights }
    }

    fn add_channel(
        &mut self,
        document: &mut Document,
        (node, path): (usize, &str),
        frames: Vec<u32>,
        mut sampler: Value,
    ) {
        let input = self.inputs.entry(frames).or_insert_with_key(|frames| {
            let times: Vec<_> = frames.iter().map(|&frame| [frame as f32 * self.frame_time]).collect();
            let mut accessor = document.accessor(&times, FLOAT, None);
            (accessor["min"], accessor["max"]) = (json!(times[0]), json!(times[times.len() - 1]));
            document.add("accessors", accessor)
        });
        sampler["input"] = (*input).into();
        self.channels.push(json!({ "sampler": self.samplers.len(), "target": { "node": node, "path": path } }));
        self.samplers.push(sampler);
    }

    /// Gives a node a property that has a value for each frame, or one for all.
    pub fn set<const N: usize>(&mut self, document: &mut Document, node: usize, path: &str, values: &[[f32; N]]) {
        document.node_mut(node)[path] = json!(values[0][..]);
        if values.len() > 1 {
            self.animate(document, node, path, values);
        }
    }

    /// Adds a channel whose `values` cover every frame.
    pub fn animate<const N: usize>(&mut self, document: &mut Document, node: usize, path: &str, values: &[[f32; N]]) {
        let sampler = json!({ "output": document.add_floats(values, None), "interpolation": "LINEAR" });
        self.add_channel(document, (node, path), (0..self.frame_count).collect(), sampler);
    }

    pub fn set_pose(&mut self, document: &mut Document, node: usize, poses: &PoseTrack) {
        if !poses.is_identity() {
            self.set(document, node, "translation", poses.translations());
            self.set(document, node, "rotation", poses.rotations());
        }
    }

    /// Gives each of a node's morph targets the weight 1 in its own frame, from the one after `first`. The node has a
    /// scale of 0 while another node shows the same object.
    pub fn play_targets(&mut self, document: &mut Document, node: usize, first: u32, targets: u32) {
        let output = self.weights.entry(targets).or_insert_with(|| {
            let key = |frame| (1..=targets).map(move |target| [f32::from(frame == target)]);
            document.add_floats(&Vec::from_iter((0..=targets).flat_map(key)), None)
        });
        let (sampler, last) = (json!({ "output": *output, "interpolation": "LINEAR" }), first + targets);
        self.add_channel(document, (node, "weights"), (first..=last).collect(), sampler);

        let keys =
            [(first > 0).then_some((0, 0.0)), Some((first, 1.0)), (last + 1 < self.frame_count).then_some((last, 0.0))];
        let (frames, scales): (Vec<_>, Vec<_>) = keys.into_iter().flatten().map(|(at, scale)| (at, [scale; 3])).unzip();
        if frames.len() > 1 {
            document.node_mut(node)["scale"] = json!(scales[0]);
            let sampler = json!({ "output": document.add_floats(&scales, None), "interpolation": "STEP" });
            self.add_channel(document, (node, "scale"), frames, sampler);
        }
    }

    pub fn finish(self, document: &mut Document) {
        if !self.channels.is_empty() {
            document
                .add("animations", json!({ "name": "cloth", "samplers": self.samplers, "channels": self.channels }));
        }
    }
}
