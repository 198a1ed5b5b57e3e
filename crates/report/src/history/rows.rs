//! A row for each version and curve, with its Eb/N0 and its gain.

use polars_core::prelude::{Column, DataFrame, PolarsResult};
use pppc_experiment::{CurveResult, Kind, Target, ThresholdResult};

use super::points::StackedPoints;
use super::version::Version;
use crate::csv::frame;
use crate::decibels::Decibels;
use crate::table::{NOTHING, Table, or_nothing};
use crate::thresholds::{ThresholdGap, threshold_text};

/// A value in dB as the tables show it.
struct Value {
    db: f64,
    margin_db: Option<f64>,
    text: String,
}

impl Value {
    fn of_crossing(crossing: Decibels) -> Self {
        // The caveat tells of a coarse grid.
        let text = Decibels { is_coarse: false, ..crossing }.to_string();
        Self { db: crossing.db, margin_db: Some(crossing.margin).filter(|db| db.is_finite()), text }
    }

    fn of_gain(gain: Decibels) -> Self {
        Self {
            text: format!("{:+}", Decibels { is_coarse: false, ..gain }),
            ..Self::of_crossing(gain)
        }
    }
}

/// What a curve is judged by.
#[derive(Clone, Copy)]
enum Measure<'a> {
    /// Its Eb/N0 at the target.
    Crossing(Decibels),
    Threshold(&'a ThresholdResult),
}

impl Measure<'_> {
    fn value(self) -> Option<Value> {
        match self {
            Self::Crossing(crossing) => Some(Value::of_crossing(crossing)),
            Self::Threshold(result) => Some(Value {
                db: result.threshold_db()?,
                margin_db: result.margin_db(),
                text: threshold_text(result)?,
            }),
        }
    }

    /// By how much it lies below the `earlier` one.
    fn gain_over(self, earlier: Self) -> Option<Value> {
        match (earlier, self) {
            (Self::Crossing(earlier), Self::Crossing(now)) => Some(Value::of_gain(earlier - now)),
            (Self::Threshold(earlier), Self::Threshold(now)) => {
                if !earlier.is_valid() || !now.is_valid() {
                    return None;
                }
                let gain = ThresholdGap::between(now, earlier)?;
                Some(Value { db: gain.db, margin_db: gain.margin_db, text: gain.to_string() })
            }
            _ => None,
        }
    }
}

pub(super) struct Row<'a> {
    version: &'a Version,
    curve: &'a CurveResult,
    measure: Option<Measure<'a>>,
    /// Over the same curve in the version before.
    gain: Option<Value>,
    /// What a reader must know about these values.
    caveat: Option<String>,
}

impl<'a> Row<'a> {
    /// The rows of all versions. A version of thresholds is judged by those, and any other by its
    /// error rates at the `target`.
    pub(super) fn all(versions: &'a [Version], target: Target) -> PolarsResult<Vec<Self>> {
        let points = StackedPoints::new(versions, target.metric())?;
        let mut rows: Vec<Self> = Vec::new();
        let mut of_previous_version = 0..0;
        for version in versions {
            let first_row = rows.len();
            for curve in &version.folder.results.curves {
                let measure = if version.folder.results.kind == Kind::Threshold {
                    curve.threshold.as_ref().map(Measure::Threshold)
                } else {
                    let rates = points.curve(&version.name, &curve.name)?;
                    rates.crossing(target.rate()).map(Measure::Crossing)
                };
                let earlier = version.changes.of_curve(&curve.name).and_then(|kept| {
                    let candidates = &rows[of_previous_version.clone()];
                    candidates.iter().find(|row| row.curve.name == kept.earlier_name)
                });
                rows.push(Self::new(version, curve, measure, earlier));
            }
            of_previous_version = first_row..rows.len();
        }
        Ok(rows)
    }

    fn new(
        version: &'a Version,
        curve: &'a CurveResult,
        measure: Option<Measure<'a>>,
        earlier: Option<&Self>,
    ) -> Self {
        let gain = match (measure, earlier.and_then(|row| row.measure)) {
            (Some(now), Some(before)) => now.gain_over(before),
            _ => None,
        };

        let mut caveats = Vec::new();
        match measure {
            Some(Measure::Threshold(result)) => caveats.extend(result.caveat()),
            Some(Measure::Crossing(crossing)) if crossing.is_coarse => {
                caveats.push("grid too coarse".into());
            }
            _ => {}
        }
        if !version.is_whole() {
            caveats.push("partial".into());
        }
        if curve.is_bound() {
            caveats.push("a bound".into());
        }
        let rate = |curve: &CurveResult| curve.setup.as_ref().map(|setup| setup.rate);
        if gain.is_some() && earlier.is_some_and(|row| rate(row.curve) != rate(curve)) {
            caveats.push("the rate of the code has changed".into());
        }

        let caveat = if caveats.is_empty() { None } else { Some(caveats.join("; ")) };
        Self { version, curve, measure, gain, caveat }
    }

    fn value(&self) -> Option<Value> {
        self.measure?.value()
    }

    pub(super) fn curve_name(&self) -> &str {
        &self.curve.name
    }
}

/// The contents of `history.csv`.
pub(super) fn data_frame(rows: &[Row], target: Target) -> PolarsResult<DataFrame> {
    let db = |value: &Option<Value>| value.as_ref().map(|value| value.db);
    let margin_db = |value: &Option<Value>| value.as_ref()?.margin_db;
    let target_of = |row: &Row| match row.version.folder.results.kind {
        Kind::Threshold => Some("threshold".into()),
        Kind::Scaling => None,
        _ => Some(format!("{}={:e}", target.metric(), target.rate()).to_lowercase()),
    };
    frame! {
        row in rows.iter();
        "version" => row.version.name.as_str(),
        "note" => row.version.note(),
        "changed" => row.version.changes.text.as_str(),
        "curve" => row.curve_name(),
        "ebn0_db" => db(&row.value()),
        "margin_db" => margin_db(&row.value()),
        "gain_db" => db(&row.gain),
        "gain_margin_db" => margin_db(&row.gain),
        "target" => target_of(row),
        "caveat" => row.caveat.as_deref(),
    }
}

pub(super) fn table(rows: &[Row]) -> Table {
    let text =
        |value: &Option<Value>| value.as_ref().map_or(NOTHING.into(), |value| value.text.clone());
    let mut table = Table::new(&["version", "curve", "Eb/N0", "gain", "caveat"]);
    for row in rows {
        table.push([
            row.version.name.clone(),
            row.curve.name.clone(),
            text(&row.value()),
            text(&row.gain),
            or_nothing(row.caveat.as_ref()),
        ]);
    }
    table.drop_empty_columns(&["caveat"]);
    table
}
