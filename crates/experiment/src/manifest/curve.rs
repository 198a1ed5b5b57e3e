//! From a curve's settings to its plan, with everything checked and the keys of its jobs.

use std::collections::HashMap;

use pppc_analysis::MAX_FALLBACKS;
use pppc_codes::Code;
use pppc_formats::internal::{Node, code_from_node, open_pair_file, warn_if_unprotected};
use pppc_iterative::Scaling;
use serde_json::json;

use super::layers::Layered;
use super::plan::{Curve, Fallback, Product, Search, Subject};
use super::transmission::{Decoders, Transmission};
use super::{Kind, axis, file, values};
use crate::fingerprint::hash;
use crate::store::{CurveResult, Job, PointResult, ThresholdResult};
use crate::{Bounds, Error, Registry};

const MAX_SAMPLES: u64 = 10_000_000;

pub(super) struct Resolver<'a> {
    registry: &'a Registry,
    kind: Kind,
    /// What has been worked out so far, since many curves share it.
    codes: Vec<(Node, Vec<Code>)>,
    bounds: HashMap<String, Bounds>,
}

/// The keys that make no sense in a kind of experiment, and why.
fn senseless_keys(kind: Kind) -> (&'static [&'static str], &'static str) {
    match kind {
        Kind::ErrorRate => (&[], ""),
        Kind::Scaling => {
            (&["threshold", "fallback", "bounds"], "belongs only to a curve of `kind: error-rate`")
        }
        Kind::Threshold => (
            &["threshold", "fallback", "bounds", "esn0_db", "crossover"],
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
            ],
            "belongs to product codes, but `kind: component` decodes one code once",
        ),
    }
}

impl<'a> Resolver<'a> {
    pub(super) fn new(registry: &'a Registry, kind: Kind) -> Self {
        Self { registry, kind, codes: Vec::new(), bounds: HashMap::new() }
    }

    pub(super) fn resolve(
        &mut self,
        Layered { name, label, node }: Layered,
        seed: Option<u64>,
    ) -> Result<Curve, Error> {
        let (senseless, cause) = senseless_keys(self.kind);
        if let Some(setting) = senseless.iter().find_map(|key| node.get(key)) {
            return Err(setting.error(cause));
        }
        let seed = seed.map_or_else(|| node.get("seed").map_or(Ok(1), Node::parse), Ok)?;
        let transmission =
            Transmission::new(self.registry, self.codes(node.require("code")?)?, &node)?;
        let label = values::one_line(&label);
        let mut curve = Curve {
            seed,
            subject: None,
            search: None,
            description: json!({"name": name, "label": label, "seed": seed}),
            outline: CurveResult::new(name, label, transmission.message_bits()),
        };
        extend(&mut curve.description, transmission.description.clone());
        match self.kind {
            Kind::Component => {
                let decoders = transmission.decoders(&node)?;
                curve.subject = Some(Subject::Single(transmission.single(&decoders)));
                curve.description["decoder"] = decoders.description;
                self.add_points(
                    &mut curve,
                    &node,
                    &transmission,
                    None,
                    &format!("single {}", decoders.key),
                )?;
            }
            Kind::Threshold => {
                self.scaling(&node)?;
                let keys = add_search(&mut curve, &node, &node, &transmission)?;
                extend(&mut curve.description, keys);
            }
            Kind::ErrorRate | Kind::Scaling => {
                self.add_product(&mut curve, &node, &transmission)?
            }
        }
        if let Some(line) = node.get("threshold") {
            curve.description["threshold"] = add_search(&mut curve, &node, line, &transmission)?;
        }
        if let Some(names) = node.get("bounds").filter(|names| !names.items().is_empty()) {
            let (bounds, description) = transmission.bounds(names, &mut self.bounds)?;
            (curve.outline.bounds, curve.description["bounds"]) = (Some(bounds), description);
        }
        Ok(curve)
    }

