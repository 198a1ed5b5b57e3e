//! Benchmarks on one thread, unless they say otherwise. docs/performance.md gives the results.

mod components;
mod frames;
mod ldpc;
mod manifests;
mod timing;
mod words;

use std::time::Duration;

use criterion::Criterion;

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(20)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_millis(1000))
        .configure_from_args();

    words::kernels(&mut criterion);
    words::rivals(&mut criterion);
    words::lists(&mut criterion);
    words::high_rate(&mut criterion);
    words::ordered_statistics(&mut criterion);
    words::growth(&mut criterion);
    words::cliffs(&mut criterion);
    words::batches(&mut criterion);

    frames::products(&mut criterion);
    frames::rivals(&mut criterion);
    frames::channels(&mut criterion);
    frames::streams(&mut criterion);
    frames::single_codes(&mut criterion);
    frames::hard_decisions(&mut criterion);
    frames::threads(&mut criterion);
    frames::rules(&mut criterion);
    frames::optical_codes(&mut criterion);

    ldpc::belief_propagation(&mut criterion);

    manifests::hybrid_decoders(&mut criterion);
    manifests::training(&mut criterion);

    criterion.final_summary();
}
