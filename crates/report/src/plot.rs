//! One figure from chosen curves of any results and tables.

use std::path::{Path, PathBuf};

use pppc_experiment::{Error, FigureOptions, Folder, Metric, Reference, Status};
use pppc_formats::internal::{same_name, unknown};

use crate::figure::{Drawn, of_curves};
use crate::files::write_over_own;
use crate::rates::natural_metric;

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
}

/// Draws the error rates in result folders and tables, and writes `figure.svg`, `figure.png` and
/// `figure.tex` into `out`. It replaces only the files of an earlier plot.
pub fn plot(sources: &[PathBuf], options: &PlotOptions, out: &Path) -> Result<(), Error> {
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

    let drawn = chosen(&available(sources, &folders, &tables), &options.curves)?;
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
    let mut figure = of_curves(&drawn, &metrics, &options.figure);
    if folders.iter().flatten().any(|folder| folder.info.status != Status::Complete) {
        figure.banner = Some("PARTIAL: a run has not finished".into());
    }
    let mut files = Vec::from(figure.files()?);
    // Marks the folder, so that no later plot replaces a figure of anyone else's.
    let tex = files.iter_mut().find(|file| file.0 == "figure.tex");
    tex.into_iter().for_each(|(_, text)| drop(text.splice(..0, SIGNATURE.bytes())));
    write_over_own(out, "plot", files, &[("figure.tex", SIGNATURE), ("figure.svg", "<svg width")])
}

const SIGNATURE: &str = "% Drawn by pppc plot.\n";

/// Every curve with error rates. Where two results share a label, it also names the result.
fn available<'a>(
    sources: &[PathBuf],
    folders: &'a [Option<Folder>],
    tables: &'a [Reference],
) -> Vec<Drawn<'a>> {
    let labels: Vec<_> = folders
        .iter()
        .flatten()
        .flat_map(|folder| &folder.results.curves)
        .map(|curve| &curve.label)
        .collect();
    let mut all = Vec::new();
    for ((path, folder), table) in sources.iter().zip(folders).zip(tables) {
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
    all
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
