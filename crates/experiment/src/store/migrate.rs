//! What earlier releases wrote, read as this one means it. No file is rewritten.

use pppc_formats::internal::{Node, Value};
use pppc_iterative::{ChannelModel, Modulated};

use super::interleaver_in_words;
use crate::channels::{self, ModulationName};
use crate::{CurveResult, Error, Folder, Kind, Metric, PointResult, Setup, WalkEnding};

/// The manifest of a folder, with the keys that give its counts today.
pub(crate) fn manifest_as_meant(folder: &Folder) -> Result<Node, Error> {
    let manifest = folder.manifest_document()?;
    Ok(if folder.info.has_fast_long_lists { manifest } else { with_exact_long_lists(&manifest) })
}

/// The manifest with `simd` for `fast` in each list decoder of 9 to 32 paths.
fn with_exact_long_lists(node: &Node) -> Node {
    let text =
        |key| node.get(key).and_then(|value| value.parse::<String>().ok()).unwrap_or_default();
    match &node.value {
        Value::List(items) => {
            node.with_value(Value::List(items.iter().map(with_exact_long_lists).collect()))
        }
        Value::Map(_)
            if ["scl", "so-scl", "escl"].contains(&text("type").as_str())
                && text("implementation") == "fast"
                && text("list_size").parse().is_ok_and(|size: usize| (9..=32).contains(&size)) =>
        {
            node.with("implementation", node.with_value(Value::Text("simd".into())))
        }
        Value::Map(entries) => node.with_entries(
            entries.iter().map(|(key, value)| (key.clone(), with_exact_long_lists(value))),
        ),
        _ => node.clone(),
    }
}

/// Adds what older results lack, and corrects the marks that they have wrong.
pub(super) fn mend_results(folder: &mut Folder) {
    let is_on_bsc = |curve: &CurveResult| {
        curve.setup.as_ref().is_some_and(|setup| setup.channel.as_deref() == Some("bsc"))
    };
    let (is_older, is_single) =
        (!folder.info.draws_only_errors, folder.results.kind == Kind::Component);
    let needs_manifest = folder
        .results
        .curves
        .iter()
        .any(|curve| curve.setup.is_none() || is_older && is_on_bsc(curve));
    let top = needs_manifest.then(|| folder.manifest_document().ok()).flatten();
    for (index, curve) in folder.results.curves.iter_mut().enumerate() {
        if let Some((top, keys)) =
            top.as_ref().and_then(|top| Some((top, top.get("curves")?.items().get(index)?)))
        {
            curve.setup =
                curve.setup.take().or_else(|| setup_of(top, keys, curve.message_bits, is_single));
            if is_older
                && is_on_bsc(curve)
                && keys
                    .get("scaling")
                    .is_some_and(|scaling| scaling.parse() == Ok("hard".to_owned()))
            {
                curve
                    .points
                    .iter_mut()
                    .filter(|point| point.counts().is_some())
                    .for_each(|point| point.draws_every_bit = true);
            }
        }
        curve.points.iter_mut().for_each(mark_sum_of_shards);
        let has_no_wrong_bit = curve
            .points
            .last()
            .and_then(PointResult::counts)
            .is_some_and(|counts| counts.bit_errors == 0);
        if let Some(walk) = &mut curve.walk
            && (walk.ending, walk.metric) == (Some(WalkEnding::Reached), Metric::Ber)
            && has_no_wrong_bit
        {
            walk.ending = Some(WalkEnding::OutOfFrames);
        }
    }
}

/// A sum of shards that had all its frames was not marked, even if it had passed its error target.
fn mark_sum_of_shards(PointResult { record, simulation, .. }: &mut PointResult) {
    let is_sum = !record.is_empty() && record.tail().is_none() && record.marks().next().is_none();
    if let Some((stop, job)) = simulation
        && is_sum
        && !job.is_merged()
        && job.state.frames == stop.max_frames
        && stop.frame_errors.is_some_and(|target| {
            job.state.frame_errors >= target + u64::from(job.state.ends_in_error)
        })
    {
        job.mark_as_merged();
    }
}

impl Folder {
    /// Whether a table of it may end before this column, as one of an earlier release does.
    #[doc(hidden)]
    pub fn may_lack_columns_from(&self, column: Option<&str>) -> bool {
        !self.info.allows_for_derailing
            && matches!(column, Some("ber_low" | "few_failures" | "decodings" | "crossover"))
    }

    /// Whether a column of its tables may hold what an earlier release computed otherwise.
    #[doc(hidden)]
    pub fn has_outdated_column(&self, column: &str) -> bool {
        !self.info.allows_for_derailing
            && column == "ber_high"
            && self.results.curves.iter().any(CurveResult::is_stream)
    }
}

/// The setup of a curve of a resolved manifest, for results that do not hold theirs.
fn setup_of(top: &Node, curve: &Node, message_bits: usize, is_single: bool) -> Option<Setup> {
    let get = |key| curve.get(key).or(top.get(key));
    let length = |code: &Node| {
        let of_rows =
            || Some(code.get("generator")?.items().first()?.parse::<String>().ok()?.len());
        let whole = code.get("length").map_or_else(of_rows, |length| length.parse().ok())?;
        whole.checked_sub(code.get("shorten").map_or(Some(0), |count| count.parse().ok())?)
    };
    let side = |key| get("code").and_then(|code| length(code.get(key).unwrap_or(code)));
    let code_bits = side("rows")?.checked_mul(if is_single { 1 } else { side("columns")? })?;
    let channel: String = get("channel")
        .map_or(Some(channels::DEFAULT.into()), |channel| channel.get("type")?.parse().ok())?;
    let modulation: ModulationName =
        get("modulation").map_or(Ok(Default::default()), Node::parse).ok()?;
    let (bits_per_symbol, seed) =
        (Modulated::awgn(modulation.into()).bits_per_symbol(), get("seed")?.parse().ok()?);
    // How many bits a symbol of someone's own channel holds is not written anywhere.
    ["awgn", "rayleigh", "bsc"].contains(&channel.as_str()).then(|| Setup {
        rate: message_bits as f64 / code_bits as f64,
        bits_per_symbol,
        channel: Some(channel),
        modulation,
        interleaver: (bits_per_symbol > 1).then(|| interleaver_in_words(None, seed)),
        ..Setup::default()
    })
}
