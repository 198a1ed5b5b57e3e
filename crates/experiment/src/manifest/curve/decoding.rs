//! How a curve decodes the frames of a structure: its first attempt, its training and its
//! fallbacks.

use pppc_analysis::{Attempt, MAX_FALLBACKS, Trainer, TrainingPlan, TrainingState};
use pppc_formats::Error;
use pppc_formats::internal::Node;
use pppc_iterative::{IterativeError, Needs};
use serde::Serialize;

use super::attempt::{AttemptSettings, Role};
use super::reader::{Reader, Use, warn_of_no_effect};
use super::scheme::Scheme;
use super::training::TrainingSettings;
use crate::manifest::file::{AttemptKeys, Hold, Settings};

const MAX_SETTLED_LLR: f64 = 1000.0;

#[derive(Clone, Serialize)]
pub(crate) struct Decoding {
    #[serde(flatten)]
    first: AttemptSettings,
    /// Absent unless the factors are trained.
    #[serde(skip_serializing_if = "Option::is_none")]
    training: Option<TrainingSettings>,
    #[serde(skip_serializing_if = "Option::is_none")]
    skip_settled: Option<f64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    fallback: Vec<AttemptSettings>,
}

/// A fallback, with the keys that it sets itself.
struct Fallback {
    keys: AttemptKeys,
    settings: AttemptSettings,
}

impl Decoding {
    /// The decoding of a curve that gives its own `scaling`, if it needs one.
    pub(in crate::manifest) fn read(
        reader: &mut Reader<'_>,
        scheme: &Scheme,
    ) -> Result<Self, Error> {
        Self::read_as(reader, scheme, Role { is_first: true, implies_gmi: false })
    }

    /// The decoding of a curve whose factors are trained in any case.
    pub(super) fn read_trained(reader: &mut Reader<'_>, scheme: &Scheme) -> Result<Self, Error> {
        let mut decoding =
            Self::read_as(reader, scheme, Role { is_first: true, implies_gmi: true })?;
        if decoding.training.is_none() {
            return Err(reader.node.error_at("decoder", "a rule has no factors to train"));
        }
        if let Some(training) = &mut decoding.training {
            let unused = Err("`kind: scaling` trains at each of its points".into());
            training.ebn0_db = reader.if_used("training.ebn0_db", training.ebn0_db, unused);
        }
        let unused = Err("training decodes every word".into());
        decoding.skip_settled = reader.if_used("skip_settled", decoding.skip_settled, unused);
        Ok(decoding)
    }

    fn read_as(reader: &mut Reader<'_>, scheme: &Scheme, role: Role) -> Result<Self, Error> {
        let sections = fallback_sections(reader.settings, scheme)?;
        let first_keys = keys_of_first_attempt(reader.settings);
        let first = AttemptSettings::read(reader, &first_keys, role, scheme)?;
        let training = read_training(reader, &first, scheme)?;

        let mut fallbacks = Vec::new();
        for section in sections {
            fallbacks.push(read_fallback(reader, section, &first_keys, &first, scheme)?);
        }
        warn_of_unused_keys(reader, &first, &fallbacks);

        let fallback = fallbacks.into_iter().map(|fallback| fallback.settings).collect();
        let mut decoding = Self { first, training, skip_settled: None, fallback };
        decoding.skip_settled = decoding.read_skip_settled(reader)?;
        Ok(decoding)
    }

    fn read_skip_settled(&self, reader: &Reader<'_>) -> Result<Option<f64>, Error> {
        let usage = used_by_any(self.settings().map(AttemptSettings::uses_skip_settled));
        let given = reader.settings.skip_settled.as_ref();
        let Some(threshold) = reader.if_used("skip_settled", given, usage) else { return Ok(None) };
        if !(0.0..=MAX_SETTLED_LLR).contains(&threshold.value) {
            return Err(threshold.error(format!("must be an LLR from 0 to {MAX_SETTLED_LLR}")));
        }
        Ok(Some(threshold.value))
    }

