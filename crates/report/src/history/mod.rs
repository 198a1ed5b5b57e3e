//! All versions of an experiment: what each has changed, and what that has gained.

mod changes;
mod legend;
mod points;
mod rows;
mod version;

use std::path::Path;

use pppc_experiment::{CurveResult, Error, FigureOptions, Kind, Reference, Target};
use pppc_formats::internal::{same_name, unknown};

use self::legend::labelled_curves;
use self::rows::Row;
use self::version::Version;
use crate::csv;
use crate::curve_facts::figure_metrics;
use crate::figure::results::figure_of_curves;
use crate::figure::subject::Subject;
use crate::files::{File, Output, Signature};
use crate::summary::common_target;
use crate::table::{NOTHING, Table, markdown, or_nothing};

const OUTPUT: Output = Output {
    name: "history",
    marker: Signature { file: "history.md", opening: "# History of " },
    signatures: &[
        Signature { file: "history.csv", opening: "version,note,changed," },
        Signature::FIGURE_SVG,
        Signature::FIGURE_TEX,
    ],
};

/// What a history shows.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct HistoryOptions {
    /// The error rate at which the curves are read off. By default it is the target of the latest
    /// version's table, or else the deepest decade that the most curves cross.
    pub at: Option<Target>,
    /// The curves by name; all by default.
    pub curves: Vec<String>,
}

/// The versions of one experiment. Nothing is simulated for it.
pub struct History {
    text: String,
    /// `history.csv` and the figure.
    files: Vec<File>,
}

impl History {
    /// Reads the folder that holds the versions of an experiment.
    pub fn new(experiment: &Path, options: &HistoryOptions) -> Result<Self, Error> {
        let versions = Version::all_in(experiment)?;
        check_names(&options.curves, &versions)
            .map_err(|cause| Error::in_file(experiment, cause))?;
        let is_wanted = |name: &str| {
            options.curves.is_empty() || options.curves.iter().any(|wanted| same_name(wanted, name))
        };
        let latest = &versions[versions.len() - 1].folder.results;
        let target = options.at.unwrap_or_else(|| default_target(&versions, is_wanted));

        let mut rows = Row::all(&versions, target)
            .map_err(|error| Error::Failure(format!("cannot stack the versions: {error}")))?;
        rows.retain(|row| is_wanted(row.curve_name()));

        let mut text = format!("# History of {}\n", markdown(&latest.name));
        text += &versions_table(&versions).section("Versions", "");
        text += &values_section(&rows, latest.kind, target);

        let mut figure_options = FigureOptions::default();
        figure_options.y = vec![target.metric()];
        let curves = labelled_curves(&versions, is_wanted);
        let subject = Subject::of_kind(latest.kind);
        let figure = figure_of_curves(subject, &curves, &Reference::default(), &figure_options);

        let mut files = vec![csv::file("history.csv", rows::data_frame(&rows, target))?];
        files.extend(figure.files()?);
        Ok(Self { text, files })
    }

    /// The history as Markdown.
    pub fn markdown(&self) -> &str {
        &self.text
    }

    /// Writes `history.md`, `history.csv` and `figure.*` into a folder. It replaces only the files
    /// of an earlier history.
    pub fn write(self, folder: &Path) -> Result<(), Error> {
        let mut files =
            vec![File::new("history.md", self.text + "\n![All versions](figure.png)\n")];
        files.extend(self.files);
        OUTPUT.write(folder, files)
    }
}

fn all_curves(versions: &[Version]) -> impl Iterator<Item = &CurveResult> {
    versions.iter().flat_map(|version| &version.folder.results.curves)
}

/// Refuses a name that no version has.
fn check_names(wanted: &[String], versions: &[Version]) -> Result<(), String> {
    let mut known: Vec<&str> = all_curves(versions).map(|curve| curve.name.as_str()).collect();
    known.sort();
    known.dedup();
    match wanted.iter().find(|name| !known.iter().any(|other| same_name(other, name))) {
        Some(name) => Err(unknown("curve", name, known)),
        None => Ok(()),
    }
}

fn default_target(versions: &[Version], is_wanted: impl Fn(&str) -> bool) -> Target {
    let latest = &versions[versions.len() - 1].folder.results;
    latest.table.at.or(latest.figure.at).unwrap_or_else(|| {
        let curves: Vec<CurveResult> =
            all_curves(versions).filter(|curve| is_wanted(&curve.name)).cloned().collect();
        common_target(&curves, figure_metrics(latest)[0])
    })
}

fn versions_table(versions: &[Version]) -> Table {
    let mut table = Table::new(&["version", "note", "changed"]);
    for version in versions {
        let changed = if version.changes.text.is_empty() { NOTHING } else { &version.changes.text };
        table.push([version.title(), or_nothing(version.note()), changed.into()]);
    }
    table
}

/// The section on what the curves reach, under the kind of the latest version.
fn values_section(rows: &[Row], kind: Kind, target: Target) -> String {
    let on_gains = "In dB, with 95 % margins. The gain is over the version before.";
    match kind {
        // Factors alone are neither better nor worse.
        Kind::Scaling => String::new(),
        Kind::Threshold => rows::table(rows).section("Thresholds", on_gains),
        _ => {
            let heading = format!("Eb/N0 at a {} of {:e}", target.metric(), target.rate());
            let note = format!(
                "{on_gains} A curve needs measured points on both sides of the target, which `--at` \
                 chooses."
            );
            rows::table(rows).section(&heading, &note)
        }
    }
}
