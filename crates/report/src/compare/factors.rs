//! The section of a comparison on scaling factors.

use super::pairing::Pairing;
use super::side::Side;
use crate::curve_facts::trained_points;
use crate::table::{Table, or_nothing};

/// The scaling factors that were trained at one point, or the published ones.
pub(super) struct FactorSet<'a> {
    /// The name of the curve, and the Eb/N0 in dB. Published factors have neither.
    point: Option<(&'a str, f64)>,
    /// There is at least one.
    factors: Vec<Factor>,
}

struct Factor {
    half_iteration: u64,
    alpha: f64,
}

/// By how much the factor of a half iteration is greater in B than in A.
struct Change {
    half_iteration: u64,
    amount: f64,
}

impl<'a> FactorSet<'a> {
    pub(super) fn all_of(side: &Side<'a>) -> Vec<Self> {
        let mut sets = Vec::new();
        for (curve, point) in trained_points(side.source.simulated_curves()) {
            let factors = (1..).zip(point.factors()).map(|(half_iteration, factor)| Factor {
                half_iteration,
                alpha: factor.alpha.into(),
            });
            let point = Some((curve.name.as_str(), point.training_db()));
            sets.push(Self { point, factors: factors.collect() });
        }

        let rows = side.source.published.scaling.iter();
        let factors =
            rows.map(|row| Factor { half_iteration: row.half_iteration, alpha: row.alpha });
        sets.push(Self { point: None, factors: factors.collect() });

        sets.retain(|set| !set.factors.is_empty());
        sets
    }

    pub(super) fn curve_name(&self) -> Option<&'a str> {
        self.point.map(|(curve_name, _)| curve_name)
    }

    /// Its curve and its Eb/N0 in words.
    pub(super) fn name(&self) -> Option<String> {
        self.point.map(|(curve_name, db)| format!("{curve_name} at {db} dB"))
    }

    /// Published factors belong to no point, and pair with any. `self` is of side A.
    pub(super) fn pairs_with(&self, b: &Self, pairing: &Pairing) -> bool {
        match (self.point, b.point) {
            (Some((name_a, db_a)), Some((name_b, db_b))) => {
                db_a == db_b && pairing.pairs(name_a, name_b)
            }
            _ => true,
        }
    }

    /// Absent if the two have no half iteration in common.
    fn largest_change_to(&self, other: &Self) -> Option<Change> {
        let change_of = |&Factor { half_iteration, alpha }: &Factor| {
            let changed =
                other.factors.iter().find(|other| other.half_iteration == half_iteration)?;
            Some(Change { half_iteration, amount: changed.alpha - alpha })
        };
        let changes = self.factors.iter().filter_map(change_of);
        changes.max_by(|a, b| a.amount.abs().total_cmp(&b.amount.abs()))
    }
}

pub(super) fn section(a: &Side, b: &Side, pairing: &Pairing) -> String {
    let mut table = Table::new(&[
        "point",
        "first α of A",
        "first α of B",
        "largest change",
        "at half iteration",
    ]);
    let sets_of_b = FactorSet::all_of(b);
    for a in FactorSet::all_of(a) {
        for b in sets_of_b.iter().filter(|b| a.pairs_with(b, pairing)) {
            let Some(change) = a.largest_change_to(b) else { continue };
            let changed_at = (change.amount != 0.0).then_some(change.half_iteration);
            table.push([
                or_nothing(b.name().or(a.name())),
                format!("{:.3}", a.factors[0].alpha),
                format!("{:.3}", b.factors[0].alpha),
                format!("{:+.3}", change.amount),
                or_nothing(changed_at),
            ]);
        }
    }
    table.section("Scaling factors", "")
}
