//! The component decoders alone, with all N soft outputs.

use std::time::Instant;

use criterion::Criterion;
use pppc_codes::{Code, Crc, EbchCode, PolarCode};
use pppc_decoders::{
    Batch, ChaseOutput, ChasePyndiah, ComponentDecoder, Implementation, Kernel, ListSettings,
    MapDecoder, Messages,
};
use pppc_iterative::{Channel, Purpose};

use crate::{best_order, ebch, fast, list, paper_code};

/// Enough different words that no branch predictor learns them.
const WORDS: usize = 2048;
/// As in the peer's benchmark.
const EBN0_DB: f64 = 0.5;

fn noisy_words(code: &Code, ebn0_db: f64, words: usize) -> Vec<f32> {
    let mut llrs = vec![0.0; words * code.length()];
    let channel = Channel::new(ebn0_db, code.dimension() as f64 / code.length() as f64);
    channel.receive_zeros(
        Kernel::selected().unwrap(),
        &mut Purpose::Measuring.generator(1, ebn0_db, 0),
        &mut llrs,
    );
    llrs
}

/// The time of one word, in batches of `size` words.
fn bench_in_batches(
    criterion: &mut Criterion,
    name: &str,
    (code, ebn0_db, size): (&Code, f64, usize),
    mut decoder: Box<dyn ComponentDecoder>,
) {
    let (length, mut messages, llrs) =
        (code.length(), Messages::new(), noisy_words(code, ebn0_db, WORDS));
    let mut batches = llrs.chunks(size * length).cycle();
    criterion.bench_function(name, |bencher| {
        bencher.iter_custom(|words| {
            let (start, count) = (Instant::now(), (words as usize).div_ceil(size));
            batches.by_ref().take(count).for_each(|batch| {
                decoder.decode(&Batch::new(batch, length).unwrap(), &mut messages)
            });
            start.elapsed().mul_f64(words as f64 / (size * count) as f64)
        });
    });
}

fn bench(criterion: &mut Criterion, name: &str, code: &Code, decoder: Box<dyn ComponentDecoder>) {
    bench_in_batches(criterion, name, (code, EBN0_DB, code.length().clamp(64, 128)), decoder);
}

pub(crate) fn kernels(criterion: &mut Criterion) {
    let (short, long) = (paper_code("polar-64-51-6"), paper_code("polar-256-171-12"));
    for (code, list_size) in [(&short, 8), (&long, 2), (&long, 4), (&long, 8)] {
        for kernel in Kernel::available() {
            let settings =
                ListSettings::so_scl(list_size).with_implementation(Implementation::Simd(kernel));
            let name = format!("word/so-scl-{}-l{list_size}/{}", code.length(), kernel.name());
            bench(criterion, &name, code, list(code, settings));
        }
    }
    let code = ebch();
    bench(criterion, "word/best-order-64-l8", &code, list(&code, best_order(8)));
    bench(criterion, "word/chase-64-p5", &code, Box::new(ChasePyndiah::new(&code, 5).unwrap()));
    bench(criterion, "word/map-64", &code, Box::new(MapDecoder::new(&code).unwrap()));
    for ebn0_db in [EBN0_DB, 5.0, 7.0] {
        let (name, decoder) =
            (format!("word/fast-map-64/{ebn0_db}-db"), MapDecoder::fast(&code).unwrap());
        bench_in_batches(criterion, &name, (&code, ebn0_db, 64), Box::new(decoder));
    }
}

pub(crate) fn lists(criterion: &mut Criterion) {
    for code in ["polar-64-51-6", "polar-256-171-12"].map(paper_code) {
        for list_size in (0..=8).map(|power| 1 << power) {
            let name = |kind| format!("list/{}-l{list_size}/{kind}", code.length());
            bench(criterion, &name("exact"), &code, list(&code, ListSettings::so_scl(list_size)));
            if list_size <= 32 {
                bench(criterion, &name("fast"), &code, list(&code, fast(list_size)));
            }
        }
    }
}

/// The decoders that give the best curves of high-rate codes, where OFEC's waterfall lies.
pub(crate) fn high_rate(criterion: &mut Criterion) {
    let code = Code::from(EbchCode::new(256, 239).unwrap());
    let chase = |output| ChasePyndiah::new(&code, 6).unwrap().with_output(output);
    let mut decoders: Vec<(String, Box<dyn ComponentDecoder>)> = vec![
        ("chase".into(), Box::new(chase(ChaseOutput::Pyndiah))),
        ("covered-space/exact".into(), Box::new(chase(ChaseOutput::CoveredSpace))),
        ("covered-space/fast".into(), Box::new(chase(ChaseOutput::CoveredSpace).fast())),
    ];
    for list_size in [8, 16, 32] {
        decoders
            .push((format!("l{list_size}/exact"), list(&code, ListSettings::so_scl(list_size))));
        decoders.push((format!("l{list_size}/fast"), list(&code, fast(list_size))));
    }
    for (name, decoder) in decoders {
        bench_in_batches(criterion, &format!("ebch-256/{name}"), (&code, 3.7, 128), decoder);
    }
}

/// Settings away from the paper's, to set against L·N·log N.
pub(crate) fn cliffs(criterion: &mut Criterion) {
    let polar =
        |length| Code::from(PolarCode::from_design_snr(length, 2 * length / 3, 2.0).unwrap());
    let mut sweep = |name: &str, code: &Code, list_sizes: &[usize]| {
        for &list_size in list_sizes {
            bench(
                criterion,
                &format!("{name}-l{list_size}"),
                code,
                list(code, ListSettings::so_scl(list_size)),
            );
        }
    };
    for length in [16, 64, 256, 1024, 4096] {
        sweep(&format!("growth/n{length}"), &polar(length), &[2, 8, 32, 128]);
    }
    sweep("cliff/n256", &polar(256), &[1, 3, 5, 9, 17, 33, 65, 129, 256]);
    let crc = PolarCode::from_design_snr(256, 181, 2.0)
        .unwrap()
        .with_crc(&Crc::named().find(|crc| crc.0 == "crc11").unwrap().1);
    sweep("cliff/crc11-n256", &crc.unwrap().into(), &[8]);
    for removed in [18, 31] {
        let code = Code::from(EbchCode::new(64, 57).unwrap()).shortened(removed).unwrap();
        sweep(&format!("cliff/shortened-n{}", code.length()), &code, &[8]);
    }
    let code = polar(256);
    for size in [1, 4, 16] {
        let (name, decoder) =
            (format!("cliff/batch-of-{size}-n256-l8"), list(&code, ListSettings::so_scl(8)));
        bench_in_batches(criterion, &name, (&code, EBN0_DB, size), decoder);
    }
}

/// The time of 1000 words in one call, to set beside crates/python/benchmark.py.
pub(crate) fn batches(criterion: &mut Criterion) {
    for code in ["polar-64-51-6", "polar-256-171-12"].map(paper_code) {
        let (llrs, mut messages) = (noisy_words(&code, EBN0_DB, 1000), Messages::new());
        let mut decoder = list(&code, ListSettings::so_scl(8));
        criterion.bench_function(&format!("batch/so-scl-{}-l8", code.length()), |bencher| {
            bencher
                .iter(|| decoder.decode(&Batch::new(&llrs, code.length()).unwrap(), &mut messages));
        });
    }
}
