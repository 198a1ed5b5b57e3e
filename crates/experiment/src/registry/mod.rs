//! The component decoders, channels and structures that manifests can name.

mod catalogue;
mod scripts;

use std::sync::Arc;

use pppc_codes::Code;
use pppc_decoders::{Batch, ComponentDecoder, DecoderError, Messages, has_memory};
use pppc_formats::internal::Node;
use pppc_iterative::{ChannelModel, Modulation};
use schemars::{JsonSchema, SchemaGenerator};
use serde::{Deserialize, Serialize, de::DeserializeOwned};

pub(crate) use self::catalogue::Chosen;
use self::catalogue::{Catalogue, Entry, Origin};
pub use self::scripts::{Script, ScriptedDecoder};
use crate::structures::{self, MakeStructure, StructureKeys};
use crate::{Error, channels, decoders, fingerprint};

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

/// Makes a decoder of a code.
pub type BuildDecoder =
    dyn Fn(&Code) -> Result<Box<dyn ComponentDecoder>, DecoderError> + Send + Sync;

#[derive(Clone)]
pub(crate) struct Decoder {
    pub(crate) build: Arc<BuildDecoder>,
    pub(crate) needs_true_llrs: bool,
}

/// The channel for a modulation, if it takes that one.
pub(crate) type Modulate = Arc<dyn Fn(Modulation) -> Option<Arc<dyn ChannelModel>> + Send + Sync>;

impl Chosen<Decoder> {
    /// Builds it, and places a refusal at the setting that caused it.
    pub(crate) fn build_checked(&self, code: &Code) -> Result<Box<dyn ComponentDecoder>, Error> {
        (self.value.build)(code).map_err(|error| match error {
            DecoderError::Setting { name, cause } if self.node.get(name).is_none() => {
                self.node.error(format!("`{name}` {cause}"))
            }
            DecoderError::Setting { name, cause } => self.node.error_at(name, cause),
            DecoderError::Kernel(cause) => Error::Input(cause),
            _ => self.node.error(error),
        })
    }

    /// A decoder that fails here fails in the run too, which reports it.
    pub(crate) fn warn_of_memory(&self, code: &Code) {
        if (self.value.build)(code).and_then(|mut decoder| has_memory(code, decoder.as_mut()))
            == Ok(true)
        {
            self.node.warn("keeps memory of earlier calls, so its counts depend on the threads. Each thread has its own \
                 instances for rows and for columns, and an output must depend on its input alone");
        }
    }

    /// A text that tells apart kernels that round differently. A decoder from outside is tried on
    /// fixed words for that. A built-in one is not, since its settings can make a word take hours.
    pub(crate) fn fingerprint(&self, code: &Code) -> Result<String, Error> {
        const WORDS: usize = 4;
        if self.outside_code()?.is_none() {
            return Ok(format!(
                "{}{}",
                self.description,
                fingerprint::kernel()?.name() == "portable"
            ));
        }
        let (_, mut llrs) = fingerprint::probe_llrs(WORDS * code.length())?;
        llrs.iter_mut().step_by(code.length()).for_each(|llr| *llr = 0.0);
        let batch =
            Batch::new(&llrs, code.length()).map_err(|error| Error::Failure(error.to_string()))?;
        let mut messages = Messages::new();
        self.build_checked(code)?.decode_erased(&batch, &[0; WORDS], &mut messages);
        messages.outcome().map_err(|error| self.node.error(error))?;
        Ok(fingerprint::hash(format!("{}{:?}", self.identity()?, messages.values())))
    }
}

/// Decoder and channel types by name.
#[derive(Clone)]
pub struct Registry {
    decoders: Catalogue<Decoder>,
    channels: Catalogue<Modulate>,
    structures: Catalogue<MakeStructure>,
    interpreter: Option<scripts::Interpreter>,
}

impl Default for Registry {
    fn default() -> Self {
        Self::new()
    }
}

/// The entry whose keys are the fields of `S`.
fn entry<S: Serialize + DeserializeOwned + JsonSchema + 'static, T>(
    name: &str,
    make: impl Fn(S) -> T + Send + Sync + 'static,
) -> Entry<T> {
    let parse = move |node: &Node| {
        let settings: S = node.parse()?;
        Ok((serde_json::to_value(&settings).map_err(|error| node.error(error))?, make(settings)))
    };
    Entry {
        name: name.into(),
        origin: Origin::Executable,
        parse: Arc::new(parse),
        schema: Arc::new(S::json_schema),
    }
}

