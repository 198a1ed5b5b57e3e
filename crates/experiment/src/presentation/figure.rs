//! How a figure of error rates is drawn. None of it changes a count.

use pppc_formats::internal::{Node, Value, one_line, same_name};
use pppc_formats::{Axis, Error, Metric};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::axis_label::AxisLabel;
use super::table::{Quantity, check_target};
use crate::target::Target;

/// No range and no mark lies further from 0 than this.
const MAX_COORDINATE: f64 = 1e4;
/// The lowest error rate on a logarithmic axis.
const MIN_RATE: f64 = 1e-30;

/// The options of a figure. What is left out is chosen to suit the curves.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct FigureOptions {
    /// `cer`, `ber`, or both in a list, for two panels. With `at`, it is `ebn0_db` or `net_coding_gain_db`. `alpha` draws the trained factors, and `threshold_db` the thresholds.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[schemars(with = "OneOrMore")]
    pub y: Vec<Metric>,
    /// The horizontal axis: `ebn0_db`, `esn0_db`, `channel_ber`, `decodings`, `seconds`, or a setting such as `list_size`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(with = "Option<String>")]
    pub x: Option<Axis>,
    /// What a manifest's `x` names if that is no [`Axis`]: `decodings`, `seconds`, or a setting.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub x_parameter: Option<String>,
    /// What a manifest's `y` names if that is no error rate.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub y_quantity: Option<Quantity>,
    /// What a manifest's `y` names if that is a column of another table: `alpha` or `threshold_db`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub y_column: Option<String>,
    /// The error rate at which `y_quantity` is read off.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at: Option<Target>,
    /// Its least and greatest value.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub x_range: Option<[f64; 2]>,
    /// Those of the vertical axis.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub y_range: Option<[f64; 2]>,
    /// The text below the horizontal axis.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub x_label: Option<AxisLabel>,
    /// The text beside the vertical axis, or a list with one for each panel.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[schemars(with = "OneOrMoreLabels")]
    pub y_label: Vec<AxisLabel>,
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
    AtTarget(Quantity),
    Column(ColumnName),
}

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
enum ColumnName {
    Alpha,
    #[serde(alias = "threshold")]
    ThresholdDb,
}

#[derive(JsonSchema)]
#[serde(untagged)]
#[expect(dead_code, reason = "only its schema is used")]
enum OneOrMoreLabels {
    One(AxisLabel),
    More(Vec<AxisLabel>),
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
    /// The names that `x` may have, beside those of settings.
    pub const X_NAMES: [&str; 5] = ["ebn0_db", "esn0_db", "channel_ber", "decodings", "seconds"];

    /// Whether the horizontal axis is the work of decoding.
    pub fn is_over_decodings(&self) -> bool {
        self.x_parameter.as_ref().is_some_and(|key| same_name(key, "decodings"))
    }

    /// Unless the figure `shows_rates`, its axes are fixed, and the vertical one may be linear.
    pub(crate) fn read(node: &Node, shows_rates: bool) -> Result<Self, Error> {
        for key in ["x", "y"] {
            if !shows_rates && node.get(key).is_some() {
                return Err(node.error_at(key, "applies only to a figure of error rates"));
            }
        }

        let node = &with_keys_of_fields(node);
        let mut options = Self::parse_without_labels(node)?;
        let repeats_a_rate = match options.y[..] {
            [] | [_] => false,
            [first, second] => first == second,
            _ => true,
        };
        if repeats_a_rate {
            return Err(node.error_at("y", "names an error rate twice"));
        }

        options.read_labels(node)?;
        check_target(options.at, options.y_quantity.as_slice(), node)?;
        options.check_y_quantity(node)?;
        options.read_y_column(node)?;

        let x_is_rate = options.x == Some(Axis::ChannelBer);
        for mark in &mut options.marks {
            mark.label = one_line(&mark.label);
            let is_no_rate = !(MIN_RATE..=1.0).contains(&mark.x);
            if mark.x.abs() > MAX_COORDINATE || (x_is_rate && is_no_rate) {
                let cause = format!("{} is not on the horizontal axis", mark.x);
                return Err(node.error_at("marks", cause));
            }
        }

        let y_is_rate = shows_rates && options.y_quantity.is_none() && options.y_column.is_none();
        check_range(node, "x_range", options.x_range, x_is_rate)?;
        check_range(node, "y_range", options.y_range, y_is_rate)?;
        Ok(options)
    }

