//! A parsed document in which every value knows where it was written.

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::Error;
use crate::hints::{excerpt, missing};

/// A value with its place.
#[derive(Debug, Clone)]
pub struct Node {
    /// The value.
    pub value: Value,
    pub(super) place: Arc<Place>,
    /// How a number or a truth value was written.
    pub(super) spelling: Option<Arc<str>>,
}

/// What YAML can hold.
#[derive(Debug, Clone)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Value {
    Null,
    Bool(bool),
    Integer(i128),
    Float(f64),
    Text(String),
    List(Arc<[Node]>),
    Map(Arc<[(String, Node)]>),
}

#[derive(Debug)]
pub(super) enum Place {
    /// The root of a file, or of command-line settings if there is no text.
    Root { path: PathBuf, text: Option<String> },
    /// The entry with this number in a list, or in a map under a key.
    Child { parent: Arc<Place>, index: usize, key: Option<String> },
}

/// Names match whatever their letter case, and whether words are joined by `-`, `_` or a space.
pub fn same_name(a: &str, b: &str) -> bool {
    fn fold(name: &str) -> impl Iterator<Item = char> + '_ {
        name.trim()
            .chars()
            .flat_map(char::to_lowercase)
            .map(|c| if c == '-' || c.is_whitespace() { '_' } else { c })
    }
    fold(a).eq(fold(b))
}

impl Node {
    /// The file that this value stands in, the keys that lead to it, and its line with the text
    /// from there on.
    fn whereabouts(&self) -> (&Path, String, Option<(usize, &str)>) {
        let (mut place, mut indices, mut trail) = (&*self.place, Vec::new(), String::new());
        loop {
            match place {
                Place::Child { parent, index, key } => {
                    let step = key
                        .as_ref()
                        .map_or_else(|| format!("[{index}]"), |key| format!(".{}", excerpt(key)));
                    trail.insert_str(0, &step);
                    indices.insert(0, *index);
                    place = parent;
                }
                Place::Root { path, text } => {
                    let found =
                        text.as_deref().and_then(|text| super::places::locate(text, &indices));
                    return (path, trail.trim_start_matches('.').into(), found);
                }
            }
        }
    }

    /// An error that names this value's file, line and key.
    pub fn error(&self, cause: impl Display) -> Error {
        let (path, trail, found) = self.whereabouts();
        let cause = if trail.is_empty() { cause.to_string() } else { format!("{trail}: {cause}") };
        match found {
            Some((line, _)) => Error::at_line(path, line, cause),
            None => Error::in_file(path, cause),
        }
    }

    /// A warning that names this value's file, line and key.
    pub fn warn(&self, cause: impl Display) {
        log::warn!("{}", self.error(cause));
    }

    /// Warns if this list of numbers looks like one with decimal commas, such as `[1,5, 2,0]`.
    pub fn warn_of_decimal_commas(&self) {
        let items = self.items();
        let numbers: Vec<f64> = items.iter().filter_map(|item| item.parse().ok()).collect();
        if items.len() < 2
            || numbers.len() < items.len()
            || numbers.iter().any(|n| n.fract() != 0.0)
        {
            return;
        }
        let Some((_, text)) = items[0].whereabouts().2 else { return };
        let list = text.split(']').next().unwrap_or("");
        let is_tight = |after: &&str| after.starts_with(|c: char| c.is_ascii_digit());
        let tight = list.split(',').skip(1).take(items.len() - 1).filter(is_tight).count();
        let is_bracketed =
            list.matches(',').count() + 1 >= items.len() && !list.contains([':', '{']);
        // `[1,2,3]` is how some people type, but `[1,5]` and `[1,5,2,0]` are no such series.
        let is_series = match numbers[..] {
            [first, second] => second - first == 1.0 || second == first,
            _ => numbers.is_sorted() || numbers.len() % 2 == 1,
        };
        if is_bracketed && tight > 0 && (tight < items.len() - 1 || !is_series) {
            self.warn(format!(
                "`[{}]` looks like decimal commas, but is read as the {} numbers {numbers:?}; \
                 write decimal points, or a space after every comma",
                excerpt(list.trim()),
                items.len()
            ));
        }
    }

