//! One figure from chosen curves of any results and tables.

use std::path::{Path, PathBuf};

use pppc_experiment::{
    CurveResult, Error, FigureOptions, Folder, Metric, Reference, Status, TableOptions,
    version_folders,
};
use pppc_formats::internal::{Node, math_as_text, same_name, unknown};

use crate::figure::{Drawn, of_curves, of_parameter};
use crate::files::write_over_own;
use crate::rates::natural_metric;
use crate::summary::table_tex;
use crate::tex::Maths;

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

/// The path in `SOURCE:NAME=LABEL`, and what follows its colon. `locate` finds a path, and one that exists whole wins.
pub fn split_source(
    source: &Path,
    locate: impl Fn(&Path) -> Option<PathBuf>,
) -> Option<(PathBuf, Option<&str>)> {
    let parts = source.to_str().into_iter().flat_map(|text| {
        text.match_indices(':').map(|(at, _)| (Path::new(&text[..at]), Some(&text[at + 1..])))
    });
    [(source, None)]
        .into_iter()
        .chain(parts.rev())
        .find_map(|(path, choice)| Some((locate(path).filter(|_| path != "")?, choice)))
}

/// Draws the error rates in result folders and tables, and writes `figure.svg`, `figure.png`,
/// `figure.tex` and `table.tex` into `out`. It replaces only the files of an earlier plot.
///
/// A source may be `SOURCE:NAME` or `SOURCE:NAME=LABEL`, for one curve of it.
pub fn plot(sources: &[PathBuf], options: &PlotOptions, out: &Path) -> Result<(), Error> {
    let latest =
        |path: &Path| path.exists().then(|| version_folders(path).pop().unwrap_or(path.into()));
    let (sources, choices): (Vec<_>, Vec<_>) = sources
        .iter()
        .map(|source| split_source(source, latest).unwrap_or((source.clone(), None)))
        .unzip();
    let open = |path: &PathBuf| path.is_dir().then(|| Folder::open(path)).transpose();
    let folders = sources.iter().map(open).collect::<Result<Vec<_>, _>>()?;
    let results = || folders.iter().flatten().map(|folder| &folder.results);
    let experiment = options
        .experiment
        .as_ref()
        .or(results().next().map(|own| own.reference.experiment.as_ref().unwrap_or(&own.name)));
    let metric = if let [only] = options.figure.y[..] { Some(only) } else { None };
    let read = |(path, folder): (&PathBuf, &Option<Folder>)| match folder {
        Some(_) => Ok(Reference::default()),
        None => Reference::read_as(path, experiment.map(String::as_str), metric),
    };
    let tables = sources.iter().zip(&folders).map(read).collect::<Result<Vec<_>, _>>()?;

    let mut all = Vec::new();
    for (of_source, choice) in available(&sources, &folders, &tables).into_iter().zip(choices) {
        all.extend(
            choice.map_or(Ok(of_source.clone()), |choice| chosen(&of_source, &[choice.into()]))?,
        );
    }
    let (mut drawn, mut simulated, mut values) =
        (chosen(&all, &options.curves)?, Vec::new(), Vec::new());
    for each in &mut drawn {
        let Drawn::Simulated(curve, _, label) = each else { continue };
        simulated.push(relabelled(curve, label)?);
        for (folder, key) in folders.iter().flatten().zip(options.figure.x_parameter.iter().cycle())
        {
            if let Some(index) =
                folder.results.curves.iter().position(|own| std::ptr::eq(own, *curve))
            {
                values.push(folder.values_of(key)?.get(index).copied().flatten());
            }
        }
    }
    let has = |each: &Drawn, metric| match each {
        Drawn::Simulated(..) => true,
        Drawn::Published(table, name, _) => {
            table.rates().any(|rate| rate.metric == metric && same_name(&rate.curve, name))
        }
    };
    let wants_bits = !drawn.iter().all(|each| has(each, Metric::Cer))
        || results().any(|own| natural_metric(&own.curves) == Metric::Ber);
    let metrics = match &options.figure.y[..] {
        [] => vec![if wants_bits { Metric::Ber } else { Metric::Cer }],
        given => given.into(),
    };
    for each in drawn.iter().filter(|each| !metrics.iter().any(|&metric| has(each, metric))) {
        if let Drawn::Published(_, name, _) = each {
            log::warn!("`{name}` is not drawn, since its table gives no {}", metrics[0]);
        }
    }
    let mut figure = match &options.figure.x_parameter {
        Some(key) if values.iter().all(Option::is_none) && !options.figure.is_over_decodings() => {
            let cause = unknown("axis", key, ["ebn0_db", "esn0_db", "channel_ber", "decodings"]);
            return Err(Error::Input(format!(
                "{cause}; no simulated curve has one number for a setting of that name either"
            )));
        }
        Some(_) => {
            if simulated.len() < drawn.len() {
                log::warn!("published curves are not drawn over this axis");
            }
            of_parameter(&Vec::from_iter(simulated.iter().zip(values)), &metrics, &options.figure)
        }
        None => of_curves(&drawn, &metrics, &options.figure),
    };
    if figure.is_empty() {
        return Err(Error::Input(
            "there is nothing to draw: no chosen curve has a point on these axes".into(),
        ));
    }
    if let Some(cause) = figure.why_blank() {
        log::warn!("{cause}");
    }
    figure.maths = Maths::of(&simulated);

    if folders.iter().flatten().any(|folder| folder.info.status != Status::Complete) {
        figure.banner = Some("PARTIAL: a run has not finished".into());
    }
    let partial = figure
        .banner
        .as_ref()
        .map_or(String::new(), |banner| format!("\\textbf{{{banner}}}\\par\n"));
    let table = table_tex(
        &simulated,
        &options.table.clone().or_at(options.figure.at),
        metrics.first().copied(),
    );
    let mut files = Vec::from(figure.files()?);
    files.push(("table.tex", format!("{SIGNATURE}{partial}{table}").into()));
    // Marks the folder, so that no later plot replaces a figure of anyone else's.
    let tex = files.iter_mut().find(|file| file.0 == "figure.tex");
    tex.into_iter().for_each(|(_, text)| drop(text.splice(..0, SIGNATURE.bytes())));
    write_over_own(
        out,
        "plot",
        files,
        &[("figure.tex", SIGNATURE), ("table.tex", SIGNATURE), ("figure.svg", "<svg width")],
    )
}

