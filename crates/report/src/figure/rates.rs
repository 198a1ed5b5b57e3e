//! The figure of error rates, from simulated and published curves.

use pppc_experiment::{Axis, CurveResult, FigureOptions, Metric, Reference, Setup};

use super::series::STYLES;
use super::{Figure, Label, Line, Series};
use crate::RateCurve;
use crate::csv::union_term;
use crate::extrapolation::Extrapolated;
use crate::rates::{esn0_offset_db, published_threshold};

/// The part of the plot's height that the vertical line of a threshold or a limit takes.
const VERTICAL: f64 = 0.3;
/// Not simply dashed, which is the usual style of a baseline curve.
const THRESHOLD_LINE: Line = Line::DashDotDotted;

/// A curve with its text in the legend.
#[derive(Clone)]
pub(crate) enum Drawn<'a> {
    /// With published data, of which that of its name goes behind it.
    Simulated(&'a CurveResult, &'a Reference, String),
    /// The curve of this name.
    Published(&'a Reference, String, String),
}

impl Figure {
    pub(crate) fn of_rates(axis: Axis, metrics: &[Metric]) -> Self {
        let plain = Label::plain;
        let x_label = match axis {
            Axis::Esn0Db => Label::new("Es/N0 in dB", "$E_\\mathrm{s}/N_0$ in dB"),
            Axis::ChannelBer => plain("Channel bit error rate"),
            _ => Label::new("Eb/N0 in dB", "$E_\\mathrm{b}/N_0$ in dB"),
        };
        let panel = |metric: &Metric| {
            (
                plain(if *metric == Metric::Ber {
                    "Bit error rate"
                } else {
                    "Codeword error rate"
                }),
                true,
            )
        };
        Self {
            x_is_rate: axis == Axis::ChannelBer,
            ..Self::new(x_label, metrics.iter().map(panel))
        }
    }
}

pub(crate) fn of_curves(drawn: &[Drawn], metrics: &[Metric], options: &FigureOptions) -> Figure {
    let simulated: Vec<&CurveResult> = drawn
        .iter()
        .filter_map(|each| if let Drawn::Simulated(curve, ..) = each { Some(*curve) } else { None })
        .collect();
    // By default the axis is Es/N0 if every curve was given so, and a table's own if there is nothing else.
    let axis = options.x.unwrap_or(match drawn.first() {
        Some(Drawn::Published(reference, ..)) if simulated.is_empty() => {
            reference.rates().next().map_or(Axis::Ebn0Db, |rate| rate.axis)
        }
        _ if simulated.iter().all(|curve| esn0_offset_db(curve).is_some()) => Axis::Esn0Db,
        _ => Axis::Ebn0Db,
    });
    if drawn.len() > STYLES {
        log::warn!(
            "the figure has {} curves, but only {STYLES} can be told apart without colour; `pppc plot --curves` draws fewer",
            drawn.len()
        );
    }
    let mut figure = Figure { options: options.clone(), ..Figure::of_rates(axis, metrics) };
    let has_several_bounds = simulated
        .iter()
        .flat_map(|curve| &curve.bounds)
        .collect::<Vec<_>>()
        .array_windows()
        .any(|[a, b]| a != b);
    for (panel, &metric) in figure.panels.iter_mut().zip(metrics) {
        let mut backdrops: Vec<Series> = Vec::new();
        for (style, each) in drawn.iter().enumerate() {
            match each {
                Drawn::Simulated(curve, reference, label) => {
                    let placed = Placed { curve, axis, metric, style };
                    panel.series.extend(placed.own(reference, label));
                    for series in placed.bounds() {
                        let is_known = |known: &Series| {
                            (&known.label, &known.points, known.vertical)
                                == (&series.label, &series.points, series.vertical)
                        };
                        if !backdrops.iter().any(is_known) {
                            backdrops.push(Series {
                                marker: series.marker.filter(|_| has_several_bounds),
                                is_backdrop: true,
                                ..series
                            });
                        }
                    }
                }
                Drawn::Published(reference, name, label) => {
                    let curve = RateCurve::published_on(
                        axis,
                        reference,
                        name,
                        metric,
                        setup_for(name, &simulated),
                    );
                    if curve.points.is_empty()
                        && reference
                            .rates()
                            .any(|rate| rate.metric == metric && &rate.curve == name)
                    {
                        log::warn!(
                            "`{name}` is not drawn: it is given on another axis, and no simulated curve tells its rate and channel"
                        );
                    }
                    panel.series.push(Series::published(style, label.clone()).with_rates(&curve));
                }
            }
        }
        panel.series.extend(backdrops);
        if simulated
            .iter()
            .flat_map(|curve| &curve.threshold)
            .any(|threshold| threshold.threshold_db().is_some())
        {
            panel.series.push(Series::key("density-evolution threshold", THRESHOLD_LINE, None));
        }
    }
    figure
}