    /// A single `y` counts as a list of one.
    fn parse_without_labels(node: &Node) -> Result<Self, Error> {
        if !matches!(node.value, Value::Map(_)) {
            return node.parse();
        }

        let mut keys =
            node.filtered(|key| !same_name(key, "x_label") && !same_name(key, "y_label"));
        if let Some(y) = node.get("y") {
            keys = keys.with("y", y.with_value(Value::List(y.items().into())));
        }
        keys.parse()
    }

    fn read_labels(&mut self, node: &Node) -> Result<(), Error> {
        if let Some(label) = node.get("x_label") {
            self.x_label = Some(AxisLabel::read(label)?);
        }

        let Some(labels) = node.get("y_label") else { return Ok(()) };
        let panels = self.y.len().max(1);
        if labels.items().len() != panels {
            let cause = format!("needs one label for each panel, and the figure has {panels}");
            return Err(labels.error(cause));
        }
        self.y_label = labels.items().iter().map(AxisLabel::read).collect::<Result<_, _>>()?;
        Ok(())
    }

    fn read_y_column(&mut self, node: &Node) -> Result<(), Error> {
        let Some(given) = node.get("y_column") else { return Ok(()) };
        let column: ColumnName = given.parse()?;
        self.y_column = serde_json::json!(column).as_str().map(String::from);

        let cause = match column {
            ColumnName::Alpha if self.x.is_some() || self.x_parameter.is_some() => {
                "factors are drawn over the half iterations, so `x` must be left out"
            }
            ColumnName::ThresholdDb if self.x.is_some() => {
                "thresholds are drawn over a setting such as `list_size`, or without any `x`"
            }
            _ => return Ok(()),
        };
        Err(given.error(cause))
    }

    /// A `y` that is no error rate is read off at a target, and drawn over a parameter. A target has
    /// no use without such a `y`.
    fn check_y_quantity(&self, node: &Node) -> Result<(), Error> {
        let cause = match self.y_quantity {
            None if self.at.is_none() => return Ok(()),
            Some(Quantity::Ebn0Db | Quantity::NetCodingGainDb) => {
                if self.at.is_some() && self.x_parameter.is_some() {
                    return Ok(());
                }
                "this `y` needs a target, such as `at: {ber: 1e-5}`, and an `x` that is \
                 `decodings`, `seconds` or a setting"
            }
            _ => {
                "`y` is `cer` or `ber`, or with a target under `at` it is `ebn0_db` or \
                 `net_coding_gain_db`"
            }
        };
        Err(node.error(cause))
    }
}

/// Moves an `x` that is no [`Axis`] to the key `x_parameter`, and a `y` that is no error rate to
/// `y_quantity` or `y_column`. The name of an axis thus wins over a setting of the same name.
fn with_keys_of_fields(node: &Node) -> Node {
    let mut moved = node.clone();
    if let Some(x) = node.get("x")
        && x.parse::<Axis>().is_err()
    {
        moved = moved.filtered(|key| !same_name(key, "x")).with("x_parameter", x.clone());
    }
    let Some([y]) = node.get("y").map(Node::items) else { return moved };
    let field = if y.parse::<Quantity>().is_ok() {
        "y_quantity"
    } else if y.parse::<ColumnName>().is_ok() {
        "y_column"
    } else {
        return moved;
    };
    moved.filtered(|key| !same_name(key, "y")).with(field, y.clone())
}

/// Checks the range under `key`, if there is one. An axis that `is_rate` is logarithmic.
fn check_range(
    node: &Node,
    key: &str,
    range: Option<[f64; 2]>,
    is_rate: bool,
) -> Result<(), Error> {
    let Some([low, high]) = range else { return Ok(()) };
    node.require(key)?.warn_of_decimal_commas();

    let scale = if is_rate { high.abs() } else { high.abs().max(1.0) };
    let cause = if low > high {
        "is reversed: the lower value comes first"
    } else if high - low <= 1e-6 * scale {
        "is empty: its second value must be above its first"
    } else if is_rate && (low < MIN_RATE || high > 1.0) {
        "is a range of error rates on a logarithmic axis, so it must lie from 1e-30 to 1"
    } else if low.abs().max(high.abs()) > MAX_COORDINATE {
        "must lie from -10000 to 10000"
    } else {
        return Ok(());
    };
    Err(node.error_at(key, format!("[{low:?}, {high:?}] {cause}")))
}
