//! Two results side by side.

mod factors;
mod overlay;
mod pairing;
mod points;
mod rates;
mod settings;
mod side;
mod stored_points;
mod thresholds;
mod unpaired;
mod verdict;

use std::path::Path;

use polars_core::prelude::{Column, DataFrame};
use pppc_experiment::{Error, Metric, Setup};
use pppc_formats::internal::same_name;

use self::overlay::overlay;
use self::pairing::Pairing;
use self::points::{SharedPoint, shared_points};
use self::side::Side;
use self::thresholds::ComparedThresholds;
use self::verdict::Test;
use crate::csv::{self, frame};
use crate::curve_facts::default_metric;
use crate::figure::Figure;
use crate::files::{File, Output, Signature};
use crate::source::Source;
use crate::table::markdown;

const OUTPUT: Output = Output {
    name: "comparison",
    marker: Signature { file: "comparison.md", opening: "# Comparison\n\n- A: " },
    signatures: &[
        Signature { file: "comparison.csv", opening: "curve,ebn0_db," },
        Signature::FIGURE_SVG,
        Signature::FIGURE_TEX,
    ],
};

/// How to compare.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct CompareOptions {
    /// The chance of a false alarm over all points together; 0.001 by default.
    pub significance: f64,
    /// Which experiment of a published table is meant; by default that of the other side.
    pub experiment: Option<String>,
    /// Curves of A and of B to pair. By default curves pair by name, or as the only one of each
    /// side.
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
        let sources = Source::read_all(&[a, b], options.experiment.as_deref(), options.metric)?;
        let metric = options.metric.unwrap_or_else(|| metric_to_compare(&sources));

        let a_to_b: Vec<NamePair> =
            options.curves.iter().map(|(a, b)| NamePair { own: a, other: b }).collect();
        let b_to_a: Vec<NamePair> =
            options.curves.iter().map(|(a, b)| NamePair { own: b, other: a }).collect();
        let a = Side::new("A", &sources[0], metric, |name| setup_in(&sources[1], name, &a_to_b))?;
        let b = Side::new("B", &sources[1], metric, |name| setup_in(&sources[0], name, &b_to_a))?;

        Self::of_sides(&a, &b, metric, options)
    }

    fn of_sides(
        a: &Side,
        b: &Side,
        metric: Metric,
        options: &CompareOptions,
    ) -> Result<Self, Error> {
        let pairing = Pairing::new(a, b, &options.curves)?;
        let pairs = pairing.rates(a, b);
        let factors = factors::section(a, b, &pairing);
        let compared_thresholds = ComparedThresholds::new(a, b, &pairing);
        let thresholds = compared_thresholds.section();
        if pairs.is_empty() && factors.is_empty() && thresholds.is_empty() {
            return Err(nothing_in_common(a, b));
        }

        let points = shared_points(&pairs);
        let both_have_rates = !a.curves.is_empty() && !b.curves.is_empty();
        let test = Test::new(&points, options.significance, metric, both_have_rates);
        let unpaired = unpaired::section(a, b, &pairing);
        let mut verdict = test.verdict(compared_thresholds.verdict());
        if !unpaired.is_empty() {
            verdict += " What is left unpaired, listed above, was not tested.";
        }

        let path_of = |side: &Side| markdown(&side.source.path.display().to_string());
        let sections = [
            format!("# Comparison\n\n- A: {}\n- B: {}\n", path_of(a), path_of(b)),
            settings::unequal_code_rates(a, b, &pairing),
            settings::differences(a, b, &pairing)?,
            rates::error_rates(&points, &test),
            rates::gains(&pairs, metric),
            factors,
            thresholds,
            unpaired,
            format!("\n{verdict}\n"),
        ];
        Ok(Self {
            text: sections.concat(),
            is_significant: test.is_significant(),
            is_untested: test.is_untested(),
            figure: overlay(a, b, &pairs, metric),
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
        let [title_a, title_b] =
            if self.metric == Metric::Ber { ["ber_a", "ber_b"] } else { ["cer_a", "cer_b"] };
        let table = frame! {
            point in self.points.iter();
            "curve" => point.curve_name.as_str(),
            "ebn0_db" => point.a.x,
            title_a => point.a.rate,
            title_b => point.b.rate,
            "ratio" => point.ratio(),
            "corrected_p" => point.p_value,
        };

        let mut files = vec![
            File::new("comparison.md", self.text + "\n![Overlay](figure.png)\n"),
            csv::file("comparison.csv", table)?,
        ];
        files.extend(self.figure.files()?);
        OUTPUT.write(folder, files)
    }
}

/// The default error rate. A table that holds only one kind decides, and otherwise the results do.
fn metric_to_compare(sources: &[Source]) -> Metric {
    let holds_only = |source: &Source, metric: Metric| {
        let has_rates = source.published.rates().next().is_some();
        has_rates && source.published.rates().all(|rate| rate.metric == metric)
    };
    let is_about_bits = |source: &Source| default_metric(source.simulated_curves()) == Metric::Ber;

    if sources.iter().any(|source| holds_only(source, Metric::Ber)) {
        Metric::Ber
    } else if sources.iter().any(|source| holds_only(source, Metric::Cer)) {
        Metric::Cer
    } else if sources.iter().any(is_about_bits) {
        Metric::Ber
    } else {
        Metric::Cer
    }
}

/// Two curves that the user has paired, as one side sees them.
struct NamePair<'a> {
    own: &'a str,
    other: &'a str,
}

/// The setup of the curve in `other` that the published curve `name` will be paired with.
fn setup_in<'a>(other: &'a Source, name: &str, chosen: &[NamePair]) -> Option<&'a Setup> {
    let partner_name = match chosen.iter().find(|pair| same_name(pair.own, name)) {
        Some(pair) => pair.other,
        None => name,
    };
    let partner = match other.simulated_curves() {
        [only] => only,
        curves => curves.iter().find(|curve| same_name(&curve.name, partner_name))?,
    };
    partner.setup.as_ref()
}

fn nothing_in_common(a: &Side, b: &Side) -> Error {
    Error::Input(format!(
        "{} and {} have no curve, factor or threshold in common; their curves are {:?} and {:?}, \
         which --curves A_NAME B_NAME pairs",
        a.source.path.display(),
        b.source.path.display(),
        a.curve_names(),
        b.curve_names(),
    ))
}
