//! What a curve sends, and over what: its codes, its structure and its channel.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::sync::Arc;

use pppc_analysis::{Direction, SingleCode, System};
use pppc_codes::Code;
use pppc_formats::internal::{
    Node, code_from_node, describe_code, open_pair_file, warn_if_unprotected,
};
use pppc_iterative::{ChannelModel, Interleaver, Structure};
use serde_json::json;

use super::key::Recipe;
use super::values;
use crate::channels::{self, ModulationName};
use crate::fingerprint::{self, hash};
use crate::registry::{Chosen, Decoder};
use crate::store::interleaver_in_words;
use crate::{Error, Registry, Setup, StreamSetup, structures};

/// The codes and structures that have been built, since many curves share them.
#[derive(Default)]
pub(super) struct Known {
    codes: Vec<(Node, Vec<Code>)>,
    kinds: Vec<(Node, Chosen<structures::MakeStructure>)>,
    structures: Vec<(serde_json::Value, Structure)>,
}

pub(super) struct Transmission<'a> {
    registry: &'a Registry,
    /// One code, or those of the rows and the columns.
    pub(super) codes: Vec<Code>,
    /// Absent for a code on its own.
    structure: Option<Structure>,
    pub(super) channel: Arc<dyn ChannelModel>,
    interleaver: Interleaver,
    /// The keys of the resolved manifest that say all this, without those at their default.
    pub(super) description: serde_json::Value,
    pub(super) channel_identity: String,
    setup: Setup,
    /// What the channel and the decoders so far are known by, unless they are built in.
    outside_code: RefCell<BTreeSet<String>>,
    pub(super) own_decoders: RefCell<Vec<(Chosen<Decoder>, Code)>>,
    cautions: RefCell<BTreeSet<String>>,
}

/// A decoder for each code of a transmission.
pub(super) struct Decoders {
    chosen: Vec<Chosen<Decoder>>,
    pub(super) description: serde_json::Value,
}

impl Decoders {
    pub(super) fn need_true_llrs(&self) -> bool {
        self.chosen.iter().any(|decoder| decoder.value.needs_true_llrs)
    }
}

fn describe_both<T>(parts: &[T], describe: impl Fn(&T) -> serde_json::Value) -> serde_json::Value {
    values::describe_directions([&parts[0], &parts[parts.len() - 1]].map(describe))
}

impl Known {
    /// The code that a node names, or its two.
    fn codes(&mut self, node: &Node) -> Result<Vec<Code>, Error> {
        if let Some((_, codes)) = self.codes.iter().find(|(known, _)| known.is_same(node)) {
            return Ok(codes.clone());
        }
        let read = |node: &Node| {
            code_from_node(node)
                .inspect(|code| warn_if_unprotected(code, |cause| node.error(cause)))
        };
        let opened = open_pair_file(node)?;
        let codes = match values::per_direction(&opened)? {
            [rows, columns] if rows.is_same(columns) => vec![read(rows)?],
            [rows, columns] => vec![read(rows)?, read(columns)?],
        };
        self.codes.push((node.clone(), codes.clone()));
        Ok(codes)
    }
}

