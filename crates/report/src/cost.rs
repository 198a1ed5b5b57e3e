//! The measures of what decoding costs.

use std::collections::BTreeSet;

use pppc_experiment::{CurveResult, PointResult};
use pppc_formats::internal::same_name;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Cost {
    /// How often a word goes to the component decoder.
    Decodings,
    /// The time that one core takes for a frame.
    Seconds,
}

impl Cost {
    /// The cost that an axis of this name shows.
    pub(crate) fn named(name: &str) -> Option<Self> {
        [Self::Decodings, Self::Seconds].into_iter().find(|cost| same_name(cost.name(), name))
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Decodings => "decodings",
            Self::Seconds => "seconds",
        }
    }

    /// Absent if the point was stored without it.
    pub(crate) fn at(self, curve: &CurveResult, point: &PointResult) -> Option<f64> {
        match self {
            Self::Decodings => curve.decodings(point.counts()?),
            Self::Seconds => point.time.seconds_per_frame(),
        }
    }
}

/// The kernels with which the points of some curves were timed, in words.
pub(crate) fn kernels<'a>(curves: impl Iterator<Item = &'a CurveResult>) -> String {
    let points = curves.flat_map(|curve| &curve.points);
    let names: BTreeSet<String> = points.filter_map(|point| point.time.kernel()).collect();
    Vec::from_iter(names).join(", ")
}
