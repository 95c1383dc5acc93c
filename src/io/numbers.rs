//! Parses and bounds the numbers of OBJ, PLY and STL files.

use crate::tuning::shared::MAX_COORDINATE;

/// Parses a number with a decimal point or a decimal comma.
pub(super) fn number(word: &str) -> Option<f64> {
    word.parse().or_else(|_| word.replace(',', ".").parse()).ok()
}

/// Narrows a coordinate to `f32`, and refuses one that is too large or not finite.
pub(super) fn coordinate(value: f64) -> std::result::Result<f32, String> {
    let is_in_range = value.abs() <= f64::from(MAX_COORDINATE);
    is_in_range.then_some(value as f32).ok_or_else(|| not_a_number(&value.to_string()))
}

fn not_a_number(word: &str) -> String {
    format!("{word:?} is not a number within ±{MAX_COORDINATE}; mend it, or export the mesh again")
}

/// Parses the first `N` numbers of a line, of which `needed` must be there. A weight or a colour may follow them.
pub(super) fn numbers<const N: usize>(words: &str, needed: usize) -> std::result::Result<[f32; N], String> {
    let mut values = [0.0; N];
    let mut words = words.split_whitespace();
    for (count, value) in values.iter_mut().enumerate() {
        let Some(word) = words.next() else {
            if count < needed {
                return Err(format!("this line has {count} number(s), but needs {needed}; is the file cut short?"));
            }
            break;
        };
        *value = number(word).and_then(|value| coordinate(value).ok()).ok_or_else(|| not_a_number(word))?;
    }
    Ok(values)
}
