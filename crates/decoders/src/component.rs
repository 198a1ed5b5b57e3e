//! What the product decoder asks of a component decoder.

use aligned_vec::AVec;

use crate::{DecoderError, Kernel, LLR_LIMIT};
use pppc_kernels::vector::larger_bits;

/// A soft-in soft-out decoder of one code.
///
/// Each thread has a decoder of its own, so `&mut self` may hold scratch space. The output must
/// depend on the batch alone and not on earlier calls, or results will vary with the thread count.
pub trait ComponentDecoder: Send {
    /// Writes the extrinsic LLR of every bit of every word to `messages`, beginning with
    /// [`Messages::start`] or [`Messages::start_with_signs`].
    fn decode(&mut self, batch: &Batch<'_>, messages: &mut Messages);

    /// Decodes for density evolution. In word `w` the input at `positions[w]` has been set to
    /// zero, and only the message at that position is read.
    fn decode_erased(&mut self, batch: &Batch<'_>, positions: &[usize], messages: &mut Messages) {
        let _ = positions;
        self.decode(batch, messages);
    }

    /// Decides every bit of every word, where a code is used on its own. By default that is the
    /// sign of the a-posteriori LLR, with `messages` as scratch space.
    fn decide(
        &mut self,
        batch: &Batch<'_>,
        messages: &mut Messages,
        bits: &mut [u8],
    ) -> Result<(), DecoderError> {
        self.decode(batch, messages);
        messages.check(batch)?;
        messages.write_decisions(batch, bits);
        Ok(())
    }

    /// Whether this is [`BoundedDistance`](crate::BoundedDistance), which an iterative decoder of
    /// hard decisions then runs on syndromes alone.
    fn is_bounded_distance(&self) -> bool {
        false
    }
}

/// Words of LLRs, one after another. None is NaN, but any may be infinite.
#[derive(Debug, Clone, Copy)]
pub struct Batch<'a> {
    llrs: &'a [f32],
    length: usize,
    half_iteration: usize,
    /// No LLR that a decoder must guard against has a larger magnitude.
    largest: f32,
}

impl<'a> Batch<'a> {
    /// The words of this length in `llrs`. Refuses NaN and incomplete words.
    pub fn new(llrs: &'a [f32], length: usize) -> Result<Self, DecoderError> {
        if length == 0 || !llrs.len().is_multiple_of(length) {
            return Err(DecoderError::Shape { llrs: llrs.len(), length });
        }
        // A scan without early exit is the one that vectorises.
        let largest = f32::from_bits(Kernel::selected()?.run(
            #[inline(always)]
            || llrs.iter().fold(0, larger_bits),
        ));
        if largest.is_nan()
            && let Some(index) = llrs.iter().position(|llr| llr.is_nan())
        {
            return Err(DecoderError::NotANumber {
                word: index / length,
                position: index % length,
            });
        }
        Ok(Self::with_largest(llrs, length, largest))
    }

    /// Whole words whose largest magnitude is known, and is no NaN. Not part of the API.
    #[doc(hidden)]
    pub fn with_largest(llrs: &'a [f32], length: usize, largest: f32) -> Self {
        Self { llrs, length, half_iteration: 0, largest }
    }

    /// The same words, as the input of this half iteration.
    pub fn in_half_iteration(self, half_iteration: usize) -> Self {
        Self { half_iteration, ..self }
    }

    /// The same words, vouched for as a simulation's. Some decoders saturate their inputs well
    /// below [`LLR_LIMIT`], and decode a word again if they have overturned such an input. That
    /// guards against made-up LLRs, and is skipped for such a batch.
    pub fn simulated(self) -> Self {
        Self { largest: 0.0, ..self }
    }

    /// The former name of [`simulated`](Self::simulated).
    #[deprecated(note = "renamed to `simulated`")]
    pub fn ordinary(self) -> Self {
        self.simulated()
    }

    /// Whether a decoder that saturates at `limit` has to look at its results.
    pub(crate) fn exceeds(&self, limit: f32) -> bool {
        self.largest > limit
    }

    /// Other words, made from these and so free of NaN.
    pub(crate) fn with_words<'b>(&self, llrs: &'b [f32], length: usize) -> Batch<'b> {
        Batch { llrs, length, ..*self }
    }

    /// All LLRs.
    pub fn llrs(&self) -> &'a [f32] {
        self.llrs
    }

    /// The length of a word.
    pub fn length(&self) -> usize {
        self.length
    }

    /// The words.
    pub fn words(&self) -> std::slice::ChunksExact<'a, f32> {
        self.llrs.chunks_exact(self.length)
    }

    /// The half iteration, counted from 0.
    pub fn half_iteration(&self) -> usize {
        self.half_iteration
    }
}

