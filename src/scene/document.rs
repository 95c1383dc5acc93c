//! A TOML file as a tree that remembers where each value came from, and `--set` overrides on it.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::error::{Place, Result, suggest};

#[derive(Clone, Debug)]
pub(super) enum Value {
    Number(f64),
    Bool(bool),
    String(String),
    List(Vec<Item>),
    Table(Vec<Item>),
}

#[derive(Clone, Debug)]
pub(super) struct Item {
    /// The value's key. An entry of a list has the list's key.
    pub key: String,
    pub value: Value,
    pub place: Place,
    /// Where the value is a pattern file's path: the overrides that reach into that file, for when it is read.
    pub overrides: Vec<Override>,
}

/// A `--set`, or the part of it that is left for another file.
#[derive(Clone, Debug)]
pub(super) struct Override {
    /// The keys and indices that lead to the value.
    pub steps: Vec<String>,
    pub value: Item,
}

impl Item {
    pub fn parse(text: &str, file: &Place) -> Result<Self> {
        let line_starts: Vec<usize> = text.match_indices('\n').map(|(offset, _)| offset + 1).collect();
        let locate = |offset: usize| file.on_line(1 + line_starts.partition_point(|&start| start <= offset));
        let table = DeTable::parse(text).map_err(|error| {
            let place = error.span().map_or_else(|| file.clone(), |span| locate(span.start));
            let line = place.line.and_then(|line| text.lines().nth(line - 1)).unwrap_or_default();
            let excerpt: String = line.trim().chars().take(80).collect();
            let advice = if line.contains('\\') { "; put a path with backslashes in single quotes" } else { "" };
            place.error(format!("`{excerpt}` is not valid TOML: {}{advice}", error.message()))
        })?;
        let root = convert("", &Spanned::new(0..0, DeValue::Table(table.into_inner())), &locate);
        Ok(Self { place: file.clone(), ..root })
    }

    pub fn new(key: &str, value: Value, place: &Place) -> Self {
        Self { key: key.into(), value, place: place.clone(), overrides: Vec::new() }
    }

    /// Applies `dotted.path=value`. Missing tables are made, and the index just past a list's end adds to it.
    /// A list's entry may also be given by its `name`.
    pub fn set(&mut self, assignment: &str) -> Result<()> {
        let place = Place::whole(format!("--set {assignment}"));
        let Some((path, text)) = assignment.split_once('=') else {
            return Err(place.error("this needs the form KEY=VALUE, such as solver.substeps=4"));
        };
        let text = text.trim();
        let value = match DeValue::parse(text) {
            Ok(value) => convert("", &value, &|_| place.clone()),
            Err(error) if text.starts_with(['[', '{', '"', '\'']) => {
                return Err(place.error(format!("the value is not valid TOML: {}", error.message())));
            }
            Err(_) => Item::new("", Value::String(text.into()), &place),
        };
        self.apply(&Override { steps: path.split('.').map(|step| step.trim().into()).collect(), value })
    }

    pub fn apply(&mut self, Override { steps, value }: &Override) -> Result<()> {
        let mut item = self;
        for depth in 0..steps.len() {
            if item.key == "pattern" && matches!(item.value, Value::String(_)) {
                item.overrides.push(Override { steps: steps[depth..].into(), value: value.clone() });
                return Ok(());
            }
            item = item.child(&steps[depth..], &value.place)?;
        }
        *item = value.with_key(&item.key);
        Ok(())
    }

    pub fn with_key(&self, key: &str) -> Self {
        let value = match &self.value {
            Value::List(items) => Value::List(items.iter().map(|item| item.with_key(key)).collect()),
            other => other.clone(),
        };
        Self::new(key, value, &self.place)
    }

    /// The item at a dotted path, which is made if it is missing.
    pub fn at(&mut self, path: &str, place: &Place) -> Result<&mut Self> {
        let steps: Vec<&str> = path.split('.').map(str::trim).collect();
        (0..steps.len()).try_fold(self, |item, depth| item.child(&steps[depth..], place))
    }

    /// The `name` of a table such as a panel.
    fn name(&self) -> Option<&str> {
        let Value::Table(items) = &self.value else { return None };
        match &items.iter().find(|item| item.key == "name")?.value {
            Value::String(name) => Some(name),
            _ => None,
        }
    }

    /// Takes the first of `steps`. The next one says whether a missing child is to be a list or a table.
    fn child(&mut self, steps: &[impl AsRef<str>], place: &Place) -> Result<&mut Self> {
        let step = steps[0].as_ref();
        let next_is_index = steps.get(1).is_some_and(|next| next.as_ref().parse::<usize>().is_ok());
        let empty = if next_is_index { Value::List(Vec::new()) } else { Value::Table(Vec::new()) };
        // A fabric's name becomes `{ base = name }`, so that an override can change one of the fabric's numbers.
        if self.key == "fabric" && matches!(self.value, Value::String(_)) {
            self.value = Value::Table(vec![Item { key: "base".into(), ..self.clone() }]);
        }
        let key = &self.key;
        let (items, index, child_key) = match &mut self.value {
            Value::Table(items) => {
                let index = items.iter().position(|item| item.key == step).unwrap_or(items.len());
                (items, index, step)
            }
            Value::List(items) => {
                match step.parse().ok().or_else(|| items.iter().position(|item| item.name() == Some(step))) {
                    Some(index) if index <= items.len() => (items, index, key.as_str()),
                    None if items.iter().any(|item| item.name().is_some()) => {
                        let advice = suggest(step, items.iter().filter_map(Item::name));
                        return Err(place.error(format!("no `{key}` has the name `{step}`; {advice}")));
                    }
                    _ => {
                        let cause = format!(
                            "`{key}` is a list of {0}, so it has no `{step}`; use an index from 0 to {0}, which adds one, or set it whole",
                            items.len()
                        );
                        return Err(place.error(cause));
                    }
                }
            }
            _ => return Err(place.error(format!("`{key}` is a single value, so it has no `{step}`; set it whole"))),
        };
        if index == items.len() {
            items.push(Item::new(child_key, empty, place));
        }
        Ok(&mut items[index])
    }
}

fn convert(key: &str, parsed: &Spanned<DeValue<'_>>, locate: &dyn Fn(usize) -> Place) -> Item {
    let value = match parsed.get_ref() {
        DeValue::String(text) => Value::String(text.to_string()),
        DeValue::Integer(number) => Value::Number(
            i128::from_str_radix(number.as_str(), number.radix()).map_or(f64::INFINITY, |whole| whole as f64),
        ),
        DeValue::Float(number) => Value::Number(number.as_str().parse().unwrap_or(f64::NAN)),
        DeValue::Boolean(flag) => Value::Bool(*flag),
        DeValue::Datetime(date) => Value::String(date.to_string()),
        DeValue::Array(items) => Value::List(items.iter().map(|item| convert(key, item, locate)).collect()),
        DeValue::Table(items) => {
            Value::Table(items.iter().map(|(key, item)| convert(key.get_ref(), item, locate)).collect())
        }
    };
    Item::new(key, value, &locate(parsed.span().start))
}
