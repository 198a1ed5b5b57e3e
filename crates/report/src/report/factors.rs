//! The section on scaling factors.

use pppc_analysis::TrainedFactor;
use pppc_experiment::{CurveResult, Kind, Reference, Results};

use crate::curve_facts::trained_points;
use crate::table::{Table, fixed, or_nothing, signed};

const HELD_NOTE: &str = "A factor is held if too few frames reached its half iteration to fit it. \
    It then repeats an earlier one.";

/// Every factor if the experiment is about them, and otherwise a row for each trained point.
pub(super) fn section(results: &Results) -> String {
    if results.kind == Kind::Scaling {
        table(&results.curves, &results.reference).section("Scaling factors", HELD_NOTE)
    } else {
        let note = format!("`scaling.csv` lists every factor. {HELD_NOTE}");
        training_table(results).section("Training", &note)
    }
}

/// A row for each factor, beside the published one.
pub(super) fn table(curves: &[CurveResult], reference: &Reference) -> Table {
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
    for (curve, point) in trained_points(curves) {
        for (half_iteration, factor) in (1..).zip(point.factors()) {
            let published = published_alpha(reference, half_iteration);
            let difference = published.map(|published| f64::from(factor.alpha) - published);
            table.push([
                curve.label.clone(),
                point.training_db().to_string(),
                half_iteration.to_string(),
                alpha_cell(factor),
                fixed(published, 2),
                signed(difference, 3),
                fixed(factor.gmi, 4),
                factor.frames.to_string(),
            ]);
        }
    }
    table
}

fn published_alpha(reference: &Reference, half_iteration: u64) -> Option<f64> {
    let factor = reference.scaling.iter().find(|factor| factor.half_iteration == half_iteration)?;
    Some(factor.alpha)
}

fn alpha_cell(factor: &TrainedFactor) -> String {
    let mut text = format!("{:.3}", factor.alpha);
    if let Some(alpha) = factor.alpha_sign_only {
        text += &format!(", signs {alpha:.3}");
    }
    if factor.held {
        text += " (held)";
    }
    text
}

fn training_table(results: &Results) -> Table {
    let mut table =
        Table::new(&["curve", "Eb/N0", "factors fitted", "held", "frames behind the last fitted"]);
    for (curve, point) in trained_points(&results.curves) {
        if point.factors().is_empty() {
            continue;
        }
        let (held, fitted): (Vec<&TrainedFactor>, Vec<&TrainedFactor>) =
            point.factors().iter().partition(|factor| factor.held);
        table.push([
            curve.label.clone(),
            point.training_db().to_string(),
            fitted.len().to_string(),
            held.len().to_string(),
            or_nothing(fitted.last().map(|factor| factor.frames)),
        ]);
    }
    table
}
