//! The component decoders alone, with all N soft outputs.

use std::time::Instant;

use criterion::Criterion;
use pppc_codes::{Code, Crc, PolarCode};
use pppc_decoders::{
    Batch, ChaseOutput, ChasePyndiah, ComponentDecoder, Implementation, Kernel, ListSettings,
    MapDecoder, Messages, OsdDecoder, OsdSettings,
};
use pppc_iterative::{Channel, Purpose};

use crate::components::{
    POLAR_64, POLAR_256, best_order_so_scl, ebch, fast_so_scl, list_decoder, paper_code,
};

/// Enough different words that no branch predictor learns them.
const WORDS: usize = 2048;
/// As in the peer's benchmark.
const EBN0_DB: f64 = 0.5;

/// The LLRs of this number of all-zero words.
fn noisy_words(code: &Code, ebn0_db: f64, words: usize) -> Vec<f32> {
    let rate = code.dimension() as f64 / code.length() as f64;
    let mut random = Purpose::Measuring.generator(1, ebn0_db, 0);
    let mut llrs = vec![0.0; words * code.length()];
    Channel::new(ebn0_db, rate).receive_zeros(Kernel::selected().unwrap(), &mut random, &mut llrs);
    llrs
}

/// The words that a decoder is timed on.
#[derive(Clone, Copy)]
struct Workload<'a> {
    code: &'a Code,
    ebn0_db: f64,
    /// The words in each call of the decoder.
    batch_size: usize,
}

impl<'a> Workload<'a> {
    fn usual(code: &'a Code) -> Self {
        Self { code, ebn0_db: EBN0_DB, batch_size: code.length().clamp(64, 128) }
    }

    /// Reports the time of one word.
    fn bench(self, criterion: &mut Criterion, name: &str, mut decoder: Box<dyn ComponentDecoder>) {
        let length = self.code.length();
        let llrs = noisy_words(self.code, self.ebn0_db, WORDS);
        let mut batches = llrs.chunks(self.batch_size * length).cycle();
        let mut messages = Messages::new();

        criterion.bench_function(name, |bencher| {
            bencher.iter_custom(|words| {
                let calls = (words as usize).div_ceil(self.batch_size);
                let start = Instant::now();
                for batch in batches.by_ref().take(calls) {
                    decoder.decode(&Batch::new(batch, length).unwrap(), &mut messages);
                }
                start.elapsed().mul_f64(words as f64 / (self.batch_size * calls) as f64)
            });
        });
    }

    fn bench_list(self, criterion: &mut Criterion, name: &str, settings: &ListSettings) {
        self.bench(criterion, name, list_decoder(self.code, settings));
    }
}

/// The paper's codes and list sizes, on every kernel that this CPU has.
pub(crate) fn kernels(criterion: &mut Criterion) {
    let short = paper_code(POLAR_64);
    let long = paper_code(POLAR_256);
    for (code, list_size) in [(&short, 8), (&long, 2), (&long, 4), (&long, 8)] {
        for kernel in Kernel::available() {
            let settings =
                ListSettings::so_scl(list_size).with_implementation(Implementation::Simd(kernel));
            let name = format!("word/so-scl-{}-l{list_size}/{}", code.length(), kernel.name());
            Workload::usual(code).bench_list(criterion, &name, &settings);
        }
    }
}

/// Other soft decoders, on eBCH(64,51).
pub(crate) fn rivals(criterion: &mut Criterion) {
    let code = ebch(64, 51);
    let workload = Workload::usual(&code);
    workload.bench_list(criterion, "word/best-order-64-l8", &best_order_so_scl(8));
    workload.bench(criterion, "word/chase-64-p5", Box::new(ChasePyndiah::new(&code, 5).unwrap()));
    workload.bench(criterion, "word/map-64", Box::new(MapDecoder::new(&code).unwrap()));

    for ebn0_db in [EBN0_DB, 5.0, 7.0] {
        let name = format!("word/fast-map-64/{ebn0_db}-db");
        let decoder = Box::new(MapDecoder::fast(&code).unwrap());
        Workload { ebn0_db, ..workload }.bench(criterion, &name, decoder);
    }
}

/// The paper's codes with lists of 1 to 256 paths.
pub(crate) fn lists(criterion: &mut Criterion) {
    for code in [POLAR_64, POLAR_256].map(paper_code) {
        let workload = Workload::usual(&code);
        for list_size in [1, 2, 4, 8, 16, 32, 64, 128, 256] {
            let name = |kind| format!("list/{}-l{list_size}/{kind}", code.length());
            workload.bench_list(criterion, &name("exact"), &ListSettings::so_scl(list_size));
            if list_size <= 32 {
                workload.bench_list(criterion, &name("fast"), &fast_so_scl(list_size));
            }
        }
    }
}