/// The setup that converts a published curve to another axis: that of the simulated curve of its
/// name, or the one that all simulated curves share.
fn setup_for<'a>(name: &str, simulated: &[&'a CurveResult]) -> Option<&'a Setup> {
    let link = |curve: &CurveResult| {
        curve.setup.as_ref().map(|setup| (setup.rate, setup.bits_per_symbol, setup.channel.clone()))
    };
    let shared =
        simulated.first().filter(|first| simulated.iter().all(|curve| link(curve) == link(first)));
    simulated
        .iter()
        .find(|curve| pppc_formats::internal::same_name(&curve.name, name))
        .or(shared)?
        .setup
        .as_ref()
}

/// A simulated curve in one panel.
struct Placed<'a> {
    curve: &'a CurveResult,
    axis: Axis,
    metric: Metric,
    style: usize,
}

impl Placed<'_> {
    fn x(&self, ebn0_db: f64) -> Option<f64> {
        match (self.axis, &self.curve.setup) {
            (Axis::Ebn0Db, _) => Some(ebn0_db),
            (_, Some(setup)) => setup.on_axis(self.axis, ebn0_db),
            (axis, None) => esn0_offset_db(self.curve)
                .filter(|_| axis == Axis::Esn0Db)
                .map(|offset| ebn0_db + offset),
        }
    }

    fn series(&self, label: Option<String>, line: Line) -> Series {
        Series::of_curve(&self.curve.style, self.style, label, line)
    }

    fn vertical(&self, ebn0_db: Option<f64>, label: Option<String>, line: Line) -> Series {
        let vertical = ebn0_db.and_then(|db| Some((self.x(db)?, VERTICAL)));
        Series { vertical, line, ..self.series(label, line) }
    }

    fn own(&self, reference: &Reference, label: &str) -> Vec<Series> {
        let Self { curve, axis, metric, .. } = *self;
        let mut measured = RateCurve::measured(curve, metric);
        measured.points.retain_mut(|point| self.x(point.x).map(|x| point.x = x).is_some());
        if self.x(0.0).is_none() {
            log::warn!(
                "`{}` is not drawn: its channel has no formula that would give this axis",
                curve.name
            );
        }
        let published =
            RateCurve::published_on(axis, reference, &curve.name, metric, curve.setup.as_ref());
        let mut own = vec![
            self.series(Some(label.into()), Line::Solid).with_rates(&measured),
            self.series(None, Line::Faint).with_rates(&published),
        ];
        if let Some(found) =
            Extrapolated::of(curve).filter(|found| metric == Metric::Ber && !found.line.is_empty())
        {
            let points =
                found.line.iter().filter_map(|&(db, ber)| Some((self.x(db)?, ber))).collect();
            own.push(Series {
                points,
                marker: None,
                ..self.series(Some(format!("{label}, extrapolated")), Line::Dotted)
            });
        }
        if let Some(threshold) = &curve.threshold {
            own.push(self.vertical(threshold.threshold_db(), None, THRESHOLD_LINE));
            own.push(self.vertical(published_threshold(reference, threshold), None, Line::Faint));
        }
        own
    }

    fn bounds(&self) -> Vec<Series> {
        let (curve, Some(bounds)) = (self.curve, &self.curve.bounds) else { return Vec::new() };
        let dimension = curve.setup.as_ref().map_or(curve.message_bits, |setup| {
            (setup.rate * bounds.length as f64).round() as usize
        });
        let label = |name: &str| Some(format!("{name}, ({}, {dimension})", bounds.length));
        let through = |points: Vec<(f64, f64)>, name, line| Series {
            points: points.into_iter().filter_map(|(db, rate)| Some((self.x(db)?, rate))).collect(),
            // Markers would pass for simulated points.
            marker: None,
            ..self.series(label(name), line)
        };
        let normal = bounds
            .normal_approximation
            .iter()
            .copied()
            .filter(|_| self.metric == Metric::Cer)
            .collect();
        let union = curve
            .points
            .iter()
            .filter_map(|point| Some((point.ebn0_db, union_term(curve, point, self.metric)?)))
            .collect();
        let stall = curve
            .points
            .iter()
            .filter_map(|point| Some((point.ebn0_db, curve.stall_estimate(point, self.metric)?)));
        let (capacity_name, normal_name) = if bounds.is_for_signs {
            ("capacity limit of hard decisions", "normal approximation of hard decisions")
        } else {
            ("capacity limit", "normal approximation")
        };
        let is_counted = bounds.lightest_words.is_none_or(|words| words.is_exact);
        vec![
            self.vertical(bounds.capacity_db, label(capacity_name), Line::Solid),
            through(stall.collect(), "stall estimate", Line::DashDotted),
            self.vertical(bounds.bitwise_capacity_db, label("limit on bit LLRs"), Line::LongDashed),
            through(normal, normal_name, Line::Dotted),
            through(
                union,
                if is_counted { "union estimate" } else { "union estimate of the words found" },
                Line::DashDotted,
            ),
        ]
    }
}
