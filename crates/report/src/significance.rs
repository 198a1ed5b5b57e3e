//! Whether two error rates differ by more than chance.

use pppc_analysis::{Bursts, clopper_pearson, fisher_exact};
use pppc_experiment::Metric;

use crate::RatePoint;

/// A published point without counts is taken to rest on this many frame errors.
pub(crate) const ASSUMED_ERRORS: u64 = 20;

/// The two-sided p-value, unless a point gives nothing to test.
pub(crate) fn p_value(metric: Metric, [first, second]: [&RatePoint; 2]) -> Option<f64> {
    match metric {
        Metric::Ber => Some(Bursts::p_value(bursts(first)?, bursts(second)?)),
        _ => Some(fisher_exact(counts(first)?, counts(second)?)),
    }
}

/// The 95 % interval of a point without counts, if it rests on [`ASSUMED_ERRORS`] frame errors.
pub(crate) fn assumed_interval(metric: Metric, point: &RatePoint) -> Option<(f64, f64)> {
    if point.counts.is_some() {
        return None;
    }
    if metric == Metric::Ber {
        let (bursts, bits) = bursts(point)?;
        let (low, high) = bursts.interval()?;
        return Some((low / bits, (high / bits).min(1.0)));
    }
    // Past this many frames, the interval is the same multiple of the rate.
    const MANY_FRAMES: f64 = 1e9;
    let frames = (ASSUMED_ERRORS as f64 / point.rate).round().min(MANY_FRAMES);
    let (low, high) = clopper_pearson(ASSUMED_ERRORS, frames as u64);
    let scale = point.rate * frames / ASSUMED_ERRORS as f64;
    Some((low * scale, (high * scale).min(1.0)))
}

fn counts(point: &RatePoint) -> Option<(u64, u64)> {
    let assumed = || (ASSUMED_ERRORS, (ASSUMED_ERRORS as f64 / point.rate).round() as u64);
    point.counts.or_else(|| (point.rate > 1e-12).then(assumed))
}

/// Assumed bursts are in units of their own, since the test does not depend on the size of a frame.
fn bursts(point: &RatePoint) -> Option<(Bursts, f64)> {
    const BURST: f64 = 1e3;
    let assumed = || {
        let (failed, frames) = point.counts.unwrap_or((ASSUMED_ERRORS, 1_000_000));
        let (failed, frames) = (failed.max(1) as f64, frames as f64);
        (Bursts::assumed(frames, failed, BURST * failed), BURST * failed / frames / point.rate)
    };
    point.bursts.or_else(|| (point.rate > 0.0).then(assumed))
}

/// Holm's correction, which bounds the chance of any false alarm among all the tests.
pub(crate) fn holm(mut p_values: Vec<&mut f64>) {
    p_values.sort_by(|a, b| a.total_cmp(b));
    let (count, mut floor) = (p_values.len(), 0.0_f64);
    for (rank, p_value) in p_values.into_iter().enumerate() {
        floor = floor.max((*p_value * (count - rank) as f64).min(1.0));
        *p_value = floor;
    }
}