/// The decoders that give the best curves of high-rate codes, where OFEC's waterfall lies.
pub(crate) fn high_rate(criterion: &mut Criterion) {
    let code = ebch(256, 239);
    let workload = Workload { code: &code, ebn0_db: 3.7, batch_size: 128 };

    let chase = |output| ChasePyndiah::new(&code, 6).unwrap().with_output(output);
    for (name, decoder) in [
        ("ebch-256/chase", chase(ChaseOutput::Pyndiah)),
        ("ebch-256/covered-space/exact", chase(ChaseOutput::CoveredSpace)),
        ("ebch-256/covered-space/fast", chase(ChaseOutput::CoveredSpace).fast()),
    ] {
        workload.bench(criterion, name, Box::new(decoder));
    }

    for list_size in [8, 16, 32] {
        let name = |kind| format!("ebch-256/l{list_size}/{kind}");
        workload.bench_list(criterion, &name("exact"), &ListSettings::so_scl(list_size));
        workload.bench_list(criterion, &name("fast"), &fast_so_scl(list_size));
    }
}

/// OSD beside `fast` SO-SCL, each code near the waterfall of its square.
pub(crate) fn ordered_statistics(criterion: &mut Criterion) {
    for (code, ebn0_db) in [
        (paper_code(POLAR_64), 2.0),
        (ebch(128, 113), 3.0),
        (ebch(256, 239), 3.7),
        (ebch(128, 85), 2.5),
    ] {
        let workload = Workload { ebn0_db, ..Workload::usual(&code) };
        let prefix = format!("osd/{}-{}", code.length(), code.dimension());
        workload.bench_list(criterion, &format!("{prefix}/so-scl-l8-fast"), &fast_so_scl(8));
        for order in 0..=2 {
            let decoder = OsdDecoder::new(&code, &OsdSettings::new(order)).unwrap();
            workload.bench(criterion, &format!("{prefix}/order-{order}"), Box::new(decoder));
        }
    }
}

fn polar_of_rate_two_thirds(length: usize) -> Code {
    PolarCode::from_design_snr(length, 2 * length / 3, 2.0).unwrap().into()
}

fn bench_list_sizes(criterion: &mut Criterion, prefix: &str, code: &Code, list_sizes: &[usize]) {
    for &list_size in list_sizes {
        let name = format!("{prefix}-l{list_size}");
        Workload::usual(code).bench_list(criterion, &name, &ListSettings::so_scl(list_size));
    }
}

/// A range of lengths and list sizes, to set against L·N·log N.
pub(crate) fn growth(criterion: &mut Criterion) {
    for length in [16, 64, 256, 1024, 4096] {
        let code = polar_of_rate_two_thirds(length);
        bench_list_sizes(criterion, &format!("growth/n{length}"), &code, &[2, 8, 32, 128]);
    }
}

/// Settings away from the paper's, at which the speed might suddenly drop.
pub(crate) fn cliffs(criterion: &mut Criterion) {
    let polar = polar_of_rate_two_thirds(256);
    bench_list_sizes(criterion, "cliff/n256", &polar, &[1, 3, 5, 9, 17, 33, 65, 129, 256]);

    let (_, crc11) = Crc::named().find(|(name, _)| *name == "crc11").unwrap();
    let with_crc = PolarCode::from_design_snr(256, 181, 2.0).unwrap().with_crc(&crc11).unwrap();
    bench_list_sizes(criterion, "cliff/crc11-n256", &with_crc.into(), &[8]);

    for removed in [18, 31] {
        let code = ebch(64, 57).shortened(removed).unwrap();
        bench_list_sizes(criterion, &format!("cliff/shortened-n{}", code.length()), &code, &[8]);
    }

    for batch_size in [1, 4, 16] {
        let name = format!("cliff/batch-of-{batch_size}-n256-l8");
        let workload = Workload { batch_size, ..Workload::usual(&polar) };
        workload.bench_list(criterion, &name, &ListSettings::so_scl(8));
    }
}

/// The time of 1000 words in one call, to set beside crates/python/benchmark.py.
pub(crate) fn batches(criterion: &mut Criterion) {
    for code in [POLAR_64, POLAR_256].map(paper_code) {
        let length = code.length();
        let llrs = noisy_words(&code, EBN0_DB, 1000);
        let mut decoder = list_decoder(&code, &ListSettings::so_scl(8));
        let mut messages = Messages::new();

        criterion.bench_function(&format!("batch/so-scl-{length}-l8"), |bencher| {
            bencher.iter(|| decoder.decode(&Batch::new(&llrs, length).unwrap(), &mut messages));
        });
    }
}
