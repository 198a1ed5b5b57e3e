//! One side of a comparison: a result folder, or a table of published data.

use std::path::Path;

use pppc_experiment::{Axis, Error, Folder, Metric, Reference, Setup, Status};

use crate::{RateCurve, RatePoint, csv};

/// Half iterations with their factors.
type Schedule = Vec<(u64, f64)>;

pub(super) struct Side {
    pub(super) folder: Option<Folder>,
    /// Empty for a result folder.
    pub(super) published: Reference,
    pub(super) curves: Vec<RateCurve>,
}

impl Side {
    pub(super) fn of_folder(folder: Folder, metric: Metric) -> Result<Self, Error> {
        let table = folder.path.join("points.csv");
        let mut curves: Vec<RateCurve> =
            folder.results.curves.iter().map(|curve| RateCurve::measured(curve, metric)).collect();
        // The table of a run that is still going is behind its checkpoint, or absent.
        crate::check_tables(&folder)?.iter().for_each(|fault| log::warn!("{fault}"));
        if folder.info.status != Status::Running && table.exists() && metric == Metric::Cer {
            let rows = csv::read_points(&table)?;
            let points = |name: &str| {
                rows.iter()
                    .filter(|row| row.0 == csv::text(name))
                    .map(|row| RatePoint::counted(row.1, row.2, row.3))
                    .collect()
            };
            curves = curves
                .iter()
                .map(|curve| RateCurve::new(&curve.name, points(&curve.name)))
                .collect();
        }
        curves.retain(|curve| !curve.points.is_empty());
        Ok(Self { folder: Some(folder), published: Reference::default(), curves })
    }

    /// `setup_of` tells, for the name of a published curve, by which setup its axis is converted.
    pub(super) fn of_table<'a>(
        path: &Path,
        published: Reference,
        metric: Metric,
        setup_of: impl Fn(&str) -> Option<&'a Setup>,
    ) -> Result<Self, Error> {
        let mut curves = Vec::new();
        for name in published.names() {
            let curve = RateCurve::published_beside(&published, &name, metric, setup_of(&name));
            let is_elsewhere = published.rates().any(|rate| {
                rate.curve == name && rate.metric == metric && rate.axis != Axis::Ebn0Db
            });
            if curve.points.is_empty() && is_elsewhere {
                log::warn!(
                    "{}: `{name}` is left out, since it is not given against Eb/N0, and only the result that it is \
                     paired with could convert it: Eb/N0 = Es/N0 − 10·log10(rate·bits per symbol)",
                    path.display()
                );
            }
            curves.extend((!curve.points.is_empty()).then_some(curve));
        }
        if curves.is_empty()
            && published.rates().next().is_some()
            && published.rates().all(|rate| rate.metric != metric)
        {
            return Err(Error::in_file(
                path,
                format!("holds no {metric}; `--metric` chooses the other error rate"),
            ));
        }
        Ok(Self { folder: None, published, curves })
    }

    /// The settings and the build of a result folder.
    pub(super) fn facts(folder: &Folder) -> Result<Vec<(String, String)>, Error> {
        let (info, shard) = (&folder.info, folder.results.shard);
        let build = [
            ("status", folder.condition()),
            ("shard", format!("{}/{}", shard.number(), shard.count())),
            ("pppc version", info.pppc_version.clone()),
            ("build fingerprint", info.build_fingerprint.clone()),
            ("commit", info.commit.clone().unwrap_or_default()),
            ("kernel", info.kernel.clone()),
            ("CPU", info.cpu.clone()),
        ];
        // What the manifest does not show, and yet changes the system.
        let hidden = folder.results.curves.iter().flat_map(|curve| {
            let setup = curve.setup.clone().unwrap_or_default();
            let facts = [
                (
                    "length and dimension",
                    curve
                        .block_bits()
                        .map(|(dimension, length)| format!("({length}, {dimension})")),
                ),
                ("interleaver in use", setup.interleaver),
                ("source of its own decoder or channel", setup.outside_code),
            ];
            facts
                .into_iter()
                .filter_map(|(key, value)| Some((format!("{}: {key}", curve.name), value?)))
        });
        Ok(folder
            .settings()?
            .into_iter()
            .chain(hidden)
            .chain(build.map(|(key, value)| (key.into(), value)))
            .collect())
    }

    /// Trained factors by curve and Eb/N0. Published ones have neither, and match any.
    pub(super) fn factors(&self) -> Vec<(Option<String>, Schedule)> {
        let published =
            self.published.scaling.iter().map(|factor| (factor.half_iteration, factor.alpha));
        let trained =
            self.folder.iter().flat_map(|folder| folder.results.points()).map(|(curve, point)| {
                let factors = (1..)
                    .zip(point.factors())
                    .map(|(number, factor)| (number, f64::from(factor.alpha)));
                (Some(format!("{} at {} dB", curve.name, point.ebn0_db)), factors.collect())
            });
        trained
            .chain([(None, published.collect::<Vec<_>>())])
            .filter(|(_, factors)| !factors.is_empty())
            .collect()
    }

    /// Thresholds with their curves and list sizes. Published ones have no curve.
    pub(super) fn thresholds(&self) -> Vec<(Option<&str>, Option<u64>, Option<f64>)> {
        let computed = self.folder.iter().flat_map(|folder| folder.results.thresholds());
        let computed = computed.map(|(curve, result)| {
            (Some(curve.name.as_str()), result.list_size, result.threshold_db())
        });
        computed
            .chain(
                self.published
                    .thresholds
                    .iter()
                    .map(|row| (None, Some(row.list_size), Some(row.threshold_db))),
            )
            .collect()
    }
}
