//! The section of a comparison on the curves, points, factors and thresholds that only one side
//! has.

use super::factors::FactorSet;
use super::pairing::Pairing;
use super::points::{CurvePair, partner};
use super::side::Side;
use super::thresholds::Threshold;
use crate::rates::{RateCurve, RatePoint};
use crate::table::Table;

pub(super) fn section(a: &Side, b: &Side, pairing: &Pairing) -> String {
    let pairs = pairing.rates(a, b);
    let mut table = Table::new(&["only in", "curve", "left unpaired"]);
    let [thresholds_a, thresholds_b] = [a, b].map(Threshold::all_of);
    let [factors_a, factors_b] = [a, b].map(FactorSet::all_of);
    let thresholds = unmatched(&thresholds_a, &thresholds_b, |a, b| a.pairs_with(b, pairing));
    let factors = unmatched(&factors_a, &factors_b, |a, b| a.pairs_with(b, pairing));

    for (index, side) in [a, b].into_iter().enumerate() {
        let mut push = |curve_name: Option<&str>, name: &str, what: &str| {
            if curve_name.is_none_or(|name| pairing.is_about(index, name)) {
                table.push([side.letter, name, what].map(String::from));
            }
        };

        for curve in &side.curves {
            if let Some(part) = unpaired_part(curve, &pairs) {
                push(Some(&curve.name), &curve.name, &part);
            }
        }
        for threshold in &thresholds[index] {
            push(threshold.curve_name(), &threshold.name(), "its threshold");
        }
        // On a side with error rates, the row of an unpaired point stands for its factors too.
        if side.curves.is_empty() {
            for set in &factors[index] {
                let name = set.name().unwrap_or("published".into());
                push(set.curve_name(), &name, "its scaling factors");
            }
        }
    }
    table.section("Left unpaired", "`--curves A_NAME B_NAME` pairs curves of different names.")
}

/// The items of A that pair with none of B, and those of B that pair with none of A.
fn unmatched<'a, T>(a: &'a [T], b: &'a [T], pair: impl Fn(&T, &T) -> bool) -> [Vec<&'a T>; 2] {
    let only_in_a = a.iter().filter(|of_a| !b.iter().any(|of_b| pair(of_a, of_b)));
    let only_in_b = b.iter().filter(|of_b| !a.iter().any(|of_a| pair(of_a, of_b)));
    [only_in_a.collect(), only_in_b.collect()]
}

/// What of a curve has no partner, in words. Absent if each of its points has one.
fn unpaired_part(curve: &RateCurve, pairs: &[CurvePair]) -> Option<String> {
    let partner_curves: Vec<&RateCurve> =
        pairs.iter().filter_map(|pair| pair.other_than(curve)).collect();
    if partner_curves.is_empty() {
        return Some("the whole curve".into());
    }

    let is_unpaired = |point: &&RatePoint| {
        partner_curves.iter().all(|other| partner(point, curve, other).is_none())
    };
    let places: Vec<String> =
        curve.points.iter().filter(is_unpaired).map(|point| point.x.to_string()).collect();
    if places.is_empty() { None } else { Some(format!("{} dB", places.join(", "))) }
}