    /// One code for `kind: component`, and otherwise those of the rows and the columns.
    fn codes(&mut self, node: &Node) -> Result<Vec<Code>, Error> {
        if let Some((_, codes)) = self.codes.iter().find(|(known, _)| known.is_same(node)) {
            return Ok(codes.clone());
        }
        let read = |node: &Node| {
            code_from_node(node)
                .inspect(|code| warn_if_unprotected(code, |cause| node.error(cause)))
        };
        let opened = open_pair_file(node)?;
        let codes = match (values::per_direction(&opened)?, self.kind) {
            ([rows, columns], kind) if rows.is_same(columns) => {
                vec![read(rows)?; 1 + usize::from(kind != Kind::Component)]
            }
            (_, Kind::Component) => {
                return Err(node.error("`kind: component` takes one code, not rows and columns"));
            }
            ([rows, columns], _) => vec![read(rows)?, read(columns)?],
        };
        self.codes.push((node.clone(), codes.clone()));
        Ok(codes)
    }

    fn scaling(&self, node: &Node) -> Result<(Option<Scaling>, serde_json::Value), Error> {
        let scaling = match (node.get("scaling"), self.kind) {
            (None, Kind::Scaling | Kind::Threshold) => (None, json!("gmi")),
            _ => values::scaling(node.require("scaling")?)?,
        };
        if self.kind != Kind::ErrorRate && scaling.0.is_some() {
            let cause = "this kind of experiment fits its factors, so `scaling` can only be `gmi`";
            return Err(node.error_at("scaling", cause));
        }
        Ok(scaling)
    }

    fn add_product(
        &self,
        curve: &mut Curve,
        node: &Node,
        transmission: &Transmission,
    ) -> Result<(), Error> {
        let ((scaling, scaling_description), decoders) =
            (self.scaling(node)?, transmission.decoders(node)?);
        warn_of_normalising(node, scaling.as_ref(), &decoders);
        let (half_iterations, training) =
            (values::half_iterations(node, 20)?, values::training(node.get("training"))?);
        let keys = json!({"decoder": decoders.description, "scaling": scaling_description, "half_iterations": half_iterations});
        extend(&mut curve.description, keys);
        let factors = scaling
            .as_ref()
            .map_or_else(|| format!("{training:?}"), |scaling| format!("{scaling:?}"));
        let key = format!("{} {half_iterations} {factors}", decoders.key);
        let training_key = scaling.is_none().then_some(key.as_str());
        if scaling.is_none() {
            curve.description["training"] = json!(training);
        }

        let sections = node.get("fallback").map_or(&[][..], Node::items);
        if sections.len() > MAX_FALLBACKS {
            return Err(node.error_at(
                "fallback",
                format!("there are more than the limit of {MAX_FALLBACKS}"),
            ));
        }
        let (mut fallbacks, mut descriptions, mut simulation_key) =
            (Vec::new(), Vec::new(), key.clone());
        for section in sections {
            let (fallback, description, key) =
                fallback(section, node, transmission, half_iterations)?;
            simulation_key += &format!(" then {key} {description}");
            fallbacks.push(fallback);
            descriptions.push(description);
        }
        if !fallbacks.is_empty() {
            (curve.outline.fallbacks, curve.description["fallback"]) =
                (fallbacks.len(), descriptions.into());
        }
        self.add_points(curve, node, transmission, training_key, &simulation_key)?;
        let system = transmission.product(&decoders);
        curve.subject = Some(Subject::Product(Product {
            system,
            half_iterations,
            scaling,
            training,
            fallbacks,
        }));
        Ok(())
    }

