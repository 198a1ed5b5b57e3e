//! Two results side by side.

mod overlay;
mod points;
mod side;
mod tables;
mod verdict;

use std::path::Path;

use pppc_experiment::{Error, Folder, Metric, Reference};
use pppc_formats::internal::same_name;

use self::overlay::overlay;
use self::points::{SharedPoint, shared_points};
use self::side::Side;
use self::tables::{differences, factors, gains, rates, thresholds, unequal_rates, unpaired};
use self::verdict::Test;
use crate::RateCurve;
use crate::csv::{self, frame};
use crate::figure::Figure;
use crate::files::write_over_own;
use crate::rates::natural_metric;
use crate::significance::ASSUMED_ERRORS;
use crate::table::markdown;

/// How to compare.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct CompareOptions {
    /// The chance of a false alarm over all points together; 0.001 by default.
    pub significance: f64,
    /// Which experiment of a published table is meant; by default that of the other side.
    pub experiment: Option<String>,
    /// Curves of A and of B to pair. By default curves pair by name, or as the only one of each side.
    pub curves: Vec<(String, String)>,
    /// The error rate to compare. By default it is the CER, or the BER for streams, for curves that
    /// walked to a BER, and for a table that has no other.
    pub metric: Option<Metric>,
}

impl Default for CompareOptions {
    fn default() -> Self {
        Self { significance: 0.001, experiment: None, curves: Vec::new(), metric: None }
    }
}

/// A comparison of B with A.
pub struct Comparison {
    text: String,
    is_significant: bool,
    is_untested: bool,
    metric: Metric,
    points: Vec<SharedPoint>,
    figure: Figure,
}

impl Comparison {
    /// Compares two paths, each a result folder or a CSV file of published data.
    pub fn new(a: &Path, b: &Path, options: &CompareOptions) -> Result<Self, Error> {
        let open = |path: &Path| path.is_dir().then(|| Folder::open(path)).transpose();
        let folders = [open(a)?, open(b)?];
        let of_folder = |folder: &Folder| {
            folder.results.reference.experiment.clone().unwrap_or(folder.results.name.clone())
        };
        let experiment =
            options.experiment.clone().or(folders.iter().flatten().map(of_folder).next());
        let read = |path, folder: &Option<Folder>| {
            folder
                .is_none()
                .then(|| Reference::read_as(path, experiment.as_deref(), options.metric))
                .transpose()
        };
        let tables = [read(a, &folders[0])?, read(b, &folders[1])?];
        let has_only = |metric| {
            tables.iter().flatten().any(|table| {
                table.rates().next().is_some() && table.rates().all(|rate| rate.metric == metric)
            })
        };
        let wants_bits = has_only(Metric::Ber)
            || !has_only(Metric::Cer)
                && folders
                    .iter()
                    .flatten()
                    .any(|folder| natural_metric(&folder.results.curves) == Metric::Ber);
        let metric = options.metric.unwrap_or(if wants_bits { Metric::Ber } else { Metric::Cer });
        let side = |index: usize, path| {
            let Some(folder) = &folders[index] else {
                let others =
                    folders[1 - index].as_ref().map_or(&[][..], |other| &other.results.curves);
                // That of the curve which it will be paired with.
                let setup_of = |name: &str| {
                    let pairs = options.curves.iter().map(|(a, b)| [a, b]);
                    let wanted = pairs
                        .filter(|pair| same_name(pair[index], name))
                        .map(|pair| pair[1 - index].as_str())
                        .next();
                    let named =
                        others.iter().find(|curve| same_name(&curve.name, wanted.unwrap_or(name)));
                    named.or(others.first().filter(|_| others.len() == 1))?.setup.as_ref()
                };
                return Side::of_table(
                    path,
                    tables[index].clone().unwrap_or_default(),
                    metric,
                    setup_of,
                );
            };
            Side::of_folder(folder.clone(), metric)
        };
        let sides = [side(0, a)?, side(1, b)?];

        let pairs = pair_curves(&sides, options)?;
        let points = shared_points(&pairs);
        let (gains, factors, thresholds) =
            (gains(&pairs, metric), factors(&sides), thresholds(&sides));
        if pairs.is_empty() && factors.is_empty() && thresholds.is_empty() {
            let names = sides
                .each_ref()
                .map(|side| side.curves.iter().map(|curve| &curve.name[..]).collect::<Vec<_>>());
            return Err(Error::Input(format!(
                "{} and {} have no curve, factor or threshold in common; their curves are {:?} and {:?}, \
                 which --curves A_NAME B_NAME pairs",
                a.display(),
                b.display(),
                names[0],
                names[1],
            )));
        }
        let has_rates = sides.iter().all(|side| !side.curves.is_empty());
        let (test, unpaired) =
            (Test::new(&points, options.significance, metric), unpaired(&sides, &pairs));
        let name = |path: &Path| markdown(&path.display().to_string());
        let text = [
            format!("# Comparison\n\n- A: {}\n- B: {}\n", name(a), name(b)),
            unequal_rates(&sides, &pairs),
            differences(&sides)?.section("What differs in settings and build", ""),
            rates(&points, options.significance, metric).section("Error rates", &test.method()),
            gains.section("Gain of B over A", &format!("In dB, with 95 % margins for the counts and for the interpolation. A point without counts is assumed to rest on {ASSUMED_ERRORS} frame errors. A target that a curve does not enclose is left out: nothing is extrapolated.")),
            factors.section("Scaling factors", ""),
            thresholds.section("Thresholds", "In dB."),
            unpaired.section("Left unpaired", "`--curves A_NAME B_NAME` pairs curves of different names."),
            format!("\n{}\n", test.verdict(has_rates, !unpaired.is_empty())),
        ];
        Ok(Self {
            text: text.concat(),
            is_significant: test.alarms > 0,
            is_untested: has_rates && test.tested == 0,
            figure: overlay(&sides, &pairs, metric),
            metric,
            points,
        })
    }

