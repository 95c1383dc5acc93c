//! Where a scene puts a thing, and the keys that move it from there.

use glam::DVec3;

use super::fields::{Fields, PerAxis};
use crate::error::{Result, check_range};
use crate::pose::{Pose, REACH};

/// In seconds. A frame that is meant to end on a key may miss it by its rounding.
const SLACK: f64 = 1e-6;

/// The scale, which comes first, and the pose.
pub(super) fn read_placement(fields: &Fields<'_>) -> Result<([f32; 3], Pose)> {
    let PerAxis(scale) = fields.or("scale", PerAxis([1.0; 3]))?;
    let pose = Pose::at_f64(read_translation(fields)?.into()).with_angles(fields.or("rotate", [0.0; 3])?);
    Ok((scale, pose))
}

fn read_translation(fields: &Fields<'_>) -> Result<DVec3> {
    let translation: [f64; 3] = fields.or("translate", [0.0; 3])?;
    // Half, so that a key's shift on top of a placement stays in reach.
    let reach = f64::from(REACH) / 2.0;
    fields.blame(translation.iter().try_for_each(|&x| check_range("translate", x, -reach, reach, "m")))?;
    Ok(translation.into())
}

#[derive(Clone, Copy, Debug, Default)]
struct Key {
    time: f64,
    translate: DVec3,
    rotate: DVec3,
    /// The last key's pose is held until this one's time.
    teleports: bool,
}

/// A pose through time.
#[derive(Clone, Debug)]
pub(super) struct Keys {
    placed: Pose,
    /// The first is the placement itself, at time zero.
    keys: Vec<Key>,
}

impl Keys {
    pub fn still(placed: Pose) -> Self {
        Self { placed, keys: vec![Key::default()] }
    }

    pub fn read(owner: &Fields<'_>, placed: Pose) -> Result<Self> {
        let mut keys = vec![Key::default()];
        for item in owner.list("keys")? {
            let fields = item.fields(&["time", "translate", "rotate", "teleport"])?;
            let time = fields.or("time", 0.0)?;
            let earliest = keys[keys.len() - 1].time;
            if time < earliest {
                return Err(item
                    .place
                    .error(format!("this key's `time` is {time}, before {earliest}; put keys in order, from 0")));
            }
            keys.push(Key {
                time,
                translate: read_translation(&fields)?,
                rotate: fields.or("rotate", [0.0; 3])?.into(),
                teleports: fields.or("teleport", false)?,
            });
        }
        Ok(Self { placed, keys })
    }

    /// For what cannot jump.
    pub fn read_smooth(owner: &Fields<'_>, placed: Pose) -> Result<Self> {
        for key in owner.list("keys")? {
            key.any_fields()?.refuse(&["teleport"], "only pins, colliders and characters jump")?;
        }
        Self::read(owner, placed)
    }

    pub fn moves(&self) -> bool {
        self.keys.len() > 1
    }

    pub fn teleports(&self) -> bool {
        self.keys.iter().any(|key| key.teleports)
    }

    /// The fastest turn about any axis, in degrees a second. A jump between keys of one time is none.
    pub fn turning_rate(&self) -> f64 {
        let rate = |pair: &[Key]| (pair[1].rotate - pair[0].rotate).abs().max_element() / (pair[1].time - pair[0].time);
        self.keys
            .windows(2)
            .filter(|pair| !pair[1].teleports)
            .map(rate)
            .filter(|rate| rate.is_finite())
            .fold(0.0, f64::max)
    }

    /// The poses just before and after the teleports in a span of time, as one jump.
    pub fn jump_within(&self, start: f64, end: f64) -> Option<[Pose; 2]> {
        let due = self
            .keys
            .windows(2)
            .filter(|pair| pair[1].teleports && start + SLACK < pair[1].time && pair[1].time <= end + SLACK);
        let jumps = due.map(|pair| [0, 1].map(|side| self.pose_of(pair[side].translate, pair[side].rotate)));
        jumps.reduce(|[first, then], [before, after]| [first, then.carried(&before, &after)])
    }

    pub fn pose_at(&self, time: f64) -> Pose {
        let next = self.keys.partition_point(|key| key.time <= time + SLACK);
        let before = self.keys[next - 1];
        let (after, progress) = match self.keys.get(next) {
            Some(&after) if !after.teleports => (after, (time - before.time) / (after.time - before.time)),
            _ => (before, 0.0),
        };
        self.pose_of(before.translate.lerp(after.translate, progress), before.rotate.lerp(after.rotate, progress))
    }

    fn pose_of(&self, translate: DVec3, degrees: DVec3) -> Pose {
        let turn = Pose::default().with_angles((degrees % 360.0).as_vec3().into()).rotation;
        Pose { position: self.placed.position + translate, rotation: turn * self.placed.rotation }
    }
}
