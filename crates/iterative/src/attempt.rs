//! One try at a frame: which system decodes it, for how long, and what follows.

use crate::algorithms::Needs;
use crate::error::{IterativeError, check_count};
use crate::plan::Plan;
use crate::rules::HardRule;
use crate::scaling::Scaling;
use crate::schedule::FrameDecoder;
use crate::structure::{HAS_NO_WORDS, Structure};
use crate::system::System;
use crate::transmitter::{Demand, Detail, Transmitter};

/// The wiring of a product takes tables of some 30 bytes a bit, and a rule may add far more. This
/// limit and the next do not hold for decoders that keep only the errors.
const MAX_WIRED_BITS: usize = 1 << 22;
/// The most bits in the window of a stream's decoder.
const MAX_WINDOW_VALUES: usize = 1 << 24;
/// The most bits that a stream's decoder holds, with the blocks of its hard passes.
const MAX_HELD_BITS: usize = 1 << 26;

/// One try at a frame, from its channel LLRs.
#[derive(Clone)]
pub struct Attempt {
    pub(crate) system: System,
    pub(crate) scaling: Scaling,
    pub(crate) half_iterations: usize,
    pub(crate) hard_passes: usize,
    pub(crate) polishes: bool,
    pub(crate) doubt: Option<f64>,
    skip_settled: Option<f32>,
}

