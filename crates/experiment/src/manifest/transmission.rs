//! What a curve sends, and over what: its codes and its channel.

use std::collections::HashMap;
use std::sync::Arc;

use pppc_analysis::{Direction, SingleCode, System, capacity_limit_db, normal_approximation_db};
use pppc_codes::Code;
use pppc_formats::internal::{Node, describe_code};
use pppc_iterative::{ChannelModel, ProductCode};
use serde_json::json;

use super::file::BoundName;
use super::values;
use crate::channels::{self, ModulationName};
use crate::fingerprint::{self, hash};
use crate::registry::{Chosen, Decoder};
use crate::{Bounds, Error, Registry};

/// The error rates at which the normal approximation is computed.
const BOUND_RATES: [f64; 14] =
    [0.9, 0.7, 0.5, 0.3, 1e-1, 3e-2, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-10];

pub(super) struct Transmission<'a> {
    registry: &'a Registry,
    /// One code, or those of the rows and the columns.
    codes: Vec<Code>,
    channel: Arc<dyn ChannelModel>,
    /// The keys of the resolved manifest that say all this, without those at their default.
    pub(super) description: serde_json::Value,
    channel_identity: String,
}

/// Decoders for a transmission, with a hash of all that they compute with.
pub(super) struct Decoders {
    chosen: Vec<Chosen<Decoder>>,
    pub(super) description: serde_json::Value,
    pub(super) key: String,
}

impl Decoders {
    pub(super) fn need_true_llrs(&self) -> bool {
        self.chosen.iter().any(|decoder| decoder.value.needs_true_llrs)
    }
}

fn describe_both<T>(parts: &[T], describe: impl Fn(&T) -> serde_json::Value) -> serde_json::Value {
    values::describe_directions([&parts[0], &parts[parts.len() - 1]].map(describe))
}

impl<'a> Transmission<'a> {
    pub(super) fn new(
        registry: &'a Registry,
        codes: Vec<Code>,
        curve: &Node,
    ) -> Result<Self, Error> {
        let chosen = registry.channel(curve.get("channel"))?;
        let modulation: ModulationName =
            curve.get("modulation").map_or(Ok(Default::default()), Node::parse)?;
        let channel = (chosen.value)(modulation.into()).ok_or_else(|| {
            curve.error_at(
                "modulation",
                format!("the channel {} takes bits, and no modulation", chosen.description["type"]),
            )
        })?;
        let mut description = json!({"code": describe_both(&codes, describe_code)});
        if chosen.description["type"] != channels::DEFAULT
            || chosen.description.as_object().is_some_and(|keys| keys.len() > 1)
        {
            description["channel"] = chosen.description.clone();
        }
        if modulation != ModulationName::Bpsk {
            description["modulation"] = json!(modulation);
        }
        let channel_identity = format!("{} {}", chosen.identity()?, json!(modulation));
        Ok(Self { registry, codes, channel, description, channel_identity })
    }

    pub(super) fn message_bits(&self) -> usize {
        self.codes.iter().map(Code::dimension).product()
    }

    fn code_bits(&self) -> usize {
        self.codes.iter().map(Code::length).product()
    }

    /// Es/N0 less Eb/N0 in dB.
    pub(super) fn esn0_offset_db(&self) -> f64 {
        10.0 * ((self.message_bits() * self.channel.bits_per_symbol()) as f64
            / self.code_bits() as f64)
            .log10()
    }

    /// The decoders that a section names.
    pub(super) fn decoders(&self, section: &Node) -> Result<Decoders, Error> {
        let nodes = values::per_direction(section.require("decoder")?)?;
        if self.codes.len() == 1 && !nodes[0].is_same(nodes[1]) {
            return Err(section.error_at("decoder", "a single code has no rows and columns"));
        }
        let (mut chosen, mut key) = (Vec::new(), fingerprint::build()? + &self.channel_identity);
        for (node, code) in nodes.into_iter().zip(&self.codes) {
            let decoder = self.registry.decoder(node)?;
            key = hash(format!(
                "{key} {} {}",
                describe_code(code),
                fingerprint::decoder(&decoder, code)?
            ));
            chosen.push(decoder);
        }
        Ok(Decoders {
            description: describe_both(&chosen, |decoder| decoder.description.clone()),
            chosen,
            key,
        })
    }

    pub(super) fn product(&self, decoders: &Decoders) -> System {
        let builds: Vec<_> =
            decoders.chosen.iter().map(|decoder| decoder.value.build.clone()).collect();
        let build = move |code: &Code, direction| {
            builds[usize::from(direction == Direction::Columns)](code)
        };
        System::new(ProductCode::new(self.codes[0].clone(), self.codes[1].clone()), build)
            .with_channel(self.channel.clone())
    }

    pub(super) fn single(&self, decoders: &Decoders) -> SingleCode {
        let build = decoders.chosen[0].value.build.clone();
        SingleCode::new(self.codes[0].clone(), move |code| build(code))
            .with_channel(self.channel.clone())
    }

    /// The bounds that a node names, with its description. `known` spares computing them twice.
    pub(super) fn bounds(
        &self,
        node: &Node,
        known: &mut HashMap<String, Bounds>,
    ) -> Result<(Bounds, serde_json::Value), Error> {
        let names = node.items().iter().map(Node::parse).collect::<Result<Vec<BoundName>, _>>()?;
        let (channel, length, dimension) = (&*self.channel, self.code_bits(), self.message_bits());
        let key = format!("{} {length} {dimension} {}", self.channel_identity, json!(names));
        if let Some(bounds) = known.get(&key) {
            return Ok((bounds.clone(), json!(names)));
        }
        let capacity_db = capacity_limit_db(channel, length, dimension).ok_or_else(|| {
            node.error("there is no limit to draw: the rate is 1, or the channel does not tell its information density")
        })?;
        let normal = |cer| Some((normal_approximation_db(channel, length, dimension, cer)?, cer));
        let rates =
            BOUND_RATES.into_iter().filter(|_| names.contains(&BoundName::NormalApproximation));
        let bounds = Bounds {
            length,
            capacity_db: names.contains(&BoundName::Capacity).then_some(capacity_db),
            normal_approximation: rates.filter_map(normal).collect(),
        };
        known.insert(key, bounds.clone());
        Ok((bounds, json!(names)))
    }
}
