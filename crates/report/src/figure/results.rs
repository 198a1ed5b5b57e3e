//! The figure of some curves, whatever they show.

use pppc_experiment::{CurveResult, Error, FigureOptions, Folder, Reference, Results};

use super::Figure;
use super::factors::factors_figure;
use super::families::SweptCurve;
use super::parameters::parameter_figure;
use super::rates::{DrawnCurve, error_rate_figure};
use super::subject::Subject;
use super::thresholds::trajectories_figure;
use crate::curve_facts::figure_metrics;
use crate::tex::MathLabels;

/// The figure that the manifest of a result folder asks for.
pub(crate) fn folder_figure(folder: &Folder) -> Result<Figure, Error> {
    let results = &folder.results;
    let figure = match &results.figure.x_parameter {
        Some(key) => {
            let curves = SweptCurve::zip(&results.curves, folder.values_of(key)?);
            let options = with_metrics(results, results.figure.clone());
            parameter_figure(subject_of(results), &curves, &results.reference, &options)
        }
        None => usual_figure(results),
    };
    Ok(Figure { math_labels: MathLabels::of(&results.curves), ..figure })
}

/// The figure over the axis that the results were computed along.
pub(crate) fn usual_figure(results: &Results) -> Figure {
    // The ranges and marks of another axis would not fit this one.
    let options = if results.figure.x_parameter.is_some() {
        FigureOptions::default()
    } else {
        results.figure.clone()
    };
    let options = with_metrics(results, options);
    figure_of_curves(subject_of(results), &results.curves, &results.reference, &options)
}

fn subject_of(results: &Results) -> Subject {
    let chosen = results.figure.y_column.as_ref().and(Subject::chosen(&results.figure));
    chosen.unwrap_or(Subject::of_kind(results.kind))
}

fn with_metrics(results: &Results, mut options: FigureOptions) -> FigureOptions {
    options.y = figure_metrics(results);
    options
}

/// The usual figure of a subject. For error rates, `options.y` must name at least one.
pub(crate) fn figure_of_curves(
    subject: Subject,
    curves: &[CurveResult],
    reference: &Reference,
    options: &FigureOptions,
) -> Figure {
    let figure = match subject {
        Subject::Rates => error_rate_figure(&drawn_curves(curves, reference), &options.y, options),
        Subject::Factors => factors_figure(curves, reference),
        Subject::Thresholds => trajectories_figure(curves),
    };
    Figure { options: options.clone(), ..figure }
}

/// The simulated curves, and then the published rivals.
fn drawn_curves<'a>(curves: &'a [CurveResult], reference: &'a Reference) -> Vec<DrawnCurve<'a>> {
    let simulated = curves.iter().map(|curve| DrawnCurve::simulated(curve, reference));
    let rivals = reference.rivals.iter().map(|name| DrawnCurve::published(reference, name));
    simulated.chain(rivals).collect()
}
