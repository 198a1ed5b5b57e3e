//! What a reader must know about how the curves were run.

use pppc_experiment::Results;

use crate::table::{Table, markdown};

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
        let counts =
            [stream.block_bits, stream.run_in, stream.counted, stream.tail, stream.latency_bits()];
        table.push(
            [curve.label.clone(), format!("{rate:.4}")]
                .into_iter()
                .chain(counts.map(|count| count.to_string())),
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

/// A paragraph for each walk that has ended above its target.
pub(super) fn shortfalls(results: &Results) -> String {
    let sentence = |curve: &pppc_experiment::CurveResult| {
        Some(format!("\n**{}** {}.\n", markdown(&curve.label), curve.walk.as_ref()?.shortfall()?))
    };
    results.curves.iter().filter_map(sentence).collect()
}
