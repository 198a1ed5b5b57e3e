//! Published numbers. They are drawn and compared with, and never enter a computation.

use std::collections::{BTreeSet, HashSet};
use std::path::Path;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::Error;
use crate::document::{Node, Unparsed, Value, same_name};
use crate::hints::unknown;
use crate::measures::{Axis, Metric};
use crate::table::{CurveNames, Row, Table};

/// Published data.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
#[non_exhaustive]
pub struct Reference {
    /// The value of the `experiment` column whose rows are meant; the manifest's name by default.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub experiment: Option<String>,
    /// What a table holds if it does not say, such as one with a column for each curve.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub metric: Option<Metric>,
    /// Codeword error rates against Eb/N0.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub cer: Vec<ReferencePoint>,
    /// All other error rates: those of bits, and those against other axes.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub other_rates: Vec<ReferenceRate>,
    /// Scaling factors.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub scaling: Vec<ReferenceFactor>,
    /// Thresholds.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub thresholds: Vec<ReferenceThreshold>,
    /// Published curves to draw although no simulated curve has their name.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub rivals: Vec<String>,
}

/// A published codeword error rate.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct ReferencePoint {
    /// The name of the curve.
    pub curve: String,
    /// Eb/N0 in dB.
    pub ebn0_db: f64,
    /// The codeword error rate.
    pub cer: f64,
    /// The frame errors and the frames behind it, if the source gives them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub counts: Option<(u64, u64)>,
}

/// A published error rate of any kind.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct ReferenceRate {
    /// The name of the curve.
    pub curve: String,
    /// What `x` is.
    pub axis: Axis,
    /// The place on that axis.
    pub x: f64,
    /// What `rate` is.
    pub metric: Metric,
    /// The error rate.
    pub rate: f64,
    /// The frame errors and the frames behind it, if the source gives them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub counts: Option<(u64, u64)>,
}

/// A published scaling factor.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct ReferenceFactor {
    /// The half iteration, counted from 1.
    pub half_iteration: u64,
    /// The factor.
    pub alpha: f64,
}

/// A published threshold.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct ReferenceThreshold {
    /// The list size that it belongs to.
    pub list_size: u64,
    /// The threshold in dB.
    pub threshold_db: f64,
}

/// Published data to draw and compare with.
#[derive(JsonSchema)]
#[serde(deny_unknown_fields)]
#[expect(dead_code, reason = "only its schema is used")]
pub struct ReferenceSection {
    #[serde(flatten)]
    files: Files,
    #[serde(flatten)]
    inline: Reference,
}

#[derive(Deserialize, JsonSchema)]
struct Files {
    /// CSV files of error rates, factors or thresholds.
    #[serde(rename = "files")]
    _files: Option<Unparsed<Vec<String>>>,
}

impl Reference {
    /// Reads a table of error rates, factors or thresholds; its header tells which. If it holds
    /// several experiments, `experiment` must name one.
    pub fn read(path: &Path, experiment: Option<&str>) -> Result<Self, Error> {
        Self::read_as(path, experiment, None)
    }

    /// Like [`read`](Self::read), where error rates are of this kind unless the table says otherwise.
    pub fn read_as(
        path: &Path,
        experiment: Option<&str>,
        metric: Option<Metric>,
    ) -> Result<Self, Error> {
        let mut reference = Self { metric, ..Self::default() };
        reference.add_file(path, experiment)?;
        Ok(reference)
    }

    /// The codeword error rates of one curve against Eb/N0.
    pub fn curve<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a ReferencePoint> {
        self.cer.iter().filter(move |point| same_name(&point.curve, name))
    }

