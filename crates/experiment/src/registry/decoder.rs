//! What a manifest's `decoder` can name: a component decoder, or a whole rule.

use std::sync::Arc;

use pppc_codes::Code;
use pppc_decoders::{Batch, ComponentDecoder, DecoderError, Messages};
use pppc_formats::Error;
use pppc_formats::internal::{GivenCode, Node};
use pppc_iterative::{Algorithm, DecodingRule, Direction};
use schemars::JsonSchema;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::catalogue::Chosen;
use crate::fingerprint;

/// The settings of a kind of decoder: a struct whose fields are the keys beside `type`.
pub trait DecoderSettings:
    Serialize + DeserializeOwned + JsonSchema + Send + Sync + 'static
{
    /// A decoder of this code. It is called once for each thread and direction.
    fn build(&self, code: &Code) -> Result<Box<dyn ComponentDecoder>, DecoderError>;

    /// Whether the decoder depends on the scale of its input, so that a scaling which normalises
    /// deserves a warning.
    fn needs_true_llrs(&self) -> bool {
        false
    }
}

/// The same for a kind of decoding rule.
pub trait RuleSettings: Serialize + DeserializeOwned + JsonSchema + Send + Sync + 'static {
    /// The rule for the words of this code. It is called for each thread and direction.
    fn build(&self, code: &Code) -> Result<Box<dyn DecodingRule>, DecoderError>;
}

/// Gets a decoder's keys as they were written, and its component code if it has one. Tells why the
/// decoder may do worse than its user expects.
type Caution = dyn Fn(&Node, Option<&GivenCode>) -> Option<String> + Send + Sync;

/// A decoder with its settings, and what a manifest must know of it beyond the
/// [`Needs`](pppc_iterative::Needs) of its algorithm.
#[derive(Clone)]
pub(crate) struct Decoder {
    pub(crate) algorithm: Algorithm,
    /// See [`DecoderSettings::needs_true_llrs`].
    pub(crate) needs_true_llrs: bool,
    /// Whether it is a component decoder that reads only the signs of a word.
    pub(crate) reads_only_signs: bool,
    /// Whether it is a component decoder whose decision need not be a codeword, although it is
    /// optimal.
    pub(crate) decides_bit_by_bit: bool,
    /// Which of its own keys have no effect under its other keys, and why.
    pub(crate) unused_keys: Option<&'static str>,
    pub(crate) caution: Option<Arc<Caution>>,
}

impl From<Algorithm> for Decoder {
    fn from(algorithm: Algorithm) -> Self {
        Self {
            algorithm,
            needs_true_llrs: false,
            reads_only_signs: false,
            decides_bit_by_bit: false,
            unused_keys: None,
            caution: None,
        }
    }
}

impl Decoder {
    /// The component decoder that these settings build.
    pub(crate) fn of_component(settings: impl DecoderSettings) -> Self {
        let needs_true_llrs = settings.needs_true_llrs();
        let algorithm = Algorithm::of_components(move |code| settings.build(code));
        Self { needs_true_llrs, ..algorithm.into() }
    }
}

type Built = Result<Box<dyn ComponentDecoder>, DecoderError>;

impl Chosen<Decoder> {
    /// Places a refusal at the setting that caused it.
    fn placed(&self, error: DecoderError) -> Error {
        match error {
            DecoderError::Setting { name, cause } if self.node.get(name).is_none() => {
                self.node.error(format!("`{name}` {cause}"))
            }
            DecoderError::Setting { name, cause } => self.node.error_at(name, cause),
            DecoderError::Kernel(cause) => Error::Input(cause),
            _ => self.node.error(error),
        }
    }

    /// Fails unless it can decode this code.
    pub(crate) fn check(&self, code: &Code) -> Result<(), Error> {
        self.value.algorithm.check_code(code).map_err(|error| self.placed(error))
    }

    /// Whether it decodes single words.
    pub(crate) fn is_component(&self) -> bool {
        self.value.algorithm.components().is_some()
    }

    /// What builds it for a code. Fails unless it decodes single words.
    pub(crate) fn component(&self) -> Result<impl Fn(&Code) -> Built + Clone + use<>, Error> {
        let algorithm = &self.value.algorithm;
        if let Some(make) = algorithm.components() {
            return Ok(move |code: &Code| make(code, Direction::Rows));
        }
        let cause = if algorithm.needs().knows_sent {
            "the genie must know what was sent, so only the simulation of a structure can use it"
                .into()
        } else {
            format!("`{}` decodes a whole structure, and not a word on its own", self.name)
        };
        Err(self.node.error(cause))
    }

    pub(crate) fn build_component(&self, code: &Code) -> Result<Box<dyn ComponentDecoder>, Error> {
        self.component()?(code).map_err(|error| self.placed(error))
    }

    /// What decodes a product with this for its rows, and `columns` for its columns.
    pub(crate) fn with_columns(&self, columns: &Self) -> Result<Algorithm, Error> {
        if let Some(both) = self.value.algorithm.with_columns(&columns.value.algorithm) {
            return Ok(both);
        }
        if self == columns {
            return Ok(self.value.algorithm.clone());
        }
        let cause =
            "a rule or the genie decodes the whole product, so rows and columns must name the same";
        Err(columns.node.error(cause))
    }

    /// A text that changes with all that its results depend on beyond its keys and the build: the
    /// code behind it, and the way in which the kernel rounds.
    ///
    /// A component decoder from outside is tried on fixed words for that. A built-in one is not,
    /// since its settings can make a word take hours.
    pub(crate) fn fingerprint(&self, code: &Code) -> Result<String, Error> {
        match self.outside_code()? {
            Some(outside_code) if self.is_component() => {
                let messages = self.probe(code)?;
                Ok(fingerprint::hash(format!("{outside_code}{:?}", messages.values())))
            }
            outside_code => {
                let is_portable = fingerprint::kernel()?.name() == "portable";
                Ok(format!("{} {is_portable}", outside_code.unwrap_or_default()))
            }
        }
    }

    /// Its messages for a few fixed words, whose first bits are erased.
    fn probe(&self, code: &Code) -> Result<Messages, Error> {
        const WORDS: usize = 4;
        let (_, mut llrs) = fingerprint::probe_llrs(WORDS * code.length())?;
        for word in llrs.chunks_exact_mut(code.length()) {
            word[0] = 0.0;
        }
        let batch =
            Batch::new(&llrs, code.length()).map_err(|error| Error::Failure(error.to_string()))?;

        let mut messages = Messages::new();
        self.build_component(code)?.decode_erased(&batch, &[0; WORDS], &mut messages);
        messages.outcome().map_err(|error| self.node.error(error))?;
        Ok(messages)
    }
}