    /// The keys hold all that affects a training, if there is one, and a simulation.
    fn add_points(
        &self,
        curve: &mut Curve,
        node: &Node,
        transmission: &Transmission,
        training_key: Option<&str>,
        simulation_key: &str,
    ) -> Result<(), Error> {
        let axis = axis::read(
            node,
            transmission.esn0_offset_db(),
            transmission.description["channel"]["type"] == "bsc",
        )?;
        let ((stop, stop_description), is_simulated) =
            (values::stop(node.get("stop"))?, self.kind != Kind::Scaling);
        for &(ebn0_db, given) in &axis.points {
            let key = |job: &str, key: &str| hash(format!("{job} {key} {} {ebn0_db}", curve.seed));
            let training = training_key.map(|training| Job::new(key("training", training)));
            let simulation =
                is_simulated.then(|| (stop, Job::new(key("simulation", simulation_key))));
            let mut point = PointResult::new(ebn0_db, training, simulation);
            (point.esn0_db, point.crossover) = (
                (axis.key == "esn0_db").then_some(given),
                (axis.key == "crossover").then_some(given),
            );
            curve.outline.points.push(point);
        }
        if is_simulated {
            curve.description["stop"] = stop_description;
        }
        curve.description[axis.key] = axis.points.iter().map(|point| point.1).collect();
        Ok(())
    }
}

fn extend(description: &mut serde_json::Value, keys: serde_json::Value) {
    for (key, value) in keys.as_object().into_iter().flatten() {
        description[key] = value.clone();
    }
}

fn warn_of_normalising(section: &Node, scaling: Option<&Scaling>, decoders: &Decoders) {
    if scaling.is_some_and(Scaling::normalises) && decoders.need_true_llrs() {
        section.get("scaling").unwrap_or(section).warn(
            "`pyndiah` and `{alpha, beta}` divide all values by their mean magnitude, but this decoder needs \
             true LLRs; for plain factors write a list, such as `scaling: [0.6]`",
        );
    }
}

/// A fallback with its description and the key of its decoders.
fn fallback(
    section: &Node,
    curve: &Node,
    transmission: &Transmission,
    half_iterations: usize,
) -> Result<(Fallback, serde_json::Value, String), Error> {
    let file::Fallback { doubt, .. } = section.parse()?;
    if doubt.is_some_and(|doubt| doubt.abs() > 100.0) {
        return Err(section.error_at("doubt", "must be from -100 to 100 standard deviations"));
    }
    let source = |key| if section.get(key).is_some() { section } else { curve };
    let decoders = transmission.decoders(source("decoder"))?;
    let (scaling, scaling_description) = values::scaling(source("scaling").require("scaling")?)?;
    if scaling.is_none() && values::scaling(curve.require("scaling")?)?.0.is_some() {
        let cause = "a fallback is not trained: `gmi` takes the first attempt's factors, which are fixed here";
        return Err(section.error_at("scaling", cause));
    }
    warn_of_normalising(source("scaling"), scaling.as_ref(), &decoders);
    let half_iterations = values::half_iterations(section, half_iterations)?;
    let mut description = json!({"decoder": decoders.description, "scaling": scaling_description, "half_iterations": half_iterations});
    if let Some(doubt) = doubt {
        description["doubt"] = json!(doubt);
    }
    Ok((
        Fallback { system: transmission.product(&decoders), half_iterations, scaling, doubt },
        description,
        decoders.key,
    ))
}

/// `section` holds the search's own keys, whose description is returned.
fn add_search(
    curve: &mut Curve,
    node: &Node,
    section: &Node,
    transmission: &Transmission,
) -> Result<serde_json::Value, Error> {
    let decoders = transmission.decoders(section)?;
    let system = transmission.product(&decoders);
    let channel_key = if node.get("modulation").is_some() { "modulation" } else { "channel" };
    system.check_evolution().map_err(|error| node.error_at(channel_key, error))?;
    let half_iterations = values::half_iterations(section, 50)?;
    let samples = values::count(Some(node), "samples", 100_000, MAX_SAMPLES)? as usize;
    let range_db = values::search_range(section.require("search_db")?)?;
    let key = hash(format!(
        "threshold {} {} {samples} {half_iterations} {range_db:?}",
        decoders.key, curve.seed
    ));
    curve.outline.threshold =
        Some(ThresholdResult::new(decoders.description["list_size"].as_u64(), Job::new(key)));
    curve.search = Some(Search { system, half_iterations, samples, range_db });
    curve.description["samples"] = json!(samples);
    Ok(
        json!({"decoder": decoders.description, "half_iterations": half_iterations, "search_db": range_db}),
    )
}
