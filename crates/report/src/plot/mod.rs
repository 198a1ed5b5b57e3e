//! One figure from chosen curves of any results and tables.

mod selection;

use std::path::{Path, PathBuf};

use pppc_experiment::{
    CurveResult, Error, FigureOptions, Metric, Reference, Status, TableOptions, version_folders,
};
use pppc_formats::internal::{Node, math_as_text, unknown};

use self::selection::select_curves;
use crate::cost::Cost;
use crate::curve_facts::default_metric;
use crate::figure::Figure;
use crate::figure::families::SweptCurve;
use crate::figure::parameters::parameter_figure;
use crate::figure::rates::{CurveData, DrawnCurve, error_rate_figure};
use crate::figure::results::figure_of_curves;
use crate::figure::subject::Subject;
use crate::files::{File, Output, Signature};
use crate::report::table_of;
use crate::source::{Source, folders};
use crate::summary::banner_tex;
use crate::tex::MathLabels;

/// The first line of both TeX files. It keeps a later plot from replacing anyone else's figure.
const TEX_SIGNATURE: &str = "% Drawn by pppc plot.\n";

const OUTPUT: Output = Output {
    name: "plot",
    marker: Signature { file: "figure.tex", opening: TEX_SIGNATURE },
    signatures: &[Signature { file: "table.tex", opening: TEX_SIGNATURE }, Signature::FIGURE_SVG],
};

/// What to draw, and how.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct PlotOptions {
    /// The curves by name, in the order of the legend; all by default. `NAME=LABEL` also sets the
    /// text in the legend.
    pub curves: Vec<String>,
    /// Which experiment of a published table is meant; by default that of the first result.
    pub experiment: Option<String>,
    /// Axes, ranges, legend and size.
    pub figure: FigureOptions,
    /// The columns and the target of the table.
    pub table: TableOptions,
}

/// Splits `SOURCE:NAME=LABEL` into the path that `locate` finds for `SOURCE`, and what follows the
/// colon. A path may hold colons itself, so the longest path that `locate` finds is taken.
pub fn split_source(
    source: &Path,
    locate: impl Fn(&Path) -> Option<PathBuf>,
) -> Option<(PathBuf, Option<&str>)> {
    let locate = |path: &Path| if path == "" { None } else { locate(path) };
    if let Some(path) = locate(source) {
        return Some((path, None));
    }

    let text = source.to_str()?;
    for (colon, _) in text.rmatch_indices(':') {
        if let Some(path) = locate(Path::new(&text[..colon])) {
            return Some((path, Some(&text[colon + 1..])));
        }
    }
    None
}

/// Draws the error rates, factors or thresholds in result folders and tables. It writes
/// `figure.svg`, `figure.png`, `figure.tex` and `table.tex` into `out`, and replaces only the files
/// of an earlier plot.
///
/// A source may be `SOURCE:NAME` or `SOURCE:NAME=LABEL`, for one curve of it.
pub fn plot(sources: &[PathBuf], options: &PlotOptions, out: &Path) -> Result<(), Error> {
    let (paths, choices): (Vec<PathBuf>, Vec<Option<&str>>) = sources
        .iter()
        .map(|source| split_source(source, latest_version).unwrap_or((source.clone(), None)))
        .unzip();
    let sources = read_sources(&paths, options)?;
    let subject = Subject::chosen(&options.figure).unwrap_or_else(|| default_subject(&sources));
    let mut drawn = select_curves(&sources, &choices, &options.curves, subject)?;

    let mut simulated = Vec::new();
    let mut setting_values = Vec::new();
    for DrawnCurve { data, label, .. } in &mut drawn {
        let CurveData::Simulated(curve) = data else { continue };
        let relabelled = relabelled(curve, label)?;
        label.clone_from(&relabelled.label);
        simulated.push(relabelled);

        if let Some(key) = &options.figure.x_parameter {
            setting_values.push(setting_value(&sources, curve, key)?);
        }
    }

    let mut figure_options = options.figure.clone();
    figure_options.y = metrics_to_draw(&sources, &drawn, &options.figure);
    warn_of_curves_without(&figure_options.y, &drawn);
    let published = published_factors_and_thresholds(&sources);

    let mut figure = if let Some(key) = &options.figure.x_parameter {
        let swept = SweptCurve::zip(&simulated, setting_values);
        check_parameter(key, &swept, subject)?;
        if simulated.len() < drawn.len() {
            log::warn!("published curves are not drawn over this axis");
        }
        parameter_figure(subject, &swept, &published, &figure_options)
    } else if subject == Subject::Rates {
        error_rate_figure(&drawn, &figure_options.y, &figure_options)
    } else if options.figure.x.is_some() {
        let cause = format!("that `x` is an axis of error rates, and not of {}", subject.name());
        return Err(Error::Input(cause));
    } else {
        figure_of_curves(subject, &simulated, &published, &figure_options)
    };
    check_is_not_empty(&figure)?;

    figure.math_labels = MathLabels::of(&simulated);
    if folders(&sources).any(|folder| folder.info.status != Status::Complete) {
        figure.banner = Some("PARTIAL: a run has not finished".into());
    }

    let table_options = options.table.clone().or_at(options.figure.at);
    let metric = figure_options.y.first().copied();
    let table = table_of(subject, &simulated, &published, &table_options, metric);
    OUTPUT.write(out, signed_files(figure, &table)?)
}

