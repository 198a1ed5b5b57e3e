//! Whole simulations: noise, encoding, decoding and counting.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use criterion::Criterion;
use pppc_analysis::{Counts, Shard, Simulation, SingleCode, StopRule, System};
use pppc_codes::{Code, EbchCode, PolarCode};
use pppc_decoders::{
    Automorphisms, Batch, BoundedDistance, ChasePyndiah, ComponentDecoder, DecoderError,
    ListSettings, MapDecoder, Messages,
};
use pppc_iterative::{ChannelModel, Modulated, Modulation, ProductCode, Scaling, Structure};

use crate::{best_order, ebch, fast, list, paper_code};

static DECODER_NANOS: AtomicU64 = AtomicU64::new(0);
static DECODER_WORDS: AtomicU64 = AtomicU64::new(0);

struct Timed(Box<dyn ComponentDecoder>);

fn timed<T>(batch: &Batch<'_>, work: impl FnOnce() -> T) -> T {
    let (start, result) = (Instant::now(), work());
    DECODER_NANOS.fetch_add(start.elapsed().as_nanos() as u64, Ordering::Relaxed);
    DECODER_WORDS.fetch_add(batch.words().len() as u64, Ordering::Relaxed);
    result
}

impl ComponentDecoder for Timed {
    fn decode(&mut self, batch: &Batch<'_>, messages: &mut Messages) {
        timed(batch, || self.0.decode(batch, messages));
    }

    fn decide(
        &mut self,
        batch: &Batch<'_>,
        messages: &mut Messages,
        bits: &mut [u8],
    ) -> Result<(), DecoderError> {
        timed(batch, || self.0.decide(batch, messages, bits))
    }
}

/// The time of a frame on so many threads, in runs of at least so many frames. It also prints the
/// time of a component word, and what all else adds to the component decoder.
pub(crate) fn bench(
    criterion: &mut Criterion,
    name: &str,
    (threads, least_frames): (usize, u64),
    simulate: impl Fn(StopRule) -> Simulation + Sync,
) {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    let (mut simulation, mut counts) =
        (Some(pool.install(|| simulate(StopRule::new(None, 0)))), Counts::default());
    // The first frame builds the decoders.
    simulation = simulation.map(|first| first.for_frames(Shard::WHOLE, 1));
    pool.install(|| simulation.as_mut().unwrap().step(&mut counts).unwrap());
    let take_sums = || [&DECODER_NANOS, &DECODER_WORDS].map(|sum| sum.swap(0, Ordering::Relaxed));
    take_sums();
    let mut total = Duration::ZERO;
    criterion.bench_function(name, |bencher| {
        bencher.iter_custom(|wanted| {
            let frames = wanted.max(least_frames);
            let next = simulation.take().unwrap().for_frames(Shard::WHOLE, counts.frames + frames);
            let (next, start) = (simulation.insert(next), Instant::now());
            pool.install(|| while !next.step(&mut counts).unwrap() {});
            total += start.elapsed();
            start.elapsed().mul_f64(wanted as f64 / frames as f64)
        });
    });
    let [inside, words] = take_sums().map(|sum| sum as f64);
    if words > 0.0 {
        let (total, threads) = (total.as_nanos() as f64, threads as f64);
        let overhead = 100.0 * (threads * total / inside - 1.0);
        println!(
            "{name}: {:.1} ns a word; all else adds {overhead:.0} % to the decoder",
            total / words
        );
    }
}

type Make = Arc<dyn Fn(&Code) -> Box<dyn ComponentDecoder> + Send + Sync>;

fn listing(settings: ListSettings) -> Make {
    Arc::new(move |code| list(code, settings.clone()))
}

fn system(code: &Code, make: Make) -> System {
    System::new(ProductCode::new(code.clone(), code.clone()), move |code, _| {
        Ok(Box::new(Timed(make(code))))
    })
}

fn constant(factor: f32) -> Scaling {
    Scaling::listed(&[factor]).unwrap()
}

