//! `pppc list`, `report`, `plot` and `compare`.

use std::path::{Path, PathBuf};

use pppc_experiment::{Error, Folder, version_folders};
use pppc_formats::internal::Node;
use pppc_report::{
    CompareOptions, Comparison, PlotOptions, check_files, restore_report, write_report,
};

use crate::arguments::{Compare, Plot};
use crate::console::{note, print};
use crate::exit;

/// Tells where a result is.
pub(super) fn announce(folder: &Folder) -> Result<(), Error> {
    if let Some(ends) = folder.results.early_ends() {
        note(ends);
    }
    let path = |name| folder.path.join(name).display().to_string();
    print(format!("Figure: {}\nReport: {}\n", path("figure.png"), path("report.md"))).map(drop)
}

/// Tells where a finished result is, after drawing what it has lost.
pub(super) fn announce_stored(folder: &Folder) -> Result<(), Error> {
    if folder.is_as_written() {
        return announce(folder);
    }
    let restored = restore_report(folder)?;
    if !restored.is_empty() {
        note(format!("Redrew {}.", restored.join(", ")));
    }
    let check = check_files(folder)?;
    for fault in check.faults {
        log::warn!("{fault}");
    }
    for file in check.outdated {
        note(format!("outdated: {file}"));
    }
    announce(folder)
}

fn experiments(root: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(root).into_iter().flatten().flatten();
    let mut folders: Vec<_> = entries
        .map(|entry| entry.path())
        .filter(|path| !version_folders(path).is_empty())
        .collect();
    folders.sort();
    folders
}

pub(super) fn list(root: &Path, only: Option<&str>) -> Result<(), Error> {
    let chosen =
        experiments(root).into_iter().filter(|path| only.is_none_or(|name| path.ends_with(name)));
    let describe = |path: PathBuf| {
        let description = Folder::open(&path).map_or_else(
            |error| format!("unreadable: {error}"),
            |folder| {
                let Folder { info, results, .. } = &folder;
                let (status, profile) =
                    (folder.condition(), info.profile.as_deref().unwrap_or("-"));
                format!(
                    "{status:11} {profile:8} {:<7} {}  {}",
                    results.curves.len(),
                    info.started,
                    info.build_fingerprint
                )
            },
        );
        (path.strip_prefix(root).unwrap_or(&path).display().to_string(), description)
    };
    let mut rows: Vec<_> =
        chosen.flat_map(|experiment| version_folders(&experiment)).map(describe).collect();
    if rows.is_empty() {
        return print(format!("No results in {}.\n", root.join(only.unwrap_or("")).display()))
            .map(drop);
    }
    rows.insert(
        0,
        (
            "version".into(),
            format!("{:11} {:8} {:7} {:21} build", "status", "profile", "curves", "started"),
        ),
    );
    let width = rows.iter().map(|row| row.0.chars().count()).max().unwrap_or(0);
    print(
        rows.iter()
            .map(|(name, description)| format!("{name:width$}  {description}\n"))
            .collect::<String>(),
    )
    .map(drop)
}

/// A path as it stands or under the root. An experiment stands for its latest version.
fn locate(name: &Path, root: &Path) -> Option<PathBuf> {
    let path = [name.into(), root.join(name)].into_iter().find(|path: &PathBuf| path.exists())?;
    Some(version_folders(&path).pop().unwrap_or(path))
}

fn not_found(name: &Path, root: &Path) -> Error {
    Error::in_file(
        name,
        format!(
            "there is no such file or folder, and no such result in {}; `pppc list` shows the results",
            root.display()
        ),
    )
}

pub(super) fn find(name: &Path, root: &Path) -> Result<PathBuf, Error> {
    locate(name, root).ok_or_else(|| not_found(name, root))
}

pub(super) fn report(name: &Path, root: &Path) -> Result<(), Error> {
    announce(&Folder::redraw(&find(name, root)?, write_report)?)
}

/// A label is plain text, whatever it would mean in YAML, unless it opts into mathematics.
fn label_as_yaml(label: &str) -> String {
    if label.starts_with("{math:") { label.into() } else { serde_json::json!(label).to_string() }
}

