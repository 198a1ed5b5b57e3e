//! The Eb/N0 at which a curve reaches a target, and how well that is known.
//!
//! A waterfall is nearly straight in z = Q⁻¹(CER), so the interpolation is done there. Its error is
//! bounded by the curve's shape: if the curve bends one way, then between two points it lies
//! between their chord and the neighbouring chords extended.

use std::fmt;

use pppc_experiment::Metric;

use statrs::function::erf::erfc_inv;

use crate::significance::assumed_interval;
use crate::{RateCurve, RatePoint};

/// With a greater error of interpolation, a grid is called too coarse.
const COARSE_DB: f64 = 0.05;

/// A value in dB with its uncertainty.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Decibels {
    /// The value.
    pub db: f64,
    /// Half the width of its 95 % interval, from the counts and the interpolation. A point without
    /// counts is assumed to rest on 20 frame errors. NaN for a BER whose counts have no interval.
    pub margin: f64,
    /// Whether interpolation alone may be wrong by more than 0.05 dB.
    pub is_coarse: bool,
}

impl std::ops::Sub for Decibels {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        let is_coarse = self.is_coarse || other.is_coarse;
        Self { db: self.db - other.db, margin: self.margin.hypot(other.margin), is_coarse }
    }
}

impl fmt::Display for Decibels {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if formatter.sign_plus() && self.db >= 0.0 { "+" } else { "" };
        write!(formatter, "{sign}{:.3}", self.db)?;
        if self.margin > 0.0 {
            write!(formatter, " ± {:.3}", (self.margin * 1e3).ceil() / 1e3)?;
        }
        formatter.write_str(if self.is_coarse { " (grid too coarse)" } else { "" })
    }
}

/// A point with errors, in the coordinates of the interpolation.
#[derive(Clone, Copy)]
struct Knot {
    db: f64,
    z: f64,
    /// Half the width of the 95 % interval of `z`; zero where it is not known.
    spread: f64,
    /// Whether every frame failed, which tells only that `z` is at most this.
    is_saturated: bool,
}

fn probit(cer: f64) -> f64 {
    std::f64::consts::SQRT_2 * erfc_inv(2.0 * cer)
}

impl Knot {
    fn new(point: &RatePoint, metric: Metric) -> Self {
        let highest = point.counts.map_or(0.999, |(_, frames)| 1.0 - 0.5 / frames as f64).max(0.95);
        let z = probit(if point.rate < 1.0 { point.rate } else { highest });
        let interval = point.interval.or_else(|| assumed_interval(metric, point));
        let spread = interval.map_or(0.0, |(low, high)| {
            (probit(low) - z).max(if high < 1.0 { z - probit(high) } else { 0.0 })
        });
        Self { db: point.x, z, spread, is_saturated: point.rate >= 1.0 }
    }

    fn slope_to(self, other: Self) -> f64 {
        (other.z - self.z) / (other.db - self.db)
    }
}

