//! Finds the jump of a body whose looping clip does not end in the pose that it starts in.

use glam::{DVec3, Vec3};

use super::animator::Animator;
use crate::mesh::{Skin, aabb};
use crate::tuning::animation::{LOOP_FRAME_TIME, MAX_LOOP_GAP_FRAMES, MIN_LOOP_JUMP, ROOT_MOTION_SHARE};

pub(crate) struct LoopJump {
    /// The farthest that a vertex jumps, in metres.
    pub distance: f64,
    /// When the clip first repeats, in seconds.
    pub time: f64,
    /// Whether the body jumps as a whole.
    pub is_root_motion: bool,
}

/// The jump of a body with this skin, unless it is no more than the clip's own motion in a frame or two.
pub(crate) fn loop_jump(animator: &Animator, skin: &Skin) -> Option<LoopJump> {
    let (rig, scale) = (&animator.rig, Vec3::from(animator.scale).as_dvec3());
    let clip = &rig.clips[animator.clip.filter(|_| animator.loops && animator.speed > 0.0)?];
    let duration = clip.duration();
    let frame = LOOP_FRAME_TIME.min(duration / (2.0 * MAX_LOOP_GAP_FRAMES as f32));
    let [first, second, before_last, last] = [0.0, frame, duration - frame, duration].map(|time| {
        let pose = clip.sample(time, &rig.rest);
        skin.posed(&rig.joint_matrices(&pose), &pose.morph_weights).into_iter().map(|point| scale * point).collect()
    });
    let farthest =
        |from: &Vec<DVec3>, to: &Vec<DVec3>| from.iter().zip(to).map(|(a, b)| a.distance(*b)).fold(0.0, f64::max);
    let (distance, step) = (farthest(&first, &last), farthest(&first, &second).max(farthest(&before_last, &last)));
    let [low, high] = aabb(first.iter().copied());
    let drift = first.iter().zip(&last).map(|(first, last)| last - first).sum::<DVec3>() / first.len() as f64;
    (distance > (MAX_LOOP_GAP_FRAMES * step).max(MIN_LOOP_JUMP * (high - low).max_element())).then(|| LoopJump {
        distance,
        time: animator.start + f64::from(duration) / animator.speed,
        is_root_motion: drift.length() > ROOT_MOTION_SHARE * distance,
    })
}
