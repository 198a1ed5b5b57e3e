//! From a curve's settings to its plan, with everything checked and the keys of its jobs.

use std::collections::HashMap;

use pppc_formats::internal::{Node, Value};
use serde_json::json;

use super::key::Recipe;
use super::layers::Layered;
use super::plan::{Curve, Search, Subject};
use super::points::{self, Points};
use super::transmission::{Known, Transmission};
use super::walk::Walk;
use super::{Kind, attempts, bounds, values};
use crate::store::{CurveResult, Job, ThresholdResult};
use crate::{Bounds, Error, Registry, Setup, WalkResult};

const MAX_SAMPLES: u64 = 10_000_000;

pub(super) struct Resolver<'a> {
    registry: &'a Registry,
    kind: Kind,
    /// What has been worked out so far, since many curves share it.
    known: Known,
    bounds: HashMap<String, Bounds>,
}

/// The keys that make no sense in a kind of experiment, and why.
fn senseless_keys(kind: Kind) -> (&'static [&'static str], &'static str) {
    match kind {
        Kind::ErrorRate => (&[], ""),
        Kind::Scaling => (
            &["threshold", "fallback", "bounds", "polish", "hard_passes"],
            "belongs only to a curve of `kind: error-rate`",
        ),
        Kind::Threshold => (
            &["threshold", "fallback", "bounds", "polish", "hard_passes", "esn0_db", "crossover"],
            "belongs only to a curve of `kind: error-rate`",
        ),
        Kind::Component => (
            &[
                "scaling",
                "half_iterations",
                "training",
                "fallback",
                "threshold",
                "samples",
                "search_db",
                "structure",
                "polish",
                "hard_passes",
            ],
            "belongs to product codes, but `kind: component` decodes one code once",
        ),
    }
}

impl<'a> Resolver<'a> {
    pub(super) fn new(registry: &'a Registry, kind: Kind) -> Self {
        Self { registry, kind, known: Known::default(), bounds: HashMap::new() }
    }

    pub(super) fn resolve(
        &mut self,
        Layered { name, label, group, node }: Layered,
        seed: Option<u64>,
    ) -> Result<Curve, Error> {
        let (senseless, cause) = senseless_keys(self.kind);
        if let Some(setting) = senseless.iter().find_map(|key| node.get(key)) {
            return Err(setting.error(cause));
        }
        let seed = seed.map_or_else(|| node.get("seed").map_or(Ok(1), Node::parse), Ok)?;
        let transmission =
            Transmission::new(self.registry, &mut self.known, &node, self.kind == Kind::Component)?;
        let label = values::one_line(&label);
        let mut curve = Curve {
            seed,
            subject: None,
            points: None,
            walk: None,
            search: None,
            own_decoders: Vec::new(),
            description: json!({"name": name, "label": label, "seed": seed}),
            outline: CurveResult::new(name, label, transmission.message_bits()),
        };
        extend(&mut curve.description, transmission.description.clone());
        if let Some(names) = node.get("bounds").filter(|names| !names.items().is_empty()) {
            let (bounds, description) = bounds::read(names, &transmission, &mut self.bounds)?;
            (curve.outline.bounds, curve.description["bounds"]) = (Some(bounds), description);
        }
        match self.kind {
            Kind::Component => {
                let decoders = transmission.decoders(&node)?;
                curve.subject = Some(Subject::Single(transmission.single(&decoders)));
                let recipe = transmission.recipe(&decoders)?.alone();
                curve.description["decoder"] = decoders.description;
                self.add_points(&mut curve, &node, &transmission, None, recipe)?;
            }
            Kind::Threshold => {
                self.scaling(&node)?;
                let keys = add_search(&mut curve, &node, &node, &transmission)?;
                extend(&mut curve.description, keys);
            }
            Kind::ErrorRate | Kind::Scaling => {
                self.add_iterative(&mut curve, &node, &transmission)?
            }
        }
        if let Some(line) = node.get("threshold") {
            curve.description["threshold"] = add_search(&mut curve, &node, line, &transmission)?;
        }
        let polishes = matches!(&curve.subject, Some(Subject::Iterative(own)) if own.fallbacks.iter().chain([&own.first]).any(|plan| plan.polishes));
        curve.outline.setup = Some(Setup { polishes, ..transmission.setup(seed) });
        curve.own_decoders = transmission.own_decoders.take();
        if let Some(group) = group {
            (curve.description["group"], curve.outline.group) = (json!(group), Some(group));
        }
        Ok(curve)
    }

