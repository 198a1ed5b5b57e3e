//! Whole simulations: noise, encoding, decoding and counting.

use std::sync::Arc;
use std::time::Duration;

use criterion::Criterion;
use pppc_analysis::{Simulation, SingleCode, System};
use pppc_codes::{Code, EbchCode, PolarCode};
use pppc_decoders::{
    Automorphisms, Batch, BoundedDistance, ChasePyndiah, ComponentDecoder, ListSettings,
    MapDecoder, Messages, OsdDecoder, OsdSettings,
};
use pppc_iterative::{
    Bsc, DecodingRule, Modulated, Modulation, ProductCode, RuleError, Scaling, Snr, StateSizes,
    Structure, Words,
};

use crate::components::{
    POLAR_64, POLAR_256, best_order_so_scl, ebch, fast_so_scl, list_decoder, paper_code,
};
use crate::timing::{Load, Timed, bench_simulation};

const SEED: u64 = 1;
const HALF_ITERATIONS: usize = 20;

/// The product of a code with itself.
fn square(code: &Code) -> Structure {
    ProductCode::new(code.clone(), code.clone()).into()
}

fn timed_system(
    structure: Structure,
    make_decoder: impl Fn(&Code) -> Box<dyn ComponentDecoder> + Send + Sync + 'static,
) -> System {
    System::of_structure(structure, move |code, _| Ok(Box::new(Timed(make_decoder(code)))))
}

fn list_system(structure: Structure, settings: ListSettings) -> System {
    timed_system(structure, move |code| list_decoder(code, &settings))
}

fn bdd_system(structure: Structure) -> System {
    System::of_structure(structure, |code, _| Ok(Box::new(BoundedDistance::new(code)?)))
}

fn constant(factor: f32) -> Scaling {
    Scaling::listed(&[factor]).unwrap()
}

fn bench_system(
    criterion: &mut Criterion,
    name: &str,
    system: &System,
    ebn0_db: f64,
    scaling: Scaling,
) {
    bench_simulation(criterion, name, Load::ONE_THREAD, |stop| {
        Simulation::new(system, ebn0_db, SEED, scaling.clone(), HALF_ITERATIONS, stop)
    });
}

/// The paper's products under SO-SCL.
pub(crate) fn products(criterion: &mut Criterion) {
    let short = paper_code(POLAR_64);
    let long = paper_code(POLAR_256);
    for (code, list_size, ebn0_db, factor) in [
        (&short, 8, 2.0, 0.7),
        (&long, 2, 2.2, 0.95),
        (&long, 4, 2.05, 0.95),
        (&long, 8, 1.95, 0.95),
    ] {
        for (kind, settings) in
            [("exact", ListSettings::so_scl(list_size)), ("fast", fast_so_scl(list_size))]
        {
            let name = format!("frame/so-scl-{}-l{list_size}/{kind}", code.length());
            let system = list_system(square(code), settings);
            bench_system(criterion, &name, &system, ebn0_db, constant(factor));
        }
    }
}

/// The product of eBCH(64,51) under other soft decoders.
pub(crate) fn rivals(criterion: &mut Criterion) {
    let code = ebch(64, 51);

    let best_order = list_system(square(&code), best_order_so_scl(8));
    bench_system(criterion, "frame/best-order-64-l8", &best_order, 2.0, constant(0.7));

    let chase = timed_system(square(&code), |code| Box::new(ChasePyndiah::new(code, 5).unwrap()));
    let pyndiah = Scaling::pyndiah(&Scaling::PYNDIAH_ALPHA, &Scaling::PYNDIAH_BETA).unwrap();
    bench_system(criterion, "frame/chase-64-p5", &chase, 2.2, pyndiah);

    let osd = timed_system(square(&code), |code| {
        Box::new(OsdDecoder::new(code, &OsdSettings::new(1)).unwrap())
    });
    bench_system(criterion, "frame/osd-64", &osd, 1.9, constant(0.6));

    let map = timed_system(square(&code), |code| Box::new(MapDecoder::fast(code).unwrap()));
    bench_system(criterion, "frame/fast-map-64", &map, 1.8, constant(0.9));
}

/// The paper's short product over other channels than BPSK with AWGN.
pub(crate) fn channels(criterion: &mut Criterion) {
    let code = paper_code(POLAR_64);
    for (name, channel, ebn0_db) in [
        ("frame/rayleigh-64-l8", Modulated::rayleigh(Modulation::Bpsk), 4.8),
        ("frame/16qam-64-l8", Modulated::awgn(Modulation::Qam16), 5.0),
        ("frame/256qam-64-l8", Modulated::awgn(Modulation::Qam256), 12.0),
    ] {
        let system =
            list_system(square(&code), ListSettings::so_scl(8)).with_channel(Arc::new(channel));
        bench_system(criterion, name, &system, ebn0_db, constant(0.7));
    }
}

/// Streams with soft messages. A frame counts 60 blocks of OFEC, or 10 of the staircase.
pub(crate) fn streams(criterion: &mut Criterion) {
    let code = Structure::ofec_code();
    for (name, structure, ebn0_db) in [
        ("ofec", Structure::ofec(&code, 3, Some(60)).unwrap(), 3.8),
        ("staircase", Structure::staircase(&code, 8, 2, Some(10)).unwrap(), 3.5),
    ] {
        for (kind, settings) in [
            ("fast", fast_so_scl(8)),
            ("fast-best-order", fast_so_scl(8).with_automorphisms(Automorphisms::Best, None)),
        ] {
            let name = format!("stream/{name}/{kind}");
            let system = list_system(structure.clone(), settings);
            bench_system(criterion, &name, &system, ebn0_db, constant(0.9));
        }
    }
}

