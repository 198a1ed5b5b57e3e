//! The tables of what is not measured: floors from stall patterns, and extrapolations.

use pppc_experiment::{Metric, Results};

use super::rates::decibels;
use crate::extrapolation::Extrapolated;
use crate::table::{Table, or_nothing};

fn rate(rate: Option<f64>) -> String {
    or_nothing(rate.map(|rate| format!("{rate:.2e}")))
}

pub(super) fn stalls(results: &Results) -> String {
    let mut table =
        Table::new(&["curve", "errors in a pattern", "Eb/N0", "estimated CER", "estimated BER"]);
    for (curve, point) in results.points() {
        let Some(patterns) = curve.bounds.as_ref().and_then(|bounds| bounds.stall) else {
            continue;
        };
        let [cer, ber] =
            [Metric::Cer, Metric::Ber].map(|metric| rate(curve.stall_estimate(point, metric)));
        table.push([
            curve.label.clone(),
            patterns.weight.to_string(),
            decibels(point.ebn0_db),
            cer,
            ber,
        ]);
    }
    table.section(
        "Estimate of the floor from stall patterns",
        "A stall pattern gives each of its words more errors than it can correct. This counts the smallest ones, and is neither simulated nor a \
         strict bound. It assumes a decoder that never miscorrects. Miscorrections raise the floor, for plain iBDD several times over.",
    )
}

pub(super) fn extrapolations(results: &Results) -> String {
    let header = [
        "curve",
        "BER",
        "extrapolated Eb/N0",
        "extrapolated channel BER",
        "extrapolated net coding gain",
        "from BER",
        "estimated floor",
        "note",
    ];
    let mut table = Table::new(&header);
    for (curve, found) in
        results.curves.iter().filter_map(|curve| Some((curve, Extrapolated::of(curve)?)))
    {
        table.push([
            curve.label.clone(),
            format!("{:e}", found.target),
            or_nothing(found.crossing.as_ref().ok()),
            or_nothing(found.channel_ber(curve).map(|ber| format!("{ber:.3e}"))),
            or_nothing(found.net_coding_gain(curve)),
            rate(found.from_ber),
            rate(found.floor_ber),
            found.note(),
        ]);
    }
    table.section(
        "Extrapolation",
        "Nothing here is measured. A straight line in Q⁻¹(BER) against Eb/N0 in dB runs through the three deepest points that have ten failed \
         frames. Each ± covers their noise, and how far other choices of points move the answer. It cannot cover a bend below them.",
    )
}
