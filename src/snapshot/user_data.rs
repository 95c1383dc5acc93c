//! The host's user data in a snapshot.

use super::format::{Reader, Writer, damaged};
use crate::error::Result;
use crate::handle::{Key, Slots};

pub(super) fn write_user_data<T>(writer: &mut Writer, slots: &Slots<T>) {
    writer.list(slots.keys_oldest_first().map(|key| slots.user_data(key).unwrap_or(0)));
}

/// Each object's key with its data. An older snapshot has none.
pub(super) fn read_user_data<T>(reader: &mut Reader<'_>, slots: &Slots<T>) -> Result<Vec<(Key, u64)>> {
    if reader.version < 5 {
        return Ok(Vec::new());
    }
    let (keys, data) = (slots.keys_oldest_first(), reader.list()?);
    (keys.len() == data.len()).then(|| keys.zip(data).collect()).ok_or_else(damaged)
}

pub(super) fn restore_user_data<T>(slots: &mut Slots<T>, data: Vec<(Key, u64)>) -> Result<()> {
    data.into_iter().try_for_each(|(key, data)| slots.set_user_data(key, data))
}
