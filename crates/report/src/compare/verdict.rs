//! The test over all shared points, in words.

use pppc_experiment::Metric;

use super::points::{READING_ERROR_DB, SharedPoint};
use crate::significance::ASSUMED_ERRORS;

pub(super) struct Test {
    /// The chance of a false alarm over all points together.
    pub(super) level: f64,
    pub(super) metric: Metric,
    /// Whether both sides have error rates, and not only factors or thresholds.
    both_have_rates: bool,
    shared_points: usize,
    tested_points: usize,
    significant_points: usize,
    assumes_counts: bool,
    assumes_bursts: bool,
}

impl Test {
    pub(super) fn new(
        points: &[SharedPoint],
        level: f64,
        metric: Metric,
        both_have_rates: bool,
    ) -> Self {
        let of_both_sides = || points.iter().flat_map(|point| [&point.a, &point.b]);
        let lacks_counts = of_both_sides().any(|point| point.counts.is_none());
        let lacks_bursts = of_both_sides().any(|point| point.bit_counts.is_none());
        Self {
            level,
            metric,
            both_have_rates,
            shared_points: points.len(),
            tested_points: points.iter().filter(|point| point.p_value.is_some()).count(),
            significant_points: points.iter().filter(|point| point.is_significant(level)).count(),
            assumes_counts: lacks_counts,
            assumes_bursts: metric == Metric::Ber && lacks_bursts,
        }
    }

    pub(super) fn is_significant(&self) -> bool {
        self.significant_points > 0
    }

    /// Whether both sides have error rates, but none could be tested.
    pub(super) fn is_untested(&self) -> bool {
        self.both_have_rates && self.tested_points == 0
    }

    /// How the points were tested, and what was assumed.
    pub(super) fn method(&self) -> String {
        let test = match self.metric {
            Metric::Ber => "A test that takes each frame's bit errors as one sample",
            _ => "Fisher's exact test",
        };
        let mut method = format!(
            "{test}, with Holm's correction for {} points, at level {}.",
            self.tested_points, self.level
        );

        if self.assumes_counts {
            method += &format!(
                " If a published point gives no frame counts, the test assumes that it was \
                 measured with {ASSUMED_ERRORS} errors, and pairs it with a point within \
                 {READING_ERROR_DB} dB."
            );
        }
        if self.assumes_bursts {
            method += " Where the sizes of the error bursts are not known, it assumes that they \
                       are exponentially distributed.";
        }
        method
    }

    /// `of_thresholds` is the sentence on the thresholds, if any have margins.
    pub(super) fn verdict(&self, of_thresholds: Option<String>) -> String {
        match of_thresholds {
            Some(sentence) if self.both_have_rates => format!("{} {sentence}", self.of_rates()),
            Some(sentence) => sentence,
            None => self.of_rates(),
        }
    }

    fn of_rates(&self) -> String {
        let tested = self.tested_points;
        let significant = self.significant_points;
        let mut verdict = if significant > 0 {
            format!("**Significant difference** at {significant} of {tested} points.")
        } else if tested > 0 {
            format!("No significant difference at any of {tested} points.")
        } else if !self.both_have_rates {
            "Nothing was tested: factors and thresholds are only listed.".into()
        } else if self.shared_points == 0 {
            "**No error rate could be tested**: the two sides share no point.".into()
        } else {
            "**No error rate could be tested.**".into()
        };

        if tested < self.shared_points {
            let metric = self.metric;
            verdict += &format!(
                " A published {metric} of 0 has no counts behind it, and cannot be tested."
            );
        }
        verdict
    }
}