    /// All error rates, of either kind and against any axis.
    pub fn rates(&self) -> impl Iterator<Item = ReferenceRate> + '_ {
        let widen =
            |&ReferencePoint { ref curve, ebn0_db, cer, counts }: &ReferencePoint| ReferenceRate {
                curve: curve.clone(),
                axis: Axis::Ebn0Db,
                x: ebn0_db,
                metric: Metric::Cer,
                rate: cer,
                counts,
            };
        self.cer.iter().map(widen).chain(self.other_rates.iter().cloned())
    }

    /// The names of the curves with error rates, each once.
    pub fn names(&self) -> Vec<String> {
        let mut seen = HashSet::new();
        self.rates()
            .map(|rate| rate.curve)
            .filter(|name| seen.insert(name.to_lowercase().replace(['-', ' '], "_")))
            .collect()
    }

    /// The error rates in one row. `seen` holds the points so far.
    fn add_rates(
        &mut self,
        path: &Path,
        table: &Table,
        row: &Row,
        curve: String,
        seen: &mut HashSet<(String, Metric, u64)>,
    ) -> Result<(), Error> {
        let (axis, x) = match table.axis() {
            Some("esn0_db") => (Axis::Esn0Db, row.number("esn0_db", -100.0, 100.0)?),
            Some("channel_ber") => {
                (Axis::ChannelBer, row.number("channel_ber", f64::MIN_POSITIVE, 0.5)?)
            }
            Some("snr_db") => {
                let cause = "gives an SNR, which is ambiguous; call that column `ebn0_db` or `esn0_db`, whichever it is: \
                             Eb/N0 = Es/N0 − 10·log10(rate·bits per symbol)";
                return Err(Error::in_file(path, cause));
            }
            _ => (Axis::Ebn0Db, row.number("ebn0_db", -100.0, 100.0)?),
        };
        let has_cer = table.has("cer") && (row.is_filled("cer") || !row.is_filled("ber"));
        let cer = has_cer.then(|| row.number("cer", 0.0, 1.0)).transpose()?;
        let ber = match (row.is_filled("ber") || !has_cer)
            .then(|| row.number("ber", 0.0, 1.0))
            .transpose()
        {
            Err(error) if has_cer => {
                log::warn!("{error}, so that BER is left out");
                None
            }
            ber => ber?,
        };
        let has_counts = table.has("frames") && table.has("frame_errors");
        let counts = has_counts.then(|| counts_behind(row, cer)).transpose()?;
        let is_rate_of_one_error =
            cer.is_some_and(|cer| cer > 0.0) && counts.is_some_and(|(errors, _)| errors == 0);
        for (metric, rate) in [(Metric::Cer, cer), (Metric::Ber, ber)] {
            let Some(rate) = rate else { continue };
            let rate = if is_rate_of_one_error { 0.0 } else { rate };
            let curve = curve.clone();
            if !seen.insert((curve.to_lowercase(), metric, x.to_bits())) {
                let unit = if axis == Axis::ChannelBer { "" } else { " dB" };
                return Err(row.error(format!("repeats the point of this curve at {x}{unit}")));
            }
            match (axis, metric) {
                (Axis::Ebn0Db, Metric::Cer) => {
                    self.cer.push(ReferencePoint { curve, ebn0_db: x, cer: rate, counts })
                }
                _ => self.other_rates.push(ReferenceRate { curve, axis, x, metric, rate, counts }),
            }
        }
        Ok(())
    }

    fn add_file(&mut self, path: &Path, experiment: Option<&str>) -> Result<(), Error> {
        let rate = self.metric.map(|metric| if metric == Metric::Ber { "ber" } else { "cer" });
        let tables = Table::read_all(path, rate)?;
        let wanted = wanted_experiment(path, &tables, experiment)?;
        let is_wanted = |row: &Row| match (wanted, row.text("experiment")) {
            (Some(wanted), Ok(name)) => same_name(name, wanted),
            _ => true,
        };
        if !tables.iter().flat_map(Table::rows).any(|row| is_wanted(&row)) {
            return Err(Error::in_file(path, "has no rows under its header"));
        }
        let names = CurveNames::new(path, &tables);
        let mut seen = HashSet::new();
        for (index, table) in tables.iter().enumerate() {
            let has_rates = table.has("cer")
                || table.has("ber") && !table.has("alpha") && !table.has("threshold_db");
            for row in table.rows().filter(is_wanted) {
                if has_rates {
                    self.add_rates(path, table, &row, names.of(index, table, &row)?, &mut seen)?;
                } else if table.has("alpha") {
                    self.scaling.push(ReferenceFactor {
                        half_iteration: row.small_count("half_iteration")?,
                        alpha: row.number("alpha", 0.0, 999.0)?,
                    });
                } else {
                    let threshold_db = row.number("threshold_db", -100.0, 100.0)?;
                    let list_size = row.small_count("list_size")?;
                    self.thresholds.push(ReferenceThreshold { list_size, threshold_db });
                }
            }
        }
        Ok(())
    }
}

/// The experiment whose rows are meant, if the tables hold several.
fn wanted_experiment<'a>(
    path: &Path,
    tables: &[Table],
    experiment: Option<&'a str>,
) -> Result<Option<&'a str>, Error> {
    let mut names = BTreeSet::new();
    for row in tables.iter().filter(|table| table.has("experiment")).flat_map(Table::rows) {
        names.insert(row.text("experiment")?.to_lowercase());
    }
    if names.len() < 2 {
        return Ok(None);
    }
    if experiment.is_some_and(|wanted| names.iter().any(|name| same_name(name, wanted))) {
        return Ok(experiment);
    }
    let cause = unknown("experiment", experiment.unwrap_or(""), names.iter().map(String::as_str));
    Err(Error::in_file(
        path,
        format!("holds several experiments, so `experiment` must name one: {cause}"),
    ))
}