/// A decoder's extrinsic outputs, laid out like its batch. Reuse one to avoid allocation.
///
/// A message is an LLR unless it is marked as *sign only*: a decision of ±1 with no reliability,
/// such as Chase-Pyndiah gives a bit without a competitor. Such messages get a scaling factor of
/// their own, and their sign is the hard decision.
#[derive(Debug, Clone)]
pub struct Messages {
    /// Aligned, since a register that straddles two cache lines is slow to load and store.
    values: AVec<f32>,
    sign_only: Vec<bool>,
    failure: Option<String>,
}

impl Default for Messages {
    fn default() -> Self {
        Self { values: AVec::new(0), sign_only: Vec::new(), failure: None }
    }
}

impl Messages {
    /// An empty buffer.
    pub fn new() -> Self {
        Self::default()
    }

    /// One value for each LLR of the batch, all of which the decoder must write.
    pub fn start(&mut self, batch: &Batch<'_>) -> &mut [f32] {
        self.failure = None;
        self.sign_only.clear();
        self.values.resize(batch.llrs.len(), 0.0);
        &mut self.values
    }

    /// Like [`start`](Self::start), with a sign-only mark to write for each value too.
    pub fn start_with_signs(&mut self, batch: &Batch<'_>) -> (&mut [f32], &mut [bool]) {
        self.failure = None;
        self.sign_only.resize(batch.llrs.len(), false);
        self.values.resize(batch.llrs.len(), 0.0);
        (&mut self.values, &mut self.sign_only)
    }

    /// Gives up on a batch in place of writing its messages. A run then ends with this cause, and
    /// keeps its counts.
    pub fn fail(&mut self, cause: impl Into<String>) {
        *self = Self { failure: Some(cause.into()), ..Self::default() };
    }

    /// Passes on a decoder's call of [`fail`](Self::fail).
    pub fn outcome(&self) -> Result<(), DecoderError> {
        self.failure
            .as_ref()
            .map_or(Ok(()), |cause| Err(DecoderError::Output(format!("failed: {cause}"))))
    }

    /// Fails unless a decoder has written one number for each LLR of the batch.
    pub fn check(&self, batch: &Batch<'_>) -> Result<(), DecoderError> {
        self.outcome()?;
        let (written, wanted) = (self.values.len(), batch.llrs.len());
        if written != wanted {
            return Err(DecoderError::Output(format!(
                "wrote {written} messages for {wanted} LLRs"
            )));
        }
        Batch::new(&self.values, 1).map(drop).map_err(|_| DecoderError::Output("gave NaN".into()))
    }

    /// Writes the sign of each a-posteriori LLR as a bit.
    #[doc(hidden)]
    pub fn write_decisions(&self, batch: &Batch<'_>, bits: &mut [u8]) {
        for (index, (bit, (llr, message))) in
            bits.iter_mut().zip(batch.llrs.iter().zip(self.values())).enumerate()
        {
            let is_sign = self.sign_only.get(index) == Some(&true) && *message != 0.0;
            *bit = (if is_sign { *message } else { saturate(*llr) + message })
                .is_sign_negative()
                .into();
        }
    }

    /// The extrinsic values.
    pub fn values(&self) -> &[f32] {
        &self.values
    }

    /// Which values are signs only, if the decoder marks any.
    pub fn sign_only(&self) -> Option<&[bool]> {
        (!self.sign_only.is_empty()).then_some(&self.sign_only)
    }
}

pub(crate) fn saturate(llr: f32) -> f32 {
    llr.clamp(-LLR_LIMIT, LLR_LIMIT)
}

/// Whether an output contradicts an input that was cut down to `limit`. If none does, the whole
/// input would give the same decisions.
pub(crate) fn overturns(word: &[f32], extrinsic: &[f32], limit: f32) -> bool {
    word.iter()
        .zip(extrinsic)
        .any(|(llr, value)| llr.abs() > limit && value * llr.signum() <= -limit)
}

/// A batch for another code is a mistake of the calling program, not of its input.
#[track_caller]
pub(crate) fn assert_length(batch: &Batch<'_>, length: usize) {
    assert_eq!(batch.length(), length, "the batch's words are not of this decoder's length");
}
