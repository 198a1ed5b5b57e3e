//! One side of a comparison: a result folder, or a table of published data.

use pppc_experiment::{Axis, CurveResult, Error, Folder, Metric, Setup, Status};
use pppc_formats::internal::same_name;

use super::stored_points::read_stored_curves;
use crate::check::check_tables;
use crate::rates::RateCurve;
use crate::source::Source;

pub(super) struct Side<'a> {
    /// "A" or "B".
    pub(super) letter: &'static str,
    pub(super) source: &'a Source,
    /// The curves that have points of the compared error rate.
    pub(super) curves: Vec<RateCurve>,
}

impl<'a> Side<'a> {
    /// For the name of a published curve, `setup_of` gives the setup that converts it to Eb/N0.
    pub(super) fn new(
        letter: &'static str,
        source: &'a Source,
        metric: Metric,
        setup_of: impl Fn(&str) -> Option<&'a Setup>,
    ) -> Result<Self, Error> {
        let curves = match &source.folder {
            Some(folder) => simulated_curves(folder, metric)?,
            None => published_curves(source, metric, setup_of)?,
        };
        Ok(Self { letter, source, curves })
    }

    /// The names of all its curves, also of those that have only factors or a threshold.
    pub(super) fn curve_names(&self) -> Vec<&str> {
        match &self.source.folder {
            Some(folder) => folder.results.curves.iter().map(|curve| &curve.name[..]).collect(),
            None => self.curves.iter().map(|curve| &curve.name[..]).collect(),
        }
    }

    /// The name of one of its curves, as it spells that name.
    pub(super) fn require_curve(&self, name: &str) -> Result<&str, Error> {
        let names = self.curve_names();
        names.iter().copied().find(|own| same_name(own, name)).ok_or_else(|| {
            let names = names.join(", ");
            Error::Input(format!("{} has no curve `{name}`; its curves are: {names}", self.letter))
        })
    }

    /// The error rates of the curve with exactly this name.
    pub(super) fn curve(&self, name: &str) -> Option<&RateCurve> {
        self.curves.iter().find(|curve| curve.name == name)
    }

    /// The stored result behind one of its curves. A published curve has none.
    pub(super) fn result_named(&self, name: &str) -> Option<&'a CurveResult> {
        self.source.simulated_curves().iter().find(|result| result.name == name)
    }
}

fn simulated_curves(folder: &Folder, metric: Metric) -> Result<Vec<RateCurve>, Error> {
    for fault in check_tables(folder)? {
        log::warn!("{fault}");
    }

    let results = &folder.results.curves;
    let table = folder.path.join("points.csv");
    // The table of a run that is still going is behind its checkpoint, or absent.
    let has_current_table = folder.info.status != Status::Running && table.exists();
    let mut curves = if has_current_table && metric == Metric::Cer {
        read_stored_curves(&table, results)?
    } else {
        results.iter().map(|curve| RateCurve::measured(curve, metric)).collect()
    };

    curves.retain(|curve| !curve.points.is_empty());
    Ok(curves)
}

fn published_curves<'a>(
    source: &Source,
    metric: Metric,
    setup_of: impl Fn(&str) -> Option<&'a Setup>,
) -> Result<Vec<RateCurve>, Error> {
    let Source { path, published, .. } = source;
    let has_rates = published.rates().next().is_some();
    if has_rates && published.rates().all(|rate| rate.metric != metric) {
        let cause = format!("holds no {metric}; `--metric` chooses the other error rate");
        return Err(Error::in_file(path, cause));
    }

    let mut curves = Vec::new();
    for name in published.names() {
        let curve = RateCurve::published_beside(published, &name, metric, setup_of(&name));
        let is_on_another_axis = published
            .rates()
            .any(|rate| rate.curve == name && rate.metric == metric && rate.axis != Axis::Ebn0Db);
        if !curve.points.is_empty() {
            curves.push(curve);
        } else if is_on_another_axis {
            log::warn!(
                "{}: `{name}` is left out, since it is not given against Eb/N0, and only the \
                 result that it is paired with could convert it: \
                 Eb/N0 = Es/N0 − 10·log10(rate·bits per symbol)",
                path.display()
            );
        }
    }
    Ok(curves)
}