pub(crate) fn products(criterion: &mut Criterion) {
    let (short, long) = (paper_code("polar-64-51-6"), paper_code("polar-256-171-12"));
    let mut frames = |name: &str, system: System, ebn0_db: f64, scaling: Scaling| {
        bench(criterion, &format!("frame/{name}"), (1, 1), |stop| {
            Simulation::new(&system, ebn0_db, 1, scaling.clone(), 20, stop)
        });
    };
    for (code, list_size, ebn0_db, factor) in [
        (&short, 8, 2.0, 0.7),
        (&long, 2, 2.2, 0.95),
        (&long, 4, 2.05, 0.95),
        (&long, 8, 1.95, 0.95),
    ] {
        for (kind, settings) in
            [("exact", ListSettings::so_scl(list_size)), ("fast", fast(list_size))]
        {
            let name = format!("so-scl-{}-l{list_size}/{kind}", code.length());
            frames(&name, system(code, listing(settings)), ebn0_db, constant(factor));
        }
    }
    frames("best-order-64-l8", system(&ebch(), listing(best_order(8))), 2.0, constant(0.7));
    let chase = system(&ebch(), Arc::new(|code| Box::new(ChasePyndiah::new(code, 5).unwrap())));
    frames(
        "chase-64-p5",
        chase,
        2.2,
        Scaling::pyndiah(&Scaling::PYNDIAH_ALPHA, &Scaling::PYNDIAH_BETA).unwrap(),
    );
    let map = system(&ebch(), Arc::new(|code| Box::new(MapDecoder::fast(code).unwrap())));
    frames("fast-map-64", map, 1.8, constant(0.9));
    let channels: [(&str, Arc<dyn ChannelModel>, f64); 3] = [
        ("rayleigh", Arc::new(Modulated::rayleigh(Modulation::Bpsk)), 4.8),
        ("16qam", Arc::new(Modulated::awgn(Modulation::Qam16)), 5.0),
        ("256qam", Arc::new(Modulated::awgn(Modulation::Qam256)), 12.0),
    ];
    for (name, channel, ebn0_db) in channels {
        let system = system(&short, listing(ListSettings::so_scl(8))).with_channel(channel);
        frames(&format!("{name}-64-l8"), system, ebn0_db, constant(0.7));
    }
}

pub(crate) fn streams(criterion: &mut Criterion) {
    let code = Structure::ofec_code();
    for (name, structure, ebn0_db) in [
        ("ofec", Structure::ofec(&code, 3, Some(60)), 3.8),
        ("staircase", Structure::staircase(&code, 8, 2, Some(10)), 3.5),
    ] {
        for (kind, settings) in [
            ("fast", fast(8)),
            ("fast-best-order", fast(8).with_automorphisms(Automorphisms::Best, None)),
        ] {
            let system = System::of_structure(structure.clone().unwrap(), move |code, _| {
                Ok(Box::new(Timed(list(code, settings.clone()))))
            });
            bench(criterion, &format!("stream/{name}/{kind}"), (1, 1), |stop| {
                Simulation::new(&system, ebn0_db, 1, constant(0.9), 20, stop)
            });
        }
    }
}

pub(crate) fn single_codes(criterion: &mut Criterion) {
    let single = SingleCode::new(paper_code("polar-256-171-12"), |code| {
        Ok(Box::new(Timed(list(code, ListSettings::scl(8)))))
    });
    bench(criterion, "component/scl-256-l8", (1, 1024), |stop| {
        Simulation::of_single_code(&single, 2.0, 1, stop)
    });
}

pub(crate) fn hard_decisions(criterion: &mut Criterion) {
    let code = Code::from(EbchCode::new(256, 239).unwrap());
    let system = System::new(ProductCode::new(code.clone(), code), |code, _| {
        Ok(Box::new(BoundedDistance::new(code)?))
    });
    bench(criterion, "hard/ibdd-256", (1, 100), |stop| {
        Simulation::new(&system, 4.95, 1, Scaling::hard(), 20, stop)
    });
    let code = Code::bch(EbchCode::new(1024, 993).unwrap());
    let single = SingleCode::new(code, |code| Ok(Box::new(BoundedDistance::new(code)?)));
    bench(criterion, "hard/bch-1023", (1, 16_384), |stop| {
        Simulation::of_single_code(&single, 7.0, 1, stop)
    });
}

/// Takes 2 ms, or for one batch in 500 a hundred times as long, as a fallback does. It sleeps, so
/// any machine can run it on many threads.
struct Uneven;

impl ComponentDecoder for Uneven {
    fn decode(&mut self, batch: &Batch<'_>, messages: &mut Messages) {
        let is_slow = batch.llrs()[0].to_bits().is_multiple_of(499);
        std::thread::sleep(Duration::from_millis(if is_slow { 200 } else { 2 }));
        messages.start(batch).fill(0.0);
    }
}

/// Threads wait for the slowest frame of each step, which shows as what all else adds.
pub(crate) fn threads(criterion: &mut Criterion) {
    let system =
        system(&PolarCode::reed_muller(4, 1).unwrap().into(), Arc::new(|_| Box::new(Uneven)));
    // A short run would measure little but its last frames.
    bench(criterion, "threads/uneven-frames-on-64", (64, 50_000), |stop| {
        Simulation::new(&system, 0.0, 1, constant(1.0), 1, stop)
    });
}
