//! The tables of error rates.

use pppc_analysis::MAX_FALLBACKS;
use pppc_experiment::{CurveResult, Kind, Metric, Results};

use crate::csv::{polishes, union_term};
use crate::rates::{esn0_offset_db, metrics_of, targets};
use crate::table::{NOTHING, Table, or_nothing};
use crate::{Decibels, RateCurve};

fn published(results: &Results, curve: &CurveResult, metric: Metric) -> RateCurve {
    RateCurve::published_beside(&results.reference, &curve.name, metric, curve.setup.as_ref())
}

pub(super) fn crossings(results: &Results, metric: Metric) -> Table {
    let optional = ["ours as Es/N0", "channel BER", "net coding gain"];
    let mut table = Table::new(
        &[&["curve", &metric.to_string(), "ours", "published", "gap"][..], &optional].concat(),
    );
    for curve in results.curves.iter().filter(|curve| metric == Metric::Ber || !curve.is_stream()) {
        let (simulated, published) =
            (RateCurve::measured(curve, metric), published(results, curve, metric));
        let setup = curve.setup.as_ref().filter(|_| metric == Metric::Ber);
        for target in targets(metric, &results.curves) {
            let start = [curve.name.clone(), format!("{target:e}")];
            let Some(ours) = simulated.crossing(target) else {
                if let Some((low, high)) = simulated.leap_over(target) {
                    let range = format!("from {low} to {high} (grid too coarse)");
                    table
                        .push(start.into_iter().chain([range]).chain([NOTHING; 5].map(Into::into)));
                }
                continue;
            };
            let published = published.crossing(target);
            table.push(
                start.into_iter().chain([
                    ours.to_string(),
                    or_nothing(published),
                    or_nothing(published.map(|published| format!("{:+}", ours - published))),
                    or_nothing(
                        esn0_offset_db(curve)
                            .map(|offset| Decibels { db: ours.db + offset, ..ours }),
                    ),
                    or_nothing(
                        setup
                            .and_then(|setup| setup.channel_ber(ours.db))
                            .map(|ber| format!("{ber:.3e}")),
                    ),
                    or_nothing(
                        setup
                            .and_then(|setup| setup.uncoded_db(target))
                            .map(|uncoded| Decibels { db: uncoded - ours.db, ..ours }),
                    ),
                ]),
            );
        }
    }
    table.without_unused(&optional)
}

pub(super) fn bounds(results: &Results) -> Table {
    let header = [
        "curve",
        "error rate",
        "ours",
        "capacity limit",
        "gap to capacity",
        "limit on bit LLRs",
        "gap to that",
        "normal approximation",
        "gap to it",
    ];
    let mut table = Table::new(&header);
    for (curve, bounds) in
        results.curves.iter().filter_map(|curve| Some((curve, curve.bounds.as_ref()?)))
    {
        let metric = if curve.is_stream() { Metric::Ber } else { Metric::Cer };
        let simulated = RateCurve::measured(curve, metric);
        for (rank, target) in targets(metric, &[]).into_iter().enumerate() {
            let ours = simulated.crossing(target);
            let normal = bounds
                .normal_approximation
                .iter()
                .find(|point| point.1 == target)
                .map(|point| point.0);
            if ours.is_none() && rank > 3 || bounds.capacity_db.or(normal).is_none() {
                continue;
            }
            let cells = |limit: Option<f64>| {
                let gap =
                    ours.zip(limit).map(|(ours, limit)| Decibels { db: ours.db - limit, ..ours });
                [limit.map(|db| format!("{db:.3}")), gap.map(|gap| format!("{gap:+}"))]
                    .map(or_nothing)
            };
            let start = [curve.name.clone(), format!("{metric} {target:e}"), or_nothing(ours)];
            table.push(
                start.into_iter().chain(
                    [bounds.capacity_db, bounds.bitwise_capacity_db, normal]
                        .into_iter()
                        .flat_map(cells),
                ),
            );
        }
    }
    table.without_unused(&header[3..])
}

pub(super) fn floors(results: &Results) -> Table {
    let mut table = Table::new(&[
        "curve",
        "weight",
        "words of that weight",
        "Eb/N0",
        "estimated CER",
        "estimated BER",
    ]);
    for (curve, point) in results.points() {
        let Some(words) = curve.bounds.as_ref().and_then(|bounds| bounds.lightest_words) else {
            continue;
        };
        let count = if words.multiplicity < 1e12 {
            words.multiplicity.to_string()
        } else {
            format!("{:.3e}", words.multiplicity)
        };
        let count =
            if words.is_exact { count } else { format!("at least {count} (only a lower bound)") };
        let terms = [Metric::Cer, Metric::Ber].map(|metric| {
            or_nothing(union_term(curve, point, metric).map(|term| format!("{term:.2e}")))
        });
        table.push(
            [curve.label.clone(), words.weight.to_string(), count, decibels(point.ebn0_db)]
                .into_iter()
                .chain(terms),
        );
    }
    table
}

