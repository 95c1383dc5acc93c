//! A table's `scale`, `rotate` and `translate`, and the `keys` that animate its pose.

use glam::DVec3;

use super::fields::{Fields, PerAxis};
use crate::animation::{KeyedPose, Keyframe, PoseOffset};
use crate::error::{Result, check_range};
use crate::pose::Pose;
use crate::tuning::shared::MAX_COORDINATE;

/// Reads a scale, and the pose that is applied after that scale.
pub(super) fn read_transform(fields: &Fields<'_>) -> Result<([f32; 3], Pose)> {
    let PerAxis(scale) = fields.or("scale", PerAxis([1.0; 3]))?;
    let pose = Pose::at_f64(read_translation(fields)?.into()).with_angles(fields.or("rotate", [0.0; 3])?);
    Ok((scale, pose))
}

fn read_translation(fields: &Fields<'_>) -> Result<DVec3> {
    let translation: [f64; 3] = fields.or("translate", [0.0; 3])?;
    // Half of the largest coordinate, since a key's translation is added to the table's own.
    let limit = f64::from(MAX_COORDINATE) / 2.0;
    fields.locate(translation.iter().try_for_each(|&x| check_range("translate", x, -limit, limit, "m")))?;
    Ok(translation.into())
}

/// Reads a table's `keys`, as offsets from `base`.
pub(super) fn read_keys(table: &Fields<'_>, base: Pose) -> Result<KeyedPose> {
    let mut pose = KeyedPose::new(base);
    for item in table.list("keys")? {
        let fields = item.fields(&["time", "translate", "rotate", "teleport"])?;
        let time = fields.or("time", 0.0)?;
        let value =
            PoseOffset { translation: read_translation(&fields)?, angles: fields.or("rotate", [0.0; 3])?.into() };
        pose.keys.push(Keyframe { time, value, is_step: fields.or("teleport", false)? }).map_err(|last| {
            item.place.error(format!("this key's `time` is {time}, before {last}; put keys in order, from 0"))
        })?;
    }
    Ok(pose)
}

/// As [`read_keys`], for constraints and emitters, which cannot teleport.
pub(super) fn read_continuous_keys(table: &Fields<'_>, base: Pose) -> Result<KeyedPose> {
    for key in table.list("keys")? {
        key.any_fields()?.refuse(&["teleport"], "only pins, colliders and characters jump")?;
    }
    read_keys(table, base)
}