impl RateCurve {
    /// The Eb/N0 at which the curve first falls to `target`, between two neighbouring points with
    /// errors. Absent if none enclose it. The interpolation is quadratic in Q⁻¹(CER); a curve of
    /// only two points shows no shape, and is taken as straight in log CER.
    pub fn crossing(&self, target: f64) -> Option<Decibels> {
        let encloses = |[above, below]: &[RatePoint; 2]| {
            above.rate >= target
                && target >= below.rate
                && above.rate > below.rate
                && below.rate > 0.0
        };
        let index = self.points.array_windows().position(encloses)?;
        let [above, below] = [self.points[index], self.points[index + 1]];
        let with_errors = self.points.iter().filter(|point| point.rate > 0.0);
        let knots: Vec<Knot> = with_errors.map(|point| Knot::new(point, self.metric)).collect();
        let index = knots.partition_point(|knot| knot.db < above.x);
        let (left, right) = (knots[index], knots[index + 1]);
        let (width, slope, goal) =
            (right.db - left.db, left.slope_to(right), probit(target.min(1.0 - 1e-9)));

        let part = ((goal - left.z) / (right.z - left.z)).clamp(0.0, 1.0);
        let straight = left.db + part * width;
        let logarithmic =
            left.db + width * (above.rate / target).ln() / (above.rate / below.rate).ln();

        // What each neighbouring chord tells: a curvature, and where it would itself cross.
        let neighbours = [(index.checked_sub(1), left, right), (Some(index + 2), right, left)];
        let (curvatures, extensions): (Vec<f64>, Vec<f64>) = (neighbours.into_iter())
            .filter_map(|(outer, near, far)| Some((*knots.get(outer?)?, near, far)))
            .filter(|(outer, ..)| !outer.is_saturated && !left.is_saturated)
            .map(|(outer, near, far)| {
                let curvature = (slope - outer.slope_to(near)) / (far.db - outer.db);
                let crossing = near.db + (goal - near.z) / outer.slope_to(near).max(1e-9);
                (
                    curvature.clamp(-slope / width, slope / width),
                    crossing.clamp(left.db, right.db) - straight,
                )
            })
            .unzip();
        let curvature = curvatures.iter().sum::<f64>() / curvatures.len().max(1) as f64;
        // The root of z(u) = slope·u + curvature·u·(u − width), in a form that is stable at zero.
        let (linear, rise) = (slope - curvature * width, part * width * slope);
        let offset = 2.0 * rise
            / (linear + (linear * linear + 4.0 * curvature * rise).max(0.0).sqrt()).max(1e-12);
        let db = if knots.len() == 2 { logarithmic } else { left.db + offset };

        let disagreement = logarithmic - straight;
        let limits = match extensions[..] {
            _ if left.is_saturated => [right.db - straight, disagreement],
            [first, second] if first * second > 0.0 => {
                [first.abs().min(second.abs()).copysign(first), 0.0]
            }
            [first, second] => [0.7 * first, 0.7 * second],
            [only] => [only, 0.5 * disagreement],
            _ if knots.len() == 2 => [2.0 * disagreement, -0.75 * disagreement],
            _ => [1.5 * disagreement, -1.5 * disagreement],
        };
        let interpolation = limits
            .into_iter()
            .chain([0.0])
            .map(|limit| (straight + limit - db).abs())
            .fold(0.0, f64::max);
        let noise = ((1.0 - part) * left.spread).hypot(part * right.spread)
            / cautious_slope(&knots, index).min(slope);
        // Counted bit errors without an interval have noise that no margin could hold.
        let is_unknown = |point: &RatePoint| {
            self.metric == Metric::Ber && point.counts.is_some() && point.interval.is_none()
        };
        Some(Decibels {
            db,
            margin: if is_unknown(&above) || is_unknown(&below) {
                f64::NAN
            } else {
                noise.hypot(interpolation)
            },
            is_coarse: interpolation > COARSE_DB,
        })
    }

    /// The two Eb/N0 between which the curve falls from above `target` to no errors at all, if
    /// that last point has the frames to be surely below it.
    pub(crate) fn leap_over(&self, target: f64) -> Option<(f64, f64)> {
        let leaps = |[above, below]: &&[RatePoint; 2]| {
            above.rate > target
                && below.rate == 0.0
                && below.interval.is_some_and(|(_, high)| high < target)
        };
        self.points.array_windows().find(leaps).map(|[above, below]| (above.x, below.x))
    }
}

/// A low estimate of the slope, from the narrowest span around knot `index` that shows it clearly.
/// Two close points that enclose the target by chance would make it far too steep.
fn cautious_slope(knots: &[Knot], index: usize) -> f64 {
    let (mut low, mut high) = (index, index + 1);
    loop {
        let (rise, spread) =
            (knots[high].z - knots[low].z, knots[low].spread.hypot(knots[high].spread));
        let wider = (
            low - usize::from(low > 0 && !knots[low - 1].is_saturated),
            (high + 1).min(knots.len() - 1),
        );
        if rise > 4.0 * spread || wider == (low, high) {
            return (rise - spread / 2.0).max(rise.abs() / 4.0).max(1e-6)
                / (knots[high].db - knots[low].db);
        }
        (low, high) = wider;
    }
}
