//! `pppc plot`.

use std::path::{Path, PathBuf};

use pppc_experiment::Error;
use pppc_experiment::internal::plot_options;
use pppc_formats::internal::Node;
use pppc_report::{PlotOptions, split_source};
use serde_json::json;

use super::flags::{keys_of_flags, target_as_yaml};
use super::locate::{locate, not_found};
use crate::arguments::Plot;
use crate::console::print;

pub(super) fn plot(arguments: Plot) -> Result<(), Error> {
    let (figure, table) = plot_options(&figure_keys(&arguments), &table_keys(&arguments))?;
    let mut options = PlotOptions::default();
    options.figure = figure;
    options.table = table;
    options.curves = arguments.curves;
    options.experiment = arguments.experiment;

    let mut sources = Vec::new();
    for source in &arguments.sources {
        sources.push(locate_source(source, &arguments.root.results)?);
    }

    pppc_report::plot(&sources, &options, &arguments.out)?;
    print(format!("Figure: {}\n", arguments.out.join("figure.png").display()))
}

/// The flags that concern the figure, as the keys that a manifest has for them.
fn figure_keys(arguments: &Plot) -> Node {
    // The target concerns the figure only if that shows an Eb/N0 or a gain, and not an error rate.
    let is_read_at_target = |axis: &String| {
        let axis = axis.to_lowercase();
        (axis.ends_with("_db") && !axis.starts_with("threshold")) || axis.contains("gain")
    };
    let at = match &arguments.at {
        Some(target) if arguments.y.iter().any(is_read_at_target) => Some(target_as_yaml(target)),
        _ => None,
    };
    let x_label = arguments.x_label.as_deref().map(label_as_yaml);

    keys_of_flags(&[
        ("at", at.as_deref()),
        ("y", list_as_yaml(&arguments.y).as_deref()),
        ("x", arguments.x.as_deref()),
        ("x_range", list_as_yaml(&arguments.x_range).as_deref()),
        ("y_range", list_as_yaml(&arguments.y_range).as_deref()),
        ("x_label", x_label.as_deref()),
        ("y_label", labels_as_yaml(&arguments.y_label).as_deref()),
        ("legend", arguments.legend.as_deref()),
        ("size", arguments.size.as_deref()),
    ])
}

/// The flags that concern the table, likewise.
fn table_keys(arguments: &Plot) -> Node {
    let columns = list_as_yaml(&arguments.columns);
    let at = arguments.at.as_deref().map(target_as_yaml);
    keys_of_flags(&[("columns", columns.as_deref()), ("at", at.as_deref())])
}

/// The values of a flag as a list, unless the flag was not given. JSON is YAML too.
fn list_as_yaml(items: &[String]) -> Option<String> {
    if items.is_empty() { None } else { Some(json!(items).to_string()) }
}

/// A label is plain text, whatever it would mean in YAML, unless it begins with `{math:`.
fn label_as_yaml(label: &str) -> String {
    if label.starts_with("{math:") { label.into() } else { json!(label).to_string() }
}

fn labels_as_yaml(labels: &[String]) -> Option<String> {
    if labels.is_empty() {
        return None;
    }
    let items: Vec<String> = labels.iter().map(|label| label_as_yaml(label)).collect();
    Some(format!("[{}]", items.join(", ")))
}

/// Finds the path of a source, and keeps any `:NAME=LABEL` behind it.
fn locate_source(source: &Path, root: &Path) -> Result<PathBuf, Error> {
    match split_source(source, |name| locate(name, root)) {
        Some((path, Some(curve))) => Ok(format!("{}:{curve}", path.display()).into()),
        Some((path, None)) => Ok(path),
        None => Err(not_found(source, root)),
    }
}
