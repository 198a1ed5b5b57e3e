//! The points of all versions in one data frame.

use polars_core::prelude::*;
use pppc_experiment::Metric;

use super::version::Version;
use crate::csv::points_frame;
use crate::interval::Interval;
use crate::rates::{FrameCounts, RateCurve, RatePoint};

pub(super) struct StackedPoints {
    frame: DataFrame,
    metric: Metric,
}

/// The columns of an error rate and of the two ends of its interval.
fn rate_columns(metric: Metric) -> [&'static str; 3] {
    if metric == Metric::Ber {
        ["ber", "ber_low", "ber_high"]
    } else {
        ["cer", "cer_low", "cer_high"]
    }
}

impl StackedPoints {
    /// Selects the columns of one error rate from the points of each version, and stacks them.
    pub(super) fn new(versions: &[Version], metric: Metric) -> PolarsResult<Self> {
        let columns = [&["curve", "ebn0_db", "frames", "frame_errors"][..], &rate_columns(metric)];

        let mut stacked = DataFrame::empty();
        for version in versions {
            let points = points_frame(&version.folder.results)?.select(columns.concat())?;
            let names = vec![version.name.as_str(); points.height()];
            stacked.vstack_mut(&points.hstack(&[Column::new("version".into(), names)])?)?;
        }
        stacked.rechunk_mut();
        Ok(Self { frame: stacked, metric })
    }

    /// The group of rows of one curve in one version.
    pub(super) fn curve(&self, version: &str, name: &str) -> PolarsResult<RateCurve> {
        let has = |column: &str, text: &str| -> PolarsResult<BooleanChunked> {
            Ok(self.frame.column(column)?.str()?.equal(text))
        };
        // The parallel methods of polars would hang in a process that Python has forked.
        let rows = self.frame.filter_seq(&(has("version", version)? & has("curve", name)?))?;

        let [rate, low, high] = rate_columns(self.metric);
        let number =
            |column: &str, row: usize| PolarsResult::Ok(rows.column(column)?.f64()?.get(row));
        let count = |column: &str, row: usize| {
            PolarsResult::Ok(rows.column(column)?.u64()?.get(row).unwrap_or(0))
        };

        let mut points = Vec::new();
        for row in 0..rows.height() {
            let counts =
                FrameCounts { errors: count("frame_errors", row)?, frames: count("frames", row)? };
            points.push(RatePoint {
                x: number("ebn0_db", row)?.unwrap_or_default(),
                rate: number(rate, row)?.unwrap_or_default(),
                interval: number(low, row)?.zip(number(high, row)?).map(Interval::from),
                counts: Some(counts),
                bit_counts: None,
                rounding: 0.0,
            });
        }
        Ok(RateCurve::of_metric(name, self.metric, points))
    }
}
