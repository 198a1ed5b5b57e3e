//! Continues a curve below its points, on a straight line in Q⁻¹(BER) against Eb/N0 in dB.

use std::f64::consts::SQRT_2;

use pppc_experiment::{CurveResult, Metric, PointResult};
use pppc_iterative::{Bsc, Snr};
use statrs::function::erf::{erfc, erfc_inv};

use crate::Decibels;

/// A point is well measured with so many failed frames.
const LEAST_FAILURES: u64 = 10;
/// The line runs through so many of the deepest.
const POINTS: usize = 3;
/// A curve flattens if its last step is surely below this share of its steepest.
const FLAT: f64 = 0.6;

fn q_inverse(ber: f64) -> f64 {
    SQRT_2 * erfc_inv(2.0 * ber)
}

/// A point as Eb/N0 in dB, Q⁻¹(BER), and the standard deviation of that.
type Sample = [f64; 3];

/// What has become of a curve's request to be extrapolated.
pub(crate) struct Extrapolated {
    pub(crate) target: f64,
    /// The BER of the deepest point that is used.
    pub(crate) from_ber: Option<f64>,
    /// The estimate of the floor where the line meets the target.
    pub(crate) floor_ber: Option<f64>,
    /// Where it does, or why there is no answer.
    pub(crate) crossing: Result<Decibels, String>,
    /// Eb/N0 and BER along the line.
    pub(crate) line: Vec<(f64, f64)>,
}

/// Where the line through these samples reaches a value of Q⁻¹, with a 95 % margin for their noise, and its slope.
fn fit(samples: &[Sample], goal: f64) -> (Decibels, f64) {
    let [x, y] = [0, 1]
        .map(|axis| samples.iter().map(|sample| sample[axis]).sum::<f64>() / samples.len() as f64);
    let spread: f64 = samples.iter().map(|sample| (sample[0] - x).powi(2)).sum();
    let slope =
        samples.iter().map(|sample| (sample[0] - x) * (sample[1] - y)).sum::<f64>() / spread;
    let beyond = (goal - y) / slope;
    let effect = |sample: &Sample| {
        (1.0 / samples.len() as f64 + beyond * (sample[0] - x) / spread) * sample[2] / slope
    };
    (
        Decibels {
            db: x + beyond,
            margin: 1.96 * samples.iter().map(|sample| effect(sample).powi(2)).sum::<f64>().sqrt(),
            is_coarse: false,
        },
        slope,
    )
}

fn flattens(samples: &[Sample]) -> bool {
    let slope =
        |[a, b]: &[Sample; 2], sign: f64| (b[1] - a[1] + sign * a[2].hypot(b[2])) / (b[0] - a[0]);
    let steepest = samples.array_windows().map(|pair| slope(pair, -1.0)).fold(0.0, f64::max);
    samples
        .last_chunk()
        .is_some_and(|pair| slope(pair, 0.0) <= 0.0 || slope(pair, 1.0) < FLAT * steepest)
}

/// The estimate of a curve's floor, from stall patterns or from its lightest words.
fn floor(curve: &CurveResult, deepest: &PointResult, ebn0_db: f64) -> Option<f64> {
    let setup = curve.setup.as_ref()?;
    if let Some(patterns) = curve.extrapolate?.stall {
        // What an inner decoder leaves is known only where it was measured, and is less further on.
        return Some(patterns.ber(if setup.inner.is_some() {
            curve.input_ber(deepest)?
        } else {
            setup.channel_ber(ebn0_db)?
        }));
    }
    let words = curve
        .bounds
        .as_ref()?
        .lightest_words
        .filter(|_| setup.channel.as_deref() == Some("awgn"))?;
    Some(
        words.multiplicity
            * words.bit_share?
            * Bsc::crossover(Snr::new(ebn0_db, setup.rate * words.weight as f64)),
    )
}

