//! The test over all shared points, in words.

use pppc_experiment::Metric;

use super::points::{READING_ERROR_DB, SharedPoint};
use crate::significance::ASSUMED_ERRORS;

pub(super) struct Test {
    /// The points that differ significantly, and those that could be tested.
    pub(super) alarms: usize,
    pub(super) tested: usize,
    shared: usize,
    level: f64,
    metric: Metric,
    assumes_counts: bool,
    assumes_bursts: bool,
}

impl Test {
    pub(super) fn new(points: &[SharedPoint], level: f64, metric: Metric) -> Self {
        Self {
            alarms: points.iter().filter(|point| point.is_significant(level)).count(),
            tested: points.iter().filter(|point| point.p_value.is_some()).count(),
            shared: points.len(),
            level,
            metric,
            assumes_bursts: metric == Metric::Ber
                && points.iter().flat_map(|point| &point.sides).any(|side| side.bursts.is_none()),
            assumes_counts: points
                .iter()
                .flat_map(|point| &point.sides)
                .any(|side| side.counts.is_none()),
        }
    }

    pub(super) fn method(&self) -> String {
        let Self { tested, level, .. } = self;
        let test = match self.metric {
            Metric::Ber => "A test that takes each frame's bit errors as one sample",
            _ => "Fisher's exact test",
        };
        let mut method =
            format!("{test}, with Holm's correction for {tested} points, at level {level}.");
        if self.assumes_counts {
            method += &format!(
                " If a published point gives no frame counts, the test assumes that it was measured with \
                 {ASSUMED_ERRORS} errors, and pairs it with a point within {READING_ERROR_DB} dB."
            );
        }
        if self.assumes_bursts {
            method += " Where the sizes of the error bursts are not known, it assumes that they are exponentially distributed.";
        }
        method
    }

    /// `has_rates` holds if both sides have error rates.
    pub(super) fn verdict(&self, has_rates: bool, has_unpaired: bool) -> String {
        let &Self { alarms, tested, shared, .. } = self;
        let mut verdict = match (alarms, tested) {
            (_, 0) if !has_rates => {
                "Nothing was tested: factors and thresholds are only listed.".into()
            }
            (_, 0) if shared == 0 => {
                "**No error rate could be tested**: the two sides share no point.".into()
            }
            (_, 0) => "**No error rate could be tested.**".into(),
            (0, _) => format!("No significant difference at any of {tested} points."),
            _ => format!("**Significant difference** at {alarms} of {tested} points."),
        };
        if tested < shared {
            verdict += &format!(
                " A published {} of 0 has no counts behind it, and cannot be tested.",
                self.metric
            );
        }
        if has_unpaired {
            verdict += " What is left unpaired, listed above, was not tested.";
        }
        verdict
    }
}
