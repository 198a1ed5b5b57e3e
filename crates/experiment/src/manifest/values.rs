//! Single settings: their defaults, forms and limits.

use pppc_analysis::{StopRule, TrainingPlan};
use pppc_formats::internal::{Node, Value};
use pppc_iterative::{Factors, Scaling};
use serde_json::json;

use super::file::{Hold, PyndiahLists, Range, RowsAndColumns, ScalingName, TwoFactors};
use crate::Error;

const MAX_HALF_ITERATIONS: u64 = 1000;
pub(super) const MAX_POINTS: usize = 1000;
const MAX_FRAMES: u64 = 1_000_000_000_000_000;
const MAX_TRAINING_FRAMES: u64 = 100_000_000;
pub(super) const EBN0_DB: std::ops::RangeInclusive<f64> = -20.0..=30.0;

/// The count under a key of a map that may be absent.
pub(super) fn count(map: Option<&Node>, key: &str, default: u64, most: u64) -> Result<u64, Error> {
    let Some(node) = map.and_then(|map| map.get(key)) else { return Ok(default) };
    match node.parse()? {
        count @ 1.. if count <= most => Ok(count),
        count => Err(node.error(format!("is {count}, but must be from 1 to the limit of {most}"))),
    }
}

pub(super) fn half_iterations(section: &Node, default: usize) -> Result<usize, Error> {
    Ok(count(Some(section), "half_iterations", default as u64, MAX_HALF_ITERATIONS)? as usize)
}

pub(super) fn hard_passes(section: &Node) -> Result<usize, Error> {
    section.get("hard_passes").map_or(Ok(0), Node::parse::<u8>).map(Into::into)
}

pub(super) fn stop(node: Option<&Node>) -> Result<(StopRule, serde_json::Value), Error> {
    if let Some(stop) = node.filter(|stop| stop.get("frames").is_some()) {
        if stop.get("frame_errors").or(stop.get("max_frames")).is_some() {
            return Err(stop.error_at(
                "frames",
                "fixes the number of frames, so it excludes `frame_errors` and `max_frames`",
            ));
        }
        let frames = count(node, "frames", 0, MAX_FRAMES)?;
        return Ok((StopRule::new(None, frames), json!({"frames": frames})));
    }
    let (errors, frames) = (
        count(node, "frame_errors", 100, MAX_FRAMES)?,
        count(node, "max_frames", 1_000_000, MAX_FRAMES)?,
    );
    // A target that cannot be met before the last frame is a fixed count, and must shard as one.
    Ok((
        StopRule::new((errors < frames).then_some(errors), frames),
        json!({"frame_errors": errors, "max_frames": frames}),
    ))
}

/// `stream` is the size of a block, if the code is a stream. Its default applies unless the node
/// says how many frames to draw.
pub(super) fn training(node: Option<&Node>, stream: Option<usize>) -> Result<TrainingPlan, Error> {
    let get = |key| node.and_then(|node| node.get(key));
    let is_default =
        ["frames", "min_frames", "max_frames"].into_iter().all(|key| get(key).is_none());
    let (frames, min_frames) = if stream.is_some() { (2, 1) } else { (2000, 30) };
    let frames = count(node, "frames", frames, MAX_TRAINING_FRAMES)?;
    let max_frames =
        count(node, "max_frames", (20 * frames).min(MAX_TRAINING_FRAMES), MAX_TRAINING_FRAMES)?;
    let min_frames = count(node, "min_frames", min_frames, MAX_TRAINING_FRAMES)?;
    let mut plan = stream.filter(|_| is_default).map_or(
        TrainingPlan::new(frames.min(max_frames), min_frames, max_frames),
        TrainingPlan::for_stream,
    );
    plan.min_wrong = get("min_wrong").map_or(Ok(plan.min_wrong), Node::parse)?;
    Ok(match node.and_then(|node| node.get("hold")).map(Node::parse).transpose()? {
        Some(Hold::EachDirection) => plan.holding_each_direction(),
        Some(Hold::Last) | None => plan,
    })
}

pub(super) fn describe_training(plan: TrainingPlan) -> serde_json::Value {
    let mut keys = json!({"frames": plan.frames, "min_frames": plan.min_frames, "max_frames": plan.max_frames});
    if plan.min_wrong > 0 {
        keys["min_wrong"] = json!(plan.min_wrong);
    }
    if plan.holds_each_direction {
        keys["hold"] = json!(Hold::EachDirection);
    }
    keys
}

/// A number or a list of them, of which there is at least one.
fn factors(node: &Node) -> Result<Vec<f64>, Error> {
    node.warn_of_decimal_commas();
    if node.items().is_empty() {
        return Err(node.error("a scaling schedule needs at least one factor"));
    }
    node.items().iter().map(Node::parse).collect()
}

/// Two lists side by side, where the last entry of the shorter repeats.
fn paired(first: &[f64], second: &[f64]) -> Vec<[f32; 2]> {
    let pair = |index: usize| [first, second].map(|list| list[index.min(list.len() - 1)] as f32);
    (0..first.len().max(second.len())).map(pair).collect()
}

