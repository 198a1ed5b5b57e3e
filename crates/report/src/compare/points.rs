//! The points that two sides share, and whether their error rates differ.

use polars::prelude::*;
use pppc_analysis::fisher_exact;

use crate::csv::frame;
use crate::{RateCurve, RatePoint};

/// A published point without counts is taken to rest on this many frame errors.
pub(super) const ASSUMED_ERRORS: u64 = 20;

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
        self.sides.iter().all(|side| side.cer > 0.0).then(|| self.sides[1].cer / self.sides[0].cer)
    }

    pub(super) fn is_significant(&self, level: f64) -> bool {
        self.p_value.is_some_and(|p_value| p_value < level)
    }
}

pub(super) fn shared_points(pairs: &[[&RateCurve; 2]]) -> PolarsResult<Vec<SharedPoint>> {
    let side = |side: usize| {
        // B's points take the Eb/N0 of their partners in A, so that equal keys join them.
        let key = |pair: u64, point: &RatePoint| {
            let [a, b] = pairs[pair as usize];
            let partner =
                partner(point, a).filter(|found| side == 1 && partner(found, b) == Some(point));
            format!("{pair} {:.6}", partner.unwrap_or(point).ebn0_db + 0.0)
        };
        let numbered = (0_u64..).zip(pairs).flat_map(|(pair, curves)| {
            std::iter::repeat(pair).zip((0_u64..).zip(&curves[side].points))
        });
        frame! {
            (pair, (index, point)) in numbered;
            "key" => key(*pair, point),
            "pair" => *pair,
            "index" => *index,
        }
    };
    let joined = side(0)?.inner_join(&side(1)?, ["key"], ["key"])?;
    let (pair, first, second) = (
        joined.column("pair")?.u64()?,
        joined.column("index")?.u64()?,
        joined.column("index_right")?.u64()?,
    );
    let mut rows: Vec<_> = (0..joined.height())
        .filter_map(|row| {
            Some([pair.get(row)?, first.get(row)?, second.get(row)?].map(|i| i as usize))
        })
        .collect();
    rows.sort_unstable();
    let shared = |[pair, first, second]: [usize; 3]| {
        let sides = [pairs[pair][0].points[first], pairs[pair][1].points[second]];
        let p_value = counts(&sides[0])
            .zip(counts(&sides[1]))
            .map(|(first, second)| fisher_exact(first, second));
        SharedPoint { curve: pairs[pair][0].name.clone(), sides, p_value }
    };
    let mut points: Vec<_> = rows.into_iter().map(shared).collect();
    holm(points.iter_mut().filter_map(|point| point.p_value.as_mut()).collect());
    Ok(points)
}

/// The point of another curve that stands at the same Eb/N0.
pub(super) fn partner<'a>(point: &RatePoint, other: &'a RateCurve) -> Option<&'a RatePoint> {
    let distance = |other: &RatePoint| (other.ebn0_db - point.ebn0_db).abs();
    let next = other.points.partition_point(|other| other.ebn0_db < point.ebn0_db);
    let around = other.points.iter().skip(next.saturating_sub(1)).take(2);
    let nearest = around.min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
    let is_counted = point.counts.is_some() && nearest.counts.is_some();
    (distance(nearest) < if is_counted { 5e-7 } else { READING_ERROR_DB }).then_some(nearest)
}

fn counts(point: &RatePoint) -> Option<(u64, u64)> {
    point.counts.or_else(|| {
        (point.cer > 1e-12)
            .then(|| (ASSUMED_ERRORS, (ASSUMED_ERRORS as f64 / point.cer).round() as u64))
    })
}

/// Holm's correction, which bounds the chance of any false alarm among all the points.
fn holm(mut p_values: Vec<&mut f64>) {
    p_values.sort_by(|a, b| a.total_cmp(b));
    let (count, mut floor) = (p_values.len(), 0.0_f64);
    for (rank, p_value) in p_values.into_iter().enumerate() {
        floor = floor.max((*p_value * (count - rank) as f64).min(1.0));
        *p_value = floor;
    }
}
