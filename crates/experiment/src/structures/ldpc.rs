//! `ldpc`, from a standard, a matrix or a table of addresses.

use pppc_formats::internal::{Node, NumberLines, OrFile, SparseMatrix, Unparsed};
use pppc_iterative::{IterativeError, Structure};
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::json;

use super::{MakeStructure, StructureKeys, placed};
use crate::Error;

#[derive(Deserialize, JsonSchema)]
enum Standard {
    #[serde(rename = "5g")]
    FiveG,
}

type Rows = Option<Unparsed<OrFile<Vec<serde_json::Value>>>>;

/// An LDPC code, which needs no `code`. It is given by one of `standard`, `parity_check`, `addresses` and `checks`.
#[derive(Deserialize, JsonSchema)]
pub(super) struct Ldpc {
    standard: Option<Standard>,
    /// An alist, a .qc file, or any matrix.
    parity_check: Rows,
    /// A table of DVB-S2: a line of addresses for each 360 message bits.
    addresses: Rows,
    /// A line for each check, which lists its columns from 0.
    checks: Rows,
    /// The bits that 5G sends, or the columns under `addresses` and `checks`.
    length: Option<usize>,
    /// The message bits of 5G.
    dimension: Option<usize>,
    /// The columns that are not sent, from 0.
    punctured: Option<Vec<usize>>,
    /// Whether each column of `parity_check` is a check.
    transpose: Option<bool>,
    /// Its name in a file that holds several matrices.
    variable: Option<String>,
}

fn as_text<T: ToString>(lines: &[Vec<T>]) -> Vec<String> {
    lines.iter().map(|line| Vec::from_iter(line.iter().map(T::to_string)).join(" ")).collect()
}

fn listed_checks(lines: &[Vec<usize>]) -> Result<Vec<Vec<u32>>, IterativeError> {
    let mut checks = Vec::new();
    for (word, line) in lines.iter().enumerate() {
        let narrow = |&column: &usize| {
            u32::try_from(column).map_err(|_| IterativeError::Word {
                word,
                cause: format!("column {column} is out of range"),
            })
        };
        checks.push(line.iter().map(narrow).collect::<Result<_, _>>()?);
    }
    Ok(checks)
}

impl StructureKeys for Ldpc {
    fn read(keys: &Node) -> Result<(serde_json::Value, MakeStructure), Error> {
        let Self {
            standard,
            parity_check,
            addresses,
            checks,
            length,
            dimension,
            punctured,
            transpose,
            variable,
        } = keys.parse()?;
        let only = |allowed: &[&str]| match keys.entries().iter().find(|(key, _)| {
            keys.get(key).is_some()
                && !allowed.iter().any(|name| pppc_formats::internal::same_name(key, name))
        }) {
            Some((_, node)) => Err(node.error(format!("does not go with `{}`", allowed[0]))),
            None => Ok(()),
        };
        let mut punctured = punctured.unwrap_or_default();
        let (mut description, structure) = if standard.is_some() {
            only(&["standard", "length", "dimension"])?;
            let (length, dimension) =
                (keys.needs("length", length)?, keys.needs("dimension", dimension)?);
            let structure =
                Structure::ldpc_5g(length, dimension).map_err(|error| keys.error(error))?;
            (json!({"standard": "5g", "length": length, "dimension": dimension}), structure)
        } else if let Some(given) = parity_check {
            only(&["parity_check", "punctured", "transpose", "variable"])?;
            let matrix = SparseMatrix::read(&given, variable.as_deref())?;
            let SparseMatrix { mut rows, columns, punctured: marked } =
                if transpose == Some(true) { matrix.transposed() } else { matrix };
            punctured.extend(marked);
            rows.retain(|row| !row.is_empty());
            let name = given.parse::<String>().map_or(String::new(), |name| format!("{name}: "));
            let structure = Structure::ldpc(&rows, columns, &punctured)
                .map_err(|error| given.error(format!("{name}{error}")))?;
            (json!({"checks": as_text(&rows), "length": columns}), structure)
        } else {
            let key = if addresses.is_some() { "addresses" } else { "checks" };
            let given = addresses.or(checks).ok_or_else(|| {
                keys.error("an LDPC code needs `standard: 5g`, `parity_check` or `addresses`")
            })?;
            only(&[key, "length", "punctured"])?;
            let (table, length) = (NumberLines::read(&given)?, keys.needs("length", length)?);
            let rows = match key {
                "addresses" => Structure::dvb_s2_checks(&table.lines, length)
                    .map_err(|error| placed(&table, error))?,
                _ => listed_checks(&table.lines).map_err(|error| placed(&table, error))?,
            };
            let structure =
                Structure::ldpc(&rows, length, &punctured).map_err(|error| match error {
                    IterativeError::Word { .. } if key == "checks" => placed(&table, error),
                    _ => keys.error(error),
                })?;
            (json!({key: as_text(&table.lines), "length": length}), structure)
        };
        if !punctured.is_empty() {
            description["punctured"] = json!(punctured);
        }
        Ok((
            description,
            MakeStructure {
                takes_codes: false,
                ..MakeStructure::new(move |_| Ok(structure.clone()))
            },
        ))
    }
}
