//! The shear locking of a cloth's fabrics in a snapshot.

use std::collections::BTreeMap;

use super::format::{LockingRecord, Reader, Writer, damaged};
use crate::error::Result;
use crate::fabric::Fabric;

pub(super) fn write_locking(writer: &mut Writer, own: &Fabric, regions: &BTreeMap<u32, Fabric>) {
    let record =
        |fabric: &Fabric| LockingRecord { angle: fabric.locking_angle.unwrap_or(0.0), ratio: fabric.locking_ratio };
    writer.list([own].into_iter().chain(regions.values()).map(record));
}

/// No fabric of an older snapshot locks.
pub(super) fn read_locking(
    reader: &mut Reader<'_>,
    own: &mut Fabric,
    regions: &mut BTreeMap<u32, Fabric>,
) -> Result<()> {
    let count = 1 + regions.len();
    let unlocked = LockingRecord { angle: 0.0, ratio: Fabric::COTTON.locking_ratio };
    let records = if reader.version < 5 { vec![unlocked; count] } else { reader.list()? };
    (records.len() == count).then_some(()).ok_or_else(damaged)?;
    [own].into_iter().chain(regions.values_mut()).zip(records).try_for_each(
        |(fabric, LockingRecord { angle, ratio })| {
            (fabric.locking_angle, fabric.locking_ratio) = ((angle != 0.0).then_some(angle), ratio);
            fabric.check()
        },
    )
}
