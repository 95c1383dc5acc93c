//! The poses of a kinematic object in a snapshot.

use glam::{DQuat, DVec3};

use super::format::MotionRecord;
use crate::error::Result;
use crate::objects::KinematicTarget;
use crate::pose::Pose;

pub(super) fn motion_record(motion: &KinematicTarget) -> MotionRecord {
    [motion.start, motion.target, motion.interpolated, motion.simulated[1]].map(|pose| {
        let ([x, y, z], [i, j, k, w]) = (pose.position.to_array(), pose.rotation.to_array());
        [x, y, z, i, j, k, w]
    })
}

pub(super) fn read_motion(record: MotionRecord) -> Result<KinematicTarget> {
    let poses = record.map(|pose| Pose { position: DVec3::from_slice(&pose), rotation: DQuat::from_slice(&pose[3..]) });
    poses.iter().try_for_each(Pose::check)?;
    let [start, target, interpolated, simulated] = poses;
    Ok(KinematicTarget { start, target, interpolated, simulated: [simulated; 2] })
}