/// The manifest key that is at fault, and the cause.
type Fault = (&'static str, String);

impl Needs {
    /// The needs of an attempt's algorithm, under its scaling and with all that follows.
    pub fn of(attempt: &Attempt) -> Self {
        let mut needs = attempt.system.algorithm.needs();
        if needs.passes_messages && attempt.scaling.is_hard() {
            needs.passes_messages = false;
            needs.quantises_messages = false;
            needs.signs_only = true;
        }
        if attempt.polishes || attempt.doubt.is_some() {
            needs.signs_only = false;
        }
        needs
    }
}

impl Attempt {
    /// The most passes that [`with_hard_passes`](Self::with_hard_passes) may ask for.
    pub const MAX_HARD_PASSES: usize = 16;

    /// An attempt with the decoders of `system`. The next one runs if it finds no codeword. A
    /// stream has a number of half iterations of its own.
    pub fn new(system: &System, scaling: Scaling, half_iterations: usize) -> Self {
        Self {
            system: system.clone(),
            scaling,
            half_iterations,
            hard_passes: 0,
            polishes: false,
            doubt: None,
            skip_settled: None,
        }
    }

    /// The next attempt also runs if the likeliest codeword so far implies noise of more than this
    /// many standard deviations above its mean. In the end the likeliest codeword is taken.
    pub fn doubting(self, deviations: f64) -> Self {
        Self { doubt: Some(deviations), ..self }
    }

    /// A product codeword is then polished: the decoders search for a likelier one nearby.
    pub fn polishing(self) -> Self {
        Self { polishes: true, ..self }
    }

    /// Unless there is a codeword, `hard_passes` passes over all words follow, on hard decisions
    /// alone. They use bounded-distance decoding for a BCH code, and the system's decoder for any
    /// other.
    pub fn with_hard_passes(self, hard_passes: usize) -> Self {
        Self { hard_passes, ..self }
    }

    /// A word of a stream or a graph is then skipped if its last decoding left every a-posteriori
    /// LLR above this magnitude, and its new input agrees with that decision.
    pub fn skipping_settled(self, threshold: f32) -> Self {
        Self { skip_settled: Some(threshold), ..self }
    }

    /// The BSC then draws a number for every bit, as it did for some stored counts.
    #[doc(hidden)]
    pub fn drawing_every_bit(mut self) -> Self {
        self.system.link.draws_every_bit = true;
        self
    }

    /// The structure of its system.
    #[doc(hidden)]
    pub fn structure(&self) -> &Structure {
        self.system.structure()
    }

    /// Fails, with the cause, if this has no meaning for its structure.
    pub fn check(&self) -> Result<(), IterativeError> {
        self.check_keys().map_err(|(_, cause)| IterativeError::Invalid(cause))
    }

    /// Like [`check`](Self::check), and names the manifest key that is at fault.
    #[doc(hidden)]
    pub fn check_keys(&self) -> Result<(), Fault> {
        self.check_component_words()?;
        check_count("hard_passes", self.hard_passes, 0, Self::MAX_HARD_PASSES)
            .map_err(|error| ("hard_passes", error.to_string()))?;
        self.check_polishing()?;
        self.check_size()?;

        let is_product = self.system.structure().as_product().is_some();
        if self.skip_settled.is_some() && (is_product || !Needs::of(self).passes_messages) {
            return Err(("skip_settled", "is for soft decoding of streams and graphs".into()));
        }
        if self.half_iterations == 0 {
            return Err(("half_iterations", "decoding needs at least one half iteration".into()));
        }

        let plan = self.plan();
        let strategy = self.system.algorithm.strategy();
        strategy.check_plan(&plan).map_err(|error| ("decoder", error.to_string()))?;
        // Without component decoders, hard passes need a code that has a bounded-distance decoder.
        if self.hard_passes > 0 && plan.components.is_none() {
            HardRule::of_hard_passes(&plan).map_err(|error| ("hard_passes", error.to_string()))?;
        }
        Ok(())
    }

    fn check_component_words(&self) -> Result<(), Fault> {
        if self.system.structure().has_component_words() {
            Ok(())
        } else if Needs::of(self).component_words {
            Err(("decoder", HAS_NO_WORDS.into()))
        } else if self.hard_passes > 0 {
            Err(("hard_passes", "an LDPC code has no component words to pass over".into()))
        } else {
            Ok(())
        }
    }

    fn check_polishing(&self) -> Result<(), Fault> {
        if !self.polishes {
            return Ok(());
        }
        let cause = if self.system.structure().as_product().is_none() {
            "polishing adds outer products of a row and a column, which are codewords only of a \
             product"
        } else if self.system.algorithm.components().is_none() {
            "polishing needs a component decoder, which pppc does not have under a rule or the genie"
        } else {
            return Ok(());
        };
        Err(("polish", cause.into()))
    }

    fn check_size(&self) -> Result<(), Fault> {
        let structure = self.system.structure();
        let needs_wiring = !Needs::of(self).passes_messages || self.hard_passes > 0;
        let exception = "only iBDD, the genie and `anchor` go beyond that";

        if needs_wiring && structure.code_bits() > MAX_WIRED_BITS && !self.keeps_only_errors() {
            let cause = format!(
                "rules and hard decisions are decoded in blocks up to the limit of \
                 {MAX_WIRED_BITS} bits; {exception}"
            );
            return Err(("hard_passes", cause));
        }
        if structure.held_bits(0) > MAX_WINDOW_VALUES && !self.keeps_only_errors() {
            let cause = format!(
                "the decoder would hold more than the limit of {MAX_WINDOW_VALUES} bits; \
                 {exception}"
            );
            return Err(("structure", cause));
        }

        let held = structure.held_bits(self.hard_passes);
        if held > MAX_HELD_BITS {
            let cause = format!(
                "with these hard passes the decoder would hold {held} bits, beyond the limit of \
                 {MAX_HELD_BITS}"
            );
            return Err(("hard_passes", cause));
        }
        Ok(())
    }

    /// Whether it leaves the same errors on every codeword, so that a frame needs only its errors.
    #[doc(hidden)]
    pub fn keeps_only_errors(&self) -> bool {
        self.detail().is_ok_and(|detail| detail == Detail::Errors)
    }

    /// What the result of this attempt depends on.
    fn detail(&self) -> Result<Detail, IterativeError> {
        let needs = Needs::of(self);
        if !needs.signs_only {
            return Ok(Detail::Llrs);
        }
        // Component decoders tell that only once they are built.
        let decoders = self.plan().component_decoders()?;
        let treats_codewords_alike = if decoders.is_empty() {
            needs.treats_codewords_alike
        } else {
            decoders.iter().all(|decoder| decoder.is_bounded_distance())
        };
        Ok(if treats_codewords_alike { Detail::Errors } else { Detail::Signs })
    }

    /// The transmitter for these attempts at the frames of one point. It has the link of the first.
    pub(crate) fn transmitter(
        attempts: &[Self],
        ebn0_db: f64,
        seed: u64,
    ) -> Result<Transmitter, IterativeError> {
        let mut detail = Detail::Errors;
        for attempt in attempts {
            detail = detail.max(attempt.detail()?);
        }
        let first = &attempts[0];
        let structure = first.system.structure();
        let demand = Demand { detail, held_blocks: structure.held_blocks(first.hard_passes) };
        Transmitter::new(structure, &first.system.link, demand, ebn0_db, seed)
    }

    /// The decoder of its frames.
    pub(crate) fn decoder(&self) -> Result<Box<dyn FrameDecoder>, IterativeError> {
        self.system.algorithm.strategy().frame_decoder(&self.plan())
    }

    pub(crate) fn plan(&self) -> Plan {
        Plan {
            structure: self.system.structure().clone(),
            components: self.system.algorithm.components(),
            scaling: self.scaling.clone(),
            message_quantiser: self.system.message_quantiser,
            half_iterations: self.half_iterations,
            hard_passes: self.hard_passes,
            polishes: self.polishes,
            skip_settled: self.skip_settled,
        }
    }
}