    /// The same without the settings that act only after the half iterations that are trained.
    /// The Eb/N0 of a shared training is left out too, since it is that job's point.
    pub(super) fn as_trained(&self) -> Self {
        let mut trained = self.clone();
        trained.first.hard_passes = None;
        trained.first.polish = None;
        trained.skip_settled = None;
        trained.fallback.clear();
        if let Some(training) = &mut trained.training {
            training.ebn0_db = None;
        }
        trained
    }

    /// The settings of each attempt, the first one first.
    pub(crate) fn settings(&self) -> impl Iterator<Item = &AttemptSettings> {
        std::iter::once(&self.first).chain(&self.fallback)
    }

    pub(crate) fn first(&self) -> &AttemptSettings {
        &self.first
    }

    pub(super) fn fingerprints(&self) -> Vec<&Vec<String>> {
        self.settings().map(|attempt| &attempt.decoder.fingerprints).collect()
    }

    pub(in crate::manifest) fn fallbacks(&self) -> usize {
        self.fallback.len()
    }

    pub(in crate::manifest) fn knows_sent(&self) -> bool {
        self.settings().any(|attempt| attempt.needs().knows_sent)
    }

    /// Drops the scheme's quantiser of messages, unless an attempt has a use for it.
    pub(in crate::manifest) fn drop_unused_quantiser(
        &self,
        reader: &Reader<'_>,
        scheme: &mut Scheme,
    ) {
        if !self.settings().any(|attempt| attempt.needs().quantises_messages) {
            scheme.link.quantise.drop_messages(reader);
        }
    }

    pub(super) fn polishes(&self) -> bool {
        self.settings().any(|attempt| attempt.polish == Some(true))
    }

    /// Whether no attempt uses more than the signs of the LLRs. A doubt is judged by their
    /// magnitudes.
    pub(super) fn reads_only_signs(&self) -> bool {
        self.settings().all(|attempt| attempt.needs().signs_only && attempt.doubt.is_none())
    }

    /// How its factors are trained, if they are.
    pub(crate) fn training_plan(&self) -> Option<TrainingPlan> {
        self.training.map(TrainingSettings::plan)
    }

    /// The Eb/N0 in dB of the one training that all points share, if they do.
    pub(crate) fn shared_training_db(&self) -> Option<f64> {
        self.training?.ebn0_db
    }

    pub(crate) fn trainer(&self, ebn0_db: f64, seed: u64, plan: TrainingPlan) -> Trainer {
        Trainer::new(&self.first.system, ebn0_db, seed, self.first.half_iterations(), plan)
    }

    /// The same, in which a frame of a stream counts at most this many blocks.
    pub(crate) fn with_at_most(&self, blocks: usize) -> Self {
        let mut shortened = self.clone();
        shortened.first.system = self.first.system.with_at_most(blocks);
        shortened
    }

    /// The attempts at a frame, with the `trained` factors where they take those.
    pub(crate) fn attempts(
        &self,
        trained: Option<&TrainingState>,
    ) -> Result<Vec<Attempt>, IterativeError> {
        let mut attempts = Vec::new();
        for (number, settings) in self.settings().enumerate() {
            let mut attempt = settings.with_scaling(settings.scaling(trained)?);
            // A fallback says when to doubt the attempt before it.
            if let Some(doubt) = self.fallback.get(number).and_then(|next| next.doubt) {
                attempt = attempt.doubting(doubt);
            }
            if let Some(threshold) = self.skip_settled
                && Needs::of(&attempt).passes_messages
            {
                attempt = attempt.skipping_settled(threshold as f32);
            }
            attempts.push(attempt);
        }
        Ok(attempts)
    }
}

fn keys_of_first_attempt(settings: &Settings) -> AttemptKeys {
    AttemptKeys {
        decoder: settings.decoder.clone(),
        scaling: settings.scaling.clone(),
        half_iterations: settings.half_iterations.clone(),
        polish: settings.polish.clone(),
        hard_passes: settings.hard_passes.clone(),
        doubt: None,
    }
}

