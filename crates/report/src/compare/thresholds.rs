//! The section of a comparison on thresholds.

use pppc_experiment::ThresholdResult;
use pppc_formats::internal::counted;

use super::pairing::Pairing;
use super::side::Side;
use crate::table::{Table, fixed, or_nothing};
use crate::thresholds::{ThresholdGap, threshold_cell};

/// A computed threshold, or a published one.
pub(super) enum Threshold<'a> {
    Computed { curve_name: &'a str, result: &'a ThresholdResult },
    Published { list_size: u64, db: f64 },
}

impl<'a> Threshold<'a> {
    pub(super) fn all_of(side: &Side<'a>) -> Vec<Self> {
        let mut thresholds = Vec::new();
        for curve in side.source.simulated_curves() {
            if let Some(result) = &curve.threshold {
                thresholds.push(Self::Computed { curve_name: &curve.name, result });
            }
        }
        for row in &side.source.published.thresholds {
            thresholds.push(Self::Published { list_size: row.list_size, db: row.threshold_db });
        }
        thresholds
    }

    pub(super) fn curve_name(&self) -> Option<&'a str> {
        match *self {
            Self::Computed { curve_name, .. } => Some(curve_name),
            Self::Published { .. } => None,
        }
    }

    fn list_size(&self) -> Option<u64> {
        match *self {
            Self::Computed { result, .. } => result.list_size,
            Self::Published { list_size, .. } => Some(list_size),
        }
    }

    /// Absent if the search has found none.
    fn db(&self) -> Option<f64> {
        match *self {
            Self::Computed { result, .. } => result.threshold_db(),
            Self::Published { db, .. } => Some(db),
        }
    }

    /// Thresholds pair as their curves do, and published ones by list size. `self` is of side A.
    pub(super) fn pairs_with(&self, b: &Self, pairing: &Pairing) -> bool {
        match (self.curve_name(), b.curve_name()) {
            (Some(name_a), Some(name_b)) => pairing.pairs(name_a, name_b),
            _ => self.list_size() == b.list_size(),
        }
    }

    pub(super) fn name(&self) -> String {
        match self.curve_name() {
            Some(name) => name.into(),
            None => format!("L = {}", or_nothing(self.list_size())),
        }
    }

    fn cell(&self) -> String {
        match *self {
            Self::Computed { result, .. } => threshold_cell(result),
            Self::Published { db, .. } => fixed(Some(db), 2),
        }
    }
}

/// The paired thresholds of both sides.
pub(super) struct ComparedThresholds {
    table: Table,
    /// The pairs in which both have a margin.
    judged: usize,
    differing: usize,
}

impl ComparedThresholds {
    pub(super) fn new(a: &Side, b: &Side, pairing: &Pairing) -> Self {
        let table = Table::new(&["curve", "A", "B", "change", "verdict"]);
        let mut compared = Self { table, judged: 0, differing: 0 };
        let thresholds_of_b = Threshold::all_of(b);
        for a in Threshold::all_of(a) {
            for b in thresholds_of_b.iter().filter(|b| a.pairs_with(b, pairing)) {
                compared.add(&a, b);
            }
        }
        compared
    }

    fn add(&mut self, a: &Threshold, b: &Threshold) {
        let name = match (a.curve_name(), b.curve_name()) {
            (Some(name_a), Some(name_b)) => Pairing::title([name_a, name_b]),
            (Some(_), None) => a.name(),
            (None, _) => b.name(),
        };
        let gap = match (a, b) {
            (Threshold::Computed { result: a, .. }, Threshold::Computed { result: b, .. }) => {
                ThresholdGap::between(a, b)
            }
            _ => a.db().zip(b.db()).map(|(a_db, b_db)| ThresholdGap::without_margin(b_db - a_db)),
        };

        let verdict = match gap.and_then(ThresholdGap::exceeds_margin) {
            None => "only listed",
            Some(true) => {
                self.judged += 1;
                self.differing += 1;
                "differs by more than the margins"
            }
            Some(false) => {
                self.judged += 1;
                "within the margins"
            }
        };
        self.table.push([name, a.cell(), b.cell(), or_nothing(gap), verdict.into()]);
    }

    pub(super) fn section(&self) -> String {
        let note = "In dB, with 95 % margins. A threshold is only listed if it is not valid or has \
                    no margin, as one that is published or that an earlier release has stored.";
        self.table.section("Thresholds", note)
    }

    /// A sentence on the thresholds that have margins, if any have.
    pub(super) fn verdict(&self) -> Option<String> {
        let Self { judged, differing, .. } = *self;
        let pairs = counted(judged, "pair");
        if judged == 0 {
            None
        } else if differing == 0 {
            Some(format!("The thresholds agree within their margins in {pairs}."))
        } else {
            Some(format!("**The thresholds differ** in {differing} of {pairs}."))
        }
    }
}
