//! An FBX file's animation stacks as clips. `ufbx` bakes their layers, pivots and Euler curves to linear keys.

use ufbx::{BakeOpts, BakedQuat, BakedVec3};

use super::allowance::Allowance;
use super::convert::{index, name, rotation, vector};
use crate::animation::{Channel, Clip, Interpolation, Property, Rig, Transform};
use crate::error::Result;
use crate::tuning::fbx::{MAX_KEY_SEGMENTS, SAMPLE_RATE};

/// The stacks that animate something. Exporters write an empty one into a still file.
pub(super) fn read_clips(scene: &ufbx::Scene, allowance: &Allowance<'_>) -> Result<Vec<Clip>> {
    let mut clips = Vec::new();
    for stack in &scene.anim_stacks {
        // Baking visits every element of the scene.
        allowance.reserve(scene.elements.len(), 1)?;
        let options = BakeOpts {
            temp_allocator: allowance.allocator(),
            result_allocator: allowance.allocator(),
            resample_rate: SAMPLE_RATE,
            max_keyframe_segments: MAX_KEY_SEGMENTS,
            ..BakeOpts::default()
        };
        let baked = ufbx::bake_anim(scene, &stack.anim, options).map_err(|error| allowance.explain(&error))?;
        allowance.reserve(baked.metadata.result_memory_used, 1)?;
        let has_span = stack.time_begin < stack.time_end;
        let span = if has_span { [stack.time_begin, stack.time_end] } else { [baked.key_time_min, baked.key_time_max] };

        let mut channels = Vec::new();
        let vectors = |property, keys: &[BakedVec3]| {
            let at = |time| vector(ufbx::evaluate_baked_vec3(keys, time)).to_array();
            channel(property, span, keys.iter().map(|key| (key.time, vector(key.value).to_array())), at)
        };
        for node in &baked.nodes {
            let (keys, id): (&[BakedQuat], _) = (&node.rotation_keys, node.typed_id as usize);
            let at = |time| rotation(ufbx::evaluate_baked_quat(keys, time)).to_array();
            let rotations = keys.iter().map(|key| (key.time, rotation(key.value).to_array()));
            channels.extend(channel(Property::Rotation(id), span, rotations, at));
            channels.extend(vectors(Property::Translation(id), &node.translation_keys));
            channels.extend(vectors(Property::Scale(id), &node.scale_keys));
        }
        for baked in &baked.elements {
            let element = &scene.elements[baked.element_id as usize];
            let percent = baked.props.iter().find(|prop| prop.name == "DeformPercent");
            if let Some(percent) = percent.filter(|_| element.type_ == ufbx::ElementType::BlendChannel) {
                let at = |time| [ufbx::evaluate_baked_vec3(&percent.keys, time).x as f32 / 100.0];
                let keys = percent.keys.iter().map(|key| (key.time, [key.value.x as f32 / 100.0]));
                channels.extend(channel(Property::MorphWeights(index(element)), span, keys, at));
            }
        }
        let is_sound = |channel: &Channel| {
            channel.times.is_sorted() && channel.times.iter().chain(&channel.values).all(|number| number.is_finite())
        };
        if !channels.iter().all(is_sound) {
            let cause = format!("clip {:?} has keys that are out of order or no numbers", stack.element.name);
            return Err(allowance.file.error(format!("{cause}; export the file again")));
        }
        if !channels.is_empty() {
            clips.push(Clip { name: name(&stack.element), channels });
        }
    }
    Ok(clips)
}

/// The keys within a span of time, with one at each of its ends, and with times from its start.
fn channel<const N: usize>(
    property: Property,
    [start, end]: [f64; 2],
    keys: impl ExactSizeIterator<Item = (f64, [f32; N])>,
    value_at: impl Fn(f64) -> [f32; N],
) -> Option<Channel> {
    (keys.len() > 0).then(|| {
        let within = keys.filter(|&(time, _)| start < time && time < end);
        let keys = [(start, value_at(start))].into_iter().chain(within).chain([(end, value_at(end))]);
        let (times, values): (_, Vec<_>) = keys.map(|(time, value)| ((time - start) as f32, value)).unzip();
        Channel { property, interpolation: Interpolation::Linear, times, values: values.into_flattened(), width: N }
    })
}

/// Keys the nodes that a clip does not animate at their `saved` transforms, where the rest pose has others.
pub(super) fn hold_saved_pose(rig: &mut Rig, saved: &[Transform], allowance: &Allowance<'_>) -> Result<()> {
    let moved: Vec<_> = (0..rig.nodes.len()).filter(|&node| rig.rest.transforms[node] != saved[node]).collect();
    allowance.reserve(rig.clips.len().saturating_mul(moved.len()), 3 * size_of::<Channel>())?;
    let held = |property, values: &[f32]| Channel {
        property,
        interpolation: Interpolation::Step,
        times: vec![0.0],
        values: values.into(),
        width: values.len(),
    };
    for clip in &mut rig.clips {
        // A clip's own channels come later, and so override these.
        let constants = moved.iter().map(|&node| (node, saved[node])).flat_map(|(node, transform)| {
            [
                held(Property::Translation(node), &transform.translation.to_array()),
                held(Property::Rotation(node), &transform.rotation.to_array()),
                held(Property::Scale(node), &transform.scale.to_array()),
            ]
        });
        clip.channels.splice(..0, constants);
    }
    Ok(())
}
