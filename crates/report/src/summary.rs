//! The numbers of a curve at a target error rate, and `table.tex`, which has a row of them for each curve.

use pppc_analysis::capacity_limit_db;
use pppc_experiment::{CurveResult, Metric, Quantity, TableOptions, Target};

use crate::extrapolation::Extrapolated;
use crate::rates::{natural_metric, targets};
use crate::table::{NOTHING, Table};
use crate::tex::{Maths, tex};
use crate::{Decibels, RateCurve};

/// A curve at a target.
pub(crate) struct Reading<'a> {
    curve: &'a CurveResult,
    target: Target,
    crossing: Option<Decibels>,
}

impl<'a> Reading<'a> {
    /// It is interpolated between measured points.
    pub(crate) fn measured(curve: &'a CurveResult, target: Target) -> Self {
        Self {
            curve,
            target,
            crossing: RateCurve::measured(curve, target.metric()).crossing(target.rate()),
        }
    }

    /// The curve's own extrapolation, if it is to this target.
    fn extrapolated(curve: &'a CurveResult, target: Target) -> Option<Self> {
        let found = Extrapolated::of(curve)
            .filter(|found| Target::new(Metric::Ber, found.target) == target)?;
        Some(Self { curve, target, crossing: Some(found.crossing.ok()?) })
    }

    /// A quantity in dB, with its margin.
    pub(crate) fn decibels(&self, quantity: Quantity) -> Option<Decibels> {
        let (crossing, setup) = (self.crossing?, self.curve.setup.as_ref());
        let db = match quantity {
            Quantity::NetCodingGainDb => {
                setup
                    .filter(|_| self.target.metric() == Metric::Ber)?
                    .uncoded_db(self.target.rate())?
                    - crossing.db
            }
            Quantity::GapDb => {
                let (dimension, length) = self.curve.block_bits()?;
                let stored = self.curve.bounds.as_ref().and_then(|bounds| bounds.capacity_db);
                crossing.db
                    - stored.or_else(|| {
                        capacity_limit_db(&*setup?.limiting_channel()?, length, dimension)
                    })?
            }
            _ => crossing.db,
        };
        Some(Decibels { db, ..crossing })
    }

    /// The decodings between the two points around the target.
    pub(crate) fn decodings(&self) -> Option<f64> {
        let db = self.crossing?.db;
        let known: Vec<(f64, f64)> = self
            .curve
            .points
            .iter()
            .filter_map(|point| Some((point.ebn0_db, self.curve.decodings(point.counts()?)?)))
            .collect();
        let [low, high] =
            known.array_windows().find(|[low, high]| (low.0..=high.0).contains(&db))?;
        Some(low.1 + (high.1 - low.1) * (db - low.0) / (high.0 - low.0))
    }

    fn cell(&self, quantity: Quantity, mark: &str) -> Option<String> {
        let setup = self.curve.setup.as_ref();
        Some(match quantity {
            Quantity::Rate => format!("{:.3}", setup?.rate),
            Quantity::Overhead => format!("{:.1}", 100.0 / setup?.rate - 100.0),
            Quantity::Latency => self.curve.latency_bits()?.to_string(),
            Quantity::Decodings => format!("{:.1}", self.decodings()?),
            Quantity::GapDb if has_soft_limit(self.curve) => {
                format!("{:.2}{mark}‡", self.decibels(quantity)?.db)
            }
            _ => format!("{:.2}{mark}", self.decibels(quantity)?.db),
        })
    }
}

/// Whether the gap of a hard decoder is to the limit of soft decisions: behind a soft inner decoder,
/// or on a channel that does not tell how often a sign is wrong.
fn has_soft_limit(curve: &CurveResult) -> bool {
    let Some(setup) = curve.setup.as_ref().filter(|setup| setup.is_hard) else { return false };
    match curve.bounds.as_ref().filter(|bounds| bounds.capacity_db.is_some()) {
        Some(bounds) => !bounds.is_for_signs,
        None => !setup.sees_only_signs(),
    }
}

/// The deepest decade that as many curves as possible have crossed.
fn common_target(curves: &[CurveResult], metric: Metric) -> Target {
    let crossed = |rate: &f64| {
        curves
            .iter()
            .filter(|curve| Reading::measured(curve, Target::new(metric, *rate)).crossing.is_some())
            .count()
    };
    Target::new(
        metric,
        targets(metric, curves)
            .into_iter()
            .filter(|rate| crossed(rate) > 0)
            .max_by_key(crossed)
            .unwrap_or(1e-3),
    )
}

/// `table.tex` for these curves, each with the label that it is to have. `shown` is the error rate of their figure.
pub(crate) fn table_tex(
    curves: &[CurveResult],
    options: &TableOptions,
    shown: Option<Metric>,
) -> String {
    let metric = if options.columns.contains(&Quantity::NetCodingGainDb) {
        Metric::Ber
    } else {
        shown.unwrap_or(natural_metric(curves))
    };
    let target = options.at.unwrap_or_else(|| common_target(curves, metric));
    let usual = [
        Quantity::Rate,
        Quantity::Decodings,
        Quantity::Ebn0Db,
        if target.metric() == Metric::Ber { Quantity::NetCodingGainDb } else { Quantity::GapDb },
    ];
    let columns = if options.columns.is_empty() { &usual[..] } else { &options.columns };
    let title = |quantity: &Quantity| match quantity {
        Quantity::Rate => "rate",
        Quantity::Overhead => "over- head (%)",
        Quantity::Latency => "latency (bits)",
        Quantity::Decodings => "decod- ings",
        Quantity::Ebn0Db => "Eb/N0 (dB)",
        Quantity::NetCodingGainDb => "NCG (dB)",
        _ => "gap (dB)",
    };
    let titles = Vec::from_iter(["curve"].into_iter().chain(columns.iter().map(title)));
    let (mut table, mut margins, mut is_extrapolated) = (Table::new(&titles), Vec::new(), false);
    for curve in curves {
        let measured = Reading::measured(curve, target);
        let beyond = Reading::extrapolated(curve, target).filter(|_| measured.crossing.is_none());
        let (reading, mark) = beyond.map_or((measured, ""), |reading| (reading, "†"));
        is_extrapolated |= !mark.is_empty();
        margins.extend(reading.crossing.map(|crossing| crossing.margin));
        table.push([curve.label.clone()].into_iter().chain(
            columns.iter().map(|&quantity| reading.cell(quantity, mark).unwrap_or(NOTHING.into())),
        ));
    }
    let mut note = format!("At a {} of {:e}.", target.metric(), target.rate());
    match margins.iter().copied().reduce(f64::max) {
        None => note += " No curve has points on both sides of it.",
        Some(_) if margins.iter().any(|margin| margin.is_nan()) => {
            note += " Not all margins are known."
        }
        Some(most) => {
            note +=
                &format!(" The 95 % margins are at most ±{:.2} dB.", (most * 100.0).ceil() / 100.0)
        }
    }
    if columns.contains(&Quantity::GapDb) {
        note += " The gap is to the capacity limit of the decoder's input, soft or hard.";
        if curves.iter().any(has_soft_limit) {
            note += " ‡ To the limit of soft decisions.";
        }
    }
    if is_extrapolated {
        note += " † Extrapolated, not measured.";
    }
    table
        .without_unused(if options.columns.is_empty() { &titles[1..] } else { &[] })
        .to_tex(&Maths::of(curves), &tex(&note))
}
