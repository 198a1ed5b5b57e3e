//! A threshold as tables and legends print it, and the gap between two.

use std::fmt;

use pppc_experiment::ThresholdResult;

use crate::table::NOTHING;

/// The decimals of a threshold in dB. The search under hard decisions is the finer one.
pub(crate) fn threshold_decimals(result: &ThresholdResult) -> usize {
    if result.search.state.is_hard() { 3 } else { 2 }
}

/// The threshold in dB, with its margin if it has one.
pub(crate) fn threshold_text(result: &ThresholdResult) -> Option<String> {
    let decimals = threshold_decimals(result);
    let db = result.threshold_db()?;
    Some(match result.margin_db() {
        Some(margin) => format!("{db:.decimals$} ± {margin:.decimals$}"),
        None => format!("{db:.decimals$}"),
    })
}

/// A text about a threshold, followed by its caveat if it has one.
pub(crate) fn with_caveat(text: &str, result: &ThresholdResult) -> String {
    match result.caveat() {
        Some(caveat) => format!("{text} ({caveat})"),
        None => text.into(),
    }
}

/// The threshold with its margin and its caveat.
pub(crate) fn threshold_cell(result: &ThresholdResult) -> String {
    with_caveat(threshold_text(result).as_deref().unwrap_or(NOTHING), result)
}

/// By how much one threshold lies above another.
#[derive(Clone, Copy)]
pub(crate) struct ThresholdGap {
    pub(crate) db: f64,
    /// Absent unless both thresholds are valid and have margins.
    pub(crate) margin_db: Option<f64>,
    decimals: usize,
}

impl ThresholdGap {
    pub(crate) fn without_margin(db: f64) -> Self {
        Self { db, margin_db: None, decimals: 2 }
    }

    /// `b` less `a`, if both searches have found a threshold.
    pub(crate) fn between(a: &ThresholdResult, b: &ThresholdResult) -> Option<Self> {
        let are_valid = a.is_valid() && b.is_valid();
        let margins = if are_valid { a.margin_db().zip(b.margin_db()) } else { None };
        let db = b.threshold_db()? - a.threshold_db()?;
        Some(Self {
            // Both lie on a grid, so this only removes the noise of the subtraction.
            db: (db * 1e6).round() / 1e6,
            margin_db: margins.map(|(of_a, of_b)| of_a.hypot(of_b)),
            decimals: threshold_decimals(a).max(threshold_decimals(b)),
        })
    }

    /// Absent if there is no margin to judge it by.
    pub(crate) fn exceeds_margin(self) -> Option<bool> {
        Some(self.db.abs() > self.margin_db?)
    }
}

impl fmt::Display for ThresholdGap {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { db, margin_db, decimals } = *self;
        write!(formatter, "{db:+.decimals$}")?;
        match margin_db {
            // With one more decimal, a gap that exceeds its margin is seen to.
            Some(margin) => write!(formatter, " ± {margin:.*}", decimals + 1),
            None => Ok(()),
        }
    }
}
