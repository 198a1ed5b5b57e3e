//! How a figure of error rates is drawn. None of it changes a count.

use pppc_formats::internal::{Node, one_line};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Axis, Error, Metric};

/// The options of a figure. What is left out is chosen to suit the curves.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct FigureOptions {
    /// `cer`, `ber`, or both in a list, for two panels.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[schemars(with = "OneOrMore")]
    pub y: Vec<Metric>,
    /// The horizontal axis.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub x: Option<Axis>,
    /// Its least and greatest value.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub x_range: Option<[f64; 2]>,
    /// Those of the vertical axis.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub y_range: Option<[f64; 2]>,
    /// Where the legend stands; by default in a corner that is free, or else below.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub legend: Option<Legend>,
    /// The size that it is meant for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub size: Option<FigureSize>,
    /// Vertical lines, such as the threshold of a standard.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub marks: Vec<FigureMark>,
}

/// A vertical line.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct FigureMark {
    /// Its place on the horizontal axis.
    pub x: f64,
    /// Its text in the legend.
    pub label: String,
}

#[derive(JsonSchema)]
#[serde(untagged)]
#[expect(dead_code, reason = "only its schema is used")]
enum OneOrMore {
    One(Metric),
    More(Vec<Metric>),
}

/// A place for the legend.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names say it")]
pub enum Legend {
    SouthWest,
    NorthEast,
    SouthEast,
    NorthWest,
    Below,
    None,
}

/// The width of a figure in print.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FigureSize {
    /// 15 cm, with type of 9 and 10 points.
    #[default]
    Page,
    /// 8.8 cm, one column of two, with type of 7 and 8 points.
    Column,
}

impl FigureOptions {
    /// Unless the figure `shows_rates`, its axes are fixed, and the vertical one may be linear.
    pub(super) fn read(node: &Node, shows_rates: bool) -> Result<Self, Error> {
        if let Some(key) =
            ["x", "y"].into_iter().find(|key| node.get(key).is_some() && !shows_rates)
        {
            return Err(node.error_at(key, "applies only to a figure of error rates"));
        }
        let listed = |y: &Node| y.with_value(pppc_formats::internal::Value::List(y.items().into()));
        let mut options: Self =
            node.get("y").map_or(node.clone(), |y| node.with("y", listed(y))).parse()?;
        if options.y.len() > 2 || options.y.len() == 2 && options.y[0] == options.y[1] {
            return Err(node.error_at("y", "names an error rate twice"));
        }
        for mark in &mut options.marks {
            mark.label = one_line(&mark.label);
            if mark.x.abs() > 1e4
                || options.x == Some(Axis::ChannelBer) && !(1e-30..=1.0).contains(&mark.x)
            {
                return Err(
                    node.error_at("marks", format!("{} is not on the horizontal axis", mark.x))
                );
            }
        }
        let ranges = [
            ("x_range", options.x_range, options.x == Some(Axis::ChannelBer)),
            ("y_range", options.y_range, shows_rates),
        ];
        for (key, range, is_rate) in ranges {
            let Some([low, high]) = range else { continue };
            node.require(key)?.warn_of_decimal_commas();
            let cause = if low > high {
                "is reversed: the lower value comes first"
            } else if high - low <= 1e-6 * high.abs().max(if is_rate { 0.0 } else { 1.0 }) {
                "is empty: its second value must be above its first"
            } else if is_rate && (low < 1e-30 || high > 1.0) {
                "is a range of error rates on a logarithmic axis, so it must lie from 1e-30 to 1"
            } else if low.abs().max(high.abs()) > 1e4 {
                "must lie from -10000 to 10000"
            } else {
                continue;
            };
            return Err(node.error_at(key, format!("[{low:?}, {high:?}] {cause}")));
        }
        Ok(options)
    }
}
