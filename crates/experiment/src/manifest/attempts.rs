//! The attempts at a frame: a curve's own decoding, and its fallbacks.

use pppc_analysis::MAX_FALLBACKS;
use pppc_formats::internal::Node;
use pppc_iterative::Scaling;
use serde::Serialize;

use super::plan::{AttemptPlan, Iterative};
use super::transmission::{Decoders, Transmission};
use super::{file, values};
use crate::Error;

/// The keys of an attempt in the resolved manifest.
#[derive(Serialize)]
pub(super) struct AttemptKeys {
    decoder: serde_json::Value,
    scaling: serde_json::Value,
    #[serde(skip_serializing_if = "Option::is_none")]
    half_iterations: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    doubt: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    hard_passes: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    polish: Option<bool>,
}

/// The attempts of a curve, and for each its decoders and keys. `scaling` is the curve's.
pub(super) fn read(
    curve: &Node,
    scaling: &Node,
    transmission: &Transmission,
) -> Result<(Iterative, Vec<(Decoders, AttemptKeys)>), Error> {
    let sections = curve.get("fallback").map_or(&[][..], Node::items);
    let is_stream = transmission.structure().stream(0).is_some();
    if sections.len() > MAX_FALLBACKS {
        return Err(
            curve.error_at("fallback", format!("there are more than the limit of {MAX_FALLBACKS}"))
        );
    }
    if is_stream && !sections.is_empty() {
        return Err(curve.error_at(
            "fallback",
            "a stream is decoded as it arrives, so there is no frame to attempt again",
        ));
    }
    let curve = &curve.with("scaling", scaling.clone());
    let (first, decoders, keys) = attempt(curve, curve, transmission, None)?;
    let (mut fallbacks, mut parts) = (Vec::new(), vec![(decoders, keys)]);
    for section in sections {
        let file::Fallback { doubt, .. } = section.parse()?;
        if doubt.is_some_and(|doubt| doubt.abs() > 100.0) {
            return Err(section.error_at("doubt", "must be from -100 to 100 standard deviations"));
        }
        let (plan, decoders, keys) = attempt(section, curve, transmission, Some(&first))?;
        if plan.scaling.is_none() && first.scaling.is_some() {
            let cause = "a fallback is not trained: `gmi` takes the first attempt's factors, which are fixed here";
            return Err(section.error_at("scaling", cause));
        }
        fallbacks.push(AttemptPlan { doubt, ..plan });
        parts.push((decoders, AttemptKeys { doubt, ..keys }));
    }
    let training =
        values::training(curve.get("training"), is_stream.then(|| transmission.block_bits().1))?;
    if training.holds_each_direction
        && first.scaling.is_none()
        && transmission.structure().as_product().is_none()
    {
        return Err(curve.error_at(
            "training",
            "`hold: each-direction` is for the rows and columns of a product",
        ));
    }
    Ok((Iterative { first, fallbacks, training }, parts))
}

/// What a section leaves out is as in the curve, whose own attempt is the `first`.
fn attempt(
    section: &Node,
    curve: &Node,
    transmission: &Transmission,
    first: Option<&AttemptPlan>,
) -> Result<(AttemptPlan, Decoders, AttemptKeys), Error> {
    let source = |key| if section.get(key).is_some() { section } else { curve };
    let (scaling, scaling_keys) = values::scaling(source("scaling").require("scaling")?)?;
    let decoders = transmission.decoders(source("decoder"))?;
    if scaling.as_ref().is_some_and(Scaling::normalises) && decoders.need_true_llrs() {
        source("scaling").require("scaling")?.warn(
            "`pyndiah` and `{alpha, beta}` divide all values by their mean magnitude, but this decoder needs \
             true LLRs; for plain factors write a list, such as `scaling: [0.6]`",
        );
    }
    if scaling_keys.get("rows").is_some() && transmission.structure().as_product().is_none() {
        return Err(source("scaling").error_at("scaling", "only a product has rows and columns"));
    }
    let stream = transmission.structure().stream(0);
    let half_iterations = match (stream, section.get("half_iterations")) {
        (Some(_), Some(node)) => {
            return Err(node.error(
                "a stream is decoded on a fixed schedule, which the keys of `structure` set",
            ));
        }
        (Some(run), None) => run.half_iterations,
        (None, given) => {
            let (batches, keys) = (transmission.structure().batches(), curve.get("structure"));
            if let Some(node) = given.filter(|_| {
                first.is_none() && keys.is_some_and(|keys| keys.get("iterations").is_some())
            }) {
                return Err(node.error("counts batches, and `iterations` under `structure` counts passes over all of them; keep one"));
            }
            let default = batches * values::count(keys, "iterations", 10, 500)? as usize;
            let count = values::count(
                Some(section),
                "half_iterations",
                first.map_or(default, |first| first.half_iterations) as u64,
                500 * batches as u64,
            )? as usize;
            if let Some(node) = given.filter(|_| batches > 2 && count < 10 * batches) {
                node.warn(format!("counts batches, of which this graph has {batches}, so each word is decoded only about {:.1} times; \
                     `iterations` under `structure` counts passes over all words", count as f64 / batches as f64));
            }
            count
        }
    };
    let hard_passes = values::hard_passes(source("hard_passes"))?;
    let polishes = source("polish").get("polish").map_or(Ok(false), Node::parse)?;
    let plan = AttemptPlan {
        system: transmission.system(&decoders),
        half_iterations,
        scaling,
        hard_passes,
        polishes,
        doubt: None,
    };
    plan.attempt(plan.scaling.clone().unwrap_or_else(Scaling::heuristic)).check().map_err(
        |error| {
            let key = if polishes && transmission.structure().as_product().is_none() {
                "polish"
            } else {
                "hard_passes"
            };
            source(key).error_at(key, error)
        },
    )?;
    let keys = AttemptKeys {
        decoder: decoders.description.clone(),
        scaling: scaling_keys,
        half_iterations: stream.is_none().then_some(half_iterations),
        doubt: None,
        hard_passes: (hard_passes > 0 || first.is_some_and(|first| first.hard_passes > 0))
            .then_some(hard_passes),
        polish: (polishes || first.is_some_and(|first| first.polishes)).then_some(polishes),
    };
    Ok((plan, decoders, keys))
}
