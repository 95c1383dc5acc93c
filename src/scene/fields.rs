//! Typed access to a document's values, with errors that say where and why.

use super::document::{Item, Value};
use crate::animation::Lerp;
use crate::error::{Error, Result, suggest};

pub(super) trait FromItem: Sized {
    fn from_item(item: &Item) -> Result<Self>;
}

impl Item {
    pub fn read<T: FromItem>(&self) -> Result<T> {
        T::from_item(self)
    }

    /// The error for a value of the wrong type or form.
    pub fn mismatch(&self, wanted: &str) -> Error {
        let found = match &self.value {
            Value::Number(number) => number.to_string(),
            Value::Bool(flag) => flag.to_string(),
            Value::String(text) => format!("{text:?}"),
            Value::List(items) => format!("a list of {}", items.len()),
            Value::Table(_) => "a table".into(),
        };
        self.place.error(format!("`{}` has {found} where it needs {wanted}", self.key))
    }

    /// The choice that this item's string names, in any letter case.
    pub fn choose<T: Clone>(&self, choices: &[(&str, T)]) -> Result<T> {
        let name: String = self.read()?;
        let chosen = choices.iter().find(|(known, _)| known.eq_ignore_ascii_case(name.trim()));
        chosen.map(|(_, choice)| choice.clone()).ok_or_else(|| {
            let advice = suggest(&name, choices.iter().map(|(known, _)| *known));
            self.place.error(format!("`{}` is {name:?}, which this version does not have; {advice}", self.key))
        })
    }

    /// The index of this item's string among `names`. `otherwise` describes any other string, for the error.
    pub fn find(&self, names: &[impl AsRef<str>], otherwise: &str) -> Result<usize> {
        let wanted: String = self.read()?;
        let names = names.iter().map(AsRef::as_ref);
        let found = names
            .clone()
            .position(|name| name == wanted)
            .or_else(|| names.clone().position(|name| name.eq_ignore_ascii_case(&wanted)));
        found.ok_or_else(|| {
            self.place.error(format!("`{}` is {wanted:?}, which is {otherwise}; {}", self.key, suggest(&wanted, names)))
        })
    }

    /// This item as an index below `count`. `of` names what is counted, for the error.
    pub fn index(&self, count: usize, of: &str) -> Result<usize> {
        let index = self.read::<u32>()? as usize;
        let absent =
            || self.place.error(format!("`{}` is {index}, but there are {count} {of}, counted from 0", self.key));
        (index < count).then_some(index).ok_or_else(absent)
    }

    /// This item as a table, with any keys.
    pub fn any_fields(&self) -> Result<Fields<'_>> {
        let Value::Table(items) = &self.value else { return Err(self.mismatch("a table")) };
        Ok(Fields { table: self, items })
    }

    /// This item as a table, refusing any key that is not `known`.
    pub fn fields(&self, known: &[&str]) -> Result<Fields<'_>> {
        let fields = self.any_fields()?;
        if let Some(unknown) = fields.items.iter().find(|item| !known.contains(&item.key.as_str())) {
            let within = if self.key.is_empty() { String::new() } else { format!(" in `{}`", self.key) };
            let advice = suggest(&unknown.key, known.iter().copied());
            return Err(unknown.place.error(format!("unknown key `{}`{within}; {advice}", unknown.key)));
        }
        Ok(fields)
    }
}

pub(super) struct Fields<'a> {
    pub table: &'a Item,
    pub items: &'a [Item],
}

impl<'a> Fields<'a> {
    pub fn item(&self, key: &str) -> Option<&'a Item> {
        self.items.iter().find(|item| item.key == key)
    }

    pub fn get<T: FromItem>(&self, key: &str) -> Result<Option<T>> {
        self.item(key).map(Item::read).transpose()
    }

    pub fn or<T: FromItem>(&self, key: &str, default: T) -> Result<T> {
        Ok(self.get(key)?.unwrap_or(default))
    }

    pub fn require<T: FromItem>(&self, key: &str) -> Result<T> {
        self.get(key)?.ok_or_else(|| self.missing_key(key))
    }

    fn missing_key(&self, key: &str) -> Error {
        self.table.place.error(format!("this `{}` needs `{key}`; add it", self.table.key))
    }

    /// Refuses a table that has any of `keys`. `reason` says why they have no meaning in it.
    pub fn refuse(&self, keys: &[&str], reason: &str) -> Result<()> {
        let given = keys.iter().find_map(|key| self.item(key));
        given.map_or(Ok(()), |item| {
            Err(item.place.error(format!("`{}` has no meaning here, since {reason}; remove it", item.key)))
        })
    }

    /// The names in `group`, if any.
    pub fn groups(&self) -> Result<Vec<String>> {
        Ok(self.or("group", OneOrMore(Vec::new()))?.0)
    }

    /// The entries of `[[key]]`.
    pub fn list(&self, key: &str) -> Result<&'a [Item]> {
        match self.item(key) {
            None => Ok(&[]),
            Some(Item { value: Value::List(items), .. }) => Ok(items),
            Some(item) => Err(item.mismatch("a list of tables: write its heading in [[double brackets]]")),
        }
    }

    /// The item of the one key among `keys` that the table must have.
    pub fn one_of(&self, keys: &[&str]) -> Result<&'a Item> {
        if let [only] = keys {
            return self.item(only).ok_or_else(|| self.missing_key(only));
        }
        let mut given = keys.iter().filter_map(|key| self.item(key));
        let needs = format!("`{}` takes exactly one of `{}`", self.table.key, keys.join("`, `"));
        match (given.next(), given.next()) {
            (Some(only), None) => Ok(only),
            (Some(first), Some(second)) => {
                Err(second.place.error(format!("{needs}, but has `{}` and `{}`; remove one", first.key, second.key)))
            }
            _ => Err(self.table.place.error(format!("{needs}, but has none; add one"))),
        }
    }

    /// Gives a failed check a place: the line of the key that the check names, or else the table's line.
    pub fn locate<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|error| match error {
            Error::Invalid { name, .. } => self.item(name).unwrap_or(self.table).place.error(error),
            Error::TooLarge(_) => self.table.place.error(error),
            located => located,
        })
    }
}