pub(super) fn attempts(results: &Results) -> Table {
    let mut table =
        Table::new(&["curve", "Eb/N0", "attempt", "frames", "share", "half iterations a frame"]);
    for (curve, point) in results.points().filter(|(curve, _)| curve.fallbacks > 0) {
        let Some(counts) = point.counts() else { continue };
        let mut push = |attempt: String, (frames, half_iterations): (u64, u64)| {
            let mean = |total: u64| total as f64 / counts.frames as f64;
            table.push([
                curve.label.clone(),
                decibels(point.ebn0_db),
                attempt,
                frames.to_string(),
                format!("{:.2} %", 100.0 * mean(frames)),
                format!("{:.3}", mean(half_iterations)),
            ]);
        };
        (0..=curve.fallbacks.min(MAX_FALLBACKS))
            .for_each(|number| push((number + 1).to_string(), counts.attempt(number)));
        push("all".into(), (counts.frames, counts.half_iterations));
    }
    table
}

/// An Eb/N0 that follows from another axis has more digits than anyone wants to read.
pub(super) fn decibels(db: f64) -> String {
    ((db * 1e4).round() / 1e4 + 0.0).to_string()
}

/// The title of the share of errors that are a likelier codeword, by what that means here.
pub(super) fn likelier_title(results: &Results) -> &'static str {
    let is_bitwise =
        results.curves.iter().flat_map(|curve| &curve.setup).any(|setup| setup.is_bitwise());
    if is_bitwise {
        "likelier by LLRs"
    } else if results.kind == Kind::Component {
        "ML share"
    } else {
        "ML errors"
    }
}

pub(super) fn points(results: &Results) -> Table {
    let (is_single, likelier, shown) =
        (results.kind == Kind::Component, likelier_title(results), metrics_of(results)[0]);
    // Each title, and whether its column is left out when it is empty.
    let columns = [
        ("curve", false),
        ("Eb/N0", false),
        ("Es/N0", true),
        ("crossover", true),
        ("channel BER", true),
        ("BER after the inner decoder", true),
        ("frames", false),
        ("errors", false),
        ("CER", false),
        ("interval", false),
        ("published", false),
        ("BER", false),
        ("BER interval", false),
        ("published BER", true),
        ("undetected", true),
        ("half iterations", true),
        ("decodings", true),
        ("polished", true),
        (likelier, true),
        ("ties", true),
    ];
    let optional: Vec<_> =
        columns.iter().filter_map(|&(title, is_optional)| is_optional.then_some(title)).collect();
    let mut table = Table::new(&columns.map(|(title, _)| title));
    for curve in &results.curves {
        let published = [Metric::Cer, Metric::Ber].map(|metric| published(results, curve, metric));
        for (point, counts) in
            curve.points.iter().filter_map(|point| Some((point, point.counts()?)))
        {
            let rate = |published: &RateCurve| {
                let (rate, interval) = (
                    curve.rate(counts, published.metric),
                    curve.interval(counts, published.metric),
                );
                let beside = published.points.iter().find(|published| {
                    (published.x - point.ebn0_db).abs() < 2e-6 + published.rounding.min(5e-4)
                });
                let [rate, interval] = match interval {
                    Some((_, high)) if rate == 0.0 => {
                        [format!("≤ {high:.2e}"), "upper bound".into()]
                    }
                    _ => [
                        format!("{rate:.2e}"),
                        or_nothing(interval.map(|(low, high)| format!("{low:.2e} to {high:.2e}"))),
                    ],
                };
                [
                    rate,
                    interval,
                    or_nothing(beside.map(|published| format!("{:.2e}", published.rate))),
                ]
            };
            let channel_ber = curve
                .setup
                .as_ref()
                .filter(|_| point.crossover.is_none())
                .and_then(|setup| setup.channel_ber(point.ebn0_db));
            let start = [
                curve.label.clone(),
                decibels(point.ebn0_db),
                or_nothing(point.esn0_db),
                or_nothing(point.crossover),
                or_nothing(channel_ber.map(|ber| format!("{ber:.3e}"))),
                or_nothing(curve.inner_ber(counts).map(|ber| format!("{ber:.3e}"))),
                format!("{}{}", counts.frames, if point.is_done() { "" } else { " (unfinished)" }),
                format!(
                    "{}{}",
                    counts.frame_errors,
                    if curve.has_few_failures(counts) { " (few)" } else { "" }
                ),
            ];
            let share = |count: u64| {
                (counts.frame_errors > 0)
                    .then(|| format!("{:.3}", count as f64 / counts.frame_errors as f64))
            };
            let end = [
                (!curve.is_stream()).then(|| counts.undetected_errors.to_string()),
                (!is_single && !curve.is_stream()).then(|| {
                    format!("{:.2}", counts.half_iterations as f64 / counts.frames as f64)
                }),
                curve.decodings(counts).filter(|_| !is_single).map(|mean| format!("{mean:.2}")),
                polishes(curve).then(|| counts.polished.to_string()),
                if is_single {
                    share(counts.ml_errors)
                } else {
                    polishes(curve).then(|| counts.ml_errors.to_string())
                },
                (counts.ml_ties > 0).then(|| {
                    if is_single {
                        share(counts.ml_ties).unwrap_or_default()
                    } else {
                        counts.ml_ties.to_string()
                    }
                }),
            ];
            table.push(
                start.into_iter().chain(published.iter().flat_map(rate)).chain(end.map(or_nothing)),
            );
        }
    }
    table.without_unused(&optional).without_unused(if shown == Metric::Ber {
        &["published"]
    } else {
        &[]
    })
}