/// A fixed schedule, or none where it is to be trained; and its description.
pub(super) fn scaling(node: &Node) -> Result<(Option<Scaling>, serde_json::Value), Error> {
    let narrow = |factors: &[f64]| factors.iter().map(|&factor| factor as f32).collect::<Vec<_>>();
    let (scaling, description) = match &node.value {
        Value::Text(_) if node.parse::<f64>().is_err() => match node.parse()? {
            ScalingName::Gmi => return Ok((None, json!("gmi"))),
            ScalingName::Hard => (Ok(Scaling::hard()), json!("hard")),
            ScalingName::Heuristic => (Ok(Scaling::heuristic()), json!("heuristic")),
            ScalingName::Pyndiah => (
                Scaling::pyndiah(&Scaling::PYNDIAH_ALPHA, &Scaling::PYNDIAH_BETA),
                json!("pyndiah"),
            ),
        },
        Value::Map(_) if node.get("rows").or(node.get("columns")).is_some() => {
            let [rows, columns] = per_direction(node)?.map(factors);
            let (rows, columns) = (rows?, columns?);
            (
                Scaling::listed(paired(&rows, &columns).as_flattened()).map(Scaling::alternating),
                json!({"rows": rows, "columns": columns}),
            )
        }
        Value::Map(_) if node.get("alpha_sign_only").is_some() => {
            node.parse::<TwoFactors>()?;
            let (alpha, signs) =
                (factors(node.require("alpha")?)?, factors(node.require("alpha_sign_only")?)?);
            let schedule =
                paired(&alpha, &signs).into_iter().map(|[alpha, signs]| Factors::new(alpha, signs));
            (
                Scaling::from_factors(schedule.collect()),
                json!({"alpha": alpha, "alpha_sign_only": signs}),
            )
        }
        Value::Map(_) => {
            let PyndiahLists { alpha, beta } = node.parse()?;
            node.entries().iter().for_each(|(_, list)| list.warn_of_decimal_commas());
            let scaling = Scaling::pyndiah(
                &alpha.as_deref().map_or(Scaling::PYNDIAH_ALPHA.into(), narrow),
                &beta.as_deref().map_or(Scaling::PYNDIAH_BETA.into(), narrow),
            );
            (scaling, json!({"alpha": alpha, "beta": beta}))
        }
        _ => {
            let factors = factors(node)?;
            (
                Scaling::listed(&narrow(&factors)),
                if let [constant] = factors[..] { json!(constant) } else { json!(factors) },
            )
        }
    };
    Ok((Some(scaling.map_err(|error| node.error(error))?), description))
}

/// A number, a list, or a range.
pub(super) fn numbers(node: &Node) -> Result<Vec<f64>, Error> {
    let too_many = || node.error(format!("there are more points than the limit of {MAX_POINTS}"));
    if let Value::Map(_) = node.value {
        let Range { from, to, step } = node.parse()?;
        if step <= 0.0 || to < from {
            return Err(node.error("a range needs `from` at or below `to`, and a `step` above 0"));
        }
        let steps = ((to - from) / step + 1e-6).floor();
        (steps < MAX_POINTS as f64).then_some(()).ok_or_else(too_many)?;
        return Ok((0..=steps as usize).map(|index| from + index as f64 * step).collect());
    }
    (node.items().len() <= MAX_POINTS).then_some(()).ok_or_else(too_many)?;
    node.warn_of_decimal_commas();
    node.items().iter().map(Node::parse).collect()
}

pub(super) fn search_range(node: &Node) -> Result<[f64; 2], Error> {
    let range: [f64; 2] = node.parse()?;
    check_ebn0(node, &range)?;
    if range[1] - range[0] < 0.0099 {
        return Err(node.error("the second value must be at least 0.01 dB above the first"));
    }
    Ok(range)
}

pub(super) fn check_ebn0(node: &Node, values: &[f64]) -> Result<(), Error> {
    match values.iter().find(|value| !EBN0_DB.contains(value)) {
        Some(value) => Err(node.error(format!(
            "Eb/N0 = {value:?} dB is outside the limits of {} and {} dB",
            EBN0_DB.start(),
            EBN0_DB.end()
        ))),
        None => Ok(()),
    }
}

/// What applies to rows and to columns: `{rows: …, columns: …}`, or one value for both.
pub(super) fn per_direction(node: &Node) -> Result<[&Node; 2], Error> {
    if node.get("rows").or(node.get("columns")).is_none() {
        return Ok([node, node]);
    }
    node.parse::<RowsAndColumns<()>>()?;
    Ok([node.require("rows")?, node.require("columns")?])
}

pub(super) fn describe_directions([rows, columns]: [serde_json::Value; 2]) -> serde_json::Value {
    if rows == columns { rows } else { json!({"rows": rows, "columns": columns}) }
}

/// Text on one line.
pub(super) fn one_line(text: &str) -> String {
    let is_break = |c: char| {
        c.is_control()
            || matches!(c, '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
    };
    text.replace(is_break, " ").trim().into()
}
