//! Error-rate curves, of codewords or of bits.

use pppc_analysis::{Bursts, clopper_pearson};
use pppc_experiment::{
    Axis, CurveResult, Metric, PointResult, Reference, ReferenceRate, Results, Setup,
    ThresholdResult,
};
use pppc_formats::internal::same_name;

/// The rates at which gains and gaps are stated: whole decades, and the targets of any walks.
pub(crate) fn targets(metric: Metric, curves: &[CurveResult]) -> Vec<f64> {
    let decades = if metric == Metric::Ber { 2..=15 } else { 1..=12 };
    let mut targets: Vec<f64> =
        decades.filter_map(|decade| format!("1e-{decade}").parse().ok()).collect();
    let walks = curves.iter().flat_map(|curve| &curve.walk);
    targets.extend(walks.filter(|walk| walk.metric == metric).map(|walk| walk.target));
    targets.sort_by(|a, b| b.total_cmp(a));
    targets.dedup();
    targets
}

/// The error rate that a curve is about, unless it is told otherwise. A stream's frames are only
/// as long as they were chosen to be, so its CER says little.
pub(crate) fn natural_metric(curves: &[CurveResult]) -> Metric {
    let is_about_bits = |curve: &CurveResult| {
        curve.walk.as_ref().is_some_and(|walk| walk.metric == Metric::Ber)
            || curve.is_stream()
            || curve.extrapolate.is_some()
    };
    if curves.iter().any(is_about_bits) { Metric::Ber } else { Metric::Cer }
}

/// The error rates that a result's figure shows.
pub(crate) fn metrics_of(results: &Results) -> Vec<Metric> {
    if results.figure.y.is_empty() {
        vec![natural_metric(&results.curves)]
    } else {
        results.figure.y.clone()
    }
}

/// Es/N0 less Eb/N0, for a curve whose points were given as Es/N0.
pub(crate) fn esn0_offset_db(curve: &CurveResult) -> Option<f64> {
    curve.points.first().and_then(|point| Some(point.esn0_db? - point.ebn0_db))
}

pub(crate) fn published_threshold(
    reference: &Reference,
    threshold: &ThresholdResult,
) -> Option<f64> {
    let published = reference
        .thresholds
        .iter()
        .find(|published| Some(published.list_size) == threshold.list_size);
    published.map(|published| published.threshold_db)
}

/// An error rate at one Eb/N0.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct RatePoint {
    /// Eb/N0 in dB, unless the curve was laid on another axis.
    pub(crate) x: f64,
    pub(crate) rate: f64,
    /// The 95 % interval, where it is known.
    pub(crate) interval: Option<(f64, f64)>,
    /// Frame errors and frames. Published points mostly lack them.
    pub(crate) counts: Option<(u64, u64)>,
    /// For a simulated BER, its bursts and the message bits of a frame.
    pub(crate) bursts: Option<(Bursts, f64)>,
    /// By how much a table may have rounded `x`.
    pub(crate) rounding: f64,
}

impl RatePoint {
    /// The point with this many frame errors in this many frames.
    pub fn counted(ebn0_db: f64, errors: u64, frames: u64) -> Self {
        let (interval, counts) = (Some(clopper_pearson(errors, frames)), Some((errors, frames)));
        Self {
            x: ebn0_db,
            rate: errors as f64 / frames as f64,
            interval,
            counts,
            bursts: None,
            rounding: 0.0,
        }
    }

    pub(crate) fn simulated(
        curve: &CurveResult,
        point: &PointResult,
        metric: Metric,
    ) -> Option<Self> {
        let counts = point.counts()?;
        Some(Self {
            x: point.ebn0_db,
            rounding: 0.0,
            rate: curve.rate(counts, metric),
            interval: curve.interval(counts, metric),
            counts: Some((counts.frame_errors, counts.frames)),
            bursts: counts
                .bursts()
                .filter(|_| metric == Metric::Ber)
                .map(|bursts| (bursts, curve.message_bits as f64)),
        })
    }
}

/// Error rates against Eb/N0.
#[derive(Debug, Clone, PartialEq)]
pub struct RateCurve {
    pub(crate) name: String,
    pub(crate) metric: Metric,
    pub(crate) points: Vec<RatePoint>,
}

impl RateCurve {
    /// The curve of codeword error rates through these points, in any order.
    pub fn new(name: &str, points: Vec<RatePoint>) -> Self {
        Self::of_metric(name, Metric::Cer, points)
    }

    pub(crate) fn of_metric(name: &str, metric: Metric, mut points: Vec<RatePoint>) -> Self {
        points.sort_by(|a, b| a.x.total_cmp(&b.x));
        Self { name: name.into(), metric, points }
    }

    /// The codeword error rates of a simulated curve.
    pub fn simulated(curve: &CurveResult) -> Self {
        Self::measured(curve, Metric::Cer)
    }

    /// Either error rate of a simulated curve.
    pub fn measured(curve: &CurveResult, metric: Metric) -> Self {
        let points =
            curve.points.iter().filter_map(|point| RatePoint::simulated(curve, point, metric));
        Self::of_metric(&curve.name, metric, points.collect())
    }

    /// The published codeword error rates of this name. There are no points if there are none.
    pub fn published(reference: &Reference, name: &str) -> Self {
        Self::published_beside(reference, name, Metric::Cer, None)
    }

    /// Either published error rate. Points on other axes are converted by the setup of a
    /// simulated curve, and left out without one.
    pub fn published_beside(
        reference: &Reference,
        name: &str,
        metric: Metric,
        setup: Option<&Setup>,
    ) -> Self {
        Self::published_on(Axis::Ebn0Db, reference, name, metric, setup)
    }

    pub(crate) fn published_on(
        axis: Axis,
        reference: &Reference,
        name: &str,
        metric: Metric,
        setup: Option<&Setup>,
    ) -> Self {
        let own: Vec<_> = reference
            .rates()
            .filter(|rate| rate.metric == metric && same_name(&rate.curve, name))
            .collect();
        // A grid with fewer than two decimals was chosen so, and not rounded.
        let decimals = own
            .iter()
            .map(|rate| rate.x.to_string().split_once('.').map_or(0, |(_, digits)| digits.len()))
            .max();
        let rounding = decimals
            .filter(|&count| count > 1)
            .map_or(0.0, |count| 0.5 * 0.1_f64.powi(count as i32));
        let point = |published: ReferenceRate| {
            let converted = || setup?.on_axis(axis, setup?.ebn0_db(published.axis, published.x)?);
            let x = match axis {
                _ if published.axis == axis => published.x,
                Axis::ChannelBer => converted()?,
                // As the points of a manifest are rounded, so that the two meet.
                _ => (converted()? * 1e6).round() / 1e6,
            };
            let interval = published
                .counts
                .filter(|_| metric == Metric::Cer)
                .map(|(errors, frames)| clopper_pearson(errors, frames));
            Some(RatePoint {
                x,
                rate: published.rate,
                interval,
                counts: published.counts,
                bursts: None,
                rounding: if published.axis == axis { rounding } else { 0.0 },
            })
        };
        Self::of_metric(name, metric, own.into_iter().filter_map(point).collect())
    }
}
