//! The tables of docs/reproduction.md.

use pppc_experiment::{Results, ThresholdResult};
use pppc_report::Decibels;

use crate::stored::{difference, latest_results, our_crossing, our_gain, published_crossing};
use crate::table::{Table, signed};

/// A gain, a gap or a threshold counts as reproduced within this many dB.
const TOLERANCE_DB: f64 = 0.05;

/// A claim of the paper, that the curve `new` gains over the curve `old`.
struct Claim {
    text: &'static str,
    experiment: &'static str,
    old: &'static str,
    new: &'static str,
}

const CLAIMS: [Claim; 6] = [
    Claim {
        text: "Length 64: up to 0.4 dB over heuristic SCL",
        experiment: "cer-64",
        old: "scl-heuristic-l8",
        new: "so-scl-gmi-l8",
    },
    Claim {
        text: "Length 64: about 0.1 dB over eBCH",
        experiment: "cer-64",
        old: "chase-pyndiah-p5",
        new: "so-scl-gmi-l8",
    },
    Claim {
        text: "Length 256, L = 8: about 0.3 dB",
        experiment: "cer-256",
        old: "scl-heuristic-l8",
        new: "so-scl-gmi-l8",
    },
    Claim {
        text: "Length 256, L = 4: about 0.3 dB",
        experiment: "cer-256",
        old: "scl-heuristic-l4",
        new: "so-scl-gmi-l4",
    },
    Claim {
        text: "Length 256, L = 2: almost 0.4 dB",
        experiment: "cer-256",
        old: "scl-heuristic-l2",
        new: "so-scl-gmi-l2",
    },
    Claim {
        text: "L = 2 beats the old L = 8",
        experiment: "cer-256",
        old: "scl-heuristic-l8",
        new: "so-scl-gmi-l2",
    },
];

/// Each claimed gain, in the paper's curves and in ours.
pub(crate) fn claims() -> Table {
    let mut table = Table::new("claim | CER | gain in the paper's curves, dB | ours, dB | verdict");
    for Claim { text, experiment, old, new } in CLAIMS {
        let results = latest_results(experiment);
        for target in [1e-2, 1e-3] {
            let published = difference(
                published_crossing(&results, old, target),
                published_crossing(&results, new, target),
            );
            let ours = our_gain(&results, old, new, target);
            let verdict = verdict_on_gain(published, ours);

            let published = signed(published);
            let ours = signed(ours);
            table.add_row(&format!("{text} | {target:e} | {published} | {ours} | {verdict}"));
        }
    }
    table
}

fn verdict_on_gain(published: Option<Decibels>, ours: Option<Decibels>) -> &'static str {
    let (Some(published), Some(ours)) = (published, ours) else { return "not measured" };
    if ours.db <= ours.margin {
        "no significant gain"
    } else if (ours.db - published.db).abs() <= TOLERANCE_DB {
        "reproduced"
    } else {
        "not reproduced"
    }
}

/// Our Eb/N0 less the published one, where a curve crosses `target`.
fn gap(results: &Results, curve: &str, target: f64) -> Option<Decibels> {
    difference(our_crossing(results, curve, target), published_crossing(results, curve, target))
}

/// The gap of each curve, at each decade from 1e-1 down to `lowest_cer`.
pub(crate) fn gaps(experiments: [&str; 2], lowest_cer: f64) -> Table {
    let targets: Vec<f64> =
        [1e-1, 1e-2, 1e-3, 1e-4].into_iter().filter(|&cer| cer >= lowest_cer).collect();
    let titles: String = targets.iter().map(|target| format!(" | at {target:e}")).collect();

    let mut table = Table::new(&format!("experiment | curve{titles}"));
    for results in experiments.map(latest_results) {
        for curve in &results.curves {
            let mut row = format!("{} | {}", results.name, curve.label);
            for &target in &targets {
                row += &format!(" | {}", signed(gap(&results, &curve.name, target)));
            }
            table.add_row(&row);
        }
    }
    table
}

/// The last point of each curve of length 256, with the gap at the lowest CER that both our curve
/// and the published one reach.
pub(crate) fn deepest_points() -> Table {
    let results = latest_results("cer-256");
    let mut table =
        Table::new("curve | Eb/N0, dB | errors in frames | our CER | published CER | gap, dB");
    for curve in &results.curves {
        let point = curve.points.last().unwrap();
        let counts = point.counts().unwrap();
        let our_cer = counts.cer();

        let mut published_points = results.reference.rates();
        let published_cer = published_points
            .find(|published| published.curve == curve.name && published.x == point.ebn0_db)
            .unwrap()
            .rate;
        let gap = signed(gap(&results, &curve.name, our_cer.max(published_cer)));

        table.add_row(&format!(
            "{} | {} | {} in {} | {our_cer:.1e} | {published_cer:.1e} | {gap}",
            curve.label, point.ebn0_db, counts.frame_errors, counts.frames,
        ));
    }
    table
}

/// Each threshold beside the published one.
pub(crate) fn thresholds() -> Table {
    let results = latest_results("thresholds-256");
    let mut table =
        Table::new("rule, output, list size | published, dB | ours, dB | difference | verdict");
    for (curve, result) in results.thresholds() {
        let published = published_threshold(&results, result);
        let ours = result.threshold_db().unwrap();

        let gap = ours - published;
        let verdict = if gap.abs() <= TOLERANCE_DB { "agrees" } else { "differs" };
        let label = &curve.label;
        let ours = with_margin(result);
        table.add_row(&format!("{label} | {published:.2} | {ours} | {gap:+.2} | {verdict}"));
    }
    table
}

/// The thresholds of other readings of the paper, with a row for each sweep of the list size.
pub(crate) fn readings() -> Table {
    let results = latest_results("readings-256");
    let thresholds: Vec<_> = results.thresholds().collect();
    let sweeps: Vec<_> = thresholds.chunk_by(|(a, _), (b, _)| a.group == b.group).collect();

    let mut header = String::from("reading");
    let mut published = String::from("published");
    for (_, result) in sweeps[0] {
        header += &format!(" | L = {}", result.list_size.unwrap());
        published += &format!(" | {:.2}", published_threshold(&results, result));
    }

    let mut table = Table::new(&header);
    table.add_row(&published);
    for sweep in sweeps {
        let (first_curve, _) = sweep[0];
        let (reading, _) = first_curve.label.rsplit_once(", L = ").unwrap();
        let cells: Vec<String> = sweep.iter().map(|(_, result)| with_margin(result)).collect();
        table.add_row(&format!("{reading} | {}", cells.join(" | ")));
    }
    table
}

/// The published threshold for the list size of a search.
fn published_threshold(results: &Results, search: &ThresholdResult) -> f64 {
    let mut rows = results.reference.thresholds.iter();
    rows.find(|row| Some(row.list_size) == search.list_size).unwrap().threshold_db
}

fn with_margin(result: &ThresholdResult) -> String {
    format!("{:.2} ± {:.2}", result.threshold_db().unwrap(), result.margin_db().unwrap())
}