    /// Whether the error rate differs significantly at any point.
    pub fn is_significant(&self) -> bool {
        self.is_significant
    }

    /// Whether both sides have error rates, but none could be tested. That is no pass.
    pub fn is_untested(&self) -> bool {
        self.is_untested
    }

    /// The comparison as Markdown.
    pub fn markdown(&self) -> &str {
        &self.text
    }

    /// Writes `comparison.md`, `comparison.csv` and the overlay `figure.*` into a folder. It
    /// replaces only the files of an earlier comparison.
    pub fn write(self, folder: &Path) -> Result<(), Error> {
        use polars_core::prelude::{Column, DataFrame};
        let names =
            if self.metric == Metric::Ber { ["ber_a", "ber_b"] } else { ["cer_a", "cer_b"] };
        let table = frame! {
            point in self.points.iter();
            "curve" => csv::text(&point.curve),
            "ebn0_db" => point.sides[0].x,
            names[0] => point.sides[0].rate,
            names[1] => point.sides[1].rate,
            "ratio" => point.ratio(),
            "corrected_p" => point.p_value,
        };
        let text = ("comparison.md", (self.text + "\n![Overlay](figure.png)\n").into());
        let files =
            [text, csv::file("comparison.csv", table)?].into_iter().chain(self.figure.files()?);
        let openings = [
            ("comparison.md", "# Comparison\n\n- A: "),
            ("comparison.csv", "curve,ebn0_db,"),
            ("figure.svg", "<svg width"),
            ("figure.tex", "% \\input this file"),
        ];
        write_over_own(folder, "comparison", files.collect(), &openings)
    }
}

fn pair_curves<'a>(
    sides: &'a [Side; 2],
    options: &CompareOptions,
) -> Result<Vec<[&'a RateCurve; 2]>, Error> {
    let find = |side: usize, name: &str| {
        let curves = &sides[side].curves;
        curves.iter().find(|curve| curve.name.to_lowercase() == name.to_lowercase()).ok_or_else(
            || {
                let names: Vec<&str> = curves.iter().map(|curve| curve.name.as_str()).collect();
                Error::Input(format!(
                    "{} has no curve `{name}`; its curves are: {}",
                    ["A", "B"][side],
                    names.join(", ")
                ))
            },
        )
    };
    match (&options.curves[..], &sides[0].curves[..], &sides[1].curves[..]) {
        ([], [first], [second]) => Ok(vec![[first, second]]),
        ([], curves, _) => Ok(curves
            .iter()
            .filter_map(|first| Some([first, find(1, &first.name).ok()?]))
            .collect()),
        (chosen, ..) => {
            chosen.iter().map(|(first, second)| Ok([find(0, first)?, find(1, second)?])).collect()
        }
    }
}
