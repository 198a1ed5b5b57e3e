//! What an error-rate curve measures, and against what.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A kind of error rate.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Metric {
    /// The share of the frames that are wrong, which is also called FER.
    #[default]
    #[serde(alias = "fer")]
    Cer,
    /// The share of the message bits that are wrong.
    Ber,
}

impl std::fmt::Display for Metric {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(&format!("{self:?}").to_uppercase())
    }
}

/// A measure of how good the channel is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Axis {
    /// The energy of a message bit over N0, in dB.
    #[default]
    Ebn0Db,
    /// The energy of a symbol over N0, in dB.
    Esn0Db,
    /// The error rate of the signs before decoding, which on the BSC is its crossover probability.
    #[serde(alias = "crossover")]
    ChannelBer,
}
