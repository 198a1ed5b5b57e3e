//! What a reader must know about how the curves were run.

use pppc_experiment::Results;

use crate::table::{Table, markdown, or_nothing};

pub(super) fn codes(results: &Results) -> Table {
    let mut table = Table::new(&["curve", "length", "dimension", "rate", "batches", "inner code"]);
    for curve in &results.curves {
        let Some(((dimension, length), setup)) = curve.block_bits().zip(curve.setup.as_ref())
        else {
            continue;
        };
        table.push([
            curve.label.clone(),
            length.to_string(),
            dimension.to_string(),
            format!("{:.4}", setup.rate),
            or_nothing(setup.batches),
            or_nothing(setup.inner.map(|inner| {
                format!(
                    "({},{}), interleaved over {} words",
                    inner.length, inner.dimension, inner.depth
                )
            })),
        ]);
    }
    table.without_unused(&["batches", "inner code"])
}

pub(super) fn streams(results: &Results) -> Table {
    let mut table = Table::new(&[
        "curve",
        "rate",
        "bits a block",
        "run-in",
        "counted",
        "tail",
        "latency in bits",
    ]);
    for curve in &results.curves {
        let Some((rate, stream)) =
            curve.setup.as_ref().and_then(|setup| Some((setup.rate, setup.stream?)))
        else {
            continue;
        };
        let counts = [stream.block_bits, stream.run_in, stream.counted, stream.tail];
        table.push(
            [curve.label.clone(), format!("{rate:.4}")]
                .into_iter()
                .chain(counts.map(|count| count.to_string()))
                .chain([or_nothing(curve.latency_bits())]),
        );
    }
    table
}

pub(super) fn interleavers(results: &Results) -> Table {
    let mut table = Table::new(&["curve", "interleaver"]);
    for curve in &results.curves {
        curve
            .setup
            .iter()
            .flat_map(|setup| &setup.interleaver)
            .for_each(|name| table.push([curve.label.clone(), name.clone()]));
    }
    table
}

/// A paragraph for each walk that has ended above its target, and for each caution.
pub(super) fn cautions(results: &Results) -> String {
    let mut text = String::new();
    for curve in &results.curves {
        let label = markdown(&curve.label);
        if curve.is_bound() {
            text += &format!(
                "\n**{label}** is a bound. Its genie knows what was sent and never miscorrects, which no receiver can do.\n"
            );
        }
        text.extend(
            curve
                .walk
                .iter()
                .filter_map(|walk| Some(format!("\n**{label}** {}.\n", walk.shortfall()?))),
        );
        text.extend(
            curve
                .setup
                .iter()
                .flat_map(|setup| &setup.cautions)
                .map(|caution| format!("\n**{label}**: {caution}.\n")),
        );
    }
    text
}