/// The curve under another label, which may be `{math: ...}`. That of a bound goes on saying so.
fn relabelled(curve: &CurveResult, label: &mut String) -> Result<CurveResult, Error> {
    let mut curve = curve.clone();
    if label.starts_with("{math:") {
        let given = Node::from_pairs("the label", &[("label", label)]);
        let math: String = given.require("label")?.require("math")?.parse()?;
        *label = math_as_text(&math).map_err(|cause| given.error(cause))?;
        curve.math = Some(math);
    } else if !label.starts_with(&curve.label) {
        curve.math = None;
    }
    *label = curve.marked(label);
    curve.label.clone_from(label);
    Ok(curve)
}

const SIGNATURE: &str = "% Drawn by pppc plot.\n";

/// Every curve with error rates, for each source. Where two results share a label, it also names the result.
fn available<'a>(
    sources: &[PathBuf],
    folders: &'a [Option<Folder>],
    tables: &'a [Reference],
) -> Vec<Vec<Drawn<'a>>> {
    let labels: Vec<_> = folders
        .iter()
        .flatten()
        .flat_map(|folder| &folder.results.curves)
        .map(|curve| &curve.label)
        .collect();
    let mut of_sources = Vec::new();
    for ((path, folder), table) in sources.iter().zip(folders).zip(tables) {
        let all = of_sources.push_mut(Vec::new());
        for (results, curve) in folder.iter().flat_map(|folder| {
            folder.results.curves.iter().map(move |curve| (&folder.results, curve))
        }) {
            let version = path.file_name().unwrap_or_default().to_string_lossy();
            let label = match labels.iter().filter(|label| ***label == curve.label).count() {
                1 => curve.label.clone(),
                _ => format!("{} ({}/{version})", curve.label, results.name),
            };
            all.extend(
                curve
                    .points
                    .iter()
                    .any(|point| point.counts().is_some())
                    .then_some(Drawn::Simulated(curve, table, label)),
            );
        }
        all.extend(
            table
                .names()
                .into_iter()
                .map(|name| Drawn::Published(table, name.clone(), format!("{name}, published"))),
        );
    }
    of_sources
}

fn chosen<'a>(all: &[Drawn<'a>], wanted: &[String]) -> Result<Vec<Drawn<'a>>, Error> {
    let names: Vec<&str> = all
        .iter()
        .map(|each| match each {
            Drawn::Simulated(curve, ..) => curve.name.as_str(),
            Drawn::Published(_, name, _) => name.as_str(),
        })
        .collect();
    if all.is_empty() {
        return Err(Error::Input("there is nothing to draw: no source holds error rates".into()));
    }
    let mut drawn = if wanted.is_empty() { all.to_vec() } else { Vec::new() };
    for entry in wanted {
        // A name may hold an equals sign itself.
        let mut readings = [(entry.as_str(), None)]
            .into_iter()
            .chain(entry.match_indices('=').map(|(at, _)| (&entry[..at], Some(&entry[at + 1..]))));
        let (name, label) = readings
            .find(|(name, _)| names.iter().any(|known| same_name(known, name)))
            .ok_or_else(|| Error::Input(unknown("curve", entry, names.iter().copied())))?;
        for (mut each, _) in
            all.iter().cloned().zip(&names).filter(|(_, known)| same_name(known, name))
        {
            let (Drawn::Simulated(.., text) | Drawn::Published(.., text)) = &mut each;
            label.into_iter().for_each(|label| *text = label.replace(char::is_control, " "));
            drawn.push(each);
        }
    }
    Ok(drawn)
}
