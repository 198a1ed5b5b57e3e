//! The figure of each kind of experiment.

use pppc_experiment::{Error, Folder, Kind, Results};

use super::{Drawn, Figure, Label, Line, Marker, Series, of_curves, of_parameter};
use crate::rates::metrics_of;
use crate::tex::Maths;

const HALF_ITERATION: &str = "Half iteration";

pub(crate) fn figure_of(folder: &Folder) -> Result<Figure, Error> {
    let results = &folder.results;
    let figure = match &results.figure.x_parameter {
        Some(key) => of_parameter(
            &Vec::from_iter(results.curves.iter().zip(folder.values_of(key)?)),
            &metrics_of(results),
            &results.figure,
        ),
        None => usual_figure_of(results),
    };
    Ok(Figure { maths: Maths::of(&results.curves), ..figure })
}

/// The figure over the axis that the results were computed along.
pub(crate) fn usual_figure_of(results: &Results) -> Figure {
    // The ranges and marks of another axis would not fit this one.
    let options = if results.figure.x_parameter.is_some() {
        Default::default()
    } else {
        results.figure.clone()
    };
    match results.kind {
        Kind::Scaling => Figure { options, ..factors(results) },
        Kind::Threshold => Figure { options, ..trajectories(results) },
        _ => {
            let reference = &results.reference;
            let own = results
                .curves
                .iter()
                .map(|curve| Drawn::Simulated(curve, reference, curve.label.clone()));
            let rivals = reference.rivals.iter().map(|name| {
                Drawn::Published(reference, name.clone(), format!("{name}, published"))
            });
            of_curves(&own.chain(rivals).collect::<Vec<_>>(), &metrics_of(results), &options)
        }
    }
}

fn factors(results: &Results) -> Figure {
    let mut figure = Figure::new(
        Label::plain(HALF_ITERATION),
        [(Label::new("Scaling factor α", "Scaling factor $\\alpha$"), false)],
    );
    for (style, (curve, point)) in results.points().enumerate() {
        let numbered = || (1..).map(f64::from).zip(point.factors());
        let label = format!("{}, {} dB", curve.label, point.ebn0_db);
        let points = numbered().map(|(number, factor)| (number, factor.alpha.into())).collect();
        figure.panels[0].series.push(Series {
            points,
            ..Series::of_curve(&curve.style, style, Some(label), Line::Solid)
        });
        let points = numbered()
            .filter(|(_, factor)| factor.held)
            .map(|(number, factor)| (number, factor.alpha.into()))
            .collect();
        figure.panels[0].series.push(Series {
            points,
            marker: Some(Marker::Ring),
            ..Series::of_curve(&curve.style, style, None, Line::Absent)
        });
    }
    if results.points().any(|(_, point)| point.factors().iter().any(|factor| factor.held)) {
        figure.panels[0].series.push(Series::key(
            "held: too few frames to fit",
            Line::Absent,
            Some(Marker::Ring),
        ));
    }
    let points = results
        .reference
        .scaling
        .iter()
        .map(|factor| (factor.half_iteration as f64, factor.alpha))
        .collect();
    figure.panels[0].series.push(Series { points, ..Series::styled(0, None, Line::Faint) });
    figure
}

/// For each curve, the evolutions at the two ends of its bracket.
fn trajectories(results: &Results) -> Figure {
    let plain = Label::plain;
    let is_hard = results.thresholds().any(|(_, result)| result.search.state.is_hard());
    let mut figure = Figure::new(
        if results.curves.iter().any(|curve| curve.is_stream()) {
            plain("Half iteration, or block of a stream")
        } else {
            plain(HALF_ITERATION)
        },
        [(
            if is_hard {
                plain("Share of errors left")
            } else {
                Label::new("Pr[V < 0]", "$\\Pr[V < 0]$")
            },
            true,
        )],
    );
    for (style, (curve, result)) in results.thresholds().enumerate() {
        let bracket = result.search.state.threshold();
        for run in result.search.state.trajectories() {
            let (line, is_listed) = match Some(run.ebn0_db) {
                end if end == bracket.converges_db => (Line::Solid, true),
                end if end == bracket.fails_db => (Line::Dashed, bracket.converges_db.is_none()),
                _ => continue,
            };
            let points = (1..)
                .map(f64::from)
                .zip(run.steps.iter().map(|step| step.error_probability))
                .filter(|point| point.1 > 1e-15);
            let series = Series::of_curve(
                &curve.style,
                style,
                is_listed.then(|| format!("{}: {:.2} dB", curve.label, run.ebn0_db)),
                line,
            );
            figure.panels[0].series.push(Series {
                points: points.collect(),
                marker: series.marker.filter(|_| line == Line::Solid),
                ..series
            });
        }
    }
    figure.panels[0].series.push(Series::key("highest Eb/N0 that fails", Line::Dashed, None));
    figure
}