impl Registry {
    /// The built-in decoders and channels.
    pub fn new() -> Self {
        let empty = Self {
            decoders: Catalogue::new("decoder"),
            channels: Catalogue::new("channel"),
            structures: Catalogue::new("structure"),
            interpreter: None,
        };
        let mut registry = structures::register(channels::register(decoders::register(empty)));
        registry.decoders.mark_as_built_in();
        registry.channels.mark_as_built_in();
        registry
    }

    /// Adds a decoder type, or replaces the one of that name.
    ///
    /// Its counts are tied to the running executable: after any rebuild they are computed anew.
    pub fn with<S: DecoderSettings>(mut self, name: &str) -> Self {
        self.decoders.add(entry(name, |settings: S| Decoder {
            needs_true_llrs: settings.needs_true_llrs(),
            build: Arc::new(move |code: &Code| settings.build(code)),
        }));
        self
    }

    /// Adds a channel type, whose fields are the keys beside `type`, or replaces the one of that
    /// name. It does its own modulation, and its counts are tied to the running executable.
    pub fn with_channel<C: ChannelModel + Serialize + DeserializeOwned + JsonSchema>(
        mut self,
        name: &str,
    ) -> Self {
        self.channels.add(entry(name, |channel: C| {
            let channel: Arc<dyn ChannelModel> = Arc::new(channel);
            Arc::new(move |modulation| (modulation == Modulation::Bpsk).then(|| channel.clone()))
                as Modulate
        }));
        self
    }

    /// Adds a channel type without keys.
    pub(crate) fn with_plain_channel(
        mut self,
        name: &str,
        make: fn(Modulation) -> Option<Arc<dyn ChannelModel>>,
    ) -> Self {
        #[derive(Serialize, Deserialize, JsonSchema)]
        struct NoKeys {}
        self.channels.add(entry(name, move |NoKeys {}| Arc::new(make) as Modulate));
        self
    }

    pub(crate) fn with_structure<K: StructureKeys>(mut self, name: &str) -> Self {
        let (parse, schema) = (Arc::new(K::read), Arc::new(K::json_schema));
        self.structures.add(Entry { name: name.into(), origin: Origin::BuiltIn, parse, schema });
        self
    }

    /// Builds the decoder called `name` from settings given as keys and YAML values.
    pub fn build(
        &self,
        name: &str,
        settings: &[(&str, &str)],
        code: &Code,
    ) -> Result<Box<dyn ComponentDecoder>, Error> {
        self.decoder(&Node::from_pairs("the decoder", &[&[("type", name)], settings].concat()))?
            .build_checked(code)
    }

    pub(crate) fn decoder(&self, node: &Node) -> Result<Chosen<Decoder>, Error> {
        self.decoders.choose(node)
    }

    /// Whether the decoder that a node names, or one of its two, takes this key.
    pub(crate) fn decoder_has_key(&self, node: &Node, key: &str) -> bool {
        let parts = [Some(node), node.get("rows"), node.get("columns")];
        parts.into_iter().flatten().any(|part| self.decoders.has_key(part, key))
    }

    pub(crate) fn structure(&self, node: Option<&Node>) -> Result<Chosen<MakeStructure>, Error> {
        self.structures.choose(
            node.unwrap_or(&Node::from_pairs("the structure", &[("type", structures::DEFAULT)])),
        )
    }

    pub(crate) fn channel(&self, node: Option<&Node>) -> Result<Chosen<Modulate>, Error> {
        self.channels.choose(
            node.unwrap_or(&Node::from_pairs("the channel", &[("type", channels::DEFAULT)])),
        )
    }

    /// Schemas that take any registered decoder, any channel, and any structure.
    pub(crate) fn schemas(&self, generator: &mut SchemaGenerator) -> [serde_json::Value; 3] {
        [
            self.decoders.schema(generator),
            self.channels.schema(generator),
            self.structures.schema(generator),
        ]
    }
}
