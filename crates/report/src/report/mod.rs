//! The figure, `table.tex` and `report.md` of a result folder.
//!
//! Each module below writes some sections of the report. A section is empty if the results have
//! nothing to put into it.

mod crossings;
mod estimates;
mod factors;
mod points;
mod ranking;
mod settings;
mod setups;
mod thresholds;

use pppc_analysis::Shard;
use pppc_experiment::{
    CurveResult, Error, Folder, Metric, Reference, Results, Status, TableOptions,
};

use crate::figure::Figure;
use crate::figure::results::folder_figure;
use crate::figure::subject::Subject;
use crate::files::File;
use crate::summary::{banner_tex, table_tex};
use crate::table::markdown;
use crate::tex::MathLabels;

/// The figures, the main table and the report.
pub(crate) fn documents(folder: &Folder) -> Result<Vec<File>, Error> {
    let figure = figure_with_banner(folder)?;
    let texts = texts_beside(folder, &figure);

    let mut files = Vec::from(figure.files()?);
    files.extend(texts);
    Ok(files)
}

/// The main table and the report, without the work of drawing the figure.
pub(crate) fn texts(folder: &Folder) -> Result<[File; 2], Error> {
    Ok(texts_beside(folder, &figure_with_banner(folder)?))
}

/// The banner warns of a result that is partial, or only a shard.
fn figure_with_banner(folder: &Folder) -> Result<Figure, Error> {
    let mut warnings = Vec::new();
    if folder.info.status != Status::Complete {
        warnings.push("PARTIAL: the run has not finished".to_owned());
    }
    let shard = folder.results.shard;
    if shard != Shard::WHOLE {
        warnings.push(format!("Shard {} of {} only", shard.number(), shard.count()));
    }

    let mut figure = folder_figure(folder)?;
    if !warnings.is_empty() {
        figure.banner = Some(warnings.join(". "));
    }
    Ok(figure)
}

fn texts_beside(folder: &Folder, figure: &Figure) -> [File; 2] {
    let report = report(folder, figure);
    let table = banner_tex(figure.banner.as_deref()) + &main_table(&folder.results);
    [File::new("table.tex", table), File::new("report.md", report)]
}

fn main_table(results: &Results) -> String {
    let options = results.table.clone().or_at(results.figure.at);
    let metric = results.figure.y.first().copied();
    table_of(Subject::of_kind(results.kind), &results.curves, &results.reference, &options, metric)
}

/// `table.tex` for some curves. `options` and the figure's `metric` concern only error rates.
pub(crate) fn table_of(
    subject: Subject,
    curves: &[CurveResult],
    reference: &Reference,
    options: &TableOptions,
    metric: Option<Metric>,
) -> String {
    let math_labels = MathLabels::of(curves);
    match subject {
        Subject::Rates => table_tex(curves, options, metric),
        Subject::Factors => factors::table(curves, reference).to_tex(&math_labels, ""),
        Subject::Thresholds => {
            let note = "Thresholds are Eb/N0 in dB, with their 95 \\% margins where they have any.";
            thresholds::table(curves, reference).to_tex(&math_labels, note)
        }
    }
}

fn report(folder: &Folder, figure: &Figure) -> String {
    let results = &folder.results;
    let sections = [
        opening(results, figure),
        setups::cautions(results),
        settings::section(folder),
        setups::codes(results),
        crossings::at_target_cer(results),
        crossings::at_target_ber(results),
        ranking::section(results),
        crossings::distance_to_limits(results),
        points::error_rates(results),
        estimates::union_floors(results),
        estimates::stall_floors(results),
        estimates::extrapolations(results),
        setups::streams(results),
        setups::interleavers(results),
        points::attempts(results),
        factors::section(results),
        thresholds::section(results),
        provenance(folder),
    ];
    sections.concat()
}

/// The title and the figure, with what a reader must know about it.
fn opening(results: &Results, figure: &Figure) -> String {
    let mut text = format!("# {}\n\n", markdown(&results.title));
    if let Some(banner) = &figure.banner {
        text += &format!("**{banner}.**\n\n");
    }
    if let Some(note) = &results.note {
        text += &format!("{}\n\n", markdown(note));
    }
    text += "![Figure](figure.png)\n";

    // A banner already explains why a figure may be blank.
    if figure.banner.is_none()
        && let Some(cause) = figure.why_blank()
    {
        log::warn!("{cause}");
        text += &format!("\n{}.\n", markdown(cause));
    }
    if let Some(remark) = figure.bounds_outside() {
        text += &format!("\n{}.\n", markdown(&remark));
    }
    if let Some(early_ends) = results.early_ends() {
        text += &format!("\n{}\n", markdown(&early_ends));
    }
    text
}

fn provenance(folder: &Folder) -> String {
    let info = &folder.info;
    format!(
        "\n## Provenance\n\npppc {}, build {}, {} kernel on {}; profile: {}. `manifest.yaml` \
         repeats this run.{}\n",
        info.pppc_version,
        info.build_fingerprint,
        info.kernel,
        markdown(&info.cpu),
        markdown(info.profile.as_deref().unwrap_or("none")),
        takeovers(&folder.results),
    )
}

/// A sentence for each other build that jobs were taken over from.
fn takeovers(results: &Results) -> String {
    let mut build_of_each_job = results.taken_over();
    build_of_each_job.sort();

    let mut text = String::new();
    for same_build in build_of_each_job.chunk_by(|a, b| a == b) {
        let jobs = same_build.len();
        let build = markdown(&same_build[0]);
        text += &format!(
            " {jobs} jobs were taken over from build {build}, after a sample of each curve was \
             computed again and matched. A job is one point, training or threshold."
        );
    }
    text
}
