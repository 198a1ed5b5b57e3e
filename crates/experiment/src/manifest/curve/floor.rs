//! The floor of a hard decoder: its stall patterns, and the job that each point needs for it.

use std::sync::Arc;

use pppc_analysis::{Attempt, FloorSubject};
use pppc_formats::Error;
use pppc_iterative::{Interleaver, PatternCensus};
use serde_json::json;

use super::cache::CountedPatterns;
use super::decoding::Decoding;
use super::reader::Reader;
use super::scheme::Scheme;
use crate::fingerprint::hash;
use crate::manifest::values;
use crate::results::{FloorModel, StallPatterns};

/// By default the plantings of a point hold about this many bits, within the range that follows.
const DEFAULT_PLANTED_BITS: u64 = 1 << 35;
const MIN_DEFAULT_PLANTINGS: u64 = 20_000;
const MAX_DEFAULT_PLANTINGS: u64 = 200_000;
const MAX_PLANTINGS: u64 = 1_000_000_000;

/// What it takes to compute the floor at any point of a curve.
#[derive(Clone)]
pub(crate) struct FloorPlan {
    pub(crate) subject: Arc<FloorSubject>,
    /// The most plantings at a point. The genie has none.
    pub(crate) plantings: u64,
}

pub(in crate::manifest) struct Floor {
    pub(in crate::manifest) model: FloorModel,
    /// Absent if the model says why the floor is unknown.
    pub(in crate::manifest) plan: Option<FloorPlan>,
}

impl Floor {
    /// The decoding of a curve, unless stall patterns say nothing about it. The error says why.
    pub(super) fn hard_decoding<'a>(
        scheme: &Scheme,
        decoding: Option<&'a Decoding>,
    ) -> Result<&'a Decoding, String> {
        let Some(decoding) = decoding.filter(|decoding| decoding.reads_only_signs()) else {
            let cause = "`stall` is for iterative decoding of hard decisions: `scaling: hard`, the \
                         genie or `anchor`";
            return Err(cause.into());
        };
        if scheme.link.inner.is_none() && scheme.link.outside_channel.is_some() {
            return Err(
                "`stall` needs the channel's BER, for which there is no formula here".into()
            );
        }
        scheme.structure().correctable().map_err(|error| error.to_string())?;
        Ok(decoding)
    }

    /// For a [hard decoding](Self::hard_decoding).
    pub(super) fn read(
        reader: &mut Reader<'_>,
        scheme: &Scheme,
        decoding: &Decoding,
    ) -> Result<Self, Error> {
        let attempt = decoding.first().before_training();
        let given = reader.settings.stall.as_ref().and_then(|keys| keys.value.plantings.as_ref());
        let plantings = values::count(given, default_plantings(&attempt), MAX_PLANTINGS)?;
        let plantings = if decoding.knows_sent() { 0 } else { plantings };

        let mut model = FloorModel::new(scheme.link.quantise.has_channel());
        let key = hash(json!([scheme.code, scheme.structure]).to_string());
        let counted = reader.cache.patterns.entry(key).or_insert_with(|| count_patterns(scheme));
        let CountedPatterns { patterns, census } = match counted {
            Ok(counted) => counted.clone(),
            Err(cause) => return Ok(Self::unknown(model, cause.clone())),
        };
        model.patterns = patterns;

        let is_estimable = check_errors_are_independent(scheme)
            .and_then(|()| check_decoder(scheme, decoding, &attempt));
        if let Err(cause) = is_estimable {
            return Ok(Self::unknown(model, cause));
        }
        let subject = Arc::new(FloorSubject::new(attempt, census));
        Ok(Self { model, plan: Some(FloorPlan { subject, plantings }) })
    }

    fn unknown(mut model: FloorModel, cause: String) -> Self {
        model.obstacle = Some(cause);
        Self { model, plan: None }
    }
}

fn default_plantings(attempt: &Attempt) -> u64 {
    let window_bits = attempt.structure().held_bits(0) as u64;
    let thousands = DEFAULT_PLANTED_BITS / window_bits / 1000;
    (1000 * thousands).clamp(MIN_DEFAULT_PLANTINGS, MAX_DEFAULT_PLANTINGS)
}

/// Takes the structure's formula if it has one, and otherwise draws patterns from its wiring.
fn count_patterns(scheme: &Scheme) -> Result<CountedPatterns, String> {
    let structure = scheme.structure();
    let (_, block_bits) = structure.block_bits();

    if let Some(formula) = scheme.structure.value.count_stalls {
        let t_of_code = structure.correctable().map_err(|error| error.to_string())?;
        let stalls = formula(structure, &t_of_code);
        if !stalls.per_block.is_normal() {
            return Err("the number of its stall patterns is out of range".into());
        }
        let smallest = StallPatterns::new(stalls.weight, stalls.per_block, block_bits);
        return Ok(CountedPatterns { patterns: vec![smallest], census: None });
    }

    let census = PatternCensus::of_all_sizes(structure)?;
    let patterns = census
        .counts()
        .map(|count| StallPatterns::new(count.weight, count.per_block, block_bits))
        .collect();
    Ok(CountedPatterns { patterns, census: Some(Arc::new(census)) })
}

/// Fails, with the cause, if the link makes errors in groups that the wiring keeps together.
fn check_errors_are_independent(scheme: &Scheme) -> Result<(), String> {
    let link = &scheme.link;
    let cause = if let Some(inner) = &link.inner {
        let span = inner.depth * inner.code.code.dimension();
        let (_, block_bits) = scheme.block_bits();
        if span >= block_bits {
            return Ok(());
        }
        format!("the inner interleaver spans only {span} bits, and a block has {block_bits}")
    } else if link.model.is_symmetric_and_memoryless() {
        return Ok(());
    } else if !link.model.facts().is_awgn {
        "the bits of a symbol fade together".into()
    } else if matches!(link.interleaver(), Interleaver::None | Interleaver::FiveG) {
        "the bits of a symbol differ in reliability, and the interleaver is not random".into()
    } else {
        return Ok(());
    };
    Err(format!("the errors at the decoder's input are not independent, since {cause}"))
}

/// Fails, with the cause, if neither the genie's patterns nor plantings give the decoder's floor.
fn check_decoder(scheme: &Scheme, decoding: &Decoding, attempt: &Attempt) -> Result<(), String> {
    if decoding.fallbacks() > 0 || !attempt.keeps_only_errors() {
        return Err("patterns are planted only for iBDD and `anchor` without a fallback".into());
    }
    if decoding.knows_sent() {
        return Ok(());
    }
    let t_of_code = scheme.structure().correctable().map_err(|error| error.to_string())?;
    PatternCensus::words_of_a_crossing(&t_of_code).map(drop)
}
