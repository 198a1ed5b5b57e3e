//! What a figure shows of its curves.

use pppc_experiment::{CurveResult, FigureOptions, Kind, Reference};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Subject {
    Rates,
    Factors,
    Thresholds,
}

impl Subject {
    /// Where nothing else tells, a figure shows the first of these that its curves have.
    pub(crate) const ALL: [Self; 3] = [Self::Rates, Self::Factors, Self::Thresholds];

    pub(crate) fn of_kind(kind: Kind) -> Self {
        match kind {
            Kind::Scaling => Self::Factors,
            Kind::Threshold => Self::Thresholds,
            _ => Self::Rates,
        }
    }

    /// The subject that the vertical axis names, if it is given.
    pub(crate) fn chosen(options: &FigureOptions) -> Option<Self> {
        match options.y_column.as_deref() {
            Some("alpha") => Some(Self::Factors),
            Some(_) => Some(Self::Thresholds),
            None if options.y.is_empty() && options.y_quantity.is_none() => None,
            None => Some(Self::Rates),
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Rates => "error rates",
            Self::Factors => "trained factors",
            Self::Thresholds => "thresholds",
        }
    }

    pub(crate) fn is_in(self, curve: &CurveResult) -> bool {
        match self {
            Self::Rates => curve.points.iter().any(|point| point.counts().is_some()),
            Self::Factors => curve.points.iter().any(|point| !point.factors().is_empty()),
            Self::Thresholds => curve.threshold.is_some(),
        }
    }

    pub(crate) fn is_published_in(self, reference: &Reference) -> bool {
        match self {
            Self::Rates => reference.rates().next().is_some(),
            Self::Factors => !reference.scaling.is_empty(),
            Self::Thresholds => !reference.thresholds.is_empty(),
        }
    }
}