pub(super) fn plot(arguments: Plot) -> Result<(), Error> {
    let Plot {
        sources,
        out,
        curves,
        y,
        x,
        x_range,
        y_range,
        x_label,
        y_label,
        legend,
        size,
        experiment,
        at,
        columns,
        root,
    } = arguments;
    let list =
        |items: Vec<String>| (!items.is_empty()).then(|| serde_json::json!(items).to_string());
    let at =
        at.map(
            |at| {
                if at.starts_with('{') { at } else { format!("{{{}}}", at.replacen('=', ": ", 1)) }
            },
        );
    let has_quantity =
        y.iter().any(|name| name.to_lowercase().ends_with("_db") || name.contains("gain"));
    let of_table = [("columns", list(columns)), ("at", at.clone())];
    let of_table: Vec<_> =
        of_table.iter().filter_map(|(key, value)| Some((*key, value.as_deref()?))).collect();
    let y_labels: Vec<String> = y_label.iter().map(|label| label_as_yaml(label)).collect();
    let flags = [
        ("at", at.filter(|_| has_quantity)),
        ("y", list(y)),
        ("x", x),
        ("x_range", list(x_range)),
        ("y_range", list(y_range)),
        ("x_label", x_label.as_deref().map(label_as_yaml)),
        ("y_label", (!y_labels.is_empty()).then(|| format!("[{}]", y_labels.join(", ")))),
        ("legend", legend),
        ("size", size),
    ];
    let given: Vec<_> =
        flags.iter().filter_map(|(key, value)| Some((*key, value.as_deref()?))).collect();
    let mut options = PlotOptions::default();
    options.figure = pppc_experiment::internal::figure_options(&Node::from_pairs(
        super::subject::FLAGS,
        &given,
    ))?;
    (options.curves, options.experiment) = (curves, experiment);
    options.table = pppc_experiment::internal::table_options(&Node::from_pairs(
        super::subject::FLAGS,
        &of_table,
    ))?;
    let located = |source: &PathBuf| match pppc_report::split_source(source, |name| {
        locate(name, &root.results)
    }) {
        Some((path, Some(choice))) => Ok(format!("{}:{choice}", path.display()).into()),
        _ => find(source, &root.results),
    };
    let sources = sources.iter().map(located).collect::<Result<Vec<_>, _>>()?;
    pppc_report::plot(&sources, &options, &out)?;
    print(format!("Figure: {}\n", out.join("figure.png").display())).map(drop)
}

pub(super) fn compare(arguments: Compare) -> Result<u8, Error> {
    let Compare { a, b, out, curves, experiment, significance, metric, root } = arguments;
    let root = root.results;
    // A bare version belongs to the experiment that is named, or to the other side's, or to the only one.
    let side = |name: &Path, other: &Path| {
        let of_other = locate(other, &root)
            .filter(|path| path.is_dir())
            .and_then(|path| Some(path.parent()?.to_owned()));
        let only =
            Some(experiments(&root)).filter(|all| all.len() == 1).and_then(|mut all| all.pop());
        let homes = [experiment.as_ref().map(|name| root.join(name)), of_other, only];
        let as_version =
            homes.into_iter().flatten().map(|home| home.join(name)).find(|path| path.is_dir());
        locate(name, &root).or(as_version).ok_or_else(|| not_found(name, &root))
    };
    let (a, b) = (side(&a, &b)?, side(&b, &a)?);
    let mut options = CompareOptions::default();
    options.significance = significance.unwrap_or(options.significance);
    options.curves =
        curves.chunks_exact(2).map(|pair| (pair[0].clone(), pair[1].clone())).collect();
    (options.experiment, options.metric) = (experiment, metric);

    let comparison = Comparison::new(&a, &b, &options)?;
    let status = exit::of_test(comparison.is_significant(), comparison.is_untested());
    print(comparison.markdown())?;
    let out = out.unwrap_or_else(|| root.join(".comparison"));
    comparison.write(&out)?;
    note(format!("Overlay: {}", out.join("figure.png").display()));
    Ok(status)
}
