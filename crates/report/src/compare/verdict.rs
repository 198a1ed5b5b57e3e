//! The test over all shared points, in words.

use super::points::{ASSUMED_ERRORS, READING_ERROR_DB, SharedPoint};

pub(super) struct Test {
    /// The points that differ significantly, and those that could be tested.
    pub(super) alarms: usize,
    pub(super) tested: usize,
    shared: usize,
    level: f64,
    assumes_counts: bool,
}

impl Test {
    pub(super) fn new(points: &[SharedPoint], level: f64) -> Self {
        Self {
            alarms: points.iter().filter(|point| point.is_significant(level)).count(),
            tested: points.iter().filter(|point| point.p_value.is_some()).count(),
            shared: points.len(),
            level,
            assumes_counts: points
                .iter()
                .flat_map(|point| &point.sides)
                .any(|side| side.counts.is_none()),
        }
    }

    pub(super) fn method(&self) -> String {
        let Self { tested, level, .. } = self;
        let mut method = format!(
            "Fisher's exact test, with Holm's correction for {tested} points, at level {level}."
        );
        if self.assumes_counts {
            method += &format!(
                " A published point has no counts, so it is taken to rest on {ASSUMED_ERRORS} errors, \
                 and pairs within {READING_ERROR_DB} dB."
            );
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
            verdict += " A published CER of 0 has no counts behind it, and cannot be tested.";
        }
        if has_unpaired {
            verdict += " What is left unpaired, listed above, was not tested.";
        }
        verdict
    }
}
