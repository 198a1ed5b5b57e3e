//! A curve's `scaling`, in each of its forms.

use pppc_formats::internal::{Node, Value};
use pppc_formats::{Error, FactorLists};
use pppc_iterative::{Factors, IterativeError, Scaling};
use serde::Serialize;

use crate::manifest::file::{FactorFile, MeanOf, PyndiahLists, ScalingName, TwoFactors};
use crate::manifest::values;

#[derive(Clone, PartialEq, Serialize)]
#[serde(untagged)]
pub(super) enum ScalingSetting {
    Named(ScalingName),
    Constant(f64),
    Listed(Vec<f64>),
    ByDirection {
        rows: Vec<f64>,
        columns: Vec<f64>,
    },
    WithSigns {
        alpha: Vec<f64>,
        alpha_sign_only: Vec<f64>,
    },
    /// A list that is left out is Pyndiah's own.
    Pyndiah {
        alpha: Option<Vec<f64>>,
        beta: Option<Vec<f64>>,
        #[serde(skip_serializing_if = "is_soft")]
        mean: MeanOf,
    },
}

fn is_soft(mean: &MeanOf) -> bool {
    *mean == MeanOf::Soft
}

impl ScalingSetting {
    pub(super) const GMI: Self = Self::Named(ScalingName::Gmi);
    pub(super) const HARD: Self = Self::Named(ScalingName::Hard);

    pub(super) fn read(node: &Node) -> Result<Self, Error> {
        let setting = match &node.value {
            Value::Text(_) if node.parse::<f64>().is_err() => Self::Named(node.parse()?),
            Value::Map(_) if values::has_directions(node) => {
                // Both are read before either is refused, so that both can warn.
                let [rows, columns] = values::per_direction(node)?.each_ref().map(read_factors);
                Self::ByDirection { rows: rows?, columns: columns? }
            }
            Value::Map(_) if node.get("file").is_some() => Self::read_file(node)?,
            Value::Map(_) if node.get("alpha_sign_only").is_some() => {
                let keys: TwoFactors = node.parse()?;
                let alpha = read_factors(&keys.alpha)?;
                Self::WithSigns { alpha, alpha_sign_only: read_factors(&keys.alpha_sign_only)? }
            }
            Value::Map(_) => {
                let PyndiahLists { alpha, beta, mean } = node.parse()?;
                for (_, list) in node.entries() {
                    list.warn_of_decimal_commas();
                }
                Self::Pyndiah { alpha, beta, mean: mean.unwrap_or(MeanOf::Soft) }
            }
            _ => Self::plain(read_factors(node)?),
        };
        setting.fixed().map_err(|error| node.error(error))?;
        Ok(setting)
    }

    fn plain(factors: Vec<f64>) -> Self {
        match factors[..] {
            [constant] => Self::Constant(constant),
            _ => Self::Listed(factors),
        }
    }

    /// The factors themselves are kept, so that the resolved manifest needs no file.
    fn read_file(node: &Node) -> Result<Self, Error> {
        let FactorFile { file, curve, ebn0_db } = node.parse()?;
        let FactorLists { alpha, alpha_sign_only, .. } =
            FactorLists::read(&file.path()?, curve.as_deref(), ebn0_db)
                .map_err(|error| node.error(error))?;
        if alpha == alpha_sign_only {
            Ok(Self::plain(alpha))
        } else {
            Ok(Self::WithSigns { alpha, alpha_sign_only })
        }
    }

    /// The schedule of factors, unless it is to be trained.
    pub(super) fn fixed(&self) -> Result<Option<Scaling>, IterativeError> {
        let scaling = match self {
            Self::Named(ScalingName::Gmi) => return Ok(None),
            Self::Named(ScalingName::Hard) => Scaling::hard(),
            Self::Named(ScalingName::Heuristic) => Scaling::heuristic(),
            Self::Named(ScalingName::Pyndiah) => {
                Scaling::pyndiah(&Scaling::PYNDIAH_ALPHA, &Scaling::PYNDIAH_BETA)?
            }
            Self::Constant(factor) => Scaling::listed(&[*factor as f32])?,
            Self::Listed(factors) => Scaling::listed(&to_f32(factors))?,
            Self::ByDirection { rows, columns } => {
                Scaling::listed(paired(rows, columns).as_flattened())?.alternating()
            }
            Self::WithSigns { alpha, alpha_sign_only } => {
                let pairs = paired(alpha, alpha_sign_only).into_iter();
                let schedule = pairs.map(|[alpha, sign_only]| Factors::new(alpha, sign_only));
                Scaling::from_factors(schedule.collect())?
            }
            Self::Pyndiah { alpha, beta, mean } => {
                let alpha = alpha.as_deref().map_or(Scaling::PYNDIAH_ALPHA.into(), to_f32);
                let beta = beta.as_deref().map_or(Scaling::PYNDIAH_BETA.into(), to_f32);
                match mean {
                    MeanOf::Soft => Scaling::pyndiah(&alpha, &beta)?,
                    MeanOf::All => Scaling::pyndiah_over_all(&alpha, &beta)?,
                }
            }
        };
        Ok(Some(scaling))
    }

    /// The messages whose mean magnitude it divides by, if it does that.
    pub(super) fn mean(&self) -> Option<MeanOf> {
        match self {
            Self::Named(ScalingName::Pyndiah) => Some(MeanOf::Soft),
            Self::Pyndiah { mean, .. } => Some(*mean),
            _ => None,
        }
    }
}

/// A number, or a list of at least one.
fn read_factors(node: &Node) -> Result<Vec<f64>, Error> {
    node.warn_of_decimal_commas();
    if node.items().is_empty() {
        return Err(node.error("a scaling schedule needs at least one factor"));
    }
    node.items().iter().map(Node::parse).collect()
}

fn to_f32(factors: &[f64]) -> Vec<f32> {
    factors.iter().map(|&factor| factor as f32).collect()
}

/// Two lists side by side, where the last entry of the shorter one repeats.
fn paired(first: &[f64], second: &[f64]) -> Vec<[f32; 2]> {
    let entry = |list: &[f64], index: usize| list[index.min(list.len() - 1)] as f32;
    let length = first.len().max(second.len());
    (0..length).map(|index| [entry(first, index), entry(second, index)]).collect()
}

#[test]
fn the_last_factors_of_rows_and_columns_repeat_in_turn() {
    let node = Node::from_pairs("the test", &[("rows", "[1, 2]"), ("columns", "3")]);
    let scaling = ScalingSetting::read(&node).unwrap().fixed().unwrap().unwrap();
    let alphas = [0, 1, 2, 3, 4, 5].map(|index| scaling.factors(index).alpha);
    assert_eq!(alphas, [1.0, 3.0, 2.0, 3.0, 2.0, 3.0]);
}