/// The entries under `fallback`, unless the structure can have none.
fn fallback_sections<'a>(settings: &'a Settings, scheme: &Scheme) -> Result<&'a [Node], Error> {
    let Some(list) = &settings.fallback else { return Ok(&[]) };
    let sections = list.items();
    let cause = if sections.is_empty() {
        return Ok(sections);
    } else if sections.len() > MAX_FALLBACKS {
        format!("there are more than the limit of {MAX_FALLBACKS}")
    } else if scheme.code.is_empty() {
        "an LDPC code is decoded in one attempt".into()
    } else if scheme.stream.is_some() {
        "a stream is decoded as it arrives, so there is no frame to attempt again".into()
    } else {
        return Ok(sections);
    };
    Err(list.error(cause))
}

fn read_training(
    reader: &Reader<'_>,
    first: &AttemptSettings,
    scheme: &Scheme,
) -> Result<Option<TrainingSettings>, Error> {
    let keys = reader.settings.training.as_ref();
    let training = TrainingSettings::read(keys, scheme.stream.map(|stream| stream.block_bits))?;
    let Some(training) = reader.if_used("training", Some(training), first.uses_training()) else {
        return Ok(None);
    };
    if training.hold == Hold::EachDirection && !scheme.is_single_or_product() {
        let cause = "`hold: each-direction` is for the rows and columns of a product";
        return Err(reader.node.error_at("training", cause));
    }
    Ok(Some(training))
}

fn read_fallback(
    reader: &mut Reader<'_>,
    section: &Node,
    first_keys: &AttemptKeys,
    first: &AttemptSettings,
    scheme: &Scheme,
) -> Result<Fallback, Error> {
    let own: AttemptKeys = section.parse()?;
    let inherited = first_keys.clone();
    let keys = AttemptKeys {
        decoder: own.decoder.clone().or(inherited.decoder),
        scaling: own.scaling.clone().or(inherited.scaling),
        half_iterations: own.half_iterations.clone().or(inherited.half_iterations),
        polish: own.polish.clone().or(inherited.polish),
        hard_passes: own.hard_passes.clone().or(inherited.hard_passes),
        doubt: own.doubt.clone(),
    };
    let role = Role { is_first: false, implies_gmi: false };
    let mut settings = AttemptSettings::read(reader, &keys, role, scheme)?;
    if settings.is_trained() && !first.is_trained() {
        let cause = "a fallback is not trained: `gmi` takes the first attempt's factors, which are \
                     fixed here";
        return Err(section.error_at("scaling", cause));
    }

    // In the resolved manifest it would otherwise inherit these from the first attempt.
    if first.hard_passes.is_some() {
        settings.hard_passes.get_or_insert(0);
    }
    if first.polish.is_some() {
        settings.polish.get_or_insert(false);
    }
    Ok(Fallback { keys: own, settings })
}

/// Warns of the `scaling` and the `half_iterations` that no attempt takes.
fn warn_of_unused_keys(reader: &Reader<'_>, first: &AttemptSettings, fallbacks: &[Fallback]) {
    if let Some(scaling) = &reader.settings.scaling {
        let heirs = fallbacks.iter().filter(|fallback| fallback.keys.scaling.is_none());
        let attempts = std::iter::once(first).chain(heirs.map(|fallback| &fallback.settings));
        if let Err(why) = used_by_any(attempts.map(|attempt| attempt.uses_scaling(scaling))) {
            reader.warn_if_own("scaling", &why);
        }
    }
    if let Err(why) = first.uses_half_iterations() {
        reader.warn_if_own("half_iterations", &why);
    }

    if reader.own_place("fallback").is_some() {
        for Fallback { keys, settings } in fallbacks {
            if let Some(scaling) = &keys.scaling
                && let Err(why) = settings.uses_scaling(scaling)
            {
                warn_of_no_effect(scaling, &why);
            }
        }
    }
}

/// If no attempt has a use for a setting, the first says why.
fn used_by_any(mut attempts: impl Iterator<Item = Use>) -> Use {
    let first = attempts.next().unwrap_or(Ok(()));
    if attempts.any(|usage| usage.is_ok()) { Ok(()) } else { first }
}