    /// The curve's `scaling`, which is `gmi` where the kind of experiment implies that.
    fn scaling(&self, node: &Node) -> Result<Node, Error> {
        let scaling = match (node.get("scaling"), self.kind) {
            (None, Kind::Scaling | Kind::Threshold) => node.with_value(Value::Text("gmi".into())),
            _ => node.require("scaling")?.clone(),
        };
        if self.kind != Kind::ErrorRate && values::scaling(&scaling)?.0.is_some() {
            let cause = "this kind of experiment fits its factors, so `scaling` can only be `gmi`";
            return Err(node.error_at("scaling", cause));
        }
        Ok(scaling)
    }

    fn add_iterative(
        &self,
        curve: &mut Curve,
        node: &Node,
        transmission: &Transmission,
    ) -> Result<(), Error> {
        let (iterative, parts) = attempts::read(node, &self.scaling(node)?, transmission)?;
        let (first, training) = (&iterative.first, iterative.training);
        let soft = transmission.recipe(&parts[0].0)?.iterated(
            first.half_iterations,
            first.scaling.as_ref(),
            training,
        );
        extend(&mut curve.description, json!(parts[0].1));
        if first.scaling.is_none() {
            curve.description["training"] = values::describe_training(training);
        }
        let (mut whole, mut fallbacks) =
            (soft.finished(first.hard_passes, first.polishes), Vec::new());
        for (decoders, keys) in &parts[1..] {
            whole = whole.then(&transmission.recipe(decoders)?, fallbacks.push_mut(json!(keys)));
        }
        if !fallbacks.is_empty() {
            (curve.outline.fallbacks, curve.description["fallback"]) =
                (fallbacks.len(), fallbacks.into());
        }
        self.add_points(curve, node, transmission, first.scaling.is_none().then_some(soft), whole)?;
        curve.subject = Some(Subject::Iterative(Box::new(iterative)));
        Ok(())
    }

    fn add_points(
        &self,
        curve: &mut Curve,
        node: &Node,
        transmission: &Transmission,
        training: Option<Recipe>,
        simulation: Recipe,
    ) -> Result<(), Error> {
        let offset_db = transmission.esn0_offset_db();
        let ((key, given), (stop, stop_description)) =
            (points::given(node, offset_db)?, values::stop(node.get("stop"))?);
        let lightest = curve.outline.bounds.as_ref().and_then(|bounds| bounds.lightest_words);
        let points = Points {
            key,
            offset_db,
            seed: curve.seed,
            training,
            simulation: (self.kind != Kind::Scaling).then(|| (stop, simulation.clone())),
            union: lightest.map(|words| bounds::union_term(words, transmission)),
        };
        if points.simulation.is_some() {
            curve.description["stop"] = stop_description;
        }
        if given.get("until").is_some() {
            let (walk, description) = Walk::read(given, points.clone())?;
            let search = Job::new(simulation.waterfall_key(curve.seed, key, &description));
            curve.outline.walk =
                Some(WalkResult { metric: walk.metric, target: walk.target, search, ending: None });
            (curve.walk, curve.description[key]) = (Some(walk), description);
        } else {
            let listed =
                points.listed(given, transmission.description["channel"]["type"] == "bsc")?;
            curve.outline.points =
                listed.iter().map(|&(ebn0_db, given)| points.at(ebn0_db, given)).collect();
            curve.description[key] = listed.iter().map(|point| point.1).collect();
        }
        curve.points = Some(points);
        Ok(())
    }
}

fn extend(description: &mut serde_json::Value, keys: serde_json::Value) {
    for (key, value) in keys.as_object().into_iter().flatten() {
        description[key] = value.clone();
    }
}

/// `section` holds the search's own keys, whose description is returned.
fn add_search(
    curve: &mut Curve,
    node: &Node,
    section: &Node,
    transmission: &Transmission,
) -> Result<serde_json::Value, Error> {
    let decoders = transmission.decoders(section)?;
    let system = transmission.system(&decoders);
    let at_fault = match node.get("modulation") {
        _ if !transmission.is_single_or_product() => "structure",
        Some(_) => "modulation",
        None => "channel",
    };
    system.check_evolution().map_err(|error| node.error_at(at_fault, error))?;
    let half_iterations = values::half_iterations(section, 50)?;
    let samples = values::count(Some(node), "samples", 100_000, MAX_SAMPLES)? as usize;
    let range_db = values::search_range(section.require("search_db")?)?;
    let key = transmission.recipe(&decoders)?.threshold_key(
        curve.seed,
        samples,
        half_iterations,
        range_db,
    );
    curve.outline.threshold =
        Some(ThresholdResult::new(decoders.description["list_size"].as_u64(), Job::new(key)));
    curve.search = Some(Search { system, half_iterations, samples, range_db });
    curve.description["samples"] = json!(samples);
    Ok(
        json!({"decoder": decoders.description, "half_iterations": half_iterations, "search_db": range_db}),
    )
}