impl FromItem for f64 {
    fn from_item(item: &Item) -> Result<Self> {
        match item.value {
            Value::Number(number) if (number as f32).is_finite() => Ok(number),
            _ => Err(item.mismatch("a finite number")),
        }
    }
}

impl FromItem for f32 {
    fn from_item(item: &Item) -> Result<Self> {
        item.read::<f64>().map(|number| number as f32)
    }
}

impl FromItem for u32 {
    fn from_item(item: &Item) -> Result<Self> {
        match item.value {
            Value::Number(number) if f64::from(number as u32) == number => Ok(number as u32),
            _ => Err(item.mismatch("a whole number from 0 to 4294967295")),
        }
    }
}

impl FromItem for bool {
    fn from_item(item: &Item) -> Result<Self> {
        if let Value::Bool(flag) = item.value { Ok(flag) } else { Err(item.mismatch("true or false")) }
    }
}

impl FromItem for String {
    fn from_item(item: &Item) -> Result<Self> {
        if let Value::String(text) = &item.value { Ok(text.clone()) } else { Err(item.mismatch("a name in quotes")) }
    }
}

impl<T: FromItem> FromItem for Vec<T> {
    fn from_item(item: &Item) -> Result<Self> {
        let Value::List(items) = &item.value else { return Err(item.mismatch("a list in [brackets]")) };
        items.iter().map(Item::read).collect()
    }
}

impl<T: FromItem, const N: usize> FromItem for [T; N] {
    fn from_item(item: &Item) -> Result<Self> {
        match &item.value {
            Value::List(items) if items.len() == N => item.read::<Vec<T>>()?.try_into().ok(),
            _ => None,
        }
        .ok_or_else(|| item.mismatch(&format!("a list of {N}")))
    }
}

/// A name, or a list of them.
pub(super) struct OneOrMore(pub Vec<String>);

impl FromItem for OneOrMore {
    fn from_item(item: &Item) -> Result<Self> {
        match &item.value {
            Value::String(name) => Ok(Self(vec![name.clone()])),
            Value::List(names) if !names.is_empty() => item.read().map(Self),
            _ => Err(item.mismatch("a name in quotes, or a list of them")),
        }
    }
}

/// One number for every axis, or one for each.
#[derive(Clone, Copy, Debug)]
pub(super) struct PerAxis<const N: usize>(pub [f32; N]);

impl<const N: usize> Lerp for PerAxis<N> {
    fn lerp(self, end: Self, fraction: f64) -> Self {
        Self(self.0.lerp(end.0, fraction))
    }
}

impl<const N: usize> FromItem for PerAxis<N> {
    fn from_item(item: &Item) -> Result<Self> {
        match item.value {
            Value::Number(_) => Ok(Self([item.read()?; N])),
            Value::List(_) => item.read().map(Self),
            _ => Err(item.mismatch(&format!("a number, or a list of {N}"))),
        }
    }
}

/// A bit mask of collision layers, read from one layer's number or from a list.
pub(super) struct LayerBits(pub u32);

impl FromItem for LayerBits {
    fn from_item(item: &Item) -> Result<Self> {
        let Value::List(items) = &item.value else {
            let bit = item.read::<u32>().ok().and_then(|layer| 1_u32.checked_shl(layer));
            return bit.map(Self).ok_or_else(|| item.mismatch("a layer from 0 to 31, or a list of them"));
        };
        items.iter().try_fold(0, |bits, layer| Ok(bits | layer.read::<Self>()?.0)).map(Self)
    }
}
