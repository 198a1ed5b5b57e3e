//! Polishing, and the interval of a BER, on frames whose truth is known.

use pppc_analysis::{Attempt, Bursts, Counts, Receiver, Simulation, StopRule, System};
use pppc_codes::{Code, EbchCode, PolarCode};
use pppc_decoders::{BoundedDistance, ChasePyndiah, ListDecoder, ListSettings, MapDecoder};
use pppc_iterative::{DMatrix, ProductCode, Purpose, Scaling, discrepancy};
use rand::RngExt;

fn ebch(length: usize, dimension: usize) -> Code {
    EbchCode::new(length, dimension).unwrap().into()
}

#[test]
fn polishing_gives_only_likelier_codewords_from_the_llrs_alone() {
    let product = || ProductCode::new(ebch(16, 11), ebch(16, 7).shortened(2).unwrap());
    let systems = [
        System::new(product(), |code, _| {
            Ok(Box::new(ListDecoder::new(code, &ListSettings::so_scl(2))?))
        }),
        // These two may decide for a word that is no codeword.
        System::new(product(), |code, _| Ok(Box::new(MapDecoder::new(code)?))),
        System::new(product(), |code, _| Ok(Box::new(ChasePyndiah::new(code, 1)?))),
    ];
    for system in systems {
        let attempt = Attempt::new(&system, Scaling::listed(&[2.0]).unwrap(), 10);
        let polishing = attempt.clone().polishing();
        let simulation =
            Simulation::with_fallbacks(polishing.clone(), &[], 1.5, 1, StopRule::new(None, 1));
        let [mut plain, mut polished] =
            [attempt, polishing].map(|attempt| Receiver::new(&[attempt]).unwrap());
        let mut changed = 0;
        for frame in 0..400 {
            let replay = simulation.replay(frame).unwrap();
            let llrs = replay.llrs.transpose();
            let (before, after) =
                (plain.decode(llrs.as_slice()).unwrap(), polished.decode(llrs.as_slice()).unwrap());
            let word = DMatrix::from_row_slice(14, 16, &after.bits);
            // A receiver is given no word, so a simulation that agrees with it has used none.
            assert_eq!(word, replay.decision);
            if before.bits != after.bits {
                assert!(before.is_codeword && system.code().contains(&word));
                assert!(
                    discrepancy(llrs.as_slice(), &after.bits)
                        < discrepancy(llrs.as_slice(), &before.bits)
                );
                changed += 1;
            }
        }
        assert!(changed >= 3, "{changed}");
    }
}

/// The share of trials whose interval holds the mean of `frames`, and the median ratio of its
/// width to that of the middle 95 % of all trials' estimates. Each trial stops at `errors`.
fn coverage(frames: &[u64], errors: usize) -> (f64, f64) {
    const TRIALS: usize = 1000;
    let (truth, mut random) = (
        frames.iter().sum::<u64>() as f64 / frames.len() as f64,
        Purpose::Training.generator(3, 0.0, 0),
    );
    let (mut covered, mut estimates, mut widths) = (0, Vec::new(), Vec::new());
    for _ in 0..TRIALS {
        let (mut drawn, mut failed) = (Vec::new(), 0);
        while failed < errors {
            drawn.push(frames[random.random_range(0..frames.len())]);
            failed += usize::from(drawn[drawn.len() - 1] > 0);
        }
        estimates.push(drawn.iter().sum::<u64>() as f64 / drawn.len() as f64);
        let (low, high) = Bursts::of_frames(drawn).interval().unwrap();
        covered += usize::from((low..=high).contains(&truth));
        widths.push(high - low);
    }
    [&mut estimates, &mut widths].into_iter().for_each(|values| values.sort_by(f64::total_cmp));
    (
        covered as f64 / TRIALS as f64,
        widths[TRIALS / 2] / (estimates[TRIALS * 39 / 40] - estimates[TRIALS / 40]),
    )
}

#[test]
fn the_interval_of_a_ber_covers_and_is_not_needlessly_wide() {
    let code = Code::from(PolarCode::reed_muller(32, 3).unwrap());
    let soft = System::new(ProductCode::new(code.clone(), code), |code, _| {
        Ok(Box::new(ListDecoder::new(code, &ListSettings::so_scl(2))?))
    });
    let hard = System::new(ProductCode::new(ebch(64, 51), ebch(64, 51)), |code, _| {
        Ok(Box::new(BoundedDistance::new(code)?))
    });
    let simulated = |system: &System, scaling: Scaling, ebn0_db: f64| -> Vec<u64> {
        let mut simulation =
            Simulation::new(system, ebn0_db, 1, scaling, 12, StopRule::new(None, 1));
        let failures = simulation.failures(&Vec::from_iter(0..6000)).unwrap();
        failures
            .into_iter()
            .map(|failure| failure.map_or(0, |failure| failure.bit_errors))
            .collect()
    };
    let populations = [
        simulated(&soft, Scaling::listed(&[0.6]).unwrap(), 2.6),
        simulated(&soft, Scaling::listed(&[0.6]).unwrap(), 1.0),
        simulated(&hard, Scaling::hard(), 3.9),
        // Small wrong codewords, and one failure in five a stall that is twenty times as large.
        (0..500)
            .map(|frame| {
                if frame < 10 {
                    200
                } else if frame < 50 {
                    6 + frame % 9
                } else {
                    0
                }
            })
            .collect(),
    ];
    for (number, frames) in populations.iter().enumerate() {
        let [few, many] = [10, 200].map(|errors| coverage(frames, errors));
        println!("{number}: {few:?} {many:?}");
        assert!(many.0 >= 0.92 && many.1 < 1.25 && few.1 < 2.2, "{number}: {few:?} {many:?}");
        // No method can allow for a kind of failure that a tenth of the trials never see.
        assert!(few.0 >= if number < 3 { 0.92 } else { 0.87 }, "{number}: {few:?}");
    }
}

#[test]
fn counts_keep_the_bursts_of_their_frames() {
    let system = System::new(ProductCode::new(ebch(16, 11), ebch(16, 11)), |code, _| {
        Ok(Box::new(BoundedDistance::new(code)?))
    });
    let (mut simulation, mut counts) = (
        Simulation::new(&system, 3.0, 1, Scaling::hard(), 8, StopRule::new(None, 300)),
        Counts::default(),
    );
    while !simulation.step(&mut counts).unwrap() {}
    let failures = simulation.failures(&Vec::from_iter(0..300)).unwrap();
    let sizes = failures.into_iter().map(|failure| failure.map_or(0, |failure| failure.bit_errors));
    let [kept, direct] =
        [counts.bursts().unwrap(), Bursts::of_frames(sizes)].map(|own| own.interval().unwrap());
    // The counts also take a frame as failed if only its parity bits are wrong.
    assert!(kept.0 == direct.0 && (kept.1 / direct.1 - 1.0).abs() < 1e-4, "{kept:?} {direct:?}");
    assert!(counts.bit_errors > 0);
}
