//! The tables of scaling factors and thresholds.

use pppc_experiment::{Results, ThresholdResult};
use pppc_iterative::GenieEvolution;

use crate::rates::published_threshold;

use crate::table::{Table, or_nothing};

pub(super) fn factors(results: &Results) -> Table {
    let mut table = Table::new(&[
        "curve",
        "Eb/N0",
        "half iteration",
        "α",
        "published",
        "difference",
        "GMI",
        "frames",
    ]);
    for (curve, point) in results.points() {
        for (number, factor) in (1..).zip(point.factors()) {
            let published = results
                .reference
                .scaling
                .iter()
                .find(|published| published.half_iteration == number);
            let sign_only =
                factor.alpha_sign_only.map_or(String::new(), |alpha| format!(", signs {alpha:.3}"));
            table.push([
                curve.label.clone(),
                point.ebn0_db.to_string(),
                number.to_string(),
                format!(
                    "{:.3}{sign_only}{}",
                    factor.alpha,
                    if factor.held { " (held)" } else { "" }
                ),
                or_nothing(published.map(|published| format!("{:.2}", published.alpha))),
                or_nothing(
                    published.map(|published| {
                        format!("{:+.3}", f64::from(factor.alpha) - published.alpha)
                    }),
                ),
                or_nothing(factor.gmi.map(|gmi| format!("{gmi:.4}"))),
                factor.frames.to_string(),
            ]);
        }
    }
    table
}

pub(super) fn training(results: &Results) -> Table {
    let mut table =
        Table::new(&["curve", "Eb/N0", "factors fitted", "held", "frames behind the last fitted"]);
    for (curve, point) in results.points().filter(|(_, point)| !point.factors().is_empty()) {
        let fitted: Vec<_> = point.factors().iter().filter(|factor| !factor.held).collect();
        let (held, frames) =
            (point.factors().len() - fitted.len(), fitted.last().map(|factor| factor.frames));
        table.push([
            curve.label.clone(),
            point.ebn0_db.to_string(),
            fitted.len().to_string(),
            held.to_string(),
            or_nothing(frames),
        ]);
    }
    table
}

pub(super) fn thresholds_note(results: &Results) -> String {
    let mut note = String::from(
        "Thresholds are Eb/N0 in dB. Density evolution fails at the low end of the bracket and converges at the high end.",
    );
    let hard: Vec<_> =
        results.thresholds().map(|(_, result)| result.search.state.is_hard()).collect();
    if hard.contains(&false) {
        note += " Soft messages are scaled by the factors that maximise the GMI.";
    }
    if hard.contains(&true) {
        note += &format!(
            " A threshold with a crossover probability is that of hard decisions under the genie, which never miscorrects, and so is a bound. \
             Its goal is that every word leaves less than {:e} of its errors, in a stream over a run of {} blocks.",
            GenieEvolution::GOAL,
            GenieEvolution::BLOCKS
        );
    }
    note
}

/// The decimals of a threshold in dB. The search under hard decisions is the finer one.
pub(super) fn threshold_digits(result: &ThresholdResult) -> usize {
    if result.search.state.is_hard() { 3 } else { 2 }
}

pub(super) fn thresholds(results: &Results) -> Table {
    let mut table =
        Table::new(&["curve", "threshold", "bracket", "crossover", "published", "difference"]);
    for (curve, result) in results.thresholds() {
        let (bracket, ours, published) = (
            result.search.state.threshold(),
            result.threshold_db(),
            published_threshold(&results.reference, result),
        );
        let digits = threshold_digits(result);
        let bracket = match (bracket.fails_db, bracket.converges_db) {
            (Some(low), Some(high)) if result.search.done => {
                format!("{low:.digits$} to {high:.digits$}")
            }
            (Some(low), None) if result.search.done => {
                format!("no threshold in the range: fails even at {low:.2}")
            }
            (None, Some(high)) if result.search.done => {
                format!("no threshold in the range: converges even at {high:.2}")
            }
            _ => "unfinished".into(),
        };
        let two_decimals = |db: Option<f64>| or_nothing(db.map(|db| format!("{db:.digits$}")));
        let difference =
            ours.zip(published).map(|(ours, published)| format!("{:+.2}", ours - published));
        table.push([
            curve.label.clone(),
            two_decimals(ours),
            bracket,
            or_nothing(
                ours.and(result.search.state.crossover())
                    .map(|crossover| format!("{crossover:.3e}")),
            ),
            two_decimals(published),
            or_nothing(difference),
        ]);
    }
    table.without_unused(&["crossover"])
}
