//! The tables of docs/reproduction.md.

use crate::{gap, minus, ours, published, results, signed, table};

/// A gain, a gap or a threshold counts as reproduced within this many dB.
const TOLERANCE_DB: f64 = 0.05;

pub(crate) fn claims() -> String {
    let claims = [
        (
            "Length 64: up to 0.4 dB over heuristic SCL",
            "cer-64",
            "scl-heuristic-l8",
            "so-scl-gmi-l8",
        ),
        ("Length 64: about 0.1 dB over eBCH", "cer-64", "chase-pyndiah-p5", "so-scl-gmi-l8"),
        ("Length 256, L = 8: about 0.3 dB", "cer-256", "scl-heuristic-l8", "so-scl-gmi-l8"),
        ("Length 256, L = 4: about 0.3 dB", "cer-256", "scl-heuristic-l4", "so-scl-gmi-l4"),
        ("Length 256, L = 2: almost 0.4 dB", "cer-256", "scl-heuristic-l2", "so-scl-gmi-l2"),
        ("L = 2 beats the old L = 8", "cer-256", "scl-heuristic-l8", "so-scl-gmi-l2"),
    ];
    let row = |((claim, experiment, old, new), target): ((&str, &str, &str, &str), f64)| {
        let results = results(experiment);
        let [theirs, ours] = [published, ours]
            .map(|read| minus(read(&results, old, target), read(&results, new, target)));
        let verdict = match theirs.zip(ours) {
            None => "not measured",
            Some((_, ours)) if ours.db <= ours.margin => "no significant gain",
            Some((theirs, ours)) if (ours.db - theirs.db).abs() <= TOLERANCE_DB => "reproduced",
            Some(_) => "not reproduced",
        };
        format!("{claim} | {target:e} | {} | {} | {verdict}", signed(theirs), signed(ours))
    };
    table(
        "claim | CER | gain in the paper's curves, dB | ours, dB | verdict",
        claims.into_iter().flat_map(|claim| [(claim, 1e-2), (claim, 1e-3)]).map(row),
    )
}

/// The last point of each curve of length 256, with the gap at the lowest CER that both sides reach.
pub(crate) fn deepest_points() -> String {
    let results = results("cer-256");
    let rows = results.curves.iter().map(|curve| {
        let point = curve.points.last().unwrap();
        let counts = point.counts().unwrap();
        let mut published = results.reference.rates();
        let theirs = published
            .find(|rate| rate.curve == curve.name && rate.x == point.ebn0_db)
            .unwrap()
            .rate;
        let gap = signed(gap(&results, &curve.name, counts.cer().max(theirs)));
        format!(
            "{} | {} | {} in {} | {:.1e} | {theirs:.1e} | {gap}",
            curve.label,
            point.ebn0_db,
            counts.frame_errors,
            counts.frames,
            counts.cer()
        )
    });
    table("curve | Eb/N0, dB | errors in frames | our CER | published CER | gap, dB", rows)
}

pub(crate) fn thresholds() -> String {
    let results = results("thresholds-256");
    let rows = results.thresholds().map(|(curve, result)| {
        let theirs = results
            .reference
            .thresholds
            .iter()
            .find(|theirs| Some(theirs.list_size) == result.list_size)
            .unwrap()
            .threshold_db;
        let ours = result.threshold_db().unwrap();
        let verdict = if (ours - theirs).abs() <= TOLERANCE_DB { "agrees" } else { "differs" };
        format!("{} | {theirs:.2} | {ours:.2} | {:+.2} | {verdict}", curve.label, ours - theirs)
    });
    table("rule, output, list size | published, dB | ours, dB | difference | verdict", rows)
}
