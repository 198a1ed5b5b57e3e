//! The text that Octave's `save` writes by default.

use super::{Array, Parsed, Variables, damaged};

pub(super) fn is_saved_text(bytes: &[u8]) -> bool {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(4096)]);
    start.contains("# name: ") && start.contains("\n# type: ")
}

pub(super) fn variables(text: &str) -> Variables {
    let variable = |section: &str| {
        let name = section.lines().next()?.trim().to_owned();
        let kind = field(section, "type")?.trim_start_matches("global ");
        kind.ends_with("matrix").then(|| (name, array(section, kind)))
    };
    text.split("# name: ").skip(1).filter_map(variable).collect()
}

fn field<'a>(section: &'a str, key: &str) -> Option<&'a str> {
    section.lines().find_map(|line| {
        Some(line.strip_prefix("# ")?.strip_prefix(key)?.strip_prefix(':')?.trim())
    })
}

fn array(section: &str, kind: &str) -> Parsed<Array> {
    if ["complex", "diagonal", "permutation"].iter().any(|other| kind.contains(other)) {
        return Err(format!("holds a {}; save `full(real(H))`", crate::hints::excerpt(kind)));
    }
    let words = section
        .lines()
        .skip(1)
        .filter(|line| !line.starts_with('#'))
        .flat_map(str::split_whitespace);
    let number =
        |word: &str| word.parse().map_err(|_| damaged(format!("`{word}` is not a number")));
    let values = words.map(number).collect::<Parsed<Vec<f64>>>()?;
    let size = |key| field(section, key).and_then(|size| size.parse::<u32>().ok());
    match (size("rows").zip(size("columns")), &values[..]) {
        (Some((rows, columns)), _) if kind.starts_with("sparse") => {
            let (triples, rest) = values.as_chunks();
            if !rest.is_empty() || size("nnz") != Some(triples.len() as u32) {
                return Err(damaged("a sparse matrix lacks entries"));
            }
            Array::sparse([rows.into(), columns.into()], 1.0, triples.iter().copied())
        }
        (Some((rows, columns)), _) => {
            Array::dense((rows as usize, columns as usize), &values, false)
        }
        (None, [rows, columns, values @ ..]) if size("ndims") == Some(2) => {
            Array::dense((*rows as usize, *columns as usize), values, true)
        }
        _ => Err("holds an array that is no matrix".into()),
    }
}