impl<'a> Transmission<'a> {
    /// If it `is_single`, the code is sent on its own.
    pub(super) fn new(
        registry: &'a Registry,
        known: &mut Known,
        curve: &Node,
        is_single: bool,
    ) -> Result<Self, Error> {
        let kind = match curve.get("structure") {
            None => registry.structure(None)?,
            Some(node) => match known
                .kinds
                .iter()
                .find(|(known, _)| known.is_same(node) || known.has_same_entries(node))
            {
                Some((_, kind)) => kind.clone(),
                None => {
                    known.kinds.push_mut((node.clone(), registry.structure(Some(node))?)).1.clone()
                }
            },
        };
        let is_product = kind.description["type"] == structures::DEFAULT;
        let mut codes = match (curve.get("code"), kind.value.default_code) {
            (None, Some(default)) => vec![default()],
            _ => known.codes(curve.require("code")?)?,
        };
        match codes.len() {
            1 if is_product && !is_single => codes.push(codes[0].clone()),
            2 if is_single => {
                return Err(curve
                    .error_at("code", "`kind: component` takes one code, not rows and columns"));
            }
            2 if !is_product => {
                return Err(curve.error_at(
                    "code",
                    "only a product has rows and columns; this structure takes one code",
                ));
            }
            _ => {}
        }
        let mut description = json!({"code": describe_both(&codes, describe_code)});
        let wanted = json!([description, kind.description]);
        let structure = match known.structures.iter().find(|(known, _)| *known == wanted) {
            _ if is_single => None,
            Some((_, structure)) => Some(structure.clone()),
            None => {
                Some(known.structures.push_mut((wanted, (kind.value.build)(&codes)?)).1.clone())
            }
        };
        let hard_passes = values::hard_passes(curve)?;
        let run = structure.as_ref().and_then(|structure| structure.stream(hard_passes));
        if !is_product {
            description["structure"] = kind.description;
            run.iter().for_each(|run| description["structure"]["blocks"] = json!(run.counted));
        }

        let chosen = registry.channel(curve.get("channel"))?;
        let modulation: ModulationName =
            curve.get("modulation").map_or(Ok(Default::default()), Node::parse)?;
        let channel = (chosen.value)(modulation.into()).ok_or_else(|| {
            curve.error_at(
                "modulation",
                format!("the channel {} takes bits, and no modulation", chosen.description["type"]),
            )
        })?;
        if chosen.description["type"] != channels::DEFAULT
            || chosen.description.as_object().is_some_and(|keys| keys.len() > 1)
        {
            description["channel"] = chosen.description.clone();
        }
        if modulation != ModulationName::Bpsk {
            description["modulation"] = json!(modulation);
        }
        let mut channel_identity = format!("{} {}", chosen.identity()?, json!(modulation));
        let (interleaver, interleaver_key) = channels::interleaver(curve.get("interleaver"))?;
        if let Some(key) = interleaver_key.filter(|_| channel.bits_per_symbol() > 1) {
            channel_identity += &format!(" {key}");
            description["interleaver"] = key;
        }

        let (dimension, length) = structure
            .as_ref()
            .map_or((codes[0].dimension(), codes[0].length()), Structure::block_bits);
        let outside_code = chosen.outside_code()?;
        let setup = Setup {
            rate: dimension as f64 / length as f64,
            bits_per_symbol: channel.bits_per_symbol(),
            channel: chosen.description["type"]
                .as_str()
                .filter(|_| outside_code.is_none())
                .map(Into::into),
            modulation,
            stream: run.map(|run| StreamSetup {
                block_bits: length,
                run_in: run.run_in,
                counted: run.counted,
                tail: run.tail,
            }),
            batches: structure.as_ref().map(Structure::batches).filter(|&count| count > 2),
            ..Setup::default()
        };
        if let Some(held) = structure
            .as_ref()
            .map(|own| own.held_bits(hard_passes))
            .filter(|&held| held > 1 << 24 && hard_passes > 0)
        {
            curve.require("hard_passes")?.warn(format!("with them the decoder holds {held} bits, which take up to {:.1} GB for each thread", held as f64 * 60e-9));
        }
        let outside_code = RefCell::new(outside_code.into_iter().collect());
        Ok(Self {
            registry,
            codes,
            structure,
            channel,
            interleaver,
            description,
            channel_identity,
            setup,
            outside_code,
            own_decoders: RefCell::default(),
            cautions: RefCell::default(),
        })
    }

    pub(super) fn structure(&self) -> &Structure {
        self.structure.as_ref().expect("a code on its own has no attempts and no threshold")
    }

    /// Whether its words are those of one code, or the products of two codes' words.
    pub(super) fn is_single_or_product(&self) -> bool {
        self.description.get("structure").is_none()
    }

