//! A setting that is either one value, or a list of `{ time, value }`.

use super::document::{Item, Value};
use super::fields::{Fields, FromItem};
use crate::animation::{Keyframe, Keyframes, Lerp};
use crate::error::Result;

/// Reads `key` of a table, and refuses any value that fails `check` at that value's own line.
pub(super) fn read_keyed<T: Lerp + FromItem>(
    table: &Fields<'_>,
    key: &str,
    default: T,
    check: impl Fn(T) -> Result<()>,
) -> Result<Keyframes<T>> {
    let key_at = |time, value| Keyframe { time, value, is_step: false };
    let Some(item) = table.item(key) else { return Ok(Keyframes::new(key_at(0.0, default))) };
    let read_value = |value: &Item| {
        let own = value.with_key(key).read()?;
        check(own).map(|()| own).map_err(|error| value.place.error(error))
    };
    let (first, later) = match &item.value {
        Value::List(items) if items.iter().any(|item| matches!(item.value, Value::Table(_))) => {
            (&items[0], &items[1..])
        }
        Value::Table(_) => return Err(item.mismatch("a value, or keys in brackets: [{ time = 0, value = … }]")),
        _ => return Ok(Keyframes::new(key_at(0.0, read_value(item)?))),
    };
    let read_key = |item: &Item| {
        item.any_fields().map_err(|_| item.mismatch("a key like { time = 0, value = … }, as the others are"))?;
        let fields = item.fields(&["time", "value"])?;
        Ok(key_at(fields.or("time", 0.0)?, read_value(fields.one_of(&["value"])?)?))
    };
    let mut keys = Keyframes::new(read_key(first)?);
    for item in later {
        let next = read_key(item)?;
        keys.push(next).map_err(|last| {
            let time = next.time;
            item.place.error(format!("this key of `{key}` has the `time` {time}, before {last}; put keys in order"))
        })?;
    }
    Ok(keys)
}