/// The first subject that any source has.
fn default_subject(sources: &[Source]) -> Subject {
    let is_in = |subject: Subject, source: &Source| {
        subject.is_published_in(&source.published)
            || source.simulated_curves().iter().any(|curve| subject.is_in(curve))
    };
    let found = Subject::ALL
        .into_iter()
        .find(|&subject| sources.iter().any(|source| is_in(subject, source)));
    found.unwrap_or(Subject::Rates)
}

/// The factors and thresholds in all tables among the sources.
fn published_factors_and_thresholds(sources: &[Source]) -> Reference {
    let mut all = Reference::default();
    for Source { published, .. } in sources {
        all.scaling.extend_from_slice(&published.scaling);
        all.thresholds.extend_from_slice(&published.thresholds);
    }
    all
}

/// The latest version of an experiment's folder, or any other path that exists.
fn latest_version(path: &Path) -> Option<PathBuf> {
    if !path.exists() {
        return None;
    }
    Some(version_folders(path).pop().unwrap_or(path.into()))
}

fn read_sources(paths: &[PathBuf], options: &PlotOptions) -> Result<Vec<Source>, Error> {
    let paths: Vec<&Path> = paths.iter().map(PathBuf::as_path).collect();
    let metric = if let [only] = options.figure.y[..] { Some(only) } else { None };
    Source::read_all(&paths, options.experiment.as_deref(), metric)
}

/// A copy of the curve under another label, which may be `{math: ...}`. The label of a bound still
/// says that it is one.
fn relabelled(curve: &CurveResult, label: &str) -> Result<CurveResult, Error> {
    let mut copy = curve.clone();
    if label.starts_with("{math:") {
        let node = Node::from_pairs("the label", &[("label", label)]);
        let math: String = node.require("label")?.require("math")?.parse()?;
        let plain_math = math_as_text(&math).map_err(|cause| node.error(cause))?;
        copy.label = curve.marked(&plain_math);
        copy.math = Some(math);
    } else {
        copy.label = curve.marked(label);
        if !label.starts_with(&curve.label) {
            copy.math = None;
        }
    }
    Ok(copy)
}

/// The value of a setting for a curve of one of the sources, if that is one number.
fn setting_value(sources: &[Source], curve: &CurveResult, key: &str) -> Result<Option<f64>, Error> {
    for folder in folders(sources) {
        let curves = &folder.results.curves;
        if let Some(index) = curves.iter().position(|other| std::ptr::eq(other, curve)) {
            let values = folder.values_of(key)?;
            return Ok(values.get(index).copied().flatten());
        }
    }
    Ok(None)
}

/// The error rates that the options ask for. By default it is the CER, unless a curve has none or a
/// result is about bits.
fn metrics_to_draw(
    sources: &[Source],
    drawn: &[DrawnCurve],
    options: &FigureOptions,
) -> Vec<Metric> {
    if !options.y.is_empty() {
        return options.y.clone();
    }

    let all_have_cer = drawn.iter().all(|curve| curve.has(Metric::Cer));
    let is_about_bits =
        sources.iter().any(|source| default_metric(source.simulated_curves()) == Metric::Ber);
    if all_have_cer && !is_about_bits { vec![Metric::Cer] } else { vec![Metric::Ber] }
}

fn warn_of_curves_without(metrics: &[Metric], drawn: &[DrawnCurve]) {
    for curve in drawn {
        if !metrics.iter().any(|&metric| curve.has(metric)) {
            log::warn!("`{}` is not drawn, since its table gives no {}", curve.name(), metrics[0]);
        }
    }
}

/// Refuses a horizontal axis that is neither a cost of error rates nor a setting of any curve.
fn check_parameter(key: &str, curves: &[SweptCurve], subject: Subject) -> Result<(), Error> {
    let is_cost = subject == Subject::Rates && Cost::named(key).is_some();
    let cause = if subject == Subject::Factors {
        "factors are drawn over the half iterations, so `x` must be left out".into()
    } else if is_cost || curves.iter().any(|curve| curve.value.is_some()) {
        return Ok(());
    } else if subject == Subject::Thresholds {
        format!("thresholds are drawn over a setting, but no curve has one number for `{key}`")
    } else {
        let cause = unknown("axis", key, FigureOptions::X_NAMES);
        format!("{cause}; no simulated curve has one number for a setting of that name either")
    };
    Err(Error::Input(cause))
}

/// Refuses a figure without data, and warns of one whose data all lie outside its axes.
fn check_is_not_empty(figure: &Figure) -> Result<(), Error> {
    if figure.is_empty() {
        let cause = "there is nothing to draw: no chosen curve has a point on these axes";
        return Err(Error::Input(cause.into()));
    }
    if let Some(cause) = figure.why_blank() {
        log::warn!("{cause}");
    }
    Ok(())
}

/// The files of the figure and the table, with [`TEX_SIGNATURE`] at the top of those in TeX.
fn signed_files(figure: Figure, table: &str) -> Result<Vec<File>, Error> {
    let banner = banner_tex(figure.banner.as_deref());
    let table = File::new("table.tex", format!("{TEX_SIGNATURE}{banner}{table}"));

    let [svg, png, mut tex] = figure.files()?;
    tex.contents = [TEX_SIGNATURE.as_bytes(), &tex.contents].concat();
    Ok(vec![svg, png, tex, table])
}