    /// This value as a program would write it, whatever its spelling: 0.50 becomes 0.5.
    pub fn normalised(&self) -> Self {
        Self { spelling: None, ..self.clone() }
    }

    /// The error placed at a key of this map if it is there, and otherwise at the map.
    pub fn error_at(&self, key: &str, cause: impl Display) -> Error {
        self.get(key).unwrap_or(self).error(cause)
    }

    /// A path that is relative to the file in which this value stands. It must exist.
    pub fn path(&self) -> Result<PathBuf, Error> {
        let mut place = &*self.place;
        let folder = loop {
            match place {
                Place::Child { parent, .. } => place = parent,
                Place::Root { path, .. } => break path.parent().unwrap_or(Path::new("")),
            }
        };
        let path = folder.join(self.parse::<String>()?.replace('\\', "/"));
        match path.exists() && !path.is_dir() {
            true => Ok(path),
            false => Err(self.error(format!(
                "there is no file {}; a path starts from the folder of the file that names it",
                path.display()
            ))),
        }
    }

    /// The path that this value names, if it is text.
    pub(crate) fn file(&self) -> Result<Option<PathBuf>, Error> {
        matches!(self.value, Value::Text(_)).then(|| self.path()).transpose()
    }

    /// Whether two nodes were written at the same place, and neither has been changed since.
    pub fn is_same(&self, other: &Self) -> bool {
        let entries =
            |node: &Self| if let Value::Map(all) = &node.value { Some(all.as_ptr()) } else { None };
        Arc::ptr_eq(&self.place, &other.place) && entries(self) == entries(other)
    }

    /// Whether two maps hold equal plain values, and lists that are one and the same.
    pub fn has_same_entries(&self, other: &Self) -> bool {
        let is_same = |((a, first), (b, second)): (&(String, Self), &(String, Self))| {
            a == b
                && match (&first.value, &second.value) {
                    (Value::List(first), Value::List(second)) => Arc::ptr_eq(first, second),
                    _ => first.parse::<String>().is_ok_and(|text| second.parse() == Ok(text)),
                }
        };
        let (ours, theirs) = (self.entries(), other.entries());
        !ours.is_empty() && ours.len() == theirs.len() && ours.iter().zip(theirs).all(is_same)
    }

    /// This place with another value.
    pub fn with_value(&self, value: Value) -> Self {
        Self { value, place: self.place.clone(), spelling: None }
    }

    /// The entries of a map; none for any other value.
    pub fn entries(&self) -> &[(String, Node)] {
        if let Value::Map(entries) = &self.value { entries } else { &[] }
    }

    /// The items of a list; any other value counts as a list of one.
    pub fn items(&self) -> &[Node] {
        if let Value::List(items) = &self.value { items } else { std::slice::from_ref(self) }
    }

    /// The value under a key, unless it is left empty.
    pub fn get(&self, key: &str) -> Option<&Node> {
        let entry = self.entries().iter().find(|(name, _)| same_name(name, key));
        entry.map(|(_, node)| node).filter(|node| !matches!(node.value, Value::Null))
    }

    /// The value under a key, which must be there.
    pub fn require(&self, key: &str) -> Result<&Node, Error> {
        self.needs(key, self.get(key))
    }

    /// The same for a value that was read from this map already.
    pub fn needs<T>(&self, key: &str, value: Option<T>) -> Result<T, Error> {
        value.ok_or_else(|| self.error(missing(key)))
    }

    /// This place with other entries.
    pub fn with_entries(&self, entries: impl IntoIterator<Item = (String, Node)>) -> Self {
        self.with_value(Value::Map(entries.into_iter().collect()))
    }

    /// This map with only the keys that `keep` accepts.
    pub fn filtered(&self, keep: impl Fn(&str) -> bool) -> Self {
        self.with_entries(self.entries().iter().filter(|(key, _)| keep(key)).cloned())
    }

    /// This map with a key added or replaced.
    pub fn with(&self, key: &str, value: Node) -> Self {
        let others = self.entries().iter().filter(|(name, _)| !same_name(name, key)).cloned();
        self.with_entries(others.chain([(key.into(), value)]))
    }
}
