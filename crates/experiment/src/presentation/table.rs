//! What `table.tex` shows. None of it changes a count.

use pppc_formats::internal::Node;
use pppc_formats::{Error, Metric};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::target::Target;

/// The table has a row for each curve. What is left out is chosen to suit the curves.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct TableOptions {
    /// The columns after the curve's label.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub columns: Vec<Quantity>,
    /// The error rate at which they are read off.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at: Option<Target>,
}

/// A number that a curve has.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Quantity {
    /// Message bits over code bits.
    Rate,
    /// Parity bits over message bits.
    Overhead,
    /// The bits that its decoder holds.
    Latency,
    /// How often a word is decoded at the target.
    Decodings,
    /// The Eb/N0 at the target.
    Ebn0Db,
    /// The net coding gain at a target BER.
    #[serde(alias = "net_coding_gain")]
    NetCodingGainDb,
    /// How far the Eb/N0 at the target is above the capacity limit.
    #[serde(alias = "gap")]
    GapDb,
    /// The time that one core takes for a frame at the target.
    Seconds,
}

/// Checks the key `at` of a node that shows these quantities.
pub(super) fn check_target(
    target: Option<Target>,
    quantities: &[Quantity],
    node: &Node,
) -> Result<(), Error> {
    let Some(target) = target else { return Ok(()) };
    if let Some(cause) = target.fault() {
        return Err(node.error_at("at", cause));
    }
    if target.metric() != Metric::Ber && quantities.contains(&Quantity::NetCodingGainDb) {
        return Err(node.error_at("at", "the net coding gain is defined at a `ber`"));
    }
    Ok(())
}

impl TableOptions {
    /// The same, with this target if it has none.
    pub fn or_at(self, target: Option<Target>) -> Self {
        Self { at: self.at.or(target), ..self }
    }

    pub(crate) fn read(node: &Node) -> Result<Self, Error> {
        let options: Self = node.parse()?;
        let columns = &options.columns;
        for (index, column) in columns.iter().enumerate() {
            if columns[..index].contains(column) {
                return Err(node.error_at("columns", "names a column twice"));
            }
        }
        check_target(options.at, columns, node)?;
        Ok(options)
    }
}