/// The `reference` of a manifest: a file, or files and inline data.
pub fn reference_from_node(node: &Node, manifest_name: &str) -> Result<Reference, Error> {
    let (mut reference, files) = match node.value {
        Value::Map(_) => (node.parse_both::<Files, Reference>()?.1, node.get("files")),
        _ => (Reference::default(), Some(node)),
    };
    for (point, node) in reference.cer.iter().zip(node.get("cer").map_or(&[][..], Node::items)) {
        let ReferencePoint { cer, ebn0_db, counts, .. } = *point;
        if !(0.0..=1.0).contains(&cer) || ebn0_db.abs() > 100.0 {
            return Err(node.error(format!("CER {cer} at {ebn0_db} dB is out of range")));
        }
        match counts {
            Some((errors, frames)) if errors > frames || frames == 0 => {
                return Err(node.error(IMPOSSIBLE));
            }
            // A saved manifest may hold such a point, and must still open.
            Some(counts) if !agrees(cer, &format!("{cer:e}"), counts) => {
                node.warn(contradiction(cer, counts))
            }
            _ => {}
        }
    }
    for (point, node) in
        reference.other_rates.iter().zip(node.get("other_rates").map_or(&[][..], Node::items))
    {
        let is_on_axis = if point.axis == Axis::ChannelBer {
            point.x > 0.0 && point.x <= 0.5
        } else {
            point.x.abs() <= 100.0
        };
        if !(0.0..=1.0).contains(&point.rate) || !is_on_axis {
            return Err(node
                .error(format!("{} {} at {} is out of range", point.metric, point.rate, point.x)));
        }
        if point.counts.is_some_and(|(errors, frames)| errors > frames || frames == 0) {
            return Err(node.error(IMPOSSIBLE));
        }
    }
    let experiment = reference.experiment.clone().unwrap_or(manifest_name.into());
    for file in files.map_or(&[][..], Node::items) {
        reference.add_file(&file.path()?, Some(&experiment))?;
    }
    let known = reference.names();
    if let Some(name) =
        reference.rivals.iter().find(|name| !known.iter().any(|other| same_name(name, other)))
    {
        return Err(node.error_at(
            "rivals",
            unknown("published curve", name, known.iter().map(String::as_str)),
        ));
    }
    Ok(reference)
}

const IMPOSSIBLE: &str = "has more frame errors than frames, or no frames";

/// The frame errors and frames of a row, in the one reading that gives its error rate.
fn counts_behind(row: &Row, cer: Option<f64>) -> Result<(u64, u64), Error> {
    let (errors, frames, spelling) =
        (row.counts("frame_errors")?, row.counts("frames")?, row.text("cer").unwrap_or(""));
    let readings =
        errors.iter().flat_map(|&errors| frames.iter().map(move |&frames| (errors, frames)));
    let possible: Vec<_> =
        readings.filter(|&(errors, frames)| errors <= frames && frames > 0).collect();
    // Without errors, AFF3CT prints the rates of one.
    let gives = |cer: f64, (errors, frames): (u64, u64)| {
        agrees(cer, spelling, (errors, frames)) || errors == 0 && agrees(cer, spelling, (1, frames))
    };
    let agreeing: Vec<_> =
        possible.iter().filter(|&&counts| cer.is_none_or(|cer| gives(cer, counts))).collect();
    match (&agreeing[..], possible.last()) {
        ([counts], _) => Ok(**counts),
        ([], None) => Err(row.error(IMPOSSIBLE)),
        ([], Some(&counts)) => Err(row.error(contradiction(cer.unwrap_or(0.0), counts))),
        _ => Err(row.error("is ambiguous: a point or comma in its counts may separate thousands; write digits alone")),
    }
}

/// Whether counts give an error rate, up to the rounding of its last digit and 5 %.
fn agrees(cer: f64, spelling: &str, (errors, frames): (u64, u64)) -> bool {
    let (digits, exponent) = spelling.split_once(['e', 'E']).unwrap_or((spelling, "0"));
    let decimals = digits.split_once(['.', ',']).map_or(0, |(_, decimals)| decimals.len() as i32);
    let unit =
        10.0_f64.powi(exponent.parse::<i32>().unwrap_or(0).saturating_sub(decimals)).min(0.1);
    let rounding = if cer == 0.0 { 0.0 } else { unit / 2.0 };
    (errors as f64 / frames as f64 - cer).abs() <= rounding + 0.05 * cer
}

fn contradiction(cer: f64, (errors, frames): (u64, u64)) -> String {
    let counted = errors as f64 / frames as f64;
    format!(
        "the CER of {cer:e} contradicts its counts: {errors} errors in {frames} frames are {counted:.2e}"
    )
}
