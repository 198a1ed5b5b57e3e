//! The text that Octave's `save` writes by default.

use super::numbers::Numbers;
use super::variables::MAX_DEPTH;
use super::{Array, CheckShape, Parsed, Shape, Variable, chosen, damaged};

pub(super) fn is_saved_text(bytes: &[u8]) -> bool {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(4096)]);
    start.contains("# name: ") && start.contains("\n# type: ")
}

pub(super) fn array(text: &str, wanted: Option<&str>, check: CheckShape<'_>) -> Parsed<Array> {
    let mut variables = Vec::new();
    // The structs and cells around the section in hand, each with the members that are still to come.
    let mut containers: Vec<(&str, usize)> = Vec::new();
    for section in text.split("# name: ").skip(1) {
        while containers.pop_if(|(_, members)| *members == 0).is_some() {}
        if let Some((_, members)) = containers.last_mut() {
            *members -= 1;
        }
        let name = section.lines().next().unwrap_or("").trim();
        let kind = field(section, "type").unwrap_or("").trim_start_matches("global ");
        if kind.ends_with("matrix") {
            let path: Vec<&str> = containers.iter().map(|(name, _)| *name).chain([name]).collect();
            variables.push(Variable::new(path.join("."), (section, kind)));
        } else if containers.len() < MAX_DEPTH && kind.ends_with("struct") {
            containers.push((name, size(section, "length").unwrap_or(0)));
        } else if containers.len() < MAX_DEPTH && kind == "cell" {
            containers.push((name, shape_of(section).map_or(0, Shape::entries)));
        }
    }
    let (section, kind) = chosen(variables, wanted)?;
    matrix(section, kind, check)
}

fn field<'a>(section: &'a str, key: &str) -> Option<&'a str> {
    section.lines().find_map(|line| {
        Some(line.strip_prefix("# ")?.strip_prefix(key)?.strip_prefix(':')?.trim())
    })
}

fn size(section: &str, key: &str) -> Option<usize> {
    field(section, key)?.parse().ok()
}

fn shape_of(section: &str) -> Option<Shape> {
    Some(Shape { rows: size(section, "rows")?, columns: size(section, "columns")? })
}

fn matrix(section: &str, kind: &str, check: CheckShape<'_>) -> Parsed<Array> {
    if ["complex", "diagonal", "permutation"].iter().any(|other| kind.contains(other)) {
        return Err(format!("holds a {}; save `full(real(H))`", crate::hints::excerpt(kind)));
    }
    let lines = section.lines().skip(1).filter(|line| !line.starts_with('#'));
    let number =
        |word: &str| word.parse().map_err(|_| damaged(format!("`{word}` is not a number")));
    let mut numbers = lines.flat_map(str::split_whitespace).map(number);
    let (shape, by_column) = match shape_of(section) {
        Some(shape) => (shape, false),
        None if size(section, "ndims") == Some(2) => {
            let mut next =
                || numbers.next().unwrap_or_else(|| Err(damaged("a matrix lacks its sizes")));
            (Shape::stated(next()?, next()?)?, true)
        }
        None => return Err("holds an array that is no matrix".into()),
    };
    check(shape)?;
    let values = numbers.collect::<Parsed<Vec<f64>>>()?;
    if !kind.starts_with("sparse") {
        return Array::dense(shape, Numbers::Parsed(values), by_column);
    }
    let (triples, rest) = values.as_chunks();
    if !rest.is_empty() || size(section, "nnz") != Some(triples.len()) {
        return Err(damaged("a sparse matrix lacks entries"));
    }
    Array::sparse(shape, 1.0, triples.iter().copied())
}
