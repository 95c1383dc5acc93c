//! `--set` overrides on a GarmentCode specification.

use serde_json::Value as Json;

use super::document::{Item, Override, Value};
use crate::error::{Result, suggest};

/// Replaces a value of the file. Its leading `pattern` may be left out of the path. The reader passes over keys that it
/// does not know, so one that the file lacks is refused, or a misspelling would do nothing.
pub(super) fn apply(root: &mut Json, Override { steps, value }: &Override) -> Result<()> {
    let mut own = root;
    if own.get(&steps[0]).is_none() && own.get("pattern").is_some() {
        own = &mut own["pattern"];
    }
    for step in steps {
        own = match (own, step.parse::<usize>()) {
            (Json::Array(items), index) => {
                let advice = format!("that is a list of {}, counted from 0", items.len());
                items.get_mut(index.unwrap_or(usize::MAX)).ok_or(advice)
            }
            (Json::Object(members), _) => match members.contains_key(step) {
                true => Ok(&mut members[step]),
                false => Err(suggest(step, members.keys().map(String::as_str))),
            },
            _ => Err("that is a single value; set it whole".into()),
        }
        .map_err(|advice| value.place.error(format!("the specification has no `{step}` there; {advice}")))?;
    }
    *own = to_json(value)?;
    Ok(())
}

fn to_json(item: &Item) -> Result<Json> {
    Ok(match &item.value {
        Value::Number(number) if f64::from(*number as i32) == *number => (*number as i32).into(),
        Value::Number(_) => item.read::<f64>()?.into(),
        Value::Bool(flag) => (*flag).into(),
        Value::String(text) => text.clone().into(),
        Value::List(items) => Json::Array(items.iter().map(to_json).collect::<Result<_>>()?),
        Value::Table(items) => {
            Json::Object(items.iter().map(|item| Ok((item.key.clone(), to_json(item)?))).collect::<Result<_>>()?)
        }
    })
}