/// A component code on its own.
pub(crate) fn single_codes(criterion: &mut Criterion) {
    let single = SingleCode::new(paper_code(POLAR_256), |code| {
        Ok(Box::new(Timed(list_decoder(code, &ListSettings::scl(8)))))
    });
    let load = Load { threads: 1, min_frames: 1024 };
    bench_simulation(criterion, "component/scl-256-l8", load, |stop| {
        Simulation::of_single_code(&single, 2.0, SEED, stop)
    });
}

/// Bounded-distance decoding, of a product and of a code on its own.
pub(crate) fn hard_decisions(criterion: &mut Criterion) {
    let system = bdd_system(square(&ebch(256, 239)));
    let load = Load { threads: 1, min_frames: 100 };
    bench_simulation(criterion, "hard/ibdd-256", load, |stop| {
        Simulation::new(&system, 4.95, SEED, Scaling::hard(), HALF_ITERATIONS, stop)
    });

    let code = Code::bch(EbchCode::new(1024, 993).unwrap());
    let single = SingleCode::new(code, |code| Ok(Box::new(BoundedDistance::new(code)?)));
    let load = Load { threads: 1, min_frames: 16_384 };
    bench_simulation(criterion, "hard/bch-1023", load, |stop| {
        Simulation::of_single_code(&single, 7.0, SEED, stop)
    });
}

/// Takes 2 ms, or for one batch in 500 a hundred times as long, as a fallback does. It sleeps, so
/// any machine can run it on many threads.
struct UnevenDecoder;

impl ComponentDecoder for UnevenDecoder {
    fn decode(&mut self, batch: &Batch<'_>, messages: &mut Messages) {
        let is_slow = batch.llrs()[0].to_bits().is_multiple_of(499);
        std::thread::sleep(Duration::from_millis(if is_slow { 200 } else { 2 }));
        messages.start(batch).fill(0.0);
    }
}

/// Threads wait for the slowest frame of each step, which shows as what all else adds.
pub(crate) fn threads(criterion: &mut Criterion) {
    let code = Code::from(PolarCode::reed_muller(4, 1).unwrap());
    let system = timed_system(square(&code), |_| Box::new(UnevenDecoder));
    let half_iterations = 1;
    // A short run would measure little but its last frames.
    let load = Load { threads: 64, min_frames: 50_000 };
    bench_simulation(criterion, "threads/uneven-frames-on-64", load, |stop| {
        Simulation::new(&system, 0.0, SEED, constant(1.0), half_iterations, stop)
    });
}

/// A rule that keeps two values for each bit, and does nothing.
struct IdleRule;

impl DecodingRule for IdleRule {
    fn state_sizes(&self) -> StateSizes {
        StateSizes::new(2, 0, 0)
    }

    fn update(&mut self, _: &mut Words<'_>) -> Result<usize, RuleError> {
        Ok(0)
    }
}

/// What a decoding rule pays for its states. A frame is 100 visits to 128 × 128 bits, so 1.64 ms
/// would be 1 ns for a bit and a visit.
pub(crate) fn rules(criterion: &mut Criterion) {
    let system = System::of_rule(square(&ebch(128, 113)), "idle", |_, _| Ok(Box::new(IdleRule)));
    let visits = 100;
    bench_simulation(criterion, "rule/128-two-values-100-visits", Load::ONE_THREAD, |stop| {
        Simulation::new(&system, 3.0, SEED, Scaling::hard(), visits, stop)
    });
}

/// The lowest Eb/N0, in steps of 0.001 dB, at which the BSC has at most this crossover probability.
fn ebn0_db_at(crossover: f64, rate: f64) -> f64 {
    let mut grid_db = (0..10_000).map(|step| f64::from(step) / 1000.0);
    grid_db.find(|&ebn0_db| Bsc::crossover(Snr::new(ebn0_db, rate)) <= crossover).unwrap()
}

/// Streams of Hamming codes, of which only the errors are simulated. A frame counts 500 blocks of
/// the staircase, or 1600 of the higher-order staircase.
pub(crate) fn optical_codes(criterion: &mut Criterion) {
    let small_code = ebch(128, 120).shortened(0).unwrap();
    let staircase = Structure::staircase(&small_code, 8, 4, Some(500)).unwrap();

    let large_code = ebch(1024, 1013).shortened(129).unwrap();
    let words = Structure::higher_order_words(&large_code, &[0, 1, 4, 9, 11]).unwrap();
    let higher_order = Structure::stream_of_words(&large_code, &words, 36, 4, Some(1600)).unwrap();

    for (name, stream, crossover) in
        [("errors/s64", staircase, 6e-3), ("errors/s179", higher_order, 3.7e-3)]
    {
        let ebn0_db = ebn0_db_at(crossover, stream.rate());
        bench_system(criterion, name, &bdd_system(stream), ebn0_db, Scaling::hard());
    }
}