    pub(super) fn is_stream(&self) -> bool {
        self.setup.stream.is_some()
    }

    /// The message bits and the code bits of a block.
    pub(super) fn block_bits(&self) -> (usize, usize) {
        self.structure
            .as_ref()
            .map_or((self.codes[0].dimension(), self.codes[0].length()), Structure::block_bits)
    }

    /// The message bits that a frame counts.
    pub(super) fn message_bits(&self) -> usize {
        self.block_bits().0 * self.setup.stream.map_or(1, |stream| stream.counted)
    }

    /// Es/N0 less Eb/N0 in dB.
    pub(super) fn esn0_offset_db(&self) -> f64 {
        let (dimension, length) = self.block_bits();
        10.0 * ((dimension * self.channel.bits_per_symbol()) as f64 / length as f64).log10()
    }

    /// The setup of a curve with this seed, once all its recipes are made.
    pub(super) fn setup(&self, seed: u64) -> Setup {
        let outside_code = self.outside_code.borrow();
        Setup {
            interleaver: (self.setup.bits_per_symbol > 1)
                .then(|| interleaver_in_words(self.description.get("interleaver"), seed)),
            outside_code: (!outside_code.is_empty()).then(|| hash(format!("{outside_code:?}"))),
            cautions: self.cautions.borrow().iter().cloned().collect(),
            ..self.setup.clone()
        }
    }

    /// The decoders that a section names, which are known to build.
    pub(super) fn decoders(&self, section: &Node) -> Result<Decoders, Error> {
        let nodes = values::per_direction(section.require("decoder")?)?;
        if self.codes.len() == 1 && !nodes[0].is_same(nodes[1]) {
            let subject = if self.structure.is_none() { "a single code" } else { "this structure" };
            return Err(section.error_at("decoder", format!("{subject} has no rows and columns")));
        }
        let mut chosen = Vec::new();
        for (node, code) in nodes.into_iter().zip(&self.codes) {
            chosen.push(self.registry.decoder(node)?);
            chosen[chosen.len() - 1].build_checked(code)?;
            let decoder = &chosen[chosen.len() - 1];
            if decoder.outside_code()?.is_some() {
                self.own_decoders.borrow_mut().push((decoder.clone(), code.clone()));
            } else if let Some(caution) = crate::decoders::caution(&decoder.description, code) {
                node.warn(&caution);
                self.cautions.borrow_mut().insert(caution);
            }
        }
        Ok(Decoders {
            description: describe_both(&chosen, |decoder| decoder.description.clone()),
            chosen,
        })
    }

    /// All that these decoders compute with.
    pub(super) fn recipe(&self, decoders: &Decoders) -> Result<Recipe, Error> {
        let mut recipe = Recipe::new(
            fingerprint::build()?,
            &self.channel_identity,
            self.description.get("structure"),
        );
        for (decoder, code) in decoders.chosen.iter().zip(&self.codes) {
            recipe = recipe.with_component(&describe_code(code), &decoder.fingerprint(code)?);
            self.outside_code.borrow_mut().extend(decoder.outside_code()?);
        }
        Ok(recipe)
    }

    pub(super) fn system(&self, decoders: &Decoders) -> System {
        let builds: Vec<_> =
            decoders.chosen.iter().map(|decoder| decoder.value.build.clone()).collect();
        let build = move |code: &Code, direction| {
            builds[usize::from(direction == Direction::Columns)](code)
        };
        System::of_structure(self.structure().clone(), build)
            .with_channel(self.channel.clone())
            .with_interleaver(self.interleaver)
    }

    pub(super) fn single(&self, decoders: &Decoders) -> SingleCode {
        let build = decoders.chosen[0].value.build.clone();
        SingleCode::new(self.codes[0].clone(), move |code| build(code))
            .with_channel(self.channel.clone())
            .with_interleaver(self.interleaver)
    }
}
