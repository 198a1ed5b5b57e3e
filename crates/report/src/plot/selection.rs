//! Which curves of its sources a plot draws, and under which labels.

use pppc_experiment::Error;
use pppc_formats::internal::{same_name, unknown};

use crate::figure::rates::DrawnCurve;
use crate::figure::subject::Subject;
use crate::source::Source;

/// The curves to draw, in the order of the legend.
///
/// `choices` holds the `NAME=LABEL` that followed each source, if any. `wanted` then chooses among
/// the curves of all sources in the same way, unless it is empty.
pub(super) fn select_curves<'a>(
    sources: &'a [Source],
    choices: &[Option<&str>],
    wanted: &[String],
    subject: Subject,
) -> Result<Vec<DrawnCurve<'a>>, Error> {
    let mut available = Vec::new();
    for (source, choice) in sources.iter().zip(choices) {
        let curves = curves_of(source, sources, subject);
        match choice {
            Some(choice) => {
                check_has_curves(&curves, subject)?;
                available.extend(choose(&curves, choice)?);
            }
            None => available.extend(curves),
        }
    }
    if !sources.iter().any(|source| subject.is_published_in(&source.published)) {
        check_has_curves(&available, subject)?;
    }
    if wanted.is_empty() {
        return Ok(available);
    }

    let mut selected = Vec::new();
    for choice in wanted {
        selected.extend(choose(&available, choice)?);
    }
    Ok(selected)
}

fn check_has_curves(curves: &[DrawnCurve], subject: Subject) -> Result<(), Error> {
    if curves.is_empty() {
        let cause = format!("there is nothing to draw: no source holds {}", subject.name());
        return Err(Error::Input(cause));
    }
    Ok(())
}

/// The curves of a source that have the subject. Where several curves of `all_sources` share a
/// label, the label also names the result and its version.
fn curves_of<'a>(
    source: &'a Source,
    all_sources: &[Source],
    subject: Subject,
) -> Vec<DrawnCurve<'a>> {
    let Some(folder) = &source.folder else {
        let names = if subject == Subject::Rates { source.published.names() } else { Vec::new() };
        return names.iter().map(|name| DrawnCurve::published(&source.published, name)).collect();
    };

    let version = source.path.file_name().unwrap_or_default().to_string_lossy();
    let mut curves = Vec::new();
    for curve in folder.results.curves.iter().filter(|curve| subject.is_in(curve)) {
        let mut drawn = DrawnCurve::simulated(curve, &source.published);
        if curves_labelled(&curve.label, all_sources) > 1 {
            drawn.label = format!("{} ({}/{version})", curve.label, folder.results.name);
        }
        curves.push(drawn);
    }
    curves
}

fn curves_labelled(label: &str, sources: &[Source]) -> usize {
    let curves = sources.iter().flat_map(Source::simulated_curves);
    curves.filter(|curve| curve.label == label).count()
}

/// The curves that `NAME` or `NAME=LABEL` chooses. Several sources may have a curve of that name.
fn choose<'a>(curves: &[DrawnCurve<'a>], choice: &str) -> Result<Vec<DrawnCurve<'a>>, Error> {
    let names: Vec<&str> = curves.iter().map(DrawnCurve::name).collect();
    let Some((name, label)) = split_choice(choice, &names) else {
        return Err(Error::Input(unknown("curve", choice, names.iter().copied())));
    };

    let mut chosen = Vec::new();
    for curve in curves.iter().filter(|curve| same_name(curve.name(), name)) {
        let mut curve = curve.clone();
        if let Some(label) = label {
            curve.label = label.replace(char::is_control, " ");
        }
        chosen.push(curve);
    }
    Ok(chosen)
}

/// Splits `NAME=LABEL` into one of `names` and the label. A name may hold an equals sign itself, so
/// the whole text is tried first, and then each equals sign from the left.
fn split_choice<'a>(choice: &'a str, names: &[&str]) -> Option<(&'a str, Option<&'a str>)> {
    let is_name = |text: &str| names.iter().any(|name| same_name(name, text));
    if is_name(choice) {
        return Some((choice, None));
    }

    for (equals, _) in choice.match_indices('=') {
        let name = &choice[..equals];
        if is_name(name) {
            return Some((name, Some(&choice[equals + 1..])));
        }
    }
    None
}
