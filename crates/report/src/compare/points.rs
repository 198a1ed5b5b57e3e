//! The points that two sides share, and whether their error rates differ.

use crate::significance::{holm, p_value};
use crate::{RateCurve, RatePoint};

/// A point without counts may have been read off a plot, and pairs with one this close.
pub(super) const READING_ERROR_DB: f64 = 0.005;

pub(super) struct SharedPoint {
    pub(super) curve: String,
    pub(super) sides: [RatePoint; 2],
    /// Corrected for the number of points. Absent if a side gives nothing to test.
    pub(super) p_value: Option<f64>,
}

impl SharedPoint {
    /// B over A, if both have errors.
    pub(super) fn ratio(&self) -> Option<f64> {
        self.sides
            .iter()
            .all(|side| side.rate > 0.0)
            .then(|| self.sides[1].rate / self.sides[0].rate)
    }

    pub(super) fn is_significant(&self, level: f64) -> bool {
        self.p_value.is_some_and(|p_value| p_value < level)
    }
}

pub(super) fn shared_points(pairs: &[[&RateCurve; 2]]) -> Vec<SharedPoint> {
    let mut points = Vec::new();
    for [first, second] in pairs {
        for point in &first.points {
            let mutual =
                partner(point, second).filter(|found| partner(found, first) == Some(point));
            points.extend(mutual.map(|other| SharedPoint {
                curve: first.name.clone(),
                sides: [*point, *other],
                p_value: p_value(first.metric, [point, other]),
            }));
        }
    }
    holm(points.iter_mut().filter_map(|point| point.p_value.as_mut()).collect());
    points
}

/// The point of another curve that stands at the same Eb/N0.
pub(super) fn partner<'a>(point: &RatePoint, other: &'a RateCurve) -> Option<&'a RatePoint> {
    let distance = |other: &RatePoint| (other.x - point.x).abs();
    let next = other.points.partition_point(|other| other.x < point.x);
    let around = other.points.iter().skip(next.saturating_sub(1)).take(2);
    let nearest = around.min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
    let is_counted = point.counts.is_some() && nearest.counts.is_some();
    (distance(nearest)
        < if is_counted { 1.5e-6 + point.rounding.max(nearest.rounding) } else { READING_ERROR_DB })
    .then_some(nearest)
}