impl Extrapolated {
    pub(crate) fn of(curve: &CurveResult) -> Option<Self> {
        let target = curve.extrapolate?.ber;
        let well_measured = |point| {
            let counts = PointResult::counts(point)
                .filter(|counts| counts.frame_errors >= LEAST_FAILURES)?;
            // Near the BER of its input, a curve has not yet turned into its waterfall.
            let ber = Some(curve.rate(counts, Metric::Ber))
                .filter(|&ber| ber > 0.0 && ber < curve.input_ber(point).unwrap_or(1e-2) / 5.0)?;
            let relative =
                counts.bursts().map_or(1.0 / (counts.frame_errors as f64).sqrt(), |bursts| {
                    bursts.relative_deviation()
                });
            Some((
                point,
                [point.ebn0_db, q_inverse(ber), (q_inverse(ber / relative.exp()) - q_inverse(ber))],
            ))
        };
        let (points, samples): (Vec<&PointResult>, Vec<Sample>) =
            curve.points.iter().filter_map(well_measured).unzip();
        let from_ber =
            points.last().and_then(|point| Some(curve.rate(point.counts()?, Metric::Ber)));
        let refused = |cause: String, floor_ber| {
            Some(Self { target, from_ber, floor_ber, crossing: Err(cause), line: Vec::new() })
        };
        let (count, goal) = (samples.len(), q_inverse(target));
        if count < POINTS {
            return refused(
                format!(
                    "too few points: it takes {POINTS} in the waterfall with {LEAST_FAILURES} failed frames each, and there are {count}"
                ),
                None,
            );
        }
        if from_ber <= Some(target) {
            return refused("the measured points reach the target already".into(), None);
        }
        let ((mut crossing, slope), deepest) =
            (fit(&samples[count - POINTS..], goal), samples[count - 1]);
        if flattens(&samples) || slope <= 0.0 {
            return refused("the deepest points flatten already".into(), None);
        }
        let floor_ber = floor(curve, points[count - 1], crossing.db);
        if floor_ber > Some(target) {
            return refused("the estimate of the floor lies above the target".into(), floor_ber);
        }
        // A point that is not well measured can still contradict the line.
        let on_line = |db: f64| erfc((goal + slope * (db - crossing.db)) / SQRT_2) / 2.0;
        let is_far_above = |point: &PointResult| {
            let counts = point
                .counts()
                .filter(|counts| counts.frame_errors >= 3 && point.ebn0_db > deepest[0]);
            counts
                .and_then(|counts| curve.interval(counts, Metric::Ber))
                .is_some_and(|(low, _)| low > 10.0 * on_line(point.ebn0_db))
        };
        if curve.points.iter().any(is_far_above) {
            return refused(
                "deeper points lie far above the line, so the curve flattens".into(),
                floor_ber,
            );
        }
        let line = (0..=12)
            .map(|step| deepest[0] + (crossing.db - deepest[0]) * f64::from(step) / 12.0)
            .map(|db| (db, on_line(db)))
            .collect();
        let choices = [
            count - 2..count,
            count - POINTS..count - 1,
            count.saturating_sub(POINTS + 1)..count,
            count.saturating_sub(POINTS + 1)..count - 1,
        ];
        // A Q function is straight against the amplitude instead, which matters over a long way.
        let amplitudes = Vec::from_iter(
            samples[count - POINTS..]
                .iter()
                .map(|&[db, q, noise]| [10.0_f64.powf(db / 20.0), q, noise]),
        );
        let others = choices
            .map(|chosen| fit(&samples[chosen], goal).0.db)
            .into_iter()
            .chain([20.0 * fit(&amplitudes, goal).0.db.log10()]);
        crossing.margin += others.map(|db| (db - crossing.db).abs()).fold(0.0, f64::max);
        Some(Self { target, from_ber, floor_ber, crossing: Ok(crossing), line })
    }

    pub(crate) fn channel_ber(&self, curve: &CurveResult) -> Option<f64> {
        curve.setup.as_ref()?.channel_ber(self.crossing.as_ref().ok()?.db)
    }

    pub(crate) fn net_coding_gain(&self, curve: &CurveResult) -> Option<Decibels> {
        let crossing = *self.crossing.as_ref().ok()?;
        Some(Decibels {
            db: curve.setup.as_ref()?.uncoded_db(self.target)? - crossing.db,
            ..crossing
        })
    }

    /// What the reader must know beside the numbers.
    pub(crate) fn note(&self) -> String {
        match (&self.crossing, self.floor_ber) {
            (Err(cause), _) => format!("not extrapolated: {cause}"),
            (_, None) => "extrapolated; the floor is unknown, and may lie above the target".into(),
            _ => "extrapolated".into(),
        }
    }
}

#[test]
fn a_straight_line_is_continued_exactly_and_a_bend_is_seen() {
    let straight = [[1.0, 3.0, 0.01], [1.1, 3.5, 0.01], [1.2, 4.0, 0.01]];
    assert!((fit(&straight, 8.0).0.db - 2.0).abs() < 1e-9 && !flattens(&straight));
    assert!(flattens(&[straight[0], straight[1], [1.2, 3.6, 0.01]]));
}
